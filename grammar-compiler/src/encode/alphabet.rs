//! Writes the runtime's `Alphabet`.

use super::Blob;
use super::described::Described;
use super::loops::Loops;
use crate::analysis::labels::Labels;
use crate::lexer::Alphabet;
use crate::limits::Limit;
use crate::plain::Grammar;
use crate::syntax::Mode;
use grammar_runtime::__private::{self as tables, Class, NONE};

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
    let (mut loops, mut direct_letters) = (Loops::default(), Vec::new());
    let compact = write_lexer(&alphabet.lexer.states, &alphabet.lexer.starts);
    if let Some(direct) = &alphabet.lexer.direct {
        let mut states = direct.states.clone();
        for &state in &direct.looping {
            let stays = |letter: u32| {
                direct.states[(state + letter) as usize + tables::Alphabet::STATE_HEADER] == state
            };
            states[state as usize - 1] =
                loops.of_state(&alphabet.partition.runs, 0x7F, stays).unwrap_or(NONE);
        }
        blob.append_each(&write_lexer(&states, &direct.starts), &compact);
        direct_letters.extend(small_letters(alphabet).iter().map(|&letter| letter as u8));
        direct_letters.resize(256, 0);
    } else {
        blob.append_each(&compact, &compact);
    }
    blob.records(&rows);
    blob.number(label_count);
    blob.lists(&covers);
    super::commands::write(alphabet, written, labels, &mut blob);
    blob.wide_only_halves(&byte_classes(alphabet));
    blob.wide_only_bytes(&direct_letters);
    blob.wide_only_bytes(&loops.bytes);
    Ok((blob, text))
}

fn write_lexer(states: &[u32], starts: &[u32]) -> Blob {
    let mut blob = Blob::default();
    blob.numbers(states);
    (0..2).for_each(|index| blob.number(starts.get(index).map_or(0, |&it| it as usize)));
    blob
}
