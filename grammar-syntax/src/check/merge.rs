//! Merges the definitions of files and of the invocation into one list of rules.

use super::names::Names;
use super::reprints::{combine, is_placeholder, stands_for_core};
use crate::diagnostic::Diagnostics;
use crate::read::{Files, Included};
use crate::syntax::spelt;
use crate::syntax::{Definition, FileId, RuleId, Standing};
use std::collections::{HashMap, HashSet};

struct Merger<'a> {
    rules: Vec<Definition>,
    names: Names,
    /// The files' real rules that inline ones have replaced, extensions and all.
    overruled: HashSet<RuleId>,
    files: &'a Files,
    diagnostics: &'a mut Diagnostics,
}

pub(super) fn merge(
    inline: Vec<Definition>,
    included: Included,
    files: &Files,
    diagnostics: &mut Diagnostics,
) -> (Vec<Definition>, Names) {
    let mut merger = Merger {
        rules: Vec::new(),
        names: Names::default(),
        overruled: HashSet::new(),
        files,
        diagnostics,
    };
    let (mut extensions, mut included_files) = (Vec::new(), Vec::new());
    let core: Vec<Definition> = included.core.into_iter().flat_map(|it| it.definitions).collect();
    // An example must not take the place of a core rule.
    let is_unsure_core = |rule: &mut Definition| {
        rule.standing != Standing::Sure
            && core.iter().any(|it| it.name.text.eq_ignore_ascii_case(&rule.name.text))
    };
    let mut unsure = Vec::new();
    for (file, mut document) in included.documents {
        included_files.push(file);
        unsure.extend(document.definitions.extract_if(.., is_unsure_core));
        extensions.extend(document.definitions.extract_if(.., |rule| rule.is_extension));
        for definition in merger.gather(document.definitions) {
            merger.add_from_file(definition);
        }
    }
    core.iter().for_each(|rule| merger.add_core(rule.clone()));
    unsure.into_iter().for_each(|rule| merger.compare_with_core(rule));
    let (exact, rest): (Vec<_>, Vec<_>) =
        merger.gather(inline).into_iter().partition(|rule| merger.names.is_exact(&rule.name.text));
    for definition in exact.into_iter().chain(rest) {
        merger.add_inline(definition);
    }
    // Last, so that it does not matter where or in what order a rule and its extensions stand.
    for definition in extensions {
        merger.extend(definition);
    }
    for file in included_files {
        core.iter().for_each(|rule| merger.adapt_core(&rule.name.text, file));
    }
    (merger.rules, merger.names)
}

impl Merger<'_> {
    fn ignores_case(&self, rule: &Definition) -> bool {
        self.files.conventions(rule.name.place).names_ignore_case
    }

    /// Joins the definitions of one document that share a name.
    fn gather(&mut self, definitions: Vec<Definition>) -> Vec<Definition> {
        let (mut rules, mut seen) = (Vec::<Definition>::new(), HashMap::new());
        for mut new in definitions {
            let key = if self.ignores_case(&new) {
                new.name.text.to_ascii_lowercase()
            } else {
                new.name.text.clone()
            };
            let at = *seen.entry(key).or_insert(rules.len());
            match (rules.get_mut(at), self.files.conventions(new.name.place).clash_help) {
                (None, _) => rules.push(new),
                (Some(old), Some(_)) => combine(old, new, self.files),
                (Some(old), _)
                    if !old
                        .parameters
                        .iter()
                        .map(|it| &it.text)
                        .eq(new.parameters.iter().map(|it| &it.text)) =>
                {
                    let message =
                        format!("rule `{}` is first defined with other parameters", new.name.text);
                    let error = self
                        .diagnostics
                        .error(new.name.place, message)
                        .help("write the same ones each time");
                    error.also = Some((old.name.place, "the first is here"));
                }
                (Some(old), _) => {
                    if let Some((first, ty)) =
                        old.ty.as_ref().zip(new.ty.as_ref()).filter(|(a, b)| a.text != b.text)
                    {
                        let message = format!("rule `{}` already has another type", new.name.text);
                        let error =
                            self.diagnostics.error(ty.place, message).help("write it only once");
                        error.also = Some((first.place, "the first is here"));
                    }
                    old.append(&mut new);
                    old.ty = old.ty.take().or(new.ty);
                    old.type_names.extend(new.type_names);
                    if let Some(label) =
                        new.label.filter(|it| old.label.replace(it.clone()).is_some())
                    {
                        let message = format!("rule `{}` already has an `expected`", new.name.text);
                        self.diagnostics.error(label.place, message).help("write it only once");
                    }
                    old.docs.append(&mut new.docs);
                }
            }
        }
        rules
    }

    fn push(&mut self, rule: Definition) -> RuleId {
        self.rules.push(rule);
        RuleId(self.rules.len() as u32 - 1)
    }

    fn add_from_file(&mut self, new: Definition) {
        let (name, ignores_case) = (new.name.clone(), self.ignores_case(&new));
        let rule = match self.names.defined(&name.text, ignores_case) {
            Some(old) => {
                self.names.note_replaced(old, self.rules[old.index()].name.place);
                combine(&mut self.rules[old.index()], new, self.files);
                old
            }
            None => self.push(new),
        };
        self.names.define(&name, rule, ignores_case);
    }

    fn add_core(&mut self, core: Definition) {
        if let Some(own) = self.names.defined(&core.name.text, false) {
            let own = &mut self.rules[own.index()];
            if stands_for_core(own) {
                own.alternatives.clone_from(&core.alternatives);
            }
        }
        let name = core.name.text.clone();
        self.names.core_file = core.name.place.file();
        let rule = self.push(core);
        self.names.define_core(&name, rule);
    }

    fn compare_with_core(&mut self, printing: Definition) {
        let name = printing.name.text.to_ascii_uppercase();
        if let Some(rule) = self.names.defined(&name, true).or(self.names.exact_core(&name)) {
            combine(&mut self.rules[rule.index()], printing, self.files);
        }
    }

    /// Gives `file` its own copy of a core rule that uses one that `file` overrides.
    fn adapt_core(&mut self, name: &str, file: FileId) {
        let shared = self.names.exact_core(name).map(|rule| &self.rules[rule.index()]);
        let Some(mut copy) = shared.filter(|rule| self.names.is_core(rule)).cloned() else {
            return;
        };
        let mut differs = false;
        copy.resolve(|used, _| {
            let own =
                self.names.own(file, used).filter(|&own| Some(own) != self.names.exact_core(used));
            differs |= own.is_some();
            own
        });
        if differs && self.names.own(file, name).is_none() {
            let rule = self.push(copy);
            self.names.define_own(file, name, rule);
        }
    }

    fn extend(&mut self, mut new: Definition) {
        let name = new.name.clone();
        let core = || self.names.exact_core(&name.text.to_ascii_uppercase());
        let rule = match self.names.defined(&name.text, true).or_else(core) {
            Some(old) if self.overruled.contains(&old) => old,
            Some(old) => {
                self.rules[old.index()].append(&mut new);
                old
            }
            None => self.push(new),
        };
        self.names.define(&name, rule, true);
    }

    fn add_inline(&mut self, new: Definition) {
        let name = new.name.clone();
        let old =
            self.names.defined(&name.text, false).or_else(|| self.names.exact_core(&name.text));
        let rule = match old.filter(|old| self.rules[old.index()].name.place.file().is_some()) {
            Some(old)
                if self.names.is_exact(&name.text) || is_placeholder(&self.rules[old.index()]) =>
            {
                let replaced = &self.rules[old.index()];
                if !self.names.is_core(replaced) {
                    self.names.note_replaced(old, replaced.name.place);
                }
                if !is_placeholder(&std::mem::replace(&mut self.rules[old.index()], new)) {
                    self.overruled.insert(old);
                }
                old
            }
            Some(old) => {
                // It could be meant to replace that rule, or to be a new one.
                let old = &self.rules[old.index()].name;
                let message = format!(
                    "`{}` and `{}` are one name to ABNF, which ignores case",
                    name.text, old.text
                );
                let error = self.diagnostics.error(name.place, message);
                error.also = Some((old.place, "the file defines it here"));
                error.help(format!(
                    "write `{}` to replace that rule, or choose another name",
                    spelt(&old.text)
                ));
                self.push(new)
            }
            None => self.push(new),
        };
        self.names.define(&name, rule, false);
        if self.names.exact_core(&name.text).is_some() {
            self.names.define_core(&name.text, rule);
        }
    }
}
