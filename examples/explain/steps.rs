//! Prints the grammar after each pass of the conversion, with what changed marked.

use crate::heading;
use grammar_compiler::normal::{PASSES, Pass, del, unit, useless};
use grammar_compiler::plain::{Grammar, Nonterminal};
use std::collections::{BTreeSet, HashMap};
use std::io::{self, Write};

type Rules = Vec<(Nonterminal, Vec<String>)>;

pub fn show(mut grammar: Grammar, out: &mut dyn Write) -> io::Result<()> {
    heading(out, "The grammar, with groups and repetitions as rules")?;
    let mut before = grammar.rules();
    show_changes(&grammar, &before, &before, out)?;
    for pass in PASSES {
        heading(out, title(pass))?;
        show_sets(pass, &grammar, out)?;
        pass.apply(&mut grammar).map_err(|limit| io::Error::other(limit.message().0))?;
        let after = grammar.rules();
        if after == before {
            writeln!(out, "Nothing changes.")?;
        } else {
            show_changes(&grammar, &before, &after, out)?;
        }
        before = after;
    }
    Ok(())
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

fn show_sets(pass: Pass, grammar: &Grammar, out: &mut dyn Write) -> io::Result<()> {
    let names = |grammar: &Grammar, is_member: &dyn Fn(usize) -> bool| {
        let members = in_use(grammar).into_iter().filter(|symbol| is_member(symbol.index()));
        members.map(|symbol| grammar.name(symbol)).collect::<Vec<_>>().join(", ")
    };
    match pass {
        Pass::Useless => {
            let (productive, mut rest) = (grammar.finishing(|_| true).0, grammar.clone());
            useless::remove_unproductive(&mut rest);
            let reachable = useless::reachable(&rest);
            writeln!(out, "Derive nothing: {{{}}}", names(grammar, &|symbol| !productive[symbol]))?;
            writeln!(out, "Then unreachable: {{{}}}\n", names(&rest, &|symbol| !reachable[symbol]))
        }
        Pass::Del => {
            let (nullable, _) = del::nullable(grammar);
            writeln!(out, "Nullable: {{{}}}\n", names(grammar, &|symbol| nullable[symbol]))
        }
        Pass::Unit => {
            let (mut closure, mut pairs) = (unit::Closure::new(grammar), Vec::new());
            for from in in_use(grammar) {
                let pair =
                    |&to: &Nonterminal| format!("({}, {})", grammar.name(from), grammar.name(to));
                pairs.extend(closure.of(from).0[1..].iter().map(pair));
            }
            writeln!(out, "Unit pairs: {{{}}}\n", pairs.join(", "))
        }
        Pass::Start | Pass::Term | Pass::Bin => Ok(()),
    }
}

fn in_use(grammar: &Grammar) -> BTreeSet<Nonterminal> {
    grammar.productions.iter().flat_map(|it| it.nonterminals().chain([it.parent])).collect()
}

/// Each rule's kept right sides, then those that went, marked `-`, then the new ones, marked `+`.
fn show_changes(
    grammar: &Grammar,
    before: &Rules,
    after: &Rules,
    out: &mut dyn Write,
) -> io::Result<()> {
    let [old, new] = [before, after].map(|rules| {
        rules.iter().map(|(symbol, sides)| (*symbol, &sides[..])).collect::<HashMap<_, _>>()
    });
    let gone = before.iter().filter(|(symbol, _)| !new.contains_key(symbol));
    let symbols: Vec<Nonterminal> = after.iter().chain(gone).map(|&(symbol, _)| symbol).collect();
    let width =
        symbols.iter().map(|&symbol| grammar.name(symbol).chars().count()).max().unwrap_or(0);
    for symbol in symbols {
        let [old, new] = [&old, &new].map(|rules| rules.get(&symbol).copied().unwrap_or_default());
        for (mark, sides, others, is_shared) in
            [(' ', new, old, true), ('-', old, new, false), ('+', new, old, false)]
        {
            let sides: Vec<&str> = sides
                .iter()
                .filter(|side| others.contains(side) == is_shared)
                .map(String::as_str)
                .collect();
            if !sides.is_empty() {
                writeln!(out, "{mark} {:width$} -> {}", grammar.name(symbol), sides.join(" | "))?;
            }
        }
    }
    Ok(())
}
