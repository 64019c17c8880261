//! Finds the rule that each `precedence` is for, and the rules among its operators.

use super::Context;
use super::names::{Names, suggest};
use crate::diagnostic::Diagnostics;
use crate::syntax::{Definition, Placed, Precedence, RuleId, resolve};
use std::collections::HashMap;

/// `is_lexical` says by rule whether it is only ever read as a token, or inside one.
pub(super) fn by_rule(
    rules: &[Definition],
    names: &Names,
    is_lexical: &[bool],
    expanded: Vec<(RuleId, Precedence)>,
    context: &Context<'_>,
    diagnostics: &mut Diagnostics,
) -> HashMap<RuleId, Precedence> {
    let mut found: HashMap<RuleId, Precedence> = HashMap::new();
    for table in &context.inline.precedences {
        let Placed { text, place } = &table.rule;
        match names.resolve(text, *place, context.files) {
            Some(rule) if found.contains_key(&rule) => {
                let message = format!("rule `{text}` already has a `precedence`");
                let error = diagnostics.error(*place, message).help("put all its levels in one");
                error.also = Some((found[&rule].rule.place, "the first is here"));
            }
            Some(rule) if is_lexical[rule.index()] => {
                let message =
                    format!("rule `{text}` is read by character, so it has no tree to rank");
                diagnostics.error(*place, message).help("remove this `precedence`");
            }
            Some(rule) => _ = found.insert(rule, table.clone()),
            None if context.is_incomplete => {}
            None => {
                let message = format!("`precedence` names rule `{text}`, which is not defined");
                let error = diagnostics.error(*place, message);
                if !suggest(text, rules, error) {
                    error.help("name the rule whose alternatives have the operators");
                }
            }
        }
    }
    for (rule, mut table) in expanded {
        let operators = table.levels.iter_mut().flat_map(|level| &mut level.operators);
        resolve(operators, |name, place| names.resolve(name, place, context.files));
        found.insert(rule, table);
    }
    found
}
