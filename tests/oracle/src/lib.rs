//! What the tests, the runners and the fuzz targets share: generators, the oracle, and the checks against it.

mod choices;
pub mod exhaustive;
mod inputs;
pub mod interpret;
mod operations;
pub mod patterns;
mod property;
mod search;
mod subject;

pub use choices::Choices;
pub use inputs::{Haystacks, Walker, spoil};
pub use operations::Operations;
pub use property::for_all;
pub use search::{SearchOracle, SearchSubject, check_bytes, check_text};
pub use subject::{Oracle, Subject, check_api, expression};
