//! From the user's tokens to the compiler's input.
//!
//! Nothing here recurses on the depth of the tokens, and every error says what to do.

mod automaton;
mod expression;
mod literal;
mod options;

use kleene_compiler::{Error, Expression, PatternId, Symbols};
pub use literal::{Literal, find_malformed};
pub use options::{Options, Setting};
use proc_macro2::{Delimiter, Group, TokenStream, TokenTree};

/// The arguments of a macro that takes languages: expressions, and then options and fragments.
pub struct Input {
    pub expression: Expression,
    /// The tokens of each of the expression's patterns.
    literals: Vec<Literal>,
    /// The text of each expression, for `as_str`.
    pub sources: Vec<String>,
    /// The tokens of each expression that is more than one pattern.
    compounds: Vec<Vec<TokenTree>>,
    /// The tokens of all the expressions, for an error that is in no one pattern.
    tokens: Vec<TokenTree>,
    pub options: Options,
}

impl Input {
    /// Parses `count` expressions, and the `settings` that may follow.
    pub fn parse(tokens: &[TokenTree], count: usize, settings: &[Setting]) -> syn::Result<Self> {
        let (expression, options) = (Expression::default(), Options::default());
        let mut input = Self {
            expression,
            literals: Vec::new(),
            sources: Vec::new(),
            compounds: Vec::new(),
            tokens: Vec::new(),
            options,
        };
        let mut arguments = split(tokens, ',').into_iter();
        for _ in 0..count {
            let argument = arguments.next().unwrap_or_default();
            if argument.is_empty() || argument.get(1).is_some_and(|token| is_punct(token, '=')) {
                let cause = if input.sources.is_empty() {
                    "expected a pattern"
                } else {
                    "expected another pattern"
                };
                return Err(error(
                    argument,
                    cause,
                    r#"give a string literal first, such as "[a-z]+""#,
                ));
            }
            let source = expression::parse(argument, &mut input)?;
            input.sources.push(source);
            input.tokens.extend_from_slice(argument);
        }
        options::parse(arguments, settings, &mut input)?;
        Ok(input)
    }

    /// Fails unless each expression is one pattern over text, as `what` needs.
    pub fn check_plain_patterns(&self, what: &str) -> syn::Result<()> {
        if let Some(tokens) = self.compounds.first() {
            let help = "operators and `automaton!` make languages, which have no groups; they are for `dfa!`";
            return Err(error(tokens, &format!("{what} takes one pattern"), help));
        }
        match self.literals.iter().find(|literal| literal.pattern.symbols == Symbols::Bytes) {
            Some(literal) => Err(literal.blame(&Error::new(
                format!("{what} takes a string, not a byte string"),
                "to search bytes, give `bytes::regex!` a string, with `(?-u)` to turn Unicode off",
            ))),
            None => Ok(()),
        }
    }

    fn add(&mut self, literal: Literal) -> PatternId {
        self.expression.patterns.push(literal.pattern.clone());
        self.literals.push(literal);
        PatternId(self.literals.len() - 1)
    }

    /// The compiler's error, at the tokens that caused it.
    pub fn blame(&self, error: &Error) -> syn::Error {
        match error.pattern {
            Some(id) => self.literals[id.0].blame(error),
            None => syn::Error::new_spanned(stream(&self.tokens), error.render("")),
        }
    }
}

pub fn error(tokens: &[TokenTree], cause: &str, help: &str) -> syn::Error {
    syn::Error::new_spanned(stream(tokens), format!("{cause}\nhelp: {help}"))
}

pub fn trees(tokens: TokenStream) -> Vec<TokenTree> {
    tokens.into_iter().collect()
}

pub fn stream(tokens: &[TokenTree]) -> TokenStream {
    tokens.iter().cloned().collect()
}

pub fn is_punct(token: &TokenTree, wanted: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == wanted)
}

/// The parts between separators. The last separator is optional.
pub fn split(tokens: &[TokenTree], separator: char) -> Vec<&[TokenTree]> {
    let mut parts: Vec<_> = tokens.split(|token| is_punct(token, separator)).collect();
    if parts.last().is_some_and(|last| last.is_empty()) {
        parts.pop();
    }
    parts
}

/// The tokens, less the invisible groups that forwarding through a macro puts around them.
pub fn unwrap(tokens: &[TokenTree]) -> Vec<TokenTree> {
    let mut tokens = tokens.to_vec();
    while let [TokenTree::Group(group)] = &tokens[..] {
        if group.delimiter() != Delimiter::None {
            break;
        }
        tokens = trees(group.stream());
    }
    tokens
}

/// The name and the arguments of a macro call, such as `core::concat!(..)`.
pub fn macro_call(tokens: &[TokenTree]) -> Option<(String, &Group)> {
    match tokens {
        [path @ .., TokenTree::Ident(name), bang, TokenTree::Group(arguments)]
            if is_punct(bang, '!')
                && path
                    .iter()
                    .all(|token| is_punct(token, ':') || matches!(token, TokenTree::Ident(_))) =>
        {
            Some((name.to_string(), arguments))
        }
        _ => None,
    }
}
