//! The tests that need no macro. A change to the compiler rebuilds them in seconds.

mod abnf;
#[cfg(unix)]
mod early_exit;
mod exhaustive;
#[cfg(unix)]
mod fragments;
mod guard_pages;
mod kernels;
mod labels;
mod lexers;
mod limits;
mod linear;
mod long_haystacks;
#[cfg(feature = "fancy-regex")]
mod look_around;
mod masks;
mod mistakes;
mod operators;
mod passes;
mod permute;
mod prefilters;
mod properties;
mod runs;
mod search;
mod sets;
mod step_program;
mod steps;
mod vectors;
mod watch;
