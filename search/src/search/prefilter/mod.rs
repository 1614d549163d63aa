//! Prefilters: vector tests that rule out most of the places at which a match could start.
//!
//! A [`Prefilter`] splits the pattern into a *head*, which may be empty, and a *tail*. Its
//! [`CandidateFinder`] finds the first *candidate*, a place where the tail may begin. From there the
//! prefilter steps back over what the head could be made of, and no match can start before the place
//! where that stops. For `[a-z]+ing` it finds `ing`, and steps back over small letters.
//!
//! So a prefilter only tells an automaton where to start reading, and cannot change which match is
//! leftmost. A *false candidate*, through which there turns out to be no match, only costs time.
//!
//! | Test | Suits |
//! |---|---|
//! | `probes.rs` | literals, and formats such as times and UUIDs |
//! | `teddy.rs` | alternations |
//! | `pairs.rs` | hundreds of alternatives |
//! | `classes.rs` | dictionaries of long words, and a second test after any of the others |

mod blocks;
mod classes;
mod finder;
mod hits;
mod pairs;
mod probes;
mod queue;
mod split;
mod teddy;

pub use finder::{Buckets, CandidateFinder, SecondStage, Skipper};
pub(super) use hits::Hits;
pub use probes::Probe;
pub(super) use queue::CandidateQueue;
pub(crate) use split::Starts;
pub use split::{Head, Prefilter, WholeLiteral};
