//! Collecting into a `Vec`.

use alloc::vec::Vec;

pub trait List: Iterator + Sized {
    /// `collect`, in a fifth of the code.
    fn list(self) -> Vec<Self::Item> {
        let mut list = Vec::new();
        for item in self {
            list.push(item);
        }
        list
    }
}

impl<I: Iterator> List for I {}
