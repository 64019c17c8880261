//! `input contextual`: the longest match among the terminals that can come next.
//!
//! The automaton is the one for all the terminals. Its matches are offered to the parser, longest
//! first, and the parser nearly always takes the first. So it is rarely asked what it expects.

use super::lexer::{Attempt, is_token, word_end};
use super::utf8::{Decoded, decode};
use super::{Next, Piece, Scan, invalid_utf8, nested};
use crate::error::{Cause, GaveUp};
use crate::tables::{Alphabet, Kind, LexerList, LexerState, NONE};
use core::ops::Range;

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

/// What the lexer needs of the parser that it feeds.
pub(crate) trait Parser {
    /// The input. It may move whenever the parser is asked something.
    fn piece(&self) -> Piece<'_>;

    /// Steps over a token, if it can come next.
    fn take(&mut self, kind: Kind, span: Range<usize>) -> Result<bool, GaveUp>;

    /// Whether a token can come next.
    fn admits(&mut self, kind: Kind) -> Result<bool, GaveUp>;
}

/// A text that something matches.
#[derive(Clone, Copy)]
struct Candidate {
    length: usize,
    /// The terminals that it is, or `NONE`, and those that it is excluded from.
    kind: u32,
    excluded: LexerList,
    is_skipped: bool,
}

/// Has `parser` take the next token, or passes text that is skipped.
pub(super) fn read_token(
    alphabet: &Alphabet<'_>,
    scan: &mut Scan,
    parser: &mut dyn Parser,
    mut at: usize,
) -> Result<Next, GaveUp> {
    let commands = &alphabet.commands;
    if let Some(nest) = scan.nest.take() {
        return Ok(nested::go_on(alphabet, scan, nest, parser.piece(), at));
    } else if commands.has_nests() || commands.verbatim().is_some() {
        let attempt = scan.unfinished.take().unwrap_or_else(|| Attempt::new(alphabet, false));
        return read_carefully(alphabet, attempt, scan, parser, at);
    }
    let piece = parser.piece();
    if scan.unfinished.is_none() {
        at += usize::from(is_lone_skipped_space(alphabet, piece.bytes, at));
    }
    loop {
        let mut attempt = scan.unfinished.take().unwrap_or_else(|| Attempt::new(alphabet, false));
        // Nearly always, the automaton soon stops at a character, and what ends there will do.
        let has_stopped = attempt.stops_in(alphabet, piece.after(at).first(attempt.horizon()));
        let (state, end) = (alphabet.lexer_state(attempt.state), at + attempt.length);
        if has_stopped && end > at {
            if state.before_break == NONE && state.context().is_skipped {
                at = end;
                continue;
            } else if state.before_break != NONE
                && parser.take(Kind(state.before_break), at..end)?
            {
                return Ok(Next::Passed(end));
            }
        }
        return read_carefully(alphabet, attempt, scan, parser, at);
    }
}

/// Whether a space comes next is hard to predict, so the answer is had with no branch on the input.
#[inline(always)]
fn is_lone_skipped_space(alphabet: &Alphabet<'_>, bytes: &[u8], at: usize) -> bool {
    let (Some(lexer), Some(&[first, next])) = (&alphabet.direct, bytes[at..].first_chunk()) else {
        return false;
    };
    let space = lexer.edge(alphabet.lexer_start(false), b' ');
    let is_only_skipped = |it: LexerState<'_>| it.before_break == NONE && it.context().is_skipped;
    space != NONE
        && is_only_skipped(alphabet.lexer_state(space))
        && (first == b' ') & next.is_ascii() & (lexer.edge(space, next) == NONE)
}

/// Goes on with `attempt`, in every case. It returns even after skipped text, so that what it has
/// read twice is metered.
#[inline(never)]
fn read_carefully(
    alphabet: &Alphabet<'_>,
    mut attempt: Attempt,
    scan: &mut Scan,
    parser: &mut dyn Parser,
    at: usize,
) -> Result<Next, GaveUp> {
    if at == parser.piece().bytes.len() {
        return Ok(Next::Rest(at));
    }
    if let Some(stop) = look_ahead(alphabet, &mut attempt, parser, at)? {
        if let Some(next) = offer(alphabet, attempt, scan, parser, at)? {
            return Ok(next);
        } else if let Some(fault) = fault(alphabet, attempt, stop, parser, at)? {
            return Ok(fault);
        }
    }
    scan.unfinished = Some(attempt);
    Ok(Next::Rest(at))
}

/// Runs the automaton for as long as a longer match could win. Returns what comes after that, or
/// `None` if it takes more input to tell.
fn look_ahead(
    alphabet: &Alphabet<'_>,
    attempt: &mut Attempt,
    parser: &mut dyn Parser,
    at: usize,
) -> Result<Option<Decoded>, GaveUp> {
    loop {
        let rest = parser.piece().after(at);
        let window = rest.first(attempt.horizon());
        let (stop, _) = attempt.run_to_end(alphabet, window);
        if stop != Decoded::Unfinished {
            return Ok(Some(stop));
        }
        let (state, next) = (alphabet.lexer_state(attempt.state), decode(rest, attempt.length));
        let is_cut = window.bytes.len() < rest.bytes.len();
        // With no shorter match to fall back on, this one is taken or the input is rejected.
        let goes_on =
            is_cut && !state.context().has_fallback || is_of_use(alphabet, &state, parser)?;
        let depends_on_next = state.before_break != state.before_joining;
        if goes_on && !is_cut || next == Decoded::Unfinished && depends_on_next {
            return Ok(None);
        } else if !goes_on {
            return Ok(Some(next));
        }
    }
}

/// Whether a longer text than the one that leads to `state` can be skipped or come next.
fn is_of_use(
    alphabet: &Alphabet<'_>,
    state: &LexerState<'_>,
    parser: &mut dyn Parser,
) -> Result<bool, GaveUp> {
    let context = state.context();
    Ok(context.has_skip_ahead && may_skip(alphabet, parser)?
        || admits_any(alphabet, context.ahead, parser)?)
}

/// Nothing is skipped where a `verbatim` rule can begin.
fn may_skip(alphabet: &Alphabet<'_>, parser: &mut dyn Parser) -> Result<bool, GaveUp> {
    alphabet.commands.verbatim().map_or(Ok(true), |label| Ok(!parser.admits(label)?))
}

/// The index of a nest that the text at `span` opens: a token that can come next, or one that `is_skipped`.
fn opened_nest(
    alphabet: &Alphabet<'_>,
    parser: &mut dyn Parser,
    span: Range<usize>,
    is_skipped: bool,
) -> Result<Option<usize>, GaveUp> {
    for turn in 0.. {
        let Some((index, nest)) =
            alphabet.commands.opened_by(&parser.piece().bytes[span.clone()]).nth(turn)
        else {
            break;
        };
        if nest.kind.map_or(Ok(is_skipped), |kind| Ok(!is_skipped && parser.admits(kind)?))? {
            return Ok(Some(index));
        }
    }
    Ok(None)
}

fn admits_any(
    alphabet: &Alphabet<'_>,
    kinds: LexerList,
    parser: &mut dyn Parser,
) -> Result<bool, GaveUp> {
    for kind in alphabet.lexer_list(kinds) {
        if parser.admits(Kind(kind))? {
            return Ok(true);
        }
    }
    Ok(false)
}

/// Tries each match up to where `attempt` has got, longest first.
fn offer(
    alphabet: &Alphabet<'_>,
    attempt: Attempt,
    scan: &mut Scan,
    parser: &mut dyn Parser,
    at: usize,
) -> Result<Option<Next>, GaveUp> {
    let mut next = (attempt.length > 0).then(|| Candidate::at_end(alphabet, attempt, parser, at));
    while let Some(candidate) = next {
        let span = at..at + candidate.length;
        if let Some(nest) = opened_nest(alphabet, parser, span.clone(), false)? {
            return Ok(Some(nested::open(alphabet, scan, nest, parser.piece(), at)));
        } else if candidate.kind != NONE && parser.take(Kind(candidate.kind), span.clone())? {
            return Ok(Some(Next::Passed(span.end)));
        } else if candidate.is_skipped && may_skip(alphabet, parser)? {
            return Ok(Some(match opened_nest(alphabet, parser, span.clone(), true)? {
                Some(nest) => nested::open(alphabet, scan, nest, parser.piece(), at),
                None => Next::Passed(span.end),
            }));
        } else if admits_any(alphabet, candidate.excluded, parser)? {
            return Ok(Some(Next::Unreadable(Cause::Unexpected, span)));
        }
        scan.reread += candidate.length;
        next = candidate.shorter(alphabet, parser.piece().after(at));
    }
    Ok(None)
}

impl Candidate {
    fn at_end(alphabet: &Alphabet<'_>, attempt: Attempt, parser: &dyn Parser, at: usize) -> Self {
        let next = || decode(parser.piece(), at + attempt.length);
        Self::new(alphabet, &alphabet.lexer_state(attempt.state), attempt.length, next)
    }

    fn new(
        alphabet: &Alphabet<'_>,
        state: &LexerState<'_>,
        length: usize,
        next: impl FnOnce() -> Decoded,
    ) -> Self {
        let is_in_a_word = state.before_break != state.before_joining
            && matches!(next(), Decoded::Char(c) if word_goes_on(alphabet, state, c));
        let kind = if is_in_a_word { state.before_joining } else { state.before_break };
        let context = state.context();
        Self { length, kind, excluded: context.excluded, is_skipped: context.is_skipped }
    }

    /// The longest match that is shorter than this refused one, and could fare better.
    #[cold]
    fn shorter(self, alphabet: &Alphabet<'_>, rest: Piece<'_>) -> Option<Self> {
        let mut longest = None;
        let note = |state: &LexerState<'_>, next: char, length: usize| {
            let other = Self::new(alphabet, state, length, || Decoded::Char(next));
            let is_new_kind = other.kind != NONE && other.kind != self.kind;
            let is_newly_excluded = other.excluded != self.excluded
                && alphabet.lexer_list(other.excluded).next().is_some();
            if length > 0 && (is_new_kind || is_newly_excluded || other.is_skipped) {
                longest = Some(other);
            }
        };
        let text = Piece { bytes: &rest.bytes[..self.length], is_last: true };
        Attempt::new(alphabet, false).run(alphabet, text, note);
        longest
    }
}

/// Whether `next` joins a text, and some pattern matches that both with it and without.
#[cold]
fn word_goes_on(alphabet: &Alphabet<'_>, state: &LexerState<'_>, next: char) -> bool {
    let patterns = |state: &LexerState<'_>| alphabet.lexer_list(state.context().patterns);
    let target = state.edge(alphabet.letter(next.into()));
    alphabet.joins(next)
        && target != NONE
        && patterns(state)
            .any(|it| patterns(&alphabet.lexer_state(target)).any(|other| other == it))
}

/// What is wrong where no match was taken, or `None` if it takes more input to tell. It does not
/// depend on how far `attempt` has looked in vain, so a stream says what the whole input would.
#[cold]
fn fault(
    alphabet: &Alphabet<'_>,
    attempt: Attempt,
    stop: Decoded,
    parser: &mut dyn Parser,
    at: usize,
) -> Result<Option<Next>, GaveUp> {
    let was_wanted =
        attempt.length == 0 || is_of_use(alphabet, &alphabet.lexer_state(attempt.state), parser)?;
    if stop == Decoded::Invalid && was_wanted {
        return Ok(Some(invalid_utf8(at + attempt.length)));
    }
    let piece = parser.piece();
    Ok(word_end(alphabet, piece, at).map(|end| match &piece.bytes[at..end] {
        [] => invalid_utf8(at),
        word if is_token(alphabet, word) => Next::Unreadable(Cause::Unexpected, at..end),
        _ if was_wanted => Next::Unreadable(Cause::of_no_token(stop), at..end),
        _ => Next::Unreadable(Cause::Unknown, at..end),
    }))
}
