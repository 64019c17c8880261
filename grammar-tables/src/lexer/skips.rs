//! What tells the parts of skipped text apart. Only a program that asks for a tree's pieces links it.

use super::{Nest, States};
use crate::views::Records;
use crate::{Alphabet, Encoded};

#[derive(Clone, Copy, Debug)]
pub struct SkipTables<'t> {
    /// For a lexer that is made from the grammar: the automaton of what that skips, with letters of its own. A
    /// state's kind is the number of a skip.
    pub states: States<'t>,
    /// By skip, or by an ANTLR lexer's kind, or with code by its type of token: where in `text` its name, any
    /// opener and any closer start, and where they end.
    bounds: Records<'t, 4>,
    text: &'t [u8],
}

impl<'t> SkipTables<'t> {
    pub const fn new(letters: Encoded<'t>, bytes: Encoded<'t>) -> Self {
        let mut sections = bytes.sections();
        let states = States::new(Alphabet::new(letters), &mut sections);
        Self { states, bounds: sections.records(), text: sections.bytes() }
    }

    pub fn has_patterns(&self) -> bool {
        self.states.starts.len() > 0
    }

    pub fn name(&self, number: u32) -> Option<&'t str> {
        let [start, end, ..] =
            ((number as usize) < self.bounds.len()).then(|| self.bounds.at(number as usize))?;
        str::from_utf8(&self.text[start as usize..end as usize]).ok().filter(|it| !it.is_empty())
    }

    pub fn nest(&self, skip: u32) -> Option<Nest<'t>> {
        let [_, start, middle, end] = self.bounds.at(skip as usize).map(|it| it as usize);
        (start < end).then(|| Nest {
            kind: None,
            opener: &self.text[start..middle],
            closer: &self.text[middle..end],
        })
    }
}
