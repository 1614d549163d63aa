//! The patterns that `regex` takes and that the macros refuse on purpose.

use kleene_compiler::Error;

/// A word of each error's cause, and the reason to count it under.
const MISTAKES: [(&str, &str); 5] = [
    ("can never match", "an assertion keeps it, or a branch of it, from matching"),
    ("possessive", "its repeat would be possessive in PCRE"),
    ("is no range of numbers", "it has a range of numbers in a class"),
    ("names a class only inside", "its POSIX class lacks a pair of brackets"),
    ("is an operator on classes", "an operator in a class lacks a side"),
];

/// Why the pattern is taken for a mistake, if that is what the error says.
pub fn mistake(error: &Error) -> Option<&'static str> {
    MISTAKES.iter().find(|(words, _)| error.cause.contains(words)).map(|&(_, reason)| reason)
}
