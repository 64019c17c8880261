//! The error for code that has no arm, with a block to paste and fill in.

use super::FILTER;
use super::piece::{Invocation, on_one_line, squeezed};
use crate::diagnostic::Diagnostics;
use crate::read::Files;
use crate::syntax::{Code, CodeDirective, Duty};
use std::collections::HashSet;

/// How an arm would name `piece`.
pub fn arm_name(piece: &Code) -> Option<String> {
    match (piece.duty, Invocation::of(&piece.text)) {
        (Duty::LexerClass, _) => Some(FILTER.into()),
        (Duty::LexerMembers | Duty::ParserClass, _) => None,
        (_, Some(invocation)) => Some(invocation.function.into()),
        (_, None) => Some(format!("{:?}", on_one_line(&piece.text))),
    }
}

pub fn report(
    pieces: &[Code],
    directive: Option<&CodeDirective>,
    files: &Files,
    diagnostics: &mut Diagnostics,
) {
    let Some(first) = pieces.first() else { return };
    let (mut arms, mut seen) = (String::new(), HashSet::new());
    for piece in pieces {
        let position = files.position(piece.place);
        match arm_name(piece) {
            Some(name) if !seen.insert(squeezed(&name)) => {}
            Some(name) if piece.duty == Duty::LexerClass => {
                let (class, body) = (&piece.text, closure(piece));
                arms +=
                    &format!("\n    // {name} => {body}, // if `{class}` overrides it; {position}");
            }
            Some(name) => {
                let (what, body) = (piece.duty.name(), closure(piece));
                arms += &format!("\n    {name} => {body}, // {what} at {position}");
            }
            None => arms += &format!("\n    // {}, at {position}, needs no arm", piece.duty.name()),
        }
    }
    let error = match directive {
        Some(directive) => diagnostics
            .error(directive.place, "some of the grammar's code has no arm")
            .help(format!("add these, and fill them in:{arms}")),
        None => diagnostics
            .error(first.place, "this grammar has code of its own, which can change its language")
            .help(format!(
                "say what it means, with a type of yours that is `Default` for the lexer's state:\n\
                code State {{{arms}\n}}"
            )),
    };
    error.help(
        "or add `allow code;`, or give the command `--allow-code`, to take each predicate that \
        has no arm as true and ignore the rest",
    );
}

fn closure(piece: &Code) -> String {
    let count = Invocation::of(&piece.text).map_or(0, |it| it.arguments.len());
    let arguments: String =
        (b'a'..=b'z').take(count).map(|it| format!(", {}", it as char)).collect();
    let view = if piece.duty == Duty::ParserPredicate { "place" } else { "lexing" };
    format!("|state, {view}{arguments}| todo!()")
}
