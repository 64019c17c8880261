//! Writes the `TreeTables`: the grammar after BIN alone, which keeps every derivation.

use super::{Blob, filters, positions};
use crate::analysis::binary::{Binary, Rule};
use crate::analysis::empties::Empties;
use crate::analysis::filters::Filters;
use crate::analysis::shown;
use crate::check::{Outline, Variant};
use crate::lexer::Alphabet;
use crate::limits::{Budget, Limit};
use crate::plain::{Child, Grammar, Nonterminal, Production, Symbol, Terminal, TerminalId};
use grammar_tables::{Choice, Role, TreeTables, ViewTables};
use std::collections::HashMap;

/// What the tables are for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Purpose {
    /// Counting and listing derivations, which needs every cell.
    Forest,
    /// The preferred tree of a grammar with `keep`, which needs nothing under most rules.
    KeptTree,
    /// The same for typed rules, with the nodes that `values` has asked for.
    Values,
}

struct Writer<'a> {
    grammar: &'a Grammar,
    binary: Binary,
    filters: Filters,
    levels: Vec<u32>,
    empties: Empties,
    /// By rule of `binary`.
    predictions: Vec<u32>,
    /// By nonterminal: the number in its nodes, if it is a rule or has nodes.
    rules: Vec<Option<u32>>,
    is_shown: Vec<bool>,
    is_opaque: Vec<bool>,
}

/// `grammar` has no production of more than two symbols. For a forest, it also returns the tables of any views.
pub fn write(
    mut grammar: Grammar,
    purpose: Purpose,
    outline: &Outline,
    alphabet: &Alphabet,
    budget: &mut Budget,
) -> Result<(Blob, Option<Blob>), Limit> {
    let count = grammar.nonterminal_count();
    let form_counts =
        if purpose == Purpose::Values { Vec::new() } else { form_counts(&grammar, outline) };
    let (rules, is_shown) = nodes(&grammar, purpose, outline);
    let (mut is_opaque, mut folded) = (vec![false; count], Vec::new());
    if purpose != Purpose::Forest {
        let kept: Vec<Nonterminal> =
            (0..count as u32).map(Nonterminal).filter(|it| is_shown[it.index()]).collect();
        is_opaque = shown::holds_kept(&grammar, &kept).into_iter().map(|holds| !holds).collect();
        let mut can_fold: Vec<bool> = (0..count).map(|it| is_opaque[it] && !is_shown[it]).collect();
        grammar.starts.iter().for_each(|start| can_fold[start.index()] = false);
        folded = shown::fold_terminals(&mut grammar, &can_fold);
    }

    let binary = Binary::as_written(&grammar, alphabet, &folded);
    let mut filters = Filters::new(&binary, budget)?;
    let parents = binary.rules.iter().map(|rule| std::slice::from_ref(&rule.parent));
    let (predictions, predictors) = filters.predictions(parents, budget)?;
    let levels = binary.unit_levels();
    let empties = Empties::new(&binary, &grammar.productions, &levels);
    let writer = Writer {
        grammar: &grammar,
        rules,
        binary,
        filters,
        levels,
        empties,
        predictions,
        is_shown,
        is_opaque,
    };

    let mut blob = Blob::default();
    blob.number(predictors.len().div_ceil(32));
    blob.number((purpose == Purpose::Forest && outline.kept.is_empty()).into());
    blob.number(writer.empties.rules.iter().any(|rules| rules.len() > 1).into());
    blob.number(grammar.productions.iter().any(|it| it.choice.is_some()).into());
    blob.number(grammar.mode as usize);
    blob.numbers(&writer.binary.starts);
    blob.records(&writer.symbols());
    blob.records(&writer.productions());
    blob.lists(&writer.uses());
    blob.lists(&writer.terminals(alphabet, &folded, budget)?);
    blob.lists(
        &writer.empties.rules.iter().map(|it| it.as_chunks::<1>().0.to_vec()).collect::<Vec<_>>(),
    );
    filters::write(&writer.filters, &writer.binary, &predictors, &mut blob, budget)?;
    write_forms(&form_counts, &mut blob);
    write_names(if purpose == Purpose::Values { &[] } else { &outline.rules }, &mut blob);
    let has_views = purpose == Purpose::Forest && !grammar.shapes.is_empty();
    Ok((blob, has_views.then(|| writer.views(&form_counts)).transpose()?))
}

/// By rule: one more than the last of its alternatives that a tree can have.
fn form_counts(grammar: &Grammar, outline: &Outline) -> Vec<u32> {
    let mut counts = vec![0; outline.rules.len()];
    for production in &grammar.productions {
        if let Some(count) = counts.get_mut(grammar.shown_as(production.parent).index()) {
            *count = (production.alternative + 1).max(*count);
        }
    }
    counts
}

fn write_forms(counts: &[u32], blob: &mut Blob) {
    let (mut firsts, mut rules) = (Vec::new(), Vec::new());
    for (rule, &count) in (0..).zip(counts) {
        firsts.push(rules.len() as u32);
        rules.extend(std::iter::repeat_n(rule, count as usize));
    }
    blob.numbers(&firsts);
    blob.numbers(&rules);
}

/// By nonterminal: the number in its nodes, and whether it has any.
fn nodes(grammar: &Grammar, purpose: Purpose, outline: &Outline) -> (Vec<Option<u32>>, Vec<bool>) {
    let mut is_kept = vec![outline.kept.is_empty(); outline.rules.len()];
    outline.kept.iter().for_each(|&rule| is_kept[rule] = true);
    let rules = (0..grammar.nonterminal_count() as u32).map(|it| grammar.shown_as(Nonterminal(it)));
    if purpose != Purpose::Values {
        let kept = rules.map(|rule| (rule.0, is_kept.get(rule.index())));
        return kept.map(|(rule, is_kept)| (is_kept.map(|_| rule), is_kept == Some(&true))).unzip();
    }
    let own: HashMap<Nonterminal, u32> = grammar.value_nodes.iter().copied().collect();
    let symbols = (0..grammar.nonterminal_count() as u32).map(Nonterminal);
    let kinds: Vec<Option<u32>> =
        symbols.map(|it| own.get(&grammar.unaliased(it)).copied()).collect();
    let is_shown = kinds.iter().map(Option::is_some).collect();
    (kinds, is_shown)
}

fn flags<const N: usize>(flags: [(bool, u32); N]) -> u32 {
    flags.into_iter().fold(0, |all, (is_set, flag)| if is_set { all | flag } else { all })
}

impl Writer<'_> {
    fn symbols(&self) -> Vec<[u32; 4]> {
        let mut is_cyclic = vec![false; self.levels.len()];
        for rule in &self.binary.rules {
            let level = self.levels[rule.parent as usize];
            let mut alone = self.binary.alone(rule).into_iter().flatten();
            is_cyclic[rule.parent as usize] |=
                alone.any(|child| self.levels[child as usize] == level);
        }
        let empty_nodes = self.empty_nodes();
        let describe = |(number, symbol): (usize, &Symbol)| {
            let is_guard =
                |it: &TerminalId| matches!(self.grammar.terminals[it.index()], Terminal::Guard(_));
            let (is_guard, symbol) =
                (symbol.terminals(&[]).iter().any(is_guard), symbol.nonterminal());
            let rule = symbol.and_then(|it| self.rules[it.index()]);
            let is_token = symbol.is_none_or(|it| self.grammar.strings.binary_search(&it).is_ok());
            let flags = flags([
                (self.is_shown(number), TreeTables::SHOWN),
                (is_token, TreeTables::TOKEN),
                (
                    is_token || symbol.is_some_and(|it| self.is_opaque[it.index()]),
                    TreeTables::OPAQUE,
                ),
                (is_cyclic[number], TreeTables::CYCLIC),
                (is_guard, TreeTables::GUARD),
            ]);
            [rule.map_or(0, |rule| rule + 1), flags, self.levels[number], empty_nodes[number]]
        };
        self.binary.symbols.iter().enumerate().map(describe).collect()
    }

    fn views(&self, form_counts: &[u32]) -> Result<Blob, Limit> {
        let mut tokens = HashMap::<Symbol, Vec<u32>>::new();
        for (number, &symbol) in (0..).zip(&self.binary.symbols) {
            let original =
                symbol.terminals(&[]).first().and_then(|it| self.grammar.originals.get(it));
            let written = original.map_or(symbol, |&it| Symbol::Terminal(it));
            tokens.entry(written).or_default().push(ViewTables::token_letter(number));
        }
        positions::write(&self.grammar.shapes, form_counts, &|child| match child {
            Child::Rule(rule) => vec![ViewTables::rule_letter(rule as u32)],
            Child::Token(symbol) => tokens.get(&symbol).cloned().unwrap_or_default(),
        })
    }

    fn is_shown(&self, symbol: usize) -> bool {
        self.binary.symbols[symbol].nonterminal().is_some_and(|it| self.is_shown[it.index()])
    }

    fn empty_nodes(&self) -> Vec<u32> {
        let mut nodes = vec![0; self.levels.len()];
        for symbol in self.empties.order.iter().map(|&symbol| symbol as usize) {
            let children = self.binary.rules[self.empties.rules[symbol][0] as usize].children();
            let own = u32::from(self.is_shown(symbol));
            nodes[symbol] =
                children.map(|child| nodes[child as usize]).fold(own, u32::saturating_add);
        }
        nodes
    }

    fn productions(&self) -> Vec<[u32; 8]> {
        let cycles = self.binary.tail_cycles();
        let describe = |(number, (rule, written)): (usize, (&Rule, &Production))| {
            let is_tail =
                rule.right.is_some_and(|it| cycles[it as usize] == cycles[rule.parent as usize]);
            [
                rule.parent,
                rule.left.map_or(0, |left| left + 1),
                rule.right.map_or(0, |right| right + 1),
                written.alternative,
                flags([(written.extends, TreeTables::EXTENDS), (is_tail, TreeTables::TAIL)])
                    | Choice::pack(written.choice) << TreeTables::CHOICE_SHIFT,
                self.predictions[number],
                self.filters.follow_bits[rule.parent as usize],
                rule.left.map_or(0, |left| self.empties.as_left_child(left, written)),
            ]
        };
        self.binary.rules.iter().zip(&self.grammar.productions).enumerate().map(describe).collect()
    }

    fn uses(&self) -> Vec<Vec<[u32; 4]>> {
        let (mut uses, nullable) = (vec![Vec::new(); self.levels.len()], &self.binary.nullable);
        for (number, &Rule { parent, left, right }) in self.binary.rules.iter().enumerate() {
            let follow = self.filters.follow_bits[parent as usize];
            let mut add = |symbol: u32, role: Role, lookahead: u32| {
                uses[symbol as usize].push([
                    number as u32,
                    role as u32,
                    self.predictions[number],
                    lookahead,
                ]);
            };
            match (left, right) {
                (Some(left), Some(right)) => {
                    add(left, Role::Left, right);
                    if nullable[right as usize] {
                        add(left, Role::BeforeEmpty, follow);
                    }
                    if nullable[left as usize] {
                        add(right, Role::AfterEmpty, follow);
                    }
                }
                (_, Some(only)) => add(only, Role::Only, follow),
                _ => {}
            }
        }
        uses
    }

    /// By kind: the symbols that match it by themselves.
    fn terminals(
        &self,
        alphabet: &Alphabet,
        folded: &[Vec<TerminalId>],
        budget: &mut Budget,
    ) -> Result<Vec<Vec<[u32; 1]>>, Limit> {
        let mut matched_by = vec![Vec::new(); self.grammar.terminals.len()];
        for (number, symbol) in (0..).zip(&self.binary.symbols) {
            symbol.terminals(folded).iter().for_each(|it| matched_by[it.index()].push([number]));
        }
        let symbols = |kind: &[u32]| {
            let mut symbols: Vec<[u32; 1]> =
                kind.iter().flat_map(|&it| &matched_by[it as usize]).copied().collect();
            budget.spend(symbols.len())?;
            symbols.sort_unstable();
            symbols.dedup();
            Ok(symbols)
        };
        alphabet.kinds().map(symbols).collect()
    }
}

fn write_names(rules: &[Variant], blob: &mut Blob) {
    let mut text = String::new();
    let mut add = |word: &String| {
        text += word;
        [(text.len() - word.len()) as u32, text.len() as u32]
    };
    blob.records(&rules.iter().map(|rule| add(&rule.name)).collect::<Vec<_>>());
    blob.lists(
        &rules
            .iter()
            .map(|rule| rule.alternative_labels.iter().map(&mut add).collect())
            .collect::<Vec<_>>(),
    );
    blob.bytes(text.as_bytes());
}
