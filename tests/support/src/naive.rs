//! The textbook's CYK on the normal form, for inputs too long for brute force.

use grammar_compiler::plain::{Grammar, Symbol, Terminal};

pub fn accepts(normal: &Grammar, input: &str) -> bool {
    let (input, symbols) = (input.as_bytes(), normal.nonterminal_count());
    let size = input.len() + 1;
    let at = |start: usize, end: usize, symbol: usize| (start * size + end) * symbols + symbol;
    let mut table = vec![false; size * size * symbols];
    for length in 0..size {
        for (start, end) in (0..size - length).map(|start| (start, start + length)) {
            for production in &normal.productions {
                let cell = at(start, end, production.parent.index());
                table[cell] = table[cell]
                    || match production.children[..] {
                        [] => length == 0,
                        [Symbol::Terminal(terminal)] => {
                            let Terminal::Set(set) = &normal.terminals[terminal.index()] else {
                                unreachable!()
                            };
                            length == 1
                                && set
                                    .ranges()
                                    .iter()
                                    .any(|&(low, high)| (low..=high).contains(&input[start].into()))
                        }
                        [Symbol::Nonterminal(b), Symbol::Nonterminal(c)] => {
                            (start + 1..end).any(|cut| {
                                table[at(start, cut, b.index())] && table[at(cut, end, c.index())]
                            })
                        }
                        _ => unreachable!("the normal form is strict"),
                    };
            }
        }
    }
    table[at(0, input.len(), normal.starts[0].index())]
}
