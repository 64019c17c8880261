//! Takes the labels and actions out of the rules, and marks the items that need a node.

use super::{Alternative, Binding, Outcome, Part, TypedRule, Value, Values, chains};
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::syntax::spelt;
use crate::syntax::{
    Bounds, Definition, Form, Item, NodeKind, Place, Placed, RuleId, Sequence, ValueType, is_fixed,
    leaves,
};
use std::collections::HashMap;

struct Planner<'a> {
    /// By rule: whether it has a type, and whether it has one or uses a rule that has.
    is_typed: Vec<bool>,
    holds_typed: Vec<bool>,
    diagnostics: &'a mut Diagnostics,
}

/// A rule with no type may have labels if it is a file's, or if the grammar `has_views`.
pub(crate) fn plan(
    rules: &mut [Definition],
    has_views: bool,
    diagnostics: &mut Diagnostics,
) -> Values {
    let is_typed: Vec<bool> = rules.iter().map(|rule| rule.ty.is_some()).collect();
    let holds_typed = holds_typed(rules, &is_typed);
    let (mut planner, mut values) =
        (Planner { is_typed, holds_typed, diagnostics }, Values::default());
    for (id, rule) in (0..).map(RuleId).zip(rules) {
        if let Some(ty) = &rule.ty {
            let alternatives = planner.alternatives(&mut rule.alternatives, true);
            let (place, ty) = (ty.place, ValueType::Written(ty.place, rule.argument_types.clone()));
            values.rules.push(TypedRule { id, ty, place, alternatives, chain: Vec::new() });
            continue;
        }
        let allows_labels = has_views || rule.name.place.file().is_some();
        if let Some(place) = rule.items_mut().filter_map(|it| strip(it, allows_labels)).min() {
            let (name, label) = (&rule.name.text, if allows_labels { "" } else { "label, " });
            let message =
                format!("rule `{name}` has no type, so it can have no {label}action or `@`");
            let error = planner.diagnostics.error(place, message);
            error.help(format!("give it one: `{}: Type -> …;`", spelt(name)));
            error.helps.extend(
                (!allows_labels).then(|| "labels also name the methods of `views ast;`".into()),
            );
        }
    }
    chains::find(&mut values);
    values
}

fn holds_typed(rules: &[Definition], is_typed: &[bool]) -> Vec<bool> {
    let mut pending: Vec<usize> = (0..rules.len()).filter(|&rule| is_typed[rule]).collect();
    let (mut users, mut holds) = (vec![Vec::new(); rules.len()], vec![false; rules.len()]);
    for (user, rule) in rules.iter().enumerate() {
        leaves(&rule.alternatives, &mut |item| {
            if let Form::Rule(_, Some(used)) = item.form {
                users[used.index()].push(user);
            }
        });
    }
    while let Some(rule) = pending.pop() {
        holds[rule] = true;
        pending.append(&mut users[rule]);
    }
    holds
}

/// Removes every label, action and `@`, and returns where the first was that is not allowed.
pub fn strip(item: &mut Item, allows_labels: bool) -> Option<Place> {
    let mut strip = |item: &mut Item| strip(item, allows_labels);
    match &mut item.form {
        Form::Labelled(label, inner) => {
            let (place, fault) = (label.place, strip(inner));
            *item = take(inner);
            if allows_labels { fault } else { Some(place) }
        }
        Form::Action(_) | Form::Span => {
            item.form = Form::text("");
            Some(item.place)
        }
        Form::Group(alternatives) => {
            alternatives.iter_mut().flat_map(|it| &mut it.items).filter_map(&mut strip).min()
        }
        form => form.operands_mut().filter_map(strip).min(),
    }
}

fn take(item: &mut Item) -> Item {
    Item { form: std::mem::replace(&mut item.form, Form::Invalid), place: item.place }
}

fn mark(item: &mut Item, kind: NodeKind) {
    item.form = Form::Node(kind, Box::new(take(item)));
}

/// Whether it has a label, an action or an `@` in it.
fn is_annotated(item: &Item) -> bool {
    match &item.form {
        Form::Labelled(..) | Form::Action(_) | Form::Span => true,
        Form::Group(alternatives) => alternatives.iter().flat_map(|it| &it.items).any(is_annotated),
        form => form.operands().any(is_annotated),
    }
}

impl Planner<'_> {
    fn alternatives(&mut self, written: &mut [Sequence], is_used: bool) -> Vec<Alternative> {
        written.iter_mut().map(|sequence| self.alternative(sequence, is_used)).collect()
    }

    fn alternative(&mut self, sequence: &mut Sequence, is_used: bool) -> Alternative {
        let items = &mut sequence.items;
        let result = match items.pop_if(|last| matches!(last.form, Form::Action(_))) {
            Some(Item { form: Form::Action(action), .. }) => Outcome::Action(action),
            _ if !is_used => Outcome::Nothing,

            _ if items.iter().filter(|it| !is_fixed(it)).count() == 1 => Outcome::Part,
            _ => Outcome::Text,
        };
        // A mistake that has been reported may have hidden an action.
        let is_broken = items.iter().any(|it| it.form == Form::Invalid);
        let mut labels: HashMap<String, Place> = HashMap::new();
        let mut bindings = Vec::new();
        for item in items.iter_mut() {
            let is_result = matches!(result, Outcome::Part) && !is_fixed(item);
            bindings.push(match &mut item.form {
                Form::Labelled(label, inner) => {
                    let (label, has_action) = (label.clone(), matches!(result, Outcome::Action(_)));
                    *item = take(inner);
                    self.check_label(&label, has_action || is_broken, &mut labels);
                    Binding::Label(label.place)
                }
                _ if is_result => Binding::Result,
                _ => Binding::Dropped,
            });
        }
        if let Some(second) = items.iter().filter(|it| it.form == Form::Span).nth(1) {
            self.diagnostics.doubt(Diagnostic::doubt(
                second.place,
                "each `@` is the span of its whole alternative, so this one is the same as the first",
                "use one, and its `start` and `end`; for the span of some items, put them and `@` in a group with an action",
            ));
        }
        let is_alone = items.iter().filter(|it| it.form != Form::Span).count() == 1;
        let mut parts = Vec::new();
        for (item, binding) in items.iter_mut().zip(bindings) {
            let value = match binding {
                _ if item.form == Form::Span => strip(item, false).map(|_| Value::Span),
                Binding::Dropped => self.effect(item),
                _ if is_alone && self.is_text(item) && !self.holds_rules(item) => {
                    Some(Value::WholeText)
                }
                _ => Some(self.value(item, true)),
            };
            parts.extend(value.map(|value| Part { binding, value }));
        }
        Alternative { parts, result, is_fallback: sequence.is_fallback(), place: sequence.place }
    }

    fn check_label(&mut self, label: &Placed, has_action: bool, seen: &mut HashMap<String, Place>) {
        let Placed { text, place } = label;
        if let Some(first) = seen.insert(text.clone(), *place)
            && text != "_"
        {
            let message = format!("label `{text}` is used twice in this alternative");
            let error = self.diagnostics.error(*place, message).help("rename one of them");
            error.also = Some((first, "the first is here"));
        } else if !has_action {
            self.diagnostics.error(*place, format!("label `{text}` has no action to use it")).help(
                "end its own alternative with `=> { … }`, or remove the label; \
                a label inside a group is not seen outside it",
            );
        }
    }

    fn holds_rules(&self, item: &Item) -> bool {
        match &item.form {
            Form::Rule(_, Some(rule)) => self.holds_typed[rule.index()],
            Form::Difference(..) => false,
            Form::Group(inside) => {
                inside.iter().flat_map(|it| &it.items).any(|it| self.holds_rules(it))
            }
            form => form.operands().any(|it| self.holds_rules(it)),
        }
    }

    /// Whether its value is its text, with no action to run in it.
    fn is_text(&self, item: &Item) -> bool {
        let gives_text = |sequence: &Sequence| {
            let valued: Vec<&Item> = sequence.items.iter().filter(|it| !is_fixed(it)).collect();
            valued.len() != 1 || sequence.items.len() == 1 && self.is_text(valued[0])
        };
        !is_annotated(item)
            && match &item.form {
                Form::Rule(_, Some(rule)) => !self.is_typed[rule.index()],
                Form::Group(alternatives) => alternatives.iter().all(gives_text),
                Form::Repeat(..) | Form::List(..) | Form::Separated(..) => false,
                _ => true,
            }
    }

    /// What it takes to run the actions under an item whose value is not used.
    fn effect(&mut self, item: &mut Item) -> Option<Value> {
        (is_annotated(item) || self.holds_rules(item)).then(|| self.value(item, false))
    }

    /// Gives `item` one node.
    fn value(&mut self, item: &mut Item, is_used: bool) -> Value {
        let (place, holds_rules) = (item.place, self.holds_rules(item));
        let is_text = self.is_text(item) || !is_used && !is_annotated(item);
        let (kind, value) = match &mut item.form {
            Form::Rule(_, Some(rule)) if self.is_typed[rule.index()] => return Value::Rule(*rule),
            _ if is_text => (NodeKind::Text, Value::Text { holds_rules }),
            Form::Group(written) => {
                let alternatives = self.alternatives(written, is_used);
                (NodeKind::Choice, Value::Choice { alternatives, is_used })
            }
            Form::Repeat(inner, bounds) if *bounds == Bounds::OPTIONAL => {
                (NodeKind::List, Value::Optional(Box::new(self.value(inner, is_used))))
            }
            Form::Repeat(inner, _) | Form::List(inner, _) => {
                let element = Box::new(self.value(inner, is_used));
                (NodeKind::List, Value::List { element, separator: None, is_used, place })
            }
            Form::Separated(inner, between) => {
                let element = Box::new(self.value(inner, is_used));
                let separator = self.effect(between).map(Box::new);
                (NodeKind::List, Value::List { element, separator, is_used, place })
            }
            form => {
                let (message, help) = match form {
                    Form::Span => {
                        ("`@` matches nothing, so it cannot be repeated", "write it alone")
                    }
                    _ => (
                        "a difference is one token, so it can have no label, action or `@` in it",
                        "label the whole of it, which gives its text",
                    ),
                };
                self.diagnostics.error(strip(item, false).unwrap_or(place), message).help(help);
                (NodeKind::Text, Value::Text { holds_rules: false })
            }
        };
        mark(item, kind);
        value
    }
}
