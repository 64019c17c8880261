//! Repetitions become left recursion, which the engine reads in constant memory.

use super::{Helper, Lowering};
use crate::plain::{CharSet, Nonterminal, Production, Symbol};
use crate::syntax::{Bounds, Item, Place};

impl Lowering<'_> {
    pub(super) fn repeat(&mut self, element: Symbol, bounds: Bounds, place: Place) -> Symbol {
        self.helper(Helper::Repeat(element, bounds), |this, list| {
            let longest = bounds.max.unwrap_or(bounds.min);
            if !this.afford(longest.saturating_mul(3), place) {
                return;
            }
            // Each length has one symbol, so that a step costs the same however large the bound is.
            let mut shorter = None;
            if bounds.min == 0 {
                this.grammar.productions.push(Production::new(list, Vec::new()));
            }
            for length in 1..=longest {
                if length >= bounds.min {
                    this.append(list, shorter, element);
                }
                if length < longest {
                    let exact = this.grammar.helper_of(this.rule);
                    this.append(exact, shorter, element);
                    shorter = Some(exact);
                }
            }
            if bounds.max.is_none() {
                this.append(list, Some(list), element);
            }
        })
    }

    /// `x % y`, which is `x (y x)*` as one repetition.
    pub(super) fn separated(&mut self, element: &Item, separator: &Item) -> Symbol {
        let (element, separator) = (self.element(element), self.element(separator));
        let later = self.choice(vec![vec![separator, element]]);
        self.helper(Helper::Separated(element, separator), |this, list| {
            this.append(list, None, element);
            this.append(list, Some(list), later);
        })
    }

    fn append(&mut self, parent: Nonterminal, shorter: Option<Nonterminal>, element: Symbol) {
        let children = shorter.map(Symbol::Nonterminal).into_iter().chain([element]).collect();
        let production =
            Production { extends: shorter.is_some(), ..Production::new(parent, children) };
        self.grammar.productions.push(production);
    }

    /// RFC 9110's list for recipients, `[x] *(OWS "," OWS [x])`, whose bounds count only the `x`s
    /// that are there. It is rearranged so that white space between commas is not ambiguous.
    pub(super) fn list(&mut self, item: &Item, bounds: Bounds, place: Place) -> Symbol {
        let comma = self.set(CharSet::of_char(',', false));
        let mut separator = vec![comma];
        if !self.grammar.mode.skips_white_space() {
            let blank =
                self.set(CharSet::new([b'\t', b' '].map(|byte| (byte.into(), byte.into()))));
            separator.push(self.repeat(blank, Bounds::ANY, place));
        }
        let spaces = separator.get(1).copied();
        let separator = self.choice(vec![separator]);
        let commas = self.repeat(separator, Bounds::SOME, place);
        let gap = self.choice(vec![spaces.into_iter().chain([commas]).collect()]);
        let edge = self.repeat(gap, Bounds::OPTIONAL, place);

        let mut alternatives = Vec::new();
        if bounds.max != Some(0) {
            let element = self.element(item);
            let later = self.choice(vec![vec![gap, element]]);
            let rest =
                Bounds { min: bounds.min.saturating_sub(1), max: bounds.max.map(|max| max - 1) };
            alternatives.push(vec![edge, element, self.repeat(later, rest, place), edge]);
        }
        if bounds.min == 0 {
            alternatives.push(vec![edge]);
        }
        self.choice(alternatives)
    }
}
