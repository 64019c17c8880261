//! Reads a piece of code just far enough to name it. It may be in any of ANTLR's target languages.

use crate::syntax::Argument;

/// A piece that is one call with literal arguments, such as `!this.next("let")`.
#[derive(Default)]
pub struct Invocation<'a> {
    pub function: &'a str,
    pub is_negated: bool,
    pub arguments: Vec<Argument>,
}

/// `text` without its white space or a last `;`, which make no difference to which piece it is.
pub fn squeezed(text: &str) -> String {
    text.split_whitespace().collect::<String>().trim_end_matches(';').into()
}

pub fn on_one_line(text: &str) -> String {
    text.split_whitespace().collect::<Vec<_>>().join(" ")
}

fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && text.chars().all(|c| c.is_ascii_alphanumeric() || c == '_')
}

impl<'a> Invocation<'a> {
    pub fn of(text: &'a str) -> Option<Self> {
        let text = text.trim_end_matches(|c: char| c == ';' || c.is_whitespace());
        let negated = text.strip_prefix('!').or_else(|| text.strip_prefix("not "));
        let (path, inside) = negated.unwrap_or(text).strip_suffix(')')?.split_once('(')?;
        let (receiver, function) =
            path.rsplit_once('.').or_else(|| path.rsplit_once("->")).unwrap_or(("this", path));
        let is_call = is_name(receiver.trim().trim_start_matches('$')) && is_name(function.trim());
        let arguments = arguments(inside).filter(|_| is_call)?;
        Some(Self { function: function.trim(), is_negated: negated.is_some(), arguments })
    }
}

fn arguments(mut rest: &str) -> Option<Vec<Argument>> {
    let mut all = Vec::new();
    while !rest.trim().is_empty() {
        let (argument, after) = argument(rest.trim_start())?;
        all.push(argument);
        rest = if after.trim().is_empty() { "" } else { after.trim_start().strip_prefix(',')? };
    }
    Some(all)
}

/// The literal that `text` begins with, and what follows it.
fn argument(text: &str) -> Option<(Argument, &str)> {
    let mut chars = text.chars();
    let quote @ ('"' | '\'') = chars.next()? else {
        let (word, rest) = text.split_at(text.find(',').unwrap_or(text.len()));
        let flag = || word.trim().to_ascii_lowercase().parse().map(Argument::Flag).ok();
        return Some((word.trim().parse().map(Argument::Number).ok().or_else(flag)?, rest));
    };
    let mut value = String::new();
    loop {
        value.push(match chars.next()? {
            '\\' => match chars.next()? {
                'n' => '\n',
                'r' => '\r',
                't' => '\t',
                c @ ('\\' | '"' | '\'') => c,
                _ => return None,
            },
            c if c == quote => break,
            c => c,
        });
    }
    let only = value.parse().ok().filter(|_| quote == '\'');
    Some((only.map_or(Argument::Text(value), Argument::Char), chars.as_str()))
}
