//! Lexers from an enum of tokens.
//!
//! ```
//! use kleene::lex::Lex;
//!
//! #[derive(Lex, Debug, PartialEq)]
//! #[lex(skip r"[ \t\n]+")]
//! enum Token<'s> {
//!     #[token("fn")]
//!     Fn,
//!     #[regex(r"\p{XID_Start}\p{XID_Continue}*")]
//!     Name(&'s str),
//!     #[regex("[0-9]+", |lex| lex.slice().parse().ok())]
//!     Int(u64),
//! }
//!
//! let tokens: Vec<_> = Token::lexer("fn größe 12").collect();
//! assert_eq!(tokens, [Ok(Token::Fn), Ok(Token::Name("größe")), Ok(Token::Int(12))]);
//! ```
//!
//! The interface is that of [logos](https://docs.rs/logos) 0.16. A lexer moves over by renaming
//! `logos::` to `kleene::lex::`, `Logos` to `Lex`, and `#[logos(..)]` to `#[lex(..)]`.

/// Implements [`Lex`](trait@Lex) for an enum.
///
/// The longest match wins, and of several that are as long, the one with the highest priority. A rule
/// with a lazy repeat, such as `/\*.*?\*/`, ends where the `regex` crate ends it.
///
/// | On a variant | Meaning |
/// |---|---|
/// | `#[token("text", ..)]` | matches this text |
/// | `#[regex("pattern", ..)]` | matches this pattern |
///
/// | After the literal | Meaning |
/// |---|---|
/// | a closure or a path, or `callback = ..` | is called with the [`Lexer`], and gives the field |
/// | `priority = 3` | in place of twice the length of the shortest match |
/// | `ignore(case)` | matches either case |
///
/// | In `#[lex(..)]` on the enum | Meaning |
/// |---|---|
/// | `skip "pattern"`, `skip("pattern", ..)` | a rule that gives no token |
/// | `subpattern name = "pattern"` | what `(?&name)` stands for |
/// | `extras = Type` | the type of [`Lexer::extras`] |
/// | `error = Type`, `error(Type, callback)` | the type of errors, and what makes one for text that no rule matches |
/// | `utf8 = false` | reads `[u8]` |
/// | `lifetime = 'a`, `lifetime = none` | which of the enum's lifetimes is the source's |
/// | `type T = Type` | the value of a type parameter |
/// | `crate = path` | the path of `kleene` or `kleene::lex`, if it is only re-exported |
/// | `backend = ..`, and the limits | as for [`dfa!`](crate::dfa) |
///
/// A callback returns the field, or an `Option`, a `Result`, a [`Filter`] or a [`FilterResult`] of
/// it. For a variant without a field it may also return a `bool`, [`Skip`], or any token.
///
/// ```
/// use kleene::lex::Lex;
///
/// #[derive(Lex, Debug, PartialEq)]
/// #[lex(extras = usize, subpattern digits = "[0-9]+")]
/// #[lex(skip("\n", |lex| lex.extras += 1))]
/// enum Token {
///     #[token("pi", |_| 3.14, ignore(case))]
///     #[regex(r"(?&digits)(\.(?&digits))?", |lex| lex.slice().parse().ok())]
///     Number(f64),
/// }
///
/// let mut lexer = Token::lexer("2.5\n\nPI");
/// assert_eq!(lexer.next(), Some(Ok(Token::Number(2.5))));
/// assert_eq!(lexer.next(), Some(Ok(Token::Number(3.14))));
/// assert_eq!(lexer.extras, 2);
/// ```
pub use crate::macros::Lex;
pub use kleene_search::lex::source::Source;
pub use kleene_search::lex::{
    Context, Filter, FilterResult, Lex, Lexer, Skip, SpannedIter, TokenSpan as Span, skip,
};

// With this, `crate = path` may name this module, as it named the crate `logos`.
#[doc(hidden)]
pub use crate::__private;

/// What a lexer reads.
pub mod source {
    pub use kleene_search::lex::source::{Chunk, Source};
}
