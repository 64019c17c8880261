//! The line and the column at evenly spaced offsets of a long input, so that those of any node are quickly
//! found. These *marks* lie after a tree's nodes.

use super::{Element, Source};
use crate::error::Position;

const MARK_WORDS: usize = 2;
/// Counting from the last mark takes a few dozen nanoseconds over so many bytes. A tree of few nodes needs
/// few marks, however long its input.
const LEAST_BYTES: usize = 512;
const LEAST_NODES: usize = 8;

/// How many words of marks a tree should have, given the words of its nodes and those that it can spare.
pub(super) fn words_for(input: &[u8], node_words: usize, spare: usize) -> usize {
    let marks = (input.len() / LEAST_BYTES).min(node_words / Element::WORDS / LEAST_NODES);
    marks.min(spare / MARK_WORDS) * MARK_WORDS
}

fn stride(source: Source<'_>, marks: usize) -> usize {
    source.input.len() / (marks + 1) + 1
}

pub(super) fn mark(source: Source<'_>, words: &mut [u32]) {
    let marks: &mut [[u32; MARK_WORDS]] = words.as_chunks_mut().0;
    let (mut position, stretches) =
        (Position::START, source.input.chunks(stride(source, marks.len())));
    for (mark, bytes) in marks.iter_mut().zip(stretches) {
        position.advance(source.tables.mode, bytes);
        *mark = [position.line, position.column];
    }
}

pub(super) fn position(source: Source<'_>, words: &[u32], offset: usize) -> Position {
    let marks: &[[u32; MARK_WORDS]] = words.as_chunks().0;
    let stride = stride(source, marks.len());
    let mut position = match (offset / stride).checked_sub(1).map(|index| marks[index]) {
        Some([line, column]) => Position { offset: offset / stride * stride, line, column },
        None => Position::START,
    };
    position.advance(source.tables.mode, &source.input[position.offset..offset]);
    position
}
