//! What a lexer reads: `str`, `[u8]`, and whatever dereferences to one.

use core::fmt::Debug;
use core::ops::{Deref, Range};

/// The input of a [`Lexer`](super::Lexer). A derived lexer reads `str`, or `[u8]` with
/// `#[lex(utf8 = false)]`.
///
/// ```
/// use kleene::lex::Source;
///
/// assert_eq!("año".read::<u8>(0), Some(b'a'));
/// assert_eq!("año".read(1), Some(b"\xC3\xB1"));
/// assert_eq!("año".slice(1..3), Some("ñ"));
/// assert!(!"año".is_boundary(2));
/// assert_eq!("año".find_boundary(2), 3);
/// ```
#[allow(clippy::len_without_is_empty, reason = "the methods are those of logos")]
pub trait Source {
    /// A part of the source.
    type Slice<'a>: PartialEq + Eq + Debug
    where
        Self: 'a;

    /// The length in bytes.
    fn len(&self) -> usize;

    /// The byte or the array of bytes at `offset`, if it fits.
    fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C>;

    /// The part in `range`, if both ends are boundaries.
    fn slice(&self, range: Range<usize>) -> Option<Self::Slice<'_>>;

    /// Whether `index` is within the source or at its end, and is not inside a character.
    fn is_boundary(&self, index: usize) -> bool;

    /// `index`, or the end of the character that it is inside.
    fn find_boundary(&self, index: usize) -> usize {
        index
    }

    /// [`slice`](Self::slice) for a range that is known to be valid. The sources of derived lexers
    /// override it with a form that links no panic.
    #[doc(hidden)]
    fn valid_slice(&self, range: Range<usize>) -> Self::Slice<'_> {
        self.slice(range).expect("a source must have a slice between any two of its boundaries")
    }
}

impl Source for str {
    type Slice<'a> = &'a str;

    #[inline]
    fn len(&self) -> usize {
        self.len()
    }

    #[inline]
    fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C> {
        self.as_bytes().read(offset)
    }

    #[inline]
    fn slice(&self, range: Range<usize>) -> Option<&str> {
        self.get(range)
    }

    #[inline]
    fn is_boundary(&self, index: usize) -> bool {
        self.is_char_boundary(index)
    }

    #[inline]
    fn find_boundary(&self, index: usize) -> usize {
        (index..self.len()).find(|&at| self.is_char_boundary(at)).unwrap_or(index.max(self.len()))
    }

    #[inline(always)]
    fn valid_slice(&self, range: Range<usize>) -> &str {
        debug_assert!(self.get(range.clone()).is_some());
        self.get(range).unwrap_or_default()
    }
}

impl Source for [u8] {
    type Slice<'a> = &'a [u8];

    #[inline]
    fn len(&self) -> usize {
        self.len()
    }

    #[inline]
    fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C> {
        C::from_slice(self.get(offset..)?)
    }

    #[inline]
    fn slice(&self, range: Range<usize>) -> Option<&[u8]> {
        self.get(range)
    }

    #[inline]
    fn is_boundary(&self, index: usize) -> bool {
        index <= self.len()
    }

    #[inline(always)]
    fn valid_slice(&self, range: Range<usize>) -> &[u8] {
        debug_assert!(self.get(range.clone()).is_some());
        self.get(range).unwrap_or_default()
    }
}

impl<T: Deref<Target: Source>> Source for T {
    type Slice<'a>
        = <T::Target as Source>::Slice<'a>
    where
        T: 'a;

    fn len(&self) -> usize {
        T::Target::len(self)
    }

    fn read<'a, C: Chunk<'a>>(&'a self, offset: usize) -> Option<C> {
        T::Target::read(self, offset)
    }

    fn slice(&self, range: Range<usize>) -> Option<Self::Slice<'_>> {
        T::Target::slice(self, range)
    }

    fn is_boundary(&self, index: usize) -> bool {
        T::Target::is_boundary(self, index)
    }

    fn find_boundary(&self, index: usize) -> usize {
        T::Target::find_boundary(self, index)
    }

    fn valid_slice(&self, range: Range<usize>) -> Self::Slice<'_> {
        T::Target::valid_slice(self, range)
    }
}

/// What [`Source::read`] can give: a `u8` or a `&[u8; N]`.
pub trait Chunk<'source>: Sized + Copy + PartialEq + Eq {
    /// Its length in bytes.
    const SIZE: usize;

    /// The chunk at the start of `bytes`, if there are enough.
    fn from_slice(bytes: &'source [u8]) -> Option<Self>;
}

impl Chunk<'_> for u8 {
    const SIZE: usize = 1;

    #[inline]
    fn from_slice(bytes: &[u8]) -> Option<Self> {
        bytes.first().copied()
    }
}

impl<'source, const N: usize> Chunk<'source> for &'source [u8; N] {
    const SIZE: usize = N;

    #[inline]
    fn from_slice(bytes: &'source [u8]) -> Option<Self> {
        bytes.first_chunk()
    }
}
