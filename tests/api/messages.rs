//! A rejection is said in the words of the grammar's author.

use crate::grammar_in;
use grammar_runtime::{Error, Scratch, SyntaxErrorKind, Terminal};
use support::{CrossCheck, build};

#[track_caller]
fn says(source: &str, cases: &[(&str, &str)]) {
    let built = build(source);
    let runner = CrossCheck::new(&built);
    for (input, message) in cases {
        assert_eq!(runner.check(input).unwrap_err().to_string(), *message);
        assert_eq!(runner.tree(input).unwrap_err().to_string(), *message);
    }
}

#[test]
fn a_token_goes_by_its_rule() {
    let source = r#"S -> "say" (Name | Number) | "as" Type | "any" (Name | Type) | "raw" regex(r"\d\t");
        Name -> regex("[a-z]+"); Type -> regex("[a-z]+"); Number -> regex("[0-9]+") | regex("0x[0-9]+");"#;
    says(
        source,
        &[
            ("say", "1:4: expected Name or Number, found the end of the input"),
            ("as 1", r#"1:4: expected Type, found "1""#),
            ("any 1", r#"1:5: expected Name, found "1""#),
            ("raw 1", r#"1:5: expected text matching /\d\t/, found "1""#),
        ],
    );
    let Err(Error::Syntax(error)) = CrossCheck::new(&build(source)).check("any 1") else {
        panic!()
    };
    assert!(error.expected().eq([Terminal::Regex("[a-z]+")]));
}

#[test]
fn a_label_stands_for_the_terminals_that_begin_its_rule() {
    let source = r#"S -> "let" "=" (E | "nil") ";" | "at" Number;
        precedence E { left "+"; prefix "-"; }
        #[expected = "a value"] E -> E "+" E | "-" E | "(" E ")" | Number;
        #[expected = "a number"] Number -> regex("[0-9]+");"#;
    says(
        source,
        &[
            ("let = ;", r#"1:7: expected a value or "nil", found ";""#),
            ("let = 1 + ;", r#"1:11: expected a value, found ";""#),
            ("let = (1 ;", r#"1:10: expected ")" or "+", found ";""#),
            ("at ;", r#"1:4: expected a number, found ";""#),
        ],
    );
    says(
        r#"S -> Number ('.' Number)?; #[expected = "a number"] Number -> '0'..='9'+;"#,
        &[
            ("1.x", "1:3: expected a number, found 'x'"),
            ("1x", "1:2: expected '.', '0'..='9' or the end of the input, found 'x'"),
        ],
    );
    says(
        r#"#[expected = "one"] A -> B 'a' | 'x'; #[expected = "two"] B -> A 'b' | 'y';"#,
        &[("", "1:1: expected one, found the end of the input")],
    );
}

#[test]
fn a_label_changes_nothing_else() {
    grammar_in!(with: S -> "go" Way*; #[expected = "a way"] Way -> "up" | "down";);
    grammar_in!(without: S -> "go" Way*; Way -> "up" | "down";);
    assert_eq!(with::GRAMMAR.cnf().to_string(), without::GRAMMAR.cnf().to_string());
    let mut scratch = Scratch::<1024>::new();
    let mut stream = with::GRAMMAR.stream_in(&mut scratch);
    stream.feed("go ").unwrap();
    assert!(stream.expected().unwrap().eq([Terminal::Text("up"), Terminal::Text("down")]));
    assert_eq!(with::GRAMMAR.parse("go up").unwrap().count(), grammar_runtime::Count::Exact(1));
}

#[test]
fn what_closes_comes_first() {
    let source = r#"S -> ("a" | "b" | "c" | "d" | "e" | "f" | "g" | "h" | "i") ";" | "{" S* "}" | "do" S* "end";"#;
    says(
        source,
        &[
            ("{ ;", r#"1:3: expected "}" or S, found ";""#),
            ("do ;", r#"1:4: expected "end" or S, found ";""#),
        ],
    );
    says(
        r#"S -> "{" ("a" | "b" | "c" | "d" | "e" | "f" | "g" | "h" | "i")* "}"; "#,
        &[(
            "{ {",
            r#"1:3: expected "}", "a", "b", "c", "d", "e", "f" or another keyword, found "{""#,
        )],
    );
    says(
        r#"S -> "{" ("+" | "-" | "*" | "/" | "%" | "&" | "|" | "^" | "~")* "}"; "#,
        &[("{ {", r#"1:3: expected "}", "+", "-", "*", "/", "%", "&", "|" or 2 more, found "{""#)],
    );
    says(
        "S -> '{' ['a' | 'c' | 'e']* '}';",
        &[("{!", "1:2: expected '}', 'a', 'c' or 'e', found '!'")],
    );
}

#[test]
fn a_word_is_quoted_whole_and_never_as_its_own_cure() {
    says(
        r#"S -> Name "=" regex("[0-9]+") ("px" | "em"); Name -> regex("[a-z]+");"#,
        &[
            ("w = 10px", r#"1:7: expected a space between "px" and the text that it touches"#),
            ("w = 10 px2", r#"1:8: expected a space between "px" and the text that it touches"#),
            ("fooBar = 1", r#"1:4: expected "=", found unknown word "fooBar""#),
        ],
    );
    says(
        r#"S -> "eat" "a"? "fish";"#,
        &[
            ("eat apple", r#"1:6: expected "fish", found unknown word "apple""#),
            ("any fish", r#"1:1: expected "eat", found "any""#),
            (
                "antidisestablishmentarianism",
                r#"1:1: expected "eat", found "antidisestablishmentaria…""#,
            ),
        ],
    );
    says(
        r#"S -> "ดื่ม" "น้ำ";"#,
        &[
            ("ดื่ม", r#"1:5: expected "น้ำ", found the end of the input"#),
            ("ข้าว", r#"1:1: expected "ดื่ม", found unknown word "ข้าว""#),
        ],
    );
}

#[test]
fn an_unclosed_string_or_comment_is_called_that() {
    let by_pattern =
        r##"skip regex(r"/\*([^*]|\*+[^*/])*\*+/"); Text -> regex(r#""([^"\\\n]|\\n)*""#);"##;
    let by_rule = r#"token Text; skip Note; Text -> '"' ([^ '"' | '\\' | '\n'] | "\\n")* '"'; Note -> "/*" [^ '*']* "*/";"#;
    for lexical in [by_pattern, by_rule] {
        says(
            &format!(r#"S -> "say" Text ("/" Text)?; {lexical}"#),
            &[
                ("say \"hello", "1:5: expected Text, found an unclosed string"),
                ("say \"hello\n\"", "1:5: expected Text, found an unclosed string"),
                (r#"say "a\q""#, "1:5: expected Text, found a malformed string"),
                ("say /* oh", "1:5: expected Text, found an unclosed comment"),
                ("say \"\" /* oh", "1:9: expected Text, found an unclosed comment"),
                ("say / \"\"", r#"1:5: expected Text, found "/""#),
            ],
        );
    }
    says(
        &format!(r#"input contextual; S -> "say" Text; {by_pattern}"#),
        &[("say\"a", "1:4: expected Text, found an unclosed string")],
    );
}

#[test]
fn an_early_end_points_after_the_last_token() {
    grammar_in!(pair: skip regex("#.*"); S -> "(" "x" ")";);
    let input = "( x # open\n\n  \n";
    let error = pair::GRAMMAR.check(input).unwrap_err();
    let report = "1:4: expected \")\", found the end of the input\n  |\n1 | ( x # open\n  |    ^";
    assert_eq!(error.report(input).to_string(), report);
    let Error::Syntax(syntax) = error else { panic!() };
    assert_eq!(
        (syntax.offset(), syntax.line(), syntax.kind()),
        (input.len(), 4, SyntaxErrorKind::EarlyEnd)
    );

    let mut scratch = Scratch::<1024>::new();
    let mut stream = pair::GRAMMAR.stream_in(&mut scratch);
    input.bytes().for_each(|byte| stream.feed([byte]).unwrap());
    assert_eq!(stream.finish().unwrap_err().report(input).to_string(), report);
    // Here the line end is a part of the language.
    says("S -> 'a' '\\n' 'b';", &[("a\n", "2:1: expected 'b', found the end of the input")]);
}

#[test]
fn an_encoding_is_named_and_a_case_flag_is_not_shown() {
    grammar_macro::grammar! { S -> "open"i | "shut"i; }

    let message = |input: &[u8]| GRAMMAR.check(input).unwrap_err().to_string();
    assert!(message("\u{FEFF}open".as_bytes()).contains("byte order mark"));
    assert!(message(b"\xFF\xFEo\0p\0").contains("UTF-16"));
    assert!(message(b"").starts_with(r#"1:1: expected "open" or "shut", "#));
}

#[test]
fn a_report_says_when_a_token_is_cut_short_by_bytes_that_are_not_utf_8() {
    grammar_macro::grammar! { Line -> "say" regex("'[^']*'") | "'"; }

    let is_helped = |input: &[u8]| {
        GRAMMAR.check(input).unwrap_err().report(input).to_string().contains("not UTF-8, and")
    };
    assert!(is_helped(b"say 'caf\xE9 au lait'"));
    assert!(!is_helped("say 'café".as_bytes()));
}
