//! The code in an ANTLR grammar, which could change its language and which nothing here can run.

use super::Context;
use crate::diagnostic::Diagnostics;
use crate::syntax::{Check, Code};

const MOST_LISTED: usize = 12;

pub(super) fn report(code: &[Code], context: &Context<'_>, diagnostics: &mut Diagnostics) {
    if context.allows(Check::Code) {
        return;
    }
    let code: Vec<&Code> =
        code.iter().filter(|it| !(it.is_in_lexer && context.has_no_token_rules())).collect();
    let Some(first) = code.first() else { return };
    let mut message =
        "this grammar has code of its own, which can change its language and is not run here:"
            .to_owned();
    for Code { place, what, .. } in code.iter().take(MOST_LISTED) {
        message += &format!("\n  {what} at {}", context.files.position(*place));
    }
    if code.len() > MOST_LISTED {
        message += &format!("\n  and {} more", code.len() - MOST_LISTED);
    }
    diagnostics
        .error(first.place, message)
        .help("add `allow code;`, or give the command `--allow-code`, to take each predicate as true and ignore the rest")
        .help("or write the lexer in Rust, and name its tokens with `lexer path { NAME => Token::Name, … }`");
}
