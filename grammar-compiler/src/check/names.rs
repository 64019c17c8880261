//! Finds the rule that each name means. ABNF names ignore case, and the others do not.

use super::Context;
use crate::diagnostic::{Diagnostic, Diagnostics, nearest};
use crate::read::Files;
use crate::read::inline::spelt;
use crate::syntax::{
    Check, Definition, FileId, Form, Item, Notation, Place, Placed, RuleId, leaves,
};
use std::collections::{HashMap, HashSet};

#[derive(Default)]
pub(super) struct Names {
    exact: HashMap<String, RuleId>,
    /// By lower-case name: any rule, and those that an ABNF file defines.
    folded: HashMap<String, RuleId>,
    abnf: HashMap<String, RuleId>,
    /// The lower-case names that each ABNF file defines.
    own: HashMap<FileId, HashSet<String>>,
    core: HashMap<String, RuleId>,
    /// Where the file's rule stood that an inline rule replaces.
    replaced: HashMap<RuleId, Place>,
}

impl Names {
    pub fn define(&mut self, name: &Placed, rule: RuleId, is_abnf: bool) {
        let folded = name.text.to_ascii_lowercase();
        self.exact.insert(name.text.clone(), rule);
        if let Some(file) = name.place.file().filter(|_| is_abnf) {
            self.abnf.insert(folded.clone(), rule);
            self.own.entry(file).or_default().insert(folded.clone());
        }
        self.folded.entry(folded).or_insert(rule);
    }

    pub fn define_core(&mut self, name: &str, rule: RuleId) {
        self.core.insert(name.to_owned(), rule);
    }

    pub fn note_replaced(&mut self, rule: RuleId, place: Place) {
        self.replaced.insert(rule, place);
    }

    pub fn replaced(&self, rule: RuleId) -> Option<Place> {
        self.replaced.get(&rule).copied()
    }

    pub fn exact_core(&self, name: &str) -> Option<RuleId> {
        self.core.get(name).copied()
    }

    /// Whether `rule`, whose name this is, is a core rule that nothing has replaced.
    pub fn is_core(&self, rule: RuleId, name: &Placed) -> bool {
        self.exact_core(&name.text) == Some(rule) && name.place.file().is_some()
    }

    pub fn is_exact(&self, name: &str) -> bool {
        self.exact.contains_key(name) || self.core.contains_key(name)
    }

    /// The rule with this name, leaving the core rules aside.
    pub fn defined(&self, name: &str, is_abnf: bool) -> Option<RuleId> {
        let folded = if is_abnf { &self.folded } else { &self.abnf };
        self.exact.get(name).or_else(|| folded.get(&name.to_ascii_lowercase())).copied()
    }

    /// The rule that `name` means where it is written.
    pub fn resolve(&self, name: &str, place: Place, files: &Files) -> Option<RuleId> {
        let core = |name: &str| self.exact.get(name).copied().or_else(|| self.exact_core(name));
        let Some(file) = place.file().filter(|_| files.notation(place) == Some(Notation::Abnf))
        else {
            return self
                .defined(name, false)
                .or_else(|| self.exact_core(&name.to_ascii_uppercase()));
        };
        // The core rules see a lone file's rules as their own.
        let own = self.own.get(&file).or(self.own.values().next().filter(|_| self.own.len() == 1));
        let (lower, upper) = (name.to_ascii_lowercase(), name.to_ascii_uppercase());
        if own.is_some_and(|own| own.contains(&lower)) {
            self.abnf.get(&lower).copied()
        } else if self.core.contains_key(&upper) {
            // Another file's `char` is not what this one means by `CHAR`.
            self.exact.get(name).copied().or_else(|| core(&upper))
        } else {
            self.defined(name, true)
        }
    }

    pub fn resolve_all(&self, rules: &mut [Definition], files: &Files) {
        let sequences = rules.iter_mut().flat_map(|rule| &mut rule.alternatives);
        let mut pending: Vec<&mut Item> =
            sequences.flat_map(|sequence| &mut sequence.items).collect();
        while let Some(item) = pending.pop() {
            match &mut item.form {
                Form::Rule(name, rule) => *rule = self.resolve(name, item.place, files),
                Form::Group(inside) => {
                    pending.extend(inside.iter_mut().flat_map(|it| &mut it.items))
                }
                Form::Repeat(inner, _) | Form::List(inner, _) => pending.push(inner),
                _ => {}
            }
        }
    }
}

/// Suggests the rule that `name` is a slip for. Returns whether there is one.
pub(super) fn suggest(name: &str, rules: &[Definition], error: &mut Diagnostic) -> bool {
    let meant = nearest(name, rules.iter().map(|rule| rule.name.text.as_str()));
    if let Some(meant) = meant {
        let meant = if error.place.file().is_some() { meant.to_owned() } else { spelt(meant) };
        error.help(format!("did you mean `{meant}`?"));
    }
    meant.is_some()
}

/// Reports each undefined name at its first use, and each rule that is left to prose.
pub(super) fn report_undefined(
    rules: &[Definition],
    checked: &[RuleId],
    context: &Context<'_>,
    diagnostics: &mut Diagnostics,
) {
    if context.is_incomplete || context.allows(Check::Undefined) {
        return;
    }
    let mut reported = HashSet::new();
    for rule in checked.iter().map(|rule| &rules[rule.index()]) {
        let owner = &rule.name.text;
        if rule.is_extension {
            let message = format!("`=/` adds to rule `{owner}`, which is not defined");
            diagnostics
                .error(rule.name.place, message)
                .help("include the file that defines it, or write `=`");
        }
        leaves(&rule.alternatives, &mut |item| match &item.form {
            Form::Rule(name, None) if reported.insert(name) => {
                let is_full = diagnostics.is_full();
                let error = diagnostics.error(item.place, format!("rule `{name}` is not defined"));
                let has_suggestion = !is_full && suggest(name, rules, error);
                if item.place.file().is_some() {
                    if !has_suggestion {
                        error.help(fill_in(name));
                    }
                } else if name.starts_with(char::is_lowercase) && spelt(name) == *name {
                    error.help(format!("write `\"{name}\"` for a terminal"));
                } else if !has_suggestion {
                    error.help(format!("define it: `{} -> …;`", spelt(name)));
                }
            }
            Form::Prose(_) if reported.insert(owner) => {
                let message =
                    format!("rule `{owner}` is described in prose, which cannot be compiled");
                diagnostics.error(item.place, message).help(fill_in(owner));
            }
            _ => {}
        });
    }
}

fn fill_in(name: &str) -> String {
    let name = spelt(name);
    format!(
        "write `{name} -> …;` in the macro, include a file that defines it, or let it match nothing with `allow undefined;`"
    )
}
