//! `include "part.grammar";`.

use support::{assert_language, build_with, compile_with, messages};

grammar_macro::grammar! {
    context(scale: u32);
    Sum: u32 -> all:Number % "+" => { all.into_iter().sum() };
    include "tests/api/number.grammar";
}

#[test]
fn a_part_has_types_and_actions() {
    assert_eq!(parse_sum("1 + 2", 10), Ok(30));
}

#[test]
fn a_parts_paths_are_relative_to_itself_and_it_is_read_once() {
    let files: [(&str, &[u8]); 3] = [
        ("in/a.grammar", br#"A -> 'a' B; include "b.grammar"; include "../in/a.grammar";"#),
        ("in/b.grammar", br#"B -> c; include "c.abnf""#),
        ("in/c.abnf", b"c = %x63"),
    ];
    let built = build_with(r#"S -> A; include "in/a.grammar"; include "./in/b.grammar";"#, &files);
    assert_language(&built, &["ac"], &["a"]);
}

#[test]
fn an_error_names_the_file_and_the_line() {
    for (text, place, words) in [
        (
            "/// Docs.\n/* (\" */ A -> r#\"a\"# // '\n  <b-c> Nuon;\n<b-c> -> \"b\";",
            "3:9",
            "`Nuon` is not defined",
        ),
        ("A -> \"a\";\r\nstart B;", "2:7", "`B`"),
        ("A -> B;\nB -> \"b;\nC -> \"c\";", "2:6", "quote is never closed"),
        ("A -> (\"a\"\n| \"b\";", "1:6", "`(` is never closed"),
        ("A ->\n 'ab';", "2:2", "double quotes"),
        ("A -> \"a\";\nB → A;", "2:3", "not a Rust token"),
    ] {
        let said = messages(&compile_with(
            "S -> A; include \"a.grammar\";",
            &[("a.grammar", text.as_bytes())],
        ));
        assert!(
            said.len() == 1
                && said[0].contains(&format!("a.grammar:{place}"))
                && said[0].contains(words),
            "{said:?}"
        );
    }
}
