//! Spots the rejections that come of how a token was cut.

use super::{SyntaxError, SyntaxErrorKind, Terminal};
use grammar_tables::Mode;

impl SyntaxError {
    /// A likely cause that the message does not name. `rest` is the line from the error on.
    pub(super) fn hint(&self, rest: &[u8]) -> Option<&'static str> {
        // A string that holds such a byte is no token, so the error is at its quote.
        let has_bad_byte = str::from_utf8(rest).is_err_and(|it| it.error_len().is_some());
        if has_bad_byte && self.mode.is_lexed() && self.kind() != SyntaxErrorKind::InvalidUtf8 {
            return Some("this line has bytes that are not UTF-8, and no token can hold them");
        }
        self.is_cut_wrongly()
            .then_some("if tokens may touch like this, the grammar needs `input contextual;`")
    }

    /// Whether `input contextual` might have read on here, as in `a<b<c>>`, `3-2`, `5ms` and `0xff`.
    fn is_cut_wrongly(&self) -> bool {
        let found = str::from_utf8(self.found()).unwrap_or_default();
        // "eating" in place of "eat" is just another word.
        let lies_in_found = |terminal: Terminal| {
            matches!(terminal, Terminal::Text(text) if found.starts_with(text)
                && found.len() > text.len()
                && !text.bytes().all(|byte| byte.is_ascii_alphabetic()))
        };
        self.mode == Mode::Tokens
            && (self.kind() == SyntaxErrorKind::Touching
                || self.lacks_only_a_space()
                || self.expected().any(lies_in_found))
    }
}
