//! `input tokens` and `input words`: skip white space, then take the longest match.

use super::attempt::{Attempt, is_token, word_end};
use super::utf8::{Decoded, decode, last_char};
use super::{Lexer, Next, Parser, Piece, Stop};
use crate::error::{Cause, FOUND_BYTES};
use core::ops::Range;
use grammar_tables::{IS_FAST, Kind, Loop, NONE, SKIP, TokenTables, is_white_space};

#[derive(Clone, Copy)]
pub struct Tokens<'t> {
    pub(super) tables: &'t TokenTables<'t>,
    /// Whether the character before the next token joins its neighbours.
    pub(super) is_in_word: bool,
    /// The token that the last piece ended in.
    unfinished: Option<Attempt>,
}

/// The kind and the length of a token.
type Match = Option<(u32, usize)>;

impl Lexer for Tokens<'_> {
    #[inline]
    fn read(&mut self, parser: &mut impl Parser, at: usize) -> Result<Next, Stop> {
        Ok(parser.skim_tokens(at, |piece, at, reread| self.cut(piece, at, reread)))
    }

    #[cfg(feature = "alloc")]
    fn memory(&self) -> u16 {
        self.is_in_word.into()
    }

    #[cfg(feature = "alloc")]
    fn recall(&mut self, memory: u16) {
        self.is_in_word = memory != 0;
    }
}

impl<'t> Tokens<'t> {
    pub const fn new(tables: &'t TokenTables<'t>) -> Self {
        Self { tables, is_in_word: false, unfinished: None }
    }

    #[inline]
    pub(super) fn cut(&mut self, piece: Piece<'_>, at: usize, reread: &mut usize) -> Next {
        if IS_FAST && let Some(next) = self.cut_ordinary(piece.bytes, at) {
            return next;
        }
        self.cut_any(piece, at, reread)
    }

    /// A shortcut for a token that has ASCII at both ends and after it, and that ends where the automaton
    /// stops. For any other it changes nothing.
    #[inline(always)]
    fn cut_ordinary(&mut self, bytes: &[u8], from: usize) -> Option<Next> {
        let tables = self.tables;
        if self.unfinished.is_some() {
            return None;
        }
        let at = pass_blanks(bytes, from);
        let rest = bytes.get(at..).filter(|rest| rest.first().is_some_and(u8::is_ascii_graphic))?;
        let mut attempt = Attempt::new(tables.start(self.is_in_word & (at == from)));
        attempt.skim(&tables.states, rest);
        let &[last, next] = rest.get(attempt.length.checked_sub(1)?..)?.first_chunk()?;
        if !(last | next).is_ascii() {
            return None;
        }
        let kind = tables.kind_before(&tables.states.at(attempt.state), next.into());
        let (kind, length) = matched(kind, attempt.length)?;
        self.is_in_word = tables.joins(last.into());
        Some(token(kind, at..at + length))
    }

    #[inline(never)]
    fn cut_any(&mut self, piece: Piece<'_>, mut at: usize, reread: &mut usize) -> Next {
        let mut attempt = match self.unfinished.take() {
            Some(attempt) => attempt,
            None => loop {
                if IS_FAST {
                    let from = at;
                    at = pass_blanks(piece.bytes, from);
                    self.is_in_word &= at == from;
                }
                match decode(piece, at) {
                    Decoded::Char(c) if is_white_space(c) => at += c.len_utf8(),
                    Decoded::End | Decoded::Unfinished => return Next::Rest(at),
                    _ => break Attempt::new(self.tables.start(self.is_in_word)),
                }
                self.is_in_word = false;
            },
        };
        let rest = piece.after(at);
        let stop = attempt.run_to_end(&self.tables.states, rest);
        if let Some((kind, length)) = self.longest_match(attempt, stop, rest) {
            self.is_in_word = self.tables.joins(last_char(&rest.bytes[..length]));
            *reread += attempt.length - length;
            return token(kind, at..at + length);
        }
        let fault = match stop {
            Decoded::Unfinished => None,
            Decoded::Invalid => Some(Next::invalid_utf8(at + attempt.length)),
            _ => self.unknown_word(piece, at, Cause::of_no_token(stop)),
        };
        match fault {
            Some(_) => (self.is_in_word, *reread) = (false, *reread + attempt.length),
            None => self.unfinished = Some(attempt),
        }
        fault.unwrap_or(Next::Rest(at))
    }

    /// Most tokens end where the automaton has `stopped`, so the matches on the way are looked at only
    /// if not.
    fn longest_match(&self, stopped: Attempt, stop: Decoded, rest: Piece<'_>) -> Match {
        let mut longest = self.ending(stopped, stop);
        if longest.is_none() && stop != Decoded::Unfinished {
            let note =
                |attempt, next| longest = self.ending(attempt, Decoded::Char(next)).or(longest);
            Attempt::new(self.tables.start(self.is_in_word)).run(&self.tables.states, rest, note);
        }
        longest
    }

    /// The token that ends where `attempt` is, if `next` comes after it.
    fn ending(&self, attempt: Attempt, next: Decoded) -> Match {
        let state = self.tables.states.at(attempt.state);
        let kind = match next {
            Decoded::Char(c) => self.tables.kind_before(&state, c),
            Decoded::End | Decoded::Invalid => state.kind,
            Decoded::Unfinished => NONE,
        };
        matched(kind, attempt.length)
    }

    #[cold]
    fn unknown_word(&self, piece: Piece<'_>, start: usize, cause: Cause) -> Option<Next> {
        let states = &self.tables.states;
        let end = word_end(|c| self.tables.joins(c), piece, start)?;
        // If it matches alone, then what stopped it is the character before.
        let is_word = is_token(states, &piece.bytes[start..end])
            && end - start <= FOUND_BYTES
            && self.tables.joins(last_char(&piece.bytes[..end]));
        Some(Next::Unreadable(if is_word { Cause::Touching } else { cause }, start..end))
    }
}

#[inline]
fn token(kind: u32, span: Range<usize>) -> Next {
    if kind == SKIP { Next::Passed(span.end) } else { Next::Symbol(Kind(kind), span) }
}

/// Passes ASCII's white space, or most of it.
#[inline(always)]
fn pass_blanks(bytes: &[u8], mut at: usize) -> usize {
    // Whether one space comes is hard to predict, so that takes no branch.
    at += usize::from(bytes.get(at) == Some(&b' '));
    if bytes.get(at).is_some_and(|&byte| byte <= b' ') { Loop::BLANKS.pass(bytes, at) } else { at }
}

/// A token is never empty, whatever the tables say, so reading always moves on.
#[inline(always)]
fn matched(kind: u32, length: usize) -> Match {
    (kind != NONE && length > 0).then_some((kind, length))
}
