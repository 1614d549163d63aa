//! Automata as code.

pub(crate) mod arms;
pub(crate) mod bytewise;
