//! The step program: finding a pattern's groups by reading straight through, as a hand-written parser
//! does.
//!
//! It suits a pattern in which a few bytes of lookahead settle every choice. An input then has at
//! most one parse, but for a greedy run before a last `.*`, which keeps all that it can. So the program
//! needs neither states nor tags.
//!
//! A pattern that is not of that kind may still have an *outline*: a program that only finds the
//! groups of an input that is known to match. It need not check a part. It is enough to know where
//! the part ends, and often that is at the first byte that it cannot hold:
//!
//! ```text
//! pattern    (?<host>[a-z]+(\.[a-z]+)+)    :    (?<path>(/[a-z]*)*)
//! outline    while a-z or a dot            :    to the end
//! ```
//!
//! `Parse` has its program as code. A search has it as data (`captures/program/`), and there any
//! pattern can have one: where the next byte does not settle a choice, it is left *open*, to go back
//! to.

mod builder;
mod lookahead;
mod scan;
mod step;
mod wide;

pub use builder::{Precision, WantedGroups, search_steps, steps};
pub use step::{ByteAhead, Guarded, LookOffset, ProgramStep, RunStep};
pub use wide::wide_class;
