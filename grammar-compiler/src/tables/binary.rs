//! A grammar whose productions have at most two children, with its symbols numbered for tables.

use super::alphabet::Alphabet;
use crate::normal::del;
use crate::plain::{Grammar, Symbol};
use grammar_runtime::__private::{NONE, components};

/// `parent → left right`. A unit production has only `right`, and an empty one neither.
#[derive(Clone, Copy)]
pub struct Rule {
    pub parent: u32,
    pub left: Option<u32>,
    pub right: Option<u32>,
}

pub struct Binary {
    /// What each number stands for. Starts and right children come first.
    pub symbols: Vec<Symbol>,
    pub wanted: usize,
    pub starts: Vec<u32>,
    pub rules: Vec<Rule>,
    pub nullable: Vec<bool>,
    /// By symbol: the classes that it matches by itself.
    pub classes: Vec<Vec<u32>>,
    pub class_count: usize,
    /// By `Symbol::code`.
    numbers: Vec<u32>,
}

impl Binary {
    /// With `folds_terminals`, `A → terminal` is not a rule, but gives `A` that terminal's classes.
    /// Otherwise terminals are symbols too, and the rules are the grammar's productions in order.
    pub fn new(grammar: &Grammar, alphabet: &Alphabet, folds_terminals: bool) -> Self {
        let mut binary = Self {
            symbols: Vec::new(),
            wanted: 0,
            starts: Vec::new(),
            rules: Vec::new(),
            nullable: Vec::new(),
            classes: Vec::new(),
            class_count: alphabet.class_count(),
            numbers: vec![NONE; 2 * grammar.nonterminal_count().max(grammar.terminals.len())],
        };
        binary.starts =
            grammar.starts.iter().map(|&start| binary.add(Symbol::Nonterminal(start))).collect();
        for production in &grammar.productions {
            if let [_, right] = production.children[..] {
                binary.add(right);
            }
        }
        binary.wanted = binary.symbols.len();
        for production in &grammar.productions {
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
        for (number, &symbol) in binary.symbols.iter().enumerate() {
            binary.nullable.push(symbol.nonterminal().is_some_and(|it| nullable[it.index()]));
            if let Symbol::Terminal(terminal) = symbol {
                binary.classes[number].extend_from_slice(alphabet.classes_of(terminal));
            }
        }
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

    pub fn number(&self, symbol: Symbol) -> Option<u32> {
        Some(self.numbers[symbol.code() as usize]).filter(|&number| number != NONE)
    }

    /// By symbol: a number that it shares with exactly those in a cycle with it, in the graph from
    /// each parent to the `children` of its rules.
    pub fn cycles(&self, children: impl Fn(&Rule) -> [Option<u32>; 2]) -> Vec<u32> {
        let mut edges = vec![Vec::new(); self.symbols.len()];
        for rule in &self.rules {
            edges[rule.parent as usize].extend(children(rule).into_iter().flatten());
        }
        let mut numbers = vec![0; edges.len()];
        components(
            edges.len(),
            |symbol| edges[symbol as usize].iter().copied(),
            |members| {
                members.iter().for_each(|&member| numbers[member as usize] = members[0]);
            },
        );
        numbers
    }

    /// By symbol: a number that it shares with those that can end in it and in which it can end.
    pub fn tail_cycles(&self) -> Vec<u32> {
        self.cycles(|rule| [None, rule.right])
    }
}
