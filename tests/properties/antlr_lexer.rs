//! ANTLR's lexer against one that backtracks through every way to match every rule.

use crate::{hooks, seeds};
use grammar_runtime::Error;
use support::random::{Dice, joined, seeded};
use support::{CrossCheck, Paths, Words, agree, build_with};

const LETTERS: &str = "ab()";

enum Pattern {
    Letters(String),
    Predicate(usize),
    Rule(usize),
    Sequence(Vec<Pattern>),
    Choice(Vec<Pattern>),
    /// With its mark, and whether it is lazy.
    Repeat(Box<Pattern>, char, bool),
}

struct Rule {
    pattern: Pattern,
    mode: usize,
    command: &'static str,
}

/// Nothing is empty and nothing recurs on the left, since ANTLR refuses both.
fn pattern(dice: &mut Dice, rules: usize, depth: usize) -> Pattern {
    let first = Pattern::Letters(["a", "b", "(", ")", "ab", "ab()"][dice(6)].into());
    let rest = (0..dice(if depth == 0 { 1 } else { 4 })).map(|_| {
        let inner = |dice: &mut Dice| pattern(dice, rules, depth - 1);
        let item = match dice(8) {
            0 => Pattern::Rule(dice(rules)),
            1 => Pattern::Choice(vec![inner(dice), inner(dice)]),
            2 | 3 => {
                Pattern::Choice(vec![Pattern::Rule(dice(rules)), Pattern::Letters(LETTERS.into())])
            }
            _ => inner(dice),
        };
        match dice(2) {
            0 => Pattern::Repeat(Box::new(item), ['*', '+', '?'][dice(3)], dice(2) == 0),
            _ => item,
        }
    });
    Pattern::Sequence([first].into_iter().chain(rest).collect())
}

fn show(pattern: &Pattern) -> String {
    match pattern {
        Pattern::Letters(letters) if letters == LETTERS => ".".into(),
        Pattern::Letters(letters) => format!("[{letters}]"),
        Pattern::Predicate(number) => format!("{{p({number})}}?"),
        Pattern::Rule(rule) => format!("T{rule}"),
        Pattern::Sequence(parts) => joined(parts, " ", show),
        Pattern::Choice(parts) => format!("({})", joined(parts, " | ", show)),
        Pattern::Repeat(inner, mark, is_lazy) => {
            format!("({}){mark}{}", show(inner), if *is_lazy { "?" } else { "" })
        }
    }
}

/// A way to match: where it has got to, and where it first came to a lazy loop.
type Way = (usize, Option<usize>);

/// The preferred way first.
fn ways(rules: &[Rule], pattern: &Pattern, input: &[u8], way @ (at, lazy): Way) -> Vec<Way> {
    let on = |pattern: &Pattern, way: Way| ways(rules, pattern, input, way);
    let mut all = match pattern {
        Pattern::Letters(letters) => {
            let matches = input.get(at).is_some_and(|it| letters.as_bytes().contains(it));
            matches.then_some((at + 1, lazy)).into_iter().collect()
        }
        Pattern::Predicate(number) => {
            hooks::holds(*number, at).then_some(way).into_iter().collect()
        }
        Pattern::Rule(rule) => on(&rules[*rule].pattern, way),
        Pattern::Sequence(parts) => parts
            .iter()
            .fold(vec![way], |all, part| all.into_iter().flat_map(|it| on(part, it)).collect()),
        Pattern::Choice(parts) => parts.iter().flat_map(|part| on(part, way)).collect(),
        Pattern::Repeat(inner, mark, is_lazy) => {
            let step = |way: Way| on(inner, way);
            let firsts = if *mark == '+' { step(way) } else { vec![way] };
            firsts.into_iter().flat_map(|it| repeat(&step, *mark != '?', *is_lazy, it)).collect()
        }
    };
    let mut seen = std::collections::HashSet::new();
    all.retain(|it| seen.insert(*it));
    all
}

fn repeat(step: &dyn Fn(Way) -> Vec<Way>, loops: bool, is_lazy: bool, (at, lazy): Way) -> Vec<Way> {
    let way = (at, lazy.or(is_lazy.then_some(at)));
    let again = |it: Way| if loops { repeat(step, true, is_lazy, it) } else { vec![it] };
    let mut all: Vec<Way> = step(way).into_iter().flat_map(again).collect();
    all.insert(if is_lazy { 0 } else { all.len() }, way);
    all
}

/// A way that has come to a lazy loop is dropped as soon as a preferred one ends.
fn longest(rules: &[Rule], rule: &Rule, input: &[u8], at: usize) -> Option<usize> {
    let mut ends = Vec::new();
    for (end, lazy) in ways(rules, &rule.pattern, input, (at, None)) {
        if lazy.is_none_or(|from| !ends.iter().any(|it| (from..=end).contains(it))) {
            ends.push(end);
        }
    }
    ends.into_iter().max()
}

/// Each token's rule and text, or `None` if the input cannot be cut.
fn naive<'a>(rules: &[Rule], input: &'a str) -> Option<Vec<(String, &'a str)>> {
    let (mut tokens, mut modes, mut start, mut at) = (Vec::new(), vec![0], 0, 0);
    while at < input.len() {
        let active = rules.iter().enumerate().filter(|it| Some(&it.1.mode) == modes.last());
        let matches = active
            .filter_map(|(number, it)| Some((number, longest(rules, it, input.as_bytes(), at)?)));
        let (number, end) = matches.rev().max_by_key(|it| it.1)?;
        let command = rules[number].command;
        match command {
            "pushMode(M)" => modes.push(1),
            "popMode" => _ = modes.pop().filter(|_| !modes.is_empty())?,
            "mode(DEFAULT_MODE)" => *modes.last_mut()? = 0,
            _ => {}
        }
        if !["skip", "channel(HIDDEN)", "more"].contains(&command) {
            let name = if command == "type(T0)" { 0 } else { number };
            tokens.push((format!("T{name}"), &input[start..end]));
        }
        (start, at) = (if command == "more" { start } else { end }, end);
    }
    Some(tokens)
}

fn random_rules(dice: &mut Dice) -> Vec<Rule> {
    const COMMANDS: [&str; 8] = [
        "pushMode(M)",
        "pushMode(M)",
        "popMode",
        "mode(DEFAULT_MODE)",
        "skip",
        "channel(HIDDEN)",
        "more",
        "type(T0)",
    ];
    let count = 6;
    let rule = |number: usize| Rule {
        pattern: match number {
            // The last of each mode takes what is left, or little would be cut.
            3 | 5 => Pattern::Letters(["ab()", "ab("][dice(2)].into()),
            _ => pattern(dice, count, 2 - number % 2),
        },
        mode: number / 4,
        command: if number == 0 { "" } else { COMMANDS.get(dice(14)).unwrap_or(&"") },
    };
    (0..count).map(rule).collect()
}

fn source(rules: &[Rule]) -> String {
    let mut text = String::from("lexer grammar L;\n");
    for (number, Rule { pattern, command, .. }) in rules.iter().enumerate() {
        let arrow = if command.is_empty() { "" } else { "->" };
        text += if number == 4 { "mode M;\n" } else { "" };
        text += &format!("T{number}: {} {arrow} {command};\n", show(pattern));
    }
    text
}

const PARSER: &str = "parser grammar P; options { tokenVocab = L; } s: .* EOF;";

/// Whether the input has been cut, as `naive` cuts it.
#[track_caller]
fn is_cut_alike(runner: &CrossCheck, rules: &[Rule], input: &str) -> bool {
    match (runner.tree(input), naive(rules, input)) {
        (Ok(tree), Some(tokens)) => {
            let name = |number: u32| runner.0.built.rule_names[number as usize].clone();
            let ours = tree.root().children().map(|it| (name(it.rule().unwrap()), it.text()));
            assert_eq!(ours.collect::<Vec<_>>(), tokens, "{}{input:?}", source(rules));
            true
        }
        (Err(Error::Syntax(_)), None) => false,
        (ours, theirs) => panic!("{}{input:?}: {ours:?}, {theirs:?}", source(rules)),
    }
}

fn add_predicates(pattern: &mut Pattern, dice: &mut Dice) {
    match pattern {
        Pattern::Sequence(parts) => {
            parts.iter_mut().for_each(|it| add_predicates(it, dice));
            if dice(3) == 0 {
                parts.insert(dice(parts.len() + 1), Pattern::Predicate(dice(3)));
            }
        }
        Pattern::Choice(parts) => parts.iter_mut().for_each(|it| add_predicates(it, dice)),
        Pattern::Repeat(inner, ..) => add_predicates(inner, dice),
        _ => {}
    }
}

#[test]
fn each_predicate_is_asked_at_its_own_place() {
    let mut cut = 0;
    for seed in seeds(50) {
        let dice = &mut seeded(seed);
        let mut rules = random_rules(dice);
        rules.iter_mut().for_each(|it| add_predicates(&mut it.pattern, dice));
        let lexer = source(&rules) + "fragment F: {p(0)}?;";
        let files = [("P.g4", PARSER.as_bytes()), ("L.g4", lexer.as_bytes())];
        let built = hooks::build("include \"P.g4\";", &files).unwrap();
        let runner = hooks::runner(&built);
        for _ in 0..100 {
            let input: String = (0..dice(13)).map(|_| &LETTERS[dice(4)..][..1]).collect();
            cut += usize::from(is_cut_alike(&runner, &rules, &input));
        }
    }
    assert!(cut > 1500, "{cut}");
}

#[test]
fn tokens_are_those_of_a_backtracking_lexer_however_they_arrive() {
    let (mut cut, mut searched, mut tried) = (0, 0, 0);
    for seed in seeds(160) {
        let mut dice = seeded(seed);
        let rules = random_rules(&mut dice);
        let lexer = source(&rules);
        let files = [("P.g4", PARSER.as_bytes()), ("L.g4", lexer.as_bytes())];
        let built = build_with("include \"P.g4\";", &files);
        let runner = CrossCheck::new(&built);
        for _ in 0..100 {
            let input: String = (0..dice(13)).map(|_| &LETTERS[dice(4)..][..1]).collect();
            tried += 1;
            cut += usize::from(is_cut_alike(&runner, &rules, &input));
            // Only a match that is too deep for the automaton takes this much memory.
            let mut scratch = Words::new(1 << 16);
            assert_eq!(scratch.check(runner.job(Paths::All), &input), runner.check(&input));
            if scratch.peak() < 128 {
                agree::other_lexers(&runner, &input);
            } else {
                searched += 1;
            }
            agree::stream(&runner, input.as_bytes(), 1 << 16, &mut dice);
        }
    }
    assert!(cut > tried / 3 && searched > 100, "{cut} and {searched} of {tried}");
}
