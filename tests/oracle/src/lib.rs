//! What the tests, the runners and the fuzz targets share: generators, the oracle, and the checks against it.

mod accepted;
mod ambiguity;
mod choices;
mod definition;
pub mod exhaustive;
mod inputs;
pub mod interpret;
mod long_haystacks;
#[cfg(feature = "fancy-regex")]
mod look_around;
mod methods;
mod operations;
pub mod patterns;
mod property;
mod search;
mod set;
mod subject;
mod variants;
mod watch;

pub use accepted::accepted;
pub use ambiguity::{is_exponential, is_linear, star_height};
pub use choices::Choices;
pub use definition::Definition;
pub use inputs::{Haystacks, Walker, spoil};
pub use long_haystacks::{Background, realistic_pattern};
#[cfg(feature = "fancy-regex")]
pub use look_around::LookAroundSubject;
pub use methods::{check_bytes, check_text};
pub use operations::Operations;
pub use property::for_all;
pub use search::{SearchOracle, SearchSubject};
pub use set::{SetAnswers, SetSubject};
pub use subject::{Oracle, Subject, check_api, expression};
pub use variants::Variant;
pub use watch::{Sighting, WatchOracle, check_watch, pushed};
