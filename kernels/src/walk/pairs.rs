//! Two codes a step.
//!
//! What limits a kernel on a long input is the number of its loads: of the code, of its class, and
//! of the transition. Here vectors find the classes, and turn each two of them into the place of a
//! column in a table of *pairs*. That leaves two loads for two codes.
//!
//! The table of pairs would take kilobytes of each pattern's data. So a kernel builds it on the
//! stack, for an input that is long enough to repay that.

use crate::vector::{Isa, Simd, Task, WideColumn};

/// The table is cleared for each input, so it gets the smaller of two sizes if it fits.
const SMALL_TABLE_LEN: usize = 4096;
/// No array can have 32 KB where `usize` has 16 bits.
const LARGE_TABLE_LEN: usize = if usize::BITS > 16 { 32 * 1024 } else { 2 * SMALL_TABLE_LEN };
/// The last column is read as if it were as wide as any can be.
const PADDING: usize = size_of::<WideColumn>();
/// Fewer codes do not repay clearing the large table. Decoded text comes in smaller pieces, so its
/// buffer and that table are never on the stack together.
const MIN_LEN_FOR_LARGE_TABLE: usize = 16 * 1024;

/// The rows of 16 codes in ASCII, and in the codes past it.
const ROWS: usize = 8;

/// The most cells that a table may have, for an input of `len` codes.
pub(super) fn max_cells(len: usize) -> usize {
    let table_len = if len < MIN_LEN_FOR_LARGE_TABLE { SMALL_TABLE_LEN } else { LARGE_TABLE_LEN };
    table_len - PADDING
}

/// Gives `work` a table of zeros, with room for so many cells. They must be within [`max_cells`].
pub(super) fn with_table(cells: usize, work: &mut dyn FnMut(&mut [u8])) {
    /// Starts a table at a cache line, so that none of its vectors straddles two.
    #[repr(align(64))]
    struct StackTable<const LEN: usize>([u8; LEN]);

    // It is not inlined, so that only one of the tables is on the stack.
    #[inline(never)]
    fn on_stack<const LEN: usize>(work: &mut dyn FnMut(&mut [u8])) {
        // Without `const`, a debug build would make the array first, and then a second to wrap.
        let mut table = const { StackTable([0; LEN]) };
        work(&mut table.0);
    }

    if cells <= SMALL_TABLE_LEN - PADDING {
        on_stack::<SMALL_TABLE_LEN>(work);
    } else {
        on_stack::<LARGE_TABLE_LEN>(work);
    }
}

/// The class of each code, in the form that vectors look it up in.
pub(super) struct ClassRows<'a> {
    classes: &'a [u8; 256],
    /// For the codes in ASCII and for the others, how each row differs from the one before.
    differences: [[[u8; 16]; ROWS]; 2],
    stride: Stride,
}

/// How many codes a step takes, and so what the table is.
#[derive(Clone, Copy)]
pub(super) enum Stride {
    /// The column of the class `a` starts at `a * column_len`.
    One { column_len: u16 },
    /// The column of the classes `a` and `b` starts at `(a * class_count + b) * column_len`.
    Two { class_count: u8, column_len: u16 },
}

impl<'a> ClassRows<'a> {
    pub fn new(classes: &'a [u8; 256], stride: Stride) -> Self {
        let mut differences = [[[0; 16]; ROWS]; 2];
        for (half, classes) in differences.iter_mut().zip(classes.chunks_exact(16 * ROWS)) {
            let mut previous = 0;
            for (difference, row) in half.iter_mut().zip(classes.chunks_exact(16)) {
                let row = row.first_chunk().map_or(0, |row| u128::from_ne_bytes(*row));
                *difference = (row ^ previous).to_ne_bytes();
                previous = row;
            }
        }
        Self { classes, differences, stride }
    }

    /// The codes in a step.
    pub fn stride_len(&self) -> usize {
        if matches!(self.stride, Stride::One { .. }) { 1 } else { 2 }
    }

    /// Writes for each step over `codes` the start of its column, as a `u16`. The number of codes
    /// must be a multiple of 32, and `out` must have room for the next multiple of 64.
    #[inline(never)]
    pub fn translate(&self, isa: Isa, codes: &[u8], out: &mut [u8]) {
        isa.run(Translate { rows: self, codes, out });
    }
}

/// The arguments of [`ClassRows::translate`].
struct Translate<'a> {
    rows: &'a ClassRows<'a>,
    codes: &'a [u8],
    out: &'a mut [u8],
}

impl Task for Translate<'_> {
    type Output = ();

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn run<S: Simd>(self, simd: S) {
        let Self { rows, codes, out } = self;
        // The stores below cannot change a copy, so the rows for ASCII can stay in registers.
        let low_rows = rows.differences[0];
        let vectors = codes.chunks(S::LANES);
        match rows.stride {
            Stride::Two { class_count, column_len } => {
                for (codes, out) in vectors.zip(out.chunks_exact_mut(S::LANES)) {
                    let classes = classify(simd, rows, &low_rows, codes);
                    simd.store(simd.number_pairs(classes, class_count, column_len), out);
                }
            }
            Stride::One { column_len } => {
                for (codes, out) in vectors.zip(out.chunks_exact_mut(2 * S::LANES)) {
                    // Each class becomes the second of a pair whose first is zero.
                    let halves =
                        simd.interleave(simd.splat(0), classify(simd, rows, &low_rows, codes));
                    for (group, out) in out.chunks_exact_mut(16).enumerate() {
                        let starts = simd.number_pairs(halves[group % 2], 0, column_len);
                        simd.narrow().store(simd.part(starts, group / 2), out);
                    }
                }
            }
        }
    }
}

/// The classes of a vector of `codes`.
#[cfg_attr(not(debug_assertions), inline(always))]
fn classify<S: Simd>(
    simd: S,
    rows: &ClassRows<'_>,
    low_rows: &[[u8; 16]; ROWS],
    codes: &[u8],
) -> S::Vector {
    if !S::HAS_LOOKUP {
        let mut classes = [0; 16];
        for (class, &code) in classes.iter_mut().zip(codes) {
            *class = rows.classes[usize::from(code)];
        }
        return simd.repeat(&classes);
    }
    // Only the widest vectors can be left with a part.
    let codes = if S::LANES > 32 { simd.load_partial(codes) } else { simd.load(codes) };
    if let Some(classes) = simd.translate(rows.classes, codes) {
        return classes;
    }
    let low = look_up(simd, low_rows, codes);
    if simd.bitmask(codes) == 0 {
        return low;
    }
    let high = look_up(simd, &rows.differences[1], simd.xor(codes, simd.splat(0x80)));
    simd.select(simd.greater(simd.splat(0), codes), high, low)
}

/// The entry of each index below 128 in a table of eight rows, given as differences.
///
/// Each round takes 16 off the indices, and a lookup gives zero for one that has gone negative. So
/// an index collects the differences up to its own row, which add up to that row's entry.
#[cfg_attr(not(debug_assertions), inline(always))]
fn look_up<S: Simd>(simd: S, differences: &[[u8; 16]; ROWS], mut indices: S::Vector) -> S::Vector {
    let mut found = simd.splat(0);
    for row in differences {
        found = simd.xor(found, simd.lookup(simd.repeat(row), indices));
        indices = simd.wrapping_add(indices, simd.splat(16_u8.wrapping_neg()));
    }
    found
}
