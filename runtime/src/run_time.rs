//! The error for `Regex::new` and its like, which a program that moves over from `regex` still calls.

/// No type implements this. A function `new` asks for it, so that rustc prints this message, and does not
/// suggest a hidden constructor.
#[diagnostic::on_unimplemented(
    message = "Kleene compiles a pattern with the program, so there is no `new`",
    label = "give this to `regex!`, `regex_set!` or `dfa!`, which need no `unwrap`",
    note = "a pattern that is known only at run time needs the `regex` crate"
)]
pub trait RunTimePattern {
    /// Lets the body of `new` give its type.
    fn compile<T>(self) -> T;
}
