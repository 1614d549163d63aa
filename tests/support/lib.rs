//! What the tests and the runners share: generators, the oracle, and the checks against it.

mod choices;
mod inputs;
pub mod patterns;
mod subject;

pub use choices::Choices;
pub use inputs::{Walker, spoil};
pub use subject::{Oracle, Subject, check_api};
