//! Classic BNF has no standard. Where a file could mean two things, it is refused, not guessed at.

use super::tokens::{Kind, Token};
use crate::read::{Parsed, fail};

/// What the whole file shows of its author's habits.
pub struct Habits {
    pub has_quoted: bool,
    pub has_bare: bool,
    pub ends_every_rule: bool,
}

pub fn check(body: &[Token<'_>], habits: &Habits) -> Parsed<()> {
    for (index, token) in body.iter().enumerate() {
        match token.kind {
            Kind::Semicolon if may_be_terminal(token, index + 1 == body.len(), habits) => {
                let help = "write `\";\"` for a terminal, or begin a comment with `#`";
                return fail(
                    token.place,
                    "this `;` could be a terminal, or could end the line",
                    help,
                );
            }
            Kind::Bare if habits.has_quoted && is_operator(token, &body[index + 1..]) => {
                let message =
                    format!("`{}` could be a terminal, or an operator of EBNF", token.text);
                let help =
                    "quote it if it is a terminal; classic BNF repeats and chooses with rules";
                return fail(token.place, message, help);
            }
            _ => {}
        }
    }
    Ok(())
}

fn may_be_terminal(semicolon: &Token<'_>, is_last: bool, habits: &Habits) -> bool {
    let rest = semicolon.text;
    if rest.is_empty() {
        return habits.has_bare && !(is_last && habits.ends_every_rule);
    }
    // A comment may begin with a name, but would hardly end with one too.
    let begins_as_grammar = rest.starts_with(['<', '|']);
    let ends_as_grammar = rest.ends_with(['>', '"', '\'', 'ε']);
    if habits.has_bare {
        begins_as_grammar || rest.contains('|') || rest.ends_with('>')
    } else {
        begins_as_grammar && ends_as_grammar
    }
}

/// In a file that quotes its terminals, these would be a surprise as terminals.
fn is_operator(token: &Token<'_>, after: &[Token<'_>]) -> bool {
    let mut alternative = after.iter().take_while(|token| token.kind != Kind::Bar);
    match token.text {
        "{" | "[" | ")*" | ")+" | ")?" => true,
        "*" | "+" | "?" => {
            token.is_attached
                && after.first().is_none_or(|next| !next.is_attached || next.kind == Kind::Bar)
        }
        "(" => !alternative.any(|token| token.kind == Kind::Bare && token.text.contains(')')),
        _ => false,
    }
}
