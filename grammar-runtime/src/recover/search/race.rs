//! Reads on after each repair, to see which gets furthest.

use super::{Candidate, Contest, ENOUGH};
use crate::error::GaveUp;
use crate::recover::mender::Mender;
use crate::recover::reader::{Bookmark, Offered};
use alloc::vec::Vec;
use core::cmp::Reverse;
use grammar_tables::Kind;

/// Each stage of the race: how many tokens past the error it goes, and how many repairs take part.
pub const STAGES: [(usize, usize); 3] = [(8, usize::MAX), (40, 40), (usize::MAX, 8)];

/// How far the input can be read after a repair.
#[derive(Clone, Copy)]
pub struct Reach {
    pub is_sentence: bool,
    /// Whether only the end of the stage has stopped it.
    pub is_going: bool,
    pub bookmark: Bookmark,
    /// The bookmark, less what its tokens hold past their first lines. Otherwise an inserted quote would
    /// get furthest of all, by making a string of the rest of the input.
    pub progress: Bookmark,
    /// The first symbol that it has taken, and how many from the error on.
    pub first: Option<Kind>,
    pub taken: usize,
}

impl Contest<'_, '_, '_> {
    /// Reads from `bookmark` until it is so many `tokens` past the error, or cannot go on.
    pub fn read_on(&mut self, bookmark: Bookmark, tokens: usize) -> Result<Reach, GaveUp> {
        let Mender { reader, trial, credit, scale, .. } = &mut *self.mender;
        let mut reach = Reach {
            is_sentence: false,
            is_going: false,
            bookmark,
            progress: bookmark,
            first: None,
            taken: 0,
        };
        let mut swallowed = 0;
        while reach.taken < tokens.saturating_mul(*scale) {
            *credit -= 1;
            match reader.offer(trial, reach.bookmark)? {
                Offered::Taken(kind, lexeme) => {
                    let next = lexeme.next;
                    swallowed += if next > self.bookmark { reader.later_lines(&lexeme) } else { 0 };
                    reach.progress = next.less(swallowed);
                    (reach.bookmark, reach.first) = (next, reach.first.or(Some(kind)));
                    reach.taken += usize::from(next > self.bookmark);
                }
                Offered::Guarded(_) => {}
                Offered::Refused(_) => return Ok(reach),
                Offered::End => return Ok(Reach { is_sentence: trial.is_sentence()?, ..reach }),
            }
        }
        Ok(Reach { is_going: true, ..reach })
    }

    pub fn winner(&mut self) -> Result<Option<Candidate>, GaveUp> {
        let mut field = core::mem::take(&mut self.candidates);
        field.sort_by_key(|it| it.cost);
        // Removing more gets further by itself, so among those that stop early only what is read counts.
        if field.iter().all(|it| !it.reach.is_going) {
            return Ok(field.into_iter().min_by_key(|it| {
                (
                    !it.reach.is_sentence,
                    Reverse(if it.reach.is_sentence { 0 } else { it.reach.taken.min(ENOUGH) }),
                    it.cost,
                )
            }));
        }
        for (tokens, runners) in &STAGES[1..] {
            // One that has removed something takes fewer symbols to get as far as the others.
            let going = field.iter().filter(|it| it.reach.is_going);
            let least = going.map(|it| it.reach.progress).min();
            field.retain(|it| it.reach.is_sentence || Some(it.reach.progress) >= least);
            // Those that leave other brackets open are the likeliest to fare otherwise.
            let (mut seen, mut rank) = (Vec::new(), 0);
            field.retain(|it| {
                let is_new = !seen.contains(&it.balance);
                seen.extend(is_new.then_some(it.balance));
                rank += 1;
                rank <= runners / 2 || is_new && seen.len() <= runners / 2
            });
            if field.len() == 1 {
                break;
            }
            for index in 0..field.len() {
                let Candidate { repair, state, .. } = &field[index];
                self.insert(*state, &repair.inserted)?;
                field[index].reach = self.read_on(repair.resume, *tokens)?;
                if field[index].reach.is_sentence {
                    field.truncate(index + 1);
                    break;
                }
            }
            if field.iter().all(|it| !it.reach.is_going) {
                break;
            }
        }
        Ok(field.into_iter().min_by_key(|it| (!it.reach.is_sentence, Reverse(it.reach.progress))))
    }
}
