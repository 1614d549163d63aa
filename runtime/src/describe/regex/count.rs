//! The arithmetic of counted repeats.
//!
//! `r{m,n}` stands for an interval of numbers of copies. Putting two repeats of one body side by
//! side adds their intervals, nesting them multiplies, and a union joins them. The last two can
//! leave a *gap*, as `(a{2,3})?` has no single `a`, and then no one count will do.

use core::fmt;

/// The bounds of a repeat.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Count {
    pub min: u32,
    /// `None` if there is no upper bound.
    pub max: Option<u32>,
}

/// How a repeat is written: some plain copies of its body, and then perhaps the body once more
/// with an operator. So `a{2}` is `aa`, `a{2,}` is `aa+`, and `a{9}` stays as it is.
#[derive(Clone, Copy, Debug)]
pub struct Unrolling {
    pub copies: u32,
    /// The count of the operator.
    pub rest: Option<Count>,
    /// The characters that all this takes.
    pub len: usize,
}

impl Count {
    pub const ONE: Self = Self::exactly(1);
    pub const OPTIONAL: Self = Self { min: 0, max: Some(1) };
    pub const STAR: Self = Self { min: 0, max: None };
    pub const PLUS: Self = Self { min: 1, max: None };

    pub const fn exactly(count: u32) -> Self {
        Self { min: count, max: Some(count) }
    }

    /// Whether this is `*` or `+`.
    pub fn is_star_or_plus(self) -> bool {
        self.min <= 1 && self.max.is_none()
    }

    /// The count of `r{self}r{other}`, unless it overflows.
    pub fn sum(self, other: Self) -> Option<Self> {
        let min = self.min.checked_add(other.min)?;
        let max = match (self.max, other.max) {
            (Some(a), Some(b)) => Some(a.checked_add(b)?),
            _ => None,
        };
        Some(Self { min, max })
    }

    /// The count of `(r{self}){outer}`, unless it has a gap or overflows.
    pub fn product(self, outer: Self) -> Option<Self> {
        // Taking the inner repeat `k` times gives from `k * min` to `k * max` copies. These
        // intervals widen as `k` grows, so if there is any gap, there is one after the first.
        let min = self.min.checked_mul(outer.min)?;
        let first_max = match self.max {
            Some(max) => max.checked_mul(outer.min)?,
            None if outer.min == 0 => 0,
            None => u32::MAX,
        };
        // The second interval, if there is one, starts `self.min` after the first.
        let has_second = outer.max != Some(outer.min);
        if has_second && (first_max - min).saturating_add(1) < self.min {
            return None;
        }
        let max = match (self.max, outer.max) {
            (Some(a), Some(b)) => Some(a.checked_mul(b)?),
            _ => None,
        };
        Some(Self { min, max })
    }

    /// The count of `r{self}|r{other}`, unless it has a gap.
    pub fn join(self, other: Self) -> Option<Self> {
        let has_gap = |a: Self, b: Self| a.max.is_some_and(|max| max.saturating_add(1) < b.min);
        if has_gap(self, other) || has_gap(other, self) {
            return None;
        }
        let max = self.max.zip(other.max).map(|(a, b)| a.max(b));
        Some(Self { min: self.min.min(other.min), max })
    }

    /// The largest count that can be taken out of both, so that each is its [`sum`](Self::sum)
    /// with some other count. For `{3,5}` and `{4,9}` that is `{3,5}`.
    pub fn common_part(self, other: Self) -> Self {
        let min = self.min.min(other.min);
        let optional_copies = |count: Self| count.max.map(|max| max - count.min);
        let fewest = [self, other].into_iter().filter_map(optional_copies).min();
        Self { min, max: fewest.map(|optional| min + optional) }
    }

    /// What is left after a [`common_part`](Self::common_part) is taken out.
    pub fn without(self, part: Self) -> Self {
        let min = self.min - part.min;
        match part.max {
            Some(taken) => Self { min, max: self.max.map(|max| max - taken) },
            None => Self::exactly(min),
        }
    }

    /// The shortest way to write this repeat of a body that takes `item_len` characters in a
    /// sequence, and `operand_len` before an operator.
    pub fn unrolling(self, item_len: usize, operand_len: usize) -> Unrolling {
        let written_as = |copies: u32, rest: Option<Self>| {
            let rest_len = match rest {
                Some(rest) => operand_len.saturating_add(rest.operator_len()),
                None => 0,
            };
            let len = item_len.saturating_mul(copies as usize).saturating_add(rest_len);
            Unrolling { copies, rest, len }
        };
        let rolled = written_as(0, Some(self));
        let unrolled = match self.max {
            None if self.min > 0 => written_as(self.min - 1, Some(Self::PLUS)),
            Some(max) if max == self.min => written_as(max, None),
            Some(max) if max - self.min == 1 => written_as(self.min, Some(Self::OPTIONAL)),
            _ => rolled,
        };
        if unrolled.len < rolled.len { unrolled } else { rolled }
    }

    /// The characters that the count displays as, found without writing them.
    fn operator_len(self) -> usize {
        let digits = |number: u32| number.checked_ilog10().unwrap_or(0) as usize + 1;
        match self {
            Self::STAR | Self::PLUS | Self::OPTIONAL => 1,
            Self { min, max: None } => digits(min) + "{,}".len(),
            Self { min, max: Some(max) } if min == max => digits(min) + "{}".len(),
            Self { min, max: Some(max) } => digits(min) + digits(max) + "{,}".len(),
        }
    }
}

/// The operator, in `regex` syntax.
impl fmt::Display for Count {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Self::STAR => f.write_str("*"),
            Self::PLUS => f.write_str("+"),
            Self::OPTIONAL => f.write_str("?"),
            Self { min, max: None } => write!(f, "{{{min},}}"),
            Self { min, max: Some(max) } if min == max => write!(f, "{{{min}}}"),
            Self { min, max: Some(max) } => write!(f, "{{{min},{max}}}"),
        }
    }
}
