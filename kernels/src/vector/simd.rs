//! The operations that every instruction set provides.

use super::zero_padded;

/// Operations on vectors of `LANES` bytes. A comparison gives `0xFF` or 0 in each lane.
///
/// A vector consists of *parts* of 16 lanes each, because x86's shuffles treat those separately.
pub trait Simd: Copy {
    type Vector: Copy;
    /// The same instruction set on 16 lanes.
    type Narrow: Simd;
    /// 16, 32 or 64.
    const LANES: usize;
    /// Whether these are real vectors. If not, a table walk beats a vector scan.
    const IS_NATIVE: bool = true;
    /// Whether [`lookup`](Self::lookup) is one instruction.
    const HAS_LOOKUP: bool = true;
    /// Whether [`extract_bits`](Self::extract_bits) is one instruction. It may still be a slow one:
    /// see [`Isa::has_fast_extract`](super::Isa::has_fast_extract).
    const HAS_EXTRACT: bool = false;

    fn narrow(self) -> Self::Narrow;
    /// The part with this index.
    fn part(self, vector: Self::Vector, index: usize) -> <Self::Narrow as Simd>::Vector;

    /// The same byte in each lane.
    fn splat(self, byte: u8) -> Self::Vector;
    /// The same 16 bytes in each part.
    fn repeat(self, bytes: &[u8; 16]) -> Self::Vector;
    /// The first `LANES` bytes, or zeros if there are fewer.
    fn load(self, bytes: &[u8]) -> Self::Vector;
    /// An input of up to `LANES` bytes. Each lane past its end holds zero or one of its bytes, so a
    /// test for bytes that are not ASCII need not mask those lanes out.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn load_partial(self, bytes: &[u8]) -> Self::Vector {
        self.repeat(&zero_padded(bytes, 0, 16).to_le_bytes())
    }
    /// An input of up to 64 bytes, in the first `64 / LANES` vectors. The lanes past its end are
    /// filled as by [`load_partial`](Self::load_partial).
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn load_window(self, bytes: &[u8]) -> [Self::Vector; 4] {
        let mut vectors = [self.splat(0); 4];
        for (index, vector) in vectors.iter_mut().enumerate().take(64 / Self::LANES) {
            let rest = bytes.get(index * Self::LANES..).unwrap_or_default();
            if rest.len() < Self::LANES {
                *vector = self.load_partial(rest);
                break;
            }
            *vector = self.load(rest);
        }
        vectors
    }
    /// [`load_window`](Self::load_window) for up to 128 bytes, in the first `128 / LANES` vectors.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn load_long_window(self, bytes: &[u8]) -> [Self::Vector; 8] {
        let mut vectors = [self.splat(0); 8];
        let mut chunks = bytes.chunks_exact(Self::LANES);
        let partial = self.load_partial(chunks.remainder());
        for vector in &mut vectors {
            *vector = match chunks.next() {
                Some(chunk) => self.load(chunk),
                None => partial,
            };
        }
        vectors
    }
    /// The first 16 lanes.
    fn to_array(self, vector: Self::Vector) -> [u8; 16];
    /// Writes the lanes to the start of `out`, if they fit. A vector of several parts must override
    /// this.
    #[inline(always)]
    fn store(self, vector: Self::Vector, out: &mut [u8]) {
        if let Some(out) = out.first_chunk_mut() {
            *out = self.to_array(vector);
        }
    }

    fn and(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn or(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn xor(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `a & !b`.
    fn and_not(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn wrapping_add(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn saturating_sub(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    fn shift_left<const BITS: i32>(self, a: Self::Vector) -> Self::Vector;
    fn shift_right<const BITS: i32>(self, a: Self::Vector) -> Self::Vector;
    fn equal(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;
    /// `a > b`, as `i8`s.
    fn greater(self, a: Self::Vector, b: Self::Vector) -> Self::Vector;

    /// In each part, `table[index & 15]`, or 0 where the index has its high bit set.
    fn lookup(self, table: Self::Vector, indices: Self::Vector) -> Self::Vector;
    /// In each part, the lanes of `a` and `b` alternating: the first eight of each, then the rest.
    fn interleave(self, a: Self::Vector, b: Self::Vector) -> [Self::Vector; 2];
    /// For each two lanes `a` and `b`, `(a * radix + b) * scale` as a little-endian `u16`, which may
    /// wrap round. The radix must be below 128.
    fn number_pairs(self, vector: Self::Vector, radix: u8, scale: u16) -> Self::Vector;
    /// Each lane takes the next one's value, and the last takes 0.
    fn next_lanes(self, vector: Self::Vector) -> Self::Vector;
    /// The high bit of each lane.
    fn bitmask(self, vector: Self::Vector) -> u64;

    /// The entry of each byte's low four bits, in a table from [`repeat`](Self::repeat).
    #[inline(always)]
    fn by_low_nibble(self, table: Self::Vector, bytes: Self::Vector) -> Self::Vector {
        self.lookup(table, self.and(bytes, self.splat(0x0F)))
    }

    /// The same for its high four bits.
    #[inline(always)]
    fn by_high_nibble(self, table: Self::Vector, bytes: Self::Vector) -> Self::Vector {
        self.lookup(table, self.shift_right::<4>(bytes))
    }

    /// The entry of each byte, if that takes only a few instructions.
    #[inline(always)]
    fn translate(self, _table: &[u8; 256], _bytes: Self::Vector) -> Option<Self::Vector> {
        None
    }

    /// `table[index % LANES]`, across the parts. It is quick where
    /// [`Isa::has_permute`](super::Isa::has_permute).
    #[inline(always)]
    fn permute(self, table: Self::Vector, indices: Self::Vector) -> Self::Vector {
        let [mut entries, mut lanes] = [[0; 64]; 2];
        self.store(table, &mut entries);
        self.store(indices, &mut lanes);
        self.load(&lanes.map(|index| entries[usize::from(index) % Self::LANES]))
    }

    /// `vector`, with those of `bytes` in it whose bits are set in `lanes`. It is quick where
    /// [`permute`](Self::permute) is.
    #[inline(always)]
    fn load_over(self, vector: Self::Vector, bytes: &[u8], lanes: u64) -> Self::Vector {
        let mut result = [0; 64];
        self.store(vector, &mut result);
        for (lane, (result, &byte)) in result.iter_mut().zip(bytes).enumerate() {
            *result = if lanes >> lane & 1 != 0 { byte } else { *result };
        }
        self.load(&result)
    }

    /// The bits at the places in `mask`, packed into the low end of the result, as by x86's `pext`.
    /// Both have a bit for each lane.
    #[inline(always)]
    fn extract_bits(self, bits: u64, mask: u64) -> u64 {
        let mut packed = 0;
        for at in (0..Self::LANES).rev() {
            if (mask >> at) & 1 != 0 {
                packed = (packed << 1) | ((bits >> at) & 1);
            }
        }
        packed
    }

    /// `a` where the comparison `mask` holds, and `b` elsewhere.
    #[inline(always)]
    fn select(self, mask: Self::Vector, a: Self::Vector, b: Self::Vector) -> Self::Vector {
        self.or(self.and(a, mask), self.and_not(b, mask))
    }

    /// Whether the comparison `mask` holds in any lane.
    #[inline(always)]
    fn any(self, mask: Self::Vector) -> bool {
        self.bitmask(mask) != 0
    }

    /// [`load`](Self::load) from an offset.
    #[inline(always)]
    fn load_at(self, bytes: &[u8], at: usize) -> Self::Vector {
        self.load(bytes.get(at..).unwrap_or_default())
    }
}
