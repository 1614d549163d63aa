//! Tables by code, built on the stack for an input that is long enough to repay them.
//!
//! Stored with each pattern, these would take kilobytes. Building one takes a few hundred cycles,
//! and saves a load and a bounds check at every step.
//!
//! | Table | For | Stack |
//! |---|---|---|
//! | [`rows`] | the shift and skip kernels | 2 kB |
//! | [`vectors`] | the shuffle kernel | 4 kB |
//! | [`PaddedCells::columns`] | the interleaved kernel | 2.5 kB |

use super::layout::{Aligned, COLUMN_LEN, WideColumn};
use super::stepper::{Rows, RowsByClass};
use crate::table::{Table, suffix, unreachable_or};

/// Fewer codes than this are walked by class. It is the smallest block of the interleaved kernel,
/// and about where the other two have made up for their tables.
pub(super) const MIN_EXPANDED_LEN: usize = 960;

const WIDE_LEN: usize = size_of::<WideColumn>();

/// The packed row of each code.
#[inline]
pub(super) fn rows(by_class: RowsByClass<'_>) -> [u64; 256] {
    let mut rows = [0; 256];
    for (code, row) in rows.iter_mut().enumerate() {
        *row = by_class.row(code as u8);
    }
    rows
}

/// Writes each code's column as one vector, for a table with at most [`COLUMN_LEN`] states.
pub(super) fn vectors(
    table: &Table<'_>,
    classes: &[u8; 256],
    vectors: &mut Aligned<[[u8; COLUMN_LEN]; 256]>,
) {
    let cells = PaddedCells::new(table);
    for (vector, &class) in vectors.0.iter_mut().zip(classes) {
        vector.copy_from_slice(&cells.column(class)[..COLUMN_LEN]);
    }
}

/// The one-byte cells of a plain table, made to look as if zeros followed them.
pub(super) struct PaddedCells<'a> {
    cells: &'a [u8],
    states: usize,
    /// A copy of the cells from `tail_start` on, and then zeros. It serves the columns that start
    /// too near the end.
    tail: [u8; 2 * WIDE_LEN],
    tail_start: usize,
}

impl<'a> PaddedCells<'a> {
    #[inline]
    pub fn new(table: &Table<'a>) -> Self {
        let cells = table.next.cells;
        let tail_start = cells.len().saturating_sub(WIDE_LEN);
        let mut tail = [0; 2 * WIDE_LEN];
        for (slot, &cell) in tail.iter_mut().zip(suffix(cells, tail_start)) {
            *slot = cell;
        }
        Self { cells, states: table.next.states as usize, tail, tail_start }
    }

    #[inline(always)]
    fn column(&self, class: u8) -> &WideColumn {
        let start = usize::from(class).wrapping_mul(self.states);
        let from_start = match start.checked_sub(self.tail_start) {
            Some(in_tail) => suffix(&self.tail, in_tail),
            None => suffix(self.cells, start),
        };
        from_start.first_chunk().unwrap_or_else(|| unreachable_or(&[0; WIDE_LEN]))
    }

    /// The column of each code.
    #[inline]
    pub fn columns(&self, classes: &[u8; 256]) -> [&WideColumn; 256] {
        let mut columns = [&[0; WIDE_LEN]; 256];
        for (column, &class) in columns.iter_mut().zip(classes) {
            *column = self.column(class);
        }
        columns
    }
}
