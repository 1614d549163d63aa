//! What the message of a mismatch needs to know beyond the table.

mod distances;
mod word_lists;

pub use distances::distances;
pub use word_lists::word_lists;
