//! The driver of `#[derive(Parse)]`: one automaton for all the variants of a type.
//!
//! Each variant's pattern accepts with its own label. The labelled DFA shows whether each can win,
//! and the tagger's label says at run time which one did.
//!
//! `groups` describes each group. `texts`, `conversion`, `prefix` and `radix` say whether a field can
//! read one.

mod conversion;
mod groups;
mod language;
mod outline;
mod plan;
mod prefix;
mod radix;
mod shortcuts;
mod straight;
mod texts;

pub use conversion::FieldReading;
pub use groups::FieldGroup;
pub use outline::WantedGroups;
pub use plan::{Reader, VariantsPlan, compile_variants};
pub use prefix::Radix;
pub use radix::{RadixEvidence, suggested_radix};
pub use shortcuts::Shortcut;
pub use straight::StraightStep;
pub use texts::GroupTexts;
