//! Cuts a whole input: the longest match, its actions and commands, and then the filter.

use super::super::attempt::word_end;
use super::super::{Piece, TakeSkipped};
use super::Hooks;
use super::lexing::{Draft, Fate};
use super::matching::Match;
use super::tokens::{Stored, TokenList};
use crate::error::{Cause, GaveUp};
use alloc::vec::Vec;
use grammar_tables::{CodedTables, Effect};

/// After this many matches in a row that get no further, and one for each mode that they can pop, the code
/// is going round in a circle.
const MOST_IDLE: usize = 256;

/// Counts work that is more than reading each byte once.
pub(super) type Meter<'a> = &'a mut dyn FnMut(usize) -> Result<(), GaveUp>;

pub(super) struct Cutter<'c, 'i> {
    pub tables: &'c CodedTables<'c>,
    pub hooks: &'c mut dyn Hooks,
    pub draft: Draft<'i>,
    pub meter: Meter<'c>,
    /// For a match that is too deep for the automaton.
    pub search_words: Vec<u32>,
    /// What is told of each token that the parser does not get.
    pub take_skipped: Option<TakeSkipped<'c>>,
}

impl<'c, 'i> Cutter<'c, 'i> {
    pub fn new(
        tables: &'c CodedTables<'c>,
        hooks: &'c mut dyn Hooks,
        draft: Draft<'i>,
        meter: Meter<'c>,
    ) -> Self {
        Self { tables, hooks, draft, meter, search_words: Vec::new(), take_skipped: None }
    }

    pub fn cut(mut self) -> Result<TokenList<'i>, GaveUp> {
        let length = self.draft.tokens.input.len();
        let (mut furthest, mut idle_left, mut is_due) = (0, MOST_IDLE, true);
        // ANTLR tries its rules at the end of the input only if a token is due.
        while self.draft.span.end < length || is_due {
            let Some(read) = self.make_token()? else { break };
            let end = self.draft.span.end;
            if end > furthest {
                (furthest, idle_left) = (end, MOST_IDLE + self.draft.modes.len());
            }
            idle_left = idle_left.checked_sub(1).ok_or(GaveUp::Lexer)?;
            if read > end {
                (self.meter)(read - end)?;
            }
            is_due = self.draft.fate == Fate::More;
        }
        self.end(length)
    }

    /// Makes a token, or a part of one. Returns how far it has read, or `None` if there are no more.
    fn make_token(&mut self) -> Result<Option<usize>, GaveUp> {
        let (from, draft) = (self.draft.span.end, &mut self.draft);
        if core::mem::replace(&mut draft.fate, Fate::Token) != Fate::More {
            (draft.span.start, draft.is_hidden) = (from, false);
        }
        draft.kind = CodedTables::END;
        let Match { longest, read, stop } = self.longest_match(from)?;
        let Some((outcome, end)) = longest else {
            return Ok(self.pass_junk(Cause::of_no_token(stop), from)?.then_some(read));
        };
        self.draft.span.end = end;
        for effect in self.tables.effects(outcome) {
            self.apply(effect, from)?;
        }
        if self.draft.fate == Fate::Token && self.draft.kind != CodedTables::END {
            self.hooks.filter(&mut self.draft);
        }
        if self.draft.fate == Fate::Token && self.draft.kind == CodedTables::END {
            return Ok(None);
        }
        self.store().map(|()| Some(read))
    }

    /// Returns whether there was any. As in ANTLR, text that waits for `more` is dropped at the end of the input.
    #[cold]
    fn pass_junk(&mut self, cause: Cause, from: usize) -> Result<bool, GaveUp> {
        let (input, start) = (self.draft.tokens.input.as_bytes(), self.draft.span.start);
        if from == input.len() {
            return Ok(false);
        }
        let joins = |c: char| self.tables.states.alphabet.mode.joins(c);
        let end = word_end(joins, Piece::whole(input), start).unwrap_or(input.len());
        self.draft.span.end = end.max(from);
        self.draft.tokens.push(Stored::new(CodedTables::END, start..end).faulty(cause), false)?;
        Ok(true)
    }

    /// The match began at `from`.
    #[inline]
    fn apply(&mut self, effect: Effect, from: usize) -> Result<(), GaveUp> {
        let draft = &mut self.draft;
        match effect {
            Effect::Type(kind) => draft.set_kind(kind),
            Effect::Skip => draft.set_fate(Fate::Skipped),
            Effect::More => draft.set_fate(Fate::More),
            Effect::Hide(is_hidden) => draft.is_hidden = is_hidden,
            Effect::PopMode => draft.pop_mode(),
            Effect::PushMode(mode) => draft.push_mode(mode),
            Effect::SetMode(mode) => draft.mode = mode,
            Effect::Act(call) => _ = self.hooks.lex(call, draft),
            Effect::Trace(index) => self.run_traced(index, from)?,
            Effect::Reject => draft.fate = Fate::Rejected,
            Effect::Recur => unreachable!("the search has found the match"),
        }
        Ok(())
    }

    fn store(&mut self) -> Result<(), GaveUp> {
        let draft = &mut self.draft;
        let token = Stored::new(draft.kind, draft.span.clone());
        if let Some(take) = &mut self.take_skipped
            && (draft.fate == Fate::Skipped || draft.fate == Fate::Token && draft.is_hidden)
        {
            take(draft.span.clone(), draft.kind);
        }
        match draft.fate {
            Fate::Token => draft.tokens.push(token, draft.is_hidden)?,
            Fate::Rejected => draft.tokens.push(token.faulty(Cause::Unexpected), false)?,
            Fate::Skipped => {}
            Fate::More => return draft.check(),
        }
        for index in 0..draft.followers.len() {
            draft.insert(draft.followers[index]);
        }
        draft.followers.clear();
        draft.check()
    }

    /// Shows the filter the end of the input, which it may put tokens before.
    fn end(mut self, length: usize) -> Result<TokenList<'i>, GaveUp> {
        let draft = &mut self.draft;
        (draft.span, draft.kind) = (length..length, CodedTables::END);
        (draft.fate, draft.is_hidden) = (Fate::Token, false);
        self.hooks.filter(draft);
        if draft.kind == CodedTables::END && draft.fate != Fate::Rejected {
            draft.fate = Fate::Skipped;
        }
        self.store()?;
        self.draft.tokens.push(Stored::new(CodedTables::END, length..length), false)?;
        Ok(self.draft.tokens)
    }
}
