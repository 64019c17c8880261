//! Writes the `Terminals`, which errors are worded from.

use super::Blob;
use crate::analysis::bit_rows::{BitRow, BitRows};
use crate::analysis::labels::{Label, Labels};
use crate::analysis::{brackets, groups};
use crate::check::Outline;
use crate::lexer::{Alphabet, openers};
use crate::limits::{Budget, Limit};
use crate::plain::{Grammar, Terminal, TerminalId};
use grammar_tables::{SEPARATOR, Style, Terminals};
use std::collections::BTreeSet;

/// The table, and its text. `written` is the grammar before its conversion, and `labelled` has the labels too.
pub fn write(
    alphabet: &Alphabet,
    [written, labelled]: [&Grammar; 2],
    labels: &Labels,
    outline: &Outline,
    budget: &mut Budget,
) -> Result<(Blob, String), Limit> {
    let mut described = Described::new(alphabet, written, labels);
    let (kinds, brackets) = (kinds(alphabet, written), brackets::find(written));
    let (mut groups, mut members) = (Vec::new(), Vec::new());
    let can_be_long = described.rows.len() > Terminals::SHOWN || !written.mode.is_lexed();
    let found = can_be_long.then(|| groups::find(labelled, outline, brackets.as_flattened()));
    for group in found.unwrap_or_default() {
        let own = group.terminals.iter().flat_map(|&it| &kinds[it as usize]);
        let own = Vec::from_iter(own.copied().collect::<BTreeSet<u32>>());
        members.push(BitRow::new(&own, alphabet.kind_classes.len(), budget)?);
        groups.push([group.sort as u32, described.add_text(Style::Named as u32, &group.name)]);
    }
    let kind = |terminal: TerminalId| kinds[terminal.index()].first().copied();
    let brackets: Vec<[u32; 2]> =
        brackets.iter().filter_map(|pair| Some([kind(pair[0])?, kind(pair[1])?])).collect();

    let Described { rows, label_count, covers, text } = described;
    Limit::TerminalText.budget().spend(text.len())?;
    if rows.iter().any(|&[.., length]| length as usize > Terminals::LONGEST) {
        return Err(Limit::TerminalText);
    }
    let mut blob = Blob::default();
    blob.records(&rows);
    blob.number(label_count);
    blob.lists(&covers);
    blob.number(groups.len());
    blob.records(&groups);
    blob.bit_rows(&BitRows(members));
    blob.records(&brackets);
    Ok((blob, text))
}

/// By terminal: the kinds that an error lists for it.
fn kinds(alphabet: &Alphabet, grammar: &Grammar) -> Vec<Vec<u32>> {
    let mut kinds = vec![Vec::new(); grammar.terminals.len()];
    if grammar.mode.is_lexed() {
        alphabet.own_kinds.iter().for_each(|&(terminal, kind)| kinds[terminal as usize].push(kind));
    } else {
        for (kind, terminals) in (0..).zip(alphabet.kinds()) {
            terminals.iter().for_each(|&it| kinds[it as usize].push(kind));
        }
    }
    kinds
}

#[derive(Default)]
struct Described {
    rows: Vec<[u32; 4]>,
    label_count: usize,
    covers: Vec<Vec<[u32; 1]>>,
    text: String,
}

impl Described {
    fn new(alphabet: &Alphabet, grammar: &Grammar, labels: &Labels) -> Self {
        let mut described = Self::default();
        if grammar.mode.is_lexed() {
            described.text = write_openers(alphabet, grammar, labels);
        }
        let in_use: Vec<(&Label, u32)> = labels
            .all
            .iter()
            .filter_map(|it| Some((it, alphabet.own_kind(it.terminal)?)))
            .collect();
        for &(label, kind) in &in_use {
            let (style, text) = match label.pattern.map(|it| &grammar.terminals[it.index()]) {
                Some(Terminal::Regex(pattern)) => {
                    (Style::Regex, named_pattern(&label.text, pattern))
                }
                _ => (Style::Named, label.text.clone()),
            };
            described.add(kind, style as u32, &text);
        }
        described.covers = covers(alphabet, &in_use);
        described.add_guards(alphabet, grammar);
        described.label_count = described.rows.len();
        if described.rows.is_empty() {
            described.covers.clear();
        }
        let closers = closers(grammar);
        for (terminal, kind) in alphabet.own_kinds.iter().map(|it| (TerminalId(it.0), it.1)) {
            let closes = if closers[terminal.index()] { Terminals::CLOSES } else { 0 };
            let (style, text) = match &grammar.terminals[terminal.index()] {
                Terminal::Text { text, ignores_case: false } => {
                    (Style::Text as u32 | closes, text.clone())
                }
                Terminal::Text { text, ignores_case: true } => {
                    (Style::FoldedText as u32 | closes, text.clone())
                }
                Terminal::Regex(pattern) => {
                    let name = labels.pattern_name(terminal).unwrap_or_default();
                    (Style::Regex as u32, named_pattern(name, pattern))
                }
                Terminal::Nested { opener, closer } => {
                    (Style::Named as u32, format!("{opener:?}…{closer:?}"))
                }
                Terminal::Rule { .. } | Terminal::Difference { .. } | Terminal::Token(_) => {
                    let name = |terminal| labels.pattern_name(terminal).map(str::to_owned);
                    (Style::Named as u32, grammar.shown_text(terminal, &name))
                }
                Terminal::Set(set) => {
                    let row = |&(low, high): &(u32, u32)| [kind, Style::Range as u32, low, high];
                    described.rows.extend(set.ranges().iter().map(row));
                    continue;
                }
                Terminal::Label(_) | Terminal::Commands(..) | Terminal::Guard(_) => continue,
            };
            described.add(kind, style, &text);
        }
        // Stable, so that strings keep the grammar's order.
        described
            .rows
            .sort_by_key(|&[_, style, low, _]| (style == Style::Range as u32).then_some(low));
        described
    }

    /// A predicate is like a label that every token covers, so an error names it only if nothing else can come.
    fn add_guards(&mut self, alphabet: &Alphabet, grammar: &Grammar) {
        for guard in &grammar.guards {
            let Some(kind) = alphabet.own_kind(guard.awaited) else { continue };
            let tokens = grammar.arms.iter().flatten().filter_map(|&it| alphabet.own_kind(it));
            self.covers[kind as usize] = tokens.map(|it| [it]).collect();
            self.add(kind, Style::Named as u32, &format!("input for which `{}` holds", guard.text));
        }
    }

    fn add(&mut self, kind: u32, style: u32, text: &str) {
        let start = self.add_text(style, text);
        self.rows.push([kind, style, start, text.len() as u32]);
    }

    /// Returns where it starts.
    fn add_text(&mut self, style: u32, text: &str) -> u32 {
        let style = Style::numbered(style % Terminals::CLOSES);
        self.text.extend(grammar_tables::Described::header(style, text.len()));
        self.text += text;
        (self.text.len() - text.len()) as u32
    }
}

fn named_pattern(name: &str, pattern: &str) -> String {
    format!("{name}{SEPARATOR}{pattern}")
}

/// By kind: the kinds of the labels that cover one of its terminals.
fn covers(alphabet: &Alphabet, labels: &[(&Label, u32)]) -> Vec<Vec<[u32; 1]>> {
    let of_kind = |terminals: &[u32]| {
        let is_over =
            |(label, _): &&(&Label, u32)| terminals.iter().any(|&it| label.covers.contains(&it));
        labels.iter().filter(is_over).map(|&(_, kind)| [kind]).collect()
    };
    alphabet.kinds().map(of_kind).collect()
}

/// By terminal: whether it ends some sequence and begins none, or is a closing bracket.
fn closers(grammar: &Grammar) -> Vec<bool> {
    let [mut ends, mut begins] = [(); 2].map(|()| vec![false; grammar.terminals.len()]);
    for production in grammar.productions.iter().filter(|it| !it.extends) {
        if let [first, .., last] = production.children[..] {
            last.terminals(&[]).iter().for_each(|it| ends[it.index()] = true);
            first.terminals(&[]).iter().for_each(|it| begins[it.index()] = true);
        }
    }
    let is_bracket = |terminal: &Terminal| matches!(terminal, Terminal::Text { text, .. } if text.ends_with([')', ']', '}', ';']));
    (0..ends.len())
        .map(|it| ends[it] && !begins[it] || is_bracket(&grammar.terminals[it]))
        .collect()
}

fn write_openers(alphabet: &Alphabet, grammar: &Grammar, labels: &Labels) -> String {
    let tokens = alphabet.own_kinds.iter().map(|&(terminal, _)| TerminalId(terminal));
    let mut leaves = BTreeSet::new();
    tokens.for_each(|it| {
        grammar.leaves(it, false, &mut |leaf, is_subtracted| {
            leaves.extend((!is_subtracted).then_some(leaf.0))
        })
    });
    let mut pairs = Vec::new();
    for leaf in leaves.into_iter().map(TerminalId) {
        let terminal = &grammar.terminals[leaf.index()];
        let name = match terminal {
            Terminal::Rule { name, .. } => name,
            Terminal::Nested { .. } => "block",
            _ => labels.pattern_name(leaf).unwrap_or("token"),
        };
        let noun = |opener: &str| if opener.contains(['"', '\'', '`']) { "string" } else { name };
        pairs.extend(openers::of(terminal).into_iter().map(|opener| (noun(&opener), opener)));
    }
    pairs.extend(grammar.skips.iter().flat_map(openers::of).map(|opener| ("comment", opener)));
    let rules = grammar.lexicon.iter().flat_map(|(lexicon, _)| &lexicon.rules);
    for rule in rules.filter(|it| it.mode.is_some()) {
        for alternative in &rule.alternatives {
            let noun = |opener: &str| match alternative.token {
                _ if opener.contains(['"', '\'', '`']) => "string",
                None => "comment",
                Some(_) => &rule.name.text,
            };
            pairs.extend(
                openers::of_antlr(&alternative.pattern).map(|opener| (noun(&opener), opener)),
            );
        }
    }
    // `"""` must be tried before `"`.
    pairs.sort_by_key(|(_, opener)| std::cmp::Reverse(opener.len()));
    let pairs = pairs.iter().map(|(noun, opener)| format!("{opener}{SEPARATOR}{noun}{SEPARATOR}"));
    pairs.chain([SEPARATOR.into()]).collect()
}
