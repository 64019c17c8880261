//! Reads an input to its end, and applies a repair wherever it cannot go on.

use super::reader::{Bookmark, Lexeme, Offered, Reader};
use super::search::{self, Repair};
use super::symbols::{Guards, Mended, Symbols};
use super::usage::Usage;
use super::wording::{self, Part};
use super::words::{Balance, Word};
use super::{Edit, Mistake, Repaired, finish};
use crate::engine::{Budget, Chart};
use crate::error::{Cause, Error, GaveUp, Progress, SyntaxError};
use crate::run::{Job, Saved, Trial};
use alloc::boxed::Box;
use alloc::collections::VecDeque;
use alloc::vec::Vec;
use grammar_tables::{Kind, Mode};

/// An error fewer than this many tokens after a repair, and on its line, is a part of the same mistake.
const NEAR: usize = 3;
/// A token is about this many characters.
const CHARACTERS: usize = 3;
/// How many symbols back a repair may lie.
const WINDOW: usize = 200;
/// The searches may take this many steps at first, and more for each symbol and each mistake. So
/// all of them together take linear time. With none left, a symbol is removed with no search.
const FIRST_CREDIT: isize = 400_000;
const CREDIT_PER_SYMBOL: isize = 16;
const CREDIT_PER_MISTAKE: isize = 2000;

pub(super) struct Mender<'a, 't> {
    pub mode: Mode,
    pub input: &'a [u8],
    pub reader: Box<dyn Reader + 'a>,
    pub trial: Trial<'t>,
    pub budget: Budget,
    pub words: Vec<Word>,
    pub usage: Usage,
    /// The repaired input so far, and where it has got to.
    pub symbols: Vec<Mended>,
    pub guards: Guards,
    bookmark: Bookmark,
    /// The last of those symbols that a repair may change, each with the bookmark before it.
    pub window: VecDeque<(Bookmark, Lexeme)>,
    /// The machine after so many symbols, which are never more than lie before the window.
    pub base: (Saved<'t>, usize),
    /// That of the whole input with its repairs so far, and how many brackets are open.
    pub balance: Balance,
    pub depth: usize,
    pub credit: isize,
    /// How many symbols make a token.
    pub scale: usize,
    progress: Progress,
    mistakes: Vec<Mistake>,
    /// The parts of the latest mistake's repair, and the offset where they end.
    parts: Vec<Part>,
    edits_end: usize,
}

impl<'a, 't> Mender<'a, 't> {
    pub fn new(
        reader: Box<dyn Reader + 'a>,
        input: &'a [u8],
        mut trial: Trial<'t>,
        mut budget: Budget,
    ) -> Result<Self, GaveUp> {
        let (terminals, mode) = (trial.terminals, trial.terminals.alphabet.mode);
        let mut usage = Usage::new(input.len(), &mut budget)?;
        for pair in reader.lexemes().unwrap_or_default().windows(2) {
            if let (Ok(first), Ok(second)) = (pair[0].symbol, pair[1].symbol) {
                usage.note([first, second]);
            }
        }
        Ok(Self {
            usage,
            mode,
            input,
            base: (trial.save(&mut budget)?, 0),
            balance: reader.balance(),
            reader,
            trial,
            budget,
            words: Word::all(terminals),
            symbols: Vec::new(),
            guards: Guards::default(),
            bookmark: Bookmark::START,
            window: VecDeque::new(),
            depth: 0,
            credit: FIRST_CREDIT,
            scale: if mode.is_lexed() { 1 } else { CHARACTERS },
            progress: Progress::START,
            mistakes: Vec::new(),
            parts: Vec::new(),
            edits_end: 0,
        })
    }

    /// `job` finishes an input that ends too soon.
    pub fn mend(mut self, job: &Job<'_, (), Chart<'_>>) -> Result<Repaired, Error> {
        loop {
            self.credit += CREDIT_PER_SYMBOL;
            match self.reader.offer(&mut self.trial, self.bookmark)? {
                Offered::Taken(kind, lexeme) => {
                    if let (None, Some(last)) = (self.reader.lexemes(), self.symbols.last()) {
                        self.usage.note([last.kind, kind]);
                    }
                    let span = lexeme.span();
                    self.push(Mended {
                        kind,
                        span: span.start as u32..span.end as u32,
                        word: None,
                    })?;
                    if self.window.len() == WINDOW {
                        self.window.pop_front();
                    }
                    self.window
                        .push_back((core::mem::replace(&mut self.bookmark, lexeme.next), lexeme));
                }
                Offered::Guarded(kind) => self.push_guard(kind, 0)?,
                Offered::Refused(lexeme) => {
                    self.note_error(
                        lexeme.symbol.err().unwrap_or(Cause::Unexpected),
                        lexeme.marked(),
                    )?;
                    let bookmark = self.bookmark;
                    let repair = search::repair(&mut self, bookmark, lexeme)?;
                    self.apply(repair)?;
                }
                Offered::End => break,
            }
        }
        if !self.trial.is_sentence()? {
            self.note_error(Cause::EarlyEnd, self.input.len()..self.input.len())?;
            // A grammar with no sentences has no repair.
            let (symbols, guard_kinds) =
                ((&self.symbols[..], &self.guards), self.reader.guard_kinds());
            let ending =
                finish::shortest(job, symbols, &self.words, &guard_kinds, &mut self.budget)?;
            let mut inserted = Vec::new();
            for index in ending.ok_or(Error::Syntax(self.mistakes[0].error))? {
                match index.checked_sub(self.words.len()) {
                    Some(guard) => self.push_guard(guard_kinds[guard], inserted.len())?,
                    None => _ = self.budget.push(&mut inserted, index)?,
                }
            }
            self.insert(Repair { back: 0, removed: Vec::new(), inserted, resume: self.bookmark })?;
        }
        self.word_repair()?;
        let Self { reader, mut budget, mistakes, symbols, guards, words, base, usage, .. } = self;
        usage.free(&mut budget);
        reader.free(&mut budget);
        base.0.free(&mut budget);
        let symbols = Symbols { all: symbols, guards, words, is_lexed: self.mode.is_lexed() };
        Ok(Repaired { mistakes, symbols, spare_bytes: budget.0 })
    }

    fn push(&mut self, symbol: Mended) -> Result<(), GaveUp> {
        self.depth = self.depth.saturating_add_signed(self.balance_of(&symbol).total() as isize);
        self.budget.push(&mut self.symbols, symbol).map(drop)
    }

    /// It comes after the symbols so far, and so many `more`.
    fn push_guard(&mut self, kind: Kind, more: usize) -> Result<(), GaveUp> {
        self.budget.push(&mut self.guards.0, (self.symbols.len() + more, kind)).map(drop)
    }

    fn balance_of(&self, symbol: &Mended) -> Balance {
        symbol.word.map_or_else(
            || Balance::of(&self.input[symbol.span()]),
            |word| self.words[word as usize].balance,
        )
    }

    /// Begins a mistake, unless this is more of the last.
    fn note_error(&mut self, cause: Cause, span: core::ops::Range<usize>) -> Result<(), GaveUp> {
        let (input, taken) = (self.input, self.window.len());
        let repair_end = self.edits_end.max(self.progress.position.offset).min(span.start);
        let is_on_its_line = || !input[repair_end..span.start].contains(&b'\n');
        if !self.mistakes.is_empty()
            && (taken == 0 || taken < NEAR * self.scale && is_on_its_line())
        {
            return Ok(());
        }
        self.word_repair()?;
        self.credit += CREDIT_PER_MISTAKE;
        let from = self.progress.position.offset;
        let symbol_end = self.symbols.last().map_or(0, |it| it.span().end.saturating_sub(from));
        self.progress.advance(self.mode, &input[from..span.start], symbol_end);
        let error = self.trial.describe(SyntaxError::new(
            self.trial.terminals,
            cause,
            self.progress,
            input,
            span,
        ))?;
        let mistake = Mistake { error, edits: Vec::new(), repair: Default::default() };
        self.budget.push(&mut self.mistakes, mistake).map(drop)
    }

    /// Gives the latest mistake its words, once its repair is whole.
    fn word_repair(&mut self) -> Result<(), GaveUp> {
        let Some(mistake) = self.mistakes.last_mut() else { return Ok(()) };
        mistake.repair = wording::words(self.input, &core::mem::take(&mut self.parts));
        self.budget.take(mistake.repair.capacity())
    }

    /// The machine must be where the repair begins.
    fn apply(&mut self, repair: Repair) -> Result<(), GaveUp> {
        let kept = self.symbols.len() - repair.back;
        self.guards.0.truncate(self.guards.0.partition_point(|it| it.0 <= kept));
        repair
            .inserted
            .iter()
            .try_for_each(|&word| self.trial.step(self.words[word].kind).map(drop))?;
        self.insert(repair)
    }

    /// Makes a repair a part of the symbols and of the latest mistake.
    fn insert(&mut self, Repair { back, removed, inserted, resume }: Repair) -> Result<(), GaveUp> {
        for symbol in self.symbols.split_off(self.symbols.len() - back) {
            self.depth =
                self.depth.saturating_add_signed(-self.balance_of(&symbol).total() as isize);
        }
        let goes_on = self.window.len() == back;
        let after = self.symbols.last().map(Mended::span);
        let span = removed
            .first()
            .zip(removed.last())
            .map(|(first, last)| first.span().start..last.span().end);
        let at = span.as_ref().or(after.as_ref()).map_or(0, |it| it.end).max(self.edits_end);
        for lexeme in &removed {
            self.balance = self.balance.plus(Balance::of(&self.input[lexeme.span()]), -1);
        }
        for &word in &inserted {
            let Word { kind, balance, .. } = self.words[word];
            self.balance = self.balance.plus(balance, 1);
            self.push(Mended { kind, span: at as u32..at as u32, word: Some(word as u32) })?;
        }
        self.edits_end = at;
        (self.bookmark, self.window) = (resume, VecDeque::new());
        self.record(
            Part { removed: span, inserted: Vec::new(), more: 0, after, line: None },
            &inserted,
            at,
            goes_on,
        )
    }

    /// Adds a change at offset `at` to the latest mistake. It `goes_on` if no symbol lies between it and
    /// the last change.
    fn record(
        &mut self,
        mut part: Part,
        inserted: &[usize],
        at: usize,
        goes_on: bool,
    ) -> Result<(), GaveUp> {
        let (Some(Mistake { error, edits, .. }), terminals) =
            (self.mistakes.last_mut(), self.trial.terminals)
        else {
            return Ok(());
        };
        self.budget.make_room(edits, inserted.len() + 1)?;
        match (edits.last_mut(), &part.removed) {
            (Some(Edit::Remove(last)), Some(span)) if goes_on => last.end = span.end,
            (_, span) => edits.extend(span.clone().map(Edit::Remove)),
        }
        edits.extend(
            inserted.iter().map(|&word| Edit::Insert(at, self.words[word].terminal(terminals))),
        );
        part.inserted = inserted
            .iter()
            .take(wording::MOST_TERMINALS)
            .map(|&word| self.words[word].name(terminals))
            .collect();
        part.more = inserted.len() - part.inserted.len();
        let start = part.removed.as_ref().map_or(at, |it| it.start);
        let lines_before = self.input[start.min(error.offset())..error.offset()]
            .iter()
            .filter(|&&it| it == b'\n')
            .count();
        part.line = (lines_before > 0 && !error.span().is_empty())
            .then(|| error.line().saturating_sub(lines_before));
        match (self.parts.last_mut(), &part.removed) {
            (Some(last @ Part { removed: Some(_), .. }), span)
                if goes_on && last.inserted.is_empty() =>
            {
                last.removed.iter_mut().zip(span).for_each(|(all, more)| all.end = more.end);
                (last.inserted, last.more) = (part.inserted, part.more);
            }
            _ => self.parts.push(part),
        }
        Ok(())
    }
}
