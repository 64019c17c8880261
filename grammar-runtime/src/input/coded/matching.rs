//! Finds the longest match, and asks each predicate as a path comes to it.

use super::super::Piece;
use super::super::antlr::Search;
use super::super::attempt::Attempt;
use super::super::utf8::Decoded;
use super::cut::Cutter;
use crate::error::GaveUp;
use grammar_tables::Effect;

/// The first size of a search's memory, in words. It doubles from there.
const LEAST_WORDS: usize = 256;

pub(super) struct Match {
    /// Its outcome, and where it ends.
    pub longest: Option<(u32, usize)>,
    /// How far the input has been read, and what has stopped that.
    pub read: usize,
    pub stop: Decoded,
}

impl Cutter<'_, '_> {
    #[inline]
    pub(super) fn longest_match(&mut self, from: usize) -> Result<Match, GaveUp> {
        let mut found = self.run_automaton(from);
        let tables = self.tables;
        if found.longest.is_some_and(|(it, _)| tables.effects(it).next() == Some(Effect::Recur)) {
            found = self.search(from)?;
        }
        let is_at_end = from == self.draft.tokens.input.len();
        found.longest.take_if(|&mut (outcome, end)| {
            end == from && !is_at_end && !tables.effects(outcome).any(Effect::moves_on)
        });
        Ok(found)
    }

    /// Asks a predicate, with the token as far as `end`.
    #[inline]
    pub(super) fn holds(&mut self, call: u32, end: usize) -> bool {
        self.draft.span.end = end;
        self.hooks.lex(call, &mut self.draft)
    }

    #[inline]
    fn run_automaton(&mut self, from: usize) -> Match {
        let (tables, states) = (self.tables, &self.tables.states);
        let rest = Piece::whole(&self.draft.tokens.input.as_bytes()[from..]);
        let (mut attempt, mut longest) = (Attempt::new(tables.start(self.draft.mode)), None);
        loop {
            let mut again = attempt;
            let stop = attempt.run_to_end(states, rest);
            let (last, read) = (states.at(attempt.state), from + attempt.length);
            let outcome =
                if stop == Decoded::End { tables.outcome_at_end(&last) } else { last.kind };
            if tables.is_match(outcome) {
                return Match { longest: Some((outcome, read)), read, stop };
            }
            // Most tokens end where the automaton stops, so the matches on the way are looked at only now.
            let mut note = |Attempt { state, length }| {
                let outcome = states.at(state).kind;
                longest = tables.is_match(outcome).then_some((outcome, from + length)).or(longest);
            };
            if again.length < attempt.length {
                again.run(states, rest, |passed, _| note(passed));
            }
            note(attempt);
            let Some((call, branches)) = tables.test(outcome) else {
                return Match { longest, read, stop };
            };
            attempt.state = branches[usize::from(self.holds(call, read))];
        }
    }

    #[cold]
    fn search(&mut self, from: usize) -> Result<Match, GaveUp> {
        let (program, mode) = (&self.tables.program, self.draft.mode);
        let rest = Piece::whole(&self.draft.tokens.input.as_bytes()[from..]);
        let (mut search, mut words) = (Search::default(), core::mem::take(&mut self.search_words));
        let stop = loop {
            if let Some(stop) = search.stop {
                break stop;
            }
            let holds = &mut |call, length| self.holds(call, from + length);
            if let Ok(work) = search.run(program, mode, rest, &mut words, holds) {
                (self.meter)(work)?;
                continue;
            }
            let (more, heap) = (words.len().max(LEAST_WORDS), &mut self.draft.tokens.heap);
            *heap = heap.checked_sub(more * size_of::<u32>()).ok_or(GaveUp::MemoryLimit)?;
            words.try_reserve_exact(more).map_err(|_| GaveUp::OutOfMemory)?;
            words.resize(words.len() + more, 0);
            search = Search::default();
        };
        self.search_words = words;
        let longest = search.longest.map(|(outcome, length)| (outcome.0, from + length));
        Ok(Match { longest, read: from + search.length, stop })
    }
}
