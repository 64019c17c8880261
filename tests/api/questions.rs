//! Sentences of a grammar, and `deny ambiguous`.

use crate::{grammar_in, json};
use grammar_compiler::search::{Effort, Finding, ambiguity};
use support::{CrossCheck, build, compile_with, messages};

#[test]
fn sentences_come_shortest_first_and_end_with_the_language() {
    grammar_in!(finite: S -> "go" ("up" | "down")? | "go" "up";);
    assert!(finite::GRAMMAR.sentences().eq(["go", "go down", "go up"]));
    grammar_in!(class: S -> 'a'..='z' | '0'..='2';);
    assert!(class::GRAMMAR.sentences().eq(["0", "1", "2", "a", "z"]));
    grammar_in!(long: S -> 'a'{500} | 'b'{1000};);
    assert!(long::GRAMMAR.sentences().map(|it| it.len()).eq([500, 1000]));
    grammar_in!(none: allow unproductive; S -> 'a' S;);
    assert_eq!(
        (none::GRAMMAR.sentences().next(), none::GRAMMAR.generate_bytes(0, 9)),
        (None, None)
    );
    grammar_in!(binary: S -> b'\xFF' | b"ok";);
    assert!(binary::GRAMMAR.sentences().eq(["ok"]) && binary::GRAMMAR.generate(1, 1) == "ok");
    assert!(binary::GRAMMAR.sentences().bytes().eq([&b"\xFF"[..], b"ok"]));
}

#[test]
fn a_seed_always_gives_the_same_sentence() {
    assert_eq!(json::GRAMMAR.generate(1, 30), "\r\r{ \"\":\n{ \"\\n!\": {\r}\t\r }\t \r\t}\r\t");
}

#[test]
fn every_mode_gives_sentences_that_it_accepts() {
    let sources = [
        r#"reserve keywords; S -> ("if" Name | Name "=" regex(".+"))+; Name -> regex("[fi]{1,2}");"#,
        r#"token Name; S -> ((Name - ("a" | "b")) "+" "+" | "++")+; Name -> 'a'..='c'+;"#,
        r##"input contextual; skip regex(" +"); S -> ("let" regex("[a-z]+") "#" regex("[^\n]+") "\n")+;"##,
        r#"input contextual; S -> (regex("[0-9]+") ("ms" | "s") | "<" S ">")+;"#,
        r#"input words; S -> ("New York" | "a.b" | 'x'..='z')+;"#,
        r#"S -> ((.* - (.* ';' .*)) ';')+;"#,
        r#"input bytes; S -> (b'\xC2'..=b'\xDF' b'\x80'..=b'\xBF' | .)+;"#,
    ];
    for source in sources {
        let built = build(source);
        let (maker, checker) = (grammar_cli::runner::Runner::new(&built), CrossCheck::new(&built));
        let listed: Vec<String> = maker.sentences().take(200).collect();
        assert!(listed.len() == 200 && listed.iter().all(|it| checker.accepts(it)), "{source}");
        let random: Vec<Vec<u8>> = (0..40).map(|seed| maker.generate(seed, 40).unwrap()).collect();
        assert!(random.iter().all(|it| checker.accepts(it)), "{source}");
        assert!(random.concat().len() > 40 * 25, "{source}");
    }
}

#[test]
fn deny_ambiguous_shows_the_sentence_and_both_trees() {
    let said =
        |source: &str| messages(&compile_with(&format!("deny ambiguous; {source}"), &[])).concat();
    let message = said(r#"S -> "if" C S | "if" C S "else" S | "go"; C -> "x";"#);
    assert!(message.contains(r#""if x if x go else go" has two derivations"#), "{message}");
    assert!(
        message.contains(r#"S("if" C("x") S("if" C("x") S("go") "else" S("go")))"#),
        "{message}"
    );
    assert!(
        message.contains(r#"S("if" C("x") S("if" C("x") S("go")) "else" S("go"))"#),
        "{message}"
    );
    assert!(!message.contains("brackets"), "{message}");
    let message = said("S -> 'a'* 'a'*;");
    assert!(message.contains("S(() (") && message.contains("brackets with no name"), "{message}");
    assert!(said("S -> A | 'x'; A -> S;").contains(r#"S(A(S("x")))"#));
    assert!(said(r#"S -> "if" | regex("[a-z]+");"#).contains("reserve keywords"));
    assert_eq!(said(r#"precedence E { left "+"; } E -> E "+" E | "x";"#), "");
    // No text is two such tokens in a row.
    assert_eq!(said(r#"input contextual; S -> (W | W W)+; W -> regex("[a-z]+");"#), "");
}

#[test]
fn a_dangling_else_is_found_past_where_every_sentence_can_be_searched() {
    let built = build(
        r#"Block -> "{" Stmt* "}"; reserve keywords;
        Stmt -> Block | E ";" | "while" "(" E ")" Stmt | "if" "(" E ")" Stmt ("else" Stmt)?;
        precedence E { left "+" "-"; left "*"; prefix "!"; postfix "(" "["; }
        E -> E "+" E | E "-" E | E "*" E | "!" E | E "(" (E % ",")? ")" | E "[" E "]" | "(" E ")" | Name
            | "[" (E % ",")? "]" | "<" E ":" E ">" | "@{" (Name "=" E)? "}" | "fn" Block | "`" E "`";
        Name -> regex("[a-z]+");"#,
    );
    let Finding::Ambiguous(found) =
        ambiguity(&built, Effort { symbols: None, steps: 200_000 }, &mut |_| {})
    else {
        panic!()
    };
    assert!(!found.is_shortest && found.quoted().contains("else"));
}
