//! The unit in which kernels are compared, and the costs that both they and the compiler need.
//!
//! Every cost is a time that was measured on an AMD Zen 5 with AVX2, with inputs whose lengths vary by a
//! quarter either way. Only their ratios matter. A cost for each byte is the slope between two lengths.

/// The unit of cost.
pub type Picoseconds = u64;

/// A step through the table, which waits for the load before it. From a slug of 100 and of 800 bytes.
pub const TABLE_BYTE: Picoseconds = 1160;
/// A byte of the shuffle kernel. From a slug of 64 and of 800 bytes.
pub const SHUFFLE_BYTE: Picoseconds = 330;
/// The same in pairs. From a slug of 2,400 and of 64,000 bytes.
pub const PAIRED_SHUFFLE_BYTE: Picoseconds = 170;
/// A jump to the next exit of a loop, with its mispredicted branch. From a string with an escape in every
/// 50 bytes, and with none.
pub const JUMP: Picoseconds = 7600;
