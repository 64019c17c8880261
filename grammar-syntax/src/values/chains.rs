//! Finds the typed rules that recur through their first nodes, as left-recursive ones do.
//!
//! Nothing is evaluated before a first node. So such a chain can be evaluated from its bottom up,
//! by a loop that holds one value at a time, and its length takes no stack.

use super::{Alternative, Value, Values};
use crate::components::components;
use crate::syntax::RuleId;

pub(super) fn find(values: &mut Values) {
    let index = |id: &RuleId| values.rules.partition_point(|rule| rule.id < *id) as u32;
    let firsts: Vec<Vec<u32>> = (values.rules.iter())
        .map(|rule| first_rules(&rule.alternatives).iter().map(index).collect())
        .collect();
    let edges = |rule: u32| firsts[rule as usize].iter().copied();
    components(firsts.len(), edges, |members| {
        if members.len() > 1 || firsts[members[0] as usize].contains(&members[0]) {
            let chain: Vec<RuleId> =
                members.iter().map(|&it| values.rules[it as usize].id).collect();
            members.iter().for_each(|&it| values.rules[it as usize].chain.clone_from(&chain));
        }
    });
}

fn first_rules(alternatives: &[Alternative]) -> Vec<RuleId> {
    let first = |it: &Alternative| {
        it.parts.iter().find(|it| it.value.has_node()).map(|it| rules_at(&it.value))
    };
    alternatives.iter().filter_map(first).flatten().collect()
}

fn rules_at(value: &Value) -> Vec<RuleId> {
    match value {
        Value::Rule(rule) => vec![*rule],
        Value::Choice { alternatives, .. } => first_rules(alternatives),
        Value::Optional(element) | Value::List { element, .. } => rules_at(element),
        Value::Span | Value::WholeText | Value::Text { .. } => Vec::new(),
    }
}
