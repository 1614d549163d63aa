//! What a scan finds, before any of the user's code has run.

/// What is to be done with a piece of the input. Rules that do the same share one.
///
/// This is a number and not an enum because tables store it, and each lexer adds its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Action(pub u32);

impl Action {
    /// No rule matches.
    pub const ERROR: Self = Self(0);
    /// The input is used up, or more of it could change the token.
    pub const STOP: Self = Self(1);
    /// The text is skipped, with no callback.
    pub const SKIP: Self = Self(2);
    /// The first of a lexer's own.
    pub const FIRST: Self = Self(3);
}

/// The piece of the input that starts where the scan did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lexeme {
    pub action: Action,
    pub end: usize,
}

impl Lexeme {
    #[inline(always)]
    pub const fn new(action: u32, end: usize) -> Self {
        Self { action: Action(action), end }
    }
}
