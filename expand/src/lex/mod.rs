//! `#[derive(Lex)]`: a lexer from an enum of tokens.
//!
//! | Stage | File |
//! |---|---|
//! | driver | `derive` |
//! | parse | `settings` for the enum's attributes, `definition` for one rule |
//! | number what the rules do | `actions` |
//! | expand | `signature`, `actions`, and `emit/lexer.rs` for the automaton |

mod actions;
mod definition;
mod derive;
mod settings;
mod signature;

pub use derive::expand;
