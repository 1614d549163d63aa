//! The tests of the macros that need no second compiler run, in one binary to save linking.

mod api;
mod documented;
mod dot;
mod ecmascript;
mod examples;
mod expansion;
mod forwarding;
mod grammar_files;
mod hygiene;
mod languages;
mod layout;
mod look_around;
mod messages;
mod option_names;
mod rebuild;
mod regex_api;
mod reported;
mod sets;
mod textbook;
mod witness;
