//! Blanks the page headers and footers that are left in text cut from an RFC or a draft.

use crate::read::lines::{is_divider, keep_or_blank};

/// `text` with spaces in their place, and in that of any rule of dashes or marker of code.
pub fn without_page_breaks(text: &str) -> String {
    let mut kept = String::with_capacity(text.len());
    for line in text.split_inclusive('\n') {
        keep_or_blank(
            &mut kept,
            line,
            !is_page_break(line) && !is_divider(line) && !is_marker(line),
        );
    }
    kept
}

pub fn is_page_break(line: &str) -> bool {
    is_footer(line.trim()) || is_header(line.trim())
}

/// The IETF puts these around text that is licensed as code.
fn is_marker(line: &str) -> bool {
    let line = line.trim_start().to_ascii_uppercase();
    ["<CODE BEGINS>", "<CODE ENDS>"].iter().any(|marker| line.starts_with(marker))
}

fn is_number(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| byte.is_ascii_digit())
}

/// `Author      Standards Track      [Page 12]`
fn is_footer(line: &str) -> bool {
    let parts = line.strip_suffix(']').and_then(|line| line.rsplit_once("[Page "));
    parts.is_some_and(|(rest, page)| is_number(page.trim()) && !rest.contains(['=', ';', '"']))
}

/// `RFC 9999      A Title      January 2030`. No rule can hold a number that stands alone.
fn is_header(line: &str) -> bool {
    let mut words = line.split_whitespace();
    let is_series = match words.next() {
        Some("RFC") => words.next().is_some_and(is_number),
        Some(word) => word.eq_ignore_ascii_case("Internet-Draft") && !line.contains(['=', ';']),
        None => false,
    };
    is_series && words.next_back().is_some_and(|year| year.len() == 4 && is_number(year))
}
