//! Makes a whole sentence of an ambiguous row, and prints its two trees.

use super::Set;
use super::rules::Above;
use super::sets::Sets;
use super::slices::{Slices, Way};
use crate::Built;
use crate::analysis::advice;
use crate::plain::Nonterminal;
use grammar_spelling::Sample;
use std::collections::{HashSet, VecDeque};

/// A tree is cut short after this many nodes.
const MOST_NODES: usize = 2000;

const GROUPS_LEGEND: &str =
    "(brackets with no name hold what a group, a `?` or a repetition matched)";

/// A symbol, and where it starts and ends in the row.
type Node = (u32, usize, usize);

pub(super) struct Witness<'a> {
    slices: &'a Slices<'a>,
    sets: &'a Sets,
    pub row: Vec<u32>,
    pub start: usize,
    /// The nodes above the ambiguous one, from the root down, and how each is made.
    spine: Vec<(Node, Way)>,
    ambiguous: Node,
    ways: [Way; 2],
}

/// One step of printing.
enum Task {
    /// With its place on the spine, if it has one.
    Open(Node, Option<usize>),
    Close,
}

/// A sentence as Rust would write it.
pub fn quoted(text: &[u8]) -> String {
    match str::from_utf8(text) {
        Ok(text) => format!("\"{}\"", text.escape_debug().to_string().replace("\\'", "'")),
        Err(_) => format!("b\"{}\"", text.escape_ascii()),
    }
}

impl<'a> Witness<'a> {
    /// `None` if the search ran out of steps before it had the slices around `symbol`.
    pub fn new(
        slices: &'a Slices<'a>,
        sets: &'a mut Sets,
        symbol: u32,
        mut row: Vec<u32>,
    ) -> Option<Self> {
        let (rules, length) = (slices.rules, row.len());
        let (mut top, mut path) = (symbol, Vec::new());
        while let Some(Above { parent, side, is_right }) = rules.above[top as usize] {
            let sibling = side[usize::from(!is_right)];
            let beside = sets
                .differing_rows(slices.get(sibling, rules.least(sibling)), Set::NOTHING, 1)
                .pop()?;
            let split = if is_right { beside.len() } else { row.len() };
            row = if is_right { [beside, row] } else { [row, beside] }.concat();
            path.push((parent, row.len(), (side, split), is_right));
            top = parent;
        }
        let (mut spine, mut at) = (Vec::new(), 0);
        for (parent, length, way, is_right) in path.into_iter().rev() {
            spine.push(((parent, at, at + length), way));
            at += if is_right { way.1 } else { 0 };
        }
        let start = rules.starts.iter().position(|&it| it == top)?;
        let ambiguous = (symbol, at, at + length);
        let mut witness =
            Self { slices, sets, row, start, spine, ambiguous, ways: [([None; 2], 0); 2] };
        let ways: Vec<Way> = witness.ways(ambiguous).take(2).collect();
        witness.ways = ways.try_into().ok()?;
        Some(witness)
    }

    /// Each directive that would settle this very ambiguity.
    pub fn advice(&self, samples: &[Sample], built: &Built) -> Vec<String> {
        let (rules, (symbol, start, end)) = (self.slices.rules, self.ambiguous);
        // The first child of a long alternative lies under the prefixes that it has been split into.
        let is_prefix = |it: u32| {
            rules.sides[it as usize].len() == 1 && it as usize >= built.plain.nonterminal_count()
        };
        let first = |([left, _], _): Way| {
            std::iter::successors(left, |&it| {
                is_prefix(it).then(|| rules.sides[it as usize][0][0])?
            })
            .last()
        };
        let begins = self.ways.iter().any(|&way| first(way) == Some(symbol));
        let ends = self.ways.iter().any(|way| way.0[0].is_some() && way.0[1] == Some(symbol));
        let name = built.rule_names.get(symbol as usize).filter(|_| begins && ends);

        let kinds: Vec<&[u32]> = built.alphabet.kinds().collect();
        let is_both = |&sample: &u32| {
            samples[sample as usize].kinds[0]
                .is_some_and(|it| advice::is_keyword_and_name(&built.plain, kinds[it.index()]))
        };
        let keywords =
            self.row[start..end].iter().any(is_both).then(|| advice::KEYWORDS.to_owned());
        name.map(|it| advice::for_operators(it)).into_iter().chain(keywords).collect()
    }

    fn ways(&self, (symbol, start, end): Node) -> impl Iterator<Item = Way> {
        let derives = |child: Option<u32>, row: &[u32]| {
            self.sets.contains(self.slices.get(child, row.len()), row)
        };
        self.slices.ways(symbol, end - start).filter(move |&([left, right], split)| {
            derives(left, &self.row[start..start + split])
                && derives(right, &self.row[start + split..end])
        })
    }

    fn children((_, start, end): Node, ([left, right], split): Way) -> [Option<Node>; 2] {
        [left.map(|it| (it, start, start + split)), right.map(|it| (it, start + split, end))]
    }

    /// The way to make `node` that soonest gets to shorter parts, and so never goes round a cycle.
    fn way(&self, node: Node) -> Option<Way> {
        let (mut pending, mut seen) = (VecDeque::from([(node, None)]), HashSet::from([node]));
        while let Some((below, first_way)) = pending.pop_front() {
            if self.slices.rules.sides[below.0 as usize].is_empty() {
                return first_way;
            }
            for way in self.ways(below) {
                let first_way = first_way.or(Some(way));
                match Self::children(below, way)
                    .into_iter()
                    .flatten()
                    .find(|it| (it.1, it.2) == (node.1, node.2))
                {
                    Some(alone) => pending.extend(seen.insert(alone).then_some((alone, first_way))),
                    None => return first_way,
                }
            }
        }
        None
    }

    /// Both trees, with what they share left as text. Groups are shown only if nothing else differs,
    /// and then a third line says how to read them.
    pub fn trees(&self, samples: &[Sample], names: &[String]) -> String {
        let print = |which: usize, shared: &HashSet<Node>, shows_groups: bool| {
            self.print(self.ways[which], samples, names, shared, shows_groups)
        };
        let [one, other] = [0, 1].map(|which| print(which, &HashSet::new(), false).1);
        let shared = one.intersection(&other).copied().collect();
        let texts = |shows_groups: bool| [0, 1].map(|which| print(which, &shared, shows_groups).0);
        let [one, other] = texts(false);
        if one != other {
            return format!("  {one}\n  {other}");
        }
        let [one, other] = texts(true);
        format!("  {one}\n  {other}\n  {GROUPS_LEGEND}")
    }

    /// The text of a tree, and the nodes in it that were not told how to be made.
    fn print(
        &self,
        last_way: Way,
        samples: &[Sample],
        names: &[String],
        shared: &HashSet<Node>,
        shows_groups: bool,
    ) -> (String, HashSet<Node>) {
        let grammar = &self.slices.rules.grammar;
        let root = self.spine.first().map_or(self.ambiguous, |it| it.0);
        let (mut text, mut free, mut tasks) =
            (String::new(), HashSet::new(), vec![Task::Open(root, Some(0))]);
        let gap: &[u8] = if grammar.mode.is_lexed() { b" " } else { b"" };
        for _ in 0..MOST_NODES {
            let (node, on_spine) = match tasks.pop() {
                Some(Task::Open(node, on_spine)) => (node, on_spine),
                Some(Task::Close) => {
                    text.push(')');
                    continue;
                }
                None => return (text, free),
            };
            let is_terminal = node.0 as usize >= grammar.nonterminal_count();
            let name = (!is_terminal)
                .then(|| names.get(grammar.shown_as(Nonterminal(node.0)).index()))
                .flatten();
            let is_string = grammar.strings.binary_search(&Nonterminal(node.0)).is_ok();
            let mut add = |part: &str| {
                text += if text.is_empty() || text.ends_with('(') { "" } else { " " };
                text += part;
            };
            if name.is_some() || shows_groups && !is_terminal && !is_string {
                add(&format!("{}(", name.map_or("", String::as_str)));
                tasks.push(Task::Close);
            }
            free.extend(on_spine.is_none().then_some(node));
            let way = match on_spine {
                Some(depth) => Some(self.spine.get(depth).map_or(last_way, |it| it.1)),
                None if node.1 == node.2
                    || is_string
                    || name.is_some() && shared.contains(&node) =>
                {
                    None
                }
                None => self.way(node),
            };
            let Some(way) = way else {
                let texts: Vec<&[u8]> = self.row[node.1..node.2]
                    .iter()
                    .map(|&it| &samples[it as usize].text[..])
                    .collect();
                if !texts.is_empty() {
                    add(&quoted(&texts.join(gap)));
                }
                continue;
            };
            // Of two empty children that look alike, only one is on the spine.
            let below = on_spine.filter(|&it| it < self.spine.len()).map(|it| it + 1);
            let mut next =
                below.map(|depth| self.spine.get(depth).map_or(self.ambiguous, |it| it.0));
            for child in Self::children(node, way).into_iter().rev().flatten() {
                tasks.push(Task::Open(child, next.take_if(|it| *it == child).and(below)));
            }
        }
        (text + " …", free)
    }
}
