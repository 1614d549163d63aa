//! A pattern as it is written: a string, a byte string, or `concat!` of literals.

use kleene_compiler::{Error, Pattern};
use proc_macro2::{Delimiter, Span, TokenStream, TokenTree};
use quote::ToTokens;
use syn::Lit;
use syn::parse::{Parse, ParseStream};

/// A pattern, and the tokens that it came from.
pub struct Literal {
    pub pattern: Pattern,
    /// Where in the text each literal starts.
    pieces: Vec<(usize, Span)>,
}

const NOT_A_LITERAL: &str = "expected a string literal: the pattern is compiled before constants \
    and variables have values\nhelp: write the pattern here, as \"...\", b\"...\" or `concat!` of \
    literals";

impl Parse for Literal {
    fn parse(input: ParseStream<'_>) -> syn::Result<Self> {
        let tokens = input.step(|cursor| {
            // A forwarded expression, a literal, or a macro's path and arguments.
            let (mut tokens, mut rest) = (Vec::new(), *cursor);
            while let Some((token, next)) = rest.token_tree() {
                let is_path = match &token {
                    TokenTree::Ident(_) => true,
                    TokenTree::Punct(punct) if matches!(punct.as_char(), ':' | '!') => true,
                    TokenTree::Punct(_) if !tokens.is_empty() => break,
                    _ => false,
                };
                tokens.push(token);
                rest = next;
                if !is_path {
                    break;
                }
            }
            Ok((tokens, rest))
        })?;
        if tokens.is_empty() {
            let message = "expected a pattern\nhelp: give a string literal, such as \"[a-z]+\"";
            return Err(syn::Error::new(input.span(), message));
        }
        Self::from_tokens(tokens)
    }
}

impl Literal {
    fn from_tokens(tokens: Vec<TokenTree>) -> syn::Result<Self> {
        let mut literal = Self { pattern: Pattern::text(""), pieces: Vec::new() };
        // `concat!` nests, and an explicit stack takes any depth.
        let mut pending = vec![(tokens, false)];
        while let Some((tokens, in_concat)) = pending.pop() {
            let refuse =
                || syn::Error::new_spanned(TokenStream::from_iter(tokens.clone()), NOT_A_LITERAL);
            match &tokens[..] {
                [TokenTree::Group(group)] if group.delimiter() == Delimiter::None => {
                    pending.push((group.stream().into_iter().collect(), in_concat));
                }
                [path @ .., TokenTree::Punct(bang), TokenTree::Group(group)]
                    if bang.as_char() == '!' && is_concat(path) =>
                {
                    literal.pieces.push((literal.pattern.text.len(), group.span()));
                    let tokens: Vec<TokenTree> = group.stream().into_iter().collect();
                    let is_comma =
                        |token: &_| matches!(token, TokenTree::Punct(p) if p.as_char() == ',');
                    let parts = tokens.split(is_comma).filter(|part| !part.is_empty());
                    pending.extend(parts.rev().map(|part| (part.to_vec(), true)));
                }
                [_] | [TokenTree::Punct(_), TokenTree::Literal(_)] => {
                    let lit =
                        syn::parse2(tokens.iter().cloned().collect()).map_err(|_| refuse())?;
                    literal.push(&lit, in_concat)?;
                }
                _ => return Err(refuse()),
            }
        }
        Ok(literal)
    }

    fn push(&mut self, lit: &Lit, in_concat: bool) -> syn::Result<()> {
        let refuse = |message| Err(syn::Error::new(lit.span(), message));
        let piece = match lit {
            Lit::Str(_) | Lit::ByteStr(_) if !lit.suffix().is_empty() => {
                return refuse("a pattern takes no suffix\nhelp: remove it");
            }
            Lit::Str(text) => Pattern::text(&text.value()),
            Lit::ByteStr(bytes) => Pattern::bytes(&bytes.value()),
            Lit::Char(c) if in_concat => Pattern::text(&c.value().to_string()),
            Lit::Int(number) if in_concat => Pattern::text(number.base10_digits()),
            Lit::Float(number) if in_concat => Pattern::text(number.base10_digits()),
            Lit::Bool(_) if in_concat => Pattern::text(&lit.to_token_stream().to_string()),
            _ => {
                return refuse(
                    "expected a string literal\nhelp: write the pattern as \"...\" or b\"...\"",
                );
            }
        };
        if !self.pattern.text.is_empty() && self.pattern.symbols != piece.symbols {
            return refuse(
                "text and bytes do not mix\nhelp: make all the literals \"...\", or all b\"...\"",
            );
        }
        self.pieces.push((self.pattern.text.len(), lit.span()));
        self.pattern.symbols = piece.symbols;
        self.pattern.text.push_str(&piece.text);
        Ok(())
    }

    pub fn span(&self) -> Span {
        self.pieces.first().map_or_else(Span::call_site, |piece| piece.1)
    }

    /// The compiler's error, at the literal that holds its place.
    pub fn blame(&self, error: &Error) -> syn::Error {
        let holder =
            |place: &std::ops::Range<usize>| self.pieces.iter().rfind(|p| p.0 <= place.start);
        let span = error.place.as_ref().and_then(holder).map_or(self.span(), |piece| piece.1);
        syn::Error::new(span, error.render(&self.pattern.text))
    }
}

fn is_concat(path: &[TokenTree]) -> bool {
    let path: String = path.iter().map(ToString::to_string).collect();
    matches!(path.trim_start_matches(':'), "concat" | "core::concat" | "std::concat")
}
