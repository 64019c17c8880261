//! What the macro names: the lexer, the machine, and its own items.

use crate::grammar_in;
use grammar_runtime::__private::IS_FAST;
use grammar_runtime::{Expected, Rules, Scratch, Sentences, Stream};
use std::any::type_name;

/// The names of a grammar's lexer and machine, without their paths and lifetimes.
fn pipeline<R: Rules>() -> [String; 2] {
    [type_name::<R::Lexer>(), type_name::<R::Machine>()]
        .map(|path| path.rsplit("::").next().unwrap().replace("<'_>", "").replace("'_, ", ""))
}

#[test]
fn a_grammar_gets_the_least_lexer_and_machine() {
    grammar_in!(regular: S -> '0'..='9'+;);
    grammar_in!(nested: S -> b'(' S* b')';);
    grammar_in!(mirror: S -> "a" S "a" | "a";);
    grammar_in!(comments: skip nested("/*", "*/"); S -> "a"*;);
    grammar_in!(mixed: input contextual; start A, B; A -> "a"; B -> "b" B "b" | "b";);

    let chart = if IS_FAST { "CachedChart" } else { "Chart" };
    assert_eq!(pipeline::<regular::Rule>(), ["Chars", "Automaton<false>"]);
    assert_eq!(pipeline::<nested::Rule>(), ["Bytes", "Automaton<true>"]);
    assert_eq!(pipeline::<mirror::Rule>(), ["Tokens", chart]);
    assert_eq!(pipeline::<comments::Rule>(), ["NestedTokens", "Automaton<false>"]);
    assert_eq!(
        pipeline::<mixed::Rule>(),
        ["Contextual", if IS_FAST { "AnyMachine" } else { chart }]
    );
    assert!(mixed::recognize("a") && mixed::GRAMMAR.at(mixed::Start::B).recognize("b"));
}

#[test]
fn without_fast_a_table_that_is_larger_than_the_chart_is_left_out() {
    grammar_in!(window: S -> ('a' | 'b')* 'a' ('a' | 'b'){10};);
    assert_eq!(pipeline::<window::Rule>()[1], if IS_FAST { "Automaton<false>" } else { "Chart" });
    assert!(window::recognize("babbbbbbbbbb") && !window::recognize("abbbbbbbbbbb"));
}

#[test]
fn the_types_that_hide_a_pipeline_go_where_they_did() {
    fn is_shared<T: Sync>() {}
    fn is_sent<T: Send + Sync + std::panic::UnwindSafe>() {}
    fn shortened<'a>(stream: Stream<'static>) -> Stream<'a> {
        stream
    }
    is_shared::<Stream<'_>>();
    is_sent::<(Sentences<'_>, Expected<'_>)>();

    grammar_in!(letters: S -> 'a'+;);
    let mut stream = shortened(letters::GRAMMAR.stream_in(Box::leak(Scratch::<64>::boxed())));
    assert_eq!(stream.feed("aa").and(stream.finish()), Ok(()));
}

#[test]
#[allow(dead_code, non_upper_case_globals)]
fn no_name_of_the_users_meets_one_of_the_macros() {
    mod rules_in_scope {
        use Rule::*;

        grammar_macro::grammar! {
            value: Vec<usize> -> all:(n:node ("," => {})? => { n })* text? => { all };
            node: usize -> a:node "+" b:list => { a + b } | list;
            list: usize -> children | "(" ready ")" | ! => { 0 };
            children: usize -> t:result =>? { t.parse().map_err(|_| "a number") };
            ready: usize -> node;
            result -> regex("[0-9]+");
            text -> kind | is_whole | part0 | outcome0;
            kind -> evaluation; evaluation -> "k"; is_whole -> "w"; part0 -> "p"; outcome0 -> "o";
        }

        pub const FIRST: Rule = value;
    }
    mod constants {
        use Token::*;

        pub const BYTES: usize = 2;
        const TABLES: usize = 1;
        const FOREST: usize = 2;
        const TREE: usize = 3;
        const CNF: usize = 4;

        #[allow(clippy::upper_case_acronyms)]
        enum Token {
            PROGRAM,
            LEXER,
        }

        fn lex(input: &str) -> impl Iterator<Item = (Token, std::ops::Range<usize>)> {
            [(PROGRAM, 0..0), (LEXER, 0..input.len())].into_iter()
        }

        grammar_macro::grammar! {
            lexer lex { "program" => PROGRAM, "lexer" => LEXER }
            S: [usize; BYTES] -> "program" "lexer" => { [TABLES + FOREST, TREE + CNF] };
        }
    }
    assert_eq!(rules_in_scope::parse_value("1 + (2), 4 k"), Ok(vec![3, 4]));
    assert_eq!(rules_in_scope::recover_value("1 + (").0, Some(vec![1]));
    assert_eq!(constants::parse_s_in("x", &mut Scratch::<4096>::new()), Ok([3, 7]));
}

#[test]
fn a_parameter_is_found_in_a_type_only_as_a_whole_word_that_begins_a_path() {
    mod lists {
        grammar_macro::grammar! {
            S: (usize, usize) -> mut all:All<Digit> n:Count<("x" => { 1 })> => { (all.next().unwrap(), n) };
            All<Item>: Box<dyn Iterator<Item = Item> + 'input> -> all:Item+ => { Box::new(all.into_iter()) };
            Count<Item>: <std::ops::Range<usize> as Iterator>::Item -> all:Item* => { all.len() };
            Digit: usize -> d:regex("[0-9]") => { d.parse().unwrap() };
        }
    }
    assert_eq!(lists::parse_s("7 8 x x"), Ok((7, 2)));
}
