//! Why a pattern was refused.

mod exceeded;
mod message;

pub use message::Error;
