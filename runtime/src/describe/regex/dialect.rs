//! The choice of a syntax for the rebuilt regex.

/// Stands for the length of the input in a count of the ways through a regex.
/// A count below it does not grow with the input.
pub const LONG_INPUT: u64 = 1000;

/// The syntax in which [`Dfa::to_regex_for`](crate::Dfa::to_regex_for) writes a regex.
///
/// ```
/// use kleene::{Dialect, dfa};
///
/// let answer = dfa!("(?i)no.?");
/// assert_eq!(answer.to_regex_for(Dialect::Rust)?, "(?i)no.?");
/// assert_eq!(answer.to_regex_for(Dialect::EcmaScript)?, r"[Nn][Oo][^\n]?");
/// # Ok::<(), kleene::RegexTooLong>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Dialect {
    /// That of the `regex` crate, and of Kleene's own macros.
    #[default]
    Rust,
    /// That of JavaScript under the `u` flag, as JSON Schema and OpenAPI 3.1 use it. The regex needs no
    /// other flag. It means the same under `v`, which the `pattern` of an HTML form has.
    ///
    /// For a byte pattern, each byte stands as the character of the same number, as in Latin-1.
    EcmaScript,
}

impl Dialect {
    /// Whether a regex can set its own flags, as with `(?i)`.
    pub(super) fn has_flags(self) -> bool {
        self == Self::Rust
    }

    /// The most ways in which a regex may read one word. JavaScript's engines backtrack, so they get a bound
    /// that does not grow with the input. The `regex` crate does not, and its readers are better served by
    /// `.*abc.*` than by any unambiguous form.
    pub(super) fn max_ambiguity(self) -> u64 {
        match self {
            Self::Rust => LONG_INPUT.pow(3),
            Self::EcmaScript => LONG_INPUT - 1,
        }
    }
}
