//! Byte vectors. All the `unsafe` code of the library is in this module.
//!
//! An algorithm is written once, as a [`Task`] over the [`Simd`] trait. A value of a type that
//! implements the trait is proof that the processor has its instructions, so the methods are safe.

/// Defines methods that are always inlined, as [`Task`] requires.
macro_rules! methods {
    ($(fn $name:ident $(<const $n:ident: $t:ty>)? ($($args:tt)*) -> $out:ty $body:block)*) => {
        $(#[inline(always)] fn $name $(<const $n: $t>)? ($($args)*) -> $out $body)*
    };
}

/// Like `methods!`, for bodies that call intrinsics on registers.
#[allow(unused_macros, reason = "some targets have no vectors")]
macro_rules! intrinsics {
    ($(fn $name:ident $(<const $n:ident: $t:ty>)? ($($args:tt)*) -> $out:ty $body:block)*) => {$(
        #[inline(always)]
        #[allow(unused_unsafe, reason = "later compilers know that some of these are safe")]
        fn $name $(<const $n: $t>)? ($($args)*) -> $out {
            // SAFETY: `self` is proof of the instruction set, and these bodies use no raw pointers.
            unsafe { $body }
        }
    )*};
}

mod classify;
#[cfg_attr(
    all(any(target_arch = "x86", target_arch = "x86_64"), target_feature = "sse2"),
    path = "x86.rs"
)]
mod native;
mod padding;
mod portable;

pub use classify::{char_starts, row_bits};
pub use native::Baseline;
pub use padding::zero_padded;
pub use portable::Portable;

/// Operations on vectors of `LANES` bytes. A comparison gives `0xFF` or 0 in each lane.
pub trait Simd: Copy {
    type Vector: Copy;
    /// The same instruction set on 16 lanes.
    type Narrow: Simd;
    /// 16 or 32.
    const LANES: usize;
    /// Whether these are real vectors. If not, a table walk beats a vector scan.
    const IS_NATIVE: bool = true;
    /// Whether [`lookup`](Self::lookup) is one instruction.
    const HAS_LOOKUP: bool = true;

    /// Whether [`extract_bits`](Self::extract_bits) is one instruction.
    const HAS_EXTRACT: bool = false;

    fn narrow(self) -> Self::Narrow;
    /// The `index`th 16 lanes.
    fn part(self, vector: Self::Vector, index: usize) -> <Self::Narrow as Simd>::Vector;

    fn splat(self, byte: u8) -> Self::Vector;
    /// The same 16 bytes in each part.
    fn repeat(self, bytes: &[u8; 16]) -> Self::Vector;
    /// The first `LANES` bytes, or zeros if there are fewer.
    fn load(self, bytes: &[u8]) -> Self::Vector;
    /// Up to `LANES` bytes. The lanes past them hold zeros or copies of them.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn load_partial(self, bytes: &[u8]) -> Self::Vector {
        self.repeat(&zero_padded(bytes, 0, 16).to_le_bytes())
    }
    /// Up to 64 bytes, in as many vectors as that takes, as by [`load_partial`](Self::load_partial).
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
    /// The first 16 lanes.
    fn to_array(self, vector: Self::Vector) -> [u8; 16];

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
    /// Each lane takes the next one's value, and the last takes 0.
    fn next_lanes(self, vector: Self::Vector) -> Self::Vector;
    /// The high bit of each lane.
    fn bitmask(self, vector: Self::Vector) -> u32;

    /// The bits at the places in `mask`, side by side.
    #[inline(always)]
    fn extract_bits(self, bits: u32, mask: u32) -> u32 {
        (0..32)
            .rev()
            .filter(|at| mask >> at & 1 != 0)
            .fold(0, |packed, at| packed << 1 | bits >> at & 1)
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

/// Asks for `bytes[at]` to be brought into the cache. `at` may be out of bounds.
#[inline(always)]
pub fn prefetch(bytes: &[u8], at: usize) {
    native::prefetch(bytes.as_ptr().wrapping_add(at));
}

/// An algorithm over any vectors. `run` and all that it calls must be inlined, or they are
/// compiled without the instruction set.
pub trait Task {
    type Output;

    fn run<S: Simd>(self, simd: S) -> Self::Output;
}

/// A [`Task`] whose input is passed beside it, so that both fit in registers.
pub trait Scan<'i> {
    type Output;

    fn run<S: Simd>(self, simd: S, input: &'i [u8]) -> Self::Output;
}

struct WithoutInput<T>(T);

impl<T: Task> Scan<'_> for WithoutInput<T> {
    type Output = T::Output;

    #[inline(always)]
    fn run<S: Simd>(self, simd: S, _: &[u8]) -> T::Output {
        self.0.run(simd)
    }
}

/// An instruction set that this processor has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Isa(native::Level);

impl Isa {
    /// The best one: found at run time under `std`, and at compile time without it.
    #[inline(always)]
    pub fn detect() -> Self {
        Self(native::detect())
    }

    /// Whether [`Simd::lookup`] is one instruction.
    #[inline(always)]
    pub fn has_lookup(self) -> bool {
        native::has_lookup(self.0)
    }

    /// All of them, the portable one included, for tests.
    pub fn available() -> impl Iterator<Item = Self> {
        native::LEVELS.iter().filter(|&&level| level <= native::detect()).map(|&level| Self(level))
    }

    #[inline(always)]
    pub fn run<T: Task>(self, task: T) -> T::Output {
        self.run_on(&[], WithoutInput(task))
    }

    #[inline(always)]
    pub fn run_on<'i, T: Scan<'i>>(self, input: &'i [u8], scan: T) -> T::Output {
        // SAFETY: an `Isa` never holds a level above the detected one.
        unsafe { native::run(self.0, input, scan) }
    }
}
