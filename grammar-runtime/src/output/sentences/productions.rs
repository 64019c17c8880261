//! The productions that a start can use, by symbol, and each symbol's shortest derivation.

use alloc::vec;
use alloc::vec::Vec;
use grammar_spelling::Speller;
use grammar_spelling::shortest::{self, Side};
use grammar_tables::{Kind, Symbol, TreeTables};

pub(super) use shortest::NEVER;

pub(super) type Children = Side<Symbol>;

pub(super) struct Productions {
    pub start: Symbol,
    /// By symbol: its right sides that can finish. A symbol that the start cannot reach has none.
    pub sides: Vec<Vec<Children>>,
    /// By terminal: the kinds that it matches and that some text is.
    pub kinds: Vec<Vec<Kind>>,
    /// By symbol: the length of its shortest derivation, and the right side that that begins with.
    pub shortest: Vec<(u64, Children)>,
    /// By symbol: whether it can be derived with no byte past ASCII.
    pub can_be_ascii: Vec<bool>,
    /// By symbol: whether it derives nothing but white space.
    pub is_blank: Vec<bool>,
    /// By symbol: a number that it shares only with those that it derives and that derive it, alone.
    pub cycles: Vec<usize>,
}

impl Productions {
    pub fn new(tables: &TreeTables<'_>, start: usize, speller: &Speller<'_>) -> Self {
        let (start, count) = (tables.start(start), tables.symbol_count());
        let (mut sides, mut kinds) = (vec![Vec::new(); count], vec![Vec::new(); count]);
        tables.productions().for_each(|it| sides[it.parent.index()].push([it.left, it.right]));
        for kind in speller.kinds() {
            tables.terminals(kind).for_each(|terminal| kinds[terminal.index()].push(kind));
        }
        let shortest = shortest::derivations(&sides, |symbol| !kinds[symbol].is_empty());
        let in_ascii = shortest::derivations(&sides, |symbol| speller.has_ascii(&kinds[symbol]));
        let is_blank = blanks(&sides, |symbol| speller.are_blank(&kinds[symbol]));
        let mut rules = Self {
            is_blank,
            cycles: (0..count as u32).map(|it| tables.symbol(Symbol(it)).level as usize).collect(),
            start,
            sides: vec![Vec::new(); count],
            kinds: vec![Vec::new(); count],
            shortest,
            can_be_ascii: in_ascii.iter().map(|it| it.0 != NEVER).collect(),
        };
        let mut pending = vec![start];
        while let Some(symbol) = pending.pop() {
            let mut reached = core::mem::take(&mut sides[symbol.index()]);
            reached.retain(|&side| rules.least(side) != NEVER);
            pending.extend(reached.iter().flatten().flatten());
            rules.sides[symbol.index()].append(&mut reached);
            rules.kinds[symbol.index()].append(&mut kinds[symbol.index()]);
        }
        rules
    }

    pub fn is_terminal(&self, symbol: Symbol) -> bool {
        !self.kinds[symbol.index()].is_empty()
    }

    /// The length of the shortest derivation of `side`.
    pub fn least(&self, side: Children) -> u64 {
        side.iter()
            .flatten()
            .fold(0, |sum, child| sum.saturating_add(self.shortest[child.index()].0))
    }
}

fn blanks(sides: &[Vec<Children>], matches_only_blanks: impl Fn(usize) -> bool) -> Vec<bool> {
    let (mut users, mut is_blank) = (vec![Vec::new(); sides.len()], vec![true; sides.len()]);
    for (parent, sides) in sides.iter().enumerate() {
        sides.iter().flatten().flatten().for_each(|child| users[child.index()].push(parent));
    }
    let mut pending: Vec<usize> = (0..sides.len()).filter(|&it| !matches_only_blanks(it)).collect();
    while let Some(symbol) = pending.pop() {
        is_blank[symbol] = false;
        pending.append(&mut users[symbol]);
    }
    is_blank
}
