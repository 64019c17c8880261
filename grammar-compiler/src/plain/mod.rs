//! A grammar of plain productions, with no groups or repetitions. Every pass of the normal form
//! takes one and leaves one.

mod print;
mod regular;
mod shape;

pub use crate::charset::CharSet;
use crate::syntax::{Command, GivenLexer, Lexicon, Mode};
use bitvec::bitvec;
use bitvec::vec::BitVec;
use grammar_tables::Choice;
pub use regular::{Regular, RegularState};
pub use shape::{Child, RuleShapes, Shape};
use std::collections::{HashMap, HashSet};
use std::sync::Arc;

grammar_tables::indexes! {
    Nonterminal;
    TerminalId;
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Symbol {
    Nonterminal(Nonterminal),
    Terminal(TerminalId),
}

impl Symbol {
    pub fn nonterminal(self) -> Option<Nonterminal> {
        if let Self::Nonterminal(symbol) = self { Some(symbol) } else { None }
    }

    /// The terminals that it matches by itself, given those that are `folded` into nonterminals.
    pub fn terminals<'a>(&'a self, folded: &'a [Vec<TerminalId>]) -> &'a [TerminalId] {
        match self {
            Self::Nonterminal(symbol) => folded.get(symbol.index()).map_or(&[], Vec::as_slice),
            Self::Terminal(terminal) => std::slice::from_ref(terminal),
        }
    }

    /// A number that no other symbol has.
    pub fn code(self) -> u32 {
        match self {
            Self::Nonterminal(symbol) => 2 * symbol.0,
            Self::Terminal(terminal) => 2 * terminal.0 + 1,
        }
    }
}

/// What matches one symbol of the input.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Terminal {
    Set(CharSet),
    Text {
        text: String,
        ignores_case: bool,
    },
    Regex(String),
    /// A `token` or a `skip` rule.
    Rule {
        name: String,
        language: Regular,
    },
    Nested {
        opener: String,
        closer: String,
    },
    /// What an ANTLR lexer or the user's own gives under this name.
    Token(String),
    /// In no production: it is there to give the matches of an ANTLR lexer that have these a kind.
    /// One that the parser never sees has its type of token too.
    Commands(Vec<Command>, Option<u32>),
    /// What the symbol of a predicate that holds can match. It has a name for the printed normal form.
    Guard(String),
    /// What no input matches. An engine expects it where a rule can begin, so that errors can tell.
    Label(Nonterminal),
    /// A token that is one of `left` and none of `right`.
    Difference {
        left: Vec<TerminalId>,
        right: Vec<TerminalId>,
    },
}

impl Terminal {
    /// Whether it may match more texts than a list of sentences shows for it.
    pub fn has_many_members(&self) -> bool {
        match self {
            Self::Set(set) => {
                set.ranges().iter().flat_map(|&(low, high)| low..=high).nth(3).is_some()
            }
            Self::Text { ignores_case, .. } => *ignores_case,
            _ => true,
        }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Production {
    pub parent: Nonterminal,
    pub children: Vec<Symbol>,
    /// Which of its parent's alternatives it is, as written. All of a repetition's are the first.
    pub alternative: u32,
    /// Whether the first child is an earlier part of the same sequence or repetition.
    pub extends: bool,
    /// `None` unless its parent prefers the first parse. Lowering gives one to each until it knows.
    pub choice: Option<Choice>,
}

impl Production {
    pub fn new(parent: Nonterminal, children: Vec<Symbol>) -> Self {
        Self { parent, children, alternative: 0, extends: false, choice: None }
    }

    pub fn nonterminals(&self) -> impl Iterator<Item = Nonterminal> + '_ {
        self.children.iter().filter_map(|child| child.nonterminal())
    }
}

/// A parser's predicate.
#[derive(Clone, Debug)]
pub struct Guard {
    pub call: u32,
    /// What errors call it.
    pub text: String,
    /// The terminal of a parse that waits for it, and all that its symbol matches.
    pub awaited: TerminalId,
    pub matches: Vec<TerminalId>,
    /// The terminals that can come just before it, and just after it. `None` is an end of the input.
    pub neighbours: [HashSet<Option<TerminalId>>; 2],
}

/// The terminals that a token is. One that is only skipped has none.
pub type Kind = Vec<TerminalId>;

/// The first nonterminals are the user's rules, in the order of `Rule::ALL`. The rest are helpers.
#[derive(Clone, Debug)]
pub struct Grammar {
    pub mode: Mode,
    pub given_lexer: Option<&'static GivenLexer>,
    pub starts: Vec<Nonterminal>,
    pub productions: Vec<Production>,
    pub terminals: Vec<Terminal>,
    pub skips: Vec<Terminal>,
    /// By skip: the name of its rule, which is empty if it has none. Missing at the end.
    pub skip_names: Vec<String>,
    pub reserves_keywords: bool,
    /// The helpers that spell one string or one difference, which a tree shows as one token.
    pub strings: Vec<Nonterminal>,
    /// The symbols that have a node in the tree for values, and its kind.
    pub value_nodes: Vec<(Nonterminal, u32)>,
    /// Nothing is skipped where one of these rules can begin.
    pub verbatim: Vec<Nonterminal>,
    /// The patterns of their text, which match a keyword even if those are reserved. They ascend.
    pub unreserved: Vec<TerminalId>,
    /// By one of those: the pattern that it is a copy of.
    pub originals: HashMap<TerminalId, TerminalId>,
    /// By rule of the outline, if the grammar has views.
    pub shapes: Arc<Vec<RuleShapes>>,
    /// An ANTLR lexer, and the kind of each alternative of each of its rules.
    pub lexicon: Option<(Arc<Lexicon>, Vec<Vec<Kind>>)>,
    /// By arm of the user's lexer: its terminal, unless it is skipped. With `code`, the same by type of token.
    pub arms: Vec<Option<TerminalId>>,
    pub guards: Vec<Guard>,
    /// The symbols that can hold ANTLR's `EOF`, and their copies. They ascend.
    pub split_by_end: Vec<Nonterminal>,
    /// By instance of a rule with parameters: that rule.
    pub templates: HashMap<Nonterminal, Nonterminal>,
    /// The helpers that a tree shows as the rule that they were made for.
    aliases: Vec<Nonterminal>,
    names: Vec<String>,
    origins: Vec<Nonterminal>,
    /// Each name in use, and the last number given after it.
    taken: HashMap<String, usize>,
}

impl Grammar {
    pub fn new(mode: Mode) -> Self {
        Self {
            mode,
            given_lexer: None,
            starts: Vec::new(),
            productions: Vec::new(),
            terminals: Vec::new(),
            skips: Vec::new(),
            skip_names: Vec::new(),
            reserves_keywords: false,
            strings: Vec::new(),
            value_nodes: Vec::new(),
            verbatim: Vec::new(),
            unreserved: Vec::new(),
            originals: HashMap::new(),
            shapes: Arc::default(),
            lexicon: None,
            arms: Vec::new(),
            guards: Vec::new(),
            split_by_end: Vec::new(),
            templates: HashMap::new(),
            aliases: Vec::new(),
            names: Vec::new(),
            origins: Vec::new(),
            // The macro would read this name as the empty string.
            taken: HashMap::from([("ε".to_owned(), 0)]),
        }
    }

    pub fn nonterminal_count(&self) -> usize {
        self.names.len()
    }

    pub fn name(&self, symbol: Nonterminal) -> &str {
        &self.names[symbol.index()]
    }

    /// A new nonterminal named `stem`, with a number after that if it is taken.
    pub fn fresh(&mut self, stem: &str) -> Nonterminal {
        let mut name = stem.to_owned();
        while self.taken.contains_key(&name) {
            let number = self.taken.entry(stem.to_owned()).or_default();
            *number += 1;
            name = format!("{stem}_{number}");
        }
        self.taken.insert(name.clone(), 0);
        self.origins.push(Nonterminal(self.names.len() as u32));
        self.names.push(name);
        Nonterminal(self.names.len() as u32 - 1)
    }

    /// A new nonterminal, named after the one that it is a part of.
    pub fn helper_of(&mut self, parent: Nonterminal) -> Nonterminal {
        // A repetition can have a million helpers, so a long name is cut short.
        self.part_of(parent, &self.name(parent).chars().take(40).collect::<String>())
    }

    /// A new nonterminal named `stem`, which is a part of `parent`.
    pub fn part_of(&mut self, parent: Nonterminal, stem: &str) -> Nonterminal {
        let part = self.fresh(stem);
        self.origins[part.index()] = self.origin(parent);
        part
    }

    /// A new nonterminal that a tree shows as `rule`.
    pub fn alias_of(&mut self, rule: Nonterminal) -> Nonterminal {
        let alias = self.helper_of(rule);
        self.aliases.push(alias);
        alias
    }

    /// The rule or the instance that `symbol` is an alias of, or else itself.
    pub fn unaliased(&self, symbol: Nonterminal) -> Nonterminal {
        if self.aliases.binary_search(&symbol).is_ok() { self.origin(symbol) } else { symbol }
    }

    /// The rule that a tree shows for `symbol`, or else itself.
    pub fn shown_as(&self, symbol: Nonterminal) -> Nonterminal {
        let symbol = self.unaliased(symbol);
        self.templates.get(&symbol).copied().unwrap_or(symbol)
    }

    /// Whether `verbatim` names the rule that `symbol` is, or is an alias or an instance of.
    pub fn is_verbatim(&self, symbol: Nonterminal) -> bool {
        [self.unaliased(symbol), self.shown_as(symbol)].iter().any(|it| self.verbatim.contains(it))
    }

    /// Calls `visit` with each part of `terminal` that is not a difference, and whether it
    /// `is_subtracted` or lies on the right of a `-`.
    pub fn leaves(
        &self,
        terminal: TerminalId,
        is_subtracted: bool,
        visit: &mut dyn FnMut(TerminalId, bool),
    ) {
        let Terminal::Difference { left, right } = &self.terminals[terminal.index()] else {
            return visit(terminal, is_subtracted);
        };
        left.iter().for_each(|&part| self.leaves(part, is_subtracted, visit));
        right.iter().for_each(|&part| self.leaves(part, true, visit));
    }

    /// The rule for which `symbol` was first made, or else itself.
    pub fn origin(&self, symbol: Nonterminal) -> Nonterminal {
        self.origins[symbol.index()]
    }

    /// By nonterminal: its productions.
    pub fn by_parent(&self) -> Vec<Vec<&Production>> {
        let mut lists = vec![Vec::new(); self.names.len()];
        self.productions
            .iter()
            .for_each(|production| lists[production.parent.index()].push(production));
        lists
    }

    /// The nonterminals that derive something by `usable` productions alone, and the indexes of the
    /// productions that do, each after one for every nonterminal in it.
    pub fn finishing(&self, usable: impl Fn(&Production) -> bool) -> (BitVec, Vec<usize>) {
        let (mut missing, mut order) = (vec![0; self.productions.len()], Vec::new());
        let mut users = vec![Vec::new(); self.names.len()];
        for (index, production) in self.productions.iter().enumerate().filter(|(_, it)| usable(it))
        {
            for child in production.nonterminals() {
                users[child.index()].push(index);
                missing[index] += 1;
            }
            if missing[index] == 0 {
                order.push(index);
            }
        }
        let (mut finished, mut next) = (bitvec![0; self.names.len()], 0);
        while let Some(&index) = order.get(next) {
            let parent = self.productions[index].parent.index();
            finished.set(parent, true);
            for user in std::mem::take(&mut users[parent]) {
                missing[user] -= 1;
                if missing[user] == 0 {
                    order.push(user);
                }
            }
            next += 1;
        }
        (finished, order)
    }
}
