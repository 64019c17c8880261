//! `token` and `skip` rules, reserved words, differences and contextual input.

use crate::grammar_in;
use grammar_runtime::{Error, Limits, Scratch, Terminal};
use support::{CrossCheck, assert_language, build, build_with, compile_with, messages};

/// Also holds the printed normal form to the same verdicts.
#[track_caller]
fn assert_both(source: &str, files: &[(&str, &[u8])], accepted: &[&str], rejected: &[&str]) {
    let built = build_with(source, files);
    assert_language(&built, accepted, rejected);
    let printed = compile_with(&built.tables.cnf_source, &[]);
    assert_eq!(messages(&printed), [""; 0]);
    assert_language(&printed.built.unwrap(), accepted, rejected);
}

#[test]
fn excluded_text_is_not_cut_into_shorter_tokens() {
    for mode in ["input tokens;", "input contextual; skip regex(\" \");"] {
        for rules in [
            r#"S -> (regex("[a-z]+") - Keyword)+; Keyword -> "if" | "else";"#,
            r#"token W; S -> (W - ("if" | "else"))+; W -> 'a'..='z'+;"#,
            r#"reserve keywords; S -> regex("[a-z]+")+ | "!" "if" "else";"#,
            r#"reserve keywords; token W; S -> W+ | "!" "if" "else"; W -> 'a'..='z'+;"#,
        ] {
            assert_both(
                &format!("{mode} {rules}"),
                &[],
                &["i f", "iffy elsewhere"],
                &["if", "a else"],
            );
        }
    }
}

#[test]
fn differences_of_tokens_nest() {
    let source = r#"S -> regex("[a-z]+") - (regex("a.*") - "ab") - "z" | "IF"i - "If" "!";"#;
    assert_both(source, &[], &["b", "ab", "IF!", "if"], &["a", "abc", "z", "If!"]);
    let error = CrossCheck::new(&build(r#"S -> regex("[a-z]+") - "z";"#)).check("z").unwrap_err();
    assert_eq!(error.to_string(), r#"1:1: expected (regex("[a-z]+") - "z"), found "z""#);
}

#[test]
fn differences_work_on_bytes_and_on_a_files_rules() {
    assert_both(
        "input bytes; S -> (. - b'a')+ - b\"bb\";",
        &[],
        &["b", "é", "bbb"],
        &["a", "bb", ""],
    );
    let file: &[u8] = b"name = 1*ALPHA\nword = \"if\"\n";
    let source = "include \"a.abnf\"; start S; S -> (name - word) % ',';";
    assert_both(source, &[("a.abnf", file)], &["a,iff"], &["a,IF", "a,", "a, b"]);
}

#[test]
fn a_files_rules_can_be_tokens_and_be_skipped() {
    let file: &[u8] = b"list = 1*(name \"=\" text)\nname = 1*ALPHA\n\
        text = DQUOTE *(ALPHA / SP) DQUOTE\nnote = \";\" *(ALPHA / SP)\n";
    let source = "include \"a.abnf\"; token name, text; skip note;";
    assert_eq!(messages(&compile_with(source, &[("a.abnf", file)])), [""; 0]);
    assert_both(source, &[("a.abnf", file)], &["ab = \"c d\" ; e f\nx=\"\""], &["a b = \"\""]);
}

#[test]
fn a_file_may_have_rules_named_like_the_directives() {
    let file: &[u8] =
        b"token = \"t\"\nkeep = \"k\"\nskip = \"s\"\nreserve = \"r\"\nkeywords = \"w\"\n";
    let source = "include \"a.abnf\"; start S; S -> A B C reserve keywords; A -> token D; B -> keep D; C -> skip D; D -> 'd';";
    assert_both(source, &[("a.abnf", file)], &["tdkdsdrw"], &["td"]);
}

grammar_in! { settings:
    input contextual;
    token Key;
    skip Gap;
    File -> (Entry? "\n")*;
    Entry -> Key "=" (regex("[0-9]+") ("s" | "ms") | "'" regex("[^']+") "'");
    Key -> Letter+;
    Letter -> 'a'..='z';
    Gap -> ' '+;
}

#[test]
fn a_token_rule_is_a_node_with_one_token_and_is_expected_by_name() {
    use settings::{GRAMMAR, Rule};
    assert_eq!(Rule::ALL, [Rule::File, Rule::Entry, Rule::Key]);
    let tree = GRAMMAR.tree("ms = 5ms\n").unwrap();
    assert_eq!(tree.to_string(), r#"(File (Entry (Key "ms") "=" "5" "ms") "\n")"#);
    let Err(Error::Syntax(error)) = GRAMMAR.check("a = 5s\n=") else { panic!() };
    assert!(error.expected().any(|it| it == Terminal::Named("Key")));
    assert_eq!(error.to_string(), r#"2:1: expected "\n", Key or the end of the input, found "=""#);
    let table = GRAMMAR.table("ms = 5ms\n").unwrap();
    assert_eq!((table.symbol_count(), table.is_accepted()), (5, true));
    assert_eq!(GRAMMAR.table(&"\n".repeat(65)).err(), Some(Error::TooLong));
}

#[test]
fn a_pattern_that_cannot_come_next_is_not_followed() {
    // `[^']+` matches from every token to the end of this input.
    let input = "wait = 5ms\n".repeat(20_000);
    let mut scratch = Scratch::<1024>::new();
    assert_eq!(settings::GRAMMAR.check_in(&input, &mut scratch), Ok(()));
    assert_eq!(settings::GRAMMAR.tree(&input).unwrap().root().children().count(), 40_000);
    let mut stream = settings::GRAMMAR.stream_in(&mut scratch);
    for chunk in input.as_bytes().chunks(7) {
        stream.feed(chunk).unwrap();
        assert!(stream.pending().len() <= 4);
    }
    assert!(stream.feed("=").is_err());
}

#[test]
fn skipped_text_that_is_read_again_and_again_meets_the_work_limit() {
    grammar_macro::grammar! { input contextual; skip regex(" | +#"); S -> "a"; }
    let strict = GRAMMAR.with_limits(Limits::new().with_work(10_000_000));
    assert_eq!(strict.check(" ".repeat(100) + "a"), Ok(()));
    assert_eq!(strict.check(" ".repeat(1_000_000) + "a"), Err(Error::WorkLimit));
}

#[test]
fn a_report_names_contextual_input_where_it_could_help() {
    let built = build(
        r#"S -> T | N ">>" N | I "-" I | I "ms" | "0x" H | "我们" "学习" | "!" "eat";
        T -> N | N "<" T ">"; N -> regex("[A-C]"); I -> regex("-?[1-9]+"); H -> regex("[a-f]+");"#,
    );
    let runner = CrossCheck::new(&built);
    let is_helped = |input: &str| {
        runner.check(input).unwrap_err().report(input).to_string().contains("`input contextual;`")
    };
    assert!(["A<B<C>>", "3-2", "5ms", "0xff", "我们学习"].into_iter().all(is_helped));
    assert!(!["A<B", "! eating", "3 4"].into_iter().any(is_helped));
}

#[test]
fn a_regex_with_a_part_that_matches_nothing_cannot_hide_that_it_is_empty() {
    for pattern in [r"[a&&b]*", r"a*|[a&&b]", r"(?:[^\s\S]x)?", r"(?:[a&&b]|)b*"] {
        for source in
            [format!("S -> regex({pattern:?});"), format!("skip regex({pattern:?}); S -> \"a\";")]
        {
            assert!(messages(&compile_with(&source, &[]))[0].contains("empty string"), "{source}");
        }
    }
}

#[test]
fn differences_that_nest_without_end_are_refused() {
    let chain: String = (0..500).map(|n| format!("R{n} -> R{} - 'x';", n + 1)).collect();
    for mode in ["chars", "tokens"] {
        let source = format!("input {mode}; {chain} R500 -> 'a';");
        assert!(messages(&compile_with(&source, &[]))[0].contains("nest past the limit"));
    }
}

#[test]
fn nothing_is_skipped_where_a_verbatim_rule_can_begin() {
    const STRINGS: &str = r##"input contextual; skip regex(r"[ \n]+|#[^\n]*");
        Str -> "\"" (Text | "${" regex("[a-z]+") "}")* "\""; Text -> regex(r#"[^"$]+"#);"##;
    let said = support::messages(&support::compile_with(STRINGS, &[]));
    assert!(said.len() == 1 && said[0].contains("verbatim Text;"), "{said:?}");

    let compilation = support::compile_with(&format!("{STRINGS} verbatim Text;"), &[]);
    assert_eq!(support::messages(&compilation), [""; 0]);
    let built = compilation.built.unwrap();
    let runner = support::CrossCheck::new(&built);
    let tree = runner.tree(" \"#a ${ x } \" # b").unwrap();
    assert!(tree.root().rules().map(|it| it.text()).eq(["#a ", " "]));
}

#[test]
fn a_skipped_nest_of_any_depth_streams_through_a_small_scratch() {
    grammar_macro::grammar! { skip nested("/*", "*/"); S -> "a"*; }

    let mut scratch = grammar_runtime::Scratch::<512>::new();
    let mut stream = GRAMMAR.stream_in(&mut scratch);
    let input = format!("a {}{} a\n /* /* */", "/* ".repeat(50_000), "*/".repeat(50_000));
    input.as_bytes().chunks(7).for_each(|chunk| stream.feed(chunk).unwrap());
    assert!(stream.finish().unwrap_err().to_string().starts_with("2:2: "));
}

#[test]
fn verbatim_text_is_never_reserved() {
    let head = r#"input contextual; skip regex(" +"); reserve keywords; verbatim Text;
        S -> "print" "'" Text? "'" | "let" Word % ",";"#;
    for text in [
        r#"Text -> regex("[^']+"); Word -> regex("[a-z]+");"#,
        r#"token Text; Text -> ('a'..='z' | ',')+; Word -> regex("[a-z]+");"#,
        r#"Text -> (Word | ",")+; Word -> regex("[a-z]+");"#,
        r#"Text -> regex("[^']+") - "no"; Word -> regex("[a-z]+");"#,
    ] {
        let accepted = ["print ','", "print 'let'", "print 'print'", "let a, b"];
        assert_language(&build(&format!("{head} {text}")), &accepted, &["let print"]);
    }
}
