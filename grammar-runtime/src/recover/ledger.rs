//! Writes down each mistake, and the edits of its repair.

use super::reader::Lexeme;
use super::search::Removed;
use super::wording::Wording;
use super::{Edit, Mistake};
use crate::engine::Budget;
use crate::error::{Cause, Error, GaveUp, Progress, SyntaxError, Terminal};
use crate::run::Trial;
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::{Described, Terminals};

/// An error fewer than this many tokens after a repair, and on its line, is a part of the same mistake.
const NEAR: usize = 3;

pub(super) struct Ledger<'a> {
    input: &'a [u8],
    mistakes: &'a mut Vec<Mistake>,
    progress: Progress,
    /// That of the latest mistake's repair, until it is closed.
    wording: Option<Wording>,
    pub edits_end: usize,
}

impl<'a> Ledger<'a> {
    pub fn new(input: &'a [u8], mistakes: &'a mut Vec<Mistake>) -> Self {
        Self { input, mistakes, progress: Progress::START, wording: None, edits_end: 0 }
    }

    pub fn first_error(&self) -> Error {
        Error::Syntax(self.mistakes[0].error)
    }

    /// Whether an error at `offset`, so many `tokens` after the last repair, belongs to that mistake.
    pub fn goes_on(&self, offset: usize, tokens: usize) -> bool {
        let repair_end = self.edits_end.max(self.progress.position.offset).min(offset);
        let is_on_its_line = || !self.input[repair_end..offset].contains(&b'\n');
        !self.mistakes.is_empty() && (tokens == 0 || tokens < NEAR && is_on_its_line())
    }

    /// Begins a mistake at what `trial` has refused, after a symbol that ends at `symbol_end`.
    pub fn open(
        &mut self,
        found: &Lexeme,
        symbol_end: usize,
        trial: &mut Trial<'_>,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let (terminals, span, from) =
            (trial.terminals, found.marked(), self.progress.position.offset);
        self.close(budget, terminals)?;
        let read = &self.input[from..span.start.max(from)];
        self.progress.advance(terminals.alphabet.mode, read, symbol_end.saturating_sub(from));
        let cause = found.symbol.err().unwrap_or(Cause::Unexpected);
        let error = SyntaxError::new(terminals, cause, self.progress, self.input, span);
        let error = trial.describe(error, found.symbol.ok())?;
        budget.push(self.mistakes, Mistake::new(error))?;
        self.wording = Some(Wording::default());
        Ok(())
    }

    /// Gives the latest mistake its words, once its repair is whole.
    pub fn close(&mut self, budget: &mut Budget, terminals: &Terminals<'_>) -> Result<(), GaveUp> {
        let Some((wording, mistake)) = self.wording.take().zip(self.mistakes.last_mut()) else {
            return Ok(());
        };
        mistake.repair = wording.finish(self.input, terminals, &mistake.error, budget)?;
        Ok(())
    }

    /// So many `symbols` come before it. It has a `name` if it has no text.
    pub fn remove(
        &mut self,
        removed: &Removed,
        name: Option<Described>,
        symbols: usize,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let span = removed.span();
        self.wording.iter_mut().for_each(|it| it.remove(removed, name, symbols));
        self.edits_end = span.end;
        if let Some(Edit::Remove(last)) =
            self.mistakes.last_mut().and_then(|it| it.edits.last_mut())
            && last.end == span.start
        {
            last.end = span.end;
            return Ok(());
        }
        let opener = removed.opener.map(|it| span.start..span.start + it.text.len());
        self.add(Edit::Remove(span), opener, budget)
    }

    /// The same for a terminal, with its name and what it closes. It goes in `at` an offset, `after` a symbol.
    pub fn insert(
        &mut self,
        (terminal, name, opener): (Terminal, Described, Option<Range<usize>>),
        (at, after): (usize, Option<Range<usize>>),
        symbols: usize,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        self.wording.iter_mut().for_each(|it| it.insert(name, at, after.clone(), symbols));
        self.edits_end = at;
        self.add(Edit::Insert(at, terminal), opener.filter(|it| !it.is_empty()), budget)
    }

    fn add(
        &mut self,
        edit: Edit,
        opener: Option<Range<usize>>,
        budget: &mut Budget,
    ) -> Result<(), GaveUp> {
        let Some(mistake) = self.mistakes.last_mut() else { return Ok(()) };
        mistake.opener = mistake.opener.take().or(opener);
        // Most have one or two.
        if mistake.edits.is_empty() {
            budget.reserve(&mut mistake.edits, 2)?;
        }
        budget.push(&mut mistake.edits, edit).map(drop)
    }
}
