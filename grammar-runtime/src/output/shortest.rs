//! Each symbol's shortest derivation, by Knuth's generalisation of Dijkstra's algorithm.
//!
//! Sentences and the compiler's searches both need it. The compiler must not turn on this crate's
//! `alloc`, which would reach its user's firmware under Cargo's first resolver. So the caller lends
//! the collections.

use core::cmp::Reverse;

/// A right side. One of a single symbol has only the second.
pub type Side<S> = [Option<S>; 2];

/// The length of what derives nothing.
pub const NEVER: u64 = u64::MAX;

/// A derivation's length, its symbol, and the right side that it begins with.
type Offer<S> = Reverse<(u64, usize, Side<S>)>;
type Pop<Heap, S> = fn(&mut Heap) -> Option<Offer<S>>;

/// Gives each symbol in `shortest` the length of its shortest derivation, and the right side that that
/// begins with. `users` has an empty list for each symbol, and `pop` is that of a max-heap.
pub fn find_shortest<S, Users, Heap>(
    sides: &[impl AsRef<[Side<S>]>],
    is_terminal: impl Fn(usize) -> bool,
    (users, pop): (&mut [Users], Pop<Heap, S>),
    shortest: &mut [(u64, Side<S>)],
) where
    S: Copy + Into<u32>,
    Users: Extend<(usize, Side<S>)> + AsRef<[(usize, Side<S>)]>,
    Heap: Default + Extend<Offer<S>>,
{
    let children = |side: Side<S>| side.into_iter().flatten().map(|it| it.into() as usize);
    let mut offers = Heap::default();
    shortest.fill((NEVER, [None; 2]));
    for (parent, sides) in sides.iter().enumerate() {
        offers.extend(is_terminal(parent).then_some(Reverse((1, parent, [None; 2]))));
        for &side in sides.as_ref() {
            offers.extend(children(side).next().is_none().then_some(Reverse((0, parent, side))));
            children(side).for_each(|child| users[child].extend([(parent, side)]));
        }
    }
    while let Some(Reverse((length, symbol, side))) = pop(&mut offers) {
        if shortest[symbol].0 == NEVER {
            shortest[symbol] = (length, side);
            for &(parent, side) in users[symbol].as_ref() {
                let sum = children(side).fold(0_u64, |sum, it| sum.saturating_add(shortest[it].0));
                offers.extend((sum != NEVER).then_some(Reverse((sum, parent, side))));
            }
        }
    }
}
