//! Turns a file's bytes into text with `\n` line ends, however it was saved.

pub struct Decoded {
    pub text: String,
    /// Why its characters beyond ASCII cannot be trusted, if they cannot. That only matters in a
    /// terminal: a comment may hold anything.
    pub doubt: Option<&'static str>,
    /// Whether it was taken for Latin-1, which nothing tells from other code pages.
    pub is_guessed: bool,
}

/// The text, or why there is none.
pub fn decode(bytes: &[u8]) -> Result<Decoded, &'static str> {
    let mut is_guessed = false;
    let (text, doubt) = match bytes {
        [0xFF, 0xFE, 0, 0, ..] | [0, 0, 0xFE, 0xFF, ..] => return Err("it is in UTF-32"),
        [0xFF, 0xFE, rest @ ..] => (utf16(rest, u16::from_le_bytes)?, None),
        [0xFE, 0xFF, rest @ ..] => (utf16(rest, u16::from_be_bytes)?, None),
        _ if bytes.contains(&0) => {
            return Err("it holds NUL bytes, as UTF-16 without a byte order mark does");
        }
        _ => match str::from_utf8(bytes) {
            Ok(text) => (text.to_owned(), None),
            Err(_) => {
                is_guessed = true;
                latin1(bytes)
            }
        },
    };
    // A mark can be left inside by joining two files, and Ctrl-Z at the end by old editors.
    let text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace('\r', "\n");
    let text = text.replace("\n\u{FEFF}", "\n");
    let text = text.trim_start_matches('\u{FEFF}').trim_end_matches('\u{1A}').to_owned();
    Ok(Decoded { text, doubt, is_guessed })
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, &'static str> {
    let (pairs, odd) = bytes.as_chunks();
    let text: Result<String, _> = char::decode_utf16(pairs.iter().copied().map(unit)).collect();
    text.ok().filter(|_| odd.is_empty()).ok_or("it is marked as UTF-16, but is not valid UTF-16")
}

fn latin1(bytes: &[u8]) -> (String, Option<&'static str>) {
    let doubt = if bytes.utf8_chunks().any(|chunk| !chunk.valid().is_ascii()) {
        Some("the file mixes UTF-8 with another encoding")
    } else if bytes.iter().any(|byte| (0x80..=0x9F).contains(byte)) {
        Some("the file is neither UTF-8 nor Latin-1, and may be in a Windows code page")
    } else {
        None
    };
    let bytes = bytes.strip_prefix(b"\xEF\xBB\xBF").unwrap_or(bytes);
    // Latin-1's 0x85 would be white space, and pass unseen. Windows means an ellipsis by it.
    (bytes.iter().map(|&byte| if byte == 0x85 { '…' } else { byte.into() }).collect(), doubt)
}
