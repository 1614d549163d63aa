//! The tests that need no second compiler run, in one binary to save linking.

mod api;
mod documented;
mod dot;
mod examples;
mod exhaustive;
mod filters;
#[cfg(unix)]
mod guard_pages;
mod hygiene;
mod kernels;
mod languages;
mod limits;
mod properties;
mod regex_api;
mod reported;
mod reverse;
mod search;
mod textbook;
mod vectors;
mod witness;
