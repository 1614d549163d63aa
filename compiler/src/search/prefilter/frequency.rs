//! How likely a byte is in a haystack that we know nothing about: a blend of prose, code and logs.

use crate::ByteSet;

/// The percentage of each letter among the letters of English, from `a` to `z`.
const LETTERS: [f64; 26] = [
    8.2, 1.5, 2.8, 4.3, 12.7, 2.2, 2.0, 6.1, 7.0, 0.15, 0.8, 4.0, 2.4, 6.7, 7.5, 1.9, 0.1, 6.0,
    6.3, 9.1, 2.8, 1.0, 2.4, 0.2, 2.0, 0.1,
];

/// The chance of each byte. A pattern that asks for a script is taken to be run on that script, so
/// a leading byte is common, and the chances add up to more than 1.
fn frequency(byte: u8) -> f64 {
    match byte {
        b'a'..=b'z' => 0.0065 * LETTERS[usize::from(byte - b'a')],
        b'A'..=b'Z' => 0.0003 * LETTERS[usize::from(byte - b'A')] + 0.001,
        b' ' => 0.15,
        b'\n' => 0.02,
        b'0'..=b'9' | b'.' | b',' => 0.012,
        b'-' | b'_' | b'/' | b':' | b'"' | b'\'' | b'=' | b'(' | b')' | b';' | b'\t' | b'\r'
        | 0 => 0.005,
        b'!'..=b'~' => 0.001,
        0x80..0xC0 => 0.009,
        0xC2..0xE0 => 0.2,
        0xE0..0xF0 => 0.05,
        _ => 0.0005,
    }
}

/// Running totals of the chances.
pub struct Frequencies([f64; 257]);

impl Frequencies {
    pub fn new() -> Self {
        let mut totals = [0.0; 257];
        for byte in 0..=0xFF {
            totals[usize::from(byte) + 1] = totals[usize::from(byte)] + frequency(byte);
        }
        Self(totals)
    }

    /// The chance that a byte is in `set`. A haystack is mostly ASCII or mostly not, so the two
    /// halves of the set do not add up.
    pub fn of(&self, set: ByteSet) -> f64 {
        let sum = |half: ByteSet| -> f64 {
            half.ranges()
                .into_iter()
                .map(|(first, last)| self.0[usize::from(last) + 1] - self.0[usize::from(first)])
                .sum()
        };
        let high = |bits: u128| sum(ByteSet([0, set.0[1] & bits])).min(0.45);
        sum(ByteSet([set.0[0], 0]))
            .max(high(u64::MAX.into()) + high(!u128::from(u64::MAX)))
            .min(1.0)
    }
}
