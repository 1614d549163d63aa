//! Deterministic automata: the subset construction, minimization and the operators.

pub mod alphabet;
mod boundaries;
mod class_dfa;
mod determinize;
mod edges;
mod graph;
mod letters;
pub(crate) mod look_around;
mod minimize;
mod product;
mod registers;
pub mod shape;
mod subset;
mod successors;
mod tagged;
pub(crate) mod words;

pub use class_dfa::ClassDfa;
pub use edges::edge_list;
pub(crate) use graph::Explorer;
pub use graph::{Graph, LabelSet};
pub use kleene_runtime::StateId;
pub(crate) use letters::{Letter, Letters};
pub(crate) use minimize::hopcroft_from;
pub use registers::{TagOp, TagSource};
pub(crate) use subset::{Report, Start, subset_construction};
pub use successors::MatchKind;
pub(crate) use tagged::{ProgramId, TaggedGraph, TaggedStart, tagged_construction};
