//! Spots the rejections that come of cutting tokens with no regard to what can come next.

use super::{SyntaxError, SyntaxErrorKind, Terminal};
use crate::tables::Mode;

impl SyntaxError {
    /// Whether `input contextual` might have read on here, as in `a<b<c>>`, `3-2`, `5ms` and `0xff`.
    pub(super) fn is_cut_wrongly(&self) -> bool {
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
