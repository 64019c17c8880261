//! The symbols of a whole text, for the passes that have no machine to drive.

use super::{Next, Piece, Scan};
use crate::limits::Work;
use crate::run::Stop;
use crate::tables::{Alphabet, Kind};
use core::ops::Range;

pub(crate) struct Symbols<'a> {
    alphabet: &'a Alphabet<'a>,
    piece: Piece<'a>,
    scan: Scan,
    at: usize,
}

impl<'a> Symbols<'a> {
    pub fn new(alphabet: &'a Alphabet<'a>, text: &'a str) -> Self {
        let piece = Piece { bytes: text.as_bytes(), is_last: true };
        Self { alphabet, piece, scan: Scan::default(), at: 0 }
    }

    #[inline]
    pub fn next(&mut self, work: &mut Work) -> Result<Option<(Kind, Range<usize>)>, Stop> {
        loop {
            let next = (self.alphabet.reader)(self.alphabet, &mut self.scan, self.piece, self.at);
            work.spend(core::mem::take(&mut self.scan.reread));
            work.settle()?;
            match next {
                Next::Symbol(kind, span) => {
                    self.at = span.end;
                    return Ok(Some((kind, span)));
                }
                Next::Skipped(end) => self.at = end,
                Next::Rest(_) => return Ok(None),
                Next::Unreadable(kind, span) => return Err(Stop::Rejected(kind, span)),
            }
        }
    }
}
