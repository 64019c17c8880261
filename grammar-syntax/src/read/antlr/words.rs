//! Finds the tokens that are one word without being one literal, as `IF: I F;` is with a fragment for
//! each letter in both cases. Errors can then show the word, and a repair can respell it.

use super::file::{Alternative, Atom, Element, Rule};
use std::collections::HashMap;

/// Past these, a token just goes by its name.
const LONGEST: usize = 64;
const DEEPEST: usize = 8;

/// The only text that `rule` matches, whatever the case of its letters. `rules` are by name.
pub fn only_text(rule: &Rule, rules: &HashMap<&str, &Rule>) -> Option<String> {
    let mut speller = Speller { rules, elements_left: LONGEST * DEEPEST };
    speller.choice(&rule.alternatives, 0).filter(|text| (1..=LONGEST).contains(&text.len()))
}

struct Speller<'a> {
    rules: &'a HashMap<&'a str, &'a Rule>,
    elements_left: usize,
}

impl Speller<'_> {
    fn choice(&mut self, alternatives: &[Alternative], depth: usize) -> Option<String> {
        let mut sequence = |it: &Alternative| -> Option<String> {
            it.elements.iter().map(|element| self.element(element, depth)).collect()
        };
        alike(alternatives.iter().map(&mut sequence))
    }

    fn element(&mut self, element: &Element, depth: usize) -> Option<String> {
        self.elements_left = self.elements_left.checked_sub(1).filter(|_| depth < DEEPEST)?;
        match &element.atom {
            Atom::Literal(text) => Some(text.clone()),
            Atom::Set(ranges, properties) if properties.ranges().is_empty() => {
                let only = |&(low, high): &(u32, u32)| char::from_u32(low).filter(|_| low == high);
                alike(ranges.iter().map(|range| only(range).map(String::from)))
            }
            Atom::Block(inside) => self.choice(inside, depth + 1),
            Atom::Name(name) => self.choice(&self.rules.get(&**name)?.alternatives, depth + 1),
            _ => None,
        }
    }
}

/// The text that all of `texts` are, in lower case if they differ in that.
fn alike(mut texts: impl Iterator<Item = Option<String>>) -> Option<String> {
    let first = texts.next()??;
    texts.try_fold(first, |all, text| match text? {
        text if text == all => Some(all),
        text => text.eq_ignore_ascii_case(&all).then(|| all.to_ascii_lowercase()),
    })
}
