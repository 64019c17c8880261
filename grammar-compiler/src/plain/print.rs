//! Prints a plain grammar in the macro's notation, so that it compiles again.

use super::{CharSet, Grammar, Nonterminal, Production, Regular, Symbol, Terminal, TerminalId};
use crate::check::{identifier, reads};
use crate::syntax::{Mode, spelt};
use grammar_tables::{ByteRange, CharRange};
use std::collections::BTreeSet;
use std::fmt;

impl Grammar {
    /// The nonterminals that have productions, starts first, each with its right sides as text.
    pub fn rules(&self) -> Vec<(Nonterminal, Vec<String>)> {
        let terminals: Vec<String> = self.terminal_sources().collect();
        let right_side = |production: &&Production| {
            let words = production.children.iter().map(|&child| match child {
                Symbol::Nonterminal(symbol) => self.name(symbol),
                Symbol::Terminal(terminal) => &terminals[terminal.index()],
            });
            if production.children.is_empty() {
                "()".to_owned()
            } else {
                words.collect::<Vec<_>>().join(" ")
            }
        };
        let mut lists = self.by_parent();
        let all = (0..lists.len() as u32).map(Nonterminal);
        let rules = self.starts.iter().copied().chain(all).map(|symbol| {
            (
                symbol,
                std::mem::take(&mut lists[symbol.index()])
                    .iter()
                    .map(right_side)
                    .collect::<Vec<_>>(),
            )
        });
        rules.filter(|(_, right_sides)| !right_sides.is_empty()).collect()
    }

    /// About how many bytes it prints as.
    pub fn printed_size(&self) -> usize {
        let terminals: Vec<usize> = self.terminal_sources().map(|text| text.len()).collect();
        let size = |&child: &Symbol| match child {
            Symbol::Nonterminal(symbol) => self.name(symbol).len(),
            Symbol::Terminal(terminal) => terminals[terminal.index()],
        };
        self.productions.iter().flat_map(|it| &it.children).map(size).fold(0, usize::saturating_add)
    }

    /// A terminal as messages show it. `pattern_name` gives the rule of a pattern that has one.
    pub fn shown_text(
        &self,
        terminal: TerminalId,
        pattern_name: &dyn Fn(TerminalId) -> Option<String>,
    ) -> String {
        self.terminal_text(terminal, &|id| match &self.terminals[id.index()] {
            Terminal::Text { text, .. } => Some(format!("{text:?}")),
            Terminal::Rule { name, .. } => Some(name.clone()),
            _ => pattern_name(id),
        })
    }

    fn terminal_sources(&self) -> impl Iterator<Item = String> {
        let name = |id: TerminalId| match &self.terminals[id.index()] {
            Terminal::Rule { name, .. } => Some(format!("<{}>", stem("token", id.index(), name))),
            _ => None,
        };
        (0..self.terminals.len() as u32).map(move |it| self.terminal_text(TerminalId(it), &name))
    }

    /// `rule` spells the name of a `token` rule, and may spell a string or a pattern.
    fn terminal_text(&self, id: TerminalId, rule: &dyn Fn(TerminalId) -> Option<String>) -> String {
        let side = |terminals: &[TerminalId]| {
            let texts: Vec<String> =
                terminals.iter().map(|&it| self.terminal_text(it, rule)).collect();
            if let [only] = &texts[..] { only.clone() } else { format!("({})", texts.join(" | ")) }
        };
        match &self.terminals[id.index()] {
            Terminal::Text { text, ignores_case } => rule(id)
                .unwrap_or_else(|| format!("{text:?}{}", if *ignores_case { "i" } else { "" })),
            Terminal::Regex(pattern) => rule(id).unwrap_or_else(|| format!("regex({pattern:?})")),
            Terminal::Set(set) => self.set_text(set),
            Terminal::Nested { opener, closer } => format!("nested({opener:?}, {closer:?})"),
            Terminal::Token(name) | Terminal::Guard(name) => spelt(name),
            Terminal::Rule { .. } | Terminal::Label(_) | Terminal::Commands(..) => {
                rule(id).unwrap_or_default()
            }
            Terminal::Difference { left, right } => {
                let (left, right) = (side(left), side(right));
                // `'a' - 'z'` would be taken for a range that is wrongly written.
                let is_bare = left.starts_with(['\'', '"']);
                if is_bare {
                    format!("(({left}) - {right})")
                } else {
                    format!("({left} - {right})")
                }
            }
        }
    }

    fn set_text(&self, set: &CharSet) -> String {
        let range = |&(low, high): &(u32, u32)| {
            let c = |value| char::from_u32(value).unwrap_or(char::REPLACEMENT_CHARACTER);
            match self.mode {
                Mode::Bytes => ByteRange(low as u8, high as u8).to_string(),
                _ => CharRange(c(low), c(high)).to_string(),
            }
        };
        match set.ranges() {
            [only] => range(only),
            ranges => format!("[{}]", ranges.iter().map(range).collect::<Vec<_>>().join(" | ")),
        }
    }

    /// Writes what is skipped, and the `token` rules that are in use.
    fn write_lexical_rules(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        for (number, skip) in self.skips.iter().enumerate() {
            match skip {
                Terminal::Rule { name, language } => {
                    self.write_automaton(f, "skip", &stem("skip", number, name), language)?
                }
                Terminal::Regex(pattern) => write!(f, "\nskip regex({pattern:?});")?,
                Terminal::Nested { opener, closer } => {
                    write!(f, "\nskip nested({opener:?}, {closer:?});")?
                }
                _ => unreachable!("`skip` takes rules, patterns and nests"),
            }
        }
        let mut used = BTreeSet::new();
        let children = self.productions.iter().flat_map(|it| &it.children);
        for &terminal in children.flat_map(|child| child.terminals(&[])) {
            self.leaves(terminal, false, &mut |leaf, _| _ = used.insert(leaf.0));
        }
        for number in used.into_iter().map(|it| it as usize) {
            if let Terminal::Rule { name, language } = &self.terminals[number] {
                self.write_automaton(f, "token", &stem("token", number, name), language)?;
            }
        }
        Ok(())
    }

    /// Writes a rule for each state.
    fn write_automaton(
        &self,
        f: &mut fmt::Formatter<'_>,
        directive: &str,
        stem: &str,
        language: &Regular,
    ) -> fmt::Result {
        let name = |state: usize| {
            if state == 0 { format!("<{stem}>") } else { format!("<{stem} {state}>") }
        };
        write!(f, "\n{directive} {};", name(0))?;
        for (number, state) in language.states.iter().enumerate() {
            let steps =
                state.edges.iter().map(|(set, to)| format!("{} {}", self.set_text(set), name(*to)));
            let sides: Vec<String> = steps.chain(state.accepts.then(|| "()".to_owned())).collect();
            write!(f, "\n{} -> {};", name(number), sides.join(" | "))?;
        }
        Ok(())
    }
}

/// The name of a lexical rule. It has spaces, so no nonterminal has it.
fn stem(directive: &str, number: usize, name: &str) -> String {
    format!("{directive} {number} {}", identifier(name))
}

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let starts: Vec<&str> = self.starts.iter().map(|&start| self.name(start)).collect();
        match self.given_lexer {
            Some(lexer) => write!(f, "// It reads {}.", lexer.reads)?,
            None => write!(f, "input {};", reads(self.mode, None))?,
        }
        write!(f, "\nstart {};", starts.join(", "))?;
        if self.reserves_keywords {
            f.write_str("\nreserve keywords;")?;
        }
        let lists = self.by_parent();
        for start in self.starts.iter().filter(|start| lists[start.index()].is_empty()) {
            // The only way to write a rule that matches nothing.
            write!(f, "\nallow unproductive;\n{0} -> {0} {0};", self.name(*start))?;
        }
        for (symbol, right_sides) in self.rules() {
            write!(f, "\n{} -> {};", self.name(symbol), right_sides.join(" | "))?;
        }
        self.write_lexical_rules(f)
    }
}
