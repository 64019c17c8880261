//! Messages and progress on standard error, in colour if that is a terminal.

use crate::Status;
use clap::builder::styling::{AnsiColor, Style};
use grammar_cli::text::printable;
use std::fmt::{Display, Write as _};
use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

const ERROR: Style = AnsiColor::BrightRed.on_default().bold();
const WARNING: Style = AnsiColor::Yellow.on_default().bold();
const GUTTER: Style = AnsiColor::BrightBlue.on_default().bold();
const BOLD: Style = Style::new().bold();

/// A search that is over sooner than this shows no progress.
const PATIENCE: Duration = Duration::from_millis(250);

pub fn fail(message: impl Display) -> Status {
    report(&format!("error: {message}"));
    Status::Failed
}

/// Prints a message that is laid out as rustc's are.
pub fn report(message: &str) {
    let (message, mut painted) = (printable(message), String::new());
    let (first, rest) =
        message.split_once('\n').map_or((&*message, None), |(first, rest)| (first, Some(rest)));
    let (word, level) =
        if first.starts_with("warning:") { ("warning", WARNING) } else { ("error", ERROR) };
    let _ = match first.split_once(&format!("{word}: ")) {
        Some((place, words)) => {
            writeln!(painted, "{BOLD}{place}{BOLD:#}{level}{word}{level:#}{BOLD}: {words}{BOLD:#}")
        }
        None => writeln!(painted, "{first}"),
    };
    for line in rest.into_iter().flat_map(|it| it.split('\n')) {
        let margin =
            line.len() - line.trim_start_matches(|c: char| c == ' ' || c.is_ascii_digit()).len();
        let mark = ["|", "-->", "="].into_iter().find(|mark| line[margin..].starts_with(mark));
        let (gutter, text) = line.split_at(mark.map_or(0, |mark| margin + mark.len()));
        let is_carets = gutter.trim() == "|" && text.contains('^');
        let _ = match ["help", "note"].into_iter().find(|word| line.starts_with(word)) {
            Some(word) => writeln!(painted, "{BOLD}{word}{BOLD:#}{}", &line[word.len()..]),
            None if is_carets => {
                writeln!(painted, "{GUTTER}{gutter}{GUTTER:#}{level}{text}{level:#}")
            }
            None => writeln!(painted, "{GUTTER}{gutter}{GUTTER:#}{text}"),
        };
    }
    // With standard error closed there is nobody to tell, and the exit status still says it.
    let _ = anstream::stderr().write_all(painted.as_bytes());
}

/// `json` with the control characters escaped that JSON itself lets through.
pub fn json(json: &str) -> String {
    let escape = |c: char| match printable(c.encode_utf8(&mut [0; 4])) {
        shown if shown.chars().eq([c]) => shown,
        _ => format!("\\u{:04x}", u32::from(c)),
    };
    if json.bytes().all(|byte| byte < 0x7F) {
        json.to_owned()
    } else {
        json.chars().map(escape).collect()
    }
}

/// Runs a search, which calls its argument with each length that it begins.
pub fn with_progress<T>(search: impl FnOnce(&mut dyn FnMut(usize)) -> T) -> T {
    const CLEAR_LINE: &str = "\r\x1B[2K";
    let (start, is_terminal, mut is_shown) = (Instant::now(), io::stderr().is_terminal(), false);
    let result = search(&mut |length| {
        if is_terminal && start.elapsed() > PATIENCE {
            is_shown = write!(io::stderr(), "{CLEAR_LINE}Searching sentences of {length} symbols…")
                .is_ok();
        }
    });
    if is_shown {
        let _ = write!(io::stderr(), "{CLEAR_LINE}");
    }
    result
}
