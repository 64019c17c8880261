//! Where names have angle brackets, any other text is a terminal. Whether it was meant as one depends
//! on the habits of the whole file.

use crate::diagnostic::Diagnostic;
use crate::syntax::{Definition, Form, Item, Place, leaves};

/// A file that leaves its terminals bare must still quote these.
const MARKS: &str = "|[]{}()<>\"'`*+?.;:=#/-!\\ ";

/// Whether `item` is a terminal with no quotes.
pub(super) fn is_bare(item: &Item) -> bool {
    match (&item.form, item.place) {
        (Form::Text { text, .. }, Place::File(_, start, end)) => end - start == text.len(),
        _ => false,
    }
}

/// `;` or `.` ends a rule only if it ends them all.
pub(super) fn drop_terminators(rules: &mut [Definition]) {
    for mark in [";", "."] {
        let is_mark = |item: &Item| item.form == Form::text(mark) && is_bare(item);
        let ends = |rule: &Definition| {
            rule.alternatives.last().and_then(|it| it.items.last()).is_some_and(is_mark)
        };
        if rules.len() > 1 && rules.iter().all(ends) {
            rules
                .iter_mut()
                .filter_map(|it| it.alternatives.last_mut())
                .for_each(|it| _ = it.items.pop());
        }
    }
}

/// In a file that quotes its terminals, doubts the first bare one of each rule.
pub(super) fn doubt_among_quoted(rules: &mut [Definition]) {
    let (bare, quoted): (Vec<&Item>, Vec<&Item>) =
        rules.iter().flat_map(terminals).partition(|it| is_bare(it));
    let needs_no_quotes = |it: &&Item| text(it).contains(|c| !MARKS.contains(c));
    if quoted.len() < bare.len() && !quoted.iter().any(needs_no_quotes) {
        return;
    }
    for rule in rules {
        // As in `<comma> ::= ,`, which can mean nothing else.
        let is_lone_mark =
            rule.only_item().is_some_and(|it| !text(it).contains(char::is_alphanumeric));
        let first = terminals(rule).into_iter().find(|it| is_bare(it) && !is_lone_mark);
        if let Some(doubt) = first.map(doubt).filter(|it| !is_doubted(rule, it.place)) {
            rule.remarks.push(doubt);
        }
    }
}

fn is_doubted(rule: &Definition, place: Place) -> bool {
    rule.remarks.iter().any(|it| it.place == place)
}

fn doubt(item: &Item) -> Diagnostic {
    let text = text(item);
    let cure = match text.chars().next() {
        Some(';' | '#' | '%' | '/' | '-') => "put a comment in `(* *)`, and a character as `#xA`",
        Some(',') => "remove commas between items, or include the file `as iso`",
        Some('"' | '\'') => "close the quote",
        Some(c) if c.is_alphabetic() => "write a rule's name in `<` and `>`, and prose in `(* *)`",
        _ => "this dialect has no such mark",
    };
    let message = format!("`{text}` is read as a terminal, but the file quotes its terminals");
    Diagnostic::doubt(item.place, message, format!("quote it if it is one; if not, {cure}"))
}

fn terminals(rule: &Definition) -> Vec<&Item> {
    let mut all = Vec::new();
    leaves(&rule.alternatives, &mut |item| all.extend((!text(item).is_empty()).then_some(item)));
    all
}

fn text(item: &Item) -> &str {
    if let Form::Text { text, .. } = &item.form { text } else { "" }
}
