//! `grammar check`.

use crate::lines::Lines;
use crate::{Status, terminal};
use grammar_cli::runner::Runner;
use grammar_cli::text::on_one_line;
use grammar_runtime::{Error, Reach};
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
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

pub fn check(runner: &Runner<'_>, files: &[PathBuf], scope: Scope) -> Status {
    let standard_input = [PathBuf::from(STANDARD_INPUT)];
    let check_file = |path: &PathBuf| {
        let name = name(path);
        let status = open(path).and_then(|input| match scope {
            Scope::FirstMistake => check_whole(runner, &name, input),
            Scope::EachLine => check_lines(runner, &name, input),
            Scope::AllMistakes(most) => check_all(runner, &name, input, most),
        });
        status.unwrap_or_else(|error| terminal::fail(format_args!("cannot read `{name}`: {error}")))
    };
    if files.is_empty() { &standard_input } else { files }
        .iter()
        .map(check_file)
        .fold(Status::Fine, Status::max)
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

fn check_lines(runner: &Runner<'_>, name: &str, input: Box<dyn Read>) -> io::Result<Status> {
    let (mut status, mut lines) = (Status::Fine, Lines::new(BufReader::new(input)));
    for number in 0.. {
        let Some(line) = lines.next()? else { break };
        let verdict = runner.check(line);
        status = status.max(match &verdict {
            Ok(()) | Err(Error::Syntax(_)) => report(name, &verdict, line, 0, number),
            Err(error) => report_giving_up(
                runner,
                name,
                error,
                (runner.job().pipeline.reach(line), number),
                line,
            ),
        });
        if verdict.is_err() && line.trim_ascii().is_empty() {
            terminal::report("note: this line is blank, and `--lines` checks blank lines too");
        }
    }
    Ok(status)
}

fn check_all(
    runner: &Runner<'_>,
    name: &str,
    mut input: Box<dyn Read>,
    most: usize,
) -> io::Result<Status> {
    let mut text = Vec::new();
    input.read_to_end(&mut text)?;
    let mistakes = match runner.mistakes(&text) {
        Ok(mistakes) => mistakes,
        Err(error) => return Ok(report(name, &Err(error), &text, 0, 0)),
    };
    for mistake in mistakes.iter().take(most) {
        let error = Error::Syntax(*mistake.error());
        print_error(name, &format!("{}\nhelp: {}\n", error.report(&text), mistake.repair()));
    }
    if mistakes.len() > most {
        let hidden = mistakes.len() - most;
        terminal::report(&format!(
            "note: `{name}` has {hidden} more mistakes, past the {most} that `--most` allows"
        ));
    }
    Ok(if mistakes.is_empty() { Status::Fine } else { Status::Found })
}

fn check_whole(runner: &Runner<'_>, name: &str, input: Box<dyn Read>) -> io::Result<Status> {
    let mut window = Window { input, head: Vec::new(), bytes: Vec::new(), consumed: 0, dropped: 0 };
    Ok(match runner.check_stream(&mut window)? {
        (verdict @ (Ok(()) | Err(Error::Syntax(_))), _) => {
            report(name, &verdict, &window.bytes, window.dropped, 0)
        }
        (Err(error), reach) => report_giving_up(runner, name, &error, (reach, 0), &window.head),
    })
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
