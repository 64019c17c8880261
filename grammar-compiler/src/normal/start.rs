//! START: afterwards no right side names a start.
//!
//! Before: `S → 'a' S`
//! After:  `S0 → S`, `S → 'a' S`

use crate::plain::{Grammar, Production, Symbol};

pub fn isolate(grammar: &mut Grammar) {
    for index in 0..grammar.starts.len() {
        let old = grammar.starts[index];
        let new = grammar.part_of(old, &format!("{}0", grammar.name(old)));
        grammar.productions.push(Production::new(new, vec![Symbol::Nonterminal(old)]));
        grammar.starts[index] = new;
    }
}

#[cfg(test)]
mod tests {
    use super::super::testing::{check_passes, grammar, shown};

    #[test]
    fn adds_a_start() {
        let mut grammar = grammar("S=aS");
        super::isolate(&mut grammar);
        assert_eq!(shown(&grammar), "S0 -> S; S -> 'a' S;");
    }

    #[test]
    fn no_right_side_names_a_start() {
        check_passes(2, |grammar| {
            grammar
                .productions
                .iter()
                .flat_map(|it| it.nonterminals())
                .all(|it| !grammar.starts.contains(&it))
        });
    }
}
