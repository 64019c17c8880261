//! Makes sentences: first a row of terminals, and then its text.
//!
//! A lexer may cut a text otherwise than it was put together, so each is checked before it is given.

mod dice;
mod in_order;
mod lengths;
mod letters;
mod productions;
mod random;
mod sizes;
mod spelling;
mod tokens;

use crate::run::Job;
use crate::tables::{Mode, TreeTables};
use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;
use dice::Dice;
use in_order::InOrder;
use productions::Productions;
use random::AtRandom;
use spelling::Speller;

/// How many rows of terminals in a row may prove to have no text before the search ends. Only a
/// grammar whose tokens run into each other, or whose bytes are not UTF-8, has such rows.
const MOST_FAILURES: usize = 10_000;
/// How many random rows are tried. Each asks for a little less than the last.
const ATTEMPTS: usize = 64;

/// Every sentence of a grammar, shortest first, from [`Grammar::sentences`](crate::Grammar::sentences).
///
/// ```
/// grammar_macro::grammar! { S -> '(' S ')' S | (); }
///
/// assert!(GRAMMAR.sentences().take(4).eq(["", "()", "(())", "()()"]));
/// ```
#[must_use = "iterators are lazy"]
pub struct Sentences<'t> {
    job: Job<'t>,
    rules: Productions,
    speller: Speller<'t>,
    rows: InOrder,
    /// With a contextual lexer, two rows can have one text.
    given: Option<BTreeSet<Vec<u8>>>,
    has_given_up: bool,
}

impl<'t> Sentences<'t> {
    /// The same sentences as bytes, and with them those of a grammar of bytes that are not UTF-8.
    pub fn bytes(mut self) -> impl FusedIterator<Item = Vec<u8>> + use<'t> {
        core::iter::from_fn(move || self.next_where(|_| true)).fuse()
    }

    fn next_where(&mut self, is_wanted: fn(&[u8]) -> bool) -> Option<Vec<u8>> {
        for _ in (0..MOST_FAILURES).take_while(|_| !self.has_given_up) {
            let row = self.rows.next(&self.rules, &mut self.speller)?;
            let is_accepted =
                |text: &Vec<u8>| is_wanted(text) && self.job.recognize(text) == Ok(true);
            let text = self.speller.joinings(&row).find(is_accepted);
            if let Some(text) =
                text.filter(|text| self.given.as_mut().is_none_or(|it| it.insert(text.clone())))
            {
                return Some(text);
            }
        }
        self.has_given_up = true;
        None
    }
}

impl Iterator for Sentences<'_> {
    type Item = String;

    fn next(&mut self) -> Option<String> {
        String::from_utf8(self.next_where(is_text)?).ok()
    }
}

impl FusedIterator for Sentences<'_> {}

impl fmt::Debug for Sentences<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Sentences").finish_non_exhaustive()
    }
}

fn is_text(bytes: &[u8]) -> bool {
    str::from_utf8(bytes).is_ok()
}

/// Every sentence, shortest first.
pub fn sentences<'t>(job: &Job<'t>, tables: &TreeTables<'_>) -> Sentences<'t> {
    let speller = Speller::new(&job.program.alphabet);
    let rules = Productions::new(tables, job.start, &speller);
    let given =
        matches!(job.program.alphabet.mode, Mode::Contextual | Mode::Antlr).then(BTreeSet::new);
    Sentences { job: *job, rows: InOrder::new(&rules), rules, speller, given, has_given_up: false }
}

/// A random sentence of about `size` symbols, which is UTF-8 if it `must_be_text`.
pub fn generate(
    job: &Job<'_>,
    tables: &TreeTables<'_>,
    seed: u64,
    mut size: usize,
    must_be_text: bool,
) -> Option<Vec<u8>> {
    let is_wanted: fn(&[u8]) -> bool = if must_be_text { is_text } else { |_| true };
    let mut speller = Speller::new(&job.program.alphabet);
    let rules = Productions::new(tables, job.start, &speller);
    let (rows, mut dice) = (AtRandom::new(&rules), Dice::new(seed));
    for attempt in 0..ATTEMPTS {
        // Random bytes past ASCII are rarely UTF-8.
        let avoids_high_bytes =
            must_be_text && attempt > 0 && job.program.alphabet.mode == Mode::Bytes;
        let terminals = rows.derive(size, avoids_high_bytes, &mut dice)?;
        let spell = |&terminal| speller.random(terminal, &rules, avoids_high_bytes, &mut dice);
        let row: Vec<Vec<u8>> = terminals.iter().map(spell).collect();
        let is_accepted = |text: &Vec<u8>| is_wanted(text) && job.recognize(text) == Ok(true);
        if let Some(text) = speller.joinings(&row).find(is_accepted) {
            return Some(text);
        }
        size -= size / 8;
    }
    sentences(job, tables).next_where(is_wanted)
}
