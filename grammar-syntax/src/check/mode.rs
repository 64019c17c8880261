//! Chooses how the input is read, and never silently where that is in doubt.

use super::Context;
use super::octets::Numbers;
use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::read::inline::MODES;
use crate::read::{Files, Included};
use crate::syntax::{
    Check, Definition, Document, FileId, Form, GivenLexer, Item, Mode, Place, RuleId, Unit, leaves,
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
    if let Some((lexer, place)) = context.given_lexer {
        if context.inline.mode.is_some() {
            let message = "this brings a lexer of its own, so `input` has no say";
            diagnostics.error(place, message).help("remove the `input` directive");
        }
        return (!context.is_incomplete).then_some(lexer.mode);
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
        if !context.allows(Check::Doubtful) {
            doubts.chain(of_numbers).for_each(|doubt| _ = diagnostics.push(doubt));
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

/// The word for `mode` in an `input` directive.
fn word(mode: Mode) -> &'static str {
    MODES.iter().find(|&&(_, named)| named == mode).map_or("", |&(word, _)| word)
}

/// What messages say that a grammar reads.
pub fn reads(mode: Mode, given: Option<&GivenLexer>) -> &'static str {
    given.map_or(word(mode), |it| it.reads)
}

/// The help for what needs our own lexer. It is `otherwise` unless the grammar brings another.
pub fn lexer_help(given: Option<&GivenLexer>, otherwise: &'static str) -> &'static str {
    given.map_or(otherwise, |it| it.help)
}

fn describe(mode: Mode) -> (&'static str, &'static str) {
    match mode {
        Mode::Contextual => ("tokens", "take the longest terminal that can come next"),
        Mode::Words => ("words", "split the input at white space"),
        Mode::Chars => ("characters", "match every character exactly, skipping nothing"),
        Mode::Bytes => ("bytes", "match every byte exactly"),
        _ => ("tokens", "skip white space and take the longest terminal"),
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
