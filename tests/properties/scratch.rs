use crate::{for_grammars, mutated};
use grammar_compiler::encode::Engine;
use grammar_runtime::__private::worst_case_bytes;
use grammar_runtime::Error;
use support::Paths;
use support::random::seeded;
use support::{CrossCheck, PATHS, Words, agree, build};

/// Tries every size up to the peak, and returns the least that answered on the plain chart.
fn every_size(runner: &CrossCheck, input: &str, step: usize) -> (usize, usize) {
    let expected = runner.check(input);
    let sizes = PATHS.iter().map(|&paths| {
        let job = runner.job(paths);
        let run = |words: usize, peak: &mut usize| {
            let mut scratch = Words::new(words);
            let result = scratch.check(job, input);
            *peak = scratch.state.peak;
            result
        };
        // The scratch is larger than the bound, so that a peak past the bound would show.
        let (mut peak, bound) =
            (0, worst_case_bytes(job.pipeline.alphabet, &runner.0.chart, input.len()));
        assert_eq!(run((bound / 2).min(1 << 20), &mut peak), expected);
        assert!(paths >= Paths::Cached || peak <= bound, "{peak} bytes, past {bound}: {input}");
        assert_eq!(run((bound / 4).min(1 << 20), &mut 0), expected, "the bound should be enough");
        assert_eq!(run(peak / 4, &mut 0), expected, "the peak should be enough");
        let answers = (0..peak / 4).step_by(step).filter(|&words| {
            let mut tight_peak = 0;
            let result = run(words, &mut tight_peak);
            if result == Err(Error::OutOfScratch) {
                return false;
            }
            assert_eq!(result, expected, "{words} words: {input}");
            assert_eq!(run(tight_peak / 4, &mut 0), expected, "the peak in {words} words: {input}");
            true
        });
        (answers.min().unwrap_or(peak / 4), peak / 4)
    });
    let sizes: Vec<(usize, usize)> = sizes.collect();
    // A build without `fast` may get an automaton where an earlier release had the chart.
    if !matches!(runner.0.built.tables.engines[0], Engine::Chart(_)) {
        assert!(sizes[3].1 <= sizes[0].0, "{sizes:?}: {input}");
    }
    sizes[0]
}

#[test]
fn every_scratch_size_answers_or_gives_up() {
    for_grammars(200, |grammar, _, runner, dice| {
        for (size, step) in [(12, 1), (70, 23)] {
            if let Some(sentence) = grammar.sentence(dice, size).filter(|it| it.len() < 100) {
                every_size(runner, &sentence, step);
                every_size(runner, &mutated(&sentence, "abc", dice), step);
            }
        }
    });
}

/// Each candidate for the last part dies while later ones live, so only compaction frees it.
#[test]
fn dead_columns_under_live_ones_are_reclaimed() {
    let mut dice = seeded(1);
    for (window, width) in [(6, 2), (5, 3), (3, 40)] {
        let rules = format!("W -> 'a' X{{{window}}} 'c'; X -> 'a'..='b'{{{width}}} | '(' W ')';");
        let built = build(&format!("S -> .* W; {rules}"));
        let runner = CrossCheck::new(&built);
        for last in ["a", "b"] {
            let noise: String = (0..600).map(|_| ["a", "a", "b"][dice(3)]).collect();
            let input = format!("{noise}{last}{}c", "a".repeat(window * width));
            assert_eq!(runner.accepts(&input), last == "a");
            let (least, peak) = every_size(&runner, &input, 37);
            assert!(2 * least < peak, "window {window}: {least} of {peak} words");
        }
    }
}

#[test]
fn every_chunking_gives_the_whole_answer() {
    for_grammars(300, |grammar, _, runner, dice| {
        let sentence = grammar.sentence(dice, 20).filter(|it| it.len() < 60).unwrap_or_default();
        for input in [mutated(&sentence, "abcé🦀\n", dice), sentence] {
            assert_eq!(agree::stream(runner, input.as_bytes(), 100_000, dice), PATHS.len());
            let (cut, words) = (dice(input.len() + 1), dice(300));
            agree::stream(runner, &input.as_bytes()[..cut], words, dice);
        }
    });
}
