//! TERM: afterwards a terminal is always a whole right side.
//!
//! Before: `S → 'a' S`
//! After:  `S → T_a S`, `T_a → 'a'`

use crate::plain::{Grammar, Production, Symbol, Terminal};

pub fn separate(grammar: &mut Grammar) {
    let mut productions = std::mem::take(&mut grammar.productions);
    let mut stand_ins = vec![None; grammar.terminals.len()];
    let long = productions.iter_mut().filter(|production| production.children.len() > 1);
    for child in long.flat_map(|production| &mut production.children) {
        if let Symbol::Terminal(terminal) = *child {
            *child = Symbol::Nonterminal(*stand_ins[terminal.index()].get_or_insert_with(|| {
                let symbol = grammar.fresh(&name(&grammar.terminals[terminal.index()]));
                grammar.productions.push(Production::new(symbol, vec![*child]));
                symbol
            }));
        }
    }
    grammar.productions.splice(..0, productions);
}

/// The names of ASCII's marks, in order.
const MARKS: &str = "bang quote hash dollar percent amp apostrophe lparen rparen star plus comma \
    minus dot slash colon semicolon less equal greater question at lbracket backslash rbracket \
    caret underscore backtick lbrace bar rbrace tilde";

fn name(terminal: &Terminal) -> String {
    let spell = |value: u32| match u8::try_from(value) {
        Ok(b' ') => "space".to_owned(),
        Ok(byte) if byte.is_ascii_alphanumeric() => char::from(byte).into(),
        Ok(byte) if byte.is_ascii_punctuation() => {
            let index = (0..byte).filter(u8::is_ascii_punctuation).count();
            MARKS.split(' ').nth(index).unwrap_or_default().to_owned()
        }
        _ => format!("x{value:02X}"),
    };
    let stem = match terminal {
        Terminal::Label(_) | Terminal::Commands(..) => {
            unreachable!("it is never beside another symbol")
        }
        Terminal::Guard(_) => "guard".to_owned(),
        Terminal::Nested { .. } => "nested".to_owned(),
        Terminal::Text { text, .. } => text.chars().take(16).map(|c| spell(c.into())).collect(),
        Terminal::Regex(_) => "regex".to_owned(),
        Terminal::Rule { name, .. } | Terminal::Token(name) => crate::check::identifier(name),
        Terminal::Difference { .. } => "difference".to_owned(),
        Terminal::Set(set) => match *set.ranges() {
            [(low, high)] if low == high => spell(low),
            [(low, high)] => format!("{}_to_{}", spell(low), spell(high)),
            _ => "class".to_owned(),
        },
    };
    format!("T_{stem}")
}

#[cfg(test)]
mod tests {
    use super::super::testing::{check_passes, grammar, shown};
    use super::*;

    #[test]
    fn each_terminal_gets_one_stand_in() {
        let mut grammar = grammar("S=aSa S=a");
        separate(&mut grammar);
        assert_eq!(shown(&grammar), "S -> T_a S T_a | 'a'; T_a -> 'a';");
    }

    #[test]
    fn marks_have_names() {
        let text = Terminal::Text { text: "!:[~".into(), ignores_case: false };
        assert_eq!(name(&text), "T_bangcolonlbrackettilde");
    }

    #[test]
    fn terminals_stand_alone() {
        check_passes(3, |grammar| {
            grammar
                .productions
                .iter()
                .all(|it| it.children.len() == 1 || it.nonterminals().count() == it.children.len())
        });
    }
}
