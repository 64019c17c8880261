//! `context`, `error`, patterns as labels, rules with parameters, and `limits`.

use crate::on_a_small_stack;
use grammar_runtime::{Error, Limits, Scratch};

#[test]
fn a_context_may_be_generic_and_a_label_hides_it() {
    grammar_macro::grammar! {
        context<'a, T: Clone, const N: usize>(table: &'a [T; N], log: &mut Vec<usize>, n: usize);
        All: Vec<&'a T> -> One*;
        One: &'a T
            -> n:Index => { log.push(n); &table[n] }
            |  "_"     => { log.push(n); &table[n] };
        Index: usize -> digit:regex("[0-2]") => { digit.parse().unwrap() };
    }

    let (table, mut log) = (['a', 'b', 'c'], Vec::new());
    assert_eq!(parse_all(&String::from("2 _ 0"), &table, &mut log, 1), Ok(vec![&'c', &'b', &'a']));
    let mut scratch = Scratch::<4096>::new();
    assert_eq!(parse_all_in("1", &mut scratch, &table, &mut log, 0), Ok(vec![&'b']));
    assert!(parse_all("0 3", &table, &mut log, 0).is_err());
    assert_eq!(log, [2, 1, 0, 1]);
}

#[derive(Debug, PartialEq)]
enum Problem {
    Ours(Error),
    Number(std::num::ParseIntError),
}

impl From<Error> for Problem {
    fn from(error: Error) -> Self {
        Self::Ours(error)
    }
}

#[test]
fn an_own_error_carries_an_actions_failure_and_ours() {
    grammar_macro::grammar! {
        error Problem;
        limits Limits::new().with_depth(3);
        Byte: u8 -> n:regex("[0-9]+") =>? { Ok(n.parse::<u8>().map_err(Problem::Number)? / 2) } | "(" Byte ")";
    }

    assert_eq!(parse_byte("(8)"), Ok(4));
    assert!(matches!(parse_byte("256"), Err(Problem::Number(_))));
    assert_eq!(parse_byte("(((8)))"), Err(Problem::Ours(Error::TooDeep)));
    let Err(Problem::Ours(error)) = parse_byte("(8\n") else { panic!() };
    assert_eq!(error.message().to_string(), r#"expected ")", found the end of the input"#);
    assert_eq!(error.span(), Some(2..2));
}

#[test]
fn a_label_is_any_pattern() {
    struct Point {
        x: usize,
        y: usize,
    }
    grammar_macro::grammar! {
        All: Vec<usize> -> mut all:Length* "," (a, _):Pair Point { x, y: ref b }:Spot [first, ..]:Row
            => { all.extend([a, x, *b, first]); all };
        Length: usize -> word:regex("a+") => { word.len() };
        Pair: (usize, usize) -> a:Length b:Length => { (a, b) };
        Spot: Point -> (x, y):Pair => { Point { x, y } };
        Row: [usize; 2] -> pair:Pair => { pair.into() };
    }

    assert_eq!(parse_all("a aa, aaa a a aa aaaa a"), Ok(vec![1, 2, 3, 1, 2, 4]));
}

#[test]
fn a_rule_with_parameters_is_typed_ranked_kept_and_described() {
    grammar_macro::grammar! {
        keep Sum;
        Both: (i32, String) -> a:Sum<Number> ";" b:Sum<Word> => { (a.iter().sum(), b.concat()) };
        #[expected = "a sum"]
        Sum<T>: Vec<T>
            -> mut a:Sum<T> "+" b:Sum<T> => { a.extend(b); a }
            |  a:Sum<T> "<" _:Sum<T>     => { a }
            |  one:T                     => { vec![one] };
        precedence Sum { left "+"; left "<"; }
        Number: i32 -> n:regex("[0-9]") => { n.parse().unwrap() };
        Word: &'input str -> regex("[a-z]+");
    }

    assert_eq!(parse_both("1 < 2 + 4; a + b < c"), Ok((5, "ab".into())));
    assert_eq!(GRAMMAR.tree("1; a").unwrap().root().find_all(Rule::Sum).count(), 2);
    assert_eq!(parse_both("1; 2").unwrap_err().to_string(), r#"1:4: expected a sum, found "2""#);
}

#[test]
fn the_new_words_are_still_names_of_rules() {
    grammar_macro::grammar! {
        context -> error lexer limits verbatim nested;
        error -> "a"; lexer -> "b"; limits -> "c"; verbatim -> "d"; nested -> "e";
    }

    assert!(recognize("a b c d e"));
}

#[test]
fn a_grammars_limits_hold_for_every_call_and_on_a_small_stack() {
    grammar_macro::grammar! {
        limits Limits::new().with_stack(32 << 10).with_depth(10_000).with_memory(64 << 20);
        Depth: u32 -> "(" Depth "," n:Depth ")" => { n + 1 } | n:Depth "+" => { n + 1 } | "x" => { 0 };
    }

    on_a_small_stack(|| {
        let mut scratch = Scratch::<{ 8 << 20 }>::boxed();
        let chain = |length| "x".to_owned() + &"+".repeat(length);
        assert_eq!(parse_depth(&chain(9999)), Ok(9999));
        assert_eq!(parse_depth_in(&chain(10_000), &mut scratch), Err(Error::TooDeep));
        let nest = "(x,".repeat(5000) + "x" + &")".repeat(5000);
        assert_eq!(parse_depth(&nest), Err(Error::TooDeep));
        assert_eq!(GRAMMAR.tree(&chain(4 << 20)).err(), Some(Error::MemoryLimit));
    });
}
