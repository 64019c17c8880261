//! Finds the rule that each name means. ABNF names ignore case, and the others do not.

use super::Context;
use crate::diagnostic::{Diagnostic, Diagnostics, nearest};
use crate::read::Files;
use crate::syntax::spelt;
use crate::syntax::{
    Check, Definition, FileId, Form, Place, Placed, RuleId, for_each_leaf, leaves,
};
use std::collections::{HashMap, HashSet};

#[derive(Default)]
pub(super) struct Names {
    exact: HashMap<String, RuleId>,
    /// By lower-case name: any rule, and those whose own notation ignores case.
    folded: HashMap<String, RuleId>,
    caseless: HashMap<String, RuleId>,
    /// What each such file defines, by lower-case name.
    own: HashMap<(FileId, String), RuleId>,
    core: HashMap<String, RuleId>,
    pub core_file: Option<FileId>,
    /// Where a file's rule stood before another took its place.
    replaced: HashMap<RuleId, Place>,
}

impl Names {
    pub fn define(&mut self, name: &Placed, rule: RuleId, ignores_case: bool) {
        let folded = name.text.to_ascii_lowercase();
        self.exact.insert(name.text.clone(), rule);
        if let Some(file) = name.place.file()
            && ignores_case
        {
            self.caseless.insert(folded.clone(), rule);
            self.define_own(file, &folded, rule);
        }
        self.folded.entry(folded).or_insert(rule);
    }

    pub fn define_own(&mut self, file: FileId, name: &str, rule: RuleId) {
        self.own.insert((file, name.to_ascii_lowercase()), rule);
    }

    pub fn own(&self, file: FileId, name: &str) -> Option<RuleId> {
        self.own.get(&(file, name.to_ascii_lowercase())).copied()
    }

    pub fn define_core(&mut self, name: &str, rule: RuleId) {
        self.core.insert(name.to_owned(), rule);
    }

    pub fn note_replaced(&mut self, rule: RuleId, place: Place) {
        self.replaced.entry(rule).or_insert(place);
    }

    pub fn replaced(&self, rule: RuleId) -> Option<Place> {
        self.replaced.get(&rule).copied()
    }

    pub fn exact_core(&self, name: &str) -> Option<RuleId> {
        self.core.get(name).copied()
    }

    pub fn is_core(&self, rule: &Definition) -> bool {
        self.core_file.is_some() && rule.name.place.file() == self.core_file
    }

    pub fn is_exact(&self, name: &str) -> bool {
        self.exact.contains_key(name) || self.core.contains_key(name)
    }

    /// The rule with this name, leaving the core rules aside.
    pub fn defined(&self, name: &str, ignores_case: bool) -> Option<RuleId> {
        let folded = if ignores_case { &self.folded } else { &self.caseless };
        self.exact.get(name).or_else(|| folded.get(&name.to_ascii_lowercase())).copied()
    }

    /// The rule that `name` means where it is written.
    pub fn resolve(&self, name: &str, place: Place, files: &Files) -> Option<RuleId> {
        let core = || self.exact_core(&name.to_ascii_uppercase());
        match place.file().filter(|_| files.conventions(place).names_ignore_case) {
            // Another file's `char` is not what this one means by `CHAR`.
            Some(file) => self.own(file, name).or_else(core).or_else(|| self.defined(name, true)),
            None => self.defined(name, false).or_else(core),
        }
    }

    pub fn resolve_all(&self, rules: &mut [Definition], files: &Files) {
        for (id, rule) in (0..).map(RuleId).zip(rules) {
            // RFC 5234 lets a name have angle brackets, and some grammars write them in rules.
            for_each_leaf(rule.items_mut(), |item| {
                if let Form::Prose(words) = &item.form
                    && files.conventions(item.place).names_ignore_case
                    && self.resolve(words.trim(), item.place, files).is_some_and(|it| it != id)
                {
                    item.form = Form::Rule(words.trim().into(), None);
                }
            });
            rule.resolve(|name, place| self.resolve(name, place, files));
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
    let is_allowed = context.allows(Check::Undefined);
    if context.is_incomplete || is_allowed && !context.inline.is_lesson {
        return;
    }
    let mut reported = HashSet::new();
    for rule in checked.iter().map(|rule| &rules[rule.index()]) {
        let owner = &rule.name.text;
        if rule.is_extension && !is_allowed {
            let message = format!("`=/` adds to rule `{owner}`, which is not defined");
            diagnostics
                .error(rule.name.place, message)
                .help("include the file that defines it, or write `=`");
        }
        leaves(&rule.alternatives, &mut |item| match &item.form {
            Form::Rule(name, None) if is_allowed && reported.insert(name) => {
                let message = format!("`{name}` has no rule, so it derives nothing");
                diagnostics.warning(item.place, message).help("add one, unless that is the lesson");
            }
            _ if is_allowed => {}
            Form::Rule(name, None) if reported.insert(name) => {
                let is_full = diagnostics.is_full();
                let error = diagnostics.error(item.place, format!("rule `{name}` is not defined"));
                if let Some(doubt) = rule.remarks.iter().find(|it| it.place.holds(item.place)) {
                    error.help(&doubt.message).helps.extend_from_slice(&doubt.helps);
                    return;
                }
                let source =
                    (!is_full).then(|| context.files.source_of(name, item.place)).flatten();
                error.helps.extend(source.as_deref().map(include_too));
                let has_suggestion = !is_full && source.is_none() && suggest(name, rules, error);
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
                let source =
                    (!diagnostics.is_full()).then(|| context.files.source_of(owner, item.place));
                let error = diagnostics.error(item.place, message);
                error.helps.extend(source.flatten().as_deref().map(include_too));
                error.help(fill_in(owner));
            }
            _ => {}
        });
    }
}

fn include_too(document: &str) -> String {
    let file = document.to_ascii_lowercase().replace(' ', "");
    format!("the text says that it comes from {document}: add `include \"{file}.txt\" as rfc;`")
}

fn fill_in(name: &str) -> String {
    let name = spelt(name);
    format!(
        "write `{name} -> …;` in the macro, include a file that defines it, \
        or let it match nothing with `allow undefined;`"
    )
}
