//! What a callback may return, and what the lexer makes of it.

use super::lexer::{Lex, Lexer};

/// A callback returns this to have its text skipped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Skip;

/// A callback that has its text skipped, as in `#[regex(" +", kleene::lex::skip)]`.
#[inline]
pub fn skip<'source, Token: Lex<'source>>(_: &mut Lexer<'source, Token>) -> Skip {
    Skip
}

/// A callback's choice between a token and skipping its text.
///
/// ```
/// use kleene::lex::{Filter, Lex};
///
/// #[derive(Lex, Debug, PartialEq)]
/// #[lex(extras = bool)]
/// enum Token {
///     #[regex("#[a-z]*", |lex| if lex.extras { Filter::Emit(()) } else { Filter::Skip })]
///     Comment,
/// }
///
/// assert_eq!(Token::lexer_with_extras("#a#b", true).count(), 2);
/// assert_eq!(Token::lexer_with_extras("#a#b", false).count(), 0);
/// ```
// This and the next are exhaustive, so that a `match` written for logos still compiles.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filter<T> {
    /// A token, with this as its field. A variant without one takes `()`, or any token.
    Emit(T),
    /// No token.
    Skip,
}

/// A [`Filter`] that can also fail.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FilterResult<T, E> {
    /// A token, with this as its field. A variant without one takes `()`, or any token.
    Emit(T),
    /// No token.
    Skip,
    /// An error, which is converted with `Into`.
    Error(E),
}

/// Calls a closure, and so tells the compiler the type of its parameter.
#[inline(always)]
pub fn call_back<'lexer, 'source, Token: Lex<'source>, R>(
    lexer: &'lexer mut Lexer<'source, Token>,
    callback: impl FnOnce(&'lexer mut Lexer<'source, Token>) -> R,
) -> R {
    callback(lexer)
}

/// What a callback has decided.
pub enum Verdict<Token, Error> {
    Emit(Token),
    Fail(Error),
    /// The error is that of text which no rule matches.
    Reject,
    Skip,
}

/// What the callback of a variant may return. `Field` is `()` if the variant has none.
#[diagnostic::on_unimplemented(
    message = "this callback cannot return `{Self}`",
    label = "the variant needs `{Field}`",
    note = "return the field, or an `Option`, `Result`, `Filter` or `FilterResult` of it",
    note = "a variant without a field also takes `bool`, `Skip` or a token"
)]
pub trait CallbackResult<'source, Field, Token: Lex<'source>> {
    fn verdict(self, variant: impl FnOnce(Field) -> Token) -> Verdict<Token, Token::Error>;
}

/// What a callback's result means. The variant comes first, so that the type of its field is known
/// by the time that the callback's is inferred.
#[inline(always)]
pub fn verdict<'source, Field, Token: Lex<'source>>(
    variant: impl FnOnce(Field) -> Token,
    result: impl CallbackResult<'source, Field, Token>,
) -> Verdict<Token, Token::Error> {
    result.verdict(variant)
}

/// Each line has the further type parameters, the field, the returned type and its verdict.
macro_rules! callback_results {
    ($(<$($field:ident)? $(; $error:ident)?> $wanted:ty, $returned:ty:
        |$value:pat_param, $variant:pat_param| $verdict:expr;)*) => {$(
        impl<'source, Token: Lex<'source>, $($field,)? $($error: Into<Token::Error>)?>
            CallbackResult<'source, $wanted, Token> for $returned
        {
            #[inline(always)]
            fn verdict(
                self,
                $variant: impl FnOnce($wanted) -> Token,
            ) -> Verdict<Token, Token::Error> {
                let $value = self;
                $verdict
            }
        }
    )*};
}

callback_results! {
    <T> T, T: |field, variant| Verdict::Emit(variant(field));
    <T> T, Option<T>: |field, variant| field.map(variant).map_or(Verdict::Reject, Verdict::Emit);
    <T; E> T, Result<T, E>: |result, variant| match result {
        Ok(field) => Verdict::Emit(variant(field)),
        Err(error) => Verdict::Fail(error.into()),
    };
    <T> T, Filter<T>: |filter, variant| match filter {
        Filter::Emit(field) => Verdict::Emit(variant(field)),
        Filter::Skip => Verdict::Skip,
    };
    <T; E> T, FilterResult<T, E>: |filter, variant| match filter {
        FilterResult::Emit(field) => Verdict::Emit(variant(field)),
        FilterResult::Skip => Verdict::Skip,
        FilterResult::Error(error) => Verdict::Fail(error.into()),
    };

    <> (), bool: |is_token, variant| match is_token {
        true => Verdict::Emit(variant(())),
        false => Verdict::Reject,
    };
    <> (), Skip: |_, _| Verdict::Skip;
    <; E> (), Result<Skip, E>: |result, _| result.skip_verdict();

    // A whole token stands in for the variant, as a field would that needs no wrapping.
    <> (), Token: |token, _| Verdict::Emit(token);
    <; E> (), Result<Token, E>: |result, _| result.verdict(|token: Token| token);
    <> (), Filter<Token>: |filter, _| filter.verdict(|token: Token| token);
    <; E> (), FilterResult<Token, E>: |filter, _| filter.verdict(|token: Token| token);
}

/// What the callback of a `#[lex(skip(..))]` may return.
#[diagnostic::on_unimplemented(
    message = "the callback of a `skip` cannot return `{Self}`",
    note = "return `()` or `Skip`, or a `Result` of either"
)]
pub trait SkipCallbackResult<Error>: Sized {
    fn skip_verdict<Token>(self) -> Verdict<Token, Error> {
        Verdict::Skip
    }
}

impl<Error> SkipCallbackResult<Error> for () {}

impl<Error> SkipCallbackResult<Error> for Skip {}

impl<Error, E: Into<Error>> SkipCallbackResult<Error> for Result<(), E> {
    #[inline(always)]
    fn skip_verdict<Token>(self) -> Verdict<Token, Error> {
        self.map_or_else(|error| Verdict::Fail(error.into()), |()| Verdict::Skip)
    }
}

impl<Error, E: Into<Error>> SkipCallbackResult<Error> for Result<Skip, E> {
    #[inline(always)]
    fn skip_verdict<Token>(self) -> Verdict<Token, Error> {
        self.map(drop).skip_verdict()
    }
}
