//! Lines of rustdoc examples that differ between text and bytes.
//!
//! The documentation in `api/` is compiled twice, like its code. These macros write the lines that
//! hold literals, so that each copy shows and tests an example for its own type. They rely on
//! `spelling!`, which `text.rs` and `bytes.rs` each define.

/// Binds `re` to a regex or `set` to a set, and each further name to a literal of the haystack's type.
macro_rules! given {
    (set = $arguments:tt $(, $name:ident = $value:literal)*) => {
        concat!(
            "let set = ", spelling!(module), "::regex_set!", stringify!($arguments), ";",
            $("\nlet ", stringify!($name), " = ", spelling!($value), ";",)*
        )
    };
    (re = $pattern:literal $(, $name:ident = $value:literal)*) => {
        concat!(
            "let re = ", spelling!(module), "::regex!(", stringify!($pattern), ");",
            $("\nlet ", stringify!($name), " = ", spelling!($value), ";",)*
        )
    };
}

/// Asserts that an expression equals a literal of the haystack's type, or an array of them. Byte
/// strings can share an array only if they have the same length.
macro_rules! check {
    ($actual:expr, [$first:literal $(, $rest:literal)*]) => {
        concat!(
            "assert_eq!(", stringify!($actual), ", [",
            spelling!($first), $(", ", spelling!($rest),)* "]);"
        )
    };
    ($actual:expr, $expected:literal) => {
        concat!("assert_eq!(", stringify!($actual), ", ", spelling!($expected), ");")
    };
}
