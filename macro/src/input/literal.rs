//! A pattern as it is written: a string, a byte string, or `concat!` of literals.

use kleene_compiler::{Error, Pattern};
use proc_macro2::{Span, TokenTree};
use quote::ToTokens;
use syn::Lit;

use super::{error, macro_call, split, stream, trees, unwrap};

/// A pattern, and the tokens that it came from.
pub struct Literal {
    pub pattern: Pattern,
    /// Where in the text each literal starts.
    pieces: Vec<(usize, Span)>,
}

impl Literal {
    pub fn parse(tokens: &[TokenTree]) -> syn::Result<Self> {
        let mut literal = Self { pattern: Pattern::text(""), pieces: Vec::new() };
        // `concat!` nests, and an explicit stack takes any depth.
        let mut pending = vec![(unwrap(tokens), false)];
        while let Some((tokens, in_concat)) = pending.pop() {
            if let Some((_, group)) = macro_call(&tokens).filter(|call| call.0 == "concat") {
                literal.pieces.push((literal.pattern.text.len(), group.span()));
                let parts = trees(group.stream());
                pending
                    .extend(split(&parts, ',').into_iter().rev().map(|part| (unwrap(part), true)));
                continue;
            }
            if let [TokenTree::Literal(_), extra, ..] = &tokens[..] {
                let help = "a label or a fragment is one literal, with no operators; is a `;` or a `,` missing?";
                return Err(error(
                    std::slice::from_ref(extra),
                    "expected nothing more after the pattern",
                    help,
                ));
            }
            let is_flat = !tokens.iter().any(|token| matches!(token, TokenTree::Group(_)));
            let lit = is_flat.then(|| syn::parse2(stream(&tokens)).ok()).flatten().ok_or_else(|| {
                let cause = "expected a string literal: the pattern is compiled before constants and \
                             variables have values";
                error(&tokens, cause, r#"write the pattern here, as "...", b"..." or `concat!` of literals"#)
            })?;
            literal.push(&lit, in_concat)?;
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
        match lit {
            // An escape may span two pieces.
            Lit::ByteStr(bytes) => self.pattern.push_bytes(&bytes.value()),
            _ => self.pattern.text.push_str(&piece.text),
        }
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
/// A string among the tokens, at any depth, that rustc has refused already, such as `"\d"`.
pub fn find_malformed(tokens: &[TokenTree]) -> Option<TokenTree> {
    let mut pending = tokens.to_vec();
    while let Some(token) = pending.pop() {
        match &token {
            TokenTree::Group(group) => pending.extend(group.stream()),
            TokenTree::Literal(literal) if literal.to_string().ends_with('"') => {
                if let Lit::Verbatim(_) = Lit::new(literal.clone()) {
                    return Some(token);
                }
            }
            _ => {}
        }
    }
    None
}
