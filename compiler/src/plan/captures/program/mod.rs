//! A search's step program, in the format of `kleene-search`.

mod assembler;
mod writer;

pub use writer::{WrittenProgram, write_program};
