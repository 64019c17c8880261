//! Repetitions become left recursion, which the engine reads in constant memory.

use super::{Helper, Lowering};
use crate::plain::{CharSet, Nonterminal, Production, Symbol};
use crate::syntax::{Bounds, Item, Place};
use grammar_tables::{Choice, Stop};

impl Lowering<'_> {
    pub(super) fn repeat(&mut self, element: Symbol, bounds: Bounds, place: Place) -> Symbol {
        self.helper(Helper::Repeat(element, bounds), |this, list| {
            let longest = bounds.max.unwrap_or(bounds.min);
            if !this.afford(longest.saturating_mul(3), place) {
                return;
            }
            let stop = if bounds.is_lazy { Stop::Lazy } else { Stop::Greedy };
            // Each length has one symbol, so that a step costs the same however large the bound is.
            let mut shorter = None;
            if bounds.min == 0 {
                let choice = Some(Choice { stop: Some(stop), ..Choice::NONE });
                this.grammar
                    .productions
                    .push(Production { choice, ..Production::new(list, vec![]) });
            }
            for length in 1..=longest {
                if length >= bounds.min {
                    this.append(list, shorter, element, stop);
                }
                if length < longest {
                    let exact = this.grammar.helper_of(this.rule);
                    this.append(exact, shorter, element, stop);
                    shorter = Some(exact);
                }
            }
            if bounds.max.is_none() {
                this.append(list, Some(list), element, stop);
            }
        })
    }

    /// `x % y`, which is `x (y x)*` as one repetition.
    pub(super) fn separated(&mut self, element: &Item, separator: &Item) -> Symbol {
        let (element, separator) = (self.element(element), self.element(separator));
        let later = self.choice(vec![vec![separator, element]]);
        self.helper(Helper::Separated(element, separator), |this, list| {
            this.append(list, None, element, Stop::Greedy);
            this.append(list, Some(list), later, Stop::Greedy);
        })
    }

    fn append(
        &mut self,
        parent: Nonterminal,
        shorter: Option<Nonterminal>,
        element: Symbol,
        stop: Stop,
    ) {
        let children = shorter.map(Symbol::Nonterminal).into_iter().chain([element]).collect();
        let extends = shorter.is_some();
        let choice = Some(Choice { is_turn: extends, stop: Some(stop), ..Choice::alternative(0) });
        let production = Production { extends, choice, ..Production::new(parent, children) };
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
            let rest = Bounds::new(bounds.min.saturating_sub(1), bounds.max.map(|max| max - 1));
            alternatives.push(vec![edge, element, self.repeat(later, rest, place), edge]);
        }
        if bounds.min == 0 {
            alternatives.push(vec![edge]);
        }
        self.choice(alternatives)
    }
}
