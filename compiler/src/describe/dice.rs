//! Chance that is the same in every build, so that every build writes the same docs.

/// A linear congruential generator.
pub struct Dice(u32);

impl Dice {
    pub fn new() -> Self {
        Self(1)
    }

    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(747_796_405).wrapping_add(2_891_336_453);
        // The low bits of such a generator have short periods.
        (self.0 >> 16) as usize % bound
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }
}
