//! A hash table, a sort and a `collect` that are quick to compile, for the compiler and the reverse
//! direction.
//!
//! The standard library's are compiled again for each key type and each closure, at hundreds or
//! thousands of lines of code a time. Every user's first build would pay for that.

mod interner;
mod list;
mod sort;

pub use interner::Interner;
pub use list::List;
pub use sort::sort_by_key;
