//! The driver of `regex_set!`.
//!
//! The patterns are first tried *jointly*, in labelled DFAs. Where those would be too large, the set is
//! *split*: each pattern gets a searcher of its own, and filters name the ones that are worth trying.

mod filters;
mod joint;
mod plan;
mod split;

pub use joint::JointPlan;
pub use plan::{SetOptions, SetPlan, compile_set};
pub use split::{MemberPlan, SplitPlan};
