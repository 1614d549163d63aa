//! From a group to the value of a field.

use core::convert::Infallible;
use core::num::ParseIntError;
use core::ops::Range;
use core::str::FromStr;

use super::error::{FieldCause, FieldError, rarely};
use super::piece::Piece;
use super::radix::FromRadix;
use crate::search::Span;
use kleene_runtime::Mismatch;
use kleene_runtime::table::byte_or_zero;

/// A group of a matched input, or an item of a list in such a group.
///
/// Its methods take it by value. Rust would prefer a method of the same name from a user's blanket
/// trait to one that takes a reference.
pub struct Field<'h, P: ?Sized> {
    pub(super) input: &'h P,
    /// Empty if the group took no part.
    pub(super) span: Span,
    took_part: bool,
}

// The derives would ask for `P: Copy`.
impl<P: ?Sized> Clone for Field<'_, P> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<P: ?Sized> Copy for Field<'_, P> {}

impl<'h, P: Piece + ?Sized> Field<'h, P> {
    #[inline(always)]
    pub(crate) fn new(input: &'h P, span: Span) -> Self {
        Self { input, span, took_part: true }
    }

    /// A group, which has no span if it took no part.
    #[inline(always)]
    pub(crate) fn of_group(input: &'h P, span: Option<Span>) -> Self {
        Self { input, span: span.unwrap_or(Span { start: 0, end: 0 }), took_part: span.is_some() }
    }

    /// This group or, if it took no part, the `other`.
    #[inline(always)]
    pub fn or(self, other: Self) -> Self {
        if self.took_part { self } else { other }
    }

    /// The group, if it took part.
    #[inline(always)]
    pub fn optional(self) -> Option<Self> {
        self.took_part.then_some(self)
    }

    #[inline(always)]
    pub(super) fn range(self) -> Range<usize> {
        self.span.start..self.span.end
    }

    /// The text or the bytes of a group that took part.
    #[inline(always)]
    pub fn piece(self) -> &'h P {
        piece_of(self.input, self.span)
    }

    /// Whether a group that took part holds no text.
    #[inline(always)]
    pub fn is_empty(self) -> bool {
        self.range().is_empty()
    }

    /// The group as a `&str` or a `&[u8]`, whichever the input is.
    #[inline(always)]
    pub fn view<V: Piece + ?Sized>(self) -> Result<&'h V, FieldError<Infallible>> {
        self.with(Ok)
    }

    /// The group's text as a value.
    #[inline(always)]
    pub fn convert<T: FromGroup<C>, C>(self) -> Result<T, FieldError<C>> {
        let text = self.view_or_fail()?;
        T::from_group(text).map_err(|cause| self.own_error(cause))
    }

    /// The group's text as an integer.
    #[inline(always)]
    pub fn in_radix<T: FromRadix, const RADIX: u32>(self) -> Result<T, FieldError<ParseIntError>> {
        let text = self.view_or_fail()?;
        T::from_radix::<RADIX>(text).map_err(|cause| self.own_error(cause))
    }

    /// What `function` makes of the group, which it may take as text or as bytes.
    #[inline(always)]
    pub fn with<V: Piece + ?Sized, T, C>(
        self,
        function: impl FnOnce(&'h V) -> Result<T, C>,
    ) -> Result<T, FieldError<C>> {
        function(self.view_or_fail()?).map_err(|cause| self.own_error(cause))
    }

    #[inline(always)]
    fn view_or_fail<V: Piece + ?Sized, C>(self) -> Result<&'h V, FieldError<C>> {
        let piece = self.piece();
        V::view(piece).map_err(|error| {
            let valid = error.valid_up_to();
            self.unfit(Mismatch::not_utf8(
                self.span.start + valid,
                byte_or_zero(piece.bytes(), valid),
            ))
        })
    }

    #[inline(always)]
    fn own_error<C>(self, cause: C) -> FieldError<C> {
        FieldError { span: self.range(), cause: FieldCause::Own(cause) }
    }

    #[inline(always)]
    pub(super) fn unfit<C>(self, mismatch: Mismatch) -> FieldError<C> {
        FieldError { span: self.range(), cause: FieldCause::Unfit(mismatch) }
    }
}

#[cfg_attr(not(target_os = "none"), inline(always))]
fn piece_of<P: Piece + ?Sized>(input: &P, span: Span) -> &P {
    let piece = input.slice(span.start..span.end);
    debug_assert!(piece.is_some(), "a group is not a piece of the input");
    piece.unwrap_or_else(|| {
        rarely();
        P::EMPTY
    })
}

/// `FromStr`, under another name so that the compiler's error for a field that lacks it can be ours.
/// The error `C` is a parameter, because rustc drops the message for an associated type.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be parsed from a group",
    label = "this is not `FromStr`",
    note = "a field is a `&str`, a `&[u8]`, any `FromStr`, or an `Option` of one, written without an alias",
    note = "a list needs `#[pattern(split = \"..\")]`, and any other type `#[pattern(with = function)]`"
)]
pub trait FromGroup<C>: Sized {
    fn from_group(text: &str) -> Result<Self, C>;
}

#[diagnostic::do_not_recommend]
impl<T: FromStr> FromGroup<T::Err> for T {
    #[cfg_attr(not(target_os = "none"), inline(always))]
    fn from_group(text: &str) -> Result<Self, T::Err> {
        text.parse()
    }
}
