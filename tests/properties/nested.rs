//! `nested` against a lexer that recurs.

use crate::seeds;
use grammar_runtime::Error;
use support::random::seeded;
use support::{CrossCheck, PATHS, agree, build};

/// Where the nest at `at` ends.
fn end_of_nest(input: &str, mut at: usize, [opener, closer]: [&str; 2]) -> Option<usize> {
    at += opener.len();
    while !input[at..].starts_with(closer) {
        at = match input[at..].starts_with(opener) {
            true => end_of_nest(input, at, [opener, closer])?,
            false => at + input[at..].chars().next()?.len_utf8(),
        };
    }
    Some(at + closer.len())
}

/// The tokens, or where the nest that is not closed begins.
fn naive<'a>(input: &'a str, marks: [&str; 2], is_skipped: bool) -> Result<Vec<&'a str>, usize> {
    let (mut tokens, mut at) = (Vec::new(), 0);
    while let Some(c) = input[at..].chars().next() {
        let is_nest = input[at..].starts_with(marks[0]);
        let end =
            if is_nest { end_of_nest(input, at, marks).ok_or(at)? } else { at + c.len_utf8() };
        tokens.extend((c != ' ' && !(is_nest && is_skipped)).then_some(&input[at..end]));
        at = end;
    }
    Ok(tokens)
}

#[test]
fn a_nest_runs_to_its_own_closer_however_it_arrives() {
    for seed in seeds(24) {
        let mut dice = seeded(seed);
        let marks @ [opener, closer] =
            [["/*", "*/"], ["**/", "//"], ["«/", "»"]][seed as usize % 3];
        let (is_skipped, mode) = (seed % 2 == 0, ["tokens", "contextual"][seed as usize / 6 % 2]);
        let nest = format!("nested({opener:?}, {closer:?})");
        let (skip, token) = match is_skipped {
            true => (format!("skip {nest};"), String::new()),
            false => (String::new(), format!("| {nest}")),
        };
        let source = format!(
            r#"input {mode}; skip regex(" "); {skip} S -> ("/" | "*" | "«" | "»" | "a" {token})*;"#
        );
        let built = build(&source);
        let runner = CrossCheck::new(&built);
        for _ in 0..200 {
            let pieces = [opener, closer, closer, "/", "*", "a", " ", "«"];
            let input: String = (0..dice(10)).map(|_| pieces[dice(pieces.len())]).collect();
            match (runner.tree(&input), naive(&input, marks, is_skipped)) {
                (Ok(tree), Ok(tokens)) => {
                    let ours: Vec<&str> = tree.root().children().map(|it| it.text()).collect();
                    assert_eq!(ours, tokens, "{source}\n{input:?}");
                }
                (Err(Error::Syntax(error)), Err(at)) => {
                    assert_eq!(error.offset(), at, "{source}\n{input:?}")
                }
                (ours, theirs) => panic!("{source}\n{input:?}: {ours:?}, {theirs:?}"),
            }
            agree::other_lexers(&runner, &input);
            assert_eq!(agree::stream(&runner, input.as_bytes(), 1000, &mut dice), PATHS.len());
        }
    }
}
