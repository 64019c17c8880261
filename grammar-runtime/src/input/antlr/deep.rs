//! Finds a match that is too deep for the automaton, by following every path of the lexer's program at once.
//!
//! A *path* is an operation and the calls that it is in. They are kept in order, the preferred one first.
//! Each stack of calls is stored once, as a *frame* that points to the one under it.

use super::super::Piece;
use super::super::utf8::{Decoded, decode};
use crate::error::Full;
use grammar_tables::{Kind, NONE, Operation, Program};

/// The words of a frame. The frames that are called from it are a list, by which each is found again.
const CALLER: usize = 0;
const RETURN_TO: usize = 1;
const FIRST_CALLED: usize = 2;
const NEXT_CALLED: usize = 3;
/// The bottom frame, of which each rule has its own.
const RULE: usize = 4;
/// The last step that has come to this frame, and then a bit for each path that it has had there.
const STEP: usize = 5;
const SEEN: usize = 6;

/// It stops after about this much work, to have that metered.
const WORK_AT_A_TIME: usize = 1 << 16;

/// A frame's offset, and twice an operation, plus one if the path has come to a lazy loop.
type Path = [u32; 2];

/// Asks a predicate, given its call and the bytes that have been read.
type Holds<'a> = &'a mut dyn FnMut(u32, usize) -> bool;

/// How far a search has got. The rest of its state is in the words that it is lent.
#[derive(Clone, Copy, Default)]
pub(in crate::input) struct Search {
    /// How many bytes it has read.
    pub length: usize,
    pub longest: Option<(Kind, usize)>,
    /// What has ended it, if anything has.
    pub stop: Option<Decoded>,
    steps: u32,
    frame_words: usize,
    path_count: usize,
}

/// One step from the live paths to the next ones.
struct Step<'a> {
    program: &'a Program<'a>,
    holds: Holds<'a>,
    search: &'a mut Search,
    frames: &'a mut [u32],
    /// The new paths at the front, and at the back those that are yet to be followed.
    paths: &'a mut [Path],
    path_count: usize,
    pending: usize,
    /// The first match, and the latest rule to have one.
    kind: Option<Kind>,
    matched_rule: u32,
    work: usize,
}

impl Search {
    /// Reads on in `piece` for a while, and returns the work done. After `Full`, a new search must begin.
    pub fn run(
        &mut self,
        program: &Program<'_>,
        mode: u32,
        piece: Piece<'_>,
        words: &mut [u32],
        holds: Holds<'_>,
    ) -> Result<usize, Full> {
        let mut work = 0;
        if self.steps == 0 {
            work += self.step(program, words, holds, |step, _| {
                program.rules(mode).try_for_each(|first| {
                    let frame = step.add_frame(NONE, NONE)?;
                    step.follow([frame, 2 * first])
                })
            })?;
        }
        while self.stop.is_none() && work < WORK_AT_A_TIME {
            let next = decode(piece, self.length);
            let (value, bytes) = match next {
                Decoded::Char(c) => (c.into(), c.len_utf8()),
                Decoded::End => (Program::END_OF_INPUT, 0),
                Decoded::Invalid => (NONE, 0),
                Decoded::Unfinished => break,
            };
            self.length += bytes;
            work += self.step(program, words, holds, |step, live| {
                live.iter().try_for_each(|&[frame, at]| match program.operation(at / 2) {
                    Operation::Read { set, next } if program.has(set, value) => {
                        step.follow([frame, 2 * next + at % 2])
                    }
                    _ => Ok(()),
                })
            })?;
            self.stop = Some(next).filter(|_| bytes == 0 || self.path_count == 0);
        }
        Ok(work)
    }

    /// `begin` is given the live paths, and follows those that go on.
    fn step(
        &mut self,
        program: &Program<'_>,
        words: &mut [u32],
        holds: Holds<'_>,
        begin: impl FnOnce(&mut Step<'_>, &[Path]) -> Result<(), Full>,
    ) -> Result<usize, Full> {
        let (frames, lists) = words.split_at_mut(words.len() / 2);
        let lists: &mut [Path] = lists.as_chunks_mut().0;
        let (paths, live) = lists.split_at_mut(lists.len() / 2);
        let live_count = self.path_count;
        self.steps = self.steps.checked_add(1).ok_or(Full)?;
        let mut step = Step {
            program,
            holds,
            search: self,
            frames,
            pending: paths.len(),
            paths,
            path_count: 0,
            kind: None,
            matched_rule: NONE,
            work: live_count,
        };
        begin(&mut step, &live[..live_count])?;
        let Step { paths, path_count, kind, work, .. } = step;
        live[..path_count].copy_from_slice(&paths[..path_count]);
        self.path_count = path_count;
        self.longest = kind.map(|kind| (kind, self.length)).or(self.longest);
        Ok(work)
    }
}

impl Step<'_> {
    /// Adds all the paths that `path` reaches without reading.
    fn follow(&mut self, path: Path) -> Result<(), Full> {
        self.put_off(path)?;
        while let Some(&[frame, at]) = self.paths.get(self.pending) {
            (self.pending, self.work) = (self.pending + 1, self.work + 1);
            let gives_way = at % 2 == 1 && self.word(frame, RULE) == self.matched_rule;
            if gives_way || !self.is_new([frame, at]) {
                continue;
            }
            let on = |frame: u32, next: u32| [frame, 2 * next + at % 2];
            match self.program.operation(at / 2) {
                Operation::Read { .. } => {
                    self.paths[self.path_count] = [frame, at];
                    self.path_count += 1;
                }
                Operation::Fork(first, second) => {
                    self.put_off(on(frame, second))?;
                    self.put_off(on(frame, first))?;
                }
                Operation::Lazy(next) => self.put_off([frame, 2 * next + 1])?,
                Operation::Call { rule, next } => {
                    let called = self.called_from(frame, next)?;
                    self.put_off(on(called, rule))?;
                }
                Operation::Return => {
                    self.put_off(on(self.word(frame, CALLER), self.word(frame, RETURN_TO)))?
                }
                Operation::Test { call, .. } if !(self.holds)(call, self.search.length) => {}
                Operation::Test { next, .. } | Operation::Act { next, .. } => {
                    self.put_off(on(frame, next))?
                }
                Operation::Match(kind) => {
                    self.kind.get_or_insert(Kind(kind));
                    self.matched_rule = frame;
                }
            }
        }
        Ok(())
    }

    fn put_off(&mut self, path: Path) -> Result<(), Full> {
        self.pending =
            self.pending.checked_sub(1).filter(|&it| it >= self.path_count).ok_or(Full)?;
        self.paths[self.pending] = path;
        Ok(())
    }

    /// Whether this step has not come to `path` before.
    fn is_new(&mut self, [frame, at]: Path) -> bool {
        let length = self.frame_length();
        let frame = &mut self.frames[frame as usize..][..length];
        if core::mem::replace(&mut frame[STEP], self.search.steps) != self.search.steps {
            frame[SEEN..].fill(0);
        }
        let is_new = !grammar_tables::has_bit(&frame[SEEN..], at);
        grammar_tables::set_bit(&mut frame[SEEN..], at);
        is_new
    }

    fn called_from(&mut self, caller: u32, return_to: u32) -> Result<u32, Full> {
        let mut frame = self.word(caller, FIRST_CALLED);
        while frame != NONE && self.word(frame, RETURN_TO) != return_to {
            frame = self.word(frame, NEXT_CALLED);
        }
        if frame == NONE { self.add_frame(caller, return_to) } else { Ok(frame) }
    }

    fn add_frame(&mut self, caller: u32, return_to: u32) -> Result<u32, Full> {
        let (start, frame) = (self.search.frame_words, self.search.frame_words as u32);
        let (mut rule, mut sibling) = (frame, NONE);
        if caller != NONE {
            rule = self.word(caller, RULE);
            sibling = core::mem::replace(&mut self.frames[caller as usize + FIRST_CALLED], frame);
        }
        self.search.frame_words += self.frame_length();
        let words = self.frames.get_mut(start..self.search.frame_words).ok_or(Full)?;
        words[..SEEN].copy_from_slice(&[caller, return_to, NONE, sibling, rule, 0]);
        Ok(frame)
    }

    fn frame_length(&self) -> usize {
        SEEN + (2 * self.program.operation_count()).div_ceil(32)
    }

    fn word(&self, frame: u32, word: usize) -> u32 {
        self.frames[frame as usize + word]
    }
}
