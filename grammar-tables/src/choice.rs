//! What a production means to `prefer first`.
//!
//! A parser that backtracks makes a row of choices on its way through a tree. Each is a number, and it
//! tries the lower first. So of two trees, it finds first the one whose row sorts first.

/// The choices that a production stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Choice {
    /// The choice to take this production, unless another production holds that.
    pub number: Option<u32>,
    /// Whether it is one more turn of a loop. Then its left child is the turns before it, and its number
    /// comes after theirs.
    pub is_turn: bool,
    /// If its parent is a loop: when that stops.
    pub stop: Option<Stop>,
}

/// The choice that ends a loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Stop {
    Lazy,
    Greedy,
}

impl Stop {
    /// Below or above that of every production.
    pub fn number(self) -> u32 {
        match self {
            Self::Lazy => 0,
            Self::Greedy => u32::MAX,
        }
    }
}

impl Choice {
    /// For a part of a production that leaves nothing to choose.
    pub const NONE: Self = Self { number: None, is_turn: false, stop: None };

    /// To take the alternative at `index`.
    pub fn alternative(index: u32) -> Self {
        Self { number: Some(index + 1), ..Self::NONE }
    }

    /// Its number, if that comes before all the choices of its children.
    #[inline]
    pub fn opening(self) -> Option<u32> {
        self.number.filter(|_| !self.is_turn)
    }

    /// From the lowest bits: two that say whether there is a choice and what its stop is, one for a turn,
    /// and the number.
    pub fn pack(choice: Option<Self>) -> u32 {
        let Some(Self { number, is_turn, stop }) = choice else { return 0 };
        let stop = stop.map_or(1, |stop| if stop == Stop::Lazy { 2 } else { 3 });
        number.unwrap_or(0) << 3 | u32::from(is_turn) << 2 | stop
    }

    #[inline]
    pub fn unpack(bits: u32) -> Option<Self> {
        let stop = match bits & 3 {
            0 => return None,
            1 => None,
            2 => Some(Stop::Lazy),
            _ => Some(Stop::Greedy),
        };
        Some(Self { number: Some(bits >> 3).filter(|&it| it > 0), is_turn: bits & 4 != 0, stop })
    }
}
