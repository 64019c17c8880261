//! The input, cut a symbol at a time. A bookmark is an offset, with the lexer's memory and its modes.

use super::stacks::{Stack, Stacks};
use super::{Bookmark, Lexeme, Offered, Reader};
use crate::engine::Budget;
use crate::error::{Cause, GaveUp};
use crate::input::{Flow, Lexer, Modes, Next, Parser, Piece, Stop};
use crate::recover::unclosed::junk_end;
use crate::recover::words::Word;
use crate::run::Trial;
use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::{Alphabet, Kind};

pub(crate) struct Recutting<'a, L> {
    lexer: L,
    alphabet: &'a Alphabet<'a>,
    input: &'a [u8],
    /// The kinds of the tokens that change the mode.
    switches: Vec<Kind>,
    stacks: Stacks,
    store: Vec<u32>,
    effort: usize,
}

impl<'a, L: Lexer> Recutting<'a, L> {
    pub fn new(
        lexer: L,
        alphabet: &'a Alphabet<'a>,
        input: &'a [u8],
        budget: &mut Budget,
    ) -> Result<Self, GaveUp> {
        let (mut switches, stacks, store) = Default::default();
        for kind in (0..alphabet.kind_count() as u32).map(Kind).filter(|&it| { lexer }.switch(it)) {
            budget.push(&mut switches, kind)?;
        }
        Ok(Self { lexer, alphabet, input, switches, stacks, store, effort: 0 })
    }

    /// The lexer as it was at a bookmark, and the modes that lie under those that it has room for.
    fn resume(&self, at: Bookmark) -> (L, Stack) {
        let (mut lexer, mut under) = (self.lexer, at.stack);
        lexer.recall(at.memory);
        if let Some(modes) = lexer.modes() {
            let (mut top, mut start) = ([0; Modes::MOST_LOADED], Modes::MOST_LOADED);
            while let Some((mode, rest)) = self.stacks.pop(under).filter(|_| start > 0) {
                (start, under) = (start - 1, rest);
                top[start] = mode as u8;
            }
            modes.load(&top[start..], under != Stack::EMPTY);
        }
        (lexer, under)
    }

    /// The first lexeme of `text` from a bookmark on. With no `trial`, any token is taken.
    fn cut(
        &mut self,
        text: &[u8],
        from: Bookmark,
        trial: Option<&mut Trial<'_>>,
        budget: &mut Budget,
    ) -> Result<Offered, GaveUp> {
        let (mut lexer, under) = self.resume(from);
        let (store, effort) = (&mut self.store, &mut self.effort);
        let mut parser = Offering { trial, text, store, budget, effort, taken: None };
        let (mut at, mut before) = (from.at as usize, from.stack);
        while at <= text.len() {
            let read = lexer.read(&mut parser, at);
            let kind = if let Ok(Next::Symbol(kind, _)) = read { Some(kind) } else { None };
            let (flow, mut stack) = (read.and_then(|next| parser.give(next)), under);
            for mode in lexer.modes().into_iter().flat_map(|it| it.list(parser.store)) {
                stack = self.stacks.push(stack, mode.into(), parser.budget)?;
            }
            let next = |at: usize| Bookmark { at: at as u32, memory: lexer.memory(), stack };
            match (flow, parser.taken.take()) {
                (Ok(Flow::Continue(end)), Some((kind, span))) => {
                    *parser.effort += end - from.at as usize;
                    return Ok(Offered::Taken(
                        kind,
                        Lexeme::new(Ok(kind), span, before, next(end)),
                    ));
                }
                (Ok(Flow::Continue(end)), None) if end == at => {}
                (Ok(Flow::Continue(end)), None) => (at, before) = (end, stack),
                (Ok(Flow::Break(_)), _) => break,
                (Err(Stop::GaveUp(reason)), _) => return Err(reason),
                (Err(Stop::Rejected(cause, span)), _) => {
                    // What is no token is never empty, or the lexer would find it again.
                    let end = kind.map_or_else(|| junk_end(text, cause, &span), |_| span.end);
                    let lexeme = Lexeme::new(kind.ok_or(cause), span, before, next(end));
                    *parser.effort += end - from.at as usize;
                    return Ok(Offered::Refused(Lexeme {
                        end: end.min(text.len()) as u32,
                        ..lexeme
                    }));
                }
            }
        }
        *parser.effort += text.len().saturating_sub(from.at as usize);
        Ok(Offered::End)
    }

    /// The token that all of `text` is in these modes.
    fn cut_whole(
        &mut self,
        text: &[u8],
        stack: Stack,
        budget: &mut Budget,
    ) -> Result<Option<(Kind, Lexeme)>, GaveUp> {
        Ok(match self.cut(text, Bookmark { stack, ..Bookmark::START }, None, budget)? {
            Offered::Taken(kind, lexeme) if lexeme.span() == (0..text.len()) => {
                Some((kind, lexeme))
            }
            _ => None,
        })
    }
}

impl<L: Lexer> Reader for Recutting<'_, L> {
    fn offer(
        &mut self,
        trial: &mut Trial<'_>,
        at: Bookmark,
        budget: &mut Budget,
    ) -> Result<Offered, GaveUp> {
        self.cut(self.input, at, Some(trial), budget)
    }

    fn after_removing(
        &mut self,
        first: &Lexeme,
        end: u32,
        _: Option<Kind>,
        _: &mut Budget,
    ) -> Result<Option<Bookmark>, GaveUp> {
        // A token with no text cannot be left untyped, so its change of mode stays.
        Ok(Some(match end {
            _ if end == first.start => first.next,
            _ => Bookmark { at: end, stack: first.stack, ..first.next },
        }))
    }

    fn after_inserting(
        &mut self,
        word: &Word,
        changes_mode: bool,
        at: Bookmark,
        budget: &mut Budget,
    ) -> Result<Option<Bookmark>, GaveUp> {
        let text = match word.spelling.filter(|_| !self.switches.is_empty()) {
            Some(text) if !changes_mode => text,
            None if !changes_mode => return Ok(Some(at)),
            Some(_) => return Ok(None),
            None => {
                let kind = self.switches.iter().find(|&&it| self.alphabet.class(it) == word.class);
                let Some(&kind) = kind else { return Ok(None) };
                let (mut lexer, mut stack) = self.resume(at);
                lexer.switch(kind);
                for mode in lexer.modes().into_iter().flat_map(|it| it.list(&[])) {
                    stack = self.stacks.push(stack, mode.into(), budget)?;
                }
                return Ok(Some(Bookmark { stack, ..at }));
            }
        };
        let token = self.cut_whole(text.as_bytes(), at.stack, budget)?;
        let token = token.filter(|&(kind, _)| self.alphabet.class(kind) == word.class);
        Ok(token.map(|(_, lexeme)| Bookmark { stack: lexeme.next.stack, ..at }))
    }

    fn kind_of(&mut self, text: &[u8], budget: &mut Budget) -> Option<Kind> {
        Some(self.cut_whole(text, Stack::EMPTY, budget).ok()??.0)
    }

    fn effort(&mut self) -> usize {
        core::mem::take(&mut self.effort)
    }
}

/// A trial, as a lexer sees it.
struct Offering<'r, 'a> {
    trial: Option<&'r mut Trial<'a>>,
    text: &'r [u8],
    store: &'r mut Vec<u32>,
    budget: &'r mut Budget,
    effort: &'r mut usize,
    taken: Option<(Kind, Range<usize>)>,
}

impl Parser for Offering<'_, '_> {
    fn piece(&self) -> Piece<'_> {
        Piece::whole(self.text)
    }

    fn take(&mut self, kind: Kind, span: Range<usize>) -> Result<bool, GaveUp> {
        let is_taken = self.trial.as_mut().map_or(Ok(true), |it| it.step(kind))?;
        self.taken = is_taken.then_some((kind, span));
        Ok(is_taken)
    }

    fn admits(&mut self, kind: Kind) -> Result<bool, GaveUp> {
        self.trial.as_mut().map_or(Ok(true), |it| it.admits(kind))
    }

    fn note_reread(&mut self, bytes: usize) {
        *self.effort += bytes;
        self.trial.iter_mut().for_each(|it| it.spend(bytes));
    }

    fn meter(&mut self) -> Result<(), GaveUp> {
        self.trial.as_mut().map_or(Ok(()), |it| it.meter())
    }

    fn store(&mut self) -> (Piece<'_>, &mut [u32]) {
        (Piece::whole(self.text), self.store)
    }

    fn widen_store(&mut self, words: usize) -> Result<(), GaveUp> {
        self.budget.lengthen(self.store, words, 0)
    }

    fn refuse(&mut self, cause: Cause, span: Range<usize>) -> Result<usize, Stop> {
        if cause == Cause::UnclosedNest {
            self.note_reread(self.text.len() - span.start);
        }
        self.meter()?;
        Err(Stop::Rejected(cause, span))
    }

    /// With something to meter, a lexer comes back after each token that it skips, which may change its mode.
    fn skim_tokens(
        &mut self,
        at: usize,
        mut cut: impl FnMut(Piece<'_>, usize, &mut usize) -> Next,
    ) -> Next {
        let mut reread = 1;
        let next = cut(self.piece(), at, &mut reread);
        self.note_reread(reread);
        next
    }
}
