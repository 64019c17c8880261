//! Finds the rules that `keep` names.

use super::Context;
use super::names::{Names, suggest};
use crate::diagnostic::Diagnostics;
use crate::syntax::{Definition, Placed, RuleId};

pub(super) fn kept_rules(
    rules: &[Definition],
    names: &Names,
    reached: &[bool],
    is_lexical: &[bool],
    context: &Context<'_>,
    diagnostics: &mut Diagnostics,
) -> Vec<RuleId> {
    let mut kept = Vec::new();
    for Placed { text, place } in &context.inline.kept {
        match names.resolve(text, *place, context.files) {
            Some(rule) if kept.contains(&rule) => {
                diagnostics
                    .error(*place, format!("`{text}` is already kept"))
                    .help("remove this one");
            }
            Some(rule) if reached[rule.index()] => kept.push(rule),
            _ if context.is_incomplete => {}
            Some(rule) if is_lexical[rule.index()] => {
                let message =
                    format!("no tree can have `{text}`, because it is only read by character");
                diagnostics.error(*place, message).help("keep a `token` rule that a start reaches");
            }
            Some(_) => {
                let message =
                    format!("no tree can have `{text}`, because no start rule reaches it");
                diagnostics
                    .error(*place, message)
                    .help("remove it, or check the grammar's `start`");
            }
            None => {
                let error = diagnostics.error(*place, format!("kept rule `{text}` is not defined"));
                if !suggest(text, rules, error) {
                    error.help("`keep` names the rules that trees have nodes for");
                }
            }
        }
    }
    kept
}
