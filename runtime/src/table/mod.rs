//! The format in which an automaton is stored.
//!
//! A pattern's *symbols* are characters or bytes, and its *classes* are the sets of symbols that it
//! cannot tell apart. A [`Table`] is the minimal DFA over those classes: a [`ClassMap`] from
//! symbols to classes, the [`Transitions`], and a bit for each accepting state. `[0-9]+` is stored
//! as:
//!
//! ```text
//!                       state 0 (dead)   1 (start)   2
//! class 0: all others         0          0           0
//! class 1: 0 to 9             0          2           2
//! accepting                   no         no          yes
//! ```
//!
//! Numbers are stored as little-endian bytes, so nothing depends on the machine that compiled the
//! pattern, and the macro can emit each array as one byte string.

mod char_set;
mod class_map;
pub mod common;
mod format;
pub mod notation;
mod range_map;
mod read;
mod sparse;
mod state;
mod transitions;
mod trie;
pub mod utf8;

pub use char_set::{CharSet, NamedSet};
pub use class_map::{CharClasses, ClassId, ClassMap, Symbols};
pub use format::Table;
pub use range_map::RangeMap;
pub use read::{
    bit_at, byte_at, byte_or_zero, prefix, saturating_usize, suffix, u16_at, unreachable_or,
};
pub use sparse::Layout;
pub use state::StateId;
pub use transitions::{Transitions, Width};
pub use trie::Trie;
