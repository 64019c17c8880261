//! Finds the rules that can never finish, and blames only the cycles that cause it.

use super::Context;
use crate::components::components;
use crate::diagnostic::Diagnostics;
use crate::syntax::{Check, Definition, Form, Item, RuleId, Sequence};
use std::collections::HashMap;

/// A gate opens when enough of its inputs have: one for a rule or a group, all for a sequence.
/// The first gates are the rules.
struct Circuit {
    missing: Vec<usize>,
    inputs: Vec<Vec<u32>>,
    outputs: Vec<Vec<u32>>,
}

pub(super) fn report_unproductive(
    rules: &[Definition],
    checked: &[RuleId],
    context: &Context<'_>,
    diagnostics: &mut Diagnostics,
) {
    if context.is_incomplete || context.allows(Check::Unproductive) {
        return;
    }
    let mut circuit = Circuit { missing: Vec::new(), inputs: Vec::new(), outputs: Vec::new() };
    for _ in rules {
        circuit.gate(1);
    }
    for (gate, rule) in (0..).zip(rules) {
        circuit.wire(gate, &rule.alternatives);
    }
    let open: Vec<u32> =
        (0..circuit.missing.len() as u32).filter(|&gate| !circuit.is_shut(gate)).collect();
    circuit.open(open);

    let mut cycles: Vec<Vec<u32>> = Vec::new();
    let shut_inputs = |gate: u32| {
        let (circuit, is_shut) = (&circuit, circuit.is_shut(gate));
        circuit.inputs[gate as usize]
            .iter()
            .copied()
            .filter(move |&input| is_shut && circuit.is_shut(input))
    };
    components(circuit.missing.len(), shut_inputs, |gates| {
        if gates.len() > 1 {
            cycles.push(gates.to_vec());
        }
    });
    // Those that others depend on come first. Once reported, a cycle counts as mended.
    for mut gates in cycles {
        gates.retain(|&gate| circuit.is_shut(gate));
        if let Some(&first) = gates.iter().min() {
            let cycle = circuit.cycle_from(first, rules.len());
            let matters = |rule: &RuleId| {
                !context.files.conventions(rules[rule.index()].name.place).rules_may_never_finish
            };
            if gates
                .iter()
                .any(|&gate| checked.binary_search(&RuleId(gate)).is_ok() && matters(&RuleId(gate)))
            {
                report(&cycle, rules, diagnostics);
            }
            circuit.open(gates);
        }
    }
}

fn report(cycle: &[u32], rules: &[Definition], diagnostics: &mut Diagnostics) {
    let name = &rules[cycle[0] as usize].name;
    let mut path: Vec<&str> =
        cycle.iter().chain(&cycle[..1]).map(|&rule| &*rules[rule as usize].name.text).collect();
    if path.len() > 8 {
        path.splice(4..path.len() - 3, ["…"]);
    }
    let message = format!(
        "rule `{}` can never finish: it has no way out of the cycle {}",
        name.text,
        path.join(" → ")
    );
    let help = "add an alternative that does not recur, \
        or let it match nothing with `allow unproductive;`";
    let error = diagnostics.error(name.place, message).help(help);
    // A heading that was joined to a rule can make a cycle.
    let doubt = cycle.iter().flat_map(|&rule| &rules[rule as usize].remarks).next();
    error.also = doubt.map(|it| (it.place, "this may not be meant as it is read"));
}

impl Circuit {
    fn gate(&mut self, missing: usize) -> u32 {
        self.missing.push(missing);
        self.inputs.push(Vec::new());
        self.outputs.push(Vec::new());
        self.missing.len() as u32 - 1
    }

    fn is_shut(&self, gate: u32) -> bool {
        self.missing[gate as usize] > 0
    }

    fn connect(&mut self, input: u32, gate: u32) {
        self.inputs[gate as usize].push(input);
        self.outputs[input as usize].push(gate);
    }

    fn wire(&mut self, choice: u32, alternatives: &[Sequence]) {
        for sequence in alternatives.iter().filter(|it| !it.is_fallback()) {
            let needs: Vec<u32> =
                sequence.items.iter().filter_map(|item| self.need(item)).collect();
            let gate = self.gate(needs.len());
            needs.into_iter().for_each(|need| self.connect(need, gate));
            self.connect(gate, choice);
        }
    }

    /// The gate that must open for `item` to finish. What is undefined has its own error.
    fn need(&mut self, item: &Item) -> Option<u32> {
        match &item.form {
            Form::Rule(_, rule) => rule.map(|rule| rule.0),
            Form::Repeat(inner, bounds) | Form::List(inner, bounds) if bounds.min > 0 => {
                self.need(inner)
            }
            Form::Separated(left, _) | Form::Difference(left, _) | Form::Node(_, left) => {
                self.need(left)
            }
            Form::Group(alternatives) => {
                let gate = self.gate(1);
                self.wire(gate, alternatives);
                Some(gate)
            }
            _ => None,
        }
    }

    fn open(&mut self, mut gates: Vec<u32>) {
        gates.iter().for_each(|&gate| self.missing[gate as usize] = 0);
        while let Some(gate) = gates.pop() {
            for output in std::mem::take(&mut self.outputs[gate as usize]) {
                if self.is_shut(output) {
                    self.missing[output as usize] -= 1;
                    if !self.is_shut(output) {
                        gates.push(output);
                    }
                }
            }
        }
    }

    /// The rules on a cycle of shut gates. Every shut gate has a shut input.
    fn cycle_from(&self, mut gate: u32, rule_count: usize) -> Vec<u32> {
        let (mut path, mut seen) = (Vec::new(), HashMap::new());
        while !seen.contains_key(&gate) {
            seen.insert(gate, path.len());
            path.push(gate);
            gate = self.inputs[gate as usize]
                .iter()
                .copied()
                .find(|&input| self.is_shut(input))
                .unwrap_or(gate);
        }
        path.drain(seen[&gate]..).filter(|&gate| (gate as usize) < rule_count).collect()
    }
}
