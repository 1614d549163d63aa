//! The check that no assertion keeps a pattern, or a branch of one, from ever matching.
//!
//! `$GPGGA,.*` is a valid pattern with no words, and its author meant `\$`. The macros refuse it.
//! The check is apart from compilation, so that tests can run the engines on such patterns too.
//!
//! The pattern is parsed again, with a mark on each branch and each assertion. A branch is *dead* if no
//! path through the NFA passes its mark. Where the check cannot tell, it takes a branch to be alive.

mod dead_branch;
mod reachability;
mod report;
mod scope;

pub use report::check_assertions;
pub use scope::Scope;
