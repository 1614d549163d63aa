//! Sets of bytes, and the forms in which vector instructions test them.

/// A set of bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct ByteSet(pub [u128; 2]);

impl ByteSet {
    pub const ALL: Self = Self([u128::MAX; 2]);

    pub fn single(byte: u8) -> Self {
        let mut set = Self::default();
        set.insert(byte);
        set
    }

    pub fn range(first: u8, last: u8) -> Self {
        let below = |end: u32| {
            Self([0, 128].map(|base| {
                u128::MAX.checked_shl(end.saturating_sub(base)).map_or(u128::MAX, |above| !above)
            }))
        };
        below(u32::from(last) + 1).minus(below(first.into()))
    }

    pub fn insert(&mut self, byte: u8) {
        self.0[usize::from(byte >> 7)] |= 1 << (byte & 0x7F);
    }

    pub fn contains(self, byte: u8) -> bool {
        self.0[usize::from(byte >> 7)] >> (byte & 0x7F) & 1 != 0
    }

    #[must_use]
    pub fn union(self, other: Self) -> Self {
        Self([self.0[0] | other.0[0], self.0[1] | other.0[1]])
    }

    #[must_use]
    pub fn minus(self, other: Self) -> Self {
        Self([self.0[0] & !other.0[0], self.0[1] & !other.0[1]])
    }

    pub fn count(self) -> u32 {
        self.0[0].count_ones() + self.0[1].count_ones()
    }

    /// The maximal inclusive ranges.
    pub fn ranges(self) -> Vec<(u8, u8)> {
        let mut ranges: Vec<(u8, u8)> = Vec::new();
        for (mut bits, base) in self.0.into_iter().zip([0, 0x80]) {
            while bits != 0 {
                let skipped = bits.trailing_zeros();
                let first = base + skipped as u8;
                let last = first + ((bits >> skipped).trailing_ones() - 1) as u8;
                match ranges.last_mut() {
                    Some(range) if range.1 + 1 == first => range.1 = last,
                    _ => ranges.push((first, last)),
                }
                bits &= bits.wrapping_add(1 << skipped);
            }
        }
        ranges
    }

    pub fn bytes(self) -> impl Iterator<Item = u8> {
        self.ranges().into_iter().flat_map(|(first, last)| first..=last)
    }

    /// The ASCII members, for vector lookups: bit `high` of byte `low` stands for `high << 4 | low`.
    pub fn ascii_table(self) -> [u8; 16] {
        let mut table = [0; 16];
        for byte in self.bytes().filter(u8::is_ascii) {
            table[usize::from(byte & 15)] |= 1 << (byte >> 4);
        }
        table
    }

    /// [`ascii_table`](Self::ascii_table), and the same for the other bytes less `0x80`.
    pub fn tables(self) -> [u8; 32] {
        let halves = [self.ascii_table(), Self([self.0[1], 0]).ascii_table()];
        std::array::from_fn(|index| halves[index / 16][index % 16])
    }
}

/// A range as a vector test: a byte is outside it if, with the first added, it is greater than
/// the second as an `i8`.
pub fn bias_and_limit((first, last): (u8, u8)) -> [u8; 2] {
    [0x80_u8.wrapping_sub(first), (last - first) ^ 0x80]
}
