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
            Kind::Bar if token.is_attached && index > 0 && body[index - 1].kind == Kind::Bar => {
                let help = "write `\"||\"` for a terminal, or `| ε |` for an empty alternative";
                return fail(token.place, "this `||` could be a terminal, or two bars", help);
            }
            Kind::Bare if is_shorthand(token.text, habits) => {
                let message = format!(
                    "`{}` could be a terminal, or could stand for a range or a comment",
                    token.text
                );
                let help =
                    "quote it if it is a terminal; write a range out, and begin a comment with `#`";
                return fail(token.place, message, help);
            }
            Kind::Bare if is_operator(token, &body[index + 1..], habits) => {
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

fn is_shorthand(text: &str, habits: &Habits) -> bool {
    matches!(text, "..." | "…")
        || habits.has_quoted && (text == ".." || text.starts_with("//") || text.starts_with("/*"))
}

/// Brackets are a surprise as terminals only in a file that quotes others.
fn is_operator(token: &Token<'_>, after: &[Token<'_>], habits: &Habits) -> bool {
    let mut rest =
        after.iter().take_while(|token| !matches!(token.kind, Kind::Bar | Kind::Semicolon));
    match token.text {
        "*" | "+" | "?" => {
            token.is_attached
                && rest.next().is_none_or(|next| habits.has_quoted && !next.is_attached)
        }
        _ if !habits.has_quoted => false,
        "{" | "[" | ")*" | ")+" | ")?" => true,
        "(" => !rest.any(|token| token.kind == Kind::Bare && token.text.contains(')')),
        _ => false,
    }
}
