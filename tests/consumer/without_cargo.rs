//! A program of edition 2015, for plain rustc and rustdoc. Its comments hold exactly one doctest.

extern crate library;

/**
    Indented prose.

    ```
    assert!(true);
    ```
*/
#[library::validated("[a-z]+")]
pub struct Word(String);

///    Prose after four spaces.
#[library::validated("[a-z]+")]
#[doc = "And an attribute."]
pub struct Mixed(String);

library::documented! {
    /**
     * Prose behind a margin of stars.
     */
    pub static STARS: &library::Dfa = library::dfa!("a");

    ///     Prose after five spaces.
    pub static SPACES: &library::Dfa = library::dfa!("a");
}

#[derive(library::Parse)]
#[pattern("(?<async>[0-9]+)")]
struct Count {
    async: u8,
}

fn main() {
    assert!("a".parse::<Word>().is_ok() && "A".parse::<Word>().is_err());
    assert_eq!(Count::parse("7").unwrap().async, 7);
    #[cfg(bad_pattern)]
    library::dfa!("(").is_match("");
}
