//! Makes a rule, called an *instance*, for each use of a rule that has parameters.
//!
//! The rule as written, its *template*, is left with no alternatives. It is only there to be the one
//! variant of `Rule` that its instances are shown as.

use super::growth::endless;
use super::names::{Names, suggest};
use crate::diagnostic::Diagnostics;
use crate::limits::Limit;
use crate::read::Files;
use crate::syntax::{
    Bounds, Definition, Form, Item, Place, Placed, Precedence, RuleId, ValueType, for_each_leaf,
    is_fixed,
};
use std::collections::{BTreeMap, HashMap};

struct Instance {
    template: RuleId,
    arguments: Vec<Item>,
}

struct Expander<'a> {
    rules: &'a mut Vec<Definition>,
    templates: BTreeMap<RuleId, Definition>,
    /// Those whose instances would never end, and where an argument grows.
    endless: HashMap<RuleId, Place>,
    /// They are the last of the rules.
    instances: Vec<Instance>,
    first_instance: usize,
    names: &'a Names,
    files: &'a Files,
    has_run_away: bool,
    diagnostics: &'a mut Diagnostics,
}

/// Returns the `precedence` of each rule or instance that has one, with instances among its operators.
pub(super) fn expand(
    rules: &mut Vec<Definition>,
    names: &Names,
    precedences: &[Precedence],
    files: &Files,
    diagnostics: &mut Diagnostics,
) -> Vec<(RuleId, Precedence)> {
    let mut templates = BTreeMap::new();
    for (id, rule) in
        (0..).map(RuleId).zip(rules.iter_mut()).filter(|it| !it.1.parameters.is_empty())
    {
        let repeated = |at: &usize| {
            rule.parameters[..*at].iter().any(|it| it.text == rule.parameters[*at].text)
        };
        if let Some(Placed { text, place }) =
            (0..rule.parameters.len()).find(repeated).map(|at| &rule.parameters[at])
        {
            diagnostics
                .error(*place, format!("parameter `{text}` is declared twice"))
                .help("rename one of them");
        }
        templates.insert(id, rule.clone());
        (rule.ty, rule.alternatives) = (None, Vec::new());
    }
    let first_instance = rules.len();
    let mut expander = Expander {
        rules,
        endless: endless(&templates, |name, place| names.resolve(name, place, files)),
        templates,
        instances: Vec::new(),
        first_instance,
        names,
        files,
        has_run_away: false,
        diagnostics,
    };
    let (mut tables, mut next) = (Vec::new(), 0);
    while next < expander.rules.len() {
        let mut alternatives = std::mem::take(&mut expander.rules[next].alternatives);
        expander.substitute(alternatives.iter_mut().flat_map(|it| &mut it.items), next);
        expander.rules[next].alternatives = alternatives;
        let id = RuleId(next as u32);
        let written = expander.rules[next].template.unwrap_or(id);
        let is_its =
            |it: &&Precedence| names.resolve(&it.rule.text, it.rule.place, files) == Some(written);
        if let Some(mut table) = precedences.iter().find(is_its).cloned()
            && !expander.templates.contains_key(&id)
        {
            expander.substitute_operators(&mut table, next);
            tables.push((id, table));
        }
        next += 1;
    }
    tables
}

impl Expander<'_> {
    /// Replaces each parameter and each call among the `items` of the rule at `index`.
    fn substitute<'i>(&mut self, items: impl Iterator<Item = &'i mut Item>, index: usize) {
        let instance = index.checked_sub(self.first_instance);
        for_each_leaf(items, |item| match &mut item.form {
            Form::Rule(name, None) => {
                let position = self.rules[index].parameters.iter().position(|it| it.text == *name);
                if let Some((instance, position)) = instance.zip(position) {
                    *item = self.instances[instance].arguments[position].clone();
                } else if self.template(name, item.place).is_some() {
                    item.form = self.call(&name.clone(), Vec::new(), item.place);
                }
            }
            Form::Call(name, arguments) => {
                let (name, mut arguments) = (name.clone(), std::mem::take(arguments));
                self.substitute(arguments.iter_mut(), index);
                item.form = self.call(&name, arguments, item.place);
            }
            _ => {}
        });
    }

    /// Among operators, a template's bare name is no mistake, but stands for all of its instances.
    fn substitute_operators(&mut self, table: &mut Precedence, index: usize) {
        for_each_leaf(table.levels.iter_mut().flat_map(|it| &mut it.operators), |item| {
            let names_template = matches!(&item.form, Form::Rule(name, None)
                if self.template(name, item.place).is_some()
                    && self.rules[index].parameters.iter().all(|it| it.text != *name));
            if !names_template {
                self.substitute([item].into_iter(), index);
            }
        });
    }

    fn template(&self, name: &str, place: Place) -> Option<RuleId> {
        self.names.resolve(name, place, self.files).filter(|it| self.templates.contains_key(it))
    }

    /// The instance for a use at `place`.
    fn call(&mut self, name: &str, mut arguments: Vec<Item>, place: Place) -> Form {
        let Some(id) = self.template(name, place) else {
            let error =
                self.diagnostics.error(place, format!("there is no rule `{name}` with parameters"));
            if self.names.resolve(name, place, self.files).is_some()
                || !suggest(name, self.rules, error)
            {
                error.help(format!("define it as `{name}<T> -> …;`, or remove the arguments"));
            }
            return Form::Invalid;
        };
        let parameters: Vec<&str> =
            self.templates[&id].parameters.iter().map(|it| &*it.text).collect();
        if parameters.len() != arguments.len() {
            let (wanted, given) = (parameters.len(), arguments.len());
            let message = format!(
                "rule `{name}` takes {wanted} argument{}, but is given {given}",
                if wanted == 1 { "" } else { "s" }
            );
            self.diagnostics
                .error(place, message)
                .help(format!("it is defined as `{name}<{}>`", parameters.join(", ")));
            return Form::Invalid;
        }
        // So that none is taken for a parameter again.
        crate::syntax::resolve(arguments.iter_mut(), |name, place| {
            self.names.resolve(name, place, self.files)
        });
        let known =
            self.instances.iter().position(|it| it.template == id && it.arguments == arguments);
        let index = known.or_else(|| self.add(Instance { template: id, arguments }, place));
        index.map_or(Form::Invalid, |it| {
            Form::Rule(name.to_owned(), Some(RuleId((self.first_instance + it) as u32)))
        })
    }

    fn add(&mut self, instance: Instance, place: Place) -> Option<usize> {
        let mut rule = Definition {
            template: Some(instance.template),
            arguments: instance.arguments.clone(),
            ..self.templates[&instance.template].clone()
        };
        self.has_run_away = self.has_run_away || self.refuse(&instance, place);
        if self.has_run_away {
            return None;
        }
        let mut types = Vec::new();
        for (Placed { text: name, .. }, argument) in rule.parameters.iter().zip(&instance.arguments)
        {
            match self.type_of(argument) {
                _ if !rule.type_names.contains(name) => {}
                Some(ty) if size(&ty) <= Limit::Argument.value() => types.push((name.clone(), ty)),
                _ => {
                    let message = format!(
                        "the type of rule `{}` needs that of this argument, which is not written",
                        rule.name.text
                    );
                    self.diagnostics
                        .error(argument.place, message)
                        .help("make the argument a rule with a type");
                }
            }
        }
        rule.argument_types = types;
        self.rules.push(rule);
        self.instances.push(instance);
        Some(self.instances.len() - 1)
    }

    /// Reports an instance that is one too many, or too large, and returns whether it has.
    fn refuse(&mut self, instance: &Instance, place: Place) -> bool {
        if let Some(&growth) = self.endless.get(&instance.template) {
            let name = &self.templates[&instance.template].name.text;
            self.diagnostics
                .error(growth, format!("the arguments of rule `{name}` grow without end"))
                .help("where a rule uses itself, pass its parameters on as they are");
            return true;
        }
        let sizes = instance.arguments.iter().map(measure);
        let sizes = sizes.flat_map(|it| [(Limit::Argument, it.0), (Limit::Nesting, it.1)]);
        let mut sizes = sizes.chain([(Limit::Instances, self.instances.len() + 1)]);
        let passed = sizes.find(|(limit, size)| *size > limit.value());
        passed.inspect(|(limit, _)| limit.report(place, self.diagnostics)).is_some()
    }

    /// `None` if only rustc can tell, from an action.
    fn type_of(&self, item: &Item) -> Option<ValueType> {
        Some(match &item.form {
            Form::Rule(_, Some(rule)) => {
                let Definition { ty, argument_types, .. } = &self.rules[rule.index()];
                ty.as_ref().map_or(ValueType::Text, |ty| {
                    ValueType::Written(ty.place, argument_types.clone())
                })
            }
            Form::Span => ValueType::Span,
            Form::Repeat(inner, Bounds::OPTIONAL) => {
                ValueType::Optional(self.type_of(inner)?.into())
            }
            Form::Repeat(inner, _) | Form::Separated(inner, _) => {
                ValueType::List(self.type_of(inner)?.into())
            }
            Form::Group(alternatives) => {
                alternatives.iter().find_map(|sequence| {
                    match sequence.items.iter().filter(|it| !is_fixed(it)).collect::<Vec<_>>()[..] {
                        [.., Item { form: Form::Action(_), .. }] => None,
                        [only] => self.type_of(only),
                        _ => Some(ValueType::Text),
                    }
                })?
            }
            _ => ValueType::Text,
        })
    }
}

/// How many items `item` has, itself included, and how many levels.
fn measure(item: &Item) -> (usize, usize) {
    let members = if let Form::Group(inside) = &item.form { &inside[..] } else { &[] };
    let parts = item.form.operands().chain(members.iter().flat_map(|it| &it.items));
    parts.map(measure).fold((1, 1), |all, part| (all.0 + part.0, all.1.max(1 + part.1)))
}

fn size(ty: &ValueType) -> usize {
    1 + match ty {
        ValueType::Written(_, arguments) => arguments.iter().map(|it| size(&it.1)).sum(),
        ValueType::Optional(inner) | ValueType::List(inner) => size(inner),
        ValueType::Text | ValueType::Span => 0,
    }
}

/// Reports a directive that needs one rule, and names one with parameters.
pub(super) fn refuse_template(
    rule: &Definition,
    name: &Placed,
    diagnostics: &mut Diagnostics,
) -> bool {
    let is_template = !rule.parameters.is_empty();
    if is_template {
        let message = format!("rule `{}` has parameters, so it is not one rule", name.text);
        diagnostics
            .error(name.place, message)
            .help(format!("name a rule that uses it: `Own -> {}<…>;`", name.text));
    }
    is_template
}
