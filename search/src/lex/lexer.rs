//! The trait that the derive implements, and the iterator over tokens.

use core::fmt::{self, Debug};
use core::ops::{Deref, DerefMut, Range};

use super::action::{Action, Lexeme};
use super::context::Context;
use super::source::Source;
use super::table::LexTable;
use crate::search::Checkpoint;

/// Where a token lies in its source, in bytes.
pub type TokenSpan = Range<usize>;

/// An enum of tokens. `#[derive(Lex)]` implements it.
pub trait Lex<'source>: Sized {
    /// The state that callbacks share: the type in `#[lex(extras = ..)]`, or `()`.
    type Extras;

    /// `str`, or `[u8]` with `#[lex(utf8 = false)]`.
    type Source: Source + ?Sized + 'source;

    /// The type in `#[lex(error = ..)]`, or `()`. Text that no rule matches gives its default.
    type Error: Default + Clone + PartialEq + Debug + 'source;

    /// The automaton of a derived lexer.
    #[doc(hidden)]
    const __TABLE: Option<&'static LexTable<'static>> = None;

    /// Reads a token from the start of the lexer's span. [`Lexer::next`] moves that to the end of the
    /// latest token, and calls this.
    fn lex(lexer: &mut Lexer<'source, Self>) -> Option<Result<Self, Self::Error>>;

    /// A lexer at the start of `source`.
    fn lexer(source: &'source Self::Source) -> Lexer<'source, Self>
    where
        Self::Extras: Default,
    {
        Lexer::new(source)
    }

    /// A lexer at the start of `source`, with these extras.
    fn lexer_with_extras(
        source: &'source Self::Source,
        extras: Self::Extras,
    ) -> Lexer<'source, Self> {
        Lexer::with_extras(source, extras)
    }
}

/// An iterator over the tokens of a source. It also tells where the latest one lies.
///
/// ```
/// use kleene::lex::Lex;
///
/// #[derive(Lex, Debug, PartialEq)]
/// #[lex(skip " +")]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
/// }
///
/// let mut lexer = Token::lexer(" one ? two");
/// assert_eq!(lexer.next(), Some(Ok(Token::Word)));
/// assert_eq!((lexer.span(), lexer.slice(), lexer.remainder()), (1..4, "one", " ? two"));
/// assert_eq!(lexer.next(), Some(Err(())));
/// assert_eq!(lexer.slice(), "?");
/// ```
pub struct Lexer<'source, Token: Lex<'source>> {
    source: &'source Token::Source,
    /// Both are boundaries of the source, and they are in order.
    start: usize,
    end: usize,
    is_partial: bool,
    /// A place up to `start` whose context is known. With none, the source begins the input.
    known: Option<Checkpoint>,
    /// The state that callbacks share.
    pub extras: Token::Extras,
}

impl<'source, Token: Lex<'source>> Lexer<'source, Token> {
    /// A lexer at the start of `source`.
    pub fn new(source: &'source Token::Source) -> Self
    where
        Token::Extras: Default,
    {
        Self::with_extras(source, Default::default())
    }

    /// [`new`](Self::new) with these extras.
    pub fn with_extras(source: &'source Token::Source, extras: Token::Extras) -> Self {
        Self { source, start: 0, end: 0, is_partial: false, known: None, extras }
    }

    /// A lexer for an input of which only the beginning is at hand.
    ///
    /// It gives `None` before a token that more input could change, and its
    /// [`remainder`](Self::remainder) is then what to keep for the next buffer. Pass its
    /// [`context`](Self::context) to the lexer for that buffer.
    ///
    /// ```
    /// use kleene::lex::{Lex, Lexer};
    ///
    /// #[derive(Lex, Debug, PartialEq)]
    /// enum Token {
    ///     #[regex("[0-9]+")]
    ///     Number,
    ///     #[token(",")]
    ///     Comma,
    /// }
    ///
    /// let mut lexer = Lexer::<Token>::new_partial("1,23");
    /// assert_eq!(lexer.by_ref().count(), 2);
    /// assert_eq!(lexer.remainder(), "23");
    /// ```
    pub fn new_partial(source: &'source Token::Source) -> Self
    where
        Token::Extras: Default,
    {
        Self::partial_with_extras(source, Default::default())
    }

    /// [`new_partial`](Self::new_partial) with these extras.
    pub fn partial_with_extras(source: &'source Token::Source, extras: Token::Extras) -> Self {
        Self { source, start: 0, end: 0, is_partial: true, known: None, extras }
    }

    /// The same lexer, for a source that follows other text. Call this before reading any token.
    ///
    /// ```
    /// use kleene::lex::{Lex, Lexer};
    ///
    /// #[derive(Lex, Debug, PartialEq)]
    /// #[lex(skip "[a-z\n]")]
    /// enum Token {
    ///     #[regex("(?m)^#")]
    ///     Heading,
    /// }
    ///
    /// let mut first = Lexer::<Token>::new_partial("a");
    /// assert_eq!(first.next(), None);
    /// let mut second = Token::lexer("#").with_context(first.context());
    /// assert_eq!(second.next(), Some(Err(()))); // `a#` has no heading
    /// ```
    #[must_use]
    pub fn with_context(self, context: Context) -> Self {
        Self { known: context.0.map(Checkpoint::at_start), ..self }
    }

    /// All that the rules can see of the text before the [`remainder`](Self::remainder).
    pub fn context(&self) -> Context
    where
        Token::Source: AsRef<[u8]>,
    {
        let mut known = self.known;
        Context(
            Token::__TABLE.map(|table| table.context(self.source.as_ref(), self.end, &mut known)),
        )
    }

    /// The whole source.
    #[inline]
    pub fn source(&self) -> &'source Token::Source {
        self.source
    }

    /// Where the latest token lies, in bytes.
    #[inline]
    pub fn span(&self) -> TokenSpan {
        self.start..self.end
    }

    /// The text of the latest token.
    #[inline]
    pub fn slice(&self) -> <Token::Source as Source>::Slice<'source> {
        self.source.valid_slice(self.span())
    }

    /// All that follows the latest token.
    #[inline]
    pub fn remainder(&self) -> <Token::Source as Source>::Slice<'source> {
        self.source.valid_slice(self.end..self.source.len())
    }

    /// Makes the latest token `len` bytes longer. A callback can thus read what no regex can.
    ///
    /// ```
    /// use kleene::lex::{Lex, Lexer};
    ///
    /// fn counted<'s>(lexer: &mut Lexer<'s, Token<'s>>) -> Option<&'s str> {
    ///     let len = lexer.slice().strip_suffix(':')?.parse().ok()?;
    ///     let text = lexer.remainder().get(..len)?;
    ///     lexer.bump(len);
    ///     Some(text)
    /// }
    ///
    /// #[derive(Lex, Debug, PartialEq)]
    /// enum Token<'s> {
    ///     #[regex("[0-9]+:", counted)]
    ///     Text(&'s str),
    /// }
    ///
    /// let tokens: Vec<_> = Token::lexer("2:ab3:1:c").flatten().collect();
    /// assert_eq!(tokens, [Token::Text("ab"), Token::Text("1:c")]);
    /// ```
    ///
    /// # Panics
    ///
    /// If the token would end past the source, or inside a character of a `str`.
    #[inline]
    #[track_caller]
    pub fn bump(&mut self, len: usize) {
        match self.end.checked_add(len) {
            Some(end) if self.source.is_boundary(end) => self.end = end,
            _ => panic!("`bump` went past the end of the source, or into a character"),
        }
    }

    /// An iterator that gives each token with its span.
    #[inline]
    pub fn spanned(self) -> SpannedIter<'source, Token> {
        SpannedIter(self)
    }

    /// A lexer for other tokens, which goes on from the same span. A [`Context`] is for one enum, so
    /// that is not passed on.
    ///
    /// ```
    /// use kleene::lex::Lex;
    ///
    /// #[derive(Lex)]
    /// enum Key {
    ///     #[regex("[a-z]+=")]
    ///     Name,
    /// }
    ///
    /// #[derive(Lex)]
    /// enum Value {
    ///     #[regex("[^;]+")]
    ///     Text,
    /// }
    ///
    /// let mut key = Key::lexer("sum=a=b;");
    /// key.next();
    /// let mut value = key.morph::<Value>();
    /// value.next();
    /// assert_eq!(value.slice(), "a=b");
    /// ```
    pub fn morph<Other>(self) -> Lexer<'source, Other>
    where
        Other: Lex<'source, Source = Token::Source>,
        Token::Extras: Into<Other::Extras>,
    {
        self.morph_map_extras(Into::into)
    }

    /// [`morph`](Self::morph) with these extras in place of the old ones.
    pub fn morph_with_extras<Other>(self, extras: Other::Extras) -> Lexer<'source, Other>
    where
        Other: Lex<'source, Source = Token::Source>,
    {
        self.morph_map_extras(|_| extras)
    }

    /// [`morph`](Self::morph) with default extras in place of the old ones.
    pub fn morph_default_extras<Other>(self) -> Lexer<'source, Other>
    where
        Other: Lex<'source, Source = Token::Source, Extras: Default>,
    {
        self.morph_map_extras(|_| Default::default())
    }

    /// [`morph`](Self::morph) with the extras that `convert` makes of the old ones.
    pub fn morph_map_extras<Other, F>(self, convert: F) -> Lexer<'source, Other>
    where
        Other: Lex<'source, Source = Token::Source>,
        F: FnOnce(Token::Extras) -> Other::Extras,
    {
        let Self { source, start, end, is_partial, known: _, extras } = self;
        Lexer { source, start, end, is_partial, known: None, extras: convert(extras) }
    }
}

/// Moves the lexer's span to the first lexeme from its start that is not skipped, and gives its action. `scan` gives
/// that lexeme and its start.
///
/// This is for generated code. As a method, it would show in an editor's completions.
#[inline(always)]
pub fn advance<'source, Token: Lex<'source, Source: AsRef<[u8]>>>(
    lexer: &mut Lexer<'source, Token>,
    scan: impl FnOnce(&[u8], usize, &mut Option<Checkpoint>, bool) -> (usize, Lexeme),
) -> Action {
    let (start, Lexeme { action, end }) =
        scan(lexer.source.as_ref(), lexer.start, &mut lexer.known, lexer.is_partial);
    lexer.start = start;
    lexer.end = end;
    action
}

/// Moves the start of the lexer's span to its end.
#[inline(always)]
pub fn pass_over<'source, Token: Lex<'source>>(lexer: &mut Lexer<'source, Token>) {
    lexer.start = lexer.end;
}

impl<'source, Token: Lex<'source>> Iterator for Lexer<'source, Token> {
    type Item = Result<Token, Token::Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        pass_over(self);
        Token::lex(self)
    }
}

impl<'source, Token: Lex<'source, Extras: Clone>> Clone for Lexer<'source, Token> {
    fn clone(&self) -> Self {
        Self { extras: self.extras.clone(), ..*self }
    }
}

impl<'source, Token: Lex<'source, Source: Debug, Extras: Debug>> Debug for Lexer<'source, Token> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Lexer")
            .field("source", &self.source)
            .field("extras", &self.extras)
            .finish_non_exhaustive()
    }
}

/// The iterator that [`Lexer::spanned`] gives. It dereferences to its lexer.
pub struct SpannedIter<'source, Token: Lex<'source>>(Lexer<'source, Token>);

impl<'source, Token: Lex<'source>> Iterator for SpannedIter<'source, Token> {
    type Item = (Result<Token, Token::Error>, TokenSpan);

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        let token = self.0.next()?;
        Some((token, self.0.span()))
    }
}

impl<'source, Token: Lex<'source, Extras: Clone>> Clone for SpannedIter<'source, Token> {
    fn clone(&self) -> Self {
        Self(self.0.clone())
    }
}

impl<'source, Token: Lex<'source>> Deref for SpannedIter<'source, Token> {
    type Target = Lexer<'source, Token>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<'source, Token: Lex<'source>> DerefMut for SpannedIter<'source, Token> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}
