//! The choice of a syntax for the rebuilt regex.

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

    /// The highest power of the input's length by which the ways through a regex may grow. JavaScript's
    /// engines backtrack, so they get linear time. The `regex` crate does not, and its readers are better
    /// served by `.*abc.*` than by any unambiguous form.
    pub(super) fn max_degree(self) -> u32 {
        match self {
            Self::Rust => 3,
            Self::EcmaScript => 0,
        }
    }
}
