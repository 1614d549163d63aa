//! Many patterns at once, for `regex_set!`.
//!
//! A set is *joint* if its patterns have small DFAs in common, whose states say which have matched.
//! Otherwise it is *split*: each pattern has automata of its own, and a filter over the haystack names
//! those that are worth trying. A set may find its matches in the first way, and collect which of its
//! patterns match in the second.

mod bits;
mod class_filter;
mod filtered;
mod gram_filter;
mod in_turn;
mod joint;
mod labelled;
mod matches;
mod member;
mod split;
mod tally;
mod trails;

pub use class_filter::ClassFilter;
pub use filtered::SetFilters;
pub use gram_filter::GramFilter;
pub use joint::{JointCollector, JointFinder};
pub use labelled::LabelledTable;
pub use matches::{SetMatches, SetMatchesIntoIter, SetMatchesIter};
pub use member::Member;
pub use split::SplitSet;
pub use tally::{SetCollector, SetFinder, SetPending, Tally};
