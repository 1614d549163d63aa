//! Finding where a match lies in a haystack.
//!
//! ```text
//! trees → ε-NFA → letters → forward and backward DFAs, and a prefilter → searcher
//! ```
//!
//! Where a DFA would be too large, the NFA itself is emitted.

mod context;
pub(crate) mod letters;
pub mod prefilter;
mod program;
mod runs;
mod searcher;
mod symbols;
mod table;

pub(crate) use context::SearchContext;
pub use context::SearchOptions;
pub use searcher::SearcherPlan;
pub(crate) use searcher::searcher;
pub use symbols::HaystackKind;
