//! The preferred tree of each symbol that derives the empty string. It is the same at every
//! position, so it is chosen here.

use super::binary::Binary;
use crate::plain::Production;
use bitvec::bitvec;
use bitvec::slice::BitSlice;
use grammar_tables::Stop;

pub struct Empties {
    /// By symbol: the rules by which it can be empty, the preferred one first.
    pub rules: Vec<Vec<u32>>,
    /// By symbol: how many children that tree has, as the user sees them.
    pub children: Vec<u32>,
    /// The symbols that can be empty, each after the children in its preferred tree.
    pub order: Vec<u32>,
}

impl Empties {
    /// `written` has a production for each of the grammar's rules, and `levels` its unit levels.
    ///
    /// Symbols that derive each other are decided in rounds. In each, those that have a rule whose
    /// children were all decided before it take the best such rule.
    pub fn new(grammar: &Binary, written: &[Production], levels: &[u32]) -> Self {
        let count = grammar.symbols.len();
        let mut empties =
            Self { rules: vec![Vec::new(); count], children: vec![0; count], order: Vec::new() };
        let mut users = vec![Vec::new(); count];
        for (number, rule) in (0..).zip(&grammar.rules) {
            if rule.children().all(|child| grammar.nullable[child as usize]) {
                empties.rules[rule.parent as usize].push(number);
                let is_in_cycle =
                    |&child: &u32| levels[child as usize] == levels[rule.parent as usize];
                rule.children()
                    .filter(is_in_cycle)
                    .for_each(|it| users[it as usize].push(rule.parent));
            }
        }
        let mut nullable: Vec<u32> =
            (0..count as u32).filter(|&it| grammar.nullable[it as usize]).collect();
        nullable.sort_by_key(|&symbol| levels[symbol as usize]);
        let mut is_decided = bitvec![0; count];
        for cycle in nullable.chunk_by(|&a, &b| levels[a as usize] == levels[b as usize]) {
            let mut candidates = cycle.to_vec();
            while !candidates.is_empty() {
                let first = empties.order.len();
                for symbol in candidates.drain(..).filter(|&it| !is_decided[it as usize]) {
                    empties.decide(symbol, grammar, written, &is_decided);
                }
                for &symbol in &empties.order[first..] {
                    is_decided.set(symbol as usize, true);
                    candidates.extend_from_slice(&users[symbol as usize]);
                }
                candidates.sort_unstable();
                candidates.dedup();
            }
        }
        empties
    }

    /// The earlier alternative wins, and then the one with fewer children, unless it is a
    /// greedy loop's.
    fn decide(
        &mut self,
        symbol: u32,
        grammar: &Binary,
        written: &[Production],
        is_decided: &BitSlice,
    ) {
        let merit = |(place, &number): (usize, &u32)| {
            let (rule, production) = (grammar.rules[number as usize], &written[number as usize]);
            let left = rule.left.map_or(0, |left| self.as_left_child(left, production));
            let children = left + u32::from(rule.right.is_some());
            let is_greedy = production.choice.is_some_and(|it| it.stop == Some(Stop::Greedy));
            let size = if is_greedy { u32::MAX - children } else { children };
            let is_ready = rule.children().all(|it| is_decided[it as usize]);
            is_ready.then_some((production.alternative, size, place, children))
        };
        let best = self.rules[symbol as usize].iter().enumerate().filter_map(merit).min();
        if let Some((.., place, children)) = best {
            self.rules[symbol as usize].swap(0, place);
            self.children[symbol as usize] = children;
            self.order.push(symbol);
        }
    }

    /// How many children an empty `left` stands for in `production`.
    pub fn as_left_child(&self, left: u32, production: &Production) -> u32 {
        if production.extends { self.children[left as usize] } else { 1 }
    }
}
