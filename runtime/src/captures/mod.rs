//! Finding the groups of a match that is already known.

mod groups;
mod straight;
mod tagged;
pub(crate) mod tags;

pub use groups::{Groups, Tagger, UNSET};
pub use straight::StraightReader;
pub use tagged::{CompiledTagger, TaggedDfa};
