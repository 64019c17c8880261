//! The notations that a file can be in. A new one is a reader and a line in [`NOTATIONS`].

use super::cursor::Cursor;
use super::{Parsed, abnf, bnf, ebnf, gbnf, nltk, rfc};
use crate::diagnostic::Diagnostics;
use crate::lists::CollectVec;
use crate::syntax::{Document, Placed};
use std::path::Path;

pub const NOTATIONS: &[&Notation] = &[
    &abnf::ABNF,
    &bnf::BNF,
    &ebnf::EBNF,
    &gbnf::GBNF,
    &nltk::NLTK,
    &rfc::RFC,
    &ebnf::W3C,
    &ebnf::ISO,
    &ebnf::WIRTH,
    &ebnf::SQL,
];

#[derive(Debug)]
pub struct Notation {
    /// The word after `as`. Its extensions will do there too.
    pub name: &'static str,
    pub extensions: &'static [&'static str],
    pub(super) read: fn(Cursor<'_>, &mut Diagnostics) -> Document,
    /// For a whole document: its text, with all but one section blanked.
    pub(super) section: Option<fn(&str, &Placed) -> Parsed<String>>,
}

impl Notation {
    pub fn named(word: &str) -> Option<&'static Self> {
        let by_name = NOTATIONS.iter().find(|it| it.name.eq_ignore_ascii_case(word));
        by_name.copied().or_else(|| Self::of_extension(word))
    }

    pub fn of_path(path: &str) -> Option<&'static Self> {
        Self::of_extension(Path::new(path).extension()?.to_str()?)
    }

    fn of_extension(extension: &str) -> Option<&'static Self> {
        let is_its = |its: &&str| its.eq_ignore_ascii_case(extension);
        NOTATIONS.iter().copied().find(|it| it.extensions.iter().any(is_its))
    }

    /// "`abnf`, `bnf`, …"
    pub fn all_names() -> String {
        NOTATIONS.iter().map(|it| format!("`{}`", it.name)).collect_vec().join(", ")
    }
}
