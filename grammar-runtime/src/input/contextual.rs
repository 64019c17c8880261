//! `input contextual`: the longest match among the terminals that can come next.
//!
//! The automaton is the one for all the terminals. Its matches are offered to the parser, longest
//! first, and the parser nearly always takes the first. So it is rarely asked what it expects.

use super::attempt::{Attempt, is_token, word_end};
use super::nested::Nesting;
use super::utf8::{Decoded, decode};
use super::{Lexer, Next, Parser, Piece, Stop, Unfinished};
use crate::error::{Cause, GaveUp};
use core::ops::Range;
use grammar_tables::{Context, ContextualTables, Kind, LexerState, List, NONE, Nest};

/// After this many bytes of a match, and again each time that it has tripled, the parser is asked
/// whether going on can be of use. Otherwise a pattern for the rest of the line would read that far
/// from every token. Most tokens are shorter, and never pay for the question.
const FIRST_LOOK: usize = 40;

impl Attempt {
    /// How far it may go before the next look.
    #[inline]
    fn horizon(self) -> usize {
        FIRST_LOOK + 2 * self.length
    }
}

#[derive(Clone, Copy)]
pub struct Contextual<'t> {
    tables: &'t ContextualTables<'t>,
    /// The token that the last piece ended in.
    unfinished: Option<Attempt>,
    nesting: Nesting<'t>,
}

impl Lexer for Contextual<'_> {
    /// Has `parser` take the next token, or passes text that is skipped.
    fn read(&mut self, parser: &mut impl Parser, mut at: usize) -> Result<Next, Stop> {
        let (tables, piece) = (self.tables, parser.piece());
        if let Some(next) = self.nesting.resume(piece, at) {
            return Ok(next);
        } else if !tables.nests.is_empty() || tables.verbatim.is_some() {
            let attempt = self.attempt();
            return Ok(self.read_carefully(attempt, parser, at)?);
        } else if self.unfinished.is_none() {
            at += usize::from(self.is_lone_skipped_space(piece.bytes, at));
        }
        loop {
            let mut attempt = self.attempt();
            // Nearly always, the automaton soon stops at a character, and what ends there will do.
            let has_stopped =
                attempt.stops_in(&tables.states, piece.after(at).first(attempt.horizon()));
            let (state, end) = (tables.states.at(attempt.state), at + attempt.length);
            if has_stopped && end > at {
                if is_only_skipped(&state) {
                    at = end;
                    continue;
                } else if state.kind != NONE && parser.take(Kind(state.kind), at..end)? {
                    return Ok(Next::Passed(end));
                }
            }
            return Ok(self.read_carefully(attempt, parser, at)?);
        }
    }

    fn asks_parser(&self) -> bool {
        true
    }

    fn unfinished(&self) -> Unfinished<'_> {
        match self.unfinished {
            Some(it) if Context::of(&self.tables.states.at(it.state)).is_skipped => {
                Unfinished::Skipped
            }
            _ => self.nesting.unfinished(),
        }
    }
}

#[inline(always)]
fn is_only_skipped(state: &LexerState<'_>) -> bool {
    state.kind == NONE && Context::of(state).is_skipped
}

impl<'t> Contextual<'t> {
    pub const fn new(tables: &'t ContextualTables<'t>) -> Self {
        Self { tables, unfinished: None, nesting: Nesting::NONE }
    }

    #[inline]
    fn attempt(&mut self) -> Attempt {
        self.unfinished.take().unwrap_or_else(|| Attempt::new(self.tables.states.first()))
    }

    /// Whether a space comes next is hard to predict, so the answer is had with no branch on the input.
    #[inline(always)]
    fn is_lone_skipped_space(&self, bytes: &[u8], at: usize) -> bool {
        let states = &self.tables.states;
        let (Some(lexer), Some(&[first, next])) = (&states.direct, bytes[at..].first_chunk())
        else {
            return false;
        };
        let space = lexer.edge(states.first(), b' ');
        space != NONE
            && is_only_skipped(&states.at(space))
            && (first == b' ') & next.is_ascii() & (lexer.edge(space, next) == NONE)
    }

    /// Goes on with `attempt`, in every case. It returns even after skipped text, so that what it has
    /// read twice is metered.
    #[inline(never)]
    fn read_carefully(
        &mut self,
        mut attempt: Attempt,
        parser: &mut impl Parser,
        at: usize,
    ) -> Result<Next, GaveUp> {
        if at == parser.piece().bytes.len() {
            return Ok(Next::Rest(at));
        }
        let mut offers = Offers { tables: self.tables, parser, at };
        if let Some(stop) = offers.look_ahead(&mut attempt)? {
            if let Some(next) = offers.offer(attempt, &mut self.nesting)? {
                return Ok(next);
            } else if let Some(fault) = offers.fault(attempt, stop)? {
                return Ok(fault);
            }
        }
        self.unfinished = Some(attempt);
        Ok(Next::Rest(at))
    }
}

/// The search for the token that begins `at` an offset.
struct Offers<'t, 'p, P> {
    tables: &'t ContextualTables<'t>,
    parser: &'p mut P,
    at: usize,
}

impl<'t, P: Parser> Offers<'t, '_, P> {
    fn rest(&self) -> Piece<'_> {
        self.parser.piece().after(self.at)
    }

    /// Runs the automaton for as long as a longer match could win. Returns what comes after that, or
    /// `None` if it takes more input to tell.
    fn look_ahead(&mut self, attempt: &mut Attempt) -> Result<Option<Decoded>, GaveUp> {
        let states = &self.tables.states;
        loop {
            let rest = self.rest();
            let window = rest.first(attempt.horizon());
            let stop = attempt.run_to_end(states, window);
            if stop != Decoded::Unfinished {
                return Ok(Some(stop));
            }
            let (state, next) = (states.at(attempt.state), decode(rest, attempt.length));
            let is_cut = window.bytes.len() < rest.bytes.len();
            // With no shorter match to fall back on, this one is taken or the input is rejected.
            let goes_on = is_cut && !Context::of(&state).has_fallback || self.is_of_use(&state)?;
            if goes_on && !is_cut || next == Decoded::Unfinished && state.depends_on_next() {
                return Ok(None);
            } else if !goes_on {
                return Ok(Some(next));
            }
        }
    }

    /// Whether a longer text than the one that leads to `state` can be skipped or come next.
    fn is_of_use(&mut self, state: &LexerState<'_>) -> Result<bool, GaveUp> {
        let context = Context::of(state);
        Ok(context.has_skip_ahead && self.may_skip()? || self.admits_any(context.ahead)?)
    }

    /// Nothing is skipped where a `verbatim` rule can begin.
    fn may_skip(&mut self) -> Result<bool, GaveUp> {
        self.tables.verbatim.map_or(Ok(true), |label| Ok(!self.parser.admits(label)?))
    }

    fn admits_any(&mut self, kinds: List) -> Result<bool, GaveUp> {
        for kind in self.tables.list(kinds) {
            if self.parser.admits(Kind(kind))? {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A nest that the text at `span` opens: a token that can come next, or one that `is_skipped`.
    fn opened_nest(
        &mut self,
        span: Range<usize>,
        is_skipped: bool,
    ) -> Result<Option<Nest<'t>>, GaveUp> {
        for turn in 0.. {
            let text = &self.parser.piece().bytes[span.clone()];
            let Some(nest) = self.tables.nests.opened_by(text).nth(turn) else { break };
            if nest
                .kind
                .map_or(Ok(is_skipped), |kind| Ok(!is_skipped && self.parser.admits(kind)?))?
            {
                return Ok(Some(nest));
            }
        }
        Ok(None)
    }

    /// Tries each match up to where `attempt` has got, longest first.
    fn offer(
        &mut self,
        attempt: Attempt,
        nesting: &mut Nesting<'t>,
    ) -> Result<Option<Next>, GaveUp> {
        let (tables, at, Attempt { state, length }) = (self.tables, self.at, attempt);
        let after = decode(self.rest(), length);
        let mut next =
            (length > 0).then(|| Candidate::new(tables, &tables.states.at(state), length, after));
        while let Some(candidate) = next {
            let span = at..at + candidate.length;
            if let Some(nest) = self.opened_nest(span.clone(), false)? {
                return Ok(Some(nesting.open(nest, self.parser.piece(), at)));
            } else if candidate.kind != NONE
                && self.parser.take(Kind(candidate.kind), span.clone())?
            {
                return Ok(Some(Next::Passed(span.end)));
            } else if candidate.is_skipped && self.may_skip()? {
                return Ok(Some(match self.opened_nest(span.clone(), true)? {
                    Some(nest) => nesting.open(nest, self.parser.piece(), at),
                    None => Next::Passed(span.end),
                }));
            } else if self.admits_any(candidate.excluded)? {
                return Ok(Some(Next::Unreadable(Cause::Unexpected, span)));
            }
            self.parser.note_reread(candidate.length);
            next = candidate.shorter(tables, self.rest());
        }
        Ok(None)
    }

    /// What is wrong where no match was taken, or `None` if it takes more input to tell. It does not
    /// depend on how far `attempt` has looked in vain, so a stream says what the whole input would.
    #[cold]
    fn fault(&mut self, attempt: Attempt, stop: Decoded) -> Result<Option<Next>, GaveUp> {
        let (states, at) = (&self.tables.states, self.at);
        let was_wanted = attempt.length == 0 || self.is_of_use(&states.at(attempt.state))?;
        if stop == Decoded::Invalid && was_wanted {
            return Ok(Some(Next::invalid_utf8(at + attempt.length)));
        }
        let piece = self.parser.piece();
        Ok(word_end(|c| states.alphabet.mode.joins(c), piece, at).map(|end| {
            match &piece.bytes[at..end] {
                [] => Next::invalid_utf8(at),
                word if is_token(states, word) => Next::Unreadable(Cause::Unexpected, at..end),
                _ if was_wanted => Next::Unreadable(Cause::of_no_token(stop), at..end),
                _ => Next::Unreadable(Cause::Unknown, at..end),
            }
        }))
    }
}

/// A text that something matches.
#[derive(Clone, Copy)]
struct Candidate {
    length: usize,
    /// The terminals that it is, or `NONE`, and those that it is excluded from.
    kind: u32,
    excluded: List,
    is_skipped: bool,
}

impl Candidate {
    fn new(
        tables: &ContextualTables<'_>,
        state: &LexerState<'_>,
        length: usize,
        next: Decoded,
    ) -> Self {
        let kind = match next {
            Decoded::Char(c) if state.depends_on_next() => tables.kind_before(state, c),
            _ => state.kind,
        };
        let Context { excluded, is_skipped, .. } = Context::of(state);
        Self { length, kind, excluded, is_skipped }
    }

    /// The longest match that is shorter than this refused one, and could fare better.
    #[cold]
    fn shorter(self, tables: &ContextualTables<'_>, rest: Piece<'_>) -> Option<Self> {
        let mut longest = None;
        let note = |Attempt { state, length }, next: char| {
            let other = Self::new(tables, &tables.states.at(state), length, Decoded::Char(next));
            let is_new_kind = other.kind != NONE && other.kind != self.kind;
            let is_newly_excluded =
                other.excluded != self.excluded && tables.list(other.excluded).next().is_some();
            if length > 0 && (is_new_kind || is_newly_excluded || other.is_skipped) {
                longest = Some(other);
            }
        };
        let text = Piece::whole(&rest.bytes[..self.length]);
        Attempt::new(tables.states.first()).run(&tables.states, text, note);
        longest
    }
}
