//! Random grammars, and their languages by brute force, for the tests of each pass.

use super::PASSES;
use crate::plain::{CharSet, Grammar, Nonterminal, Production, Symbol, Terminal, TerminalId};
use crate::syntax::Mode;
use std::collections::BTreeSet;

const LONGEST: usize = 5;

/// Reads `S=aSb S=`, where capitals are nonterminals and the first is the start.
pub fn grammar(text: &str) -> Grammar {
    let mut grammar = Grammar::new(Mode::Chars);
    let mut names = Vec::new();
    grammar.terminals = ('a'..='c').map(|c| Terminal::Set(CharSet::of_char(c, false))).collect();
    for c in text.chars().filter(char::is_ascii_uppercase) {
        if !names.contains(&c) {
            names.push(c);
            grammar.fresh(&c.to_string());
        }
    }
    let symbol = |c: char| match names.iter().position(|&name| name == c) {
        Some(index) => Symbol::Nonterminal(Nonterminal(index as u32)),
        None => Symbol::Terminal(TerminalId(c as u32 - 'a' as u32)),
    };
    for rule in text.split(' ') {
        let parent = symbol(rule.chars().next().unwrap()).nonterminal().unwrap();
        grammar.productions.push(Production::new(parent, rule[2..].chars().map(symbol).collect()));
    }
    grammar.starts = vec![Nonterminal(0)];
    grammar
}

/// The rules on one line.
pub fn shown(grammar: &Grammar) -> String {
    grammar.to_string().lines().skip(2).collect::<Vec<_>>().join(" ")
}

fn random(seed: u64) -> Grammar {
    let mut rng = fastrand::Rng::with_seed(seed);
    let rules = (0..rng.usize(1..9)).map(|_| {
        let right: String =
            (0..rng.usize(..5)).map(|_| char::from(rng.choice(*b"ABCDaabb").unwrap())).collect();
        format!("{}={right}", rng.char('A'..='D'))
    });
    let mut grammar = grammar(&rules.collect::<Vec<_>>().join(" "));
    if grammar.nonterminal_count() > 1 && seed.is_multiple_of(3) {
        grammar.starts.push(Nonterminal(1));
    }
    grammar
}

/// The short sentences of each start.
fn languages(grammar: &Grammar) -> Vec<BTreeSet<Vec<u32>>> {
    let mut sets = vec![BTreeSet::new(); grammar.nonterminal_count()];
    loop {
        let before = sets.clone();
        for production in &grammar.productions {
            let mut strings = BTreeSet::from([Vec::new()]);
            for child in &production.children {
                let ends = match child {
                    Symbol::Terminal(terminal) => &BTreeSet::from([vec![terminal.0]]),
                    Symbol::Nonterminal(symbol) => &sets[symbol.index()],
                };
                let pairs = strings.iter().flat_map(|a| ends.iter().map(move |b| (a, b)));
                let short = pairs.filter(|(a, b)| a.len() + b.len() <= LONGEST);
                strings = short.map(|(a, b)| [&a[..], b].concat()).collect();
            }
            sets[production.parent.index()].extend(strings);
        }
        if sets == before {
            return grammar.starts.iter().map(|start| sets[start.index()].clone()).collect();
        }
    }
}

/// Checks on random grammars that pass number `count` keeps the language and sets up `invariant`.
pub fn check_passes(count: usize, invariant: impl Fn(&Grammar) -> bool) {
    for seed in 0..300 {
        let mut grammar = random(seed);
        let expected = languages(&grammar);
        PASSES[..count].iter().for_each(|pass| pass.apply(&mut grammar).unwrap());
        assert_eq!(languages(&grammar), expected, "seed {seed}:\n{}", random(seed));
        assert!(invariant(&grammar), "seed {seed}:\n{grammar}");
    }
}
