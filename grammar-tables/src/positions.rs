//! The alternatives that have labels, as automata over their children, for the methods of views.
//!
//! A *position* is a leaf of an alternative. A *letter* is what a child is: a rule, or a token's symbol.

use crate::NONE;
use crate::views::{Encoded, Lists, Records};

#[derive(Debug)]
pub struct ViewTables<'t> {
    /// By form: the list of its first positions, and how many of its positions can have one letter.
    starts: Records<'t, 2>,
    /// By position: the lists of its letters, of its labels, and of the positions after it.
    positions: Records<'t, 3>,
    /// In a list of positions the preferred one comes first, and `NONE` is the end of the alternative.
    lists: Lists<'t, 1>,
}

impl<'t> ViewTables<'t> {
    /// The most positions of one alternative that can have the same letter.
    pub const WIDEST: usize = 1024;

    pub const fn new(bytes: Encoded<'t>) -> Self {
        let mut sections = bytes.sections();
        Self { starts: sections.records(), positions: sections.records(), lists: sections.lists() }
    }

    pub fn rule_letter(rule: u32) -> u32 {
        2 * rule
    }

    pub fn token_letter(symbol: u32) -> u32 {
        2 * symbol + 1
    }

    pub fn start(&self, form: u32) -> (u32, usize) {
        let [list, width] = self.starts.at(form as usize);
        (list, width as usize)
    }

    /// The positions of the list `choices` that have `letter`.
    pub fn fitting(&self, choices: u32, letter: u32) -> impl Iterator<Item = u32> {
        let fits =
            move |&it: &u32| it != NONE && self.has(self.positions.at(it as usize)[0], letter);
        self.lists.at(choices as usize).map(|[position]| position).filter(fits)
    }

    pub fn can_end(&self, choices: u32) -> bool {
        self.has(choices, NONE)
    }

    pub fn has_label(&self, position: u32, label: u32) -> bool {
        self.has(self.positions.at(position as usize)[1], label)
    }

    pub fn after(&self, position: u32) -> u32 {
        self.positions.at(position as usize)[2]
    }

    fn has(&self, list: u32, number: u32) -> bool {
        self.lists.at(list as usize).any(|it| it == [number])
    }
}
