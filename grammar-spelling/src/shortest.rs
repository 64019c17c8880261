//! Each symbol's shortest derivation, by Knuth's generalisation of Dijkstra's algorithm.

use alloc::collections::BinaryHeap;
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;

/// A right side. One of a single symbol has only the second.
pub type Side<S> = [Option<S>; 2];

/// The length of what derives nothing.
pub const NEVER: u64 = u64::MAX;

/// By symbol: the length of its shortest derivation, and the right side that that begins with.
pub fn derivations<S: Copy + Ord + Into<u32>>(
    sides: &[Vec<Side<S>>],
    is_terminal: impl Fn(usize) -> bool,
) -> Vec<(u64, Side<S>)> {
    let children = |side: Side<S>| side.into_iter().flatten().map(|it| it.into() as usize);
    let (mut offers, mut users) = (BinaryHeap::new(), vec![Vec::new(); sides.len()]);
    for (parent, sides) in sides.iter().enumerate() {
        if is_terminal(parent) {
            offers.push(Reverse((1, parent, [None; 2])));
        }
        for &side in sides {
            if side == [None; 2] {
                offers.push(Reverse((0, parent, side)));
            }
            children(side).for_each(|child| users[child].push((parent, side)));
        }
    }
    let mut shortest = vec![(NEVER, [None; 2]); sides.len()];
    while let Some(Reverse((length, symbol, side))) = offers.pop() {
        if shortest[symbol].0 != NEVER {
            continue;
        }
        shortest[symbol] = (length, side);
        for &(parent, side) in &users[symbol] {
            let sum = children(side).fold(0_u64, |sum, it| sum.saturating_add(shortest[it].0));
            if sum != NEVER {
                offers.push(Reverse((sum, parent, side)));
            }
        }
    }
    shortest
}
