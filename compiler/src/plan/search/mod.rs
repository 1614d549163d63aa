//! Finding where a match lies in a haystack.
//!
//! ```text
//! trees → ε-NFA → letters → sweepers, and a prefilter → searcher
//! ```

mod borders;
mod context;
pub(crate) mod letters;
mod look_around;
pub mod prefilter;
mod program;
mod runs;
mod searcher;
mod sweepers;
mod symbols;
mod table;

pub use context::{Reasons, SearchOptions};
pub(crate) use context::{SearchContext, Trial};
pub use look_around::{LookAroundPlan, RunnerPlan};
pub(crate) use look_around::{context_table, look_around_tagger};
pub(crate) use program::tags_per_pass;
pub(crate) use searcher::searcher;
pub use searcher::{SearchPlan, SearcherPlan};
pub use sweepers::{LazyPlan, SweeperPlan, SweepersPlan};
pub(crate) use sweepers::{Standing, lazy_dfa};
