//! Searching a short line without a step for each byte.
//!
//! A DFA waits for a load at every byte, and a search with groups reads a line three times. But a
//! short line fits in a few vectors, and a set of its positions fits in a word or two: a *bit stream*
//! (Cameron and others' Parabix). So this engine takes a step for each part of the *pattern*, on all
//! positions at once.
//!
//! It makes two passes. The backward one starts at the pattern's end, and finds for each part the
//! positions from which the rest of the pattern can match. That answers `is_match`. With those sets,
//! the forward pass can make each choice as a backtracking matcher would in the end, and so it
//! finds the match and its tags without ever going back.
//!
//! It knows only ASCII. Any other line, and any longer one, is left to the pattern's automata.

mod backward;
mod forward;
mod line;
mod positions;
mod program;
mod searcher;

pub use program::{BitOp, BitOpKind, BitProgram, MoveKind};
pub use searcher::Outcome;
