//! Tells the dialect from the whole file: each dialect reads it, and one must make the best sense.

use super::{Dialect, Reading};
use crate::diagnostic::Diagnostics;
use crate::read::cursor::Cursor;
use crate::syntax::{Document, Form, Item, Place, Sequence};

/// Where several read a file alike, the first is taken.
const DIALECTS: [Dialect; 4] = [Dialect::Wirth, Dialect::W3c, Dialect::Sql, Dialect::Iso];

impl Dialect {
    fn help(self) -> &'static str {
        match self {
            Self::W3c => "include it `as w3c` if `[ ]` is a class of characters",
            Self::Iso => "include it `as iso` if names have spaces in them",
            Self::Wirth => "include it `as wirth` if `[ ]` is an option and `{ }` a repetition",
            Self::Sql => "include it `as sql` if `[ ]` is an option and `{ }` only a group",
        }
    }
}

/// Whether `text` has rules, and is read with no mistake and no doubt.
pub fn can_read(text: Cursor<'_>) -> bool {
    let mut diagnostics = Diagnostics::default();
    let rules = read(text, &mut diagnostics).definitions;
    !diagnostics.has_errors() && !rules.is_empty() && rules.iter().all(|it| it.remarks.is_empty())
}

pub fn read(text: Cursor<'_>, diagnostics: &mut Diagnostics) -> Document {
    let mut readings = DIALECTS.map(|dialect| Reading::new(text, dialect));
    // With mistakes in every dialect, those of the one that got furthest are the real ones.
    readings.sort_by_key(|it| {
        (
            it.mistakes.len(),
            std::cmp::Reverse(it.mistakes.first().map(|it| it.place)),
            it.oddities.len(),
        )
    });
    let [best, others @ ..] = readings;
    // What others can read has no commas, so to ISO 14977 its sequences would be undefined names.
    let is_rival = |it: &&Reading| {
        it.mistakes.is_empty()
            && it.oddities.len() == best.oddities.len()
            && it.dialect != Dialect::Iso
    };
    let differs =
        |rival: &Reading| Some((rival.dialect, first_difference(&best.document, &rival.document)?));
    let Some((rival, place)) = others.iter().filter(is_rival).find_map(differs) else {
        return best.report(diagnostics);
    };
    let message = "this file can be read in two dialects of EBNF, which differ on what this means";
    let error = diagnostics.error(place, message).help(best.dialect.help()).help(rival.help());
    if matches!(place, Place::File(_, start, _) if !text.text[start..].starts_with(['[', '{'])) {
        error.help("or quote this if it is a terminal, and put a comment in `/* */`");
    }
    Document { is_incomplete: true, ..best.document }
}

fn first_difference(one: &Document, other: &Document) -> Option<Place> {
    let mut pairs = one.definitions.iter().zip(&other.definitions);
    let (rule, twin) = pairs.find(|(rule, twin)| rule.alternatives != twin.alternatives)?;
    Some(inside(&rule.alternatives, &twin.alternatives).unwrap_or(rule.name.place))
}

fn inside(one: &[Sequence], other: &[Sequence]) -> Option<Place> {
    let mut pairs =
        one.iter().zip(other).flat_map(|(one, other)| one.items.iter().zip(&other.items));
    let Some(pair) = pairs.find(|(item, twin)| item != twin) else {
        // What is an item to one may be a comment to the other.
        let extra = |(one, other): (&Sequence, &Sequence)| {
            Some(one.items.get(other.items.len()).or(other.items.get(one.items.len()))?.place)
        };
        return one.iter().zip(other).find_map(extra);
    };
    match pair {
        (Item { form: Form::Group(one), place }, Item { form: Form::Group(other), .. }) => {
            inside(one, other).or(Some(*place))
        }
        (item, _) => Some(item.place),
    }
}
