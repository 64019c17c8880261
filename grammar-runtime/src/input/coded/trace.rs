//! Runs the actions in the middle of a rule. The automaton does not know which of them a match has passed,
//! so this finds the preferred path through it again, by backtracking that tries nothing twice.

use super::cut::Cutter;
use crate::error::GaveUp;
use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec;
use alloc::vec::Vec;
use grammar_tables::{Operation, Program};

/// More than a path takes in all the lists here.
const BYTES_PER_PATH: usize = 256;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Path {
    operation: u32,
    offset: usize,
    /// The index of its latest call among all that have been made.
    frame: Option<usize>,
    has_read_end: bool,
}

impl Cutter<'_, '_> {
    /// `index` is that of the alternative, which has matched from `from` to the end of the token.
    #[cold]
    pub(super) fn run_traced(&mut self, index: u32, from: usize) -> Result<(), GaveUp> {
        let mut end = self.draft.span.end;
        for (call, offset) in self.trace(index, from, end)? {
            // An earlier action may have split the token after this place.
            let offset = offset.max(self.draft.span.start);
            self.draft.span.end = offset;
            self.hooks.lex(call, &mut self.draft);
            if self.draft.span.end != offset {
                end = self.draft.span.end;
            }
        }
        self.draft.span.end = end.max(self.draft.span.start);
        Ok(())
    }

    /// Each action on the path, and its offset.
    fn trace(&mut self, index: u32, from: usize, end: usize) -> Result<Vec<(u32, usize)>, GaveUp> {
        let (program, input) = (&self.tables.program, self.draft.tokens.input);
        let first = program.rules(self.tables.mode_count).nth(index as usize);
        let operation = first.expect("the alternative is in the program");
        // Each path to try, with how many of the actions so far are its own.
        let mut pending =
            vec![(Path { operation, offset: from, frame: None, has_read_end: false }, 0)];
        let (mut seen, mut actions) = (BTreeSet::new(), Vec::new());
        // Each call's caller and where it returns to, and the number of each.
        let (mut frames, mut numbers) = (Vec::new(), BTreeMap::new());
        while let Some((path, count)) = pending.pop() {
            if !seen.insert(path) {
                continue;
            } else if seen.len() > self.draft.tokens.heap / BYTES_PER_PATH {
                return Err(GaveUp::MemoryLimit);
            }
            actions.truncate(count);
            let on = |operation: u32| Path { operation, ..path };
            let next = match program.operation(path.operation) {
                Operation::Read { set, next } => match input[path.offset..].chars().next() {
                    Some(c) => (path.offset < end && program.has(set, c.into()))
                        .then(|| Path { offset: path.offset + c.len_utf8(), ..on(next) }),
                    None => (!path.has_read_end && program.has(set, Program::END_OF_INPUT))
                        .then(|| Path { has_read_end: true, ..on(next) }),
                },
                Operation::Fork(first, second) => {
                    pending.push((on(second), count));
                    Some(on(first))
                }
                Operation::Lazy(next) => Some(on(next)),
                Operation::Test { call, next } => self.holds(call, path.offset).then(|| on(next)),
                Operation::Act { call, next } => {
                    actions.push((call, path.offset));
                    Some(on(next))
                }
                Operation::Call { rule, next } => {
                    let frame = numbers.entry((path.frame, next)).or_insert_with_key(|&frame| {
                        frames.push(frame);
                        frames.len() - 1
                    });
                    Some(Path { frame: Some(*frame), ..on(rule) })
                }
                Operation::Return => {
                    path.frame.map(|it| frames[it]).map(|(frame, next)| Path { frame, ..on(next) })
                }
                Operation::Match(_) if path.offset == end => {
                    return (self.meter)(seen.len()).map(|()| actions);
                }
                Operation::Match(_) => None,
            };
            pending.extend(next.map(|it| (it, actions.len())));
        }
        // A predicate has changed its mind.
        Err(GaveUp::Lexer)
    }
}
