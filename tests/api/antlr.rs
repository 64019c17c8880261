//! ANTLR's grammars. `tests/properties/antlr_lexer.rs` has the lexer's rules.

use grammar_runtime::Error;
use support::{
    CrossCheck, Paths, Words, agree, assert_language, build_with, compile_with, doubts, messages,
};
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
    assert!(
        said.contains("a parser's predicate at G.g4:2:4") && !said.contains("G.g4:3"),
        "{said}"
    );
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

fn nesting() -> grammar_compiler::Built {
    let lexer = "lexer grammar L; C: '/*' (C | .)*? '*/'; B: '{' (B | ~[{}])* '}';
        OPEN: '(' -> pushMode(M); CLOSE: ')' -> popMode; WS: ' ' -> skip;
        mode M; SQUARE: '[' -> pushMode(DEFAULT_MODE); END: ']' -> popMode;";
    let parser = "parser grammar P; options { tokenVocab = L; }
        s: (C | B | '(' ('[' s ')')? ']')*;";
    build_with("include \"P.g4\";", &[("P.g4", parser.as_bytes()), ("L.g4", lexer.as_bytes())])
}

#[test]
fn the_lexer_goes_as_deep_as_its_memory_allows() {
    let built = nesting();
    let runner = CrossCheck::new(&built);
    let dice = &mut support::random::seeded(0);
    for (opener, closer, deepest) in [("/* ", " */", 300), ("{é", "}", 20_000), ("([", ")]", 3000)]
    {
        for depth in [1, 24, 33, 129, deepest] {
            let input = format!("{{}} {}{} {{}}", opener.repeat(depth), closer.repeat(depth));
            let tree = runner.tree(&input).unwrap();
            assert_eq!(tree.root().span(), 0..input.len());
            assert_eq!(tree, runner.parse(&input).unwrap().tree());
            assert!(matches!(runner.check(input.clone() + closer + "}"), Err(Error::Syntax(_))));
            let mut scratch = Words::new(1 << 21);
            let mut stream = runner.job(Paths::All).stream_in(scratch.lend());
            input.as_bytes().chunks(7).try_for_each(|chunk| stream.feed(chunk)).unwrap();
            assert_eq!((stream.is_complete(), stream.finish()), (Ok(true), Ok(())));
        }
        let input = opener.repeat(200) + &closer.repeat(200);
        agree::stream(&runner, (opener.repeat(70) + &closer.repeat(70)).as_bytes(), 1 << 16, dice);
        let (mut large, job) = (Words::new(1 << 20), runner.job(Paths::All));
        assert_eq!(large.check(job, &input), Ok(()));
        assert_eq!(Words::new(large.peak()).check(job, &input), Ok(()));
        runner.tree_in(&input, &mut large).unwrap();
        runner.tree_in(&input, &mut Words::new(large.peak())).unwrap();
        for words in (0..large.peak()).step_by(large.peak() / 20) {
            let verdict = Words::new(words).check(job, &input);
            assert!(matches!(verdict, Ok(()) | Err(Error::OutOfScratch)), "{words}: {verdict:?}");
        }
    }
}

#[test]
fn modes_that_are_never_popped_need_no_room() {
    let lexer = "lexer grammar L; A: 'a' -> pushMode(M); mode M; B: 'b' -> pushMode(DEFAULT_MODE);";
    let parser = "parser grammar P; options { tokenVocab = L; } s: (A B)*;";
    let built =
        build_with("include \"P.g4\";", &[("P.g4", parser.as_bytes()), ("L.g4", lexer.as_bytes())]);
    let (runner, mut scratch) = (CrossCheck::new(&built), Words::new(400));
    assert_eq!(scratch.check(runner.job(Paths::Plain), &"ab".repeat(10_000)), Ok(()));
}

/// The tree of `input` by a grammar with these `rules`, with only its parser rules and its text.
fn shape(rules: &str, directives: &str, input: &str) -> String {
    fn show(node: grammar_runtime::Node<u32>) -> String {
        match &node.children().map(show).collect::<Vec<_>>()[..] {
            [] => node.text().into(),
            [only] => only.clone(),
            parts => format!("({})", parts.join(" ")),
        }
    }
    let text = format!("grammar G; {rules} WS: ' ' -> skip;");
    let built =
        build_with(&format!("include \"G.g4\"; {directives}"), &[("G.g4", text.as_bytes())]);
    show(CrossCheck::new(&built).tree(input).unwrap().root())
}

#[test]
fn the_tree_is_antlrs_unless_the_longest_is_asked_for() {
    let lambda = "e: e '+' e | lambda | 'x'; lambda: 'x' '->' e;";
    assert_eq!(shape(lambda, "", "x -> x + x"), "(x -> (x + x))");
    assert_eq!(shape(lambda, "prefer longest;", "x -> x + x"), "((x -> x) + x)");
    let lazy = "s: a b; a: 'x'+?; b: 'x'*;";
    assert_eq!(shape(lazy, "", "x x x"), "(x (x x))");
    assert_eq!(shape(lazy, "keep b;", "x x x"), "x x");
    // An inline rule keeps its own order, and a file that ANTLR would refuse has no first parse.
    let inline = r#"start T; T -> U+; U -> a | a a;"#;
    assert_eq!(shape("a: 'x';", inline, "x x x"), "((x x) x)");
    assert_eq!(shape("s: a+; a: b | 'x' 'x'; b: 'x' | a 'y';", "", "x x x"), "((x x) x)");
}

#[test]
fn assoc_has_many_spellings() {
    let power = |option: &str| format!("e: {option} e '^' e | 'x';");
    for right in ["<assoc='right'>", "< assoc = /* ! */ right >", "<fail={a > b}, assoc={right}>"] {
        assert_eq!(shape(&power(right), "", "x^x^x"), "(x ^ (x ^ x))");
    }
    doubts(ANTLR, format!("grammar G;\n{}", power("<assoc=Right>")), "2:11", "neither");
    doubts(ANTLR, "grammar G;\ne: e '^'<assoc=right> e | 'x';", "2:16", "ignores `assoc` here");
}

#[test]
fn ignored_code_that_would_change_the_language_is_a_doubt() {
    for (text, place, word) in [
        ("s: 'x' {this.NotifyErrorListeners(\"no\");};", "2:14", "NotifyErrorListeners"),
        ("s @after { throw new E(); } : 'x';", "2:12", "throw"),
        ("@members { def next_token(self): pass } s: 'x';", "2:16", "next_token"),
        ("@lexer::members { Token emit() {} } s: 'x';", "2:25", "emit"),
        ("s: (options { greedy = false; } : 'x')*;", "2:15", "greedy"),
    ] {
        doubts(ANTLR, format!("grammar G;\n{text}"), place, word);
    }
    let harmless = "grammar G; options { output = AST; } @parser::members { void emit() {} }
        s: scope { log(\"throw\"); /* raise */ t = \"\"\"\n}\n\"\"\"; } channel='y' {$channel.text};
        scope returns [int n] throws java.io.IOException, E: 'x';";
    reads_in_silence(ANTLR, harmless, &["xy"], &["x"]);
}

#[test]
fn commands_and_literals_mean_what_they_do_to_antlr() {
    let reads = |rules: &str, accepted: &[&str], rejected: &[&str]| {
        let text = format!("grammar G; {rules}");
        let built = build_with("include \"G.g4\";", &[("G.g4", text.as_bytes())]);
        assert_language(&built, accepted, rejected);
    };
    reads("s: A EOF; STOP: '.' -> type(EOF); A: 'a';", &["a", "a.", "a.?a"], &[".a", "aa."]);
    let hidden = "s: A; H: '#' -> channel(HIDDEN), more; A: 'a'; B: 'b' -> channel(0), type(A);";
    reads(hidden, &["#aa", "a#a", "#b"], &["#a", "a#b"]);
    reads("s: W? NL; W: [a-z]+; NL: '\\n' | EOF;", &["", "a\n"], &["a"]);
    reads("s: A; A: [a-z]*;", &["abc", ""], &["1"]);
    reads("s: B | 'x' 'y'; B: 'b'; A: 'x' -> type(B);", &["x"], &["xy"]);
    reads("s: A; A: 'a' ('b' .?? .)+? 'cc';", &["abxycc"], &["abxyzcc"]);
    let combined = b"grammar G; options { tokenVocab = L; } s: A;";
    let files = [("G.g4", &combined[..]), ("L.g4", b"lexer grammar L; A: 'a';")];
    assert_language(&build_with("include \"G.g4\";", &files), &["a"], &[""]);
}

#[test]
fn unicode_properties_have_antlrs_names() {
    let grammar = |name: &str| format!("grammar G; s: A; A: [\\p{{{name}}}];");
    for (name, member, other) in [
        ("Alnum", "٣", "_"),
        ("XDigit", "F", "g"),
        ("InCyrillic", "ж", "a"),
        ("Block=Latin-1 Supplement", "é", "e"),
        ("InGreek", "λ", "ж"),
        ("Inherited", "\u{300}", "a"),
        ("EmojiNRK", "😀", "#"),
        ("General_Category=Other_Letter", "א", "a"),
    ] {
        reads_in_silence(ANTLR, &grammar(name), &[member], &[other]);
    }
    refuses_file(ANTLR, &grammar("InCyrilic"), "g:1:22", "`InCyrillic`");
    refuses_file(ANTLR, &grammar("Bidi_Class=L"), "g:1:22", "those known are");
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
    let mistakes = CrossCheck::new(&built).0.mistakes(b"lisst a").0;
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
