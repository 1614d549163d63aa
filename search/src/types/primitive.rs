//! The types whose `FromStr` the macro knows, and how generated code learns that a field has one.
//!
//! A macro cannot see through an alias. So it works out the primitives that a field must not be, and
//! emits a constant that asks the compiler whether the field's type is among them.

use core::marker::PhantomData;
use core::num::NonZero;

/// A type of the standard library, as far as its spellings go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Primitive {
    /// `bool`
    Bool,
    /// `char`
    Char,
    /// `f32` or `f64`, which read the same texts.
    Float,
    /// An integer, or its `NonZero`.
    Integer(IntegerType),
}

/// What decides the range of an integer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct IntegerType {
    /// A power of two from 8 to 128.
    pub bits: u32,
    /// Whether it has negative values.
    pub is_signed: bool,
    /// Whether it lacks zero.
    pub is_nonzero: bool,
}

impl Primitive {
    /// Its own bit, so that generated code can write a set of primitives as one number.
    #[must_use]
    pub const fn bit(self) -> u32 {
        1 << match self {
            Self::Bool => 0,
            Self::Char => 1,
            Self::Float => 2,
            Self::Integer(IntegerType { bits, is_signed, is_nonzero }) => {
                4 * bits.ilog2() + 2 * is_signed as u32 + is_nonzero as u32
            }
        }
    }
}

/// Asks which primitive `T` is. Rust prefers an inherent constant to that of a trait, but only where
/// the bounds of its impl hold. Other types get the constant of [`NotPrimitive`].
pub struct PrimitiveProbe<T: ?Sized>(PhantomData<T>);

impl<T: IsPrimitive> PrimitiveProbe<T> {
    /// The [`Primitive::bit`] of `T`.
    pub const PRIMITIVE_BIT: u32 = T::PRIMITIVE.bit();
}

/// The answer of a [`PrimitiveProbe`] for any other type.
pub trait NotPrimitive {
    /// No bit.
    const PRIMITIVE_BIT: u32 = 0;
}

impl<T: ?Sized> NotPrimitive for PrimitiveProbe<T> {}

pub trait IsPrimitive {
    const PRIMITIVE: Primitive;
}

macro_rules! primitives {
    ($($ty:ty => $primitive:expr),*) => {$(
        impl IsPrimitive for $ty {
            const PRIMITIVE: Primitive = $primitive;
        }
    )*};
}

macro_rules! integers {
    ($($ty:ty)*) => {$(
        primitives!(
            $ty => integer(<$ty>::BITS, <$ty>::MIN != 0, false),
            NonZero<$ty> => integer(<$ty>::BITS, <$ty>::MIN != 0, true)
        );
    )*};
}

const fn integer(bits: u32, is_signed: bool, is_nonzero: bool) -> Primitive {
    Primitive::Integer(IntegerType { bits, is_signed, is_nonzero })
}

primitives!(bool => Primitive::Bool, char => Primitive::Char);
primitives!(f32 => Primitive::Float, f64 => Primitive::Float);
integers!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
