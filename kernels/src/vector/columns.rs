//! Columns of a table, found without a bounds check for each.
//!
//! A kernel that takes a step in two instructions loses a third of its speed to a third. So a whole
//! list of places in a table is checked at once, with vectors, and each is then used unchecked.

use super::{Isa, Scan, Simd};

/// A column that any `u8` can index. Past its own cells it holds whatever follows it in the table.
pub type WideColumn = [u8; 256];

/// A table, and `LEN / 2` little-endian `u16`s at each of which a [`WideColumn`] of it starts.
#[derive(Clone, Copy, Debug)]
pub struct ColumnList<'a, const LEN: usize> {
    table: &'a [u8],
    starts: &'a [u8; LEN],
}

impl<'a, const LEN: usize> ColumnList<'a, LEN> {
    /// `None` if any column would reach past the end of `table`.
    #[inline(always)]
    pub fn new(isa: Isa, table: &'a [u8], starts: &'a [u8; LEN]) -> Option<Self> {
        const { assert!(LEN % 2 == 0) };
        let last_start = table.len().checked_sub(size_of::<WideColumn>())?;
        (usize::from(greatest(isa, starts)) <= last_start).then_some(Self { table, starts })
    }

    /// The `index`th column. The list repeats after its last.
    #[inline(always)]
    pub fn get(self, index: usize) -> &'a WideColumn {
        let start = self.starts[index % (LEN / 2) * 2..].first_chunk().copied();
        let start = u16::from_le_bytes(start.unwrap_or_default());
        // SAFETY: `new` has checked that a whole column follows each start, and both slices are
        // borrowed since then. An array of bytes needs no alignment.
        unsafe { &*self.table.as_ptr().add(start.into()).cast::<WideColumn>() }
    }
}

/// A column that fills 16 lanes.
pub type NarrowColumn = [u8; 16];

/// A table of [`NarrowColumn`]s: first one for no byte, and then one for each class of bytes.
#[derive(Clone, Copy, Debug)]
pub struct ColumnMap<'a> {
    table: &'a [u8],
    classes: &'a [u8; 256],
}

impl<'a> ColumnMap<'a> {
    /// `None` if any class has no column. It is quick only where it is inlined into vector code.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(table: &'a [u8], classes: &'a [u8; 256]) -> Option<Self> {
        let mut greatest = 0;
        let mut byte = 0;
        // A debug build runs this for each input too, and an iterator would make it much slower.
        while byte < classes.len() {
            greatest = if classes[byte] > greatest { classes[byte] } else { greatest };
            byte += 1;
        }
        let columns = usize::from(greatest) + 2;
        (columns * size_of::<NarrowColumn>() <= table.len()).then_some(Self { table, classes })
    }

    /// The column of `byte` if `keep` is all ones, and the first column if it is zero.
    #[inline(always)]
    pub fn get(self, byte: u8, keep: u32) -> &'a NarrowColumn {
        let number = u32::from(self.classes[usize::from(byte)]) + 1;
        let start = (number as usize * size_of::<NarrowColumn>()) & keep as usize;
        // SAFETY: `new` has checked that the table has this class's column, and the mask can only
        // move the start back. An array of bytes needs no alignment.
        unsafe { &*self.table.as_ptr().add(start).cast::<NarrowColumn>() }
    }
}

/// A table of columns of one length, and a window of letters each of which has a column.
pub struct ColumnWindow<'a> {
    table: &'a [u8],
    column_len: usize,
    letters: [u8; 64],
}

impl<'a> ColumnWindow<'a> {
    /// `None` unless the table has a column for `last_letter`, and none of the `letters` is greater.
    /// It is quick only where it is inlined into vector code.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn new(
        table: &'a [u8],
        column_len: u8,
        last_letter: u8,
        letters: [u8; 64],
    ) -> Option<Self> {
        let column_len = usize::from(column_len);
        let has_greater = letters.iter().fold(false, |any, &letter| any | (letter > last_letter));
        let fits = (usize::from(last_letter) + 1) * column_len <= table.len();
        (fits && !has_greater).then_some(Self { table, column_len, letters })
    }

    /// The column of the `index`th letter. The window repeats after its last.
    #[inline(always)]
    pub fn get(&self, index: usize) -> &'a [u8] {
        let start = usize::from(self.letters[index % 64]) * self.column_len;
        // SAFETY: `new` has checked that the table has the whole column of each letter.
        unsafe { self.table.get_unchecked(start..start + self.column_len) }
    }
}

/// The greatest of some little-endian `u16`s.
#[inline(never)]
fn greatest(isa: Isa, numbers: &[u8]) -> u16 {
    isa.run_on(numbers, Greatest)
}

/// It is a [`Scan`] only so that the optimiser may use the widest vectors for it.
struct Greatest;

impl Scan<'_> for Greatest {
    type Output = u16;

    #[inline(always)]
    fn run<S: Simd>(self, _: S, numbers: &[u8]) -> u16 {
        let mut greatest = 0;
        for number in numbers.chunks_exact(2) {
            greatest = greatest.max(u16::from_le_bytes([number[0], number[1]]));
        }
        greatest
    }
}

#[cfg(test)]
mod tests {
    use super::{ColumnList, ColumnMap, ColumnWindow, Isa};

    #[test]
    fn a_map_is_refused_if_any_class_has_no_column() {
        let table: [u8; 80] = core::array::from_fn(|at| at as u8);
        for byte in 0..=u8::MAX {
            let mut classes = [0; 256];
            classes[usize::from(byte)] = 3;
            let map = ColumnMap::new(&table, &classes).unwrap();
            assert_eq!([map.get(byte, 0), map.get(byte, u32::MAX)], [&table[..16], &table[64..]]);
            assert!(ColumnMap::new(&table[1..], &classes).is_none());
        }
    }

    #[test]
    fn a_window_is_refused_if_any_letter_has_no_column() {
        let table: [u8; 40] = core::array::from_fn(|at| at as u8);
        for index in 0..64 {
            let mut letters = [0; 64];
            letters[index] = 3;
            assert_eq!(ColumnWindow::new(&table, 10, 3, letters).unwrap().get(index), &table[30..]);
            assert!(ColumnWindow::new(&table[1..], 10, 3, letters).is_none());
            assert!(ColumnWindow::new(&table, 10, 2, letters).is_none());
        }
    }

    #[test]
    fn a_list_is_refused_if_any_column_would_leave_the_table() {
        let table: [u8; 600] = core::array::from_fn(|at| (at / 3) as u8);
        for (isa, index) in Isa::available().flat_map(|isa| (0..100).map(move |it| (isa, it))) {
            let mut starts = [0; 200];
            starts[2 * index..][..2].copy_from_slice(&344_u16.to_le_bytes());
            let list = ColumnList::new(isa, &table, &starts).unwrap();
            assert_eq!(list.get(index), &table[344..]);
            assert!(ColumnList::new(isa, &table[1..], &starts).is_none());
        }
    }
}
