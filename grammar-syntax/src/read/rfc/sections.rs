//! Finds the sections of an RFC, and narrows it to one of them and its subsections.

use crate::diagnostic::listed;
use crate::read::abnf::pages::is_page_break;
use crate::read::lines::keep_or_blank;
use crate::read::{Parsed, fail};
use crate::syntax::Placed;

/// The number of the section that `line` begins, as in `5.6` or `A.1`.
fn heading(line: &str) -> Option<&str> {
    let is_in_contents = line.contains("....") || line.contains(". . .");
    let is_appendix = line.get(..9).is_some_and(|it| it.eq_ignore_ascii_case("appendix "));
    let (number, title) =
        if is_appendix { line[9..].trim_start() } else { line }.split_once(char::is_whitespace)?;
    let trimmed = number.trim_end_matches(['.', ':']);
    let is_digits = |part: &str| {
        !part.is_empty() && part.len() < 4 && part.bytes().all(|it| it.is_ascii_digit())
    };
    let mut parts = trimmed.split('.');
    let first = parts.next()?;
    // `A grammar…` is a sentence, and `A. Grammar` a heading.
    let is_letter = first.len() == 1
        && first.starts_with(char::is_uppercase)
        && (is_appendix || number.contains('.'));
    let has_title = is_appendix || !title.trim().is_empty();
    ((is_digits(first) || is_letter)
        && parts.all(is_digits)
        && has_title
        && !is_in_contents
        && !is_page_break(line))
    .then_some(trimmed)
}

/// Each line, with the number of the section that it begins.
fn lines(text: &str) -> impl Iterator<Item = (&str, Option<&str>)> {
    let mut follows_blank = true;
    text.split_inclusive('\n').map(move |line| {
        let heading = heading(line);
        let number = heading.filter(|_| follows_blank);
        follows_blank = line.trim().is_empty() || heading.is_some();
        (line, number)
    })
}

/// Whether section `number` is `outer`, or one of its subsections.
pub fn is_within(number: &str, outer: &str) -> bool {
    let (start, rest) = number.split_at_checked(outer.len()).unwrap_or_default();
    !start.is_empty()
        && start.eq_ignore_ascii_case(outer)
        && (rest.is_empty() || rest.starts_with('.'))
}

/// The offset and the number of each heading.
pub(super) fn headings(text: &str) -> Vec<(usize, &str)> {
    let (mut headings, mut offset) = (Vec::new(), 0);
    for (line, number) in lines(text) {
        headings.extend(number.map(|number| (offset, number)));
        offset += line.len();
    }
    headings
}

/// `text`, with all but `section` blanked.
pub fn only(text: &str, section: &Placed) -> Parsed<String> {
    let wanted = section.text.split_whitespace().last().unwrap_or_default().trim_end_matches('.');
    let is_wanted = |number: &str| is_within(number, wanted);
    let (mut kept, mut is_inside, mut numbers) =
        (String::with_capacity(text.len()), false, Vec::new());
    for (line, number) in lines(text) {
        if let Some(number) = number {
            is_inside = is_wanted(number);
            numbers.push(number);
        }
        keep_or_blank(&mut kept, line, is_inside);
    }
    if numbers.iter().any(|number| is_wanted(number)) {
        return Ok(kept);
    }
    let parent = wanted.rsplit_once('.').map_or("", |(parent, _)| parent);
    let siblings = |parent: &str| -> Vec<&str> {
        numbers
            .iter()
            .copied()
            .filter(|it| it.rsplit_once('.').map_or("", |it| it.0) == parent)
            .collect()
    };
    let near = Some(siblings(parent)).filter(|it| !it.is_empty()).unwrap_or_else(|| siblings(""));
    let help = match near.is_empty() {
        true => "no line of it is a numbered heading at the left margin".to_owned(),
        false => format!("it has {}", listed(near, "and")),
    };
    fail(section.place, format!("this RFC has no section {:?}", section.text), help)
}
