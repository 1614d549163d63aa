//! The bit-mask kernel: matching at all positions of an input at once, with arithmetic.
//!
//! Bit `i` of a mask is about position `i` of the input. For each set of symbols in the pattern,
//! vectors find the mask of the positions that hold a member. A *marker* is a position up to which
//! the pattern has matched so far, and each part of the pattern is an operation that moves all the
//! markers on. This is the method of Parabix, by Cameron and others. Here is `a+b` on `aaab`, lowest
//! bit first:
//!
//! ```text
//! input            a a a b
//! set a            1 1 1 . .
//! set b            . . . 1 .
//! at the start     1 . . . .
//! after a+         . 1 1 1 .    one addition, whose carry runs along the a's
//! after b          . . . . 1    (markers & b) << 1
//! ```
//!
//! The input matches, because a marker stands just past its end. The time goes by the parts of the
//! pattern and not by its states, so a counted repeat costs little more than a `+`.
//!
//! Markers only move forwards. So a long input is taken a *window* at a time, and each operation
//! keeps what left the top of one window as its *carry* into the next.
//!
//! | File | Job |
//! |---|---|
//! | `op.rs` | the list of operations |
//! | `markers.rs`, `loops.rs` | what they do: to a repeated set, and to a repeated group |
//! | `sets.rs`, `pages.rs` | from bytes, and from text that is not ASCII, to the masks of the sets |
//! | `program.rs` | how a pattern's sets and operations are stored |
//! | `windows.rs`, `execute.rs`, `room.rs` | the interpreter that all patterns share, for any length |
//! | `short.rs`, `long.rs` | one pattern's own code, for up to 63 bytes and for more |
//! | `short_text.rs` | the same for a short text that is not ASCII |

mod execute;
mod long;
mod loops;
mod markers;
mod op;
mod pages;
mod program;
mod room;
mod sets;
mod short;
mod short_text;
mod windows;

pub use long::{MAX_LOOPED_OPS, accepts_by_looped_masks};
pub use markers::{Markers, OwnMarkers};
pub use op::{MaskOp, MaskOpKind};
pub use pages::{CHAR_MASK_GROUPS, MAX_CHAR_MASK_SETS};
pub use program::{MaskProgram, Reading};
pub use short::accepts_by_masks;
pub use short_text::accepts_by_char_masks;
pub use windows::{HALF_WINDOW_LEN, WINDOW_LEN};
