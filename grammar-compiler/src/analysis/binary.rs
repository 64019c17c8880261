//! A grammar whose productions have at most two children, with its symbols numbered for tables.

use crate::components::components;
use crate::lexer::Alphabet;
use crate::normal::del;
use crate::plain::{Grammar, Production, Symbol, TerminalId};
use bitvec::bitvec;
use bitvec::vec::BitVec;
use grammar_tables::NONE;

/// `parent → left right`. A unit production has only `right`, and an empty one neither.
#[derive(Clone, Copy)]
pub struct Rule {
    pub parent: u32,
    pub left: Option<u32>,
    pub right: Option<u32>,
}

impl Rule {
    pub fn children(self) -> impl Iterator<Item = u32> {
        self.left.into_iter().chain(self.right)
    }
}

pub struct Binary {
    /// What each number stands for. Starts and right children come first.
    pub symbols: Vec<Symbol>,
    pub wanted: usize,
    pub starts: Vec<u32>,
    pub rules: Vec<Rule>,
    pub nullable: BitVec,
    /// By symbol: the classes that it matches by itself.
    pub classes: Vec<Vec<u32>>,
    pub class_count: usize,
    /// By `Symbol::code`.
    numbers: Vec<u32>,
}

impl Binary {
    /// Here `A → terminal` is not a rule, but gives `A` that terminal's classes.
    pub fn of_normal_form(normal: &Grammar, alphabet: &Alphabet) -> Self {
        let mut is_start = bitvec![0; normal.nonterminal_count()];
        normal.starts.iter().for_each(|start| is_start.set(start.index(), true));
        let (mut of_starts, mut productions): (Vec<&Production>, Vec<_>) =
            normal.productions.iter().partition(|it| is_start[it.parent.index()]);
        of_starts.sort_by_key(|production| normal.name(production.parent));
        productions.append(&mut of_starts);
        Self::new(normal, &productions, alphabet, true)
    }

    /// Here terminals are symbols too, and the rules are the grammar's productions in order.
    /// `folded` has, by nonterminal, any terminals that it matches by itself.
    pub fn as_written(grammar: &Grammar, alphabet: &Alphabet, folded: &[Vec<TerminalId>]) -> Self {
        let mut binary = Self::new(grammar, &Vec::from_iter(&grammar.productions), alphabet, false);
        for (classes, symbol) in binary.classes.iter_mut().zip(&binary.symbols) {
            classes.extend(symbol.terminals(folded).iter().flat_map(|&it| alphabet.classes_of(it)));
        }
        binary
    }

    /// No number depends on the order of the starts.
    fn new(
        grammar: &Grammar,
        productions: &[&Production],
        alphabet: &Alphabet,
        folds_terminals: bool,
    ) -> Self {
        let mut binary = Self {
            symbols: Vec::new(),
            wanted: 0,
            starts: Vec::new(),
            rules: Vec::new(),
            nullable: BitVec::new(),
            classes: Vec::new(),
            class_count: alphabet.class_count(),
            numbers: vec![NONE; 2 * grammar.nonterminal_count().max(grammar.terminals.len())],
        };
        let mut starts = grammar.starts.clone();
        starts.sort_by_key(|&start| grammar.name(start));
        starts.into_iter().for_each(|start| _ = binary.add(Symbol::Nonterminal(start)));
        binary.starts =
            grammar.starts.iter().map(|&start| binary.add(Symbol::Nonterminal(start))).collect();
        for production in productions {
            if let [_, right] = production.children[..] {
                binary.add(right);
            }
        }
        binary.wanted = binary.symbols.len();
        for production in productions {
            let parent = binary.add(Symbol::Nonterminal(production.parent));
            let (left, right) = match production.children[..] {
                [Symbol::Terminal(terminal)] if folds_terminals => {
                    binary.classes[parent as usize]
                        .extend_from_slice(alphabet.classes_of(terminal));
                    continue;
                }
                [] => (None, None),
                [only] => (None, Some(binary.add(only))),
                [left, .., right] => (Some(binary.add(left)), Some(binary.add(right))),
            };
            binary.rules.push(Rule { parent, left, right });
        }
        let (nullable, _) = del::nullable(grammar);
        let is_nullable =
            |symbol: &Symbol| symbol.nonterminal().is_some_and(|it| nullable[it.index()]);
        binary.nullable = binary.symbols.iter().map(is_nullable).collect();
        binary
    }

    fn add(&mut self, symbol: Symbol) -> u32 {
        let number = &mut self.numbers[symbol.code() as usize];
        if *number == NONE {
            *number = self.symbols.len() as u32;
            self.symbols.push(symbol);
            self.classes.push(Vec::new());
        }
        *number
    }

    /// The children of `rule` that can be all of its parent.
    pub fn alone(&self, &Rule { left, right, .. }: &Rule) -> [Option<u32>; 2] {
        let can_vanish = |child: Option<u32>| child.is_none_or(|it| self.nullable[it as usize]);
        [left.filter(|_| can_vanish(right)), right.filter(|_| can_vanish(left))]
    }

    /// By symbol: a number above that of each symbol that can be all of it, but equal in a cycle.
    pub fn unit_levels(&self) -> Vec<u32> {
        self.cycles(|rule| self.alone(rule))
    }

    /// By symbol: the left children of its rules.
    pub fn left_children(&self) -> Vec<Vec<u32>> {
        let mut lefts = vec![Vec::new(); self.symbols.len()];
        self.rules.iter().for_each(|rule| lefts[rule.parent as usize].extend(rule.left));
        lefts
    }

    /// By symbol: whether it can have text on both sides of itself inside itself.
    pub fn nesting_symbols(&self) -> Vec<bool> {
        let cycles = self.cycles(|rule| [rule.left, rule.right]);
        let mut sides = vec![[false; 2]; cycles.len()];
        for rule in &self.rules {
            let cycle = cycles[rule.parent as usize];
            for (side, child) in sides[cycle as usize].iter_mut().zip([rule.left, rule.right]) {
                *side |= child.is_some_and(|child| cycles[child as usize] == cycle);
            }
        }
        cycles.iter().map(|&cycle| sides[cycle as usize] == [true; 2]).collect()
    }

    /// By symbol: a number that it shares with exactly those in a cycle with it, in the graph from
    /// each parent to the `children` of its rules. A child's is never the higher.
    fn cycles(&self, children: impl Fn(&Rule) -> [Option<u32>; 2]) -> Vec<u32> {
        let mut edges = vec![Vec::new(); self.symbols.len()];
        for rule in &self.rules {
            edges[rule.parent as usize].extend(children(rule).into_iter().flatten());
        }
        let (mut numbers, mut next) = (vec![0; edges.len()], 0);
        components(
            edges.len(),
            |symbol| edges[symbol as usize].iter().copied(),
            |members| {
                members.iter().for_each(|&member| numbers[member as usize] = next);
                next += 1;
            },
        );
        numbers
    }

    /// By symbol: a number that it shares with those that can end in it and in which it can end.
    pub fn tail_cycles(&self) -> Vec<u32> {
        self.cycles(|rule| [None, rule.right])
    }
}
