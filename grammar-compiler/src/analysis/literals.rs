//! Tells marks from keywords, through any rules that only give a terminal a name.

use crate::plain::{Grammar, Production, Symbol, Terminal, TerminalId};
use crate::syntax::Mode;

/// More names than this for one terminal are not followed, which also ends a cycle.
const MOST_NAMES: usize = 4;

/// What sort of terminal it is, if it has only one spelling or none.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Literal {
    /// `,`, `;` or white space.
    Separator,
    Mark,
    Keyword,
    /// A token of the user's lexer, which may have no text.
    Named,
}

pub struct Literals<'g> {
    grammar: &'g Grammar,
    pub by_parent: Vec<Vec<&'g Production>>,
}

impl<'g> Literals<'g> {
    pub fn new(grammar: &'g Grammar) -> Self {
        Self { grammar, by_parent: grammar.by_parent() }
    }

    /// The right side of the only production of `symbol`.
    pub fn only_side(&self, symbol: Symbol) -> Option<&'g [Symbol]> {
        let [only] = self.by_parent[symbol.nonterminal()?.index()][..] else { return None };
        Some(&only.children)
    }

    /// The terminal that `symbol` is, or is a name for.
    pub fn of(&self, symbol: Symbol) -> Option<(TerminalId, Literal)> {
        let named = |&it: &Symbol| self.only_side(it).filter(|it| it.len() == 1).map(|it| it[0]);
        let last = std::iter::successors(Some(symbol), named).take(MOST_NAMES).last()?;
        let Symbol::Terminal(terminal) = last else { return None };
        Some((terminal, self.sort(terminal)?))
    }

    pub fn sort(&self, terminal: TerminalId) -> Option<Literal> {
        let (first, is_alone) = match &self.grammar.terminals[terminal.index()] {
            Terminal::Text { text, .. } => (text.chars().next()?, text.len() == 1),
            Terminal::Set(set) => match *set.ranges() {
                [(low, high)] if low == high => {
                    (char::from_u32(low).filter(|c| !c.is_alphanumeric())?, true)
                }
                _ => return None,
            },
            Terminal::Token(_) if self.grammar.mode == Mode::Own => return Some(Literal::Named),
            _ => return None,
        };
        Some(match first {
            _ if first.is_whitespace() || is_alone && ",;".contains(first) => Literal::Separator,
            _ if first.is_alphanumeric() || first == '_' => Literal::Keyword,
            _ => Literal::Mark,
        })
    }
}
