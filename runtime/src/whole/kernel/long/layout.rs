//! The ways to store a transition function over codes. The fewer the states, the quicker the way.

/// The transition function over codes.
#[derive(Clone, Copy, Debug)]
pub enum CodeTable<'a> {
    /// For up to 10 states. A language with long words has columns too, for the shuffle kernel.
    Packed(Packed<'a>, Option<Columns<'a>>),
    /// For up to 128 states.
    Columns(Columns<'a>),
    /// For any number: only the class of each code, to be used with the plain table's transitions.
    Classes(&'a [u8; 256]),
}

impl CodeTable<'_> {
    /// The bytes of data.
    pub(super) const fn size(self) -> usize {
        match self {
            Self::Packed(_, None) => Packed::LEN,
            Self::Packed(_, Some(columns)) => Packed::LEN + columns.next.0.len(),
            Self::Columns(columns) => columns.next.0.len(),
            Self::Classes(classes) => classes.len(),
        }
    }
}

/// For each code, a `u64` with a field of six bits for every state.
///
/// State `n` is written as `6 * n`, which is where its own field starts. So a step is just
/// `row >> state`: it brings the next state down to the low six bits. The row depends only on the
/// code, so its load does not wait for the step before.
#[derive(Clone, Copy, Debug)]
pub struct Packed<'a>(pub &'a Aligned<[u8; Packed::LEN]>);

impl Packed<'_> {
    /// The width of a field, which must hold any distance by which a `u64` can be shifted.
    pub const BITS: u32 = 6;
    /// The fields that fit in a row. The dead state takes one.
    pub const MAX_STATES: usize = (u64::BITS / Self::BITS) as usize;
    /// The bytes of the table.
    pub const LEN: usize = 256 * size_of::<u64>();
}

/// `next[code][state]`, with a byte for each cell. Unlike the plain table, it needs no class map.
#[derive(Clone, Copy, Debug)]
pub struct Columns<'a> {
    pub stride: Stride,
    /// It has [`Stride::table_len`] bytes.
    pub next: &'a Aligned<[u8]>,
}

/// The length of a column: a power of two, so that a shift finds the column of a code.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stride {
    S16 = 16,
    S32 = 32,
    S64 = 64,
    S128 = 128,
}

impl Stride {
    /// The bytes of a table. Its last column is padded to 256, so that any `u8` is in bounds as a
    /// state and a step needs no check.
    pub const fn table_len(self) -> usize {
        255 * self as usize + 256
    }
}

/// Starts a table at a cache line, so that none of its rows straddles two.
#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub struct Aligned<T: ?Sized>(pub T);
