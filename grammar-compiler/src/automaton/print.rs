//! Prints an automaton, for people who work on the compiler.

use super::{Automaton, Role};
use crate::analysis::chart::Chart;
use grammar_tables::{Class, NONE};

/// A line for each node. A class is shown as the symbols that derive it, which `names` has.
pub fn print(automaton: &Automaton, chart: &Chart, names: &[&str]) -> String {
    let class = |class: usize| match &chart.parents[class][..] {
        _ if class == Class::END.index() => "the end".to_owned(),
        symbols => symbols.iter().map(|&it| names[it as usize]).collect::<Vec<_>>().join("|"),
    };
    let mut text = String::new();
    for (number, node) in (0..).zip(&automaton.nodes) {
        let edges = |label: &dyn Fn(usize) -> String| {
            let edges = node.edges.iter().enumerate().filter(|&(_, &edge)| edge != NONE);
            edges
                .map(|(index, edge)| format!("{} → {edge}", label(index)))
                .collect::<Vec<_>>()
                .join(", ")
        };
        let action = match node.role {
            Role::State => format!("read {}", edges(&class)),
            Role::Push(value) => format!("push {value} → {}", node.edges[0]),
            Role::Pop => format!("pop {}", edges(&|value| value.to_string())),
        };
        let mark = if automaton.entries.contains(&Ok(number)) { " (start)" } else { "" };
        text += &format!("{number}{mark}: {}\n", action.trim_end());
    }
    text
}
