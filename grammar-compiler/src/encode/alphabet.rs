//! Writes the `Alphabet`.

use super::Blob;
use crate::lexer::Alphabet;
use crate::syntax::Mode;
use grammar_tables::Class;

pub(super) fn small_letters(alphabet: &Alphabet) -> Vec<u32> {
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

pub fn write(alphabet: &Alphabet) -> Blob {
    let mut blob = Blob::default();
    blob.number(alphabet.mode as usize);
    blob.numbers(&small_letters(alphabet));
    blob.records(&alphabet.partition.runs);
    blob.numbers(&alphabet.kind_classes);
    blob.wide_only_bytes(&Blob::halves(&byte_classes(alphabet)));
    blob
}
