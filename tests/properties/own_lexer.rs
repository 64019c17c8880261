//! A user's lexer against the built-in one, for the same tokens.

use crate::{mutated, seeds};
use grammar_runtime::__private::{OwnLexer, recover};
use grammar_runtime::Error;
use support::random::{Grammar, seeded};
use support::{CrossCheck, PATHS, build};

const ARMS: &str = r#"lexer lex { "a" => A, "b" => B, "c" => C }"#;
const LEXER: OwnLexer = OwnLexer(|input, take| {
    let mut letters = input.char_indices().filter(|it| it.1 != ' ');
    letters.all(|(at, c)| take("abc".find(c).unwrap_or(usize::MAX), at..at + 1));
});

#[test]
fn verdicts_trees_forests_and_repairs_are_the_same() {
    let mut accepted = 0;
    for seed in seeds(150) {
        let mut dice = seeded(seed);
        let grammar = Grammar::random(&mut dice);
        // The built-in lexer knows only the strings that the rules have.
        let rules = grammar.with_strings().replacen(';', r#"; S -> R0 | "c" "c" "c" "b" "a";"#, 1);
        let [ours, own] = ["input tokens;", ARMS].map(|it| build(&format!("{it} {rules}")));
        let [ours, own] = [&ours, &own].map(CrossCheck::new);
        for round in 0..12 {
            let sentence = grammar.sentence(&mut dice, round).unwrap_or_default();
            let input = &mutated(&sentence, "abc  $", &mut dice);
            for paths in PATHS {
                let (job, context) = (own.job(paths).with_lexer(Some(&LEXER)), (&rules, input));
                let verdict = job.check(input.as_bytes()).map_err(|it| it.span());
                assert_eq!(verdict, ours.check(input).map_err(|it| it.span()), "{context:?}");
                accepted += usize::from(verdict.is_ok());

                let trees = [own.tree_by(job, input), ours.tree(input)];
                let [tree, twin] = trees.map(|it| it.ok().map(|it| format!("{it:?}")));
                assert_eq!(tree, twin, "{context:?}");
                let forests = [own.parse_by(job, input), ours.parse(input)];
                let [count, twin] = forests.map(|it| it.ok().map(|it| it.count()));
                assert_eq!(count, twin, "{context:?}");

                let recovered = recover::<u32>(&job, &own.0.trees, input.as_bytes()).unwrap();
                let first = recovered.mistakes().first().map(|it| Error::Syntax(*it.error()));
                assert_eq!(first, job.check(input.as_bytes()).err(), "{context:?}");
            }
        }
    }
    assert!(accepted > 1000, "{accepted}");
}
