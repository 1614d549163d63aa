//! From text to *codes*, so that the other kernels need not know about UTF-8.
//!
//! A code is the one byte that a kernel reads at each step or position. What the codes are depends
//! on the pattern.
//!
//! - For a byte pattern, or one whose words are all ASCII, they are the input's bytes.
//! - They are usually the bytes too if all characters past ASCII are in one class, as in `[^,]*`. A
//!   leading byte stands for its character, and a continuation byte changes nothing.
//! - Otherwise the input is decoded, and the [`Trie`](kleene_runtime::table::Trie) gives each character a
//!   code.
//!
//! All of this assumes valid UTF-8. On other input a kernel comes to some answer and does no harm,
//! so the encoding is checked afterwards, and only if the input is not a `str`.
//!
//! | File | Job |
//! |---|---|
//! | `codes.rs` | the code of one character |
//! | `decode.rs`, `units.rs` | the codes of a long text |
//! | `repeats.rs` | dropping the characters that cannot change the answer |
//! | `split.rs` | cutting text between characters |
//! | `validate.rs` | the check that an input is UTF-8 |

mod codes;
mod decode;
mod repeats;
mod split;
mod units;
mod validate;

pub use codes::TextCodes;
pub(super) use decode::ascii_len;
pub use split::{split_first, split_near};
pub(super) use validate::is_short_utf8;
pub use validate::is_utf8;
