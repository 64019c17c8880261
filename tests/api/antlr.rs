//! ANTLR's grammars. `tests/properties/antlr_lexer.rs` has the lexer's rules.

use grammar_runtime::Error;
use support::{CrossCheck, assert_language, build_with, compile_with, doubts, messages};
use support::{reads_in_silence, refuses_file};

const ANTLR: &str = "as antlr";

fn tree(rules: &str, input: &str) -> String {
    let text = format!("grammar G; {rules} N: [0-9]; WS: ' ' -> skip;");
    let built = build_with("include \"G.g4\";", &[("G.g4", text.as_bytes())]);
    let runner = CrossCheck::new(&built);
    runner.tree(input).unwrap().to_string().replace('"', "")
}

#[test]
fn typed_rules_use_its_rules_and_trees_have_its_labels() {
    grammar_macro::grammar! {
        include "examples/grammars/Query.g4";
        start Tables, expr;
        Tables: Vec<&'input str> -> table % ",";
    }

    assert_eq!(parse_tables("a . b, /* /* */ */ C"), Ok(vec!["a . b", "C"]));
    let tree = GRAMMAR.at(Start::expr).tree("1 + 2 * x").unwrap();
    let labels = tree.root().descendants().filter_map(|it| it.label());
    assert!(labels.eq(["Sum", "Constant", "Product", "Constant", "Column"]));
    assert_eq!(tree.root().find(Rule::NAME).unwrap().text(), "x");
    assert_eq!(
        parse_tables("from").unwrap_err().to_string(),
        r#"1:1: expected NAME, found "from""#
    );
}

#[test]
fn an_earlier_alternative_binds_tighter_and_no_sentence_is_lost() {
    let rules = "e: <assoc=right> e '^' e | '-' e | e '*' e | e '+' e | '!' e | N;";
    assert_eq!(tree(rules, "1+2*3"), "(e (e (N 1)) + (e (e (N 2)) * (e (N 3))))");
    assert_eq!(tree(rules, "1^2^3"), "(e (e (N 1)) ^ (e (e (N 2)) ^ (e (N 3))))");
    assert_eq!(tree(rules, "-1*2"), "(e (e - (e (N 1))) * (e (N 2)))");
    assert_eq!(tree(rules, "1*!2+3"), "(e (e (N 1)) * (e ! (e (e (N 2)) + (e (N 3)))))");
}

#[test]
fn the_end_matches_nothing_and_only_at_the_end() {
    let lines = "grammar G; s: line+ EOF EOF; line: 'a' (';' | EOF);";
    reads_in_silence(ANTLR, lines, &["a", "a;", "a;a"], &["aa", ""]);
    reads_in_silence(ANTLR, "grammar G; s: 'a';", &["a"], &["aa"]);
    let comment = r"grammar G; s: 'a'*; C: '#' .*? ('\n' | EOF) -> skip;";
    reads_in_silence(ANTLR, comment, &["a#b", "#b\na"], &["#\nb"]);
}

#[test]
fn the_start_is_the_top_rule_that_has_the_end_or_else_the_first() {
    reads_in_silence(ANTLR, "grammar G; a: 'x' EOF?; s: a a EOF;", &["xx"], &["x"]);
    reads_in_silence(ANTLR, "grammar G; a: 'x'; s: a a;", &["x"], &["xx"]);
}

#[test]
fn one_text_may_hold_the_parser_and_its_lexer() {
    let both = "parser grammar P; options { tokenVocab = L; } s: A; lexer grammar L; A: 'a';";
    reads_in_silence(ANTLR, both, &["a"], &["aa"]);
}

#[test]
fn a_users_lexer_takes_the_place_of_only_the_lexers_code() {
    let files = [("G.g4", &b"grammar G;\ns: {a()}? A;\nA: [a]+ {b();} {c()}?;"[..])];
    let said = messages(&compile_with("include \"G.g4\"; lexer lex { A => 0 }", &files)).concat();
    assert!(said.contains("a predicate at G.g4:2:4") && !said.contains("G.g4:3"), "{said}");
}

#[test]
fn sets_properties_and_letter_case() {
    let sets = r"grammar G; s: A ~A; A: [\p{Lu}\u{1F600}\]-]+; B: ~[\P{Nd}]; C: 'x'..'z';";
    reads_in_silence(ANTLR, sets, &["É😀]-٣", "Ay"], &["AA", "Aa"]);
    let case = "grammar G; options { caseInsensitive = true; } s: 'go' A B;
        A: [a-c]; B options { caseInsensitive = false; }: 'x';";
    reads_in_silence(ANTLR, case, &["GoBx"], &["gobX"]);
}

#[test]
fn what_cannot_change_the_language_is_ignored() {
    let text = "grammar G; @header { import a.b; /* } */ } tokens { T } channels { C }
        s [int n] returns [List<int[]> v] locals [int k] @init { k = \"}\"; }
            : all+=t[1] last='b' { $v = '}'; } ; catch [E e] { } finally { }
        t [int n] : 'a';";
    reads_in_silence(ANTLR, text, &["ab"], &["a"]);
}

#[test]
fn code_that_can_is_listed_or_allowed() {
    let text = "grammar G; options { superClass = Base; }\ns: {a()}? A;\nA: 'a' { b(); };";
    let compile = |more: &str| {
        compile_with(&format!("include \"G.g4\"; {more}"), &[("G.g4", text.as_bytes())])
    };
    let said = messages(&compile(""));
    let parts = ["superClass", "G.g4:2:4", "G.g4:3:8", "allow code;", "lexer"];
    assert!(said.len() == 1 && parts.iter().all(|it| said[0].contains(it)), "{said:?}");
    assert_language(&compile("allow code;").built.unwrap(), &["a"], &[""]);
}

#[test]
fn a_vocabulary_and_imports_are_found_beside_it() {
    let files: [(&str, &[u8]); 4] = [
        ("in/P.g4", b"parser grammar P; options { tokenVocab = L; } import Q; s: t '+' A; u: A;"),
        ("in/Q.g4", b"parser grammar Q; t: u; u: PLUS;"),
        ("in/L.g4", b"lexer grammar L; import K; PLUS: '+';"),
        ("in/K.g4", b"lexer grammar K; A: 'a';"),
    ];
    assert_language(&build_with("include \"in/P.g4\";", &files), &["a+a"], &["++a"]);
    for missing in 1..4 {
        let mut files = files.to_vec();
        let (path, _) = files.remove(missing);
        let said = messages(&compile_with("include \"in/P.g4\";", &files));
        assert!(said.len() == 1 && said[0].contains(&path[3..]), "{said:?}");
    }
    let circle: [(&str, &[u8]); 2] =
        [("A.g4", b"grammar A; import B; s: 'a';"), ("B.g4", b"grammar B; import A; t: 'b';")];
    assert!(messages(&compile_with("include \"A.g4\";", &circle))[0].contains("A → B → A"));
}

#[test]
fn mistakes_are_errors_and_antlrs_warnings_are_not() {
    refuses_file(ANTLR, "grammar G;\ns: a=A -> ^(A);\nA: 'a';", "g:2:", "ANTLR 3");
    refuses_file(ANTLR, "grammar G;\ns: t;", "g:2:4", "`t`");
    refuses_file(ANTLR, "grammar G;\ns: A;\nA: 'a' -> pushMode(M);", "g:3:", "`M`");
    refuses_file(ANTLR, "grammar G;\ns: A;\nA: A 'a' | 'a';", "g:3:", "begin with itself");
    doubts(ANTLR, "grammar G;\ns: 'a' | B;", "2:10", "`B`");
    reads_in_silence(ANTLR, "grammar G; s: A*; A: 'a'*; B: 'a';", &["aa", ""], &["b"]);
}

#[test]
fn depth_in_the_lexer_is_given_up_on_and_never_rejected() {
    let lexer = "lexer grammar L; C: '/*' (C | .)*? '*/';
        OPEN: '(' -> pushMode(DEFAULT_MODE); CLOSE: ')' -> popMode;";
    let parser = "parser grammar P; options { tokenVocab = L; } s: C | '(' s? ')';";
    let built =
        build_with("include \"P.g4\";", &[("P.g4", parser.as_bytes()), ("L.g4", lexer.as_bytes())]);
    let runner = CrossCheck::new(&built);
    for (opener, closer) in [("/* ", " */"), ("(", ")")] {
        let check = |depth: usize| runner.check(opener.repeat(depth) + &closer.repeat(depth));
        assert_eq!((check(24), check(1000)), (Ok(()), Err(Error::TooDeep)));
        assert!((1..200).all(|depth| !matches!(check(depth), Err(Error::Syntax(_)))));
    }
}

#[test]
fn its_sentences_are_accepted() {
    let query = std::fs::read("examples/grammars/Query.g4").unwrap();
    let modes = br#"lexer grammar L; A: [a-z]+; Q: '"' -> pushMode(S); WS: ' ' -> skip;
        mode S; TEXT: ~["]+; END: '"' -> popMode;"#;
    let parser = b"parser grammar P; options { tokenVocab = L; } s: (A | Q TEXT? END)+;";
    for files in [&[("P.g4", &query[..])][..], &[("P.g4", parser), ("L.g4", modes)]] {
        let built = build_with("include \"P.g4\";", files);
        let runner = CrossCheck::new(&built);
        let random: Vec<Vec<u8>> = (0..40).filter_map(|seed| runner.0.generate(seed, 20)).collect();
        let shortest: Vec<String> = runner.0.sentences().take(20).collect();
        assert_eq!((random.len(), shortest.len()), (40, 20));
        assert!(
            random.iter().all(|it| runner.accepts(it))
                && shortest.iter().all(|it| runner.accepts(it))
        );
    }
}

#[test]
fn a_keyword_that_is_spelt_with_fragments_is_shown_and_respelt_as_a_word() {
    let text =
        "grammar G; s: (IS | LIST | SECOND | 'sit') ID LE; IS: I S; LIST: L I S T; SIT: S I T;
        SECOND: I S; LE: '<' EQ; EQ: '='; ID: [a-z]+; WS: ' ' -> skip;
        fragment I: [iI]; fragment L: 'L' | 'l'; fragment S: ('s' | 'S'); fragment T: [Tt];";
    let built = build_with("include \"G.g4\";", &[("G.g4", text.as_bytes())]);
    assert_language(&built, &["Is a <=", "LIST a <=", "sit a <="], &["SIT a <=", "is a ="]);
    let mistakes = CrossCheck::new(&built).0.mistakes(b"lisst a").unwrap();
    let said: Vec<String> = mistakes.iter().map(|it| it.to_string()).collect();
    assert!(said[0].starts_with(r#"1:1: expected "sit", "is", "list" or"#), "{said:?}");
    assert!(
        said[0].contains("SECOND") && said[0].contains(r#"replace "lisst" with "list""#),
        "{said:?}"
    );
}

#[test]
fn a_search_for_ambiguity_reads_every_mode_or_says_that_it_could_not() {
    let said = |lexer: &str, rules: &str| {
        let lexer = format!("lexer grammar L; {lexer}");
        let parser = format!("parser grammar P; options {{ tokenVocab = L; }} {rules}");
        let files = [("P.g4", parser.as_bytes()), ("L.g4", lexer.as_bytes())];
        messages(&compile_with("include \"P.g4\"; deny ambiguous;", &files)).concat()
    };
    let lexer = "OPEN: '{' -> pushMode(M); mode M; ID: [a-z]; CLOSE: '}' -> popMode;";
    assert!(said(lexer, "s: OPEN (ID | t) CLOSE; t: ID;").contains(r#""{a}" has two derivations"#));
    assert_eq!(said(lexer, "s: OPEN t+ CLOSE; t: ID;"), "");
    // No text has this token in the first mode, but the search cannot know that.
    assert!(said(lexer, "s: OPEN CLOSE | (ID | t) CLOSE; t: ID;").contains("gave up before"));
}

#[test]
fn the_arms_that_a_file_lacks_are_listed_together() {
    let files = [("G.g4", &b"grammar G; s: A B C '+' B; A: 'a'; B: [b]+; C: 'c';"[..])];
    let said = messages(&compile_with("include \"G.g4\"; lexer lex { A => 0 }", &files));
    let parts = ["B => Token::…,", "\"c\" => Token::…,", "\"+\" => Token::…,"];
    assert!(said.len() == 1 && parts.iter().all(|it| said[0].contains(it)), "{said:?}");
}
