//! Mistakes as JSON.

use grammar_runtime::{Edit, Mistake, SyntaxError, Terminal};
use serde_json::{Value, json};

/// What was checked came after so many `bytes` and `lines` of the file.
pub fn error(file: &str, error: &SyntaxError, bytes: usize, lines: usize) -> Value {
    json!({
        "file": file,
        "line": lines + error.line(),
        "column": error.column(),
        "start": bytes + error.span().start,
        "end": bytes + error.span().end,
        "message": error.message().to_string(),
    })
}

pub fn with_repair(file: &str, mistake: &Mistake) -> Value {
    let mut object = error(file, mistake.error(), 0, 0);
    object["repair"] = mistake.repair().into();
    object["edits"] = mistake.edits().iter().map(edit).collect();
    object["opener"] =
        mistake.opener().map(|it| json!({ "start": it.start, "end": it.end })).into();
    object
}

fn edit(edit: &Edit) -> Value {
    match edit {
        Edit::Remove(span) => json!({ "start": span.start, "end": span.end, "text": "" }),
        Edit::Insert(at, terminal) => json!({ "start": at, "end": at, "text": spelling(terminal) }),
    }
}

fn spelling(terminal: &Terminal) -> Option<String> {
    match terminal {
        Terminal::Text(text) | Terminal::TextIgnoringCase(text) => Some((*text).to_owned()),
        Terminal::Chars(all) if all.start() == all.end() => Some(all.start().to_string()),
        Terminal::Bytes(all) if all.start() == all.end() && all.start().is_ascii() => {
            Some(char::from(*all.start()).to_string())
        }
        _ => None,
    }
}
