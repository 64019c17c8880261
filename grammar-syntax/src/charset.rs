//! Sets of characters or bytes, as ranges.

/// Ascending ranges that neither overlap nor touch.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct CharSet(Vec<(u32, u32)>);

impl CharSet {
    pub const LAST_CHAR: u32 = char::MAX as u32;

    pub fn new(ranges: impl IntoIterator<Item = (u32, u32)>) -> Self {
        let mut ranges: Vec<(u32, u32)> = ranges.into_iter().collect();
        ranges.sort_unstable();
        ranges.dedup_by(|next, kept| {
            let touches = next.0 <= kept.1.saturating_add(1);
            if touches {
                kept.1 = kept.1.max(next.1);
            }
            touches
        });
        Self(ranges)
    }

    pub fn range(low: u32, high: u32) -> Self {
        Self(vec![(low, high)])
    }

    /// Every character.
    pub fn any() -> Self {
        Self::range(0, Self::LAST_CHAR).scalars()
    }

    /// `c`, and its other ASCII case too if `ignores_case`.
    pub fn of_char(c: char, ignores_case: bool) -> Self {
        let cases =
            if ignores_case { [c.to_ascii_lowercase(), c.to_ascii_uppercase()] } else { [c; 2] };
        Self::new(cases.map(|c| (c.into(), c.into())))
    }

    pub fn ranges(&self) -> &[(u32, u32)] {
        &self.0
    }

    pub fn highest(&self) -> Option<u32> {
        self.0.last().map(|&(_, high)| high)
    }

    /// The values up to `last` that it lacks.
    pub fn complement(&self, last: u32) -> Self {
        let (mut gaps, mut next) = (Vec::new(), 0);
        for &(low, high) in self.0.iter().take_while(|&&(low, _)| low <= last) {
            if next < low {
                gaps.push((next, low - 1));
            }
            next = high.min(last) + 1;
        }
        if next <= last {
            gaps.push((next, last));
        }
        Self(gaps)
    }

    /// Its values that are characters.
    pub fn scalars(&self) -> Self {
        let clipped = self.0.iter().flat_map(|&(low, high)| {
            [(low, high.min(0xD7FF)), (low.max(0xE000), high.min(Self::LAST_CHAR))]
        });
        Self(clipped.filter(|(low, high)| low <= high).collect())
    }

    pub fn contains(&self, c: char) -> bool {
        self.0.iter().any(|&(low, high)| (low..=high).contains(&c.into()))
    }

    /// Whether it holds a line end by name, and not as one of all the characters but a few.
    pub fn names_line_end(&self) -> bool {
        self.contains('\n') && !self.contains('\u{1}')
    }

    pub fn is_all_white_space(&self) -> bool {
        let mut values = self.0.iter().flat_map(|&(low, high)| low..=high);
        !self.0.is_empty()
            && values.all(|value| char::from_u32(value).is_some_and(char::is_whitespace))
    }
}
