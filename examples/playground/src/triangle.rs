//! The CYK triangle, with the cells that each cell is made from.

use grammar_cli::runner::Runner;
use grammar_cli::text::on_one_line;
use grammar_compiler::normal;
use grammar_compiler::plain::{Grammar, Symbol};
use grammar_runtime::{Error, Table};
use serde_json::{Value, json};
use std::collections::HashMap;
use std::ops::Range;

/// A larger triangle does not fit a screen, nor a longer list of origins a glance.
const MOST_SYMBOLS: usize = 24;
const MOST_ORIGINS: usize = 24;

/// By a pair of names: those that have it as a right side.
type Parents<'a> = HashMap<[&'a str; 2], Vec<&'a str>>;

pub fn triangle(runner: &Runner<'_>, input: &str) -> Value {
    let table = match runner.table(input) {
        Ok(table) if table.symbol_count() == 0 => {
            return json!({ "excuse": "The input is empty, so it has no table." });
        }
        Ok(table) if table.symbol_count() <= MOST_SYMBOLS => table,
        Err(Error::Syntax(_)) => return json!({ "excuse": "The input cannot be cut into tokens." }),
        _ => {
            return json!({ "excuse": format!("A table is drawn for up to {MOST_SYMBOLS} symbols.") });
        }
    };
    let normal =
        normal::convert(runner.built.plain.clone()).expect("the compiler has made this once");
    let (parents, count) = (parents(&normal), table.symbol_count());
    let cell = |span: Range<usize>| json!({ "names": Value::from_iter(table.cell(span.clone())), "origins": origins(&table, &parents, span) });
    let row = |length: usize| Value::from_iter((length..=count).map(|end| cell(end - length..end)));
    let symbols = runner
        .symbol_spans(input.as_bytes())
        .into_iter()
        .map(|span| on_one_line(&input.as_bytes()[span]));
    json!({ "symbols": Value::from_iter(symbols), "rows": Value::from_iter((1..=count).map(row)), "isAccepted": table.is_accepted() })
}

fn parents(normal: &Grammar) -> Parents<'_> {
    let mut parents = Parents::new();
    for production in &normal.productions {
        if let [Symbol::Nonterminal(left), Symbol::Nonterminal(right)] = production.children[..] {
            parents
                .entry([left, right].map(|it| normal.name(it)))
                .or_default()
                .push(normal.name(production.parent));
        }
    }
    parents
}

/// Each production that fills the cell, and the length of its left child.
fn origins(table: &Table<'_>, parents: &Parents<'_>, span: Range<usize>) -> Vec<Value> {
    let mut origins = Vec::new();
    for cut in span.start + 1..span.end {
        for left in table.cell(span.start..cut) {
            for right in table.cell(cut..span.end) {
                let makers = parents
                    .get(&[left, right])
                    .into_iter()
                    .flatten()
                    .take(MOST_ORIGINS - origins.len());
                origins.extend(makers.map(|parent| json!({ "rule": format!("{parent} → {left} {right}"), "split": cut - span.start })));
            }
        }
    }
    origins
}
