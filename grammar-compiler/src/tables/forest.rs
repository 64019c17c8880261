//! The tables for trees: the grammar after BIN alone, which keeps every derivation.

use super::alphabet::Alphabet;
use super::binary::{Binary, Rule};
use super::blob::Blob;
use super::filters::Filters;
use crate::check::Outline;
use crate::limits::{Budget, Limit};
use crate::normal::{bin, del};
use crate::plain::{Grammar, Production, Symbol, TerminalId};
use grammar_runtime::__private::{NONE, Use};

pub fn write(
    mut grammar: Grammar,
    outline: &Outline,
    alphabet: &Alphabet,
    budget: &mut Budget,
) -> Result<Vec<u8>, Limit> {
    bin::split(&mut grammar);
    let binary = Binary::new(&grammar, alphabet, false);
    let mut filters = Filters::new(&binary, budget)?;
    let (groups, predictors) = filters
        .groups(binary.rules.iter().map(|rule| std::slice::from_ref(&rule.parent)), budget)?;
    let production = |(rule, written): (&Rule, &Production)| {
        [
            rule.parent,
            rule.left.unwrap_or(NONE),
            rule.right.unwrap_or(NONE),
            written.alternative,
            written.extends.into(),
        ]
    };
    let terminals = |kind: &[u32]| {
        let numbers = kind
            .iter()
            .filter_map(|&terminal| binary.number(Symbol::Terminal(TerminalId(terminal))));
        numbers.map(|number| [number]).collect()
    };
    let (mut names, mut text) = (Vec::new(), String::new());
    for rule in &outline.rules {
        names.push([text.len() as u32, (text.len() + rule.name.len()) as u32]);
        text += &rule.name;
    }

    let mut blob = Blob::default();
    blob.number(binary.wanted);
    blob.number(predictors.len().div_ceil(32));
    blob.numbers(&binary.starts);
    blob.records(&symbols(&grammar, &binary, outline.rules.len()));
    blob.records(
        &binary.rules.iter().zip(&grammar.productions).map(production).collect::<Vec<_>>(),
    );
    blob.lists(&uses(&binary, &groups, &filters.follow_bits));
    blob.lists(&alphabet.kinds().map(terminals).collect::<Vec<_>>());
    blob.numbers(
        &del::nullable(&grammar).1.into_iter().map(|index| index as u32).collect::<Vec<_>>(),
    );
    filters.write(&binary, &predictors, &mut blob, budget)?;
    blob.records(&names);
    blob.bytes(text.as_bytes());
    Ok(blob.wide)
}

fn symbols(grammar: &Grammar, binary: &Binary, rule_count: usize) -> Vec<[u32; 2]> {
    let describe = |symbol: &Symbol| match symbol.nonterminal() {
        Some(rule) if rule.index() < rule_count => [rule.0, 0],
        Some(helper) => [NONE, grammar.strings.binary_search(&helper).is_ok().into()],
        None => [NONE, 1],
    };
    binary.symbols.iter().map(describe).collect()
}

fn uses(binary: &Binary, groups: &[u32], follow_bits: &[u32]) -> Vec<Vec<[u32; 6]>> {
    let (mut uses, cycles) = (vec![Vec::new(); binary.symbols.len()], binary.tail_cycles());
    for (number, &Rule { parent, left, right }) in binary.rules.iter().enumerate() {
        let mut add = |symbol: u32, kind: Use, other: u32| {
            let record = [
                number as u32,
                kind as u32,
                parent,
                groups[number],
                follow_bits[parent as usize],
                other,
            ];
            uses[symbol as usize].push(record);
        };
        match (left, right) {
            (Some(left), Some(right)) => {
                let is_tail = cycles[parent as usize] == cycles[right as usize];
                add(left, if is_tail { Use::LeftOfTail } else { Use::Left }, right);
                if binary.nullable[right as usize] {
                    add(left, Use::BeforeEmpty, right);
                }
                if binary.nullable[left as usize] {
                    add(right, Use::AfterEmpty, left);
                }
            }
            (_, Some(only)) => add(only, Use::Only, NONE),
            _ => {}
        }
    }
    uses
}
