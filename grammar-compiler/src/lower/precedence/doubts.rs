//! Looks for a sentence that a ranked rule can still group in two ways.
//!
//! That takes operators that share a word, or one that hides an operand in a repetition. So each set
//! of those is tried by itself, in every expression of a few operators.

use super::Ranked;
use super::overlaps::Telling;
use super::variants::Variant;
use crate::diagnostic::Diagnostic;
use crate::lower::Lowering;
use crate::plain::{Grammar, Nonterminal, Production, Symbol};
use crate::syntax::{Placed, spelt};
use std::collections::{BTreeSet, HashMap};
use std::ops::Range;
use std::rc::Rc;

const MOST_OPERATORS: usize = 3;
/// How many phrases are made for one rule, which takes a few hundredths of a second.
const MOST_PHRASES: usize = 30_000;

/// Terminals and rules, in which the ranked rule stands for any operand.
#[derive(Clone, Default)]
struct Phrase {
    symbols: Vec<Symbol>,
    groups: Vec<Range<usize>>,
}

struct Search<'a> {
    grammar: &'a Grammar,
    productions: Vec<Vec<&'a Production>>,
    rule: Nonterminal,
    ranked: &'a Ranked,
    telling: &'a Telling,
    /// The variants that are being tried.
    chosen: BTreeSet<usize>,
    known: HashMap<(Symbol, usize), Rc<[Phrase]>>,
    phrases_left: usize,
}

impl Lowering<'_> {
    pub(super) fn doubt_overlaps(
        &mut self,
        variants: &[Variant<'_>],
        ranked: &Ranked,
        telling: &Telling,
        name: &Placed,
    ) {
        let mut search = Search {
            grammar: &self.grammar,
            productions: self.grammar.by_parent(),
            rule: self.rule,
            ranked,
            telling,
            chosen: BTreeSet::new(),
            known: HashMap::new(),
            phrases_left: MOST_PHRASES,
        };
        let sets = search.sets_that_share_words(variants);
        let mut tries =
            (2..=MOST_OPERATORS).flat_map(|size| sets.iter().map(move |set| (set, size)));
        if let Some([one, other]) = tries.find_map(|(set, size)| search.two_readings(set, size)) {
            let message = format!(
                "`precedence {}` leaves two ways to group a sentence: `{one}` and `{other}`",
                spelt(&name.text)
            );
            let help = "the order of the alternatives picks one; only this rule's own are ranked, \
                so write each of these operators out in it, or tell them apart by another word";
            self.diagnostics.doubt(Diagnostic::doubt(name.place, message, help));
        }
    }
}

impl Search<'_> {
    /// The productions of a group or a repetition.
    fn inside(&self, symbol: Symbol) -> Option<&[&Production]> {
        let is_helper = |it: &Nonterminal| {
            self.grammar.origin(*it) != *it && self.grammar.strings.binary_search(it).is_err()
        };
        symbol.nonterminal().filter(is_helper).map(|it| &self.productions[it.index()][..])
    }

    fn words(&self, symbols: &[Symbol]) -> BTreeSet<Symbol> {
        let (mut seen, mut pending) = (BTreeSet::new(), symbols.to_vec());
        while let Some(symbol) = pending.pop() {
            if symbol != Symbol::Nonterminal(self.rule) && seen.insert(symbol) {
                pending
                    .extend(self.inside(symbol).into_iter().flatten().flat_map(|it| &it.children));
                pending.extend(self.telling.get(&symbol).into_iter().flatten().flatten());
            }
        }
        seen
    }

    /// Each also has an operator that follows an operand, and two operands side by side if those can
    /// be. After those, each is joined by every set with a word that can both begin and follow one.
    fn sets_that_share_words(&self, variants: &[Variant<'_>]) -> Vec<BTreeSet<usize>> {
        let mut sets: Vec<(BTreeSet<usize>, BTreeSet<Symbol>)> = Vec::new();
        for (index, variant) in variants.iter().enumerate() {
            let (mut members, mut words) = (BTreeSet::from([index]), self.words(&variant.bare));
            for (more, their_words) in
                sets.extract_if(.., |it| !it.1.is_disjoint(&words)).collect::<Vec<_>>()
            {
                members.extend(more);
                words.extend(their_words);
            }
            sets.push((members, words));
        }
        let operand = Symbol::Nonterminal(self.rule);
        let partners = [
            variants.iter().position(|it| it.bare.first() == Some(&operand)),
            variants.iter().position(|it| it.bare == [operand; 2]),
        ];
        sets.sort_by_key(|(members, _)| members.len());
        let follows = |&index: &usize| variants[index].bare.first() == Some(&operand);
        let two_faced = sets.iter().map(|it| &it.0);
        let two_faced = two_faced.filter(|it| it.iter().any(follows) && !it.iter().all(follows));
        let partners: BTreeSet<usize> = partners.into_iter().flatten().collect();
        let joined = |more: &BTreeSet<usize>| -> Vec<BTreeSet<usize>> {
            sets.iter().map(|(members, _)| members | more).collect()
        };
        [&partners].into_iter().chain(two_faced).flat_map(joined).collect()
    }

    fn two_readings(&mut self, chosen: &BTreeSet<usize>, most: usize) -> Option<[String; 2]> {
        (self.chosen, self.known) = (chosen.clone(), HashMap::new());
        let all: Vec<Rc<[Phrase]>> =
            (1..=most).map(|size| self.phrases(Symbol::Nonterminal(self.rule), size)).collect();
        let mut all: Vec<&Phrase> = all.iter().flat_map(|it| it.iter()).collect();
        all.sort_by_key(|phrase| phrase.symbols.len());
        let mut seen = HashMap::<&[Symbol], &Phrase>::new();
        all.into_iter().find_map(|phrase| {
            let first = *seen.entry(&phrase.symbols).or_insert(phrase);
            (first.groups != phrase.groups).then(|| [first, phrase].map(|it| self.show(it)))
        })
    }

    /// What `symbol` derives with `size` operators and further rounds of repetitions.
    fn phrases(&mut self, symbol: Symbol, size: usize) -> Rc<[Phrase]> {
        if let Some(known) = self.known.get(&(symbol, size)) {
            return known.clone();
        }
        let (ranked, mut all) = (self.ranked, Vec::new());
        let alias = symbol.nonterminal().and_then(|it| ranked.get(&it));
        if let Some(variants) = alias
            && size > 0
        {
            for (variant, symbols) in variants {
                if self.chosen.contains(variant) {
                    all.extend(self.in_a_row(symbols, size - 1).into_iter().map(Phrase::grouped));
                }
            }
        } else if alias.is_some() {
            all.push(Phrase { symbols: vec![Symbol::Nonterminal(self.rule)], groups: Vec::new() });
        } else if let Some(productions) = self.inside(symbol) {
            let productions: Vec<Production> = productions.iter().map(|&it| it.clone()).collect();
            for Production { children, extends, .. } in productions {
                let rest = size.checked_sub(extends.into());
                all.extend(rest.into_iter().flat_map(|rest| self.in_a_row(&children, rest)));
            }
        } else {
            all.extend((size == 0).then(|| Phrase { symbols: vec![symbol], groups: Vec::new() }));
            // Where a rule recurs, it stands for itself.
            self.known.insert((symbol, size), all.clone().into());
            for spelling in self.telling.get(&symbol).into_iter().flatten() {
                all.extend(self.in_a_row(spelling, size));
            }
        }
        let all: Rc<[Phrase]> = all.into();
        self.known.insert((symbol, size), all.clone());
        all
    }

    fn in_a_row(&mut self, symbols: &[Symbol], size: usize) -> Vec<Phrase> {
        let mut partial = vec![(Phrase::default(), size)];
        for &symbol in symbols {
            for (front, left) in std::mem::take(&mut partial) {
                for own in 0..=left {
                    let backs = self.phrases(symbol, own);
                    let count = backs.len().min(self.phrases_left);
                    self.phrases_left -= count;
                    partial
                        .extend(backs[..count].iter().map(|back| (front.then(back), left - own)));
                }
            }
        }
        partial.into_iter().filter(|(_, left)| *left == 0).map(|(phrase, _)| phrase).collect()
    }

    fn show(&self, phrase: &Phrase) -> String {
        let inner = || phrase.groups.iter().filter(|it| it.len() < phrase.symbols.len());
        let word = |(at, symbol): (usize, &Symbol)| {
            let text = match *symbol {
                Symbol::Terminal(terminal) => self.grammar.shown_text(terminal, &|_| None),
                Symbol::Nonterminal(rule) => self.grammar.name(rule).to_owned(),
            };
            let opens = inner().filter(|it| it.start == at).count();
            let closes = inner().filter(|it| it.end == at + 1).count();
            format!("{}{text}{}", "(".repeat(opens), ")".repeat(closes))
        };
        phrase.symbols.iter().enumerate().map(word).collect::<Vec<_>>().join(" ")
    }
}

impl Phrase {
    fn then(&self, back: &Self) -> Self {
        let (mut both, shift) = (self.clone(), self.symbols.len());
        both.symbols.extend(&back.symbols);
        both.groups.extend(back.groups.iter().map(|it| it.start + shift..it.end + shift));
        both
    }

    fn grouped(mut self) -> Self {
        self.groups.extend((self.symbols.len() > 1).then_some(0..self.symbols.len()));
        self
    }
}
