//! The step program as data, which all patterns share one interpreter for. `Parse` has the same program
//! as code.
//!
//! A DFA waits for a load at every byte. But most patterns are a few literals and runs of a class, and
//! a literal takes one comparison, and a run one vector test of up to 64 bytes. The first path through
//! a pattern, in order of priority, is usually the right one, if the next byte is allowed to rule out
//! the paths that cannot go on. That path also passes the tags, at almost no cost.
//!
//! Where the next byte leaves a choice *open*, a path that fails goes back to it. That can take
//! exponential time and unbounded memory. So there is a small stack, a small memory of the places
//! that have failed, and an allowance of work in proportion to how far the program has read. If the
//! stack or the allowance runs out, the outcome is unknown, and an automaton finds the tags.

mod format;
mod long_run;
mod machine;
mod memory;
mod path;
mod reader;

pub use format::{OpKind, StepProgram, StoredOp, StoredSet};
pub use machine::Outcome;
