//! The driver of `#[derive(Parse)]`.
//!
//! Each variant's pattern accepts with its own label, and the labelled DFA shows whether each can
//! win. At run time the variants' step programs are tried, and then a tagger for those that have
//! none.
//!
//! `groups` describes each group. `texts`, `conversion`, `prefix` and `radix` say whether a field can
//! read one.

mod conversion;
mod groups;
mod language;
mod plan;
mod prefix;
mod radix;
mod tagged;
mod texts;
mod trie;

pub use conversion::FieldReading;
pub use groups::FieldGroup;
pub use plan::{VariantCheck, VariantFlags, VariantOptions, VariantsPlan, compile_variants};
pub use prefix::Radix;
pub use radix::{RadixEvidence, suggested_radix};
pub use tagged::TaggedVariants;
pub use texts::GroupTexts;
pub use trie::{Continuation, TrieNode};
