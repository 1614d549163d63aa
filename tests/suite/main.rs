//! The tests that need no second compiler run, in one binary to save linking.

mod api;
mod dot;
mod emitted;
mod examples;
mod exhaustive;
#[cfg(unix)]
mod guard_pages;
mod hygiene;
mod kernels;
mod limits;
mod properties;
mod reported;
mod reverse;
mod textbook;
mod vectors;
