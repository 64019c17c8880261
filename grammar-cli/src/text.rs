//! Keeps a user's text from steering a terminal.

use std::fmt::Write;

/// `text` with each control character but the line end written as an escape.
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for c in text.chars() {
        let reorders = matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}');
        if c.is_control() && c != '\n' || reorders {
            shown.extend(c.escape_default());
        } else {
            shown.push(c);
        }
    }
    shown
}

/// The same for bytes, and on one line.
pub fn on_one_line(bytes: &[u8]) -> String {
    let mut shown = String::new();
    for chunk in bytes.utf8_chunks() {
        let _ = write!(
            shown,
            "{}{}",
            printable(chunk.valid()).replace('\n', "\\n"),
            chunk.invalid().escape_ascii()
        );
    }
    shown
}
