//! Spots the two ambiguities that a grammar for a language most often has by mistake. Neither is an
//! error or a warning, since a grammar may well be meant so.

use crate::lexer::Alphabet;
use crate::plain::{Grammar, Production, Symbol, Terminal};

pub fn advice(grammar: &Grammar, alphabet: &Alphabet) -> Vec<String> {
    let is_infix = |production: &&Production| {
        let own = Symbol::Nonterminal(production.parent);
        matches!(production.children[..], [first, _, .., last] if first == own && last == own)
    };
    let operators = grammar.productions.iter().find(is_infix).map(|production| {
        let rule = grammar.name(production.parent);
        format!(
            "The operators of `{rule}` can be grouped in several ways. \
            `precedence {rule} {{ … }}` would choose one."
        )
    });
    let is_keyword_and_name = |kind: &[u32]| {
        let terminals = || kind.iter().map(|&it| &grammar.terminals[it as usize]);
        terminals().any(|it| matches!(it, Terminal::Regex(_) | Terminal::Rule { .. }))
            && terminals().any(|it| {
                matches!(it, Terminal::Text { text, .. } if text.starts_with(char::is_alphabetic))
            })
    };
    let keywords = alphabet.kinds().any(is_keyword_and_name).then(|| {
        "A keyword can also be read as a name. `reserve keywords;` would forbid that.".to_owned()
    });
    operators.into_iter().chain(keywords).collect()
}
