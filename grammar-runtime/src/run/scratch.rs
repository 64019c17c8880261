//! Memory that the caller owns.

use super::Ledger;
use core::fmt;

/// `BYTES` bytes of working memory for [`check_in`], [`stream_in`], [`tree_in`] and each generated
/// `parse_<name>_in`.
///
/// It can be used again for any input and any grammar, and needs no clearing between uses. It is
/// all zeros when new, so in a `static` it takes no flash. A run needs the same number of bytes on
/// every target, so a size measured on a desktop holds on a microcontroller with the same features.
///
/// With the `fast` feature, a scratch of 8 KiB or more also remembers steps from one call to the
/// next, in the part that the calls leave free. So keep one, and make it generous.
///
/// ```
/// use grammar_runtime::Scratch;
/// use std::sync::Mutex;
///
/// grammar_macro::grammar! { Nest -> '(' Nest* ')'; }
///
/// static SCRATCH: Mutex<Scratch<1024>> = Mutex::new(Scratch::new());
///
/// let mut scratch = SCRATCH.lock().unwrap();
/// assert_eq!(GRAMMAR.check_in("(()(()))", &mut scratch), Ok(()));
/// assert!(scratch.peak() < 1024);
/// ```
///
/// [`check_in`]: crate::Grammar::check_in
/// [`stream_in`]: crate::Grammar::stream_in
/// [`tree_in`]: crate::Grammar::tree_in
#[derive(Clone)]
pub struct Scratch<const BYTES: usize> {
    bytes: Aligned<BYTES>,
    ledger: Ledger,
}

#[derive(Clone)]
#[repr(align(4))]
struct Aligned<const BYTES: usize>([u8; BYTES]);

impl<const BYTES: usize> Scratch<BYTES> {
    /// A new scratch.
    #[must_use]
    pub const fn new() -> Self {
        Self { bytes: Aligned([0; BYTES]), ledger: Ledger::NEW }
    }

    /// How many bytes are enough to repeat the latest run. Remembered steps are not counted.
    ///
    /// A smaller scratch may do too, since some garbage is collected only when it is full, and
    /// since remembered steps can save memory.
    #[must_use]
    pub const fn peak(&self) -> usize {
        self.ledger.peak
    }

    pub(crate) fn parts(&mut self) -> (&mut [u32], &mut Ledger) {
        (bytemuck::cast_slice_mut(&mut self.bytes.0[..BYTES / 4 * 4]), &mut self.ledger)
    }
}

impl<const BYTES: usize> Default for Scratch<BYTES> {
    fn default() -> Self {
        Self::new()
    }
}

impl<const BYTES: usize> fmt::Debug for Scratch<BYTES> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Scratch").field("bytes", &BYTES).field("peak", &self.ledger.peak).finish()
    }
}
