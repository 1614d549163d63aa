//! Finding the groups of a match, and which pattern it is of.

mod branches;
mod layout;
mod program;
mod tagger;

pub(crate) use branches::branches;
pub(crate) use layout::GroupLayout;
pub(crate) use program::write_program;
pub(crate) use tagger::captures;
pub use tagger::{CapturesPlan, TaggerPlan};
