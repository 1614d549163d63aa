//! Seeded choices, so that every run on every machine sees the same inputs.

use std::ops::RangeInclusive;

/// A SplitMix64 generator, with helpers that make text.
#[derive(Clone, Debug)]
pub struct Rng(u64);

impl Rng {
    /// A generator seeded by a row's name, so that filtering rows changes no row's input.
    pub fn for_row(name: &str) -> Self {
        Self(name.bytes().fold(0, |seed: u64, byte| seed.wrapping_mul(257) ^ u64::from(byte)))
    }

    /// 64 random bits.
    pub fn bits(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9E37_79B9_7F4A_7C15);
        let mixed = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xBF58_476D_1CE4_E5B9);
        let mixed = (mixed ^ (mixed >> 27)).wrapping_mul(0x94D0_49BB_1331_11EB);
        mixed ^ (mixed >> 31)
    }

    /// A number in `range`.
    pub fn number(&mut self, range: RangeInclusive<usize>) -> usize {
        let width = (range.end() - range.start()) as u128 + 1;
        range.start() + ((u128::from(self.bits()) * width) >> 64) as usize
    }

    /// True once in `n` calls, on average.
    pub fn one_in(&mut self, n: usize) -> bool {
        self.number(1..=n) == 1
    }

    /// One of `items`.
    pub fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.number(0..=items.len() - 1)]
    }

    /// A word over an ASCII `alphabet`, with a length in `length`.
    pub fn word(&mut self, alphabet: &[u8], length: RangeInclusive<usize>) -> String {
        (0..self.number(length)).map(|_| char::from(self.pick(alphabet))).collect()
    }

    /// A word over a block of characters, with a length in `length`.
    pub fn word_in(
        &mut self,
        block: RangeInclusive<char>,
        length: RangeInclusive<usize>,
    ) -> String {
        let codes = *block.start() as usize..=*block.end() as usize;
        (0..self.number(length))
            .filter_map(|_| char::from_u32(self.number(codes.clone()) as u32))
            .collect()
    }

    /// Some pieces, as many as a number in `count`, with `separator` between them.
    pub fn joined(
        &mut self,
        separator: &str,
        count: RangeInclusive<usize>,
        mut piece: impl FnMut(&mut Self) -> String,
    ) -> String {
        (0..self.number(count)).map(|_| piece(self)).collect::<Vec<_>>().join(separator)
    }
}
