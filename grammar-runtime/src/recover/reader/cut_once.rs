//! The input as the user's code cuts it. A bookmark is an index, with those of the later tokens to leave out.

use super::stacks::{Stack, Stacks};
use super::{Bookmark, Lexeme, Offered, Reader};
use crate::engine::Budget;
use crate::error::{Cause, GaveUp};
use crate::input::{Guards, Lexer, Parser, Piece, Stop, feed};
use crate::run::Trial;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::Kind;

pub(crate) struct CutOnce<'a, L> {
    lexer: L,
    guards: Option<Box<dyn Guards + 'a>>,
    guard_kinds: Vec<Kind>,
    lexemes: Vec<Lexeme>,
    stacks: Stacks,
    effort: usize,
}

impl<'a, L: Lexer + 'a> CutOnce<'a, L> {
    pub fn new(
        mut lexer: L,
        input: &'a [u8],
        trial: &mut Trial<'_>,
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        let guards = lexer.take_guards(input)?;
        Ok(Self {
            lexer,
            guard_kinds: guards.as_ref().map_or_else(Vec::new, |it| it.kinds()),
            guards,
            lexemes: cut(lexer, input, Some(trial), budget)?,
            stacks: Stacks::default(),
            effort: 0,
        })
    }

    /// The index of the token of kind `closer` that closes `opener`.
    fn partner(&mut self, opener: &Lexeme, closer: Kind) -> Option<u32> {
        let (later, mut depth) = (&self.lexemes[opener.next.at as usize..], 1_usize);
        let distance = later.iter().position(|it| {
            depth += usize::from(it.symbol == opener.symbol);
            depth -= usize::from(it.symbol == Ok(closer));
            depth == 0
        });
        self.effort += distance.unwrap_or(later.len());
        distance.filter(|&it| later[it].span().is_empty()).map(|it| opener.next.at + it as u32)
    }
}

impl<'a, L: Lexer + 'a> Reader for CutOnce<'a, L> {
    fn offer(
        &mut self,
        trial: &mut Trial<'_>,
        Bookmark { mut at, mut stack, .. }: Bookmark,
        _: &mut Budget,
    ) -> Result<Offered, GaveUp> {
        while let Some((left_out, under)) = self.stacks.pop(stack).filter(|it| it.0 <= at) {
            (at, stack) = (at + u32::from(left_out == at), under);
        }
        if let Some(guards) = &self.guards
            && let Some(kind) = guards.next(at as usize, &mut |it| trial.admits(it))?
        {
            return trial.step(kind).map(|_| Offered::Guarded(kind));
        }
        let Some(&found) = self.lexemes.get(at as usize) else { return Ok(Offered::End) };
        let lexeme = Lexeme { stack, next: Bookmark { stack, ..found.next }, ..found };
        Ok(match lexeme.symbol {
            Ok(kind) if trial.step(kind)? => Offered::Taken(kind, lexeme),
            _ => Offered::Refused(lexeme),
        })
    }

    fn after_removing(
        &mut self,
        first: &Lexeme,
        end: u32,
        partner: Option<Kind>,
        budget: &mut Budget,
    ) -> Result<Option<Bookmark>, GaveUp> {
        let mut next = first.next;
        next.at += self.lexemes[next.at as usize..].partition_point(|it| it.start < end) as u32;
        if let Some(index) = partner.and_then(|it| self.partner(first, it)) {
            next.stack = self.stacks.push(next.stack, index, budget)?;
        }
        Ok((self.lexemes[next.at as usize - 1].end <= end).then_some(next))
    }

    fn kind_of(&mut self, text: &[u8], budget: &mut Budget) -> Option<Kind> {
        let lexemes = cut(self.lexer, text, None, &mut Budget(budget.0)).ok()?;
        lexemes.iter().find(|it| it.span() == (0..text.len()))?.symbol.ok()
    }

    fn effort(&mut self) -> usize {
        core::mem::take(&mut self.effort)
    }

    fn guard_kinds(&self) -> &[Kind] {
        &self.guard_kinds
    }
}

/// `trial` pays for the work.
fn cut(
    mut lexer: impl Lexer,
    input: &[u8],
    trial: Option<&mut Trial<'_>>,
    budget: &mut Budget,
) -> Result<Vec<Lexeme>, GaveUp> {
    let mut collector = Collector { input, trial, budget, lexemes: Vec::new() };
    match feed(&mut lexer, &mut collector, 0) {
        Err(Stop::GaveUp(reason)) => Err(reason),
        _ => Ok(collector.lexemes),
    }
}

/// A parser that takes everything, even what is unreadable.
struct Collector<'a, 't> {
    input: &'a [u8],
    trial: Option<&'a mut Trial<'t>>,
    budget: &'a mut Budget,
    lexemes: Vec<Lexeme>,
}

impl Collector<'_, '_> {
    fn add(&mut self, symbol: Result<Kind, Cause>, span: Range<usize>) -> Result<(), GaveUp> {
        let next = Bookmark { at: self.lexemes.len() as u32 + 1, ..Bookmark::START };
        self.budget.push(&mut self.lexemes, Lexeme::new(symbol, span, Stack::EMPTY, next)).map(drop)
    }
}

impl Parser for Collector<'_, '_> {
    fn piece(&self) -> Piece<'_> {
        Piece::whole(self.input)
    }

    fn with_input<T>(&mut self, task: impl FnOnce(&mut Self, &[u8]) -> T) -> Option<T> {
        let input = self.input;
        Some(task(self, input))
    }

    fn take(&mut self, kind: Kind, span: Range<usize>) -> Result<bool, GaveUp> {
        self.add(Ok(kind), span).map(|()| true)
    }

    fn admits(&mut self, _: Kind) -> Result<bool, GaveUp> {
        Ok(true)
    }

    fn note_reread(&mut self, bytes: usize) {
        self.trial.iter_mut().for_each(|it| it.spend(bytes));
    }

    fn meter(&mut self) -> Result<(), GaveUp> {
        self.trial.as_mut().map_or(Ok(()), |it| it.meter())
    }

    /// A lexer that reads all at once has a heap of its own.
    fn store(&mut self) -> (Piece<'_>, &mut [u32]) {
        (self.piece(), &mut [])
    }

    fn widen_store(&mut self, _: usize) -> Result<(), GaveUp> {
        Err(GaveUp::TooDeep)
    }

    fn refuse(&mut self, cause: Cause, span: Range<usize>) -> Result<usize, Stop> {
        self.add(Err(cause), span.clone())?;
        Ok(span.end)
    }
}
