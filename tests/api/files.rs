//! How files and inline rules combine.

use support::{assert_language, build_with, compile_with, messages};

const FILES: &[(&str, &[u8])] = &[
    ("pair.abnf", b"pair = item \",\" CHAR\nitem = <see the other file>"),
    ("item.abnf", b"Item = 1*char\nchar = \"x\""),
    ("more.txt", b"item =/ \"!\""),
    ("octets.abnf", b"high = %x80-FF"),
    ("wide.abnf", b"wide = %x100-10FFFF"),
    ("a.gbnf", b"a ::= \"a\"\nroot ::= a a"),
    ("b.cfg", b"%start B\nB -> 'b'"),
    ("x_digit.abnf", b"x = HEXDIG LWSP\nDIGIT = \"x\"\nsp = \"_\""),
    ("digits.abnf", b"digits = Digit digit HEXDIG"),
    ("gap.abnf", b"item = <see the other file>\nother = \"o\""),
    ("spaced.abnf", b"s = \"go\" SP \"on\""),
];

#[track_caller]
fn combines(source: &str, accepted: &[&str], rejected: &[&str]) {
    assert_language(&build_with(source, FILES), accepted, rejected);
}

#[track_caller]
fn refuses(source: &str, words: &str) {
    let messages = messages(&compile_with(source, FILES));
    assert!(messages.len() == 1 && messages[0].contains(words), "{messages:?}");
}

#[test]
fn a_real_rule_fills_in_prose_in_either_order() {
    // One file's `char` is not the core rule that the other means.
    combines(r#"include "pair.abnf"; include "item.abnf";"#, &["xx,y"], &["y,x"]);
    combines(r#"include "item.abnf"; include "pair.abnf"; start PAIR;"#, &["xx,y"], &["y,x"]);
}

#[test]
fn a_file_can_extend_another_in_any_order() {
    let [pair, item, more] =
        [r#"include "pair.abnf";"#, r#"include "item.abnf";"#, r#"include "more.txt" as abnf;"#];
    for order in [[pair, item, more], [pair, more, item], [more, pair, item], [item, more, pair]] {
        combines(&format!("start pair; {}", order.concat()), &["x,y", "!,y"], &["x!,y"]);
    }
}

#[test]
fn extensions_outlive_prose_but_not_a_replaced_rule() {
    let more = r#"include "more.txt" as abnf; item -> 'i';"#;
    combines(more, &["i", "!"], &["x"]);
    combines(&format!(r#"include "pair.abnf"; {more}"#), &["i,y", "!,y"], &["x,y"]);
    combines(
        r#"include "item.abnf"; include "more.txt" as abnf; Item -> 'i';"#,
        &["i"],
        &["!", "x"],
    );
}

#[test]
fn an_inline_rule_fills_in_or_replaces() {
    combines(r#"include "pair.abnf"; ITEM -> "ab" DIGIT;"#, &["ab1,c"], &["ab 1,c"]);
    combines(r#"include "item.abnf"; char -> 'y'; char -> 'z';"#, &["yz"], &["x"]);
    combines(r#"include "pair.abnf"; item -> (); CHAR -> 'é';"#, &[",é"], &[",e"]);
    combines(r#"Top -> Item "."; include "item.abnf";"#, &["xx."], &["xx"]);
    combines(r#"include "item.abnf"; Item -> char char;"#, &["xx"], &["x"]);
}

#[test]
fn a_files_override_of_a_core_rule_is_its_own() {
    let both = r#"include "x_digit.abnf"; include "digits.abnf";"#;
    combines(r#"include "x_digit.abnf";"#, &["x_", "a"], &["1", "x "]);
    combines(&format!("{both} start x;"), &["x_", "a"], &["1", "x "]);
    combines(&format!("{both} start digits;"), &["123"], &["xxx", "12x"]);
    combines(&format!("{both} start digits; DIGIT -> 'y';"), &["yyy"], &["123"]);
    combines(r#"include "digits.abnf"; digit -> 'y';"#, &["123"], &["1y3"]);
}

#[test]
fn a_rule_that_is_filled_in_is_still_the_first() {
    combines(r#"include "gap.abnf"; include "item.abnf";"#, &["x"], &["o"]);
}

#[test]
fn a_files_own_start_comes_before_the_first_rule() {
    combines(r#"include "a.gbnf";"#, &["aa"], &["a"]);
    combines(r#"include "a.gbnf"; start a;"#, &["a"], &["aa"]);
    refuses(r#"input chars; include "a.gbnf"; include "b.cfg";"#, "different start rules");
}

#[test]
fn modes_are_never_guessed() {
    combines(
        r#"S -> Item high high; include "item.abnf"; include "octets.abnf";"#,
        &["xé"],
        &["xÃ©"],
    );
    refuses(r#"S -> wide high; include "wide.abnf"; include "octets.abnf";"#, "`input bytes;`");
    refuses(r#"S -> wide b"a"; include "wide.abnf";"#, "`input chars;`");
    refuses(r#"input bytes; include "wide.abnf";"#, "does not fit in a byte");
    combines(r#"input tokens; include "spaced.abnf";"#, &["go   ON"], &["goon"]);
}

#[test]
fn a_missing_file_says_where_it_looked() {
    refuses(r#"include "no/such.abnf"; S -> Missing;"#, "looked for `no/such.abnf`");
    refuses(r#"include "tests" as abnf;"#, "not a regular file");
}
