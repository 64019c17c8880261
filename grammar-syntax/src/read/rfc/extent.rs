//! Decides which lines belong to a rule. Cutting one short in silence is the worst outcome, so a line
//! that is neither plainly ABNF nor plainly something else always draws a doubt.

use super::lines::{Line, Words};
use super::{Names, inline_help};
use crate::diagnostic::Diagnostic;

pub(super) struct Extent {
    /// How many lines the rule has, from its first.
    pub lines: usize,
    pub doubts: Vec<Diagnostic>,
}

/// What lies between a line and the rule's last.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Gap {
    None,
    BlankLine,
    PageBreak,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Verdict {
    Belongs,
    MayBelong,
    MayNotBelong,
    DoesNotBelong,
}

/// The extent of the rule that begins on the first of `lines`.
pub(super) fn of_rule(lines: &[Line<'_>], names: &Names) -> Extent {
    let (first, mut extent) = (&lines[0], Extent { lines: 1, doubts: Vec::new() });
    let Some(head) = &first.head else { return extent };
    extent.lines += usize::from(head.body.at > first.end());
    let (mut so_far, mut gap) = (Words::of(head.body.rest_of_line(), names), Gap::None);
    for (index, line) in lines.iter().enumerate().skip(extent.lines) {
        if line.is_blank() {
            gap = gap.max(if line.is_page_break { Gap::PageBreak } else { Gap::BlankLine });
            continue;
        } else if line.code().is_empty() && !so_far.ends_in_prose {
            continue;
        } else if line.head.is_some()
            && !(so_far.ends_in_prose && line.indentation > first.indentation)
        {
            break;
        }
        let verdict = judge(line, &so_far, gap, line.indentation > first.indentation, names);
        if matches!(verdict, Verdict::MayBelong | Verdict::MayNotBelong) {
            let taken = if verdict == Verdict::MayBelong { "is read as" } else { "is not read as" };
            extent.doubts.push(Diagnostic::doubt(
                line.cursor.to_line_end(),
                format!(
                    "it is unclear whether this line belongs to rule `{}`; it {taken} a part of it",
                    head.name.text
                ),
                inline_help(&head.name.text),
            ));
        }
        if matches!(verdict, Verdict::MayNotBelong | Verdict::DoesNotBelong) {
            break;
        }
        so_far.add(line.cursor.rest_of_line(), names);
        (extent.lines, gap) = (index + 1, Gap::None);
    }
    extent
}

fn judge(line: &Line<'_>, so_far: &Words, gap: Gap, is_indented: bool, names: &Names) -> Verdict {
    let words = Words::of(line.code(), names);
    let is_heading = line.indentation == 0 && gap != Gap::None && words.strays > 0;
    let begins_with_bar = line.code().starts_with(['/', '|']) && words.strays == 0;
    let may_be_abnf = words.strays == 0 && !words.is_prose();
    if so_far.is_unfinished() {
        // If it does not belong, the rule is unreadable, and that is reported.
        let is_near = gap == Gap::None && (is_indented || so_far.ends_in_prose);
        return if is_near || may_be_abnf && !is_heading {
            Verdict::Belongs
        } else {
            Verdict::DoesNotBelong
        };
    }
    match gap {
        _ if begins_with_bar && (words.is_abnf() || is_indented) => Verdict::Belongs,
        // A comment that wraps without its `;` is a common slip.
        Gap::None if is_indented && words.is_prose() => Verdict::MayNotBelong,
        Gap::None if is_indented || words.is_abnf() => Verdict::Belongs,
        Gap::None if may_be_abnf => Verdict::MayNotBelong,
        Gap::PageBreak if is_indented && words.is_abnf() => Verdict::Belongs,
        Gap::PageBreak if is_indented && may_be_abnf && words.known + words.marks > 0 => {
            Verdict::MayBelong
        }
        Gap::PageBreak if may_be_abnf && (is_indented || words.is_abnf()) => Verdict::MayNotBelong,
        Gap::BlankLine if words.is_abnf() && is_indented => Verdict::MayBelong,
        Gap::BlankLine
            if may_be_abnf
                && (words.known > 0 && words.is_abnf() || is_indented && words.begins_as_abnf) =>
        {
            Verdict::MayNotBelong
        }
        // A slip in a line that is laid out as a part of the rule.
        _ if is_indented && words.begins_as_abnf && words.known > words.unknown + words.strays => {
            Verdict::MayNotBelong
        }
        // It may go on with names that another document defines.
        _ if begins_with_bar || may_be_abnf && is_indented => Verdict::MayNotBelong,
        _ if is_indented && words.strays == 0 && !is_english(line.code()) => Verdict::MayNotBelong,
        Gap::PageBreak if may_be_abnf && words.begins_as_abnf && !is_heading => {
            Verdict::MayNotBelong
        }
        _ => Verdict::DoesNotBelong,
    }
}

/// Whether a line of words begins with a capital, or has a word that no rule is named by.
fn is_english(text: &str) -> bool {
    const SMALL_WORDS: [&str; 12] =
        ["the", "a", "an", "is", "are", "be", "of", "and", "or", "in", "for", "as"];
    text.starts_with(char::is_uppercase) || text.split(' ').any(|it| SMALL_WORDS.contains(&it))
}
