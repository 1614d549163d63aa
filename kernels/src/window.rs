//! A *window* is up to 64 bytes of input. Any property of its bytes is then a mask in one `u64`,
//! with bit `i` for byte `i`, and arithmetic on such masks deals with all the bytes at once.
//!
//! The mask of a set shows all its runs in the window. To find the end of just one, see [`run`](crate::run).

use crate::byte_test::ByteTest;
use crate::vector::{Simd, are_vectors_slow, prefetch, row_bits};
use kleene_runtime::Target;

pub const WINDOW_LEN: usize = u64::BITS as usize;

/// The vectors of 16 lanes that a window fills. Wider vectors leave some of these unused.
pub const WINDOW_VECTORS: usize = WINDOW_LEN / 16;

/// How many bytes ahead of a window the cache is asked for input: far enough for memory to answer
/// before the scan gets there.
const PREFETCH_DISTANCE: usize = 1024;

/// Whether vectors are worth using on the rest of a haystack.
#[inline(always)]
pub fn vectors_pay(haystack: &[u8], at: usize) -> bool {
    /// Slow vectors pay only in the loops that skip whole blocks.
    const MIN_LEN_IF_SLOW: usize = 4 * WINDOW_LEN;
    Target::IS_HOSTED && (!are_vectors_slow() || haystack.len() >= at + MIN_LEN_IF_SLOW)
}

/// A set of bytes, as two lookup tables. In each, bit `high % 8` of entry `low` stands for the byte
/// with the nibbles `high` and `low`.
#[derive(Clone, Copy)]
pub struct ByteClass<S: Simd> {
    ascii: S::Vector,
    non_ascii: S::Vector,
}

impl<S: Simd> ByteClass<S> {
    /// `tables` has the table for ASCII first.
    #[inline(always)]
    pub fn new(simd: S, tables: &[u8; 32]) -> Self {
        // Both halves always exist, and the defaults are compiled away.
        Self {
            ascii: simd.repeat(tables.first_chunk().unwrap_or(&[0; 16])),
            non_ascii: simd.repeat(tables.last_chunk().unwrap_or(&[0; 16])),
        }
    }

    /// A comparison that holds in each lane of `bytes` that is a member.
    #[inline(always)]
    pub fn members(self, simd: S, bytes: S::Vector) -> S::Vector {
        // A lookup gives 0 for an index with its high bit set, so each byte hits just one table.
        let if_ascii = simd.lookup(self.ascii, bytes);
        let if_not = simd.lookup(self.non_ascii, simd.xor(bytes, simd.splat(0x80)));
        let entries = simd.or(if_ascii, if_not);
        let bits = row_bits(simd, bytes);
        simd.equal(simd.and(entries, bits), bits)
    }
}

/// A window, loaded into vectors. No mask of it has a bit past the end of the input.
#[derive(Clone, Copy)]
pub struct MaskWindow<S: Simd> {
    pub simd: S,
    pub vectors: [S::Vector; WINDOW_VECTORS],
    /// The mask of the bytes that are in the input.
    pub valid: u64,
}

/// The mask of the bytes of a window for which the comparison `$test` holds. This is a macro
/// because a closure might not be inlined, and would then be compiled without the instruction set.
#[macro_export]
macro_rules! mask {
    ($window:expr, |$bytes:ident| $test:expr) => {{
        let mut mask = 0;
        for index in 0..$crate::window::WINDOW_LEN / S::LANES {
            let $bytes = $window.vectors[index];
            mask |= $window.simd.bitmask($test) << (index * S::LANES);
        }
        mask & $window.valid
    }};
}
pub use mask;

impl<S: Simd> MaskWindow<S> {
    /// The window at the start of `input`.
    #[inline(always)]
    pub fn load(simd: S, input: &[u8]) -> Self {
        if let Some(bytes) = input.first_chunk::<WINDOW_LEN>() {
            prefetch(input, PREFETCH_DISTANCE);
            let mut vectors = [simd.splat(0); WINDOW_VECTORS];
            for (index, vector) in vectors.iter_mut().enumerate().take(WINDOW_LEN / S::LANES) {
                *vector = simd.load_at(bytes, index * S::LANES);
            }
            return Self { simd, vectors, valid: u64::MAX };
        }
        Self { simd, vectors: simd.load_window(input), valid: (1 << input.len()) - 1 }
    }

    #[inline(always)]
    pub fn members(self, class: ByteClass<S>) -> u64 {
        mask!(self, |bytes| class.members(self.simd, bytes))
    }

    /// The bytes that fail `test`, and the places past the end of the input.
    #[inline(always)]
    pub fn outsiders(&self, test: impl ByteTest) -> u64 {
        mask!(self, |bytes| test.outsiders(self.simd, bytes)) | !self.valid
    }

    #[inline(always)]
    pub fn non_ascii(self) -> u64 {
        mask!(self, |bytes| bytes)
    }

    /// The bytes that are not continuation bytes of UTF-8.
    #[inline(always)]
    pub fn char_starts(self) -> u64 {
        // As `i8`s, the continuation bytes 0x80 to 0xBF are the smallest of all.
        mask!(self, |bytes| self.simd.greater(bytes, self.simd.splat(0xBF)))
    }
}

/// The bits of `mask` at which `len` set bits in a row start, for `len` from 1 to 64.
#[inline(always)]
pub fn long_runs(mut mask: u64, len: usize) -> u64 {
    debug_assert!((1..=WINDOW_LEN).contains(&len));
    // Each bit that is left starts a run of `covered` bits, and a round can double that.
    let mut covered = 1;
    while covered < len {
        let shift = covered.min(len - covered);
        mask &= mask.wrapping_shr(shift as u32);
        covered += shift;
    }
    mask
}

/// The mask of the first `count` bytes of a window, or of all if it has no more.
#[inline(always)]
pub fn first_bits(count: usize) -> u64 {
    if count < WINDOW_LEN { (1 << count) - 1 } else { u64::MAX }
}
