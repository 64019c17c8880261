//! The user's own `lexer`.

use super::{Lexer, Next, Parser, Stop, as_text};
use crate::error::{Cause, GaveUp};
use core::ops::Range;
use grammar_tables::{Arms, Kind, SKIP};

/// No lexer has a use for more empty tokens than this for each byte, and for the input itself.
const MOST_EMPTY: usize = 64;

/// Takes the number of the arm that a token matches, and returns whether it wants more.
pub type TakeToken<'a> = &'a mut dyn FnMut(usize, Range<usize>) -> bool;

#[derive(Clone, Copy)]
pub struct Own<'t> {
    arms: Arms<'t>,
    lex: fn(&str, TakeToken<'_>),
}

impl<'t> Own<'t> {
    /// `lex` is what the macro makes of the directive.
    pub const fn new(arms: Arms<'t>, lex: fn(&str, TakeToken<'_>)) -> Self {
        Self { arms, lex }
    }

    fn read_all(&self, parser: &mut impl Parser, bytes: &[u8]) -> Result<Next, Stop> {
        let Some(text) = as_text(parser, bytes)? else { return Ok(Next::Rest(bytes.len())) };
        let mut tokens_left = (text.len() + 1).saturating_mul(MOST_EMPTY + 1);
        let (mut end, mut outcome) = (0, Ok(()));
        (self.lex)(text, &mut |arm, span| {
            if span.start < end || text.get(span.clone()).is_none() || tokens_left == 0 {
                outcome = Err(GaveUp::Lexer.into());
                return false;
            }
            (end, tokens_left) = (span.end, tokens_left - 1);
            let next = match self.arms.kind(arm) {
                Some(SKIP) => return true,
                Some(kind) => Next::Symbol(Kind(kind), span),
                None => Next::Unreadable(Cause::Unknown, span),
            };
            outcome = parser.give(next).map(drop);
            outcome.is_ok()
        });
        outcome.map(|()| Next::Rest(text.len()))
    }
}

impl Lexer for Own<'_> {
    fn read(&mut self, parser: &mut impl Parser, _: usize) -> Result<Next, Stop> {
        parser.with_input(|parser, bytes| self.read_all(parser, bytes)).ok_or(GaveUp::NoStream)?
    }

    fn reads_all_at_once(&self) -> bool {
        true
    }
}
