//! The part of the main test suite that depends on the processor.

#[path = "../../tests/oracle/automata/guard_pages.rs"]
mod guard_pages;
#[path = "../../tests/oracle/automata/kernels.rs"]
mod kernels;
#[path = "../../tests/oracle/automata/masks.rs"]
mod masks;
#[path = "../../tests/oracle/automata/permute.rs"]
mod permute;
#[path = "../../tests/oracle/automata/prefilters.rs"]
mod prefilters;
#[path = "../../tests/oracle/automata/step_program.rs"]
mod step_program;
#[path = "../../tests/oracle/automata/vectors.rs"]
mod vectors;
