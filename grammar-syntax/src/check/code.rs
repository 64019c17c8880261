//! The code in an ANTLR grammar, which could change its language and which nothing here can run.

use super::Context;
use crate::diagnostic::Diagnostics;
use crate::syntax::{Check, Place};

const MOST_LISTED: usize = 12;

/// What each piece is begins with this if it is in the lexer, which the user's own takes the place of.
const IN_LEXER: &str = "a lexer's";

pub(super) fn report(code: &[(Place, &str)], context: &Context<'_>, diagnostics: &mut Diagnostics) {
    let has_own_lexer = context.inline.generation.lexer.is_some();
    let code: Vec<_> =
        code.iter().filter(|(_, what)| !(has_own_lexer && what.starts_with(IN_LEXER))).collect();
    let Some(&&(first, _)) = code.first().filter(|_| !context.allows(Check::Code)) else { return };
    let mut message =
        "this grammar has code of its own, which can change its language and is not run here:"
            .to_owned();
    for (place, what) in code.iter().take(MOST_LISTED) {
        message += &format!("\n  {what} at {}", context.files.position(*place));
    }
    if code.len() > MOST_LISTED {
        message += &format!("\n  and {} more", code.len() - MOST_LISTED);
    }
    diagnostics
        .error(first, message)
        .help("add `allow code;`, or give the command `--allow-code`, to take each predicate as true and ignore the rest")
        .help("or write the lexer in Rust, and name its tokens with `lexer path { NAME => Token::Name, … }`");
}
