//! The preferred tree by the letter of its definition, cycles included. It holds every cell of the
//! grammar after BIN, and compares whole lists of cuts.

use grammar_compiler::normal::{bin, useless};
use grammar_compiler::plain::{Grammar, Production, Symbol, Terminal};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

/// A symbol, its start and its end.
type Cell = (Symbol, usize, usize);

#[derive(Clone)]
struct Split<'a> {
    production: &'a Production,
    children: Vec<Cell>,
}

/// A rule's number or `None` for a token, its alternative, its span, and the nodes in its subtree.
pub type Flat = (Option<u32>, usize, std::ops::Range<usize>, usize);

pub fn binary(plain: &Grammar) -> Grammar {
    let mut grammar = plain.clone();
    useless::remove(&mut grammar);
    bin::split(&mut grammar);
    grammar
}

/// The nodes of the tree of an accepted input, parents first. `rules` is how many the user wrote.
pub fn tree(grammar: &Grammar, rules: usize, input: &str) -> Vec<Flat> {
    let splits = all_splits(grammar, input.as_bytes());
    let root = (Symbol::Nonterminal(grammar.starts[0]), 0, input.len());
    let mut chosen = BTreeMap::new();
    choose(root, &splits, &mut chosen);
    let mut nodes = Vec::new();
    write(root, &chosen, rules, &mut nodes);
    nodes
}

fn all_splits<'a>(grammar: &'a Grammar, input: &[u8]) -> BTreeMap<Cell, Vec<Split<'a>>> {
    let mut splits: BTreeMap<Cell, Vec<Split>> = BTreeMap::new();
    for (start, end) in
        (0..=input.len()).flat_map(|n| (n..=input.len()).map(move |end| (end - n, end)))
    {
        loop {
            let exists = |&(symbol, start, end): &Cell| match symbol {
                Symbol::Terminal(terminal) => {
                    let Terminal::Set(set) = &grammar.terminals[terminal.index()] else { panic!() };
                    end == start + 1
                        && set
                            .ranges()
                            .iter()
                            .any(|&(low, high)| (low..=high).contains(&input[start].into()))
                }
                _ => splits.contains_key(&(symbol, start, end)),
            };
            let mut found: BTreeMap<Cell, Vec<Split>> = BTreeMap::new();
            for production in &grammar.productions {
                let ways: Vec<Vec<Cell>> = match production.children[..] {
                    [] => (start == end).then(Vec::new).into_iter().collect(),
                    [only] => vec![vec![(only, start, end)]],
                    [a, .., b] => {
                        (start..=end).map(|cut| vec![(a, start, cut), (b, cut, end)]).collect()
                    }
                };
                for children in ways.into_iter().filter(|it| it.iter().all(exists)) {
                    let cell = (Symbol::Nonterminal(production.parent), start, end);
                    found.entry(cell).or_default().push(Split { production, children });
                }
            }
            let before = splits.len();
            splits.extend(found);
            if splits.len() == before {
                break;
            }
        }
    }
    splits
}

/// The cells of the same span that `cell` derives.
fn below(cell: Cell, splits: &BTreeMap<Cell, Vec<Split>>) -> BTreeSet<Cell> {
    let (mut seen, mut pending) = (BTreeSet::new(), vec![cell]);
    while let Some(next) = pending.pop() {
        let children = splits.get(&next).into_iter().flatten().flat_map(|it| &it.children);
        pending.extend(children.filter(|it| (it.1, it.2) == (cell.1, cell.2) && seen.insert(**it)));
    }
    seen
}

fn choose<'a>(
    cell: Cell,
    splits: &BTreeMap<Cell, Vec<Split<'a>>>,
    chosen: &mut BTreeMap<Cell, Split<'a>>,
) {
    if chosen.contains_key(&cell) || !splits.contains_key(&cell) {
        return;
    }
    let mut cycle: BTreeSet<Cell> =
        below(cell, splits).into_iter().filter(|&it| below(it, splits).contains(&cell)).collect();
    cycle.insert(cell);
    for child in cycle.iter().flat_map(|it| &splits[it]).flat_map(|it| &it.children) {
        if !cycle.contains(child) {
            choose(*child, splits, chosen);
        }
    }
    // Each round decides the cells that have a way out through those decided before it.
    while !cycle.is_empty() {
        let best = |cell: &Cell| {
            let ready = splits[cell]
                .iter()
                .filter(|it| it.children.iter().all(|child| !cycle.contains(child)));
            let merit = |it: &&Split| {
                (
                    it.production.alternative,
                    cuts(it, chosen).into_iter().map(Reverse).collect::<Vec<_>>(),
                )
            };
            Some((*cell, ready.min_by_key(merit)?.clone()))
        };
        for (cell, split) in cycle.iter().filter_map(best).collect::<Vec<_>>() {
            cycle.remove(&cell);
            chosen.insert(cell, split);
        }
    }
}

/// Where each child ends, as the user sees children.
fn cuts(split: &Split, chosen: &BTreeMap<Cell, Split>) -> Vec<usize> {
    match split.children[..] {
        [earlier, last] if split.production.extends => {
            [cuts(&chosen[&earlier], chosen), vec![last.2]].concat()
        }
        _ => split.children.iter().map(|child| child.2).collect(),
    }
}

fn write(cell: Cell, chosen: &BTreeMap<Cell, Split>, rules: usize, nodes: &mut Vec<Flat>) {
    let Some(split) = chosen.get(&cell) else { return nodes.push((None, 0, cell.1..cell.2, 1)) };
    let (rule, at) = (split.production.parent, nodes.len());
    if rule.index() < rules {
        nodes.push((Some(rule.0), split.production.alternative as usize, cell.1..cell.2, 0));
    }
    split.children.iter().for_each(|&child| write(child, chosen, rules, nodes));
    if rule.index() < rules {
        nodes[at].3 = nodes.len() - at;
    }
}

/// The nodes under `root`, in the same form.
pub fn flat(root: grammar_runtime::Node<u32>) -> Vec<Flat> {
    root.descendants()
        .map(|it| (it.rule(), it.alternative(), it.span(), it.descendants().len()))
        .collect()
}

/// What is left of a tree under `keep`.
pub fn kept(nodes: &[Flat], rules: &[u32]) -> Vec<Flat> {
    let stays = |at: &usize| *at == 0 || nodes[*at].0.is_some_and(|rule| rules.contains(&rule));
    let node = |at: usize| {
        let (rule, alternative, span, size) = nodes[at].clone();
        (rule, alternative, span, (at..at + size).filter(stays).count())
    };
    (0..nodes.len()).filter(stays).map(node).collect()
}
