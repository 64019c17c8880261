//! The language's own errors, drawn by ariadne.

use ariadne::{Config, IndexType, Label, Report, ReportKind, Source};
use std::io::{self, IsTerminal};
use std::ops::Range;

pub struct Problem {
    message: String,
    span: Range<usize>,
    note: Option<(&'static str, Range<usize>)>,
    help: Option<String>,
}

impl From<&grammar_runtime::Mistake> for Problem {
    fn from(mistake: &grammar_runtime::Mistake) -> Self {
        Self {
            note: mistake.opener().map(|span| ("this is not closed", span)),
            help: Some(mistake.repair().to_owned()),
            ..Self::new(mistake.error().message(), mistake.error().span())
        }
    }
}

impl From<grammar_runtime::Error> for Problem {
    fn from(error: grammar_runtime::Error) -> Self {
        // A parse that gives up has no place.
        Self::new(error.message(), error.span().unwrap_or_default())
    }
}

impl Problem {
    pub fn new(message: impl ToString, span: Range<usize>) -> Self {
        Self { message: message.to_string(), span, note: None, help: None }
    }

    pub fn start(&self) -> usize {
        self.span.start
    }

    pub fn with_note(self, note: &'static str, span: Range<usize>) -> Self {
        Self { note: Some((note, span)), ..self }
    }

    pub fn draw(&self, path: &str, source: &str) -> io::Result<()> {
        let label =
            |text: &str, span: &Range<usize>| Label::new((path, span.clone())).with_message(text);
        let config =
            Config::new().with_index_type(IndexType::Byte).with_color(io::stderr().is_terminal());
        // The source may hold anything, and a terminal would obey its control characters.
        let shown = source.replace(|c: char| c.is_ascii_control() && !c.is_ascii_whitespace(), "?");
        let shown = shown.replace(|c: char| matches!(c, '\u{80}'..='\u{9F}'), "¿");
        let mut report = Report::build(ReportKind::Error, (path, self.span.clone()))
            .with_config(config)
            .with_message(&self.message)
            .with_label(label("here", &self.span))
            .with_labels(self.note.iter().map(|(text, span)| label(text, span)));
        report.with_helps(&self.help);
        report.finish().eprint((path, Source::from(shown)))
    }
}
