//! The input as a lexer cuts it by itself.

use super::{Bookmark, Lexeme, Offered, Reader, junk_end};
use crate::engine::Budget;
use crate::error::{Cause, GaveUp};
use crate::input::{Guards, Lexer, Parser, Piece, Stop, feed};
use crate::recover::words::Balance;
use crate::run::Trial;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::Kind;

/// A lexer that reads each byte this often is taking quadratic time.
const MOST_REREADS: usize = 4096;
/// Passing this many bytes in a loop of the automaton takes about as long as reading one again.
const BYTES_PER_REREAD: usize = 16;

pub(super) struct CutOnce<'a, L> {
    lexer: L,
    guards: Option<Box<dyn Guards + 'a>>,
    input: &'a [u8],
    lexemes: Vec<Lexeme>,
}

impl<'a, L: Lexer> CutOnce<'a, L> {
    pub fn new(
        lexer: L,
        guards: Option<Box<dyn Guards + 'a>>,
        input: &'a [u8],
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        Ok(Self { lexer, guards, input, lexemes: cut(lexer, input, budget)? })
    }
}

impl<L: Lexer> Reader for CutOnce<'_, L> {
    fn offer(&self, trial: &mut Trial<'_>, at: Bookmark) -> Result<Offered, GaveUp> {
        if let Some(guards) = &self.guards
            && let Some(kind) = guards.next(at.0 as usize, &mut |it| trial.admits(it))?
        {
            return trial.step(kind).map(|_| Offered::Guarded(kind));
        }
        Ok(match self.peek(at) {
            None => Offered::End,
            Some(lexeme @ Lexeme { symbol: Ok(kind), .. }) if trial.step(kind)? => {
                Offered::Taken(kind, lexeme)
            }
            Some(lexeme) => Offered::Refused(lexeme),
        })
    }

    fn peek(&self, Bookmark(at): Bookmark) -> Option<Lexeme> {
        self.lexemes.get(at as usize).cloned()
    }

    fn later_lines(&self, _: &Lexeme) -> u32 {
        0
    }

    fn balance(&self) -> Balance {
        Balance::of_all(self.lexemes.iter().map(|it| &self.input[it.span()]))
    }

    fn lexemes(&self) -> Option<&[Lexeme]> {
        Some(&self.lexemes)
    }

    fn kind_of(&self, text: &[u8]) -> Option<Kind> {
        kind_of(self.lexer, text)
    }

    fn guard_kinds(&self) -> Vec<Kind> {
        self.guards.as_ref().map_or_else(Vec::new, |it| it.kinds())
    }

    fn free(self: Box<Self>, budget: &mut Budget) {
        budget.free(self.lexemes);
    }
}

/// The token that all of `text` is, where any can come.
pub(super) fn kind_of(mut lexer: impl Lexer, text: &[u8]) -> Option<Kind> {
    let budget = &mut Budget(usize::MAX);
    let mut collector = Collector::new(&lexer, text, budget);
    let next = lexer.read(&mut collector, 0).ok()?;
    collector.give(next).ok()?.continue_value()?;
    collector.lexemes.first().filter(|it| it.span() == (0..text.len()))?.symbol.ok()
}

fn cut(mut lexer: impl Lexer, input: &[u8], budget: &mut Budget) -> Result<Vec<Lexeme>, GaveUp> {
    let mut collector = Collector::new(&lexer, input, budget);
    match feed(&mut lexer, &mut collector, 0) {
        Err(Stop::GaveUp(reason)) => Err(reason),
        _ => Ok(collector.lexemes),
    }
}

/// A parser that takes everything, even what is unreadable.
struct Collector<'a> {
    input: &'a [u8],
    budget: &'a mut Budget,
    lexemes: Vec<Lexeme>,
    /// Whether its lexer can go on after more than it has found unreadable.
    can_skip_ahead: bool,
    reread: usize,
    store: Vec<u32>,
}

impl<'a> Collector<'a> {
    fn new(lexer: &impl Lexer, input: &'a [u8], budget: &'a mut Budget) -> Self {
        Self {
            input,
            budget,
            lexemes: Vec::new(),
            can_skip_ahead: !lexer.reads_all_at_once(),
            reread: 0,
            store: Vec::new(),
        }
    }

    fn add(
        &mut self,
        symbol: Result<Kind, Cause>,
        marked: Range<usize>,
        end: usize,
    ) -> Result<(), GaveUp> {
        let lexeme = Lexeme::new(symbol, marked, end, self.lexemes.len() + 1);
        self.budget.push(&mut self.lexemes, lexeme).map(drop)
    }
}

impl Parser for Collector<'_> {
    fn piece(&self) -> Piece<'_> {
        Piece::whole(self.input)
    }

    fn with_input<T>(&mut self, task: impl FnOnce(&mut Self, &[u8]) -> T) -> Option<T> {
        let input = self.input;
        Some(task(self, input))
    }

    fn take(&mut self, kind: Kind, span: Range<usize>) -> Result<bool, GaveUp> {
        self.add(Ok(kind), span.clone(), span.end).map(|()| true)
    }

    fn admits(&mut self, _: Kind) -> Result<bool, GaveUp> {
        Ok(true)
    }

    fn note_reread(&mut self, bytes: usize) {
        self.reread += bytes;
    }

    fn meter(&mut self) -> Result<(), GaveUp> {
        if self.reread / MOST_REREADS > self.input.len() { Err(GaveUp::WorkLimit) } else { Ok(()) }
    }

    fn store(&mut self) -> (Piece<'_>, &mut [u32]) {
        (Piece::whole(self.input), &mut self.store)
    }

    fn widen_store(&mut self, words: usize) -> Result<(), GaveUp> {
        let more = words - self.store.len();
        self.budget.make_room(&mut self.store, more)?;
        self.store.resize(words, 0);
        Ok(())
    }

    fn refuse(&mut self, cause: Cause, span: Range<usize>) -> Result<usize, Stop> {
        let mut end = span.end;
        if self.can_skip_ahead {
            end = junk_end(self.input, cause, &span).max(span.start + 1);
        }
        let Some(rest) = self.input.len().checked_sub(end) else {
            return Err(Stop::Rejected(cause, span));
        };
        if cause == Cause::Unclosed {
            // It may have read to the end of the input in vain.
            self.reread += rest / BYTES_PER_REREAD;
        }
        self.add(Err(cause), span, end)?;
        Ok(end)
    }
}
