use crate::{grammar_in, json};
use grammar_runtime::{Error, SyntaxError, SyntaxErrorKind, Terminal};

grammar_in!(sentence: S -> "she" "eats" ("a" ("fish" | "fork") ("with" "rice"i)?)?;);
grammar_in!(call: S -> "sin" "(" regex("[a-z]+") ")" | regex(r#""[^"]*""#););
grammar_in!(header: S -> b"GET\n" [b'\x80'..=b'\xFF' | b'"'];);

fn syntax(result: Result<(), Error>) -> SyntaxError {
    match result {
        Err(Error::Syntax(error)) => error,
        other => panic!("{other:?}"),
    }
}

#[test]
fn messages_speak_of_the_users_terminals() {
    let cases: [(_, &str); 12] = [
        (
            sentence::GRAMMAR.check("she eats a with"),
            r#"1:12: expected "fish" or "fork", found "with""#,
        ),
        (
            sentence::GRAMMAR.check("she eats a dög!"),
            r#"1:12: expected "fish" or "fork", found unknown word "dög""#,
        ),
        (
            sentence::GRAMMAR.check("she eats a "),
            r#"1:11: expected "fish" or "fork", found the end of the input"#,
        ),
        (
            sentence::GRAMMAR.check("she\r\n eats \x1B[2J"),
            r#"2:7: expected "a" or the end of the input, found '\u{1b}', where no token matches"#,
        ),
        (sentence::GRAMMAR.check("she eats a fork with a"), r#"1:22: expected "rice", found "a""#),
        (
            sentence::GRAMMAR.check("é".repeat(99)),
            r#"1:1: expected "she", found unknown word "éééééééééééé…""#,
        ),
        (
            sentence::GRAMMAR.check(b"she ea\xFFts"),
            r#"1:7: expected "eats", found invalid UTF-8 (\xff)"#,
        ),
        // "sin" would fit here as a name, but it is the pattern that is expected.
        (
            call::GRAMMAR.check("sin(\"\n'\u{202E}\")"),
            r#"1:5: expected text matching /[a-z]+/, found "\"\n'\u{202e}\"""#,
        ),
        (header::GRAMMAR.check("GET\nx"), r#"2:1: expected b'"' or b'\x80'..=b'\xff', found b'x'"#),
        (
            json::GRAMMAR.check("[\"é\" 1]"),
            r"1:6: expected ']', ',', '\t', '\n', '\r' or ' ', found '1'",
        ),
        (
            json::GRAMMAR.check("[1,]"),
            r#"1:4: expected '"', '-', '0'..='9', '[', 'f', 'n', 't', '{' or 3 more, found ']'"#,
        ),
        (json::GRAMMAR.check("\"\0"), r"1:2: expected ' '..='\u{10ffff}', found '\0'"),
    ];
    for (result, message) in cases {
        assert_eq!(result.unwrap_err().to_string(), message);
    }
}

#[test]
fn a_word_that_touches_a_number_asks_for_a_space() {
    grammar_in!(time: S -> regex("[0-9]+") "ms";);
    let message = |input| time::GRAMMAR.check(input).unwrap_err().to_string();
    assert_eq!(
        message("10ms"),
        r#"1:3: expected a space between "ms" and the text that it touches"#
    );
    assert_eq!(message("10mss"), r#"1:3: expected "ms", found unknown word "mss""#);
}

#[test]
fn the_parts_of_an_error_can_be_read() {
    let error = syntax(json::GRAMMAR.check("[1,\n é]"));
    assert_eq!((error.span(), error.line(), error.column()), (5..7, 2, 2));
    assert_eq!((error.kind(), error.found()), (SyntaxErrorKind::Unexpected, "é".as_bytes()));
    assert_eq!(
        (error.expected().len(), error.more_expected(), error.expected_end()),
        (8, 3, false)
    );
    assert_eq!(error.expected().nth(2), Some(Terminal::Chars('0'..='9')));
}

#[test]
fn invalid_utf8_is_a_syntax_error_at_its_offset() {
    for bad in [&b"\xFF\""[..], b"\xC3\"", b"\xED\xA0\x80\"", b"\xC0\x80\"", b"\xF0\x9F\xA6"] {
        let input = [b"\"a", bad].concat();
        for error in [json::GRAMMAR.check(&input), call::GRAMMAR.check(&input)].map(syntax) {
            assert_eq!((error.offset(), error.kind()), (2, SyntaxErrorKind::InvalidUtf8));
        }
    }
}

fn report(input: &[u8]) -> Vec<String> {
    json::GRAMMAR
        .check(input)
        .unwrap_err()
        .report(input)
        .to_string()
        .lines()
        .skip(2)
        .map(String::from)
        .collect()
}

#[test]
fn the_caret_lies_under_the_mistake() {
    assert_eq!(
        report("[\n\t\"日本\" 日]\r\n".as_bytes()),
        ["2 |     \"日本\" 日]", "  |            ^^"]
    );
    assert_eq!(report(b"[\"\x1B\xFF"), [r#"1 | ["\u{1b}\xff"#, "  |   ^^^^^^"]);
    assert_eq!(report(b"[1,\n"), ["1 | [1,", "  |    ^"]);
}

#[test]
fn a_long_line_is_shown_around_the_mistake() {
    let lines = report(format!("[{0}x{0}]", "\"é\",".repeat(1000)).as_bytes());
    assert!(lines[0].starts_with("1 | …") && lines[0].ends_with('…') && lines[0].len() < 120);
    assert_eq!(lines[0].chars().position(|c| c == 'x'), lines[1].find('^'));
}

#[test]
fn a_report_on_other_input_does_not_panic() {
    let error = json::GRAMMAR.check("[1, 2, x]").unwrap_err();
    assert_eq!(error.report("").to_string(), error.to_string());
    assert!(error.report("éééééé").to_string().ends_with('^'));
}
