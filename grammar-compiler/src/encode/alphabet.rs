//! Writes the runtime's `Alphabet`.

use super::Blob;
use super::described::Described;
use crate::analysis::labels::Labels;
use crate::lexer::Alphabet;
use crate::limits::Limit;
use crate::plain::Grammar;
use crate::syntax::Mode;
use grammar_runtime::__private::Class;

fn small_letters(alphabet: &Alphabet) -> Vec<u32> {
    alphabet.partition.first_letters(if alphabet.mode == Mode::Bytes { 256 } else { 128 })
}

/// The class of each byte that is a symbol by itself. Empty with a lexer.
fn byte_classes(alphabet: &Alphabet) -> Vec<u32> {
    if alphabet.mode.is_lexed() {
        return Vec::new();
    }
    let mut classes: Vec<u32> =
        small_letters(alphabet).iter().map(|&kind| alphabet.kind_classes[kind as usize]).collect();
    classes.resize(256, Class::UNKNOWN.0);
    classes
}

/// The table, and the text of its terminals. `written` is the grammar before its conversion.
pub fn write(
    alphabet: &Alphabet,
    written: &Grammar,
    labels: &Labels,
) -> Result<(Blob, String), Limit> {
    let Described { rows, label_count, covers, text } = Described::new(alphabet, written, labels);
    Limit::TerminalText.budget().spend(text.len())?;

    let mut blob = Blob::default();
    blob.number(alphabet.mode as usize);
    blob.numbers(&small_letters(alphabet));
    blob.records(&alphabet.partition.runs);
    blob.numbers(&alphabet.kind_classes);
    blob.numbers(&alphabet.lexer.states);
    alphabet.lexer.starts.iter().for_each(|&start| blob.number(start as usize));
    blob.records(&rows);
    blob.number(label_count);
    blob.lists(&covers);
    blob.wide_only_halves(&byte_classes(alphabet));
    Ok((blob, text))
}
