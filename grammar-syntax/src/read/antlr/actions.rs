//! Pieces of code, and whether the words of one that needs no arm suggest that it changes the language.

use crate::diagnostic::Diagnostic;
use crate::read::cursor::Cursor;
use crate::syntax::{Code, Duty, Place};

/// In lower case and without `_`, since each of ANTLR's targets has its own spelling.
const REPORTS: [&str; 6] =
    ["notifyerrorlisteners", "syntaxerror", "reporterror", "throw", "raise", "panic"];
const TOKEN_HOOKS: [&str; 3] = ["nexttoken", "emit", "emittoken"];

/// The code in braces at `place`, in the file of `cursor`.
pub fn piece(cursor: Cursor<'_>, duty: Duty, place: Place) -> Code {
    let doubt = match duty {
        Duty::ParserAction => doubt_action(cursor, place),
        Duty::LexerMembers => doubt_members(cursor, place),
        _ => None,
    };
    let Place::File(_, start, end) = place else { unreachable!("ANTLR's code is in a file") };
    Code { place, duty, text: cursor.text[start + 1..end - 1].trim().into(), doubt }
}

fn doubt_action(cursor: Cursor<'_>, place: Place) -> Option<Diagnostic> {
    let (word, place) = find(cursor, place, &REPORTS)?;
    let message =
        format!("this action is ignored, so input for which it would use `{word}` is accepted");
    Some(Diagnostic::doubt(
        place,
        message,
        "remove the alternative if it is only there to report an error, or check the tree",
    ))
}

fn doubt_members(cursor: Cursor<'_>, place: Place) -> Option<Diagnostic> {
    let (word, place) = find(cursor, place, &TOKEN_HOOKS)?;
    let message = format!(
        "these members are ignored, so tokens that `{word}` would add, drop or change are left as they are"
    );
    Some(Diagnostic::doubt(
        place,
        message,
        "to do what they do, give the `code` directive a `nextToken` arm",
    ))
}

/// The first of `words` in the code at `place`, outside its comments and strings.
fn find(cursor: Cursor<'_>, place: Place, words: &[&str]) -> Option<(String, Place)> {
    let Place::File(_, start, end) = place else { return None };
    let mut code = Cursor { text: &cursor.text[..end], at: start, ..cursor };
    loop {
        match super::scan::word(&mut code) {
            Some(word) if words.contains(&&*word.text.to_ascii_lowercase().replace('_', "")) => {
                return Some((word.text, word.place));
            }
            Some(_) => {}
            None => {
                super::scan::skip_blanks(&mut code);
                if let quote @ ('"' | '\'') = code.bump()? {
                    super::scan::skip_string(&mut code, quote);
                }
            }
        }
    }
}
