//! Turns offsets into lines and columns.

use grammar_tables::Mode;

/// A place in the input. The counts stop at their largest value, since a stream need not end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Position {
    pub offset: usize,
    pub line: u32,
    pub column: u32,
}

impl Position {
    pub const START: Self = Self { offset: 0, line: 1, column: 1 };

    /// In passes that the compiler vectorises.
    pub fn advance(&mut self, mode: Mode, mut bytes: &[u8]) {
        let add =
            |count: u32, more: usize| count.saturating_add(more.try_into().unwrap_or(u32::MAX));
        self.offset = self.offset.saturating_add(bytes.len());
        if let Some(last) = bytes.iter().rposition(|&byte| byte == b'\n') {
            self.line = add(self.line, bytes.iter().filter(|&&byte| byte == b'\n').count());
            self.column = 1;
            bytes = &bytes[last + 1..];
        }
        let columns = bytes.iter().filter(|&&byte| mode == Mode::Bytes || !is_continuation(byte));
        self.column = add(self.column, columns.count());
    }
}

/// How far the input has been read, and where its last token ends.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Progress {
    pub position: Position,
    pub token_end: Position,
}

impl Progress {
    pub const START: Self = Self { position: Position::START, token_end: Position::START };

    /// With a lexer, the last token among `bytes` ends at `symbol_end`. Without one, whatever is not
    /// white space counts as a token.
    pub fn advance(&mut self, mode: Mode, bytes: &[u8], symbol_end: usize) {
        let is_blank =
            |at: usize| if mode.is_lexed() { at >= symbol_end } else { bytes[at] <= b' ' };
        let mut end = bytes.len();
        while end > 0 && is_blank(end - 1) {
            end -= 1;
        }
        let (tokens, blanks) = bytes.split_at(end);
        if end > 0 {
            self.position.advance(mode, tokens);
            self.token_end = self.position;
        }
        self.position.advance(mode, blanks);
    }
}

/// Whether `byte` lies inside a UTF-8 character, after its first.
pub(crate) fn is_continuation(byte: u8) -> bool {
    byte & 0xC0 == 0x80
}
