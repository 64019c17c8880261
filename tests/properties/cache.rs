//! The cached step against the plain one. Errors are compared whole, so that covers the verdict, the
//! position and the expected set.

use crate::{for_grammars, mutated};
use grammar_runtime::Error;
use support::Paths;
use support::random::{Dice, Grammar, seeded};
use support::{CrossCheck, Words, build};

/// The least scratch that has a cache, which a few steps fill, and one that none of these fills.
const SMALL: usize = 2048;
const LARGE: usize = 1 << 16;

fn inputs(grammar: &Grammar, dice: &mut Dice) -> Vec<String> {
    let mut inputs = vec![String::new()];
    for size in [3, 6, 12, 24, 50, 120] {
        if let Some(sentence) = grammar.sentence(dice, size).filter(|it| it.len() < 200) {
            inputs.extend([mutated(&sentence, "abcd", dice), sentence]);
        }
    }
    inputs
}

fn plain(runner: &CrossCheck, input: &str) -> Result<(), Error> {
    runner.job(Paths::Plain).check(input.as_bytes())
}

#[test]
fn a_cache_gives_the_plain_answer_cold_warm_full_and_after_other_grammars() {
    let (mut small, mut shared) = (Words::new(SMALL), Words::new(LARGE));
    for_grammars(400, |grammar, _, runner, dice| {
        let (job, inputs, mut own) =
            (runner.job(Paths::Cached), inputs(grammar, dice), Words::new(LARGE));
        for input in inputs.iter().chain(&inputs) {
            let expected = plain(runner, input);
            let results =
                [&mut Words::new(LARGE), &mut own, &mut shared].map(|it| it.check(job, input));
            assert!(results.iter().all(|it| *it == expected), "{grammar}\n{input}: {results:?}");
            // It may only give up where a new scratch would, with a cache and without.
            let result = small.check(job, input);
            if result != expected {
                let in_new =
                    [job, runner.job(Paths::Chart)].map(|it| Words::new(SMALL).check(it, input));
                let mut all = in_new.iter().chain([&result]);
                assert!(all.all(|it| *it == Err(Error::OutOfScratch)), "{grammar}\n{input}");
            }
        }
    });
}

#[test]
fn a_cache_costs_no_room_and_its_peak_is_enough() {
    for_grammars(400, |grammar, _, runner, dice| {
        let (uncached, cached) = (runner.job(Paths::Chart), runner.job(Paths::Cached));
        let mut large = Words::new(LARGE);
        for input in inputs(grammar, dice) {
            let expected = large.check(cached, &input);
            for job in [uncached, cached] {
                assert_eq!(
                    Words::new(large.peak()).check(job, &input),
                    expected,
                    "{grammar}\n{input}"
                );
            }
            let words = SMALL + dice(4 * SMALL);
            if Words::new(words).check(uncached, &input) == expected {
                assert_eq!(Words::new(words).check(cached, &input), expected, "{grammar}\n{input}");
            }
        }
    });
}

/// There are more threads than shared caches, and they run the same grammars in different orders.
#[test]
fn threads_that_share_the_caches_get_the_plain_answer() {
    let mut cases = Vec::new();
    for_grammars(40, |grammar, built, runner, dice| {
        let answers = |input: String| {
            (plain(runner, &input), runner.tree(&input).map(|it| it.to_string()), input)
        };
        let answers: Vec<_> =
            inputs(grammar, dice).into_iter().filter(|it| it.len() < 40).map(answers).collect();
        let again = build(&grammar.to_string());
        assert_eq!(
            built.tables.chart_tables().fingerprint,
            again.tables.chart_tables().fingerprint
        );
        cases.push((again, answers));
    });
    std::thread::scope(|scope| {
        for (thread, cases) in (0..24).zip(std::iter::repeat(&cases)) {
            scope.spawn(move || {
                let mut dice = seeded(thread);
                for (built, answers) in (0..60).map(|_| &cases[dice(cases.len())]) {
                    let runner = CrossCheck::new(built);
                    let job = runner.job(Paths::Cached);
                    for (verdict, tree, input) in answers {
                        assert_eq!(job.check(input.as_bytes()), *verdict);
                        assert_eq!(
                            runner.tree_by(job, Paths::Cached, input).map(|it| it.to_string()),
                            *tree
                        );
                    }
                }
            });
        }
    });
}

/// Nesting deeper than a step's window, and dead columns under live ones.
#[test]
fn deep_and_untidy_stacks_give_the_plain_answer() {
    let sources = [
        "S -> ('a' | 'b' S 'c' | 'b' 'b' S 'c' 'a')*;",
        "S -> .* W; W -> 'a' X{5} 'c'; X -> 'a'..='b'{3} | 'b' W 'c';",
        "S -> 'a' S | 'a' S 'b' S | 'c';",
        "S -> A 'c' | B 'b'; A -> 'a' A 'b' | (); B -> .*;",
    ];
    let mut dice = seeded(2);
    for source in sources {
        let built = build(source);
        let (runner, mut scratch) = (CrossCheck::new(&built), Words::new(LARGE));
        for _ in 0..60 {
            let mut input = String::new();
            for _ in 0..12 {
                let longer =
                    input.clone() + &["a", "b", "c", "ab", "ca"][dice(5)].repeat(1 + dice(45));
                let expected = plain(&runner, &longer);
                assert_eq!(
                    scratch.check(runner.job(Paths::Cached), &longer),
                    expected,
                    "{source}\n{longer}"
                );
                input = match expected {
                    Err(Error::Syntax(error)) => longer[..error.offset()].to_owned(),
                    other => other.map(|()| longer).unwrap(),
                };
            }
        }
    }
}

/// A stream cannot start again without its cache, as `check_in` can.
#[test]
fn a_stream_fits_with_a_cache_wherever_it_just_fits_without() {
    let mut dice = seeded(3);
    for (window, width) in [(12, 30), (25, 9), (7, 40)] {
        let rules = format!("W -> 'a' X{{{window}}} 'c'; X -> 'a'..='b'{{{width}}} | '(' W ')';");
        let built = build(&format!("S -> .* W; {rules}"));
        let runner = CrossCheck::new(&built);
        let noise: String = (0..400).map(|_| ["a", "a", "b"][dice(3)]).collect();
        let input = format!("{}{noise}a{}c", "ab".repeat(4), "a".repeat(window * width));
        let fits = |paths: Paths, words: usize| {
            let mut scratch = Words::new(words);
            let mut stream = runner.job(paths).stream_in(scratch.lend());
            stream.feed(&input).and(stream.finish()).is_ok()
        };
        let sizes: Vec<usize> = (0..LARGE).collect();
        let least = sizes.partition_point(|&words| !fits(Paths::Chart, words));
        assert!((SMALL..LARGE).contains(&least), "{least} words");
        for words in (least..least + 30).step_by(7) {
            assert!(fits(Paths::Cached, words) || !fits(Paths::Chart, words), "{words} words");
        }
    }
}
