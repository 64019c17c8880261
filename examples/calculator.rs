//! Evaluates arithmetic by walking its tree.
//!
//! `cargo run --example calculator -- "2 * (3 + 4) ^ 2"`

use grammar_runtime::Tree;
use std::process::ExitCode;

grammar_macro::grammar! {
    Sum     -> Sum "+" Product | Sum "-" Product | Product;
    Product -> Product "*" Signed | Product "/" Signed | Signed;
    Signed  -> "-" Signed | Power;
    Power   -> Atom "^" Signed | Atom;
    Atom    -> Number | "(" Sum ")";
    Number  -> regex(r"[0-9]+(\.[0-9]+)?");
}

/// Goes from the leaves up with a stack of values, so that no depth can overflow the call stack.
fn evaluate(tree: &Tree<Rule>) -> Option<f64> {
    let mut values: Vec<f64> = Vec::new();
    for node in tree.root().descendants().rev() {
        // The leftmost operand was pushed last.
        let value = match (node.rule(), node.alternative()) {
            (Some(Rule::Number), _) => node.text().parse().ok()?,
            (Some(Rule::Sum), 0) => values.pop()? + values.pop()?,
            (Some(Rule::Sum), 1) => values.pop()? - values.pop()?,
            (Some(Rule::Product), 0) => values.pop()? * values.pop()?,
            (Some(Rule::Product), 1) => values.pop()? / values.pop()?,
            (Some(Rule::Signed), 0) => -values.pop()?,
            (Some(Rule::Power), 0) => values.pop()?.powf(values.pop()?),
            // A token, or a rule that passes its one value on.
            _ => continue,
        };
        values.push(value);
    }
    values.pop()
}

fn main() -> ExitCode {
    let input = std::env::args().skip(1).collect::<Vec<_>>().join(" ");
    match GRAMMAR.parse(&input) {
        Ok(forest) => {
            println!(
                "{}",
                evaluate(&forest.tree()).expect("the grammar gives each operator its operands")
            );
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("{}", error.report(&input));
            ExitCode::FAILURE
        }
    }
}
