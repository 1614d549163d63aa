//! The planners. Each takes automata from the textbook's stages, and chooses how they are to run on one
//! target. The result is a *plan*: all the data that the macro prints.
//!
//! | Macro | Planner | What it makes |
//! |---|---|---|
//! | `dfa!` | `whole/` | a table, and the kernels that suit it |
//! | `watch!` | `watch/` | a labelled table, and a prefilter |
//! | `regex!` | `regex.rs` | a searcher, by `search/`, and a tagger, by `captures/` |
//! | `regex_set!` | `set/` | labelled DFAs for all the patterns, or a searcher for each and filters |
//! | `Parse` | `variants/` | a step program, by `steps/`, or else a tagger |
//! | `Lex` | `lex/` | a table of longest matches, and the same as code |

pub mod captures;
pub mod lex;
pub mod regex;
pub mod search;
pub mod set;
pub mod steps;
mod tagged_table;
pub mod variants;
pub mod watch;
pub mod whole;
