//! Puts each piece's fate in its place in the rules.

use super::Fate;
use crate::charset::CharSet;
use crate::syntax::{Document, Form, Item, Pattern, Place, Sequence};
use std::collections::HashMap;

type Fates = HashMap<Place, Fate>;

pub fn apply(file: &mut Document, fates: &Fates) {
    if file.code.is_empty() {
        return;
    }
    for rule in &mut file.definitions {
        in_alternatives(&mut rule.alternatives, fates);
    }
    let rules = file.lexicon.iter_mut().flat_map(|it| &mut it.rules);
    for alternative in rules.flat_map(|it| &mut it.alternatives) {
        in_pattern(&mut alternative.pattern, fates);
    }
}

fn in_alternatives(alternatives: &mut [Sequence], fates: &Fates) {
    for sequence in alternatives {
        sequence.items.retain_mut(|item| in_item(item, fates));
    }
}

/// Returns whether it stays.
fn in_item(item: &mut Item, fates: &Fates) -> bool {
    match &mut item.form {
        Form::Predicate(hook) => match fates.get(&hook.place) {
            Some(&Fate::Calls(call)) => hook.call = call,
            Some(Fate::Fails) => item.form = Form::Group(Vec::new()),
            None => return false,
        },
        Form::Group(inside) => in_alternatives(inside, fates),
        other => other.operands_mut().for_each(|operand| _ = in_item(operand, fates)),
    }
    true
}

/// The same.
fn in_pattern(pattern: &mut Pattern, fates: &Fates) -> bool {
    match pattern {
        Pattern::Predicate(hook) | Pattern::Action(hook) => match fates.get(&hook.place) {
            Some(&Fate::Calls(call)) => hook.call = call,
            Some(Fate::Fails) => *pattern = Pattern::Set(CharSet::default()),
            None => return false,
        },
        Pattern::Sequence(parts) => parts.retain_mut(|part| in_pattern(part, fates)),
        other => other.parts_mut().iter_mut().for_each(|part| _ = in_pattern(part, fates)),
    }
    true
}
