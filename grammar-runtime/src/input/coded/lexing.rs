//! The token that is being made, and how the user's code changes it.

use super::tokens::{Stored, Token, TokenList, Vocabulary, push};
use crate::error::GaveUp;
use alloc::vec::Vec;
use core::fmt;
use core::marker::PhantomData;
use core::ops::Range;
use grammar_tables::CodedTables;

/// What becomes of a match.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Fate {
    Token,
    Skipped,
    More,
    Rejected,
}

/// All that the lexer's code can see or change, but for its own state.
pub struct Draft<'i> {
    pub(super) tokens: TokenList<'i>,
    pub(super) span: Range<usize>,
    pub(super) kind: u32,
    pub(super) fate: Fate,
    pub(super) is_hidden: bool,
    /// The empty tokens that are to follow it.
    pub(super) followers: Vec<u32>,
    pub(super) mode: u32,
    /// Those under it, the lowest first.
    pub(super) modes: Vec<u32>,
    /// Why the lexer must give up, once the code has returned.
    failure: Option<GaveUp>,
}

impl<'i> Draft<'i> {
    pub(super) fn new(tokens: TokenList<'i>) -> Self {
        Self {
            tokens,
            span: 0..0,
            kind: CodedTables::END,
            fate: Fate::Token,
            is_hidden: false,
            followers: Vec::new(),
            mode: 0,
            modes: Vec::new(),
            failure: None,
        }
    }

    #[inline]
    pub(super) fn check(&self) -> Result<(), GaveUp> {
        self.failure.map_or(Ok(()), Err)
    }

    fn note(&mut self, outcome: Result<(), GaveUp>) {
        self.failure = self.failure.or(outcome.err());
    }

    pub(super) fn set_kind(&mut self, kind: u32) {
        self.kind = kind;
        self.set_fate(Fate::Token);
    }

    pub(super) fn set_fate(&mut self, fate: Fate) {
        if self.fate != Fate::Rejected {
            self.fate = fate;
        }
    }

    pub(super) fn push_mode(&mut self, mode: u32) {
        let under = core::mem::replace(&mut self.mode, mode);
        let outcome = push(&mut self.modes, under, &mut self.tokens.heap);
        self.note(outcome);
    }

    pub(super) fn pop_mode(&mut self) {
        match self.modes.pop() {
            Some(mode) => self.mode = mode,
            None => self.fate = Fate::Rejected,
        }
    }

    /// Adds an empty token, just after the last that is shown.
    pub(super) fn insert(&mut self, kind: u32) {
        let at = self.tokens.last().span().end;
        self.add(kind, at..at);
    }

    fn add(&mut self, kind: u32, span: Range<usize>) {
        let outcome = match kind {
            CodedTables::END => Err(GaveUp::Lexer),
            _ => self.tokens.push(Stored::new(kind, span), false),
        };
        self.note(outcome);
    }

    /// `offset`, if the token can reach to there.
    fn reach(&mut self, offset: Option<usize>) -> Option<usize> {
        let offset = offset.filter(|&it| self.tokens.input.get(self.span.start..it).is_some());
        self.note(offset.map(drop).ok_or(GaveUp::Lexer));
        offset
    }
}

/// The token that the lexer is making, as its predicates, its actions and its filter see it.
/// [The module](crate::code) has an example.
///
/// Lengths are in bytes. One that leaves the input or the token, or that splits a character, ends the
/// call with [`Error::Lexer`](crate::Error::Lexer).
pub struct Lexing<'a, 'i, K> {
    draft: &'a mut Draft<'i>,
    kinds: PhantomData<K>,
}

impl<'a, 'i, K: Vocabulary> Lexing<'a, 'i, K> {
    #[doc(hidden)]
    pub fn new(draft: &'a mut Draft<'i>) -> Self {
        Self { draft, kinds: PhantomData }
    }

    /// The token's text, up to the place of the code in its rule.
    #[must_use]
    pub fn text(&self) -> &'i str {
        &self.draft.tokens.input[self.span()]
    }

    /// The bytes of that text.
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.draft.span.clone()
    }

    /// All of the input before that text.
    #[must_use]
    pub fn before(&self) -> &'i str {
        &self.draft.tokens.input[..self.draft.span.start]
    }

    /// All of the input after it. ANTLR's `_input.LA(1)` is the first character of this.
    #[must_use]
    pub fn rest(&self) -> &'i str {
        &self.draft.tokens.input[self.draft.span.end..]
    }

    /// The last token that the parser will see, or the one `skipped` before that. Before the first comes `EOF`.
    #[must_use]
    pub fn previous(&self, skipped: usize) -> Token<'_, K> {
        self.draft.tokens.latest(skipped)
    }

    /// What the token is. A predicate runs before that is known, and gets `EOF`.
    #[must_use]
    pub fn kind(&self) -> K {
        K::KINDS[self.draft.kind as usize]
    }

    /// Whether the token is kept from the parser, as by `channel(HIDDEN)`.
    #[must_use]
    pub fn is_hidden(&self) -> bool {
        self.draft.is_hidden
    }

    /// The mode in which the next token will be read.
    #[must_use]
    pub fn mode(&self) -> K::Mode {
        K::MODES[self.draft.mode as usize]
    }

    /// As the command `type`.
    pub fn set_kind(&mut self, kind: K) {
        self.draft.set_kind(kind.number());
    }

    /// As `channel(HIDDEN)`. Predicates can still see the token.
    pub fn hide(&mut self) {
        self.draft.is_hidden = true;
    }

    /// Gives a hidden token to the parser after all.
    pub fn show(&mut self) {
        self.draft.is_hidden = false;
    }

    /// As `skip`: the token is dropped.
    pub fn skip(&mut self) {
        self.draft.set_fate(Fate::Skipped);
    }

    /// As `more`: its text begins the next token.
    pub fn more(&mut self) {
        self.draft.set_fate(Fate::More);
    }

    /// Makes the token a syntax error.
    pub fn reject(&mut self) {
        self.draft.fate = Fate::Rejected;
    }

    /// As `mode`.
    pub fn set_mode(&mut self, mode: K::Mode) {
        self.draft.mode = K::mode_number(mode);
    }

    /// As `pushMode`.
    pub fn push_mode(&mut self, mode: K::Mode) {
        self.draft.push_mode(K::mode_number(mode));
    }

    /// As `popMode`. With no mode to go back to, the token is a syntax error.
    pub fn pop_mode(&mut self) {
        self.draft.pop_mode();
    }

    /// Adds the first `length` bytes of [`rest`](Self::rest) to the token.
    pub fn take(&mut self, length: usize) {
        let end = self.draft.span.end;
        self.draft.span.end = self.draft.reach(end.checked_add(length)).unwrap_or(end);
    }

    /// Leaves the token's last `length` bytes to be read again.
    pub fn give_back(&mut self, length: usize) {
        let end = self.draft.span.end;
        self.draft.span.end = self.draft.reach(end.checked_sub(length)).unwrap_or(end);
    }

    /// Makes its first `length` bytes a token of their own, of `kind`. The rest is still this token.
    pub fn split(&mut self, length: usize, kind: K) {
        let Range { start, end } = self.span();
        if let Some(middle) = self.draft.reach(start.checked_add(length).filter(|&it| it <= end)) {
            self.draft.add(kind.number(), start..middle);
            self.draft.span.start = middle;
        }
    }

    /// Puts an empty token before this one. It lies at the end of [the previous one](Self::previous).
    pub fn insert_before(&mut self, kind: K) {
        self.draft.insert(kind.number());
    }

    /// Puts an empty token after this one. The filter does not see it.
    pub fn insert_after(&mut self, kind: K) {
        let outcome = push(&mut self.draft.followers, kind.number(), &mut self.draft.tokens.heap);
        self.draft.note(outcome);
    }
}

impl<K: Vocabulary + fmt::Debug> fmt::Debug for Lexing<'_, '_, K> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:?} {:?} at {:?}", self.kind(), self.text(), self.span())
    }
}
