//! The harness that Kleene's benchmarks share.
//!
//! Machines are noisy, so a result is a ratio between contenders that were timed in turn, in one
//! process, on the same input. Every input comes from a seeded [`Rng`], every table is Markdown,
//! and a summary is a geometric mean.
//!
//! ```text
//! cargo bench                              # everything
//! cargo bench --bench short -- date ipv4   # the rows whose name or group holds one of the words
//! ```
//!
//! Only a wrong answer fails a benchmark.

mod options;
mod report;
mod rng;
mod timing;

pub use options::Options;
pub use report::{Ratios, Table, figure, times};
pub use rng::Rng;
pub use timing::{Contender, Times, race};
