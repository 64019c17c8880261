//! The ABNF in an RFC's whole text.
//!
//! Every line that begins `name =` is a printing of a rule. Many are examples, so a mistake in one
//! is only a remark, which is reported if a start reaches the rule and no better printing exists.

mod extent;
mod lines;
mod sections;

use super::Parsed;
use super::abnf::prose::{self, ImpliedSpace};
use super::abnf::{self, Body, pages};
use super::cursor::Cursor;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::syntax::{Definition, Document, Place, Placed, Sequence, Standing, spelt};
use lines::{Head, Line};
use std::collections::HashSet;

pub use sections::is_within;

/// The names that rules have, in lower case.
struct Names(HashSet<String>);

impl Names {
    fn has(&self, name: &str) -> bool {
        self.0.contains(&name.to_ascii_lowercase())
    }
}

pub fn read(cursor: Cursor<'_>, _: &mut Diagnostics) -> Document {
    read_part(cursor, cursor.text)
}

pub fn read_section(cursor: Cursor<'_>, number: &Placed) -> Parsed<Document> {
    Ok(read_part(Cursor { text: &sections::only(cursor.text, number)?, ..cursor }, cursor.text))
}

/// The text at `cursor` is the `whole`, with any of it blanked.
fn read_part(cursor: Cursor<'_>, whole: &str) -> Document {
    let text = pages::without_page_breaks(cursor.text);
    let lines = lines::split(cursor.text, Cursor { text: &text, ..cursor });
    let core = || abnf::CORE_RULES.lines().filter_map(|line| line.split(' ').next());
    let heads = lines.iter().filter_map(|line| line.head.as_ref()).map(|it| &*it.name.text);
    let names = Names(heads.chain(core()).map(str::to_ascii_lowercase).collect());
    let spaced_heads =
        || lines.iter().filter_map(|line| line.head.as_ref()).filter(|it| !it.is_tight);
    let is_mostly_old = 2 * spaced_heads().filter(|it| it.is_old).count() > spaced_heads().count();
    let (implied_space, sentence) =
        prose::implied_space(&pages::without_page_breaks(whole), |name| names.has(name));

    let mut document = abnf::document("choose one with `as rfc section \"…\"`");
    let headings = sections::headings(cursor.text);
    let (mut at, mut last_end) = (0, 0);
    while let Some(line) = lines.get(at) {
        let Some(head) = &line.head else {
            at += 1;
            continue;
        };
        let extent = extent::of_rule(&lines[at..], &names);
        let end = lines[at + extent.lines - 1].end();
        let mut rule = printing(head, line, end, &names);
        rule.remarks.extend(extent.doubts);
        let above = &headings[..headings.partition_point(|it| it.0 < head.body.at)];
        rule.section = above.last().map(|it| it.1.to_owned());
        // Among rules with `=`, one with `:=` is pseudocode or ASN.1.
        if head.is_old && !is_mostly_old {
            rule.standing = Standing::Example;
        }
        let words = lines::Words::of(&text[head.body.at.min(end)..end], &names);
        // Nobody would name an example after a core rule.
        let is_core = core().any(|it| it == head.name.text) && !head.is_tight && words.is_abnf();
        let is_literal = words.known == 0 && !words.has_value && !is_core;
        let is_announced = follows_word_example(&lines[last_end..at]);
        let said = if at > last_end && is_in_a_paragraph(&lines[at - 1], line) {
            rule.standing =
                rule.standing.min(if is_literal { Standing::Example } else { Standing::Doubtful });
            Some("this is read as a rule, but it may be a part of the paragraph above")
        } else if head.may_be_path || head.is_extension && is_announced {
            Some("this is read as `=/`, which adds to a rule, but it may be only an example")
        } else {
            (is_literal && (head.is_tight || is_announced))
                .then_some("this is read as a rule, but it may be only an example")
        };
        let doubt =
            |message| Diagnostic::doubt(head.name.place, message, inline_help(&head.name.text));
        rule.remarks.extend(said.map(doubt));
        let is_old =
            head.is_old || lines[at..at + extent.lines].iter().any(|it| it.code().contains('|'));
        if implied_space == ImpliedSpace::Yes || implied_space == ImpliedSpace::InOldRules && is_old
        {
            rule.remarks.push(Diagnostic::doubt(
                Place::File(cursor.file, sentence.start, sentence.end),
                "this RFC's notation may be older than ABNF, with implied white space that its rules do not show",
                "use the RFC that replaced it",
            ));
        }
        // As an addition, `dir = /usr/lib` would bring in names that no rule has.
        if !(head.may_be_path && is_announced && !words.is_abnf()) {
            document.definitions.push(rule);
        }
        at += extent.lines;
        last_end = at;
    }
    document
}

/// Whether `line` goes on with the sentence on the line `above`, which is not a rule's.
fn is_in_a_paragraph(above: &Line<'_>, line: &Line<'_>) -> bool {
    let text = above.code().trim_end();
    above.indentation == line.indentation
        && above.indentation > 0
        && text.split_whitespace().count() > 3
        && !text.ends_with([':', '.'])
}

/// Whether the prose `above` a rule ends by announcing an example.
fn follows_word_example(above: &[Line<'_>]) -> bool {
    let last = above
        .iter()
        .rfind(|line| !line.is_blank())
        .map(|it| it.code().trim_end().to_ascii_lowercase());
    last.is_some_and(|it| it.ends_with(':') && (it.contains("example") || it.contains("e.g.")))
}

fn inline_help(name: &str) -> String {
    format!("write the rule in the macro, as `{} -> …;`, to say what it is", spelt(name))
}

/// The rule whose text runs from `head` to `end`.
fn printing(head: &Head<'_>, line: &Line<'_>, end: usize, names: &Names) -> Definition {
    let cursor = Cursor { text: &head.body.text[..end.max(head.body.at)], ..head.body };
    let mut reader = Body::new(cursor, &head.name.text, line.indentation);
    reader.is_in_rfc = true;
    let body: Parsed<Vec<Sequence>> =
        reader.read().and_then(|it| abnf::end_of_rule(reader.cursor, it));
    let words = lines::Words::of(cursor.rest(), names);
    let rule = match body {
        Ok(body) => {
            Definition { remarks: reader.doubts, ..Definition::new(head.name.clone(), body) }
        }
        Err(mut mistake) => {
            mistake.message =
                format!("rule `{}` cannot be read: {}", head.name.text, mistake.message);
            mistake.help(inline_help(&head.name.text));
            let first_line = lines::Words::of(
                cursor.rest().trim_start().lines().next().unwrap_or_default(),
                names,
            );
            Definition {
                remarks: vec![*mistake],
                standing: if first_line.begins_as_abnf {
                    Standing::Sure
                } else {
                    Standing::Example
                },
                ..Definition::invalid(head.name.clone())
            }
        }
    };
    // `name=value` is how examples are written, and `name = words about it` how terms are explained.
    let standing = match head.is_tight {
        _ if words.is_prose() => Standing::Example,
        true if words.is_abnf() && words.known > 0 && words.known + words.marks > 1 => {
            Standing::Doubtful
        }
        true if words.is_abnf() && words.has_value => Standing::Doubtful,
        true => Standing::Example,
        false => Standing::Sure,
    };
    Definition { is_extension: head.is_extension, standing: standing.min(rule.standing), ..rule }
}
