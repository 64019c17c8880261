//! Reads an input to its end, and applies a repair wherever it cannot go on.

use super::blocks::{Blocks, Hint, Nesting};
use super::ledger::Ledger;
use super::reader::{Bookmark, Lexeme, Offered, Reader};
use super::search::{self, Change, Credit};
use super::symbols::{Guards, Mended, Symbols};
use super::words::{Role, Word};
use super::{Mistake, finish};
use crate::engine::{Budget, Chart};
use crate::error::{Error, GaveUp};
use crate::run::{Job, Saved, Trial};
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use grammar_tables::Kind;

/// A token is about this many characters.
const CHARACTERS: usize = 3;
/// How many tokens back any repair may lie, and at how many places further back that the layout points to.
const WINDOW: usize = 32;
const MOST_SUSPECTS: usize = 16;

/// A place where a repair can begin: just before `lexeme`.
#[derive(Clone, Copy)]
pub(super) struct Spot {
    pub bookmark: Bookmark,
    pub lexeme: Lexeme,
    /// How many symbols lie before it.
    pub index: usize,
    pub nesting: Nesting,
    pub hint: Hint,
}

pub(super) struct Mender<'a, 't> {
    pub input: &'a [u8],
    /// For completion: the input is read only up to here, and need not be a sentence.
    pub cursor: Option<usize>,
    pub reader: &'a mut dyn Reader,
    pub trial: Trial<'t>,
    pub budget: Budget,
    pub words: Vec<Word>,
    pub blocks: Blocks,
    /// The repaired input so far, and where it has got to.
    pub symbols: Vec<Mended>,
    pub guards: Guards,
    bookmark: Bookmark,
    nesting: Nesting,
    /// The last of the spots since the latest repair, and those with a hint that still stands.
    pub window: VecDeque<Spot>,
    pub suspects: Vec<Spot>,
    /// The machine after so many symbols, which are never more than lie before any of those spots.
    pub base: (Saved<'t>, usize),
    pub credit: Credit,
    /// How many symbols make a token.
    pub scale: usize,
    ledger: Ledger<'a>,
}

impl<'a, 't> Mender<'a, 't> {
    pub fn new(
        reader: &'a mut dyn Reader,
        (input, cursor): (&'a [u8], Option<usize>),
        mistakes: &'a mut Vec<Mistake>,
        mut trial: Trial<'t>,
        mut budget: Budget,
    ) -> Result<Self, GaveUp> {
        let words = Word::all(trial.terminals, &mut budget)?;
        let scale = if trial.terminals.alphabet.mode.is_lexed() { 1 } else { CHARACTERS };
        let mut window = Vec::new();
        budget.make_room(&mut window, WINDOW * scale)?;
        Ok(Self {
            input,
            cursor,
            reader,
            blocks: Blocks::new(&words, &mut budget)?,
            base: (trial.save(&mut budget)?, 0),
            trial,
            budget,
            words,
            symbols: Vec::new(),
            guards: Guards::default(),
            bookmark: Bookmark::START,
            nesting: Nesting::default(),
            window: window.into(),
            suspects: Vec::new(),
            credit: Credit::FIRST,
            scale,
            ledger: Ledger::new(input, mistakes),
        })
    }

    /// As the reader does, but only as far as the cursor.
    pub fn offer(&mut self, at: Bookmark) -> Result<Offered, GaveUp> {
        let offered = self.reader.offer(&mut self.trial, at, &mut self.budget)?;
        Ok(match (offered, self.cursor) {
            (Offered::Taken(_, it) | Offered::Refused(it), Some(cursor))
                if it.span().end > cursor =>
            {
                self.cursor = Some(cursor.min(it.span().start));
                Offered::End
            }
            (offered, _) => offered,
        })
    }

    /// Whether it is enough to have read to the end.
    pub fn may_end(&mut self) -> Result<bool, GaveUp> {
        Ok(self.cursor.is_some() || self.trial.is_sentence()?)
    }

    /// `job` finishes an input that ends too soon.
    pub fn mend(mut self, job: &Job<'_, (), Chart<'_>>) -> Result<Symbols, Error> {
        let outcome = self.read(job);
        self.ledger
            .close(&mut self.budget, self.trial.terminals)
            .map_err(Error::from)
            .and(outcome)?;
        let Self { symbols, guards, words, cursor, scale, .. } = self;
        Ok(Symbols { all: symbols, guards, words, cursor, is_lexed: scale == 1 })
    }

    fn read(&mut self, job: &Job<'_, (), Chart<'_>>) -> Result<(), Error> {
        loop {
            let offered = self.offer(self.bookmark)?;
            self.credit.earn(self.reader.effort());
            let lexeme = match offered {
                Offered::Taken(kind, lexeme) => {
                    self.take(kind, lexeme)?;
                    continue;
                }
                Offered::Guarded(kind) => {
                    self.push_guard(kind)?;
                    continue;
                }
                Offered::Refused(lexeme) => lexeme,
                Offered::End if self.may_end()? => return Ok(()),
                Offered::End => Lexeme::early_end(self.input.len(), self.bookmark),
            };
            self.note_error(&lexeme)?;
            let mut error = self.spot(lexeme);
            if self.blocks.is_outside(
                &mut { self.nesting },
                lexeme.symbol.ok(),
                lexeme.span(),
                self.input,
            ) {
                error.hint = Hint::Outside;
            }
            let Some((spot, changes)) = search::repair(self, error)? else {
                return self.finish(job);
            };
            self.symbols.truncate(spot.index);
            self.guards.0.truncate(self.guards.0.partition_point(|it| it.0 <= spot.index));
            self.nesting = spot.nesting;
            changes.into_iter().flatten().try_for_each(|it| self.apply(it))?;
        }
    }

    fn spot(&self, lexeme: Lexeme) -> Spot {
        let Self { bookmark, nesting, .. } = *self;
        Spot { bookmark, lexeme, index: self.symbols.len(), nesting, hint: Hint::None }
    }

    fn take(&mut self, kind: Kind, lexeme: Lexeme) -> Result<(), GaveUp> {
        let mut spot = self.spot(lexeme);
        spot.hint = self.push(Mended { kind, span: lexeme.start..lexeme.end, word: None })?;
        let is_known = |it: &Spot| it.nesting.block == spot.nesting.block;
        match spot.hint {
            Hint::Closes(block) => self.suspects.retain(|it| it.nesting.block != Some(block)),
            Hint::None => {}
            _ if self.suspects.iter().any(is_known) => {}
            _ => {
                if self.suspects.len() == MOST_SUSPECTS {
                    // The first may have set off all the others.
                    self.suspects.remove(MOST_SUSPECTS / 2);
                }
                self.budget.push(&mut self.suspects, spot)?;
            }
        }
        if self.window.len() == WINDOW * self.scale {
            self.window.pop_front();
        }
        self.window.push_back(spot);
        self.bookmark = lexeme.next;
        Ok(())
    }

    fn push(&mut self, symbol: Mended) -> Result<Hint, GaveUp> {
        let passed = (symbol.kind, symbol.span());
        self.budget.push(&mut self.symbols, symbol)?;
        self.blocks.pass(&mut self.nesting, passed, self.input, &mut self.budget)
    }

    fn push_guard(&mut self, kind: Kind) -> Result<(), GaveUp> {
        self.budget.push(&mut self.guards.0, (self.symbols.len(), kind)).map(drop)
    }

    /// Begins a mistake, unless this is more of the last.
    fn note_error(&mut self, found: &Lexeme) -> Result<(), GaveUp> {
        if self.ledger.goes_on(found.span().start, self.window.len().div_ceil(self.scale)) {
            return Ok(());
        }
        self.credit.earn_for_mistake();
        let symbol_end = self.symbols.last().map_or(0, |it| it.span().end);
        self.ledger.open(found, symbol_end, &mut self.trial, &mut self.budget)
    }

    /// Makes a change a part of the symbols and of the latest mistake. The machine must be where it begins.
    fn apply(&mut self, change: Change) -> Result<(), GaveUp> {
        let terminals = self.trial.terminals;
        let after = self.symbols.last().map(Mended::span).filter(|it| !it.is_empty());
        if let Some(removed) = &change.removed {
            let name =
                removed.kind.filter(|_| removed.span().is_empty()).and_then(|it| terminals.of(it));
            self.ledger.remove(removed, name, self.symbols.len(), &mut self.budget)?;
        }
        if let Some(index) = change.word {
            let word = self.words[index as usize];
            let at = self.ledger.edits_end.max(self.symbols.last().map_or(0, |it| it.span().end));
            let name = word.name(terminals, &self.trial.expected()?);
            let opener =
                (word.role == Role::Closer).then(|| self.blocks.opener(self.nesting, word.kind));
            let inserted = (word.terminal(terminals), name, opener.flatten());
            self.ledger.insert(inserted, (at, after), self.symbols.len(), &mut self.budget)?;
            self.trial.step(word.kind)?;
            self.push(Mended { kind: word.kind, span: at as u32..at as u32, word: Some(index) })?;
        }
        self.bookmark = change.resume;
        self.window.clear();
        self.suspects.clear();
        Ok(())
    }

    /// Adds the shortest ending.
    fn finish(&mut self, job: &Job<'_, (), Chart<'_>>) -> Result<(), Error> {
        let (symbols, guard_kinds) = ((&self.symbols[..], &self.guards), self.reader.guard_kinds());
        let ending = finish::shortest(job, symbols, &self.words, guard_kinds, &mut self.budget)?;
        // A grammar with no sentences has no repair.
        for index in ending.ok_or_else(|| self.ledger.first_error())? {
            match index.checked_sub(self.words.len()).map(|it| self.reader.guard_kinds()[it]) {
                Some(guard) => self.trial.step(guard).and_then(|_| self.push_guard(guard))?,
                None => self.apply(Change {
                    removed: None,
                    word: Some(index as u32),
                    resume: self.bookmark,
                })?,
            }
        }
        Ok(())
    }
}
