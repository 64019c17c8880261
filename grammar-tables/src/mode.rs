//! How a grammar's input is cut into symbols.

use super::has_bit;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Mode {
    Tokens,
    Words,
    Chars,
    Bytes,
    Contextual,
    /// By the lexer rules of an ANTLR grammar.
    Antlr,
    /// By the user's own lexer. The tables read each token's name in its place, for the searches.
    Own,
    /// By the lexer rules of an ANTLR grammar, with the user's code.
    Coded,
}

impl Mode {
    pub(crate) const ALL: [Self; 8] = [
        Self::Tokens,
        Self::Words,
        Self::Chars,
        Self::Bytes,
        Self::Contextual,
        Self::Antlr,
        Self::Own,
        Self::Coded,
    ];

    /// Whether a symbol is a token, and not a character or a byte.
    #[inline]
    pub const fn is_lexed(self) -> bool {
        !matches!(self, Self::Chars | Self::Bytes)
    }

    /// Whether the lexer is not made from the grammar's terminals, which then only name its tokens. One
    /// text can be several of those.
    #[inline]
    pub const fn is_given(self) -> bool {
        matches!(self, Self::Antlr | Self::Own | Self::Coded)
    }

    /// Whether the tables know what text each symbol has.
    #[inline]
    pub const fn knows_spellings(self) -> bool {
        !matches!(self, Self::Own | Self::Coded)
    }

    #[inline]
    pub const fn skips_white_space(self) -> bool {
        matches!(self, Self::Tokens | Self::Words | Self::Own)
    }

    /// Whether `c` runs on into a neighbour that does too, so that no word can end between them.
    #[inline]
    pub fn joins(self, c: char) -> bool {
        match self {
            _ if c.is_ascii() => self.joins_ascii(c),
            Self::Words => !is_white_space(c),
            _ => c.is_alphanumeric(),
        }
    }

    /// It takes no branch, since where a word ends is hard to predict.
    #[inline]
    pub(crate) fn joins_ascii(self, c: char) -> bool {
        /// For tokens and for words, a bit for each character.
        const ASCII: [[u32; 4]; 2] = {
            let (mut sets, mut byte) = ([[0; 4]; 2], 0_u8);
            while byte.is_ascii() {
                let (word, bit) = (byte as usize / 32, byte % 32);
                sets[0][word] |= ((byte.is_ascii_alphanumeric() || byte == b'_') as u32) << bit;
                sets[1][word] |= (!(byte as char).is_whitespace() as u32) << bit;
                byte += 1;
            }
            sets
        };
        has_bit(&ASCII[usize::from(self == Self::Words)], c.into())
    }
}

/// `char::is_whitespace`, without the table that that would link.
#[inline]
pub const fn is_white_space(c: char) -> bool {
    matches!(c, '\t'..='\r' | ' ' | '\u{85}' | '\u{A0}' | '\u{1680}' | '\u{2000}'..='\u{200A}' | '\u{2028}' | '\u{2029}' | '\u{202F}' | '\u{205F}' | '\u{3000}')
}

#[cfg(test)]
mod tests {
    #[test]
    fn white_space_is_that_of_core() {
        assert!(('\0'..=char::MAX).all(|c| super::is_white_space(c) == c.is_whitespace()));
    }
}
