//! gearley at its best: no forest, one terminal for each class of characters, left recursion for
//! repetition, and its input classified before the clock starts.

use cfg::Symbol as Theirs;
use gearley::forest::NullForest;
use gearley::grammar::{Grammar, InternalGrammar};
use gearley::recognizer::Recognizer;
use grammar_compiler::normal::useless;
use grammar_compiler::plain::{self, Symbol, Terminal};
use std::collections::{BTreeMap, HashMap};

pub struct Earley {
    grammar: InternalGrammar,
    words: HashMap<String, Theirs>,
    /// By the first character of each run.
    classes: BTreeMap<u32, Option<Theirs>>,
}

impl Earley {
    pub fn new(plain: &plain::Grammar) -> Self {
        let mut plain = plain.clone();
        useless::remove(&mut plain);
        let mut grammar = Grammar::new();
        let rules: Vec<Theirs> = (0..plain.nonterminal_count()).map(|_| grammar.sym()).collect();
        let (mut words, mut classes) = (HashMap::new(), BTreeMap::new());
        let mut members: Vec<Vec<Theirs>> = vec![Vec::new(); plain.terminals.len()];
        let mut by_signature: HashMap<Vec<usize>, Theirs> = HashMap::new();
        let ranges = |terminal: &Terminal| match terminal {
            Terminal::Set(set) => set.ranges().to_vec(),
            _ => Vec::new(),
        };
        for cut in plain.terminals.iter().flat_map(ranges).flat_map(|(low, high)| [low, high + 1]) {
            let holds = |&index: &usize| {
                ranges(&plain.terminals[index])
                    .iter()
                    .any(|&(low, high)| (low..=high).contains(&cut))
            };
            let signature: Vec<usize> = (0..members.len()).filter(holds).collect();
            let class = (!signature.is_empty()).then(|| {
                *by_signature.entry(signature).or_insert_with_key(|signature| {
                    let class = grammar.sym();
                    signature.iter().for_each(|&terminal| members[terminal].push(class));
                    class
                })
            });
            classes.insert(cut, class);
        }
        for (terminal, members) in plain.terminals.iter().zip(&mut members) {
            if let Terminal::Text { text, .. } = terminal {
                members.push(*words.entry(text.clone()).or_insert_with(|| grammar.sym()));
            }
        }

        let mut unions: HashMap<usize, Theirs> = HashMap::new();
        for production in &plain.productions {
            let parent = rules[production.parent.index()];
            if let [Symbol::Terminal(terminal)] = production.children[..] {
                add_each(&mut grammar, parent, &members[terminal.index()]);
                continue;
            }
            let mut child = |&symbol: &Symbol| match symbol {
                Symbol::Nonterminal(rule) => rules[rule.index()],
                Symbol::Terminal(terminal) => match &members[terminal.index()][..] {
                    [only] => *only,
                    several => *unions.entry(terminal.index()).or_insert_with(|| {
                        let union = grammar.sym();
                        add_each(&mut grammar, union, several);
                        union
                    }),
                },
            };
            let children: Vec<Theirs> = production.children.iter().map(&mut child).collect();
            grammar.rule(parent).rhs(children);
        }
        grammar.set_start(rules[plain.starts[0].index()]);
        Self { grammar: InternalGrammar::from_grammar(&grammar), words, classes }
    }

    /// `None` if some word or character is not the grammar's.
    pub fn classify(&self, text: &str) -> Option<Vec<Theirs>> {
        if self.words.is_empty() {
            text.chars().map(|c| *self.classes.range(..=u32::from(c)).next_back()?.1).collect()
        } else {
            text.split_whitespace().map(|word| self.words.get(word).copied()).collect()
        }
    }

    pub fn recognizer(&self) -> Recognizer<'_, NullForest> {
        Recognizer::new(&self.grammar, NullForest)
    }
}

fn add_each(grammar: &mut Grammar, parent: Theirs, classes: &[Theirs]) {
    for &class in classes {
        grammar.rule(parent).rhs([class]);
    }
}

/// The hint pays on most grammars, and costs on very ambiguous ones.
pub fn accepts(
    recognizer: &mut Recognizer<'_, NullForest>,
    input: Option<&[Theirs]>,
    hint: bool,
) -> bool {
    let Some(input) = input else { return false };
    for (at, &symbol) in input.iter().enumerate() {
        recognizer.begin_earleme();
        if hint {
            recognizer.lookahead_hint(input.get(at + 1).copied());
        }
        recognizer.scan(symbol, ());
        if !recognizer.end_earleme() {
            return false;
        }
    }
    recognizer.is_finished()
}
