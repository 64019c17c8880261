//! Prints a plain grammar in the macro's notation, so that it compiles again.

use super::{Grammar, Nonterminal, Production, Symbol, Terminal};
use crate::check::mode_word;
use crate::syntax::Mode;
use grammar_runtime::Terminal as Shown;
use std::fmt;

impl Grammar {
    /// The nonterminals that have productions, starts first, each with its right sides as text.
    pub fn rules(&self) -> Vec<(Nonterminal, Vec<String>)> {
        let terminals: Vec<String> =
            self.terminals.iter().map(|it| self.terminal_text(it)).collect();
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
        let terminals: Vec<usize> =
            self.terminals.iter().map(|it| self.terminal_text(it).len()).collect();
        let size = |&child: &Symbol| match child {
            Symbol::Nonterminal(symbol) => self.name(symbol).len(),
            Symbol::Terminal(terminal) => terminals[terminal.index()],
        };
        self.productions.iter().flat_map(|it| &it.children).map(size).fold(0, usize::saturating_add)
    }

    fn terminal_text(&self, terminal: &Terminal) -> String {
        let range = |&(low, high): &(u32, u32)| {
            let c = |value| char::from_u32(value).unwrap_or(char::REPLACEMENT_CHARACTER);
            match self.mode {
                Mode::Bytes => Shown::Bytes(low as u8..=high as u8).to_string(),
                _ => Shown::Chars(c(low)..=c(high)).to_string(),
            }
        };
        match terminal {
            Terminal::Text { text, ignores_case } => {
                format!("{text:?}{}", if *ignores_case { "i" } else { "" })
            }
            Terminal::Regex(pattern) => format!("regex({pattern:?})"),
            Terminal::Set(set) => match set.ranges() {
                [only] => range(only),
                ranges => format!("[{}]", ranges.iter().map(range).collect::<Vec<_>>().join(" | ")),
            },
        }
    }
}

impl fmt::Display for Grammar {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let starts: Vec<&str> = self.starts.iter().map(|&start| self.name(start)).collect();
        write!(f, "input {};\nstart {};", mode_word(self.mode), starts.join(", "))?;
        self.skips.iter().try_for_each(|pattern| write!(f, "\nskip regex({pattern:?});"))?;
        let lists = self.by_parent();
        for start in self.starts.iter().filter(|start| lists[start.index()].is_empty()) {
            // The only way to write a rule that matches nothing.
            write!(f, "\nallow unproductive;\n{0} -> {0} {0};", self.name(*start))?;
        }
        for (symbol, right_sides) in self.rules() {
            write!(f, "\n{} -> {};", self.name(symbol), right_sides.join(" | "))?;
        }
        Ok(())
    }
}
