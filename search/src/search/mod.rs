//! Finding where a match lies, for `regex!`. The engines read bytes, and know nothing of `str`.
//!
//! A pattern has one [`Searcher`]. It is a trait object, so a program links only those that it uses.
//!
//! | Pattern | Searcher |
//! |---|---|
//! | anchored at both ends | `whole.rs`: the kernels of `dfa!` |
//! | one repeated class | `runs.rs`: the runs in a bit mask |
//! | with small DFAs, on bare metal | `compact.rs`: a step a letter |
//! | with nothing to skip to, such as one that is anchored at the end | `sweeper.rs`: one sweep |
//! | any other | `candidates.rs` |
//!
//! In the last, a [`Prefilter`] skips to a place where a match may start, and an *attempt* finds out
//! whether one does. If attempts keep failing, a *sweep* takes over for a while, which follows all the
//! starts at once and so keeps the search linear. A [`Sweeper`] makes either:
//!
//! | Sweeper | Automaton |
//! |---|---|
//! | `tables.rs` | DFAs that the compiler has built |
//! | `lazy/` | for any pattern: a DFA that is built as the search goes |
//! | `nfa.rs` | the NFA itself |
//! | `conjunction.rs` | one searcher for each look-ahead at `^`, and one for the rest |
//! | [`look_around`](crate::look_around) | a tagged DFA or an NFA, for any other look-around |
//!
//! `line.rs` has a shorter way for `is_match` and `find` on a line.
//!
//! Three things adapt to the haystack, and none can change an answer: the share of attempts and sweeps
//! (`budget.rs`), the bytes that a prefilter probes (`prefilter/queue.rs`), and whether an iterator
//! looks for many matches at once (`batch.rs`).

mod ascii_walk;
mod attempt;
mod batch;
mod borders;
mod branchless;
pub(crate) mod budget;
mod candidates;
mod compact;
mod conjunction;
mod dense;
mod form;
mod forward;
#[cfg(target_has_atomic = "32")]
mod lazy;
mod letters;
mod line;
mod nfa;
pub(crate) mod pike_vm;
mod position;
mod prefilter;
mod program;
mod runs;
mod scratch;
mod searcher;
mod sweeper;
mod table;
mod tables;
pub(crate) mod trail;
mod watch;
mod whole;

pub(crate) use ascii_walk::MAX_SHORT_LINE;
pub use attempt::{Course, Goal, LabelledSpan, RunEnd, Swept};
pub use attempt::{Label, Span};
pub use borders::BorderDfa;
pub use candidates::{Automata, Search};
pub use compact::CompactSearch;
pub use conjunction::{Conjunction, LeadingLookAhead};
pub use form::{AnyForm, ByteForm, TableForm};
#[cfg(target_has_atomic = "32")]
pub use lazy::{AtomicU32, LazyDfa, cache_words};
pub use letters::{LetterMap, Neighbour, ShortCodes};
pub use nfa::NfaSweeper;
pub use position::MaybePosition;
pub(crate) use prefilter::Starts;
pub use prefilter::{
    Buckets, CandidateFinder, Head, Prefilter, Probe, SecondStage, Skipper, WholeLiteral,
};
pub use program::{NfaProgram, Opcode};
pub use runs::{Boundaries, Runs, WideMembers};
pub use scratch::{DEFAULT_STACK_LIMIT, has_room, stack_words};
pub(crate) use scratch::{with_pike_words, with_words};
pub use searcher::{Engine, Found, Pending, Searcher};
pub use sweeper::{MAX_MATCHING_PATTERNS, SweepSearch, Sweeper, Sweepers};
pub use table::{DEAD, FINAL, SearchTable};
pub use tables::{AttemptTable, DfaTables, EndAnchored, MatchStart};
pub use trail::{Checkpoint, Trail};
pub use watch::{StreamPrefilter, WatchSearch};
pub use whole::{WalkFirst, Whole};
