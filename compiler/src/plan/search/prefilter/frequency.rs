//! How likely a byte is in a haystack that we know nothing about: a blend of prose, code and logs.

use crate::ByteSet;

/// The percentage of each letter among the letters of English, from `a` to `z`.
const LETTER_PERCENTAGES: [f64; 26] = [
    8.2, 1.5, 2.8, 4.3, 12.7, 2.2, 2.0, 6.1, 7.0, 0.15, 0.8, 4.0, 2.4, 6.7, 7.5, 1.9, 0.1, 6.0,
    6.3, 9.1, 2.8, 1.0, 2.4, 0.2, 2.0, 0.1,
];

/// The chance of a small letter for each of its percent: they make up 65% of a haystack.
const SMALL_LETTER_SCALE: f64 = 0.0065;

/// The same for capitals, which make up 3% by the frequencies of English.
const CAPITAL_SCALE: f64 = 0.0003;

/// Names and abbreviations follow no such frequencies, and add this to the chance of each capital.
const CAPITAL_FLOOR: f64 = 0.001;

/// In text of two-byte characters with spaces between its words, leading bytes make up this share,
/// and so do continuation bytes. No set of either is taken to be likelier.
const MAX_NON_ASCII_SHARE: f64 = 0.45;

/// The chance of a byte. A pattern that asks for a script is taken to be run on that script, so
/// every leading byte is common, and the chances add up to more than 1.
fn frequency(byte: u8) -> f64 {
    match byte {
        b'a'..=b'z' => SMALL_LETTER_SCALE * LETTER_PERCENTAGES[usize::from(byte - b'a')],
        b'A'..=b'Z' => CAPITAL_SCALE * LETTER_PERCENTAGES[usize::from(byte - b'A')] + CAPITAL_FLOOR,
        b' ' => 0.15,
        b'\n' => 0.02,
        b'0'..=b'9' | b'.' | b',' => 0.012,
        // The punctuation of code and logs, and the padding of binary data.
        b'-' | b'_' | b'/' | b':' | b'"' | b'\'' | b'=' | b'(' | b')' | b';' | b'\t' | b'\r'
        | 0 => 0.005,
        // All other punctuation.
        b'!'..=b'~' => 0.001,
        // Continuation bytes: those of the small letters of Cyrillic and Greek, and the others.
        0x80..0x90 | 0xB0..0xC0 => 0.016,
        0x90..0xB0 => 0.004,
        // The leading bytes of two-byte characters. A script has only a few.
        0xC2..0xE0 => 0.2,
        // The leading bytes of three-byte characters.
        0xE0..0xF0 => 0.05,
        _ => 0.0005,
    }
}

/// The chances of sets of bytes.
pub struct Frequencies {
    /// For each number up to 256, the sum of the chances of the bytes below it.
    totals: [f64; 257],
}

impl Frequencies {
    pub fn new() -> Self {
        let mut totals = [0.0; 257];
        for byte in 0..=u8::MAX {
            let index = usize::from(byte);
            totals[index + 1] = totals[index] + frequency(byte);
        }
        Self { totals }
    }

    /// The chance that a byte is in `set`. A haystack is either mostly ASCII or mostly not, so this
    /// is the greater of the chances in those two cases, and not their sum.
    ///
    /// A set that has ASCII members too, such as that of `\s`, is no sign that the haystack is in
    /// another script.
    pub fn of(&self, set: ByteSet) -> f64 {
        /// The share of haystacks that are then taken to be.
        const OTHER_SCRIPTS: f64 = 0.1;
        self.weighted(set, if set.0[0] == 0 { 1.0 } else { OTHER_SCRIPTS })
    }

    /// [`of`](Self::of) for a haystack that may well be in another script.
    pub fn in_any_script(&self, set: ByteSet) -> f64 {
        self.weighted(set, 1.0)
    }

    fn weighted(&self, set: ByteSet, weight_past_ascii: f64) -> f64 {
        /// The bytes from `0x80` to `0xBF`, in the upper half of a set.
        const CONTINUATIONS: u128 = u64::MAX as u128;
        let [lower, upper] = set.0;
        let ascii = self.sum(ByteSet([lower, 0]));
        let continuations = self.sum(ByteSet([0, upper & CONTINUATIONS]));
        let leads = self.sum(ByteSet([0, upper & !CONTINUATIONS]));
        let non_ascii = continuations.min(MAX_NON_ASCII_SHARE) + leads.min(MAX_NON_ASCII_SHARE);
        ascii.max(weight_past_ascii * non_ascii).min(1.0)
    }

    fn sum(&self, set: ByteSet) -> f64 {
        let mut sum = 0.0;
        for (first, last) in set.ranges() {
            sum += self.totals[usize::from(last) + 1] - self.totals[usize::from(first)];
        }
        sum
    }
}
