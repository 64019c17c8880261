//! Finds the rules with parameters that would have instances without end.
//!
//! A parameter flows into each argument that holds it. The instances never end just if it can flow
//! back into itself, and is only a part of some argument on the way.

use crate::components::components;
use crate::syntax::{Definition, Form, Item, Place, RuleId, for_each_leaf};
use std::collections::{BTreeMap, HashMap};

struct Flow {
    from: u32,
    to: u32,
    /// The rule that is used, and where, if the argument is more than the parameter.
    growth: Option<(RuleId, Place)>,
}

/// Each such rule, and a use of it whose argument grows. `find` gives the rule that a name means.
pub(super) fn endless(
    templates: &BTreeMap<RuleId, Definition>,
    find: impl Fn(&str, Place) -> Option<RuleId>,
) -> HashMap<RuleId, Place> {
    let parameters =
        templates.iter().flat_map(|(&id, it)| (0..it.parameters.len()).map(move |at| (id, at)));
    let numbers: HashMap<(RuleId, usize), u32> = parameters.zip(0..).collect();
    let mut flows = Vec::new();
    for (&id, template) in templates {
        let mut items: Vec<Item> =
            template.alternatives.iter().flat_map(|it| it.items.clone()).collect();
        let parameter = |item: &Item| match &item.form {
            Form::Rule(name, None) => template.parameters.iter().position(|it| it.text == *name),
            _ => None,
        };
        for call in leaves(&mut items) {
            let Form::Call(name, arguments) = call.form else { continue };
            let Some(callee) = find(&name, call.place) else { continue };
            for (at, argument) in arguments.into_iter().enumerate() {
                let Some(&to) = numbers.get(&(callee, at)) else { continue };
                let growth = parameter(&argument).is_none().then_some((callee, call.place));
                let held = leaves(&mut [argument]);
                let from = held.iter().filter_map(parameter).map(|it| numbers[&(id, it)]);
                flows.extend(from.map(|from| Flow { from, to, growth }));
            }
        }
    }
    let (mut targets, mut cycle_of) = (vec![Vec::new(); numbers.len()], vec![0; numbers.len()]);
    flows.iter().for_each(|it| targets[it.from as usize].push(it.to));
    components(
        numbers.len(),
        |parameter| targets[parameter as usize].iter().copied(),
        |members| members.iter().for_each(|&it| cycle_of[it as usize] = members[0]),
    );
    let is_in_a_cycle = |it: &&Flow| cycle_of[it.from as usize] == cycle_of[it.to as usize];
    flows.iter().filter(is_in_a_cycle).filter_map(|it| it.growth).collect()
}

/// The names, terminals and calls in `items`, and those in the arguments of the calls.
fn leaves(items: &mut [Item]) -> Vec<Item> {
    let mut all = Vec::new();
    for_each_leaf(items.iter_mut(), |leaf| {
        if let Form::Call(_, arguments) = &mut leaf.form {
            all.extend(leaves(arguments));
        }
        all.push(leaf.clone());
    });
    all
}
