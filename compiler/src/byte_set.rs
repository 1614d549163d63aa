//! Sets of bytes, and the forms in which vector instructions test them.

/// A set of bytes, with a bit for each: first the ASCII bytes, and then the others.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ByteSet(pub [u128; 2]);

impl ByteSet {
    pub const ALL: Self = Self([u128::MAX; 2]);

    pub fn single(byte: u8) -> Self {
        let mut set = Self::default();
        set.insert(byte);
        set
    }

    /// The bytes in `first..=last`.
    pub fn range(first: u8, last: u8) -> Self {
        Self::below(u32::from(last) + 1).minus(Self::below(first.into()))
    }

    /// The bytes below `end`, which is at most 256.
    fn below(end: u32) -> Self {
        let low_bits = |count: u32| if count < 128 { (1 << count) - 1 } else { u128::MAX };
        Self([low_bits(end), low_bits(end.saturating_sub(128))])
    }

    pub fn insert(&mut self, byte: u8) {
        self.0[(byte >> 7) as usize] |= 1 << (byte & 0x7F);
    }

    pub fn contains(self, byte: u8) -> bool {
        self.0[(byte >> 7) as usize] >> (byte & 0x7F) & 1 != 0
    }

    #[must_use]
    pub fn union(self, other: Self) -> Self {
        Self([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }

    #[must_use]
    pub fn intersection(self, other: Self) -> Self {
        Self([self.0[0] & other.0[0], self.0[1] & other.0[1]])
    }

    #[must_use]
    pub fn minus(self, other: Self) -> Self {
        Self([self.0[0] & !other.0[0], self.0[1] & !other.0[1]])
    }

    pub fn intersects(self, other: Self) -> bool {
        self.0[0] & other.0[0] != 0 || self.0[1] & other.0[1] != 0
    }

    /// The number of members.
    pub fn count(self) -> u32 {
        self.0[0].count_ones() + self.0[1].count_ones()
    }

    /// Whether every byte past ASCII is a member.
    pub fn has_all_past_ascii(self) -> bool {
        self.0[1] == u128::MAX
    }

    /// The maximal inclusive ranges, in order.
    pub fn ranges(self) -> Vec<(u8, u8)> {
        let mut ranges: Vec<(u8, u8)> = Vec::new();
        for (mut bits, base) in [(self.0[0], 0), (self.0[1], 0x80)] {
            while bits != 0 {
                let skipped = bits.trailing_zeros();
                let len = (bits >> skipped).trailing_ones();
                let first = base + skipped as u8;
                let last = first + (len - 1) as u8;
                match ranges.last_mut() {
                    // A range may go on from the first half into the second.
                    Some((_, previous_last)) if *previous_last + 1 == first => {
                        *previous_last = last
                    }
                    _ => ranges.push((first, last)),
                }
                // The carry of this addition clears the lowest stretch of ones.
                bits &= bits.wrapping_add(1 << skipped);
            }
        }
        ranges
    }

    /// The members, in order.
    pub fn bytes(self) -> impl Iterator<Item = u8> {
        self.ranges().into_iter().flat_map(|(first, last)| first..=last)
    }

    /// The ASCII members as a *nibble table*, for vector lookups: bit `high` of byte `low` stands
    /// for the byte `high << 4 | low`.
    pub fn ascii_table(self) -> [u8; 16] {
        let mut table = [0; 16];
        let mut members = self.0[0];
        while members != 0 {
            let byte = members.trailing_zeros() as usize;
            table[byte & 15] |= 1 << (byte >> 4);
            members &= members - 1;
        }
        table
    }

    /// [`ascii_table`](Self::ascii_table), and then the same for the other members less `0x80`.
    pub fn tables(self) -> [u8; 32] {
        let mut tables = [0; 32];
        tables[..16].copy_from_slice(&self.ascii_table());
        tables[16..].copy_from_slice(&Self([self.0[1], 0]).ascii_table());
        tables
    }
}

/// A range as a test that takes two vector instructions: a byte is outside the range if, with the
/// bias added, it is greater than the limit as an `i8`.
///
/// SSE2 compares only signed bytes. The bias moves the range's first byte to -128, the lowest of
/// them, so that one comparison covers both ends.
pub fn bias_and_limit((first, last): (u8, u8)) -> [u8; 2] {
    let bias = 0x80_u8.wrapping_sub(first);
    [bias, last.wrapping_add(bias)]
}
