//! Writes the `Alphabet`.

use super::Blob;
use crate::lexer::{Alphabet, Partition};
use crate::syntax::Mode;
use grammar_tables::Class;

pub fn write(alphabet: &Alphabet) -> Blob {
    write_letters(alphabet.mode, &alphabet.partition, &alphabet.kind_classes)
}

pub fn write_letters(mode: Mode, partition: &Partition, kind_classes: &[u32]) -> Blob {
    let small_letters = partition.first_letters(if mode == Mode::Bytes { 256 } else { 128 });
    // The class of each byte that is a symbol by itself.
    let mut byte_classes = Vec::new();
    if !mode.is_lexed() && !kind_classes.is_empty() {
        byte_classes.extend(small_letters.iter().map(|&kind| kind_classes[kind as usize]));
        byte_classes.resize(256, Class::UNKNOWN.0);
    }
    let mut blob = Blob::default();
    blob.number(mode as usize);
    blob.numbers(&small_letters);
    blob.records(&partition.runs);
    blob.numbers(kind_classes);
    blob.wide_only_bytes(&Blob::halves(&byte_classes));
    blob
}
