//! Sorts input symbols into kinds, by the terminals that they match, and kinds into classes, by the
//! symbols of the normal form that derive them.

use super::partition::Partition;
use super::states::{self, Lexer};
use crate::interner::Interner;
use crate::limits::{Budget, Limit};
use crate::plain::{Grammar, Guard, Symbol, Terminal, TerminalId};
use crate::syntax::Mode;
use grammar_tables::{Class, NONE};

pub struct Alphabet {
    pub mode: Mode,
    pub partition: Partition,
    pub lexer: Lexer,
    /// By kind: its terminals, and its class.
    kinds: Interner,
    pub kind_classes: Vec<u32>,
    class_count: usize,
    /// By terminal: every class that holds it.
    terminal_classes: Vec<Vec<u32>>,
    /// Each label, and with a lexer each terminal in use, and the kind of a token that matches nothing else. Such
    /// a token need not exist: the kind tells whether that very terminal is expected.
    pub own_kinds: Vec<(u32, u32)>,
    /// By guard: the kind of its symbol.
    pub guard_kinds: Vec<u32>,
}

impl Alphabet {
    pub fn new(normal: &Grammar, budget: &mut Budget) -> Result<Self, Limit> {
        let mut derivers = vec![Vec::new(); normal.terminals.len()];
        for production in &normal.productions {
            if let [Symbol::Terminal(terminal)] = production.children[..] {
                derivers[terminal.index()].push(production.parent.0);
            }
        }
        let (labels, used): (Vec<u32>, Vec<u32>) = (0..derivers.len() as u32)
            .filter(|&it| !derivers[it as usize].is_empty())
            .partition(|&it| matches!(normal.terminals[it as usize], Terminal::Label(_)));
        let (lexer, partition, mut kinds) = if normal.mode.is_lexed() {
            states::build(normal, &used)?
        } else {
            let sets = used.iter().filter_map(|&number| match &normal.terminals[number as usize] {
                Terminal::Set(set) => Some((number, set)),
                _ => None,
            });
            let partition = Partition::new(&sets.collect::<Vec<_>>(), budget)?;
            let kinds = partition.letters.clone();
            (Lexer::default(), partition, kinds)
        };

        let lexed = if normal.mode.is_lexed() { &used[..] } else { &[] };
        let own_kinds = labels.iter().chain(lexed).map(|&it| (it, kinds.intern(&[it]))).collect();

        let guard_kind =
            |guard: &Guard| kinds.intern_set(&mut guard.matches.iter().map(|it| it.0).collect());
        let guard_kinds = normal.guards.iter().map(guard_kind).collect();

        let mut classes = Interner::new();
        classes.intern(&[]);
        for reserved in 1..Class::FIRST.0 {
            classes.intern(&[NONE, reserved]);
        }
        let mut terminal_classes = vec![Vec::new(); derivers.len()];
        let class_of = |terminals: &[u32]| {
            let mut symbols: Vec<u32> =
                terminals.iter().flat_map(|&it| &derivers[it as usize]).copied().collect();
            budget.spend(symbols.len())?;
            let class = classes.intern_set(&mut symbols);
            terminals.iter().for_each(|&terminal| terminal_classes[terminal as usize].push(class));
            Ok(class)
        };
        let kind_classes = kinds.iter().map(class_of).collect::<Result<_, Limit>>()?;
        for classes in &mut terminal_classes {
            classes.sort_unstable();
            classes.dedup();
        }
        let (mode, class_count) = (normal.mode, classes.len());
        Ok(Self {
            mode,
            partition,
            lexer,
            kinds,
            kind_classes,
            class_count,
            terminal_classes,
            own_kinds,
            guard_kinds,
        })
    }

    pub fn own_kind(&self, terminal: TerminalId) -> Option<u32> {
        self.own_kinds.iter().find(|it| it.0 == terminal.0).map(|it| it.1)
    }

    pub fn class_count(&self) -> usize {
        self.class_count
    }

    pub fn classes_of(&self, terminal: TerminalId) -> &[u32] {
        &self.terminal_classes[terminal.index()]
    }

    pub fn kinds(&self) -> impl Iterator<Item = &[u32]> {
        self.kinds.iter()
    }
}
