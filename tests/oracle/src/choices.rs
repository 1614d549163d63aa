//! The source of a generator's decisions.

/// Reads decisions from a tape, which a property test can shrink, or from a seeded generator.
#[derive(Clone, Debug)]
pub enum Choices<'a> {
    /// An exhausted tape gives zeros, so a generator's simplest case must be its first.
    Tape(&'a [u8]),
    /// The state of a linear congruential generator.
    Seed(u64),
}

impl Choices<'_> {
    /// A number below `bound`.
    pub fn below(&mut self, bound: usize) -> usize {
        match self {
            Self::Tape(tape) => {
                let (bytes, rest) = tape.split_at(tape.len().min(if bound > 256 { 3 } else { 1 }));
                *tape = rest;
                bytes.iter().fold(0, |number, &byte| number << 8 | usize::from(byte)) % bound
            }
            Self::Seed(state) => {
                *state = state.wrapping_mul(0xD134_2543_DE82_EF95).wrapping_add(0x9E37_79B9);
                (((*state >> 32) * bound as u64) >> 32) as usize
            }
        }
    }

    /// One of `items`.
    pub fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }
}
