//! Decodes one character at a time. `core` validates only whole strings, at a cost in flash.

use super::Piece;
use crate::error::is_continuation;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Decoded {
    Char(char),
    /// The input is over.
    End,
    /// The piece is over, at or inside a character, and more may come.
    Unfinished,
    Invalid,
}

#[inline]
pub(crate) fn decode(piece: Piece<'_>, at: usize) -> Decoded {
    match piece.bytes.get(at) {
        Some(&byte) if byte.is_ascii() => Decoded::Char(byte.into()),
        Some(&lead) => decode_long(lead, &piece.bytes[at + 1..], piece.is_last),
        None if piece.is_last => Decoded::End,
        None => Decoded::Unfinished,
    }
}

#[inline(never)]
fn decode_long(lead: u8, rest: &[u8], is_last: bool) -> Decoded {
    // The second byte's bounds rule out overlong forms, surrogates and values past U+10FFFF.
    let mut allowed = match lead {
        ..0xC2 | 0xF5.. => return Decoded::Invalid,
        0xE0 => 0xA0..=0xBF,
        0xED => 0x80..=0x9F,
        0xF0 => 0x90..=0xBF,
        0xF4 => 0x80..=0x8F,
        _ => 0x80..=0xBF,
    };
    let tail = 1 + usize::from(lead >= 0xE0) + usize::from(lead >= 0xF0);
    let mut value = u32::from(lead) & (0x3F >> tail);
    for index in 0..tail {
        match rest.get(index) {
            Some(byte) if allowed.contains(byte) => value = value << 6 | u32::from(byte & 0x3F),
            None if !is_last => return Decoded::Unfinished,
            _ => return Decoded::Invalid,
        }
        allowed = 0x80..=0xBF;
    }
    char::from_u32(value).map_or(Decoded::Invalid, Decoded::Char)
}

/// The character that `bytes` end in, which has been decoded before.
#[inline]
pub(crate) fn last_char(bytes: &[u8]) -> char {
    if let Some(&byte) = bytes.last().filter(|byte| byte.is_ascii()) {
        return byte.into();
    }
    let start = bytes.iter().rposition(|&byte| !is_continuation(byte)).unwrap_or(0);
    match decode(Piece { bytes, is_last: true }, start) {
        Decoded::Char(c) => c,
        _ => char::REPLACEMENT_CHARACTER,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_core_at_every_boundary() {
        let edges = [0x00, 0x7F, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC0];
        for lead in 0..=255 {
            for index in 0..edges.len().pow(3) {
                let all = [lead, edges[index % 9], edges[index / 9 % 9], edges[index / 81]];
                for bytes in (1..=4).map(|length| &all[..length]) {
                    let valid = bytes.utf8_chunks().next().unwrap().valid();
                    let expected = match valid.chars().next() {
                        Some(c) => Decoded::Char(c),
                        None if str::from_utf8(bytes).unwrap_err().error_len().is_none() => {
                            Decoded::Unfinished
                        }
                        None => Decoded::Invalid,
                    };
                    assert_eq!(decode(Piece { bytes, is_last: false }, 0), expected, "{bytes:x?}");
                }
            }
        }
    }
}
