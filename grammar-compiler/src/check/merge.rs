//! Merges the definitions of files and of the invocation into one list of rules.

use super::names::Names;
use crate::diagnostic::Diagnostics;
use crate::read::inline::spelt;
use crate::read::{Files, Included};
use crate::syntax::{Definition, Form, Item, Notation, Place, RuleId, Sequence};
use std::collections::HashMap;

struct Merger<'a> {
    rules: Vec<Definition>,
    names: Names,
    files: &'a Files,
    diagnostics: &'a mut Diagnostics,
}

pub(super) fn merge(
    inline: Vec<Definition>,
    included: Included,
    files: &Files,
    diagnostics: &mut Diagnostics,
) -> (Vec<Definition>, Names) {
    let mut merger = Merger { rules: Vec::new(), names: Names::default(), files, diagnostics };
    for (_, document) in included.documents {
        for definition in merger.gather(document.definitions) {
            merger.add_from_file(definition);
        }
    }
    for definition in included.core.into_iter().flat_map(|core| core.definitions) {
        merger.add_core(definition);
    }
    let (exact, rest): (Vec<_>, Vec<_>) =
        merger.gather(inline).into_iter().partition(|rule| merger.names.is_exact(&rule.name.text));
    for definition in exact.into_iter().chain(rest) {
        merger.add_inline(definition);
    }
    (merger.rules, merger.names)
}

fn is_only_prose(sequence: &Sequence) -> bool {
    let is_prose = |item: &Item| matches!(item.form, Form::Prose(_));
    !sequence.items.is_empty() && sequence.items.iter().all(is_prose)
}

/// Whether the rule only says in words what it is.
fn is_prose(rule: &Definition) -> bool {
    rule.alternatives.iter().all(is_only_prose)
}

impl Merger<'_> {
    fn is_abnf(&self, rule: &Definition) -> bool {
        self.files.notation(rule.name.place) == Some(Notation::Abnf)
    }

    /// Joins the definitions of one document that share a name.
    fn gather(&mut self, definitions: Vec<Definition>) -> Vec<Definition> {
        let (mut rules, mut seen) = (Vec::<Definition>::new(), HashMap::new());
        // Extensions go last, so that a rule printed twice is compared before it has grown.
        let (extensions, bases): (Vec<_>, Vec<_>) =
            definitions.into_iter().partition(|it| it.is_extension);
        for mut new in bases.into_iter().chain(extensions) {
            let key = if self.is_abnf(&new) {
                new.name.text.to_ascii_lowercase()
            } else {
                new.name.text.clone()
            };
            let at = *seen.entry(key).or_insert(rules.len());
            match (rules.get_mut(at), self.files.notation(new.name.place)) {
                (None, _) => rules.push(new),
                (Some(old), Some(Notation::Abnf | Notation::Gbnf)) => {
                    combine(old, new, self.files, self.diagnostics)
                }
                (Some(old), _) => {
                    old.docs.append(&mut new.docs);
                    old.alternatives.append(&mut new.alternatives);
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
        let (name, is_abnf) = (new.name.clone(), self.is_abnf(&new));
        let rule = match self.names.defined(&name.text, is_abnf) {
            Some(old) => {
                combine(&mut self.rules[old.index()], new, self.files, self.diagnostics);
                old
            }
            None => self.push(new),
        };
        self.names.define(&name, rule, is_abnf);
    }

    fn add_core(&mut self, core: Definition) {
        if let Some(own) = self.names.defined(&core.name.text, false) {
            let own = &mut self.rules[own.index()];
            if own.is_extension {
                own.alternatives.splice(..0, core.alternatives.clone());
                own.is_extension = false;
            } else if is_prose(own) && cites_core_rules(own) {
                own.alternatives.clone_from(&core.alternatives);
            }
        }
        let name = core.name.text.clone();
        let rule = self.push(core);
        self.names.define_core(&name, rule);
    }

    fn add_inline(&mut self, new: Definition) {
        let name = new.name.clone();
        let old =
            self.names.defined(&name.text, false).or_else(|| self.names.exact_core(&name.text));
        let rule = match old.filter(|old| self.rules[old.index()].name.place.file().is_some()) {
            Some(old) if self.names.is_exact(&name.text) || is_prose(&self.rules[old.index()]) => {
                self.names.note_replaced(old, self.rules[old.index()].name.place);
                self.rules[old.index()] = new;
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
    }
}

/// As in `DIGIT = <defined in RFC 5234>`.
fn cites_core_rules(rule: &Definition) -> bool {
    let mut items = rule.alternatives.iter().flat_map(|sequence| &sequence.items);
    items.any(|item| {
        matches!(&item.form, Form::Prose(words) if ["5234", "4234", "2234"].iter().any(|rfc| words.contains(rfc)))
    })
}

fn combine(
    old: &mut Definition,
    mut new: Definition,
    files: &Files,
    diagnostics: &mut Diagnostics,
) {
    let is_invalid = |rule: &Definition| {
        rule.alternatives == Definition::invalid(rule.name.clone()).alternatives
    };
    if new.is_extension {
        old.alternatives.append(&mut new.alternatives);
    } else if is_prose(&new) && !old.is_extension
        || is_invalid(&new)
        || old.alternatives == new.alternatives
    {
        // It adds nothing. RFCs print a rule in the text and again in an appendix.
    } else if old.is_extension || is_prose(old) || is_invalid(old) {
        new.alternatives.extend(old.alternatives.drain(..).filter(|old| !is_only_prose(old)));
        *old = new;
    } else {
        report_clash(old.name.place, &new, files, diagnostics);
    }
}

fn report_clash(first: Place, new: &Definition, files: &Files, diagnostics: &mut Diagnostics) {
    let error = diagnostics
        .error(new.name.place, format!("rule `{}` is defined twice, differently", new.name.text));
    error.also = Some((first, "it is first defined here"));
    error.help(match files.notation(first) {
        Some(Notation::Abnf) => "rename or remove one, or add alternatives with `=/`",
        _ => "rename or remove one",
    });
}
