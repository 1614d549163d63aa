//! The errors of a derived `parse`.

use core::convert::Infallible;
use core::fmt;
use core::ops::Range;

use crate::debug;
use kleene_runtime::Mismatch;

/// The error of a `parse` from `#[derive(Parse)]`.
#[derive(Clone, PartialEq, Eq)]
pub enum ParseError {
    /// The input does not match the pattern.
    Mismatch(Mismatch),
    /// It matches, but a group's text is not a value of its field's type.
    Conversion {
        /// The field's name, or its index in a tuple.
        field: &'static str,
        /// The group's bytes in the input.
        span: Range<usize>,
    },
}

impl ParseError {
    /// The byte offset of the mismatch, or of the group that could not be converted.
    #[must_use]
    pub const fn offset(&self) -> usize {
        match self {
            Self::Mismatch(mismatch) => mismatch.offset(),
            Self::Conversion { span, .. } => span.start,
        }
    }
}

impl From<Mismatch> for ParseError {
    fn from(mismatch: Mismatch) -> Self {
        Self::Mismatch(mismatch)
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Mismatch(mismatch) => mismatch.fmt(f),
            Self::Conversion { field, span } => {
                write!(f, "invalid value for `{field}` at bytes {}..{}", span.start, span.end)
            }
        }
    }
}

impl fmt::Debug for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Mismatch(mismatch) => mismatch.fmt(f),
            Self::Conversion { field, span } => {
                debug::record(f, "Conversion", &[("field", &debug::Quoted(field)), ("span", span)])
            }
        }
    }
}

impl core::error::Error for ParseError {}

/// A field that could not be converted. It is yet to become the error that `parse` returns.
pub struct FieldError<C> {
    /// The bytes of the group, or of the item of a list.
    pub(super) span: Range<usize>,
    pub(super) cause: FieldCause<C>,
}

pub(super) enum FieldCause<C> {
    /// The error of the field's own conversion.
    Own(C),
    /// A failure that has no error of its own, such as a list of the wrong length. As a mismatch, it
    /// asks for no further `From` of the user's error.
    Unfit(Mismatch),
}

/// Turns a field's error into the type that `error = ..` names.
pub trait IntoUserError<C> {
    /// The user's error, made from the cause.
    fn into_user_error<E: From<Mismatch> + From<C>>(self) -> E;
}

impl<C> IntoUserError<C> for FieldError<C> {
    #[inline]
    fn into_user_error<E: From<Mismatch> + From<C>>(self) -> E {
        rarely();
        match self.cause {
            FieldCause::Own(cause) => E::from(cause),
            FieldCause::Unfit(mismatch) => E::from(mismatch),
        }
    }
}

impl FieldError<Infallible> {
    /// Rust prefers this method to that of [`IntoUserError`]. So a `String` field, whose conversion
    /// cannot fail, does not make the user write `From<Infallible>`.
    #[inline]
    pub fn into_user_error<E: From<Mismatch>>(self) -> E {
        let FieldCause::Unfit(mismatch) = self.cause;
        E::from(mismatch)
    }
}

/// Marks a branch as unlikely.
#[cold]
#[inline]
pub fn rarely() {}
