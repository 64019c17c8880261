//! Spots the two ambiguities that a grammar for a language most often has by mistake. Neither is an
//! error or a warning, since a grammar may well be meant so.

use crate::lexer::Alphabet;
use crate::plain::{Grammar, Production, Symbol, Terminal};

pub const KEYWORDS: &str =
    "A keyword can also be read as a name. `reserve keywords;` would forbid that.";

pub fn advice(grammar: &Grammar, alphabet: &Alphabet) -> Vec<String> {
    let is_infix = |production: &&Production| {
        let own = Symbol::Nonterminal(production.parent);
        matches!(production.children[..], [first, _, .., last] if first == own && last == own)
    };
    let operators =
        grammar.productions.iter().find(is_infix).map(|it| for_operators(grammar.name(it.parent)));
    let keywords = alphabet.kinds().any(|kind| is_keyword_and_name(grammar, kind));
    operators.into_iter().chain(keywords.then(|| KEYWORDS.to_owned())).collect()
}

pub fn for_operators(rule: &str) -> String {
    format!(
        "The operators of `{rule}` can be grouped in several ways. `precedence {rule} {{ … }}` would choose one."
    )
}

pub fn is_keyword_and_name(grammar: &Grammar, kind: &[u32]) -> bool {
    let terminals = || kind.iter().filter_map(|&it| grammar.terminals.get(it as usize));
    let is_word = |text: &str| text.starts_with(char::is_alphabetic);
    !grammar.reserves_keywords
        && terminals().any(|it| matches!(it, Terminal::Regex(_) | Terminal::Rule { .. }))
        && terminals().any(|it| matches!(it, Terminal::Text { text, .. } if is_word(text)))
}
