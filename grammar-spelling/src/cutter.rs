//! Cuts text into tokens in the plainest way, to tell whether a spelling is read as it was meant.
//!
//! The runtime's lexers are fast, resume anywhere and describe faults. This does none of that, and so the
//! compiler can do without them. A property test holds the two to each other.

use alloc::vec::Vec;
use core::ops::Range;
use grammar_tables::{
    AntlrTables, Command, Context, ContextualTables, Kind, LexerState, LexerTables, NONE, Nest,
    SKIP, States, TokenTables,
};

/// After this many matches of no text, modes are only leading to each other.
const MOST_EMPTY: usize = 256;

#[derive(Clone)]
pub struct Cutter<'t> {
    tables: LexerTables<'t>,
    /// How much of the text has been cut.
    pub at: usize,
    mode: u32,
    modes_under: Vec<u32>,
    /// Whether a part of the token so far has hidden it.
    is_hidden: bool,
    has_tried_empty: bool,
}

/// What becomes of a match.
enum Fate {
    Token(Kind),
    Skipped,
    /// It is the first part of the next token.
    More,
}

/// A match's fate and length. `None` if nothing matches.
type Match = Option<(Fate, usize)>;

impl<'t> Cutter<'t> {
    pub fn new(tables: LexerTables<'t>) -> Self {
        Self {
            tables,
            at: 0,
            mode: 0,
            modes_under: Vec::new(),
            is_hidden: false,
            has_tried_empty: false,
        }
    }

    /// The next token of `text`, where a parser `admits` these kinds. If there is none, the cutter stays
    /// after the last text that it has skipped.
    pub fn next(
        &mut self,
        text: &str,
        admits: &dyn Fn(Kind) -> bool,
    ) -> Option<(Kind, Range<usize>)> {
        let mut end = self.at;
        for _ in 0..text.len() - end + MOST_EMPTY {
            let (before, rest) = text.split_at(end);
            let (fate, length) = match self.tables {
                // On an empty input, ANTLR tries its rules once.
                LexerTables::Antlr(tables) if text.is_empty() && !self.has_tried_empty => {
                    self.has_tried_empty = true;
                    self.in_mode(&tables, rest)
                }
                _ if rest.is_empty() && end == self.at => None,
                LexerTables::Bytes(_) | LexerTables::Chars(_) | LexerTables::Coded(_) => None,
                LexerTables::Tokens(tables) => longest(&tables, before, rest),
                LexerTables::Contextual(tables) => in_context(&tables, rest, admits),
                // Text that is waiting for `more` is dropped at the end of the input.
                LexerTables::Antlr(tables) if rest.is_empty() => {
                    self.in_mode(&tables, rest).or(Some((Fate::Skipped, 0)))
                }
                LexerTables::Antlr(tables) => self.in_mode(&tables, rest),
            }?;
            end += length;
            match fate {
                Fate::Token(kind) if !self.is_hidden => {
                    return Some((kind, core::mem::replace(&mut self.at, end)..end));
                }
                Fate::Token(_) | Fate::Skipped => (self.at, self.is_hidden) = (end, false),
                Fate::More => {}
            }
        }
        None
    }

    /// Where the next token ends if any can come, and if nothing is `verbatim`.
    pub(super) fn next_end(&mut self, text: &str) -> Option<usize> {
        let verbatim = match self.tables {
            LexerTables::Contextual(tables) => tables.verbatim,
            _ => None,
        };
        self.next(text, &|kind| Some(kind) != verbatim).map(|(_, span)| span.end)
    }

    fn in_mode(&mut self, tables: &AntlrTables<'_>, rest: &str) -> Match {
        let (kind, length) = prefixes(&tables.states, tables.start(self.mode), rest)
            .map(|(state, length, next)| {
                (if next.is_some() { state.kind } else { tables.kind_at_end(&state) }, length)
            })
            .find(|&(kind, _)| kind != NONE)?;
        let mut fate = Fate::Token(Kind(kind));
        for command in tables.commands(Kind(kind)) {
            match command {
                Command::Skip => fate = Fate::Skipped,
                Command::More => fate = Fate::More,
                Command::Hide(is_hidden) => self.is_hidden = is_hidden,
                Command::Recur | Command::End => return None,
                Command::PopMode => self.mode = self.modes_under.pop()?,
                Command::PushMode(mode) => {
                    self.modes_under.push(core::mem::replace(&mut self.mode, mode))
                }
                Command::SetMode(mode) => self.mode = mode,
            }
        }
        Some((fate, length))
    }
}

/// Each beginning of `text` that has a state, longest first, with its length and the character after it.
fn prefixes<'t>(
    states: &States<'t>,
    mut state: u32,
    text: &str,
) -> impl Iterator<Item = (LexerState<'t>, usize, Option<char>)> + use<'t> {
    let (mut all, mut characters) = (Vec::new(), text.chars());
    while state != NONE {
        let (here, length) = (states.at(state), text.len() - characters.as_str().len());
        let next = characters.next();
        state = next.map_or(NONE, |c| states.after(&here, c));
        all.push((here, length, next));
    }
    all.into_iter().rev()
}

fn longest(tables: &TokenTables<'_>, before: &str, rest: &str) -> Match {
    let blanks = rest.len() - rest.trim_start().len();
    if blanks > 0 {
        return Some((Fate::Skipped, blanks));
    }
    let (kind, length) =
        prefixes(&tables.states, tables.start(before.ends_with(|c| tables.joins(c))), rest)
            .map(|(state, length, next)| {
                (next.map_or(state.kind, |c| tables.kind_before(&state, c)), length)
            })
            .find(|&(kind, length)| kind != NONE && length > 0)?;
    match tables.nests.opened_by(&rest.as_bytes()[..length]).next() {
        Some(nest) => nested(nest, rest),
        None if kind == SKIP => Some((Fate::Skipped, length)),
        None => Some((Fate::Token(Kind(kind)), length)),
    }
}

fn in_context(tables: &ContextualTables<'_>, rest: &str, admits: &dyn Fn(Kind) -> bool) -> Match {
    let may_skip = !tables.verbatim.is_some_and(admits);
    let matches = prefixes(&tables.states, tables.states.first(), rest).filter(|it| it.1 > 0);
    for (state, length, next) in matches {
        let (kind, context) =
            (next.map_or(state.kind, |c| tables.kind_before(&state, c)), Context::of(&state));
        let nests = || tables.nests.opened_by(&rest.as_bytes()[..length]);
        if let Some(nest) = nests().find(|it| it.kind.is_some_and(admits)) {
            return nested(nest, rest);
        } else if kind != NONE && admits(Kind(kind)) {
            return Some((Fate::Token(Kind(kind)), length));
        } else if context.is_skipped && may_skip {
            let nest = nests().find(|it| it.kind.is_none());
            return nest.map_or(Some((Fate::Skipped, length)), |nest| nested(nest, rest));
        } else if tables.list(context.excluded).map(Kind).any(admits) {
            return None;
        }
    }
    None
}

fn nested(nest: Nest<'_>, text: &str) -> Match {
    let (mut rest, mut depth) = (&text.as_bytes()[nest.opener.len()..], 1);
    while depth > 0 {
        (rest, depth) = match (rest.strip_prefix(nest.closer), rest.strip_prefix(nest.opener)) {
            (Some(after), _) => (after, depth - 1),
            (None, Some(after)) => (after, depth + 1),
            (None, None) => (rest.get(1..)?, depth),
        };
    }
    Some((nest.kind.map_or(Fate::Skipped, Fate::Token), text.len() - rest.len()))
}
