//! The contextual lexer against one that tries every expected terminal at every length.

use crate::seeds;
use grammar_runtime::Error;
use regex::Regex;
use support::random::{Dice, joined, seeded};
use support::{CrossCheck, PATHS, Words, agree, build};

/// As written, as a pattern, and what is subtracted from that.
const TERMINALS: [(&str, &str, &str); 14] = [
    (r#""a""#, "a", ""),
    (r#""ab""#, "ab", ""),
    (r#""AB"i"#, "[aA][bB]", ""),
    (r#""a b""#, "a b", ""),
    (r#""+""#, r"\+", ""),
    (r#""++""#, r"\+\+", ""),
    (r#""+é""#, r"\+é", ""),
    (r#""\n""#, r"\n", ""),
    ("'a'..='é'", "[a-é]", ""),
    (r#"regex("[abé]+")"#, "[abé]+", ""),
    (r#"regex("\\+?1+")"#, r"\+?1+", ""),
    (r#"regex("[^\\n1]+")"#, r"[^\n1]+", ""),
    (r##"regex("#[^#]*#")"##, "#[^#]*#", ""),
    (r#"regex("[ab1]+") - ("b" | regex("1+a"))"#, "[ab1]+", "b|1+a"),
];
const SKIP: &str = r" +|#[^\n]*|\+ \+";

/// A finite automaton over terminals, so that what can come next is plain to see. Every state can
/// end the input, and has at most one edge for a terminal.
struct Language {
    edges: Vec<Vec<(usize, usize)>>,
    skips: bool,
    reserves: bool,
}

struct Patterns {
    terminals: [[Regex; 2]; TERMINALS.len()],
    skip: Regex,
}

impl Language {
    fn random(dice: &mut Dice) -> Self {
        let count = 1 + dice(3);
        let mut edges = vec![Vec::new(); count];
        for (state, edges) in edges.iter_mut().enumerate() {
            let sure = dice(TERMINALS.len());
            for terminal in 0..TERMINALS.len() {
                if terminal == sure {
                    edges.push((terminal, (state + 1) % count));
                } else if dice(4) == 0 {
                    edges.push((terminal, dice(count)));
                }
            }
        }
        Self { edges, skips: dice(3) > 0, reserves: dice(3) == 0 }
    }

    fn source(&self) -> String {
        let mut source = "input contextual;".to_owned();
        source += if self.reserves { "reserve keywords;" } else { "" };
        source.extend(self.skips.then(|| format!("skip regex({SKIP:?});")));
        for (state, edges) in self.edges.iter().enumerate() {
            let step =
                |&(terminal, to): &(usize, usize)| format!("{} S{to}", TERMINALS[terminal].0);
            source += &format!("S{state} -> {} | ();", joined(edges, " | ", step));
        }
        source
    }

    /// The tokens, or where none fits.
    fn naive<'a>(&self, patterns: &Patterns, input: &'a str) -> Result<Vec<&'a str>, usize> {
        let joins = |c: char| c.is_alphanumeric() || c == '_';
        let is = |terminal: usize, start: &str| TERMINALS[terminal].0.starts_with(start);
        let matches = |terminal: usize, text: &str| patterns.terminals[terminal][0].is_match(text);
        let used = || self.edges.iter().flatten().map(|edge| edge.0);
        let (mut tokens, mut states, mut at) = (Vec::new(), vec![0], 0);
        'tokens: while at < input.len() {
            for end in (at + 1..=input.len()).rev().filter(|&end| input.is_char_boundary(end)) {
                let (text, next) =
                    (&input[at..end], input[end..].chars().next().filter(|&c| joins(c)));
                let goes_on = |c: char| {
                    used().any(|it| {
                        is(it, "regex") && matches(it, text) && matches(it, &format!("{text}{c}"))
                    })
                };
                let is_in_a_word = text.ends_with(joins) && next.is_some_and(goes_on);
                let is_keyword =
                    self.reserves && used().any(|it| is(it, "\"") && matches(it, text));
                let edges = states.iter().flat_map(|&state| &self.edges[state]);
                let (excluded, taken): (Vec<(usize, usize)>, Vec<_>) = edges
                    .filter(|&&(it, _)| matches(it, text) && !(is(it, "\"") && is_in_a_word))
                    .partition(|&&(it, _)| {
                        is(it, "regex") && is_keyword || patterns.terminals[it][1].is_match(text)
                    });
                if !taken.is_empty() {
                    tokens.push(text);
                    states = taken.iter().map(|edge| edge.1).collect();
                    states.sort_unstable();
                    states.dedup();
                } else if !(self.skips && patterns.skip.is_match(text)) {
                    if excluded.is_empty() {
                        continue;
                    }
                    break;
                }
                at = end;
                continue 'tokens;
            }
            return Err(at);
        }
        Ok(tokens)
    }
}

#[test]
fn tokens_are_the_longest_that_can_come_next_however_they_arrive() {
    let whole = |pattern: &str| Regex::new(&format!(r"\A(?:{pattern})\z")).unwrap();
    let terminals = TERMINALS.map(|(_, pattern, except)| [whole(pattern), whole(except)]);
    let (patterns, mut accepted) = (Patterns { terminals, skip: whole(SKIP) }, 0);
    for seed in seeds(150) {
        let mut dice = seeded(seed);
        let language = Language::random(&mut dice);
        let source = language.source();
        let built = build(&source);
        let printed = build(&built.tables.cnf_source);
        let (runner, mut scratch) = (CrossCheck::new(&built), Words::new(8192));
        for _ in 0..40 {
            let pieces =
                ["a", "b", "ab", "A", "+", "+", "é", "1", " ", " ", "\n", "#", "abababababababa"];
            let input: String = (0..dice(9)).map(|_| pieces[dice(pieces.len())]).collect();
            match (runner.tree(&input), language.naive(&patterns, &input)) {
                (Ok(tree), Ok(tokens)) => {
                    accepted += 1;
                    let ours = tree.root().descendants().filter(|it| it.is_token());
                    assert_eq!(
                        ours.map(|it| it.text()).collect::<Vec<_>>(),
                        tokens,
                        "{source}\n{input:?}"
                    );
                    assert_eq!(runner.parse(&input).unwrap().tree(), tree, "{source}\n{input:?}");
                    assert_eq!(
                        runner.tree_in(&input, &mut scratch).unwrap().to_string(),
                        tree.to_string()
                    );
                    assert!(runner.accepts(&input), "{source}\n{input:?}");
                }
                (Err(Error::Syntax(error)), Err(at)) => {
                    assert_eq!(error.offset(), at, "{source}\n{input:?}")
                }
                (ours, theirs) => panic!("{source}\n{input:?}: {ours:?}, {theirs:?}"),
            }
            assert_eq!(
                CrossCheck::new(&printed).accepts(&input),
                runner.accepts(&input),
                "{source}\n{input:?}"
            );
            agree::other_lexers(&runner, &input);
            let mut bytes = input.into_bytes();
            assert_eq!(agree::stream(&runner, &bytes, 4096, &mut dice), PATHS.len());
            bytes.insert(dice(bytes.len() + 1), [0xFF, 0xC3][dice(2)]);
            assert!(!runner.accepts(&bytes));
            agree::stream(&runner, &bytes, dice(200), &mut dice);
        }
    }
    assert!(accepted > 1000, "{accepted}");
}
