//! A range of numbers, such as `0-255`, that has been written in a class.

use std::ops::Range;

/// The digits on both sides of a hyphen.
pub struct NumberRange {
    pub place: Range<usize>,
    low: u64,
    high: u64,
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
    fn branch_up_to(&self, high: u64) -> (String, u64) {
        let digits = format!("{high:0width$}", width = self.width);
        let nines = digits[1..].bytes().rev().take_while(|&digit| digit == b'9').count() as u32;
        let fits = |&free: &u32| high - (10_u64.pow(free) - 1) >= self.low;
        let free = (1..=nines).rfind(fits).unwrap_or(0);
        let unit = 10_u64.pow(free);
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
