//! Finding the groups of a match that is already known, and which pattern it is of.
//!
//! A pattern with groups has one [`Tagger`]. It is a trait object, so a program links only those that
//! it uses.

mod groups;
mod nfa;
pub(crate) mod tagged;
pub(crate) mod tags;

pub use groups::{GroupNames, Groups, Tagger};
pub use nfa::NfaTagger;
pub use tagged::{ByteTagger, CompiledTagger, TaggedDfa};
