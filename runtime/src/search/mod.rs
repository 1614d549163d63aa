//! Finding where a match lies, for `regex!`. The engines read bytes, and know nothing of `str`.
//!
//! A pattern has one [`Searcher`]. It is a trait object, so a program links only those that it uses.

mod ascii_walk;
mod dfa;
mod end_anchored;
mod letters;
mod nfa;
pub(crate) mod pike_vm;
mod prefilter;
mod program;
mod runs;
mod scratch;
mod searcher;
mod skip;
mod table;
mod whole;

pub use dfa::{DfaSearch, MatchStart, Scanner, Tables};
pub use end_anchored::EndAnchored;
pub use letters::{LetterMap, Neighbour};
pub use nfa::NfaSearch;
pub use prefilter::{CandidateFinder, Head, Prefilter, Probe};
pub use program::{NfaProgram, Opcode};
pub use runs::{Boundaries, Runs};
pub use scratch::stack_words;
pub(crate) use scratch::with_words;
pub use searcher::{Engine, Label, Pending, Searcher, Span};
pub use skip::{Exits, skip_loop};
pub use table::SearchTable;
pub use whole::{WalkFirst, Whole};
