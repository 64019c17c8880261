//! Spells tokens, by walking the automata of some lexers side by side.

use super::dice::Dice;
use super::letters::{self, Letter, Members};
use alloc::collections::{BTreeMap, VecDeque};
use alloc::string::String;
use alloc::vec::Vec;
use grammar_tables::{Command, Context, Kind, LexerTables, NONE, SKIP, States};

/// How rarely a random walk takes an edge that has no printable ASCII, where it has the choice.
const ODD_EDGE: u64 = 16;
/// The most states of several lexers together that are looked at.
const MOST_NODES: usize = 200_000;

/// Where one lexer is in a token.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Position {
    /// `NONE` once it has stopped.
    state: u32,
    mode: u32,
}

/// What one lexer makes of a text.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct End {
    pub kind: Option<Kind>,
    pub is_skipped: bool,
}

struct Node {
    ends: Vec<End>,
    /// The letter and the node before it in its best text, unless it is a start.
    parent: Option<(usize, usize)>,
    /// Letters, and the nodes that they lead to.
    edges: Vec<(u32, u32)>,
    sources: Vec<usize>,
}

/// By node that can reach some tokens: how many characters that takes.
pub(super) type Distances = BTreeMap<usize, usize>;

/// The nodes of each mode come after those of the last, and those with shorter texts first.
pub(super) struct Tokens {
    nodes: Vec<Node>,
    starts: Vec<usize>,
    /// By letter: its members, and those that can begin a token.
    letters: Vec<Members>,
    first_letters: Vec<Members>,
    /// Whether it has every text that the lexers tell apart.
    pub is_complete: bool,
}

/// One of the lexers.
#[derive(Clone, Copy)]
struct Walked<'a> {
    tables: &'a LexerTables<'a>,
    states: &'a States<'a>,
}

impl Walked<'_> {
    fn starts(self) -> Vec<Position> {
        match self.tables {
            LexerTables::Antlr(tables) => (0..tables.mode_count() as u32)
                .map(|mode| Position { state: tables.start(mode), mode })
                .collect(),
            _ => Vec::from([Position { state: self.states.first(), mode: 0 }]),
        }
    }

    /// What ends `at` a position, and where the token goes on if that is only its first part.
    fn end(self, at: Position) -> (End, Option<Position>) {
        if at.state == NONE {
            return (End::default(), None);
        }
        let state = self.states.at(at.state);
        let kind = (state.kind < SKIP).then_some(Kind(state.kind));
        let (mut is_skipped, mut more) = (state.kind == SKIP, None);
        match (self.tables, kind) {
            (LexerTables::Contextual(_), _) => is_skipped = Context::of(&state).is_skipped,
            (LexerTables::Antlr(tables), Some(kind)) => {
                let (mut mode, mut has_more) = (at.mode, false);
                for command in tables.commands(kind) {
                    match command {
                        Command::PushMode(next) | Command::SetMode(next) => mode = next,
                        Command::PopMode => mode = 0,
                        Command::Skip => is_skipped = true,
                        Command::More => has_more = true,
                        Command::Hide(_) | Command::Recur | Command::End => {}
                    }
                }
                let is_hidden = tables.commands(kind).any(|it| it == Command::Hide(true));
                more =
                    (has_more && !is_hidden).then(|| Position { state: tables.start(mode), mode });
            }
            _ => {}
        }
        (End { kind, is_skipped }, more)
    }

    /// The first of the positions `from` that has an edge for `letter`, moved along that.
    fn step(self, from: [Option<Position>; 2], letter: u32) -> Position {
        let live = from.into_iter().flatten().filter(|at| at.state != NONE);
        live.map(|at| Position { state: self.states.at(at.state).edge(letter), ..at })
            .find(|at| at.state != NONE)
            .unwrap_or(Position { state: NONE, mode: 0 })
    }
}

impl Tokens {
    /// `None` if the lexers read characters or bytes.
    pub fn new(lexers: &[LexerTables<'_>], letters: &[Letter]) -> Option<Self> {
        let walked = lexers.iter().map(|tables| Some(Walked { tables, states: tables.states()? }));
        let lexers: Vec<Walked<'_>> = walked.collect::<Option<_>>()?;
        let skips_blanks = lexers.iter().all(|it| it.states.alphabet.mode.skips_white_space());
        let first = |it: &Letter| {
            if skips_blanks { it.members.without_white_space() } else { it.members.clone() }
        };
        let starts: Vec<Vec<Position>> = lexers.iter().map(|it| it.starts()).collect();
        // The modes of two lexers cannot be paired, so only the first of each is read.
        let modes = if let [only] = &starts[..] { only.len() } else { 1 };
        let mut tokens = Self {
            nodes: Vec::new(),
            starts: Vec::new(),
            letters: letters.iter().map(|it| it.members.clone()).collect(),
            first_letters: letters.iter().map(first).collect(),
            is_complete: starts.iter().all(|it| it.len() == modes),
        };
        let mut numbers = BTreeMap::new();
        for mode in 0..modes {
            tokens.explore(
                &lexers,
                letters,
                starts.iter().map(|it| it[mode]).collect(),
                &mut numbers,
            );
        }
        for source in 0..tokens.nodes.len() {
            for edge in 0..tokens.nodes[source].edges.len() {
                let (_, target) = tokens.nodes[source].edges[edge];
                tokens.nodes[target as usize].sources.push(source);
            }
        }
        Some(tokens)
    }

    /// Adds the nodes that `start` leads to. A start is never entered again, so that only it is short of
    /// white space.
    fn explore(
        &mut self,
        lexers: &[Walked<'_>],
        letters: &[Letter],
        start: Vec<Position>,
        numbers: &mut BTreeMap<Vec<Position>, u32>,
    ) {
        self.starts.push(self.nodes.len());
        let letters = letters::by_readability(letters);
        let (mut pending, mut next) = (VecDeque::from([(start, None)]), Vec::new());
        while let Some((positions, parent)) = pending.pop_front() {
            let (ends, more): (Vec<End>, Vec<Option<Position>>) =
                lexers.iter().zip(&positions).map(|(lexer, &at)| lexer.end(at)).unzip();
            let (number, mut edges) = (self.nodes.len(), Vec::new());
            for &(index, letter) in &letters {
                let step = |it: usize| {
                    lexers[it].step([Some(positions[it]), more[it]], letter.numbers[it])
                };
                next.clear();
                next.extend((0..lexers.len()).map(step));
                let is_blank_start = parent.is_none() && self.first_letters[index].0.is_empty();
                if is_blank_start || next.iter().all(|at| at.state == NONE) {
                    continue;
                } else if let Some(&target) = numbers.get(&next) {
                    edges.push((index as u32, target));
                } else if lexers.len() > 1 && numbers.len() == MOST_NODES {
                    self.is_complete = false;
                } else {
                    let target = (number + 1 + pending.len()) as u32;
                    numbers.insert(next.clone(), target);
                    pending.push_back((next.clone(), Some((index, number))));
                    edges.push((index as u32, target));
                }
            }
            edges.sort_unstable();
            self.nodes.push(Node { ends, parent, edges, sources: Vec::new() });
        }
    }

    /// What each lexer makes of the texts of each node.
    pub fn ends(&self) -> impl Iterator<Item = &[End]> {
        self.nodes.iter().map(|node| &node.ends[..])
    }

    fn members(&self, letter: usize, after: usize) -> &Members {
        let is_first = self.nodes[after].parent.is_none();
        if is_first { &self.first_letters[letter] } else { &self.letters[letter] }
    }

    /// The most readable of the shortest texts of a node.
    pub fn best_text(&self, node: usize) -> String {
        let parents = core::iter::successors(self.nodes[node].parent, |it| self.nodes[it.1].parent);
        let backwards: Vec<char> = parents
            .filter_map(|(letter, after)| char::from_u32(self.members(letter, after).best()?.1))
            .collect();
        backwards.into_iter().rev().collect()
    }

    /// The nodes where the first lexer has one of `kinds`, which ascend.
    pub fn nodes_of(&self, kinds: &[Kind]) -> impl Iterator<Item = usize> {
        let is_wanted = |kind: Kind| kinds.binary_search(&kind).is_ok();
        (0..self.nodes.len()).filter(move |&it| self.kind(it).is_some_and(is_wanted))
    }

    pub fn kind(&self, node: usize) -> Option<Kind> {
        self.nodes[node].ends[0].kind
    }

    pub fn distances(&self, kinds: &[Kind]) -> Distances {
        let mut pending: VecDeque<(usize, usize)> =
            self.nodes_of(kinds).map(|it| (it, 0)).collect();
        let mut distances: Distances = pending.iter().copied().collect();
        while let Some((node, distance)) = pending.pop_front() {
            for &source in &self.nodes[node].sources {
                distances.entry(source).or_insert_with(|| {
                    pending.push_back((source, distance + 1));
                    distance + 1
                });
            }
        }
        distances
    }

    /// A random text with about so many characters to `spare`, and its node.
    pub fn random_text(
        &self,
        distances: &Distances,
        mut spare: usize,
        dice: &mut Dice,
    ) -> (String, usize) {
        let start = self.starts.iter().find(|it| distances.contains_key(it));
        let (mut text, mut at) = (String::new(), start.map_or(0, |&it| it));
        while let Some(&distance) = distances.get(&at) {
            let is_of_use = |target: usize| {
                distances.get(&target).is_some_and(|&it| spare > 0 || it < distance)
            };
            let edges = (self.nodes[at].edges.iter())
                .map(|&(letter, target)| (self.members(letter as usize, at), target as usize))
                .filter(|&(_, target)| is_of_use(target));
            let plain = edges.clone().filter(|(members, _)| members.has_printable_ascii());
            let edge = if dice.one_in(ODD_EDGE) { None } else { dice.pick(plain) };
            let Some((members, target)) = edge.or_else(|| dice.pick(edges)) else { break };
            text.extend(char::from_u32(members.random(false, dice)));
            (at, spare) = (target, spare.saturating_sub(1));
        }
        (text, at)
    }
}
