//! Kernels that move from a state over an input of any length.
//!
//! The plain walk is slow on a long input because each step is a load whose address comes from the
//! load before. Each kernel here shortens that wait, fills it with other work, or avoids the walk.
//!
//! # Codes
//!
//! The kernels read *codes*: one byte a step, with a transition for each of the 256 values. What
//! the codes are depends on the pattern.
//!
//! - For a byte pattern, or one whose words are all ASCII, they are the input's bytes.
//! - They are the bytes too if all characters past ASCII are in one class, as in `[^,]*`. A leading
//!   byte stands for its character, and every state stays where it is on a continuation byte.
//! - Otherwise the input is decoded, and the [`Trie`](crate::table::Trie) gives each character a
//!   code.
//!
//! # Files
//!
//! | File | Job |
//! |---|---|
//! | `layout.rs` | three ways to store the transitions |
//! | `expand.rs` | from those to tables by code, on the stack |
//! | `stepper.rs` | one step in each of them |
//! | `shift.rs`, `shuffle.rs`, `interleave.rs` | the kernels for up to 10, up to 16, and more states |
//! | `skip.rs` | the kernel that jumps over the input while a state loops |
//! | `code_dfa.rs` | the choice among those four |
//! | `characters.rs` | from a short text to codes |
//! | `decode.rs`, `units.rs` | from a long text to codes |
//! | `validate.rs` | the check that an input is UTF-8 |

mod characters;
mod code_dfa;
mod decode;
mod expand;
mod interleave;
mod layout;
mod shift;
mod shuffle;
mod skip;
mod stepper;
mod units;
mod validate;

pub(super) use characters::walk_short_text;
pub use characters::{COMMON_PAIRS, Pairs};
pub use code_dfa::CodeDfa;
pub(super) use decode::advance_text;
pub(super) use interleave::LARGEST_BLOCK;
pub use layout::{COLUMN_LEN, CodeTable, Packed};
pub use skip::Loop;
pub(super) use validate::is_short_utf8;
pub use validate::is_utf8;
