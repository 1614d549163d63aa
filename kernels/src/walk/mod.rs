//! Quicker walks: kernels that move from a state over an input of any length.
//!
//! The plain walk is slow because each step is a load whose address comes from the load before. Each
//! kernel here shortens that wait, fills it with other work, or avoids the step. They serve any
//! automaton, and they tell the state that they reach, so a [`Stream`](kleene_runtime::Stream) can use them.
//! They read the *codes* that [`text`](super::text) describes.
//!
//! | File | Job |
//! |---|---|
//! | `code_dfa.rs` | the choice among the kernels |
//! | `lean.rs` | the walk through the table for a short input |
//! | `steps.rs` | the same by codes, for what the kernels leave |
//! | `shuffle.rs` | the kernel for the 15 states in which the walk spends most time |
//! | `permute.rs` | the same for a whole table of up to 64 states, with AVX-512. The search has it too |
//! | `interleave.rs` | the kernel for a long input that keeps leaving those |
//! | `pairs.rs` | two codes a step, for either of those |
//! | `skip.rs` | the kernel that jumps over the input while a state loops |
//! | `shift.rs` | what stands in for the shuffle on a processor without one |

mod code_dfa;
mod interleave;
mod lean;
mod pairs;
mod permute;
mod shift;
mod shuffle;
mod skip;
mod steps;

pub use code_dfa::CodeDfa;
pub use lean::accepts_short;
pub use permute::{PermutedEnd, PermutedWalk};
pub use shuffle::HotStates;
pub use skip::Loop;
