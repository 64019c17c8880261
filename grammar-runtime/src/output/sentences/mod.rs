//! Makes sentences: first a row of terminals, and then its text.
//!
//! A lexer may cut a text otherwise than it was put together, so each is checked before it is given.

mod in_order;
mod lengths;
mod productions;
mod random;
mod sizes;

use crate::engine::Recognizer;
use crate::engine::derive::TreePlan;
use crate::input::Lexer;
use crate::run::Pipeline;
use alloc::boxed::Box;
use alloc::collections::BTreeSet;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::iter::FusedIterator;
use core::panic::{RefUnwindSafe, UnwindSafe};
use grammar_spelling::{Dice, Speller};
use grammar_tables::{LexerTables, Mode};
use in_order::InOrder;
use productions::Productions;
use random::AtRandom;

/// How many rows of terminals in a row may prove to have no text before the search ends. Only a
/// grammar whose tokens run into each other, or whose bytes are not UTF-8, has such rows.
const MOST_FAILURES: usize = 10_000;
/// How many random rows are tried. Each asks for a little less than the last.
const ATTEMPTS: usize = 64;

/// Says whether a text is a sentence. Its bounds let a [`Sentences`] go wherever its grammar can.
type Accepts<'t> = dyn Fn(&[u8]) -> bool + Send + Sync + UnwindSafe + RefUnwindSafe + 't;

/// Every sentence of a grammar, shortest first, from [`Grammar::sentences`](crate::Grammar::sentences).
///
/// ```
/// grammar_macro::grammar! { S -> '(' S ')' S | (); }
///
/// assert!(GRAMMAR.sentences().take(4).eq(["", "()", "(())", "()()"]));
/// ```
#[must_use = "iterators are lazy"]
pub struct Sentences<'t> {
    accepts: Box<Accepts<'t>>,
    mode: Mode,
    rules: Productions,
    speller: Speller<'t>,
    rows: InOrder,
    /// Where a text is not cut in the same way everywhere, two rows can have one.
    given: Option<BTreeSet<Vec<u8>>>,
    has_given_up: bool,
}

impl<'t> Sentences<'t> {
    /// The same sentences as bytes, and with them those of a grammar of bytes that are not UTF-8.
    pub fn bytes(mut self) -> impl FusedIterator<Item = Vec<u8>> + use<'t> {
        core::iter::from_fn(move || self.next_where(|_| true)).fuse()
    }

    fn next_where(&mut self, is_wanted: fn(&[u8]) -> bool) -> Option<Vec<u8>> {
        if self.has_given_up {
            return None;
        }
        for _ in 0..MOST_FAILURES {
            let row = self.rows.next(&self.rules, &mut self.speller)?;
            let is_accepted = |text: &Vec<u8>| is_wanted(text) && (self.accepts)(text);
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

impl<'t, L, M> Pipeline<'t, L, M>
where
    L: Lexer,
    M: Recognizer + Copy,
    Self: Send + Sync + UnwindSafe + RefUnwindSafe + 't,
{
    /// Every sentence, shortest first.
    pub fn sentences(self, lexer: LexerTables<'t>, forest: TreePlan<'_>) -> Sentences<'t> {
        Sentences::new(lexer, forest, Box::new(move |text| self.recognize(text) == Ok(true)))
    }
}

impl<'t> Sentences<'t> {
    fn new(lexer: LexerTables<'t>, forest: TreePlan<'_>, accepts: Box<Accepts<'t>>) -> Self {
        let speller = Speller::new(&[lexer]);
        let rules = Productions::new(forest.tables, forest.start, &speller);
        let (mode, rows) = (lexer.alphabet().mode, InOrder::new(&rules));
        let given = (mode == Mode::Contextual || mode.is_given()).then(BTreeSet::new);
        Self { accepts, mode, rows, rules, speller, given, has_given_up: false }
    }

    /// A random one of about `size` symbols, which is UTF-8 if it `must_be_text`.
    #[doc(hidden)]
    pub fn random(mut self, seed: u64, mut size: usize, must_be_text: bool) -> Option<Vec<u8>> {
        let is_wanted: fn(&[u8]) -> bool = if must_be_text { is_text } else { |_| true };
        let (rows, mut dice) = (AtRandom::new(&self.rules), Dice::new(seed));
        for attempt in 0..ATTEMPTS {
            // Random bytes past ASCII are rarely UTF-8.
            let avoids_high_bytes = must_be_text && attempt > 0 && self.mode == Mode::Bytes;
            let terminals = rows.derive(size, avoids_high_bytes, &mut dice)?;
            let kinds = terminals.iter().map(|terminal| &self.rules.kinds[terminal.index()]);
            let row: Vec<Vec<u8>> = kinds
                .map(|kinds| self.speller.random(kinds, avoids_high_bytes, &mut dice))
                .collect();
            let is_accepted = |text: &Vec<u8>| is_wanted(text) && (self.accepts)(text);
            if let Some(text) = self.speller.joinings(&row).find(is_accepted) {
                return Some(text);
            }
            size -= size / 8;
        }
        self.next_where(is_wanted)
    }
}
