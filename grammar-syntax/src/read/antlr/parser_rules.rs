//! Turns the parser rules of an ANTLR grammar into ours.

use super::file::{Alternative, Atom, Element, Part, Rule};
use super::vocabulary::{END, Vocabulary};
use crate::syntax::{Definition, Fixity, Form, Hook, Item, Preference, Sequence};

pub fn definition(rule: &Rule, vocabulary: &Vocabulary) -> Definition {
    let is_itself = |it: &Element| matches!(&it.atom, Atom::Name(name) if *name == rule.name.text);
    let is_left_recursive =
        rule.alternatives.iter().any(|it| it.elements.first().is_some_and(is_itself));
    let fixity =
        |it: &Alternative| if it.is_right_associative { Fixity::Right } else { Fixity::Left };
    let has_labels = rule.alternatives.iter().any(|it| it.label.is_some());
    let label = |it: &Alternative| it.label.as_ref().map(|it| it.text.clone()).unwrap_or_default();
    Definition {
        fixities: if is_left_recursive {
            rule.alternatives.iter().map(fixity).collect()
        } else {
            Vec::new()
        },
        alternative_labels: if has_labels {
            rule.alternatives.iter().map(label).collect()
        } else {
            Vec::new()
        },
        preference: Preference::First,
        ..Definition::new(rule.name.clone(), sequences(&rule.alternatives, vocabulary))
    }
}

fn sequences(alternatives: &[Alternative], vocabulary: &Vocabulary) -> Vec<Sequence> {
    let part = |part: Part<'_>| match part {
        Part::Element(element) => item(element, vocabulary),
        Part::Code(_, place) => Item { form: Form::Predicate(Hook::at(place)), place },
    };
    let sequence = |it: &Alternative| Sequence::new(it.parts().map(part).collect(), it.place);
    alternatives.iter().map(sequence).collect()
}

fn item(element: &Element, vocabulary: &Vocabulary) -> Item {
    let place = element.place;
    let any_but = |excluded: &[Form]| {
        let tokens = vocabulary.all().filter(|it| !excluded.contains(it));
        Form::Group(
            tokens.map(|form| Sequence { items: vec![Item { form, place }], place }).collect(),
        )
    };
    let form = match &element.atom {
        Atom::Name(name) if name == END => Form::End,
        Atom::Name(name) => Form::Rule(name.clone(), None),
        Atom::Literal(text) => vocabulary.of_literal(text),
        Atom::Set(..) => Form::Invalid,
        Atom::Any => any_but(&[]),
        Atom::Not(inner) => {
            let mut excluded = Vec::new();
            inner.leaves(&mut |leaf| excluded.push(item(leaf, vocabulary).form));
            any_but(&excluded)
        }
        Atom::Block(inside) => Form::Group(sequences(inside, vocabulary)),
        Atom::Repeat { inner, bounds } => Form::Repeat(item(inner, vocabulary).into(), *bounds),
    };
    let item = Item { form, place };
    match &element.label {
        Some(label) => Item { form: Form::Labelled(label.clone(), item.into()), place },
        None => item,
    }
}
