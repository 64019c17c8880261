//! The `grammar` command.

mod arguments;
mod check;
mod generate;
mod lines;
mod mistakes;
mod questions;
mod terminal;

use arguments::{Arguments, Command, Format, Reading};
use check::Scope;
use clap::Parser;
use grammar_cli::runner::Runner;
use grammar_cli::text::printable;
use grammar_cli::{explain, load};
use grammar_compiler::Built;
use grammar_compiler::syntax::Preference;
use grammar_runtime::Error;
use std::io::{self, BufWriter, ErrorKind, Read, Write};
use std::path::Path;
use std::process::ExitCode;

/// The exit status. The worse of two is the greater.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Status {
    Fine,
    /// An input is rejected, or a search has found what it looked for.
    Found,
    Failed,
}

impl Status {
    fn of(verdict: &Result<(), Error>) -> Self {
        match verdict {
            Ok(()) => Self::Fine,
            Err(Error::Syntax(_)) => Self::Found,
            Err(_) => Self::Failed,
        }
    }
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let has_verdict = !matches!(arguments.command, Command::Generate(_));
    let mut out = BufWriter::new(Output { has_verdict });
    let status = match run(arguments, &mut out).and_then(|status| out.flush().map(|()| status)) {
        Ok(status) => status,
        // Whoever was reading has all that they wanted.
        Err(error) if error.kind() == ErrorKind::BrokenPipe => Status::Fine,
        Err(error) => terminal::fail(format_args!("cannot write the output: {error}")),
    };
    ExitCode::from(status as u8)
}

/// Standard output. A command whose exit status is a verdict goes on when nobody is reading.
struct Output {
    has_verdict: bool,
}

impl Output {
    fn or_if_closed<T>(&self, result: io::Result<T>, otherwise: T) -> io::Result<T> {
        match result {
            Err(error) if self.has_verdict && error.kind() == ErrorKind::BrokenPipe => {
                Ok(otherwise)
            }
            other => other,
        }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.or_if_closed(io::stdout().write(bytes), bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.or_if_closed(io::stdout().flush(), ())
    }
}

/// The grammar, after printing its errors and warnings.
fn compile(path: &Path, reading: &Reading, is_lesson: bool) -> Option<Built> {
    let Reading { notation, section, start, allow_code, prefer } = reading.clone();
    let loaded = load::load_file(
        path,
        &load::Options {
            notation,
            section,
            start,
            is_lesson,
            allows_code: allow_code,
            preference: prefer
                .map(|it| if it == "first" { Preference::First } else { Preference::Longest }),
            directives: String::new(),
        },
    );
    loaded.messages.iter().for_each(|message| terminal::report(&format!("{message}\n")));
    loaded.built
}

/// An error is one in writing to `out`. Every other has been reported.
fn run(Arguments { command, reading }: Arguments, out: &mut dyn Write) -> io::Result<Status> {
    let Some(built) =
        compile(command.grammar(), &reading, matches!(command, Command::Explain { .. }))
    else {
        return Ok(Status::Failed);
    };
    let runner = Runner::new(&built);
    match command {
        Command::Check { files, all, lines, most, format, .. } => {
            let scope = match (all, lines) {
                (true, _) => Scope::AllMistakes(most),
                (_, true) => Scope::EachLine,
                _ => Scope::FirstMistake,
            };
            check::check(&runner, &files, scope, format, out)
        }
        Command::Tree { file, format, .. } => {
            tree(&runner, file.as_deref().unwrap_or(check::STANDARD_INPUT.as_ref()), format, out)
        }
        Command::Explain { input: Some(input), dot: true, .. } => {
            let verdict = explain::dot(&runner, input.as_bytes(), out)?;
            Ok(check::report("<input>", &verdict, input.as_bytes(), 0, 0))
        }
        Command::Explain { input, .. } => {
            Ok(Status::of(&explain::explain(&runner, input.as_deref(), out)?))
        }
        Command::Generate(options) => generate::generate(&runner, &options, out),
        Command::Lint { search, most, .. } => questions::lint(&runner, search, most, out),
        Command::Compare { first, second, search } => match compile(&second, &reading, false) {
            Some(other) => {
                questions::compare([&runner, &Runner::new(&other)], [&first, &second], search, out)
            }
            None => Ok(Status::Failed),
        },
    }
}

fn tree(
    runner: &Runner<'_>,
    path: &Path,
    format: Format,
    out: &mut dyn Write,
) -> io::Result<Status> {
    let (name, mut input) = (check::name(path), Vec::new());
    if let Err(error) = check::open(path).and_then(|mut it| it.read_to_end(&mut input)) {
        return Ok(terminal::fail(format_args!("cannot read `{name}`: {error}")));
    }
    let text = match (runner.tree(&input), format) {
        (Ok(tree), Format::Text) => printable(&format!("{tree:#}")),
        (Ok(tree), Format::Json) => terminal::json(&tree.root().json().to_string()),
        (Ok(tree), Format::Dot) => printable(&tree.dot().to_string()),
        (Err(error @ Error::Syntax(_)), _) => {
            return Ok(check::report(&name, &Err(error), &input, 0, 0));
        }
        (Err(error), _) => {
            let reach = runner.for_tree(runner.job()).reach(&input);
            return Ok(check::report_giving_up(runner, &name, &error, (reach, 0), &input));
        }
    };
    writeln!(out, "{text}").map(|()| Status::Fine)
}
