//! Symbols that are not cut by our own lexer.

use crate::error::{Cause, GaveUp};
use crate::tables::{Alphabet, Kind};
use core::ops::Range;
use core::panic::RefUnwindSafe;

/// Takes a symbol, or text that is none, and returns whether it wants more.
pub(crate) type TakeSymbol<'a> = &'a mut dyn FnMut(Result<Kind, Cause>, Range<usize>) -> bool;

/// Feeds a machine with kinds and spans. Spans may be empty, and never run backwards.
///
/// Its bounds keep a `Stream` as free to move between threads as its scratch is.
pub(crate) trait Supplier: Sync + RefUnwindSafe {
    fn supply(
        &self,
        alphabet: &Alphabet<'_>,
        input: &[u8],
        take: TakeSymbol<'_>,
    ) -> Result<(), GaveUp>;
}

/// Takes the number of the arm that a token matches, and returns whether it wants more.
pub type TakeToken<'a> = &'a mut dyn FnMut(usize, Range<usize>) -> bool;

/// What the macro makes of `lexer`.
pub struct OwnLexer(pub fn(&str, TakeToken<'_>));

impl OwnLexer {
    /// No lexer has a use for more empty tokens than this for each byte, and for the input itself.
    const MOST_EMPTY: usize = 64;
}

impl Supplier for OwnLexer {
    fn supply(
        &self,
        alphabet: &Alphabet<'_>,
        input: &[u8],
        take: TakeSymbol<'_>,
    ) -> Result<(), GaveUp> {
        let input = match str::from_utf8(input) {
            Ok(text) => text,
            Err(error) => {
                take(Err(Cause::InvalidUtf8), error.valid_up_to()..error.valid_up_to() + 1);
                return Ok(());
            }
        };
        let mut tokens_left = (input.len() + 1).saturating_mul(Self::MOST_EMPTY + 1);
        let (mut end, mut outcome) = (0, Ok(()));
        self.0(input, &mut |arm, span| {
            if span.start < end || input.get(span.clone()).is_none() || tokens_left == 0 {
                outcome = Err(GaveUp::Lexer);
                return false;
            }
            (end, tokens_left) = (span.end, tokens_left - 1);
            let kind = alphabet.commands.arm_kind(arm);
            kind == Some(Alphabet::SKIP) || take(kind.map(Kind).ok_or(Cause::Unknown), span)
        });
        outcome
    }
}
