//! Gives each rule a variant of the `Rule` enum.

use super::Variant;
use crate::diagnostic::Diagnostics;
use crate::syntax::{Definition, RuleId};
use proc_macro2::{Ident, Span};
use std::collections::{HashMap, HashSet};
use unicode_ident::{is_xid_continue, is_xid_start};

/// These cannot be raw identifiers, or would hide an item of the enum.
const TAKEN: [&str; 7] = ["self", "Self", "super", "crate", "ALL", "name", "_"];

pub fn identifier(name: &str) -> String {
    let mut identifier: String =
        name.chars().map(|c| if is_xid_continue(c) { c } else { '_' }).collect();
    if !identifier.starts_with(|c| is_xid_start(c) || c == '_') {
        identifier.insert(0, '_');
    }
    if TAKEN.contains(&identifier.as_str()) {
        identifier.push('_');
    }
    // Inside a macro this asks rustc, which gives all the spellings of a name one normal form.
    if identifier.is_ascii() {
        identifier
    } else {
        Ident::new(&identifier, Span::call_site()).to_string()
    }
}

pub(super) fn name(
    rules: &[Definition],
    kept: &[RuleId],
    reached: &[bool],
    diagnostics: &mut Diagnostics,
) -> Vec<Variant> {
    let wanted: Vec<String> =
        kept.iter().map(|rule| identifier(&rules[rule.index()].name.text)).collect();
    let mut taken: HashSet<String> = wanted.iter().cloned().collect();
    // By identifier: the first rule to want it, and the last number given after it.
    let mut owners: HashMap<&str, (RuleId, usize)> = HashMap::new();
    let mut variants = Vec::new();
    for (&id, wanted) in kept.iter().zip(&wanted) {
        let (rule, mut identifier) = (&rules[id.index()], wanted.clone());
        let (owner, number) = owners.entry(wanted).or_insert((id, 1));
        if *owner != id {
            if rule.name.place.file().is_none() && reached[id.index()] && reached[owner.index()] {
                let first = &rules[owner.index()].name.text;
                let message = format!(
                    "rules `{first}` and `{}` would both be `Rule::{wanted}`",
                    rule.name.text
                );
                diagnostics.error(rule.name.place, message).help("rename one of them");
            }
            while !taken.insert(identifier.clone()) {
                *number += 1;
                identifier = format!("{wanted}_{number}");
            }
        }
        let (name, docs) = (rule.name.text.clone(), rule.docs.clone());
        let label = rule.label.as_ref().map(|it| it.text.clone());
        let alternative_labels = rule.alternative_labels.clone();
        variants.push(Variant {
            name,
            identifier,
            docs,
            label,
            alternative_labels,
            place: rule.name.place,
        });
    }
    variants
}
