//! What `#[validated]` and `#[derive(Parse)]` need at run time.
//!
//! A derived `parse` first matches its input, with [`Matched`] or with a step program. Either gives a
//! [`Field`] for each group, whose methods convert it to a value or to a list of values.

mod converter;
mod error;
mod field;
mod list;
mod matched;
mod mutability;
mod piece;
mod primitive;
mod radix;
mod store;
mod validator;

pub use converter::{AnyFromStr, Converter};
pub use error::{IntoUserError, ParseError, rarely};
pub use field::Field;
pub use matched::{Matched, matches_whole, split_word};
pub use mutability::{MutabilityProbe, NotMutable};
pub use piece::Piece;
pub use primitive::{IntegerType, NotPrimitive, Primitive, PrimitiveProbe};
pub use radix::FromRadix;
pub use store::{longest_fit, store};
pub use validator::Validator;
