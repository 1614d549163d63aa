//! `#[derive(Lex)]`.

extern crate renamed as kleene;

mod beyond_logos;
mod emitted;
mod hygiene;
#[path = "../oracle/automata/lexers/longest_match.rs"]
mod longest_match;
mod pieces;

/// These use only what logos has too. `tests/logos` renames them, and runs them on it.
mod as_in_logos {
    mod callbacks;
    mod lexer;
    mod rules;
    mod settings;
}
