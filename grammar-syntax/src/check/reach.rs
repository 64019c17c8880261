//! Chooses the start rules, and finds what they reach.

use super::Context;
use super::names::{Names, suggest};
use super::parameters::refuse_template;
use crate::diagnostic::{Diagnostics, listed};
use crate::syntax::spelt;
use crate::syntax::{Check, Definition, Form, Place, Placed, RuleId, leaves};
use std::collections::HashSet;

/// The rules that `rule` names, and any that it is an instance of.
pub(super) fn uses(rule: &Definition) -> Vec<RuleId> {
    let mut used = Vec::from_iter(rule.template);
    leaves(&rule.alternatives, &mut |item| {
        if let Form::Rule(_, Some(rule)) = item.form {
            used.push(rule);
        }
    });
    used
}

pub(super) fn reach(rules: &[Definition], starts: &[RuleId]) -> Vec<bool> {
    reach_until(rules, starts, |_| false)
}

/// What `starts` reach without looking inside a rule that `is_leaf`.
pub(super) fn reach_until(
    rules: &[Definition],
    starts: &[RuleId],
    is_leaf: impl Fn(RuleId) -> bool,
) -> Vec<bool> {
    let (mut reached, mut pending) = (vec![false; rules.len()], starts.to_vec());
    while let Some(rule) = pending.pop() {
        if !std::mem::replace(&mut reached[rule.index()], true) && !is_leaf(rule) {
            pending.extend(uses(&rules[rule.index()]));
        }
    }
    reached
}

/// The stated starts, or else a file's own, or else the first rule.
pub(super) fn starts(
    rules: &[Definition],
    names: &Names,
    of_files: Vec<Placed>,
    context: &Context<'_>,
    diagnostics: &mut Diagnostics,
) -> Vec<RuleId> {
    let mut stated = &context.inline.starts[..];
    if let ([], [first, rest @ ..]) = (stated, &of_files[..]) {
        if let Some(other) = rest.iter().find(|other| other.text != first.text) {
            let message = format!(
                "two files name different start rules, `{}` and `{}`",
                first.text, other.text
            );
            let error = diagnostics.error(other.place, message);
            error.also = Some((first.place, "the first is here"));
            error.help(format!("say which you mean: `start {};`", spelt(&first.text)));
        }
        stated = &of_files[..1];
    }
    if rules.is_empty() && !context.is_incomplete {
        diagnostics
            .error(Place::Everywhere, "this grammar has no rules")
            .help("a rule looks like `Greeting -> \"hello\" Name;`");
    }
    if rules.is_empty() || stated.is_empty() {
        return first_rule(rules, names, context, diagnostics).into_iter().collect();
    }
    let (mut starts, mut seen) = (Vec::new(), HashSet::new());
    for name in stated {
        match names.resolve(&name.text, name.place, context.files) {
            Some(rule) if refuse_template(&rules[rule.index()], name, diagnostics) => {}
            Some(rule) if seen.insert(rule) => starts.push(rule),
            Some(_) => {
                let message = format!("`{}` is already a start rule", name.text);
                diagnostics.error(name.place, message).help("remove this one");
            }
            None if context.is_incomplete => {}
            None => {
                let is_full = diagnostics.is_full();
                let error = diagnostics
                    .error(name.place, format!("start rule `{}` is not defined", name.text));
                if !is_full && !suggest(&name.text, rules, error) {
                    error.help(format!(
                        "the rules are {}",
                        listed(rules.iter().map(|rule| &*rule.name.text), "and")
                    ));
                }
            }
        }
    }
    starts
}

fn first_rule(
    rules: &[Definition],
    names: &Names,
    context: &Context<'_>,
    diagnostics: &mut Diagnostics,
) -> Option<RuleId> {
    // A file's rules stand where its `include` does, and one that is replaced keeps its turn.
    let order = |&rule: &RuleId| {
        let place = names.replaced(rule).unwrap_or(rules[rule.index()].name.place);
        (place.file().map_or(place, |file| context.files.get(file).included_at), place)
    };
    let all = || (0..rules.len() as u32).map(RuleId);
    let is_core = |rule: &RuleId| names.is_core(&rules[rule.index()]);
    let is_plain = |rule: &RuleId| {
        rules[rule.index()].parameters.is_empty() && !context.is_arm(&rules[rule.index()])
    };
    let Some(first) = all().filter(|rule| !is_core(rule) && is_plain(rule)).min_by_key(order)
    else {
        if !all().all(|rule| is_plain(&rule)) {
            let message = "this grammar has no rule that it could start from";
            diagnostics.error(Place::Everywhere, message).help("add one that has no parameters");
        } else if !rules.is_empty() && !context.is_incomplete {
            diagnostics
                .error(
                    Place::Everywhere,
                    "this grammar only adds to core rules, so it has no start",
                )
                .help("name one, as in `start DIGIT;`");
        }
        return None;
    };
    let skips = context.inline.skip_rules.iter().chain(&context.file_skips);
    let skips = skips.filter_map(|it| names.resolve(&it.text, it.place, context.files));
    let roots: Vec<RuleId> = skips.chain([first]).collect();
    let (name, reached) = (&rules[first.index()].name, reach(rules, &roots));
    let is_missed = |&rule: &RuleId| {
        let Placed { text, place } = &rules[rule.index()].name;
        let has_no_start = context.files.conventions(*place).has_no_fixed_start;
        has_no_start && !reached[rule.index()] && names.exact_core(text).is_none()
    };
    let mut missed: Vec<RuleId> = all().filter(is_missed).collect();
    if !missed.is_empty() && !context.allows(Check::Unreachable) {
        // The rules that nothing uses are the likeliest tops.
        let used: HashSet<RuleId> = all().flat_map(|rule| uses(&rules[rule.index()])).collect();
        missed.sort_by_key(|rule| used.contains(rule));
        let missed_names = || missed.iter().map(|rule| &*rules[rule.index()].name.text);
        let message = format!(
            "the grammar starts at its first rule, `{}`, which never reaches {}",
            name.text,
            listed(missed_names(), "or")
        );
        let other = spelt(missed_names().next().unwrap_or_default());
        let help =
            format!("say which you mean: `start {other};` or `start {};`", spelt(&name.text));
        diagnostics.warning(name.place, message).help(help);
    }
    Some(first)
}

/// The rules that a start or a `skip` reaches. Warns of each inline rule that none does.
pub(super) fn reachable(
    rules: &[Definition],
    starts: &[RuleId],
    skips: &[RuleId],
    context: &Context<'_>,
    diagnostics: &mut Diagnostics,
) -> Vec<bool> {
    let reached = reach(rules, &starts.iter().chain(skips).copied().collect::<Vec<_>>());
    let from = listed(starts.iter().map(|start| &*rules[start.index()].name.text), "or");
    let missed = rules.iter().zip(&reached).filter(|it| !it.1 && it.0.template.is_none());
    for Placed { text, place } in missed.map(|it| &it.0.name) {
        if place.file().is_none() && !context.allows(Check::Unreachable) {
            let help = format!(
                "use it, name it in `start {};`, or silence this with `allow unreachable;`",
                spelt(text)
            );
            diagnostics
                .warning(*place, format!("rule `{text}` cannot be reached from {from}"))
                .help(help);
        }
    }
    reached
}
