//! The notations that a file can be in. A new one is a reader and a line in [`NOTATIONS`].

use super::cursor::Cursor;
use super::ebnf::Dialect;
use super::{Load, Parsed, abnf, antlr, bnf, ebnf, gbnf, nltk, rfc, textbook};
use crate::diagnostic::Diagnostics;
use crate::syntax::{Document, FileId, Placed};
use std::path::Path;

pub const NOTATIONS: &[Notation] = &[
    Notation::new("abnf", &["abnf"], abnf::read),
    Notation {
        read_linked: Some(antlr::read),
        ..Notation::new("antlr", &["g4", "g"], antlr::read_alone)
    },
    Notation::new("bnf", &["bnf"], bnf::read),
    Notation { is_ebnf: true, ..Notation::new("ebnf", &["ebnf"], ebnf::read) },
    Notation::new("gbnf", &["gbnf"], gbnf::read),
    Notation::new("nltk", &["cfg", "nltk", "pcfg"], nltk::read),
    Notation { read_section: Some(rfc::read_section), ..Notation::new("rfc", &[], rfc::read) },
    Notation::dialect("w3c", |text, found| ebnf::read_as(Dialect::W3c, text, found)),
    Notation::dialect("iso", |text, found| ebnf::read_as(Dialect::Iso, text, found)),
    Notation::dialect("wirth", |text, found| ebnf::read_as(Dialect::Wirth, text, found)),
    Notation::dialect("sql", |text, found| ebnf::read_as(Dialect::Sql, text, found)),
];

/// Only the command and the playground read this one.
pub const TEXTBOOK: Notation = Notation::new("textbook", &[], textbook::read);

type Read = fn(Cursor<'_>, &mut Diagnostics) -> Document;
type ReadLinked = fn(Cursor<'_>, Load<'_>, &mut Diagnostics) -> Document;

#[derive(Debug)]
pub struct Notation {
    /// The word after `as`. Its extensions will do there too.
    pub name: &'static str,
    pub extensions: &'static [&'static str],
    pub(super) read: Read,
    /// For a notation whose files name others.
    pub(super) read_linked: Option<ReadLinked>,
    pub(super) is_ebnf: bool,
    /// For a whole document: reads the rules of the section with some number.
    pub(super) read_section: Option<fn(Cursor<'_>, &Placed) -> Parsed<Document>>,
}

impl Notation {
    const fn new(name: &'static str, extensions: &'static [&'static str], read: Read) -> Self {
        Self { name, extensions, read, read_linked: None, is_ebnf: false, read_section: None }
    }

    const fn dialect(name: &'static str, read: Read) -> Self {
        Self { is_ebnf: true, ..Self::new(name, &[], read) }
    }

    pub fn named(word: &str) -> Option<&'static Self> {
        let mut all = NOTATIONS.iter().chain([&TEXTBOOK]);
        all.find(|it| it.name.eq_ignore_ascii_case(word)).or_else(|| Self::of_extension(word))
    }

    pub fn of_path(path: &str) -> Option<&'static Self> {
        Self::of_extension(Path::new(path).extension()?.to_str()?)
    }

    /// The notation that `text` names in its first words.
    pub fn of_text(text: &str) -> Option<&'static Self> {
        let is_rfc = text.lines().take(50).any(|it| it.starts_with("Request for Comments:"));
        let is_antlr = antlr::is_antlr(Cursor { file: FileId(0), text, at: 0 });
        Self::named(if is_antlr {
            "antlr"
        } else if is_rfc {
            "rfc"
        } else {
            return None;
        })
    }

    /// Whether `text` has a mistake in this notation. A text that names the notation never counts.
    pub(super) fn refuses(&self, text: Cursor<'_>) -> bool {
        let mut diagnostics = Diagnostics::default();
        let is_named = Self::of_text(text.text).is_some_and(|it| it.name == self.name);
        (self.read)(text, &mut diagnostics);
        !is_named && diagnostics.has_errors()
    }

    fn of_extension(extension: &str) -> Option<&'static Self> {
        let is_its = |its: &&str| its.eq_ignore_ascii_case(extension);
        NOTATIONS.iter().find(|it| it.extensions.iter().any(is_its))
    }

    /// "`abnf`, `bnf`, …"
    pub fn all_names() -> String {
        NOTATIONS.iter().map(|it| format!("`{}`", it.name)).collect::<Vec<_>>().join(", ")
    }
}
