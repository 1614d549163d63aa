//! The ways to store a transition function. The fewer the states, the quicker the way.
//!
//! A pattern stores its transitions by class, which takes a few bytes for each. A step then has to
//! look up the class of its code first. For a long input that lookup is done once for all 256
//! codes, by *expanding* the transitions into a table on the stack; see `expand.rs`.

/// What a pattern stores beside the plain table's transitions.
#[derive(Clone, Copy, Debug)]
pub enum CodeTable<'a> {
    /// For up to 10 states: the [`Packed`] row of each class.
    Packed(&'a [u64]),
    /// For up to 16 states: the column of each class, padded to [`COLUMN_LEN`] bytes.
    Columns(&'a [[u8; COLUMN_LEN]]),
    /// For any number: nothing.
    Plain,
}

impl CodeTable<'_> {
    /// The bytes of data.
    pub(super) const fn size(self) -> usize {
        match self {
            Self::Packed(rows) => size_of_val(rows),
            Self::Columns(columns) => size_of_val(columns),
            Self::Plain => 0,
        }
    }
}

/// The bytes of a column that fills a vector, and so the most states for the shuffle kernel.
pub const COLUMN_LEN: usize = 16;

/// A column that any `u8` can index as a state, so that a step needs no check. Past its own states
/// it holds whatever follows it.
pub(super) type WideColumn = [u8; 256];

/// Transitions as rows: each is a `u64` with a field of six bits for every state. `R` finds the row
/// of a code.
///
/// State `n` is written as `6 * n`, which is where its own field starts. So a step is just
/// `row >> state`: it brings the next state down to the low six bits. The row depends only on the
/// code, so its load does not wait for the step before.
///
/// `R` is how the rows are stored. Its default only lets the constants be named without one.
#[derive(Clone, Copy, Debug)]
pub struct Packed<R = ()>(pub(super) R);

impl Packed {
    /// The width of a field, which must hold any distance by which a `u64` can be shifted.
    pub const BITS: u32 = 6;
    /// The fields that fit in a row. The dead state takes one.
    pub const MAX_STATES: usize = (u64::BITS / Self::BITS) as usize;
}

/// Starts a table at a cache line, so that none of its rows straddles two.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub(super) struct Aligned<T>(pub T);
