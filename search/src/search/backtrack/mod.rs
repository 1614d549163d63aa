//! A backtracker that takes a step for each part of the pattern, and gives up before it is slow.
//!
//! A DFA waits for a load at every byte. But most patterns are a few literals and runs of a class, and
//! a literal takes one comparison, and a run one vector test of up to 64 bytes. The first path through
//! a pattern, in order of priority, is usually the right one, if the next byte is allowed to rule out
//! the paths that cannot go on. That path also passes the tags, at almost no cost.
//!
//! Backtracking can take exponential time and unbounded memory. So this one has a small stack, and
//! an allowance of work in proportion to how far it has read. If either runs out, the outcome is
//! unknown, and an automaton makes the attempt.

mod long_run;
mod machine;
mod path;
mod program;
mod reader;
mod visited;

pub use program::{Backtracker, OpKind, StoredOp, StoredSet};
