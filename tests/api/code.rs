//! The `code` directive.

use grammar_runtime::code::Lexing;
use grammar_runtime::{Error, Limits, Scratch};
use support::{CrossCheck, assert_language, build_with, compile_with, messages};

grammar_macro::grammar! {
    include "tests/api/Hooks.g4";
    start file, sum, Words;

    code Level {
        start => |level, _| level.0 = 0,
        count => |level, lexing, mark, step| {
            assert!(lexing.text().ends_with(mark));
            level.0 += step as usize;
        },
        rest => |level, lexing| lexing.take(level.0),
        giveBack => |_, lexing| {
            lexing.give_back(2);
            lexing.set_kind(TokenKind::NUMBER);
        },
        "_input.LA(1)!='!'" => |_, lexing| !lexing.rest().starts_with('!'),
        sameLine => |_, place| !place.gap().contains('\n'),
        next => |_, place, word| place.next(0).text() == word,
        "version > 7" => false,
        isOld => false,
        nextToken => filter,
    }

    Words: Vec<&'input str> -> all:item* => { all } | ! => { Vec::new() };
}

#[derive(Default)]
struct Level(usize);

fn filter(_: &mut Level, lexing: &mut Lexing<TokenKind>) {
    match lexing.text() {
        "<" => {
            lexing.insert_before(TokenKind::OPEN);
            lexing.set_kind(TokenKind::CLOSE);
        }
        ">" => {
            lexing.set_kind(TokenKind::OPEN);
            lexing.insert_after(TokenKind::CLOSE);
        }
        "twowords" => lexing.split(3, TokenKind::WORD),
        "?" => lexing.skip(),
        "#" => lexing.reject(),
        "@" => lexing.give_back(1),
        "$" => lexing.take(1),
        "%" => lexing.give_back(2),
        "^" => {
            lexing.give_back(1);
            lexing.hide();
        }
        _ => {}
    }
}

#[test]
fn actions_run_at_their_own_places_and_can_move_the_end() {
    assert_eq!(parse_words("[=-=[abcde [[f").unwrap(), ["[=-=[abcd", "e", "[[", "f"]);
    assert_eq!(parse_words("1..2").unwrap(), ["1", "..", "2"]);
}

#[test]
fn a_lexers_predicate_that_fails_leaves_a_shorter_match() {
    assert!(GRAMMAR.tree("abc ! d").is_ok());
    let error = GRAMMAR.check("abc!").unwrap_err();
    assert_eq!(error.span(), Some(2..3), "{error}");
}

#[test]
fn the_filter_adds_splits_drops_and_rejects_tokens() {
    assert_eq!(parse_words("a < > twowords ? b").unwrap(), ["a", " <", ">", "two", "words", "b"]);
    assert_eq!(GRAMMAR.check("a #").unwrap_err().span(), Some(2..3));
}

#[test]
fn code_that_goes_astray_gives_up() {
    for input in ["@", "a $", "$é", "a %", "^"] {
        assert_eq!(GRAMMAR.check(input), Err(Error::Lexer), "{input}");
        assert_eq!(GRAMMAR.recover(input).err(), Some(Error::Lexer));
    }
    let strict = GRAMMAR.with_limits(Limits::new().with_memory(1 << 16));
    assert_eq!(strict.check("a ".repeat(100_000)), Err(Error::MemoryLimit));
}

#[test]
fn a_parsers_predicates_decide_verdicts_and_are_named_where_nothing_else_can_come() {
    assert!(recognize("throw x get =") && !recognize("set ="));
    let error = GRAMMAR.check("throw\nx").unwrap_err().to_string();
    assert_eq!(error, r#"2:1: expected input for which `this.sameLine()` holds, found "x""#);
    let sum = GRAMMAR.at(Start::sum);
    assert!(sum.recognize("1 + ..") && !sum.recognize("1 + a") && !sum.recognize("1 * 2\n+ 3"));
    // A predicate after an operand leaves that ranked.
    let tree = sum.tree("1 * 2 + 3").unwrap();
    assert!(tree.root().rules().map(|it| it.text()).eq(["1 * 2", "3"]));
}

#[test]
fn every_call_works_or_says_why_not() {
    let (input, mut scratch) = ("throw x get =", Scratch::<16_384>::new());
    let tree = GRAMMAR.tree(input).unwrap();
    assert_eq!(GRAMMAR.tree_in(input, &mut scratch).unwrap().to_string(), tree.to_string());
    assert_eq!(GRAMMAR.parse(input).unwrap().tree(), tree);
    assert!(GRAMMAR.table(input).is_ok());

    let recovered = GRAMMAR.recover("get = throw\nx get = set = a").unwrap();
    assert!(recovered.mistakes().iter().map(|it| it.error().offset()).eq([12, 24]));
    assert_eq!(recover_words("a = b").1.len(), 1);

    assert_eq!(GRAMMAR.check_reader(input.as_bytes()).unwrap(), Err(Error::NoStream));
    assert_eq!(GRAMMAR.generate_bytes(0, 5), None);
    assert!(std::panic::catch_unwind(|| GRAMMAR.sentences().count()).is_err());
}

const CODED: &str = "grammar G; options { superClass = Base; }
    s: {this.isNew()}? A {log();} | {!this.isNew()}? B | {a >  1}? C;
    A: 'a' {this.note(\"x\", 1);}; B: 'b'; C: 'c' {isNew()}?;";

fn said(directives: &str) -> Vec<String> {
    messages(&compile_with(
        &format!("include \"G.g4\"; {directives}"),
        &[("G.g4", CODED.as_bytes())],
    ))
}

#[test]
fn constants_need_no_rust_and_allow_code_covers_the_rest() {
    let built = |directives: &str| {
        build_with(&format!("include \"G.g4\"; {directives}"), &[("G.g4", CODED.as_bytes())])
    };
    assert_language(
        &built(r#"code { isNew => true, "a>1" => true, note => (), log => () }"#),
        &["a", "c"],
        &["b"],
    );
    assert_language(&built("code { isNew => false } allow code;"), &["b"], &["a", "c"]);
}

#[test]
fn the_block_that_the_error_offers_has_an_arm_for_each_piece() {
    let [message] = &said("")[..] else { panic!() };
    let block = &message[message.find("code State").unwrap()..=message.rfind("\n}").unwrap() + 1];
    assert!(
        block.contains("note => |state, lexing, a, b| todo!(), // a lexer's action at G.g4:3:12")
    );
    assert_eq!(said(block), [""; 0], "{block}");
    let [message] = &said("code { isNew => true }")[..] else { panic!() };
    assert!(
        message.contains(r#""a > 1" =>"#)
            && message.contains("note =>")
            && !message.contains("isNew =>")
    );
}

#[test]
fn an_arm_must_fit_a_piece() {
    for (arms, words) in [
        ("isNow => true", "did you mean `isNew`?"),
        ("isNew => true, isNew => false", "an earlier arm"),
        ("isNew => ()", "must say yes or no"),
        ("note => true", "has no value"),
        ("log => |_, _| ()", "is never run"),
        ("nextToken => false", "has no value"),
        ("isNew true", "expected `=>`"),
    ] {
        let said = said(&format!("code {{ {arms} }} allow code;"));
        assert!(said.len() == 1 && said[0].contains(words), "{arms}: {said:?}");
    }
    assert!(said("code { isNew => f } allow code; deny ambiguous;")[0].contains("cannot run"));
    assert!(
        messages(&compile_with("code { a => true } S -> 'a';", &[]))[0]
            .contains("none is included")
    );
    support::build("S -> code code{2}; code -> 'a';");
}

#[test]
fn a_predicate_that_could_be_asked_for_ever_is_refused() {
    for rules in ["s: {p()}? s 'a' | 'b';", "s: ({p()}? | 'a')* 'b';", "s: s t | 'a'; t: {p()}?;"] {
        let text = format!("grammar G; {rules}");
        let said = messages(&compile_with(
            "include \"G.g4\"; code { p => f }",
            &[("G.g4", text.as_bytes())],
        ));
        assert!(said[0].contains("without reading anything"), "{rules}: {said:?}");
    }
}

#[test]
fn two_tokens_of_one_spelling_are_told_apart() {
    let text = b"grammar G; s: '{' '}'; Inner: {inside()}? '}'; Close: '}';";
    let built = |more: &str| build_with(&format!("include \"G.g4\"; {more}"), &[("G.g4", text)]);
    let error = CrossCheck::new(&built("allow code;")).check("{}").unwrap_err();
    assert_eq!(
        error.to_string(),
        r#"1:2: expected "}", found another token that is also spelt "}""#
    );
    assert_language(&built("code { inside => false }"), &["{}"], &[]);
}
