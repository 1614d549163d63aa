//! Finding the groups of a match that is already known, and which pattern it is of.
//!
//! A pattern with groups has one [`Tagger`]. It is a trait object, so a program links only those that
//! it uses. It is the step program if the next byte settles each of that program's choices. Otherwise
//! it is the tagged DFA or, where that would be too large, the NFA, and the step program is tried
//! first.

mod finding;
mod groups;
mod nfa;
mod program;
pub(crate) mod tagged;
mod tagger;
pub(crate) mod tags;

pub use groups::{GroupNames, Groups, StoredSlots};
pub use nfa::NfaTagger;
pub use program::{OpKind, Outcome, StepProgram, StoredOp, StoredSet};
pub use tagged::{ByteTagger, CompiledTagger, TaggedDfa};
pub use tagger::Tagger;
