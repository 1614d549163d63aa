//! Why a pattern was refused.

mod exceeded;
mod message;
mod rewrite;

pub use message::Error;
pub(crate) use rewrite::{Replacement, replaced, rewritten};
