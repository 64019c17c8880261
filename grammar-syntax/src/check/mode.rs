//! Chooses how the input is read, and never silently where that is in doubt.

use super::Context;
use super::octets::Numbers;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::read::inline::MODES;
use crate::read::{Files, Included};
use crate::syntax::{
    Check, Definition, Document, FileId, Form, Item, Mode, Place, RuleId, Unit, leaves,
};

/// A reason to read the input one way.
pub(super) struct Vote {
    mode: Mode,
    place: Place,
    /// What it is, as in "strings read tokens".
    voter: String,
}

/// How a file reads unless `input` says otherwise, and its reader's doubt about that.
pub(super) struct FileMode {
    file: FileId,
    mode: Mode,
    doubt: Option<Diagnostic>,
}

pub(super) fn of_files(included: &Included) -> Vec<FileMode> {
    let of_file = |(file, document): &(FileId, Document)| FileMode {
        file: *file,
        mode: document.mode.unwrap_or(Mode::Chars),
        doubt: document.mode_doubt.clone(),
    };
    included.documents.iter().map(of_file).collect()
}

pub(super) fn choose(
    rules: &[Definition],
    checked: &[RuleId],
    file_modes: &[FileMode],
    context: &Context<'_>,
    diagnostics: &mut Diagnostics,
) -> Option<Mode> {
    let antlr = file_modes
        .iter()
        .find(|it| it.mode == Mode::Antlr)
        .map(|it| context.files.get(it.file).included_at);
    let own = context.inline.generation.lexer.as_ref().map(|it| (Mode::Own, it.path));
    if let Some((mode, place)) = own.or(antlr.map(|place| (Mode::Antlr, place))) {
        if context.inline.mode.is_some() {
            let message = "this brings a lexer of its own, so `input` has no say";
            diagnostics.error(place, message).help("remove the `input` directive");
        }
        return Some(mode).filter(|_| !context.is_incomplete);
    }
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
    inline.extend(context.inline.skip_nests.iter().map(|nest| skip(nest.place)));
    inline.sort_by_key(|vote| vote.place);

    let mut votes = file_votes(&items, file_modes, context.files);
    // Strings and characters go along with a file, but bytes cannot.
    let follows_files = !votes.is_empty();
    votes.extend(inline.into_iter().filter(|vote| !follows_files || vote.mode == Mode::Bytes));
    let Some(first) = votes.first() else {
        return Some(Mode::Chars);
    };
    let Some(other) = votes.iter().find(|vote| vote.mode != first.mode) else {
        let is_reached = |doubt: &Diagnostic| items.iter().any(|it| doubt.place.holds(it.place));
        let doubts = file_modes.iter().filter_map(|it| it.doubt.clone()).filter(is_reached);
        let of_numbers = Numbers::new(&items).doubt(first.mode, context.files);
        for doubt in doubts.chain(of_numbers).filter(|_| !context.allows(Check::Doubtful)) {
            diagnostics.push(doubt);
        }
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
    match mode {
        Mode::Antlr => "the tokens of its ANTLR lexer",
        Mode::Own => "the tokens of its own `lexer`",
        _ => MODES.iter().find(|&&(_, named)| named == mode).map_or("", |&(word, _)| word),
    }
}

/// The help for what needs our own lexer. It is `otherwise` unless the grammar brings another.
pub fn lexer_help(mode: Mode, otherwise: &'static str) -> &'static str {
    match mode {
        Mode::Antlr => "do this with a lexer rule in the ANTLR grammar",
        Mode::Own => "do this in the lexer, and give its token a name with an arm",
        _ => otherwise,
    }
}

fn describe(mode: Mode) -> (&'static str, &'static str) {
    match mode {
        Mode::Tokens | Mode::Antlr | Mode::Own => {
            ("tokens", "skip white space and take the longest terminal")
        }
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
        Form::Nested(..) => (Mode::Tokens, "`nested` reads"),
        Form::Class { unit: Unit::Byte, .. } | Form::Values(..) => {
            (Mode::Bytes, "byte literals read")
        }
        Form::Class { .. } => (Mode::Chars, "character literals read"),
        _ => return None,
    };
    Some(Vote { mode, place: item.place, voter: voter.into() })
}

fn file_votes(items: &[&Item], modes: &[FileMode], files: &Files) -> Vec<Vote> {
    let numbers = Numbers::new(items);
    let vote = |&FileMode { file: id, mode, .. }: &FileMode| {
        let file = files.get(id);
        let are_octets = file.conventions.numbers_can_be_octets && numbers.are_octets(id);
        let mode = if are_octets { Mode::Bytes } else { mode };
        Vote { mode, place: file.included_at, voter: format!("`{}` reads", file.name) }
    };
    modes.iter().map(vote).collect()
}
