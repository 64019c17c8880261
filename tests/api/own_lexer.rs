//! `lexer`, with lexers that behave and lexers that do not.

use grammar_runtime::{Count, Error, Scratch};
use std::ops::Range;

/// The input spells out its own tokens: `a:0-1` is an `a` at `0..1`.
fn spelt(input: &str) -> impl Iterator<Item = (char, Range<usize>)> {
    input.split(' ').filter_map(|word| {
        let (letter, (start, end)) = (word.chars().next()?, word.get(2..)?.split_once('-')?);
        Some((letter, start.parse().ok()?..end.parse().ok()?))
    })
}

mod letters {
    grammar_macro::grammar! {
        lexer super::spelt { "a" => 'a', Note => '#', Letter => 'a'..='z' }
        skip Note;
        Spans: Vec<std::ops::Range<usize>> -> (Item | Item last:Item => { last })*;
        Item: std::ops::Range<usize> -> "a" at:@ => { at } | Letter at:@ => { 0..at.end } | ! => { 9..9 };
    }
}

#[test]
fn the_first_arm_wins_and_spans_may_be_empty() {
    use letters::*;
    let input = "a:1-2 #:2-3 b:3-3 a:3-3 a:5-9";
    assert_eq!(GRAMMAR.parse(input).unwrap().count(), Count::Exact(5));
    let tree = GRAMMAR.tree(input).unwrap();
    let tokens = tree.root().descendants().filter(|it| it.is_token());
    assert!(tokens.clone().map(|it| it.span()).eq([1..2, 3..3, 3..3, 5..9]));
    assert!(!tokens.clone().any(|it| it.is_missing()));
}

#[test]
fn a_span_that_is_wrong_is_an_error_in_every_call() {
    use letters::*;
    for input in ["a:2-1", "a:0-99", "a:3-4 a:0-1", "a:0-2 a:1-3", "a:0-7 é"] {
        assert_eq!(GRAMMAR.check(input), Err(Error::Lexer), "{input}");
        assert_eq!(GRAMMAR.tree(input).err(), Some(Error::Lexer));
        assert_eq!(GRAMMAR.parse(input).err(), Some(Error::Lexer));
        assert_eq!(GRAMMAR.recover(input).err(), Some(Error::Lexer));
        assert_eq!(parse_spans_in(input, &mut Scratch::<4096>::new()), Err(Error::Lexer));
        assert_eq!(recover_spans(input), (None, vec![Error::Lexer]));
    }
}

#[test]
fn a_lexer_that_never_ends_is_stopped() {
    fn endless(_: &str) -> impl Iterator<Item = ((), Range<usize>)> {
        std::iter::repeat(((), 0..0))
    }
    grammar_macro::grammar! { lexer endless { Any => () } All -> Any*; }

    assert_eq!(GRAMMAR.check("text"), Err(Error::Lexer));
}

#[test]
fn a_stream_says_that_it_cannot_use_one() {
    let mut scratch = Scratch::<1024>::new();
    assert_eq!(letters::GRAMMAR.stream_in(&mut scratch).feed("a:0-1"), Err(Error::NoStream));
}

#[test]
#[should_panic(expected = "lexer")]
fn sentences_say_so_too() {
    letters::GRAMMAR.sentences().next();
}

#[test]
fn its_arms_replace_the_tokens_of_a_file() {
    grammar_macro::grammar! {
        include "examples/grammars/Query.g4";
        start table;
        lexer spelt { NAME => 'n', "." => 'd' }
    }

    assert!(recognize("n:0-1 d:1-2 n:2-3") && !recognize("n:0-1 d:1-2"));
}
