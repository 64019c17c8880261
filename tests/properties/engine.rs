use crate::{for_grammars, mutated};
use grammar_compiler::encode::Engine;
use grammar_compiler::normal;
use grammar_runtime::__private::{Chart, IS_FAST, Kind, Work};
use grammar_runtime::Error;
use std::mem::discriminant;
use support::random::seeded;
use support::{CrossCheck, agree, all_strings, build, naive};

#[test]
fn verdicts_positions_and_expected_sets_match_brute_force() {
    let (inputs, mut engines) = (all_strings("abc", 3), Vec::new());
    for_grammars(600, |grammar, built, runner, dice| {
        engines.push(built.tables.engines[0].clone());
        inputs.iter().for_each(|input| agree::verdict(grammar, runner, input));
        for size in 4..16 {
            if let Some(sentence) = grammar.sentence(dice, size).filter(|it| it.len() < 40) {
                agree::verdict(grammar, runner, &sentence);
                agree::verdict(grammar, runner, &mutated(&sentence, "abcd", dice));
            }
        }
    });
    for engine in [Engine::FiniteAutomaton, Engine::PushdownAutomaton, Engine::Chart(String::new())]
    {
        assert!(
            engines.iter().filter(|&it| discriminant(it) == discriminant(&engine)).count() > 40,
            "too few tried {engine:?}"
        );
    }
}

#[test]
fn long_inputs_match_naive_cyk() {
    let mut long = 0;
    for_grammars(400, |grammar, built, runner, dice| {
        let normal = normal::convert(built.plain.clone()).unwrap();
        let Some(sentence) = grammar.sentence(dice, 150).filter(|it| it.len() < 200) else {
            return;
        };
        long += usize::from(sentence.len() > 128);
        assert!(runner.accepts(&sentence), "{grammar}\n{sentence}");
        let other = mutated(&sentence, "abc", dice);
        assert_eq!(runner.accepts(&other), naive::accepts(&normal, &other), "{grammar}\n{other}");
    });
    assert!(long > 20);
}

/// Repetitive input is what makes columns cover one another, or be shifted copies.
#[test]
fn dense_charts_give_the_plain_answer() {
    let mut dense_inputs = 0;
    for_grammars(400, |_, _, runner, dice| {
        let patterns = ["a", "b", "ab", "ba", "aab", "abb", "c"];
        for _ in 0..10 {
            let mut input = String::new();
            for _ in 0..4 {
                let longer = input.clone() + &patterns[dice(patterns.len())].repeat(1 + dice(70));
                // `check` compares the engines. What no sentence begins with is cut off again.
                input = match runner.check(&longer) {
                    Err(Error::Syntax(error)) => longer[..error.offset()].to_owned(),
                    other => other.map(|()| longer).unwrap(),
                };
            }
            dense_inputs += usize::from(has_dense_step(runner, &input));
        }
    });
    assert!(if IS_FAST { dense_inputs > 100 } else { dense_inputs == 0 }, "{dense_inputs}");
}

/// Whether the chart takes a dense step on `input`, which begins some sentence.
fn has_dense_step(runner: &CrossCheck, input: &str) -> bool {
    let (alphabet, words) = (runner.0.lexer.alphabet(), &mut vec![0; 1 << 20]);
    let (mut chart, work) = (Chart::new(&runner.0.chart, 0), &mut Work::unmetered());
    input.chars().any(|c| {
        let is_dense = chart.is_dense();
        assert!(
            chart.advance(words, alphabet.class(Kind(alphabet.letter(c.into()))), work).is_ok()
        );
        is_dense
    })
}

/// Each keeps a column alive for nearly every `a` that it has read.
#[test]
fn live_columns_cross_each_word_boundary() {
    let grammars = [
        "S -> 'a' S 'a' | 'b' S 'b' | 'a' | 'b' | ();",
        "S -> S S S | 'a' | 'b' S 'b';",
        "S -> S S | 'a' | 'b' S 'b';",
        "S -> X | Y; X -> 'a' X 'b' | (); Y -> 'a' Y 'b' 'b' | 'a';",
        "S -> 'a' S | 'a' S 'b' S | ();",
    ];
    let mut dice = seeded(0);
    for source in grammars {
        let built = build(source);
        let (runner, normal) =
            (CrossCheck::new(&built), normal::convert(built.plain.clone()).unwrap());
        let mut verdicts = Vec::new();
        for run in [31, 32, 33, 63, 64, 65, 66, 127, 128, 129, 130] {
            let tails = [
                "a".repeat(dice(3)),
                "b".repeat(run),
                format!("b{}", "a".repeat(run)),
                "b".repeat(run + 1),
            ];
            for input in tails.map(|tail| "a".repeat(run) + &tail) {
                verdicts.push(runner.accepts(&input));
                assert_eq!(
                    verdicts.last(),
                    Some(&naive::accepts(&normal, &input)),
                    "{source}\n{input}"
                );
            }
        }
        assert!(verdicts.contains(&true) && verdicts.contains(&false), "{source}");
    }
}

#[test]
fn every_start_of_a_grammar_is_the_grammar_from_there() {
    let inputs = all_strings("abc", 4);
    for_grammars(100, |grammar, _, _, _| {
        let names: Vec<String> = (0..grammar.0.len()).map(|rule| format!("R{rule}")).collect();
        let shared = build(&format!("start {}; {grammar}", names.join(", ")));
        let mut runner = CrossCheck::new(&shared);
        for (start, name) in names.iter().enumerate() {
            runner.0.start = start;
            let alone = build(&format!("start {name}; {grammar}"));
            let alone = CrossCheck::new(&alone);
            inputs.iter().for_each(|input| {
                assert_eq!(runner.check(input), alone.check(input), "{name} of {grammar}")
            });
        }
    });
}

#[test]
fn the_printed_normal_form_and_the_table_keep_the_language() {
    let inputs = all_strings("abc", 4);
    for_grammars(150, |grammar, built, runner, _| {
        let again = build(&built.tables.cnf_source);
        let again = CrossCheck::new(&again);
        for input in &inputs {
            let table = runner.0.table(input).unwrap();
            assert_eq!(again.check(input), runner.check(input), "{grammar}\n{input:?}");
            assert_eq!(table.is_accepted(), runner.accepts(input), "{grammar}\n{input:?}");
        }
    });
}

#[test]
fn tables_are_the_same_bytes_every_time() {
    for_grammars(100, |grammar, _, _, _| {
        assert_eq!(build(&grammar.to_string()).tables, build(&grammar.to_string()).tables);
    });
}
