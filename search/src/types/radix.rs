//! Integers in a radix other than ten.

use core::num::{NonZero, ParseIntError};

/// The types that a field with `radix` can have. The standard library has no trait for
/// `from_str_radix`.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be parsed with a `radix`",
    label = "this is not an integer",
    note = "`radix` is for the integer types and their `NonZero`; convert others by `with`"
)]
pub trait FromRadix: Sized {
    /// The radix is a constant, so that the optimiser can drop the panic for one outside `2..=36`.
    fn from_radix<const RADIX: u32>(text: &str) -> Result<Self, ParseIntError>;
}

macro_rules! from_radix {
    ($($integer:ty)*) => {$(
        #[diagnostic::do_not_recommend]
        impl FromRadix for $integer {
            #[inline(always)]
            fn from_radix<const RADIX: u32>(text: &str) -> Result<Self, ParseIntError> {
                Self::from_str_radix(text, RADIX)
            }
        }

        #[diagnostic::do_not_recommend]
        impl FromRadix for NonZero<$integer> {
            #[inline(always)]
            fn from_radix<const RADIX: u32>(text: &str) -> Result<Self, ParseIntError> {
                match Self::new(<$integer>::from_str_radix(text, RADIX)?) {
                    Some(number) => Ok(number),
                    // The error for a zero has no constructor, so a zero is parsed to get it.
                    None => "0".parse(),
                }
            }
        }
    )*};
}

from_radix!(u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
