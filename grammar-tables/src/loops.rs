//! The bytes on which a state leads back to itself, in a form that is tested sixteen at a time.
//!
//! Most of a document lies in such loops: strings, digits, names, comments and white space. There no
//! byte need wait for the look-up of the one before. The compiler turns this plain code into vector
//! instructions on any target that has them.

/// The bytes that are tested at once.
pub const LANES: usize = 16;
/// A loop is this many ranges. One with more has only its widest here, and is left and entered again
/// at the others. Four are enough for letters of both cases, digits and `_`.
pub const RANGES: usize = 4;

/// For each range: what to add to bring its first byte to `i8::MIN`, and where its last then is.
/// Each is repeated for every lane.
type Ranges = [[[u8; LANES]; 2]; RANGES];

#[derive(Clone, Copy, Debug)]
pub struct Loops<'t>(&'t [Ranges]);

#[derive(Clone, Copy)]
pub struct Loop<'t> {
    ranges: &'t Ranges,
    /// Whether every character past ASCII is in it too.
    pub has_all_wide: bool,
}

impl<'t> Loops<'t> {
    pub(crate) const fn new(bytes: &'t [u8]) -> Self {
        Self(bytes.as_chunks().0.as_chunks().0.as_chunks().0)
    }

    /// `code` is twice a loop's number, plus one if it has all wide characters. Any other is no loop.
    #[inline(always)]
    pub fn get(self, code: usize) -> Option<Loop<'t>> {
        Some(Loop { ranges: self.0.get(code / 2)?, has_all_wide: code % 2 == 1 })
    }
}

impl Loop<'static> {
    /// ASCII's white space.
    pub const BLANKS: Self = {
        const fn range(first: u8, last: u8) -> [[u8; LANES]; 2] {
            [[0x80 - first; LANES], [0x80 + (last - first); LANES]]
        }
        const SPACE: [[u8; LANES]; 2] = range(b' ', b' ');
        Self { ranges: &[range(b'\t', b'\r'), SPACE, SPACE, SPACE], has_all_wide: false }
    };
}

impl Loop<'_> {
    /// Passes its bytes from `at` on, and returns where it stopped. It leaves the last few of the input.
    #[inline(always)]
    pub fn pass(self, bytes: &[u8], at: usize) -> usize {
        self.pass_with::<false>(bytes, at)
    }

    /// Passes whole characters past ASCII too. If `is_text`, `bytes` are known to be UTF-8.
    #[inline(never)]
    pub fn pass_wide(self, bytes: &[u8], at: usize, is_text: bool) -> usize {
        let mut end = self.pass_with::<true>(bytes, at);
        if !is_text {
            return str::from_utf8(&bytes[at..end])
                .map_or_else(|it| at + it.valid_up_to(), |_| end);
        }
        while bytes.get(end).is_some_and(|&byte| byte & 0xC0 == 0x80) {
            end -= 1;
        }
        end
    }

    #[inline(always)]
    fn pass_with<const WIDE: bool>(self, bytes: &[u8], mut at: usize) -> usize {
        while let Some(block) = bytes.get(at..).and_then(<[u8]>::first_chunk::<LANES>) {
            let mut outside = [0; LANES];
            for (lane, &byte) in block.iter().enumerate() {
                let mut is_outside = !WIDE || byte.is_ascii();
                for [shift, last] in self.ranges {
                    is_outside &=
                        byte.wrapping_add(shift[lane]).cast_signed() > last[lane].cast_signed();
                }
                outside[lane] = if is_outside { u8::MAX } else { 0 };
            }
            let outside = u128::from_le_bytes(outside);
            if outside != 0 {
                return at + outside.trailing_zeros() as usize / 8;
            }
            at += LANES;
        }
        at
    }
}
