//! `grammar check`.

use crate::arguments::Style;
use crate::lines::Lines;
use crate::{Status, mistakes, terminal};
use grammar_cli::runner::Runner;
use grammar_cli::text::on_one_line;
use grammar_runtime::{Error, Reach};
use serde_json::Value;
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read, Write};
use std::path::{Path, PathBuf};

pub const STANDARD_INPUT: &str = "-";
/// How much is read at once, and how much before that is kept to be quoted.
const CHUNK: usize = 64 << 10;
/// How much of the start is kept, to be read again if the check gives up there.
const HEAD: usize = 1 << 20;

pub fn name(path: &Path) -> String {
    if path == Path::new(STANDARD_INPUT) {
        "<stdin>".into()
    } else {
        on_one_line(path.as_os_str().as_encoded_bytes())
    }
}

pub fn open(path: &Path) -> io::Result<Box<dyn Read>> {
    Ok(if path == Path::new(STANDARD_INPUT) {
        Box::new(io::stdin().lock())
    } else {
        Box::new(File::open(path)?)
    })
}

/// What is reported for each file.
#[derive(Clone, Copy)]
pub enum Scope {
    FirstMistake,
    EachLine,
    /// Up to this many.
    AllMistakes(usize),
}

/// An error is one in writing to `out`.
pub fn check(
    runner: &Runner<'_>,
    files: &[PathBuf],
    scope: Scope,
    style: Style,
    out: &mut dyn Write,
) -> io::Result<Status> {
    let (standard_input, mut status) = ([PathBuf::from(STANDARD_INPUT)], Status::Fine);
    for path in if files.is_empty() { &standard_input } else { files } {
        let name = &name(path);
        let mut checker = Checker { runner, name, style, out, written: Ok(()) };
        let checked = open(path).and_then(|input| match scope {
            Scope::FirstMistake => checker.whole(input),
            Scope::EachLine => checker.lines(input),
            Scope::AllMistakes(most) => checker.all(input, most),
        });
        checker.written?;
        let unread = |error| terminal::fail(format_args!("cannot read `{name}`: {error}"));
        status = status.max(checked.unwrap_or_else(unread));
    }
    Ok(status)
}

/// Reports any error. `text` is what came after so many `bytes` of what was checked, and that came
/// after so many `lines` of the file.
pub fn report(
    name: &str,
    verdict: &Result<(), Error>,
    text: &[u8],
    bytes: usize,
    lines: usize,
) -> Status {
    match verdict {
        Ok(()) => {}
        Err(error @ Error::Syntax(syntax)) => {
            let mut report = error.report(text).after(bytes, lines).to_string();
            let rest = syntax.offset().checked_sub(bytes).and_then(|at| text.get(at..));
            if syntax.expected_end() && matches!(rest, Some(b"\n" | b"\r\n")) {
                report += "\nhelp: only the last line end is at fault; leave it out, or use `check --lines`";
            }
            print_error(name, &report);
        }
        Err(gave_up) => terminal::report(&format!("{name}: error: {gave_up}")),
    }
    Status::of(verdict)
}

/// `text` is the start of what was checked, which came after so many `lines` of the file.
pub fn report_giving_up(
    runner: &Runner<'_>,
    name: &str,
    error: &Error,
    (reach, lines): (Reach, usize),
    text: &[u8],
) -> Status {
    let mut report = format!("{name}:{}:{}: error: {error}", lines + reach.line(), reach.column());
    report += &format!("\nnote: it had read {} bytes", reach.offset());
    if let Some(rule) = text.get(..reach.offset()).and_then(|it| runner.most_ambiguous_rule(it)) {
        report += &format!(", and rule `{rule}` had the most ways to match there");
    }
    terminal::report(&report);
    Status::Failed
}

/// `report` begins with a line and a column.
fn print_error(name: &str, report: &str) {
    terminal::report(&format!("{name}:{}", report.replacen(": ", ": error: ", 1)));
}

/// Checks one file. Its errors are those of reading that.
struct Checker<'a> {
    runner: &'a Runner<'a>,
    name: &'a str,
    style: Style,
    out: &'a mut dyn Write,
    written: io::Result<()>,
}

impl Checker<'_> {
    fn write(&mut self, object: &Value) {
        if self.written.is_ok() {
            self.written = writeln!(self.out, "{}", terminal::json(&object.to_string()));
        }
    }

    fn lines(&mut self, input: Box<dyn Read>) -> io::Result<Status> {
        let (mut status, mut lines) = (Status::Fine, Lines::new(BufReader::new(input)));
        for number in 0.. {
            let Some((offset, line)) = lines.next()? else { break };
            let verdict = self.runner.check(line);
            match &verdict {
                Ok(()) => {}
                Err(Error::Syntax(error)) if self.style == Style::Json => {
                    self.write(&mistakes::error(self.name, error, offset, number));
                }
                Err(Error::Syntax(_)) => {
                    report(self.name, &verdict, line, 0, number);
                    if line.trim_ascii().is_empty() {
                        terminal::report(
                            "note: this line is blank, and `--lines` checks blank lines too",
                        );
                    }
                }
                Err(error) => {
                    let reach = self.runner.job().pipeline.reach(line);
                    report_giving_up(self.runner, self.name, error, (reach, number), line);
                }
            }
            status = status.max(Status::of(&verdict));
        }
        Ok(status)
    }

    fn all(&mut self, mut input: Box<dyn Read>, most: usize) -> io::Result<Status> {
        let (name, mut text) = (self.name, Vec::new());
        input.read_to_end(&mut text)?;
        let (all, outcome) = self.runner.mistakes(&text);
        for mistake in all.iter().take(most) {
            match self.style {
                Style::Text => print_error(name, &format!("{}\n", mistake.report(&text))),
                Style::Json => self.write(&mistakes::with_repair(name, mistake)),
            }
        }
        if all.len() > most {
            let hidden = all.len() - most;
            terminal::report(&format!(
                "note: `{name}` has {hidden} more mistakes, past the {most} that `--most` allows"
            ));
        }
        Ok(match outcome {
            Ok(()) if all.is_empty() => Status::Fine,
            Ok(()) | Err(Error::Syntax(_)) => Status::Found,
            Err(error) if all.is_empty() => {
                let reach = self.runner.job().pipeline.reach(&text);
                report_giving_up(self.runner, name, &error, (reach, 0), &text)
            }
            Err(error) => {
                terminal::fail(format_args!("{error}, so `{name}` may have more mistakes"))
            }
        })
    }

    fn whole(&mut self, input: Box<dyn Read>) -> io::Result<Status> {
        let mut window =
            Window { input, head: Vec::new(), bytes: Vec::new(), consumed: 0, dropped: 0 };
        Ok(match self.runner.check_stream(&mut window)? {
            (Err(Error::Syntax(error)), _) if self.style == Style::Json => {
                self.write(&mistakes::error(self.name, &error, 0, 0));
                Status::Found
            }
            (verdict @ (Ok(()) | Err(Error::Syntax(_))), _) => {
                report(self.name, &verdict, &window.bytes, window.dropped, 0)
            }
            (Err(error), reach) => {
                report_giving_up(self.runner, self.name, &error, (reach, 0), &window.head)
            }
        })
    }
}

/// A reader that still has the last of what it gave, for an error to quote.
struct Window {
    input: Box<dyn Read>,
    /// The first of what it has read.
    head: Vec<u8>,
    bytes: Vec<u8>,
    /// How many of them have been given, and how many came before them.
    consumed: usize,
    dropped: usize,
}

impl BufRead for Window {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.consumed == self.bytes.len() {
            let old = self.bytes.len().saturating_sub(CHUNK);
            self.bytes.drain(..old);
            (self.consumed, self.dropped) = (self.bytes.len(), self.dropped.saturating_add(old));
            self.bytes.resize(self.consumed + CHUNK, 0);
            let length = self.input.read(&mut self.bytes[self.consumed..]);
            self.bytes.truncate(self.consumed + length.as_ref().map_or(0, |&it| it));
            length?;
            self.head.extend(self.bytes[self.consumed..].iter().take(HEAD - self.head.len()));
        }
        Ok(&self.bytes[self.consumed..])
    }

    fn consume(&mut self, amount: usize) {
        self.consumed += amount;
    }
}

impl Read for Window {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?.read(buffer).inspect(|&length| self.consume(length))
    }
}
