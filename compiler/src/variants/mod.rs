//! The driver of `#[derive(Parse)]`: one automaton for all the variants of a type.
//!
//! Each variant's pattern accepts with its own label. The labelled DFA shows whether each can win,
//! and the tagger's label says at run time which one did.

mod language;
mod outline;
mod plan;
mod shortcuts;
mod straight;

pub use outline::WantedGroups;
pub use plan::{FieldGroup, Reader, VariantsPlan, compile_variants};
pub use shortcuts::Shortcut;
pub use straight::StraightStep;
