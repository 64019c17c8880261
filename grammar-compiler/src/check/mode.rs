//! Chooses how the input is read, and never silently where that is in doubt.

use super::Context;
use crate::diagnostic::Diagnostics;
use crate::read::inline::MODES;
use crate::read::{Files, Included};
use crate::syntax::{Definition, FileId, Form, Item, Mode, Notation, Place, RuleId, Unit, leaves};
use std::collections::HashMap;

/// A reason to read the input one way.
pub(super) struct Vote {
    mode: Mode,
    place: Place,
    /// What it is, as in "strings read tokens".
    voter: String,
}

/// How each file reads. An ABNF file's mode also depends on what a start reaches.
pub(super) fn of_files(included: &Included, files: &Files) -> Vec<(FileId, Mode)> {
    let has_white_space = |rule: &Definition| {
        let mut found = false;
        leaves(&rule.alternatives, &mut |item| {
            if let Form::Text { text, .. } = &item.form {
                found |= !text.is_empty() && text.trim().is_empty();
            }
        });
        found
    };
    let modes = included.documents.iter().map(|(file, document)| match files.get(*file).notation {
        Notation::Nltk => (*file, Mode::Words),
        Notation::Bnf if !document.definitions.iter().any(has_white_space) => (*file, Mode::Tokens),
        _ => (*file, Mode::Chars),
    });
    modes.collect()
}

pub(super) fn choose(
    rules: &[Definition],
    checked: &[RuleId],
    file_modes: Vec<(FileId, Mode)>,
    context: &Context<'_>,
    diagnostics: &mut Diagnostics,
) -> Option<Mode> {
    if context.inline.mode.is_some() || context.inline.has_lost_mode || context.is_incomplete {
        return context.inline.mode;
    }
    // These say how characters make tokens, so neither a file nor a character literal has a say.
    if !context.inline.token_rules.is_empty() || !context.inline.skip_rules.is_empty() {
        return Some(Mode::Tokens);
    }
    let mut items = Vec::new();
    for rule in checked {
        leaves(&rules[rule.index()].alternatives, &mut |item| items.push(item));
    }
    let mut inline: Vec<Vote> = items.iter().filter_map(|item| inline_vote(item)).collect();
    let skip = |place| Vote { mode: Mode::Tokens, place, voter: "`skip` reads".into() };
    inline.extend(context.inline.skips.iter().map(|pattern| skip(pattern.place)));
    inline.sort_by_key(|vote| vote.place);

    let mut votes = file_votes(&items, file_modes, context.files);
    // Strings and characters go along with a file, but bytes cannot.
    let follows_files = !votes.is_empty();
    votes.extend(inline.into_iter().filter(|vote| !follows_files || vote.mode == Mode::Bytes));
    let Some(first) = votes.first() else {
        return Some(Mode::Chars);
    };
    let Some(other) = votes.iter().find(|vote| vote.mode != first.mode) else {
        return Some(first.mode);
    };
    let message = format!(
        "this grammar must say how its input is read: {} {}, but {} {}",
        first.voter,
        describe(first.mode).0,
        other.voter,
        describe(other.mode).0
    );
    let error = diagnostics.error(other.place, message);
    for mode in [first.mode, other.mode] {
        error.help(format!("add `input {};` to {}", word(mode), describe(mode).1));
    }
    None
}

pub fn word(mode: Mode) -> &'static str {
    MODES.iter().find(|&&(_, named)| named == mode).map_or("", |&(word, _)| word)
}

fn describe(mode: Mode) -> (&'static str, &'static str) {
    match mode {
        Mode::Tokens => ("tokens", "skip white space and take the longest terminal"),
        Mode::Contextual => ("tokens", "take the longest terminal that can come next"),
        Mode::Words => ("words", "split the input at white space"),
        Mode::Chars => ("characters", "match every character exactly, skipping nothing"),
        Mode::Bytes => ("bytes", "match every byte exactly"),
    }
}

fn inline_vote(item: &Item) -> Option<Vote> {
    let (mode, voter) = match &item.form {
        _ if item.place.file().is_some() => return None,
        Form::Text { text, .. } if !text.is_empty() => (Mode::Tokens, "strings read"),
        Form::Regex(_) => (Mode::Tokens, "regexes read"),
        Form::Class { unit: Unit::Byte, .. } | Form::Values(..) => {
            (Mode::Bytes, "byte literals read")
        }
        Form::Class { .. } => (Mode::Chars, "character literals read"),
        _ => return None,
    };
    Some(Vote { mode, place: item.place, voter: voter.into() })
}

fn file_votes(items: &[&Item], mut modes: Vec<(FileId, Mode)>, files: &Files) -> Vec<Vote> {
    let mut highest: HashMap<FileId, u32> = HashMap::new();
    for item in items {
        let value = match &item.form {
            Form::Values(Unit::Number, values) => values.iter().copied().max(),
            Form::Class { unit: Unit::Number, ranges, .. } => {
                ranges.iter().map(|range| range.1).max()
            }
            _ => None,
        };
        if let Some((file, value)) = item.place.file().zip(value) {
            highest
                .entry(file)
                .and_modify(|highest| *highest = value.max(*highest))
                .or_insert(value);
        }
    }
    // Values past %x7F but not %xFF speak of octets. A file of only ASCII reads the same either way.
    let are_octets = highest.values().max().is_some_and(|value| (0x80..=0xFF).contains(value));
    for (file, mode) in &mut modes {
        let is_abnf = files.get(*file).notation == Notation::Abnf;
        if is_abnf
            && (are_octets || highest.get(file).is_some_and(|value| (0x80..=0xFF).contains(value)))
        {
            *mode = Mode::Bytes;
        }
    }
    let vote = |(file, mode)| {
        let file = files.get(file);
        Vote { mode, place: file.included_at, voter: format!("`{}` reads", file.name) }
    };
    modes.into_iter().map(vote).collect()
}
