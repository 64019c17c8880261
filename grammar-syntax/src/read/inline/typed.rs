//! Types, labels and actions. Their Rust is not parsed: it goes back to rustc as it was written.

use super::tokens::{Token, Tokens};
use crate::read::{Parsed, fail};
use crate::syntax::{Action, Form, Item, Placed};

/// Reads `: Type` if a rule's arrow comes after it, or does not move.
pub fn annotation(tokens: &mut Tokens<'_>) -> Option<Placed> {
    let mut ahead = *tokens;
    if ahead.sees("::=") || !ahead.eat(":") {
        return None;
    }
    let (start, mut angles, mut text) = (ahead.at, 0_usize, String::new());
    // Whether the last token can end a type, and whether an arrow after it is a function's.
    let (mut can_end, mut is_function) = (false, false);
    while !(can_end && angles == 0 && (ahead.sees("::=") || ahead.sees("->") && !is_function)) {
        let before = ahead;
        if ahead.eat("::") || ahead.eat("->") || (ahead.eat("'") && ahead.word().is_some()) {
            // In `dyn Trait + 'a` a lifetime comes last, but that is always inside brackets.
            (can_end, is_function) = (false, false);
        } else {
            let was_function = std::mem::take(&mut is_function);
            can_end = match ahead.peek()? {
                Token::Word(_) if can_end && angles == 0 => return None,
                Token::Word(word) => {
                    is_function = matches!(word.as_str(), "fn" | "Fn" | "FnMut" | "FnOnce");
                    !matches!(word.as_str(), "dyn" | "mut" | "const" | "unsafe")
                }
                Token::Open(..) => {
                    is_function = was_function;
                    true
                }
                Token::Mark('<', _) => {
                    angles += 1;
                    false
                }
                Token::Mark('>', _) => {
                    angles = angles.checked_sub(1)?;
                    true
                }
                Token::Mark('&' | '*' | '!', _) => false,
                Token::Mark(';' | '|', _) => return None,
                _ if angles > 0 => false,
                _ => return None,
            };
            ahead.skip();
        }
        text.extend((before.at..ahead.at).map(|at| Tokens { at, ..ahead }.describe()));
    }
    *tokens = ahead;
    Some(Placed { text, place: ahead.since(start) })
}

/// Reads `name:`, or does not move.
pub fn label(tokens: &mut Tokens<'_>) -> Option<Placed> {
    let mut ahead = *tokens;
    let name = ahead.word()?;
    (!ahead.sees("::") && !ahead.sees(":=") && ahead.eat(":"))
        .then(|| *tokens = ahead)
        .map(|()| name)
}

/// Whether `=> {` or `=>?` comes next.
pub fn sees_action(mut tokens: Tokens<'_>) -> bool {
    tokens.eat("=>") && (tokens.sees("?") || tokens.group('{').is_some())
}

/// Reads the action after a `=>` that has just been read, and all that is left of its alternative.
pub fn action(
    tokens: &mut Tokens<'_>,
    ends_alternative: impl Fn(Tokens<'_>) -> bool,
) -> Parsed<Item> {
    let arrow = tokens.at - 2;
    let is_fallible = tokens.eat("?");
    let (start, has_body) = (tokens.at, tokens.group('{').is_some());
    let (body, place, after) = (tokens.since(start), tokens.since(arrow), tokens.at);
    while !ends_alternative(*tokens) {
        tokens.skip();
    }
    if !has_body {
        fail(place, "an action is a block", "put it in braces: `=> { … }`")
    } else if tokens.at > after {
        let help = "put `|` or `;` after it, or put it in a group with the items that it is for";
        fail(tokens.since(after), "an action must come last in its alternative", help)
    } else {
        Ok(Item { form: Form::Action(Action { body, is_fallible }), place })
    }
}
