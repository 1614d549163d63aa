//! The arithmetic of `{m,n}`.

/// The bounds of a repeat.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Count {
    pub min: u32,
    pub max: Option<u32>,
}

impl Count {
    pub const ONE: Self = Self::exactly(1);
    pub const OPTIONAL: Self = Self { min: 0, max: Some(1) };
    pub const STAR: Self = Self { min: 0, max: None };

    #[inline]
    pub const fn exactly(count: u32) -> Self {
        Self { min: count, max: Some(count) }
    }

    /// The count of `r{self}r{other}`, unless it overflows.
    #[inline]
    pub fn plus(self, other: Self) -> Option<Self> {
        let max = match (self.max, other.max) {
            (Some(a), Some(b)) => Some(a.checked_add(b)?),
            _ => None,
        };
        Some(Self { min: self.min.checked_add(other.min)?, max })
    }

    /// The count of `(r{self}){outer}`, if it has no gaps.
    #[inline]
    pub fn times(self, outer: Self) -> Option<Self> {
        let min = self.min.checked_mul(outer.min)?;
        // The gaps narrow as the copies add up, so the first decides.
        let reach = match self.max {
            Some(max) => max.checked_mul(outer.min)?,
            None if outer.min == 0 => 0,
            None => u32::MAX,
        };
        let has_gap = outer.max != Some(outer.min) && (reach - min).saturating_add(1) < self.min;
        let max = match (self.max, outer.max) {
            (Some(a), Some(b)) => Some(a.checked_mul(b)?),
            _ => None,
        };
        (!has_gap).then_some(Self { min, max })
    }

    /// The count of `r{self}|r{other}`, if it has no gap.
    #[inline]
    pub fn join(self, other: Self) -> Option<Self> {
        let reaches = |a: Self, b: Self| a.max.is_none_or(|max| b.min <= max.saturating_add(1));
        let max = self.max.zip(other.max).map(|(a, b)| a.max(b));
        (reaches(self, other) && reaches(other, self))
            .then_some(Self { min: self.min.min(other.min), max })
    }

    /// The largest count that is a summand of both, and what is left of each.
    #[inline]
    pub fn split_common(self, other: Self) -> [Self; 3] {
        let spread = |count: Self| count.max.map(|max| max - count.min);
        let min = self.min.min(other.min);
        let least = [spread(self), spread(other)].into_iter().flatten().min();
        let common = Self { min, max: least.map(|spread| min + spread) };
        let rest = |count: Self| match common.max {
            Some(taken) => Self { min: count.min - min, max: count.max.map(|max| max - taken) },
            None => Self::exactly(count.min - min),
        };
        [common, rest(self), rest(other)]
    }

    /// The characters of the operator.
    #[inline]
    fn len(self) -> usize {
        let digits = |number: u32| number.checked_ilog10().unwrap_or(0) as usize + 1;
        match (self.min, self.max) {
            (0 | 1, None) | (0, Some(1)) => 1,
            (min, None) => digits(min) + 3,
            (min, Some(max)) if min == max => digits(min) + 2,
            (min, Some(max)) => digits(min) + digits(max) + 3,
        }
    }

    /// The shortest way to write the repeat of a body that has `bare` characters in a sequence and
    /// `atom` before an operator: some plain copies, the count that is left, and the length. So
    /// `l{2}` is written `ll`, and `a{2,}` is written `aa+`.
    #[inline]
    pub fn spelling(self, bare: usize, atom: usize) -> (u32, Option<Self>, usize) {
        let (copies, rest) = match self.max {
            None if self.min > 0 => (self.min - 1, Some(Self { min: 1, max: None })),
            Some(max) if max == self.min => (max, None),
            Some(max) if max - self.min == 1 => (self.min, Some(Self::OPTIONAL)),
            _ => (0, Some(self)),
        };
        let tail = rest.map_or(0, |rest| atom.saturating_add(rest.len()));
        let unrolled = bare.saturating_mul(copies as usize).saturating_add(tail);
        let rolled = atom.saturating_add(self.len());
        if unrolled < rolled { (copies, rest, unrolled) } else { (0, Some(self), rolled) }
    }
}
