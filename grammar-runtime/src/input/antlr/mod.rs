//! The lexer of an ANTLR grammar: the longest match in the current mode, and then its commands.

mod deep;
mod modes;

use super::attempt::{Attempt, word_end};
use super::utf8::Decoded;
use super::{Lexer, Next, Parser, Piece, Stop, Unfinished};
use crate::error::{Cause, GaveUp};
use grammar_tables::{AntlrTables, Command, Kind, NONE};
#[cfg(feature = "alloc")]
use {super::TakeSkipped, core::ops::Range, grammar_tables::SkipTables};

pub(super) use deep::Search;
pub use modes::Modes;

/// After this many matches of no text in a row, modes are only leading to each other.
const MOST_EMPTY: usize = 256;
/// The first size of a store, in words. It doubles from there.
const LEAST_STORE: usize = 32;

#[derive(Clone, Copy)]
pub struct Antlr<'t> {
    tables: &'t AntlrTables<'t>,
    modes: Modes,
    /// The bytes that `more` has put at the front of the next token, and whether it has hidden that.
    more: usize,
    is_hidden: bool,
    empty_matches: usize,
    /// The match that the last piece ended in.
    unfinished: Option<Attempt>,
    stage: Stage,
    /// The size that it has left the store at.
    store_words: usize,
    /// Whether it gives the tokens that are skipped or hidden too.
    shows_all: bool,
}

/// What becomes of a match.
enum Fate {
    Token,
    Skipped,
    More,
    /// A search must find it again.
    Unknown,
    Fails,
}

/// What it has to do next. Only the first two need no store, and so can be done while the parser skims.
#[derive(Clone, Copy)]
enum Stage {
    /// Nothing has been read.
    Beginning,
    Cutting,
    /// Modes must be moved to the store, or back.
    Balancing,
    Searching(Search),
    /// A token has said that the input ends.
    Ended,
}

impl Lexer for Antlr<'_> {
    #[inline]
    fn read(&mut self, parser: &mut impl Parser, mut at: usize) -> Result<Next, Stop> {
        loop {
            let next = match self.stage {
                Stage::Beginning | Stage::Cutting => {
                    parser.skim_tokens(at, |piece, at, reread| self.cut(piece, at, reread))
                }
                Stage::Balancing => {
                    self.balance(parser);
                    continue;
                }
                Stage::Searching(search) => self.search(search, parser, at)?,
                Stage::Ended => Next::Rest(parser.piece().bytes.len()),
            };
            match next {
                Next::Passed(end) if !self.is_cutting() => at = end,
                next => return Ok(next),
            }
        }
    }

    #[cfg(feature = "alloc")]
    fn find_skipped(
        &self,
        _: &SkipTables<'_>,
        input: &[u8],
        _: &[Range<usize>],
        take: TakeSkipped<'_>,
    ) {
        super::skipped::list(Self { shows_all: true, ..*self }, input, take);
    }

    #[cfg(feature = "alloc")]
    fn memory(&self) -> u16 {
        match self.stage {
            Stage::Beginning => 0,
            Stage::Ended => 1,
            _ => 2 + self.empty_matches.min(MOST_EMPTY + 1) as u16,
        }
    }

    #[cfg(feature = "alloc")]
    fn recall(&mut self, memory: u16) {
        self.stage = [Stage::Beginning, Stage::Ended, Stage::Cutting][memory.min(2) as usize];
        self.empty_matches = memory.saturating_sub(2).into();
    }

    #[cfg(feature = "alloc")]
    fn modes(&mut self) -> Option<&mut Modes> {
        Some(&mut self.modes)
    }

    #[cfg(feature = "alloc")]
    fn switch(&mut self, kind: Kind) -> bool {
        let _ = self.run_commands(kind);
        self.tables.commands(kind).any(Command::changes_mode)
    }

    fn unfinished(&self) -> Unfinished<'_> {
        if matches!(self.stage, Stage::Beginning) {
            Unfinished::Nothing
        } else {
            Unfinished::Symbol
        }
    }
}

impl<'t> Antlr<'t> {
    pub const fn new(tables: &'t AntlrTables<'t>) -> Self {
        Self {
            tables,
            modes: Modes::FIRST,
            more: 0,
            is_hidden: false,
            empty_matches: 0,
            unfinished: None,
            stage: Stage::Beginning,
            store_words: 0,
            shows_all: false,
        }
    }

    #[inline]
    fn is_cutting(&self) -> bool {
        matches!(self.stage, Stage::Beginning | Stage::Cutting)
    }

    fn cut(&mut self, piece: Piece<'_>, mut at: usize, reread: &mut usize) -> Next {
        while self.is_cutting() {
            let rest = piece.after(at + self.more);
            // ANTLR tries its rules at the end of the input only if a token is due.
            let is_due = || self.more > 0 || matches!(self.stage, Stage::Beginning);
            if rest.bytes.is_empty() && !(piece.is_last && is_due()) {
                return Next::Rest(at);
            }
            self.stage = Stage::Cutting;
            let fresh = Attempt::new(self.tables.start(self.modes.current.into()));
            let mut attempt = self.unfinished.take().unwrap_or(fresh);
            let stop = attempt.run_to_end(&self.tables.states, rest);
            let longest = match stop {
                Decoded::Unfinished => None,
                _ => self.longest_match([fresh, attempt], stop, rest),
            };
            let Some((kind, length)) = longest else {
                let fault = self.fault(attempt.length, stop, piece, at);
                *reread += fault.as_ref().map_or(0, |_| attempt.length);
                return fault.unwrap_or_else(|| {
                    self.unfinished = Some(attempt);
                    Next::Rest(at)
                });
            };
            *reread += attempt.length - length;
            match self.obey(kind, at, length) {
                Next::Passed(end) if *reread == 0 || end == at => at = end,
                next => return next,
            }
        }
        Next::Passed(at)
    }

    /// Most tokens end where the automaton stops, so the matches on the way are looked at only if not.
    #[inline]
    fn longest_match(
        &self,
        [mut fresh, stopped]: [Attempt; 2],
        stop: Decoded,
        rest: Piece<'_>,
    ) -> Option<(Kind, usize)> {
        let last = self.tables.states.at(stopped.state);
        let kind = if stop == Decoded::End { self.tables.kind_at_end(&last) } else { last.kind };
        let mut longest = (kind != NONE).then_some((Kind(kind), stopped.length));
        if longest.is_none() {
            fresh.run(&self.tables.states, rest, |Attempt { state, length }, _| {
                let kind = self.tables.states.at(state).kind;
                if kind != NONE {
                    longest = Some((Kind(kind), length));
                }
            });
        }
        longest
    }

    /// Acts on a match of `length` bytes, in the token that begins `at`.
    #[inline]
    fn obey(&mut self, kind: Kind, at: usize, length: usize) -> Next {
        let span = at..at + self.more + length;
        self.empty_matches = if length == 0 { self.empty_matches + 1 } else { 0 };
        let fate = match self.run_commands(kind) {
            Ok(_) if self.empty_matches > MOST_EMPTY => Fate::Fails,
            Ok(fate) => fate,
            Err(reason) => return Next::GaveUp(reason),
        };
        let next = match fate {
            Fate::Unknown => return Next::Passed(at),
            Fate::More => {
                self.more = span.len();
                return Next::Passed(at);
            }
            Fate::Token if !self.is_hidden => Next::Symbol(kind, span),
            Fate::Token | Fate::Skipped if self.shows_all => Next::Symbol(kind, span),
            Fate::Token | Fate::Skipped => Next::Passed(span.end),
            Fate::Fails => Next::Unreadable(Cause::Unexpected, span),
        };
        (self.more, self.is_hidden) = (0, false);
        next
    }

    #[inline]
    fn run_commands(&mut self, kind: Kind) -> Result<Fate, GaveUp> {
        let (mut fate, depth) = (Fate::Token, self.modes.near_count);
        for command in self.tables.commands(kind) {
            match command {
                Command::Skip => fate = Fate::Skipped,
                Command::More => fate = Fate::More,
                Command::Hide(is_hidden) => self.is_hidden = is_hidden,
                Command::Recur => {
                    (fate, self.stage) = (Fate::Unknown, Stage::Searching(Search::default()))
                }
                Command::End => (fate, self.stage) = (Fate::Skipped, Stage::Ended),
                Command::PopMode if self.modes.pop()? => {}
                Command::PopMode => return Ok(Fate::Fails),
                Command::PushMode(mode) => self.modes.push(mode as u8),
                Command::SetMode(mode) => self.modes.current = mode as u8,
            }
        }
        if self.modes.near_count != depth && self.is_cutting() {
            // Going back down the stack comes to an end, however little it reads.
            self.empty_matches =
                self.empty_matches.saturating_sub((self.modes.near_count < depth).into());
            if self.modes.is_nearly_full() || self.modes.is_nearly_empty() {
                self.stage = Stage::Balancing;
            }
        }
        Ok(fate)
    }

    /// Why nothing matches, if `stop` came after `length` bytes. `None` until more input tells.
    #[cold]
    fn fault(&mut self, length: usize, stop: Decoded, piece: Piece<'_>, at: usize) -> Option<Next> {
        let (from, mode) = (at + self.more, self.tables.states.alphabet.mode);
        let next = match stop {
            Decoded::Unfinished => return None,
            Decoded::Invalid => Next::invalid_utf8(from + length),
            // As in ANTLR, text that is waiting for `more` is dropped at the end of the input.
            _ if from == piece.bytes.len() => Next::Passed(from),
            _ => Next::Unreadable(
                Cause::of_no_token(stop),
                at..word_end(|c| mode.joins(c), piece, at)?,
            ),
        };
        (self.more, self.is_hidden) = (0, false);
        Some(next)
    }
}

/// What needs the parser's store. That holds the lowest modes, and then the words of a search.
impl Antlr<'_> {
    #[cold]
    fn balance(&mut self, parser: &mut impl Parser) {
        self.has_lost_store(parser);
        if self.modes.is_nearly_empty() {
            self.modes.fetch_batch(parser.store().1);
        } else if self.modes.is_nearly_full() {
            let has_room = self.modes.stored_words() + Modes::BATCH_WORDS <= self.store_words;
            match if has_room { Ok(()) } else { self.double_store(parser) } {
                Ok(()) => self.modes.store_batch(parser.store().1),
                Err(reason) => self.modes.forget_batch(reason),
            }
        }
        self.stage = Stage::Cutting;
    }

    /// Goes on with the `search` for a match, in the token that begins `at`.
    #[cold]
    fn search(
        &mut self,
        mut search: Search,
        parser: &mut impl Parser,
        at: usize,
    ) -> Result<Next, GaveUp> {
        if self.has_lost_store(parser) {
            search = Search::default();
        }
        let (program, mode) = (&self.tables.program, self.modes.current.into());
        let stop = loop {
            let (piece, store) = parser.store();
            let words = &mut store[self.modes.stored_words()..];
            let rest = piece.after(at + self.more);
            match (search.run(program, mode, rest, words, &mut |_, _| true), search.stop) {
                (Ok(0), None) => break Decoded::Unfinished,
                (Ok(0), Some(stop)) => break stop,
                (Ok(work), _) => {
                    parser.note_reread(work);
                    parser.meter()?;
                }
                (Err(_), _) => {
                    self.double_store(parser)?;
                    search = Search::default();
                }
            }
        };
        self.stage = Stage::Cutting;
        let moves_on = |&(kind, length): &(Kind, usize)| {
            length > 0 || self.tables.commands(kind).any(Command::changes_mode)
        };
        if let Some((kind, length)) =
            search.longest.filter(moves_on).filter(|_| search.stop.is_some())
        {
            return Ok(self.obey(kind, at, length));
        }
        Ok(self.fault(search.length, stop, parser.piece(), at).unwrap_or_else(|| {
            self.stage = Stage::Searching(search);
            Next::Rest(at)
        }))
    }

    fn double_store(&mut self, parser: &mut impl Parser) -> Result<(), GaveUp> {
        let words = LEAST_STORE.max(self.store_words.saturating_mul(2));
        parser.widen_store(words).map(|()| self.store_words = words)
    }

    /// Whether the parser has taken its store back. If so, it forgets what was there.
    fn has_lost_store(&mut self, parser: &mut impl Parser) -> bool {
        let words = parser.store().1.len();
        let is_lost = words < core::mem::replace(&mut self.store_words, words);
        if is_lost {
            self.modes.forget_store(parser.shortage());
        }
        is_lost
    }
}
