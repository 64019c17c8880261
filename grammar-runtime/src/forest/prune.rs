//! Walks down from the root, and keeps only the cells that are part of a real parse.

use super::cells::{Cells, Child, filled, push};
use super::record::Recorder;
use super::tail::{DEFERRED, Known};
use crate::Error;
use crate::tables::NONE;
use alloc::vec::Vec;

/// Returns the cells and their root. Rebuilding chains may take the recorder up to `limit` bytes.
pub(super) fn prune(
    mut recorder: Recorder<'_>,
    root: Child,
    limit: usize,
) -> Result<(Cells, Child), Error> {
    let (recorded, mut known) = (recorder.cells.all.len(), Known::new());
    // Zero for a dead cell. Later, each live cell's new number.
    let mut marks = filled(0_u32, recorded)?;
    let mut pending = filled(root, 1)?;
    marks[root.index()] = 1;
    while let Some(cell) = pending.pop() {
        if recorder.cells.splits(cell).any(|split| split.production >= DEFERRED) {
            recorder.rebuild(cell, recorded, &mut known)?;
            if recorder.bytes() > limit {
                return Err(Error::MemoryLimit);
            }
            while marks.len() < recorder.cells.all.len() {
                push(&mut marks, 0)?;
            }
        }
        for split in recorder.cells.splits(cell) {
            for child in [split.left, split.right] {
                if let Some(mark @ 0) = marks.get_mut(child.index()) {
                    *mark = 1;
                    push(&mut pending, child)?;
                }
            }
        }
    }
    let mut cells = core::mem::take(&mut recorder.cells);
    drop(recorder);
    renumber(&mut cells, &mut marks)?;
    Ok((cells, Child(marks[root.index()])))
}

fn renumber(cells: &mut Cells, marks: &mut [u32]) -> Result<(), Error> {
    let mut live = 0;
    for mark in marks.iter_mut() {
        (*mark, live) = if *mark == 0 { (NONE, live) } else { (live, live + 1) };
    }
    let moved = |child: Child| marks.get(child.index()).map_or(child, |&number| Child(number));
    let mut more = Vec::new();
    for (old, &new) in marks.iter().enumerate().filter(|&(_, &new)| new != NONE) {
        let mut cell = cells.all[old];
        let mut rest = cells.after(cell.first);
        (cell.first.left, cell.first.right) = (moved(cell.first.left), moved(cell.first.right));
        cell.first.next = NONE;
        while let Some(mut split) = rest {
            rest = cells.after(split);
            (split.left, split.right) = (moved(split.left), moved(split.right));
            split.next = cell.first.next;
            cell.first.next = push(&mut more, split)?;
        }
        cells.all[new as usize] = cell;
    }
    cells.all.truncate(live as usize);
    cells.all.shrink_to_fit();
    cells.more = more;
    Ok(())
}
