//! Characters that text picks up from a web page or a word processor, and that nobody can see.

use crate::diagnostic::Diagnostic;
use crate::syntax::Place;

pub fn is_zero_width(c: char) -> bool {
    matches!(c, '\u{AD}' | '\u{200B}'..='\u{200F}' | '\u{202A}'..='\u{202E}' | '\u{2060}'..='\u{2069}' | '\u{FEFF}')
}

/// Whether `c` only separates the parts of a grammar.
pub fn is_blank(c: char) -> bool {
    c.is_whitespace() || is_zero_width(c)
}

/// A doubt about a terminal that is `written` with such a character in it.
pub fn doubt(written: &str, place: Place) -> Option<Diagnostic> {
    // Persian, the scripts of India and emoji are spelt with the two joiners.
    let has_other_script = written.chars().any(|c| !c.is_ascii() && !is_blank(c));
    let is_spelling = |c: char| has_other_script && matches!(c, '\u{200C}' | '\u{200D}');
    let is_odd_space =
        |c: char| matches!(c, '\u{A0}' | '\u{2000}'..='\u{200A}' | '\u{202F}' | '\u{205F}');
    let found =
        written.chars().find(|&c| is_odd_space(c) || is_zero_width(c) && !is_spelling(c))?;
    let (what, help) = match found {
        '\u{A0}' | '\u{2007}' | '\u{202F}' => ("a no-break space", "type an ordinary space"),
        _ if found.is_whitespace() => ("a typographic space", "type an ordinary space"),
        _ => ("a zero-width character", "remove it"),
    };
    let message = format!(
        "this terminal holds {what}, U+{:04X}, which input must then have too",
        u32::from(found)
    );
    Some(Diagnostic::doubt(place, message, format!("it may have come with copied text; {help}")))
}
