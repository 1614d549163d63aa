//! Finding where a match lies, for `regex!`. The engines read bytes, and know nothing of `str`.
//!
//! A pattern has one [`Searcher`]. It is a trait object, so a program links only those that it uses.
//!
//! Most searchers work in the same way. A [`Prefilter`] skips to a place where a match may start,
//! and an *attempt* finds out whether one does. If attempts keep failing, a *sweep* takes over for a
//! while, which follows all the starts at once and so keeps the search linear.
//!
//! | Pattern | Searcher |
//! |---|---|
//! | anchored at both ends | `whole.rs`: the kernels of `dfa!` |
//! | anchored at the end | `end_anchored.rs`: a backward DFA from there |
//! | one repeated class | `runs.rs`: the runs in a bit mask |
//! | any other | `dfa.rs`: a forward DFA for the end, and a backward one if the start is unknown |
//! | one whose DFA is too large | `hybrid.rs`: attempts alone, and `nfa.rs` where those fail |
//! | on bare metal | `compact.rs`: a step a letter, and no prefilter |

mod ascii_walk;
mod attempt;
mod backtrack;
mod borders;
mod branchless;
pub(crate) mod budget;
mod compact;
mod dense;
mod dfa;
mod end_anchored;
mod form;
mod hybrid;
mod letters;
mod nfa;
pub(crate) mod pike_vm;
mod position;
mod prefilter;
mod program;
mod runs;
mod scratch;
mod searcher;
mod table;
mod watch;
mod whole;

pub use attempt::{Attempt, Goal, Outcome};
pub use backtrack::{Backtracker, OpKind, StoredOp, StoredSet};
pub use borders::{AdjacentSearch, BorderDfa};
pub use compact::{CompactRuns, CompactSearch};
pub use dfa::{DfaSearch, MatchStart, Scanner, Tables};
pub use end_anchored::EndAnchored;
pub use form::{AnyForm, ByteForm, TableForm};
pub use hybrid::HybridSearch;
pub use letters::{LetterMap, Neighbour, ShortCodes};
pub use nfa::{NfaSearch, Sweeper};
pub use position::MaybePosition;
pub use prefilter::{Buckets, CandidateFinder, Head, Prefilter, Probe, SecondStage, Skipper};
pub use program::{NfaProgram, Opcode};
pub use runs::{Boundaries, Runs, WideMembers};
pub(crate) use scratch::with_words;
pub use scratch::{DEFAULT_STACK_LIMIT, has_room, stack_words};
pub use searcher::{Attempter, Checkpoint, Engine, Found, Label, Pending, Searcher, Span};
pub use table::{DEAD, FINAL, SearchTable, Swept};
pub use watch::{StreamPrefilter, WatchSearch};
pub use whole::{WalkFirst, Whole};
