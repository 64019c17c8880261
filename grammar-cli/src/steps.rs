//! The grammar after each pass of the conversion, with what changed marked.

use grammar_compiler::normal::{PASSES, Pass, del, unit, useless};
use grammar_compiler::plain::{Grammar, Nonterminal};
use std::collections::{BTreeSet, HashMap, HashSet};

type Rules = Vec<(Nonterminal, Vec<String>)>;

pub struct Step {
    pub title: &'static str,
    /// The sets that the pass works from.
    pub notes: Vec<String>,
    /// Empty if nothing changes.
    pub lines: Vec<Line>,
}

/// Some right sides of one rule: those that stay, marked ` `, that go, `-`, or that are new, `+`.
pub struct Line {
    pub mark: char,
    pub name: String,
    pub sides: String,
}

/// Turns `grammar` into its normal form, which must be within the compiler's limits.
pub fn convert(grammar: &mut Grammar) -> Vec<Step> {
    let mut before = grammar.rules();
    let first = "The grammar, with groups and repetitions as rules";
    let mut steps =
        vec![Step { title: first, notes: Vec::new(), lines: changes(grammar, &before, &before) }];
    for pass in PASSES {
        let notes = sets(pass, grammar);
        pass.apply(grammar).expect("the compiler has made this normal form once");
        let after = grammar.rules();
        let lines = if after == before { Vec::new() } else { changes(grammar, &before, &after) };
        steps.push(Step { title: title(pass), notes, lines });
        before = after;
    }
    steps
}

fn title(pass: Pass) -> &'static str {
    match pass {
        Pass::Useless => "Remove useless symbols",
        Pass::Start => "START: a start symbol that no right side names",
        Pass::Term => "TERM: each terminal alone on its right side",
        Pass::Bin => "BIN: at most two symbols on a right side",
        Pass::Del => "DEL: no empty rules, but for the start",
        Pass::Unit => "UNIT: no rules that only rename",
    }
}

fn sets(pass: Pass, grammar: &Grammar) -> Vec<String> {
    let names = |grammar: &Grammar, is_member: &dyn Fn(usize) -> bool| {
        let members = in_use(grammar).into_iter().filter(|symbol| is_member(symbol.index()));
        members.map(|symbol| grammar.name(symbol)).collect::<Vec<_>>().join(", ")
    };
    match pass {
        Pass::Useless => {
            let (productive, mut rest) = (grammar.finishing(|_| true).0, grammar.clone());
            useless::remove_unproductive(&mut rest);
            let reachable = useless::reachable(&rest);
            vec![
                format!("Derive nothing: {{{}}}", names(grammar, &|symbol| !productive[symbol])),
                format!("Then unreachable: {{{}}}", names(&rest, &|symbol| !reachable[symbol])),
            ]
        }
        Pass::Del => {
            let (nullable, _) = del::nullable(grammar);
            vec![format!("Nullable: {{{}}}", names(grammar, &|symbol| nullable[symbol]))]
        }
        Pass::Unit => {
            let (mut closure, mut pairs) = (unit::Closure::new(grammar), Vec::new());
            for from in in_use(grammar) {
                let pair =
                    |&to: &Nonterminal| format!("({}, {})", grammar.name(from), grammar.name(to));
                pairs.extend(closure.of(from).0[1..].iter().map(pair));
            }
            vec![format!("Unit pairs: {{{}}}", pairs.join(", "))]
        }
        Pass::Start | Pass::Term | Pass::Bin => Vec::new(),
    }
}

fn in_use(grammar: &Grammar) -> BTreeSet<Nonterminal> {
    grammar.productions.iter().flat_map(|it| it.nonterminals().chain([it.parent])).collect()
}

fn changes(grammar: &Grammar, before: &Rules, after: &Rules) -> Vec<Line> {
    let [old, new] = [before, after].map(|rules| {
        rules.iter().map(|(symbol, sides)| (*symbol, &sides[..])).collect::<HashMap<_, _>>()
    });
    let (gone, mut lines) =
        (before.iter().filter(|(symbol, _)| !new.contains_key(symbol)), Vec::new());
    for &(symbol, _) in after.iter().chain(gone) {
        let [old, new] = [&old, &new].map(|rules| rules.get(&symbol).copied().unwrap_or_default());
        for (mark, sides, others, is_shared) in
            [(' ', new, old, true), ('-', old, new, false), ('+', new, old, false)]
        {
            let others: HashSet<&String> = others.iter().collect();
            let sides = sides.iter().filter(|side| others.contains(side) == is_shared);
            let sides = sides.map(String::as_str).collect::<Vec<_>>().join(" | ");
            lines.extend((!sides.is_empty()).then(|| Line {
                mark,
                name: grammar.name(symbol).into(),
                sides,
            }));
        }
    }
    lines
}
