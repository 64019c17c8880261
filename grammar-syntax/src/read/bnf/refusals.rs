//! Classic BNF has no standard. These marks are so rarely terminals that a file must say so.

use super::Habits;
use super::tokens::{Kind, Token};
use crate::read::{Parsed, fail};

pub fn check(body: &[Token<'_>], habits: &Habits<'_>) -> Parsed<()> {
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
            Kind::Bare if is_operator(body, index, habits) => {
                let message =
                    format!("`{}` could be a terminal, or an operator of EBNF", token.text);
                let help = "quote it if it is a terminal; classic BNF has no operators, but `as ebnf` reads them";
                return fail(token.place, message, help);
            }
            _ => {}
        }
    }
    Ok(())
}

fn may_be_terminal(semicolon: &Token<'_>, is_last: bool, habits: &Habits<'_>) -> bool {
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

fn is_shorthand(text: &str, habits: &Habits<'_>) -> bool {
    matches!(text, "..." | "…")
        || habits.has_quoted && (text == ".." || text.starts_with("//") || text.starts_with("/*"))
}

/// Brackets are a surprise as terminals only in a file that quotes others.
fn is_operator(body: &[Token<'_>], index: usize, habits: &Habits<'_>) -> bool {
    let (token, after) = (&body[index], &body[index + 1..]);
    let has_operand = index > 0 && body[index - 1].kind != Kind::Bar;
    let mut rest =
        after.iter().take_while(|token| !matches!(token.kind, Kind::Bar | Kind::Semicolon));
    match token.text {
        "*" | "+" | "?" => {
            token.is_attached
                && has_operand
                && rest.next().is_none_or(|next| habits.has_quoted && !next.is_attached)
        }
        _ if !habits.has_quoted => false,
        "{" | "[" | ")*" | ")+" | ")?" => true,
        "(" => !rest.any(|token| token.kind == Kind::Bare && token.text.contains(')')),
        _ => false,
    }
}
