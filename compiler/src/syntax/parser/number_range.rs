//! Patterns for ranges of numbers: for a fragment such as `0..=255`, and to mend `[0-255]`.

use std::cmp::Reverse;
use std::ops::Range;

/// A number whose magnitude fits a `u128`. The order of the variants is that of the numbers.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Integer {
    /// Its magnitude is not 0.
    Negative(Reverse<u128>),
    Natural(u128),
}

impl Integer {
    pub fn new(is_negated: bool, magnitude: u128) -> Self {
        if is_negated && magnitude > 0 {
            Self::Negative(Reverse(magnitude))
        } else {
            Self::Natural(magnitude)
        }
    }

    /// One less, if that fits.
    pub fn predecessor(self) -> Option<Self> {
        Some(match self {
            Self::Negative(Reverse(magnitude)) => Self::new(true, magnitude.checked_add(1)?),
            Self::Natural(0) => Self::new(true, 1),
            Self::Natural(magnitude) => Self::Natural(magnitude - 1),
        })
    }
}

/// A pattern for the usual decimal spellings of `low..=high`, unless that is empty.
pub fn integer_range(low: Integer, high: Integer) -> Option<String> {
    let pattern = |low, high| NumberRange { place: 0..0, low, high, width: 1 }.pattern();
    Some(match (low, high) {
        _ if low > high => return None,
        (Integer::Natural(low), Integer::Natural(high)) => pattern(low, high),
        (Integer::Negative(Reverse(most)), Integer::Natural(high)) => {
            format!("-{}|{}", pattern(1, most), pattern(0, high))
        }
        (Integer::Negative(Reverse(most)), Integer::Negative(Reverse(least))) => {
            format!("-{}", pattern(least, most))
        }
        (Integer::Natural(_), Integer::Negative(_)) => return None,
    })
}

/// The digits on both sides of a hyphen.
pub struct NumberRange {
    pub place: Range<usize>,
    low: u128,
    high: u128,
    /// The fewest digits of a number. It is 2 for `01-12`.
    width: usize,
}

impl NumberRange {
    /// Reads all of `text[place]`, if that is a rising range with a number of several digits.
    pub fn read(text: &str, place: Range<usize>) -> Option<Self> {
        let (first, last) = text[place.clone()].split_once('-')?;
        let (low, high) = (first.parse().ok()?, last.parse().ok()?);
        (low < high && last.len() > 1).then_some(Self { place, low, high, width: first.len() })
    }

    /// Reads `text[core]` together with the digits on both sides of it.
    pub fn around(text: &str, core: Range<usize>) -> Option<Self> {
        let is_digit = |c: char| c.is_ascii_digit();
        let start = text[..core.start].trim_end_matches(is_digit).len();
        let end = text.len() - text[core.end..].trim_start_matches(is_digit).len();
        Self::read(text, start..end)
    }

    /// The same as a fragment's value, unless its numbers have leading zeros.
    pub fn as_fragment(&self) -> Option<String> {
        let is_padded = self.width > self.low.to_string().len();
        (!is_padded).then(|| format!("{}..={}", self.low, self.high))
    }

    /// A pattern for the numbers. The largest come first, so that a search takes all their digits.
    pub fn pattern(&self) -> String {
        let mut branches = Vec::new();
        let mut rest = Some(self.high);
        while let Some(high) = rest.filter(|&high| high >= self.low) {
            let (branch, low) = self.branch_up_to(high);
            branches.push(branch);
            rest = low.checked_sub(1);
        }
        format!("(?:{})", branches.join("|"))
    }

    /// The widest branch whose largest number is `high`, and its smallest number. A branch is some
    /// fixed digits, a range of digits, and then some that are free.
    fn branch_up_to(&self, high: u128) -> (String, u128) {
        let digits = format!("{high:0width$}", width = self.width);
        let nines = digits[1..].bytes().rev().take_while(|&digit| digit == b'9').count() as u32;
        let fits = |&free: &u32| high - (10_u128.pow(free) - 1) >= self.low;
        let free = (1..=nines).rfind(fits).unwrap_or(0);
        let unit = 10_u128.pow(free);
        let fixed = &digits[..digits.len() - 1 - free as usize];

        let last = high / unit % 10;
        let base = (high / unit - last) * unit;
        let would_pad = fixed.is_empty() && digits.len() > self.width;
        let first = self.low.saturating_sub(base).div_ceil(unit).max(would_pad.into());
        let range = if first == last { last.to_string() } else { format!("[{first}-{last}]") };
        let tail = match free {
            0 => String::new(),
            1 => "[0-9]".into(),
            _ => format!("[0-9]{{{free}}}"),
        };
        (format!("{fixed}{range}{tail}"), base + first * unit)
    }
}
