//! What `complete` says can begin, against a grammar in which each rule can also be a mark of its own.

use crate::for_grammars;
use grammar_runtime::{Error, Terminal};
use support::{CrossCheck, build};

/// Whether some sentence begins with `text`.
fn is_beginning(runner: &CrossCheck, text: &str) -> bool {
    match runner.0.check(text.as_bytes()) {
        Err(Error::Syntax(error)) => error.offset() == text.len(),
        verdict => verdict.is_ok(),
    }
}

#[test]
fn it_lists_just_the_terminals_and_the_rules_that_can_begin() {
    let mut listed = 0;
    for_grammars(60, |grammar, built, runner, dice| {
        let Some(sentence) = grammar.sentence(dice, 8) else { return };
        let is_productive = built.plain.finishing(|_| true).0;
        let marked: Vec<_> = built
            .rule_names
            .iter()
            .map(|name| build(&format!("{grammar} {name} -> '#';")))
            .collect();
        for offset in 0..=sentence.len() {
            let input = format!("{}$$", &sentence[..offset]);
            let next = runner.0.complete(input.as_bytes(), offset).unwrap();
            let can_come = |runner, c| is_beginning(runner, &format!("{}{c}", &input[..offset]));
            for c in 'a'..='c' {
                let is_listed = next
                    .terminals()
                    .any(|it| matches!(it, Terminal::Chars(all) if all.contains(&c)));
                assert_eq!(is_listed, can_come(runner, c), "{grammar}\n{input}: {c}");
            }
            let marked: Vec<_> = marked.iter().map(CrossCheck::new).collect();
            let rules =
                (0..marked.len()).filter(|&it| is_productive[it] && can_come(&marked[it], '#'));
            assert!(next.rules().map(|it| it as usize).eq(rules), "{grammar}\n{input}: {next:?}");
            listed += next.rules().len();
        }
    });
    assert!(listed > 100, "{listed}");
}
