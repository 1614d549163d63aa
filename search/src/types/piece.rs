//! Text and bytes behind one trait, so that the code of `Parse` serves both.

use core::ops::Range;
use core::str::{self, Utf8Error};

use kleene_runtime::table::Symbols;
use kleene_runtime::table::utf8::Validity;

/// An input, or a part of one: `str` or `[u8]`.
#[diagnostic::on_unimplemented(
    message = "a group cannot be given as a `&{Self}`",
    note = "the function of `with` takes a `&str`, or under a byte pattern a `&[u8]`"
)]
pub trait Piece: 'static {
    /// The piece of no length.
    const EMPTY: &'static Self;
    /// What it is made of.
    const SYMBOLS: Symbols;
    /// Whether it is known to be UTF-8.
    const VALIDITY: Validity;

    /// The piece as bytes.
    fn bytes(&self) -> &[u8];
    /// The piece as text, which bytes may not be.
    fn text(&self) -> Result<&str, Utf8Error>;
    /// `None` if the range leaves the piece, or cuts a character of a text.
    fn slice(&self, range: Range<usize>) -> Option<&Self>;
    /// Another piece as this type.
    fn view<P: Piece + ?Sized>(piece: &P) -> Result<&Self, Utf8Error>;
}

impl Piece for str {
    const EMPTY: &'static Self = "";
    const SYMBOLS: Symbols = Symbols::Chars;
    const VALIDITY: Validity = Validity::Valid;

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self.as_bytes()
    }

    #[inline(always)]
    fn text(&self) -> Result<&str, Utf8Error> {
        Ok(self)
    }

    #[inline(always)]
    fn slice(&self, range: Range<usize>) -> Option<&Self> {
        self.get(range)
    }

    #[inline(always)]
    fn view<P: Piece + ?Sized>(piece: &P) -> Result<&Self, Utf8Error> {
        piece.text()
    }
}

impl Piece for [u8] {
    const EMPTY: &'static Self = &[];
    const SYMBOLS: Symbols = Symbols::Bytes;
    const VALIDITY: Validity = Validity::Unknown;

    #[inline(always)]
    fn bytes(&self) -> &[u8] {
        self
    }

    #[inline(always)]
    fn text(&self) -> Result<&str, Utf8Error> {
        str::from_utf8(self)
    }

    #[inline(always)]
    fn slice(&self, range: Range<usize>) -> Option<&Self> {
        self.get(range)
    }

    #[inline(always)]
    fn view<P: Piece + ?Sized>(piece: &P) -> Result<&Self, Utf8Error> {
        Ok(piece.bytes())
    }
}
