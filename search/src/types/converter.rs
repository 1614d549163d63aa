//! The conversions of a `parse` whose error is `ParseError`.
//!
//! On bare metal, each kind of conversion is one function that all the fields of its type call. A
//! failure is kept here, so that the error is built in one place. A field is known by its index in a
//! list of names.

use super::error::{FieldError, ParseError, rarely};
use super::field::{Field, FromGroup};
use super::piece::Piece;
use super::primitive::PrimitiveProbe;
use super::radix::FromRadix;
use crate::search::Span;

/// An input, and the field to blame if the last conversion failed.
pub struct Converter<'h, P: ?Sized> {
    input: &'h P,
    failure: (usize, Span),
}

impl<'h, P: Piece + ?Sized> Converter<'h, P> {
    /// Before any conversion.
    #[inline(always)]
    pub fn new(input: &'h P) -> Self {
        Self { input, failure: (0, Span { start: 0, end: 0 }) }
    }

    /// What `convert` makes of a group.
    #[inline(always)]
    pub fn value<T, C>(
        &mut self,
        group: Field<'h, P>,
        name: usize,
        convert: impl FnOnce(Field<'h, P>) -> Result<T, FieldError<C>>,
    ) -> Option<T> {
        self.value_at(group.span, name, convert)
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    #[cfg_attr(target_os = "none", inline(never))]
    fn value_at<T, C>(
        &mut self,
        span: Span,
        name: usize,
        convert: impl FnOnce(Field<'h, P>) -> Result<T, FieldError<C>>,
    ) -> Option<T> {
        let value = convert(Field::new(self.input, span));
        value
            .map_err(|it| self.failure = (name, Span { start: it.span.start, end: it.span.end }))
            .ok()
    }

    /// The group as text.
    #[inline(always)]
    pub fn text(&mut self, group: Field<'h, P>, name: usize) -> Option<&'h str> {
        self.text_at(group.span, name)
    }

    #[cfg_attr(not(target_os = "none"), inline(always))]
    #[cfg_attr(target_os = "none", inline(never))]
    fn text_at(&mut self, span: Span, name: usize) -> Option<&'h str> {
        self.failure = (name, span);
        self.input.slice(span.start..span.end)?.text().ok()
    }

    /// An integer, as `from_str_radix` reads it, in two's complement. All those of up to 32 bits
    /// share this loop, which needs no check of UTF-8.
    #[cfg_attr(not(target_os = "none"), inline(always))]
    #[cfg_attr(target_os = "none", inline(never))]
    fn integer<const RADIX: u32, const IS_SIGNED: bool>(
        &mut self,
        span: Span,
        field: IntegerField,
    ) -> Option<u32> {
        self.failure = (field.name(), span);
        let (is_negative, digits) = match self.input.bytes().get(span.start..span.end)? {
            [b'-', digits @ ..] if IS_SIGNED => (true, digits),
            [b'+', digits @ ..] | digits => (false, digits),
        };
        let mut magnitude: u32 = 0;
        for &byte in digits {
            // On a Cortex-M0, `checked_mul` would link a multiplication of 64 bits.
            let shifted = (magnitude <= u32::MAX / RADIX).then(|| magnitude * RADIX)?;
            magnitude = shifted.checked_add(char::from(byte).to_digit(RADIX)?)?;
        }
        let max =
            (u32::MAX >> field.unused_bits() >> u32::from(IS_SIGNED)) + u32::from(is_negative);
        let value = if is_negative { magnitude.wrapping_neg() } else { magnitude };
        (!digits.is_empty() && magnitude <= max).then_some(value)
    }

    /// The error, once a conversion has failed.
    #[inline(always)]
    pub fn error(&self, names: &[&'static str]) -> ParseError {
        rarely();
        let (name, Span { start, end }) = self.failure;
        ParseError::Conversion {
            field: names.get(name).copied().unwrap_or_default(),
            span: start..end,
        }
    }
}

/// A field's name and the width of its type, as one argument: a Cortex-M passes only four in registers.
#[derive(Clone, Copy)]
struct IntegerField(usize);

impl IntegerField {
    #[inline(always)]
    fn new<T>(name: usize) -> Self {
        Self(name << 2 | (size_of::<u32>() - size_of::<T>()))
    }

    #[inline(always)]
    fn name(self) -> usize {
        self.0 >> 2
    }

    /// The bits that the type has fewer than 32.
    #[inline(always)]
    fn unused_bits(self) -> usize {
        8 * (self.0 & 3)
    }
}

/// The conversions of any type. Rust prefers those that a [`PrimitiveProbe`] has of its own.
pub trait AnyFromStr<T> {
    /// The group's text as a value.
    #[inline(always)]
    fn by_from_str<'h, P: Piece + ?Sized, C>(
        converter: &mut Converter<'h, P>,
        group: Field<'h, P>,
        name: usize,
    ) -> Option<T>
    where
        T: FromGroup<C>,
    {
        converter.value(group, name, Field::convert)
    }

    /// The group's text as an integer.
    #[inline(always)]
    fn by_radix<'h, P: Piece + ?Sized, const RADIX: u32>(
        converter: &mut Converter<'h, P>,
        group: Field<'h, P>,
        name: usize,
    ) -> Option<T>
    where
        T: FromRadix,
    {
        converter.value(group, name, Field::in_radix::<T, RADIX>)
    }
}

impl<T> AnyFromStr<T> for PrimitiveProbe<T> {}

impl<T: ShortInteger> PrimitiveProbe<T> {
    /// [`AnyFromStr::by_from_str`] for an integer of up to 32 bits.
    #[inline(always)]
    pub fn by_from_str<'h, P: Piece + ?Sized>(
        converter: &mut Converter<'h, P>,
        group: Field<'h, P>,
        name: usize,
    ) -> Option<T> {
        Self::by_radix::<P, 10>(converter, group, name)
    }

    /// [`AnyFromStr::by_radix`] for the same.
    #[inline(always)]
    pub fn by_radix<'h, P: Piece + ?Sized, const RADIX: u32>(
        converter: &mut Converter<'h, P>,
        group: Field<'h, P>,
        name: usize,
    ) -> Option<T> {
        let field = IntegerField::new::<T>(name);
        let bits = match T::IS_SIGNED {
            true => converter.integer::<RADIX, true>(group.span, field),
            false => converter.integer::<RADIX, false>(group.span, field),
        };
        bits.map(T::from_low_bits)
    }
}

pub trait ShortInteger {
    const IS_SIGNED: bool;

    fn from_low_bits(bits: u32) -> Self;
}

macro_rules! short_integers {
    ($($integer:ty)*) => {$(
        impl ShortInteger for $integer {
            const IS_SIGNED: bool = <$integer>::MIN != 0;

            #[inline(always)]
            fn from_low_bits(bits: u32) -> Self {
                bits as Self
            }
        }
    )*};
}

short_integers!(u8 u16 u32 i8 i16 i32);
