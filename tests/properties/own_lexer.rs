//! A user's lexer against the built-in one, for the same tokens.

use crate::{mutated, seeds};
use grammar_runtime::__private::{Arms, Own, TakeToken};
use grammar_runtime::{Error, Recovered};
use support::random::{Grammar, seeded};
use support::{CrossCheck, PATHS, build};

const ARMS: &str = r#"lexer lex { "a" => A, "b" => B, "c" => C }"#;

fn lex(input: &str, take: TakeToken) {
    let mut letters = input.char_indices().filter(|it| it.1 != ' ');
    letters.all(|(at, c)| take("abc".find(c).unwrap_or(usize::MAX), at..at + 1));
}

/// Where each mistake is, its repair, and the tree.
fn repairs(recovered: &Recovered<u32>) -> String {
    let mistakes =
        recovered.mistakes().iter().map(|it| (it.error().span(), it.edits(), it.repair()));
    format!("{:?} {:?}", mistakes.collect::<Vec<_>>(), recovered.tree())
}

#[test]
fn verdicts_trees_forests_and_repairs_are_the_same() {
    let (mut accepted, mut repaired) = (0, 0);
    for seed in seeds(150) {
        let mut dice = seeded(seed);
        let grammar = Grammar::random(&mut dice);
        // The built-in lexer knows only the strings that the rules have.
        let rules = grammar.with_strings().replacen(';', r#"; S -> R0 | "c" "c" "c" "b" "a";"#, 1);
        let [ours, own] = ["input tokens;", ARMS].map(|it| build(&format!("{it} {rules}")));
        let lexer = Own::new(Arms::new(own.tables.arms.view()), lex).into();
        let [ours, own] = [&ours, &own].map(CrossCheck::new);
        for round in 0..12 {
            let sentence = grammar.sentence(&mut dice, round).unwrap_or_default();
            let input = &mutated(&sentence, "abc  $", &mut dice);
            for paths in PATHS {
                let (job, context) = (own.job(paths).with_lexer(lexer), (&rules, input));
                let verdict = job.check(input.as_bytes()).map_err(|it| it.span());
                assert_eq!(verdict, ours.check(input).map_err(|it| it.span()), "{context:?}");
                accepted += usize::from(verdict.is_ok());

                let trees = [own.tree_by(job, paths, input), ours.tree(input)];
                let [tree, twin] = trees.map(|it| it.ok().map(|it| format!("{it:?}")));
                assert_eq!(tree, twin, "{context:?}");
                let forests = [own.parse_by(job, paths, input), ours.parse(input)];
                let [count, twin] = forests.map(|it| it.ok().map(|it| it.count()));
                assert_eq!(count, twin, "{context:?}");

                let recovered = own.0.recover(job, input.as_bytes()).unwrap();
                let first = recovered.mistakes().first().map(|it| Error::Syntax(*it.error()));
                assert_eq!(first, job.check(input.as_bytes()).err(), "{context:?}");
                let twin = ours.0.recover(ours.job(paths), input.as_bytes()).unwrap();
                assert_eq!(repairs(&recovered), repairs(&twin), "{context:?}");
                repaired += usize::from(first.is_some());
            }
        }
    }
    assert!(accepted > 1000 && repaired > 1000, "{accepted}, {repaired}");
}
