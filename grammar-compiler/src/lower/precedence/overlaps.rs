//! Where operators share words, a Pratt parser goes on with the one that it has begun. Each rule here
//! bans the other reading from an operand, and only where that loses no sentence.

use super::spellings::{Speller, Spellings};
use super::variants::Variant;
use crate::plain::{Nonterminal, Symbol};
use std::collections::{BTreeSet, HashMap, HashSet};

/// The indexes of some variants.
pub(super) type Banned = BTreeSet<usize>;

/// What one operand may not hold.
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub(super) struct Bans {
    pub at_start: Banned,
    pub at_end: Banned,
    /// Anywhere but between the words of an operator.
    pub throughout: Banned,
}

impl Bans {
    pub fn allows(&self, variant: usize) -> bool {
        ![&self.at_start, &self.at_end, &self.throughout].iter().any(|it| it.contains(&variant))
    }
}

/// By symbol of a variant: those of its spellings that could be a part of an overlap.
pub(super) type Telling = HashMap<Symbol, Vec<Vec<Symbol>>>;

/// Some symbols as they are written, and with the rules among them written out.
struct Row<'a> {
    written: &'a [Symbol],
    spellings: Spellings,
}

pub(super) struct Overlaps<'a> {
    variants: &'a [Variant<'a>],
    rows: Vec<Row<'a>>,
    /// Every variant, in both forms.
    all: HashSet<Vec<Symbol>>,
    operand: Symbol,
    /// The words that an operand can begin with.
    openers: BTreeSet<Symbol>,
    speller: Speller<'a>,
}

impl<'a> Overlaps<'a> {
    pub fn new(variants: &'a [Variant<'a>], rule: Nonterminal, mut speller: Speller<'a>) -> Self {
        let rows: Vec<Row<'_>> =
            variants.iter().map(|it| Row::new(&it.bare, &mut speller)).collect();
        let forms = |it: &Row<'_>| [&it.spellings[..], &[it.written.to_vec()]].concat();
        let (all, operand) = (rows.iter().flat_map(forms).collect(), Symbol::Nonterminal(rule));
        let openers = speller.sides.first_words(&[operand]);
        Self { variants, rows, all, operand, openers, speller }
    }

    /// What the symbols around operand `at` of `symbols` ban from it.
    pub fn bans(&mut self, symbols: &[Symbol], at: usize) -> Bans {
        let only_operand = [self.operand];
        let [before, after, operand] = [&symbols[..at], &symbols[at + 1..], &only_operand]
            .map(|it| Row::new(it, &mut self.speller));
        let mut bans = Bans::default();
        if after.written.is_empty() {
            // `a is not b` is not `a is (not b)`, and `a - b` is not `a (-b)`.
            bans.at_start = self
                .select(|_, it| !it.written.starts_with(&only_operand) && self.has(&before, it));
        } else if before.written.is_empty() {
            // `return -a` is not `(return) - a`.
            let is_operand = after.written == only_operand || self.has(&before, &after);
            let begins_operand = self.begins_operand(after.written);
            let is_taken = |it: &Variant<'_>| is_operand || begins_operand && it.lacks_operand;
            bans.at_end = self.select(|variant, it| is_taken(variant) && self.has(it, &operand));
        } else {
            // An `else` goes with the nearest `if`.
            if self.has(&before, &operand) {
                bans.at_end = self.select(|_, it| self.has(it, &after));
            }
            // The first `and` after `between` is its own.
            let is_after =
                |own: &[Symbol], it: &[Symbol]| own.strip_prefix(&only_operand) == Some(it);
            bans.throughout = self.select(|_, it| it.always(&after, is_after));
        }
        bans
    }

    /// The spellings that have an operand at one end, or that begin with a word of another variant.
    pub fn telling_spellings(&mut self) -> Telling {
        let mut users = HashMap::<Symbol, BTreeSet<usize>>::new();
        for (index, row) in self.rows.iter().enumerate() {
            row.spellings
                .iter()
                .flatten()
                .for_each(|&it| _ = users.entry(it).or_default().insert(index));
        }
        let is_telling = |it: &&Vec<Symbol>| {
            it.first().is_none_or(|first| users.get(first).is_some_and(|it| it.len() > 1))
                || it.last() == Some(&self.operand)
        };
        let telling = |&symbol: &Symbol| {
            let spellings = self.speller.spell(&[symbol]);
            let others = spellings.iter().filter(|it| it[..] != [symbol]);
            (symbol, others.filter(is_telling).cloned().collect())
        };
        self.variants.iter().flat_map(|it| &it.bare).map(telling).collect()
    }

    /// Whether the first word of `symbols` could begin an operand, whichever word that is.
    fn begins_operand(&self, symbols: &[Symbol]) -> bool {
        self.variants.iter().any(|it| it.bare.first() == symbols.first())
            || self.speller.sides.first_words(symbols).is_subset(&self.openers)
    }

    /// Whether the two in a row are always some variant.
    fn has(&self, front: &Row<'_>, back: &Row<'_>) -> bool {
        front.always(back, |front, back| self.all.contains(&[front, back].concat()))
    }

    fn select(&self, is_banned: impl Fn(&Variant<'_>, &Row<'_>) -> bool) -> Banned {
        (0..self.rows.len()).filter(|&it| is_banned(&self.variants[it], &self.rows[it])).collect()
    }
}

impl<'a> Row<'a> {
    fn new(written: &'a [Symbol], speller: &mut Speller<'_>) -> Self {
        Self { written, spellings: speller.spell(written) }
    }

    /// Whether it `holds` of the two as they are written, or else however each is spelt.
    fn always(&self, other: &Row<'_>, holds: impl Fn(&[Symbol], &[Symbol]) -> bool) -> bool {
        holds(self.written, other.written)
            || self.spellings.iter().all(|own| other.spellings.iter().all(|its| holds(own, its)))
    }
}
