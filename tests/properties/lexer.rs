//! The lexer against one that tries every terminal at every length, with the `regex` crate.

use crate::seeds;
use grammar_runtime::{Count, Error};
use regex::Regex;
use support::random::{joined, seeded};
use support::{CrossCheck, PATHS, agree, build};

/// As written, as a pattern, and whether it is a whole word at its start and its end.
const TERMINALS: [(&str, &str, bool, bool); 16] = [
    (r#""a""#, "a", false, false),
    (r#""ab""#, "ab", true, true),
    (r#""AB"i"#, "[aA][bB]", true, true),
    (r#""a+""#, r"a\+", true, false),
    (r#""+é""#, r"\+é", false, true),
    (r#""+""#, r"\+", false, false),
    (r#""+++""#, r"\+\+\+", false, false),
    (r#""1_""#, "1_", true, true),
    ("'a'..='é'", "[a-é]", false, false),
    ("[^ 'a']", "[^a]", false, false),
    (r#"regex("[ab]+")"#, "[ab]+", false, false),
    (r#"regex("a(b|1){1,2}é?")"#, "a(b|1){1,2}é?", false, false),
    (r#"regex("(?i)b+a")"#, "(?i)b+a", false, false),
    (r#"regex("\\+[^+]*\\+")"#, r"\+[^+]*\+", false, false),
    (r#"regex("[0-9]{2,}|_")"#, "[0-9]{2,}|_", false, false),
    (r#"regex("(a*b)*1")"#, "(a*b)*1", false, false),
];
const SKIP: &str = r"#[^\n]*|_ _";

/// The tokens, each with how many terminals match it, or where nothing matches.
fn naive<'a>(
    terminals: &[(&Regex, bool, bool)],
    skip: Option<&Regex>,
    input: &'a str,
) -> Result<Vec<(&'a str, u128)>, usize> {
    let joins = |c: char| c.is_alphanumeric() || c == '_';
    let (mut tokens, mut at) = (Vec::new(), 0);
    loop {
        at = input.len() - input[at..].trim_start().len();
        if at == input.len() {
            return Ok(tokens);
        }
        let count = |end: usize| {
            let fits = |&&(regex, left, right): &&(&Regex, bool, bool)| {
                let touches = left && input[..at].ends_with(joins)
                    || right && input[end..].starts_with(joins);
                !touches && regex.is_match(&input[at..end])
            };
            terminals.iter().filter(fits).count() as u128
        };
        let mut ends = (at + 1..=input.len()).filter(|&end| input.is_char_boundary(end));
        let end = ends
            .rfind(|&end| count(end) > 0 || skip.is_some_and(|skip| skip.is_match(&input[at..end])))
            .ok_or(at)?;
        if count(end) > 0 {
            tokens.push((&input[at..end], count(end)));
        }
        at = end;
    }
}

#[test]
fn tokens_are_the_longest_matches_however_they_arrive() {
    let whole = |pattern: &str| Regex::new(&format!(r"\A(?:{pattern})\z")).unwrap();
    let (regexes, skip) = (TERMINALS.map(|terminal| whole(terminal.1)), whole(SKIP));
    for seed in seeds(200) {
        let mut dice = seeded(seed);
        let chosen: Vec<usize> =
            (0..TERMINALS.len()).filter(|&at| at == seed as usize % 16 || dice(3) == 0).collect();
        let skip = (dice(2) == 0).then_some(&skip);
        let source = format!(
            "input tokens; {} S -> ({})*;",
            skip.map_or(String::new(), |_| format!("skip regex({SKIP:?});")),
            joined(&chosen, " | ", |&at| TERMINALS[at].0.to_owned())
        );
        let built = build(&source);
        let runner = CrossCheck::new(&built);
        let terminals: Vec<_> =
            chosen.iter().map(|&at| (&regexes[at], TERMINALS[at].2, TERMINALS[at].3)).collect();
        for _ in 0..40 {
            let pieces =
                ["a", "b", "ab", "A", "+", "+", "é", "1", "_", " ", " ", "\u{A0}", "\n", "#"];
            let input: String = (0..dice(10)).map(|_| pieces[dice(pieces.len())]).collect();
            match (runner.parse(&input), naive(&terminals, skip, &input)) {
                (Ok(forest), Ok(tokens)) => {
                    let texts: Vec<&str> =
                        forest.tree().root().children().map(|token| token.text()).collect();
                    assert!(
                        texts.iter().eq(tokens.iter().map(|token| &token.0)),
                        "{source}\n{input:?}"
                    );
                    assert_eq!(
                        forest.count(),
                        Count::Exact(tokens.iter().map(|token| token.1).product())
                    );
                }
                (Err(Error::Syntax(error)), Err(at)) => {
                    assert_eq!(error.offset(), at, "{source}\n{input:?}")
                }
                (ours, theirs) => panic!("{source}\n{input:?}: {ours:?}, {theirs:?}"),
            }
            agree::other_lexers(&runner, &input);
            let mut bytes = input.into_bytes();
            assert_eq!(agree::stream(&runner, &bytes, 1000, &mut dice), PATHS.len());
            bytes.insert(dice(bytes.len() + 1), [0xFF, 0xC3][dice(2)]);
            assert!(!runner.accepts(&bytes));
            agree::stream(&runner, &bytes, dice(80), &mut dice);
        }
    }
}
