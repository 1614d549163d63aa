//! What the tests and the runners share: generators, the oracle, and the checks against it.

mod choices;
mod inputs;
pub mod patterns;
mod search;
mod subject;

pub use choices::Choices;
pub use inputs::{Haystacks, Walker, spoil};
pub use search::{SearchOracle, SearchSubject, check_bytes, check_text};
pub use subject::{Oracle, Subject, check_api};
