//! Automata as code: the `match` back end, and small tagged DFAs.

pub(crate) mod bytewise;
mod from_dfa;
mod from_tagged;
mod machine;
mod small;
mod stepper;

pub(crate) use from_dfa::{MAX_SETS, byte_test, machine};
pub(crate) use from_tagged::tagged_machine;
pub(crate) use machine::group_letters;
pub use machine::{EdgeTest, Goto, Machine, MachineEdge, MachineState, Reads, Stop, Stretch};
pub(crate) use small::small_machine;
pub use stepper::{Move, Stepper, StepperCase};
