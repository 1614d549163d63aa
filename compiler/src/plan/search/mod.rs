//! Finding where a match lies in a haystack.
//!
//! ```text
//! trees → ε-NFA → letters → forward and backward DFAs, and a prefilter → searcher
//! ```
//!
//! Where the forward DFA would be too large, a smaller one makes attempts, and the NFA itself is
//! emitted for what that cannot do.

mod backtrack;
mod borders;
mod context;
pub(crate) mod letters;
mod look_around;
pub mod prefilter;
mod program;
mod runs;
mod searcher;
mod symbols;
mod table;

pub(crate) use backtrack::backtracker;
pub(crate) use borders::border_dfa;
pub(crate) use context::SearchContext;
pub use context::SearchOptions;
pub use look_around::{LookAroundPlan, RunnerPlan};
pub(crate) use look_around::{context_table, look_around_tagger};
pub(crate) use program::tags_per_pass;
pub use searcher::{HybridPlan, SearcherPlan};
pub(crate) use searcher::{member_searcher, searcher};
