//! A pattern as it is written: a string, a byte string, or `concat!` of literals.

use kleene_compiler::{Pattern, Symbols};
use proc_macro2::{Span, TokenTree};

use crate::tokens::{is_punct, macro_call, split, trees, unwrap};
use crate::{Error, Result};

/// A pattern, and the tokens that it came from.
pub struct Literal {
    pub pattern: Pattern,
    /// Where in the text each literal starts.
    pieces: Vec<(usize, Span)>,
}

/// A literal of any kind.
enum Value {
    Text(String),
    Bytes(Vec<u8>),
    /// A string with a suffix.
    Suffixed,
    /// A character, a number or a truth value, as `concat!` writes it.
    Scalar(String),
    Other,
}

impl Literal {
    pub fn parse(tokens: &[TokenTree]) -> Result<Self> {
        let mut literal = Self { pattern: Pattern::text(""), pieces: Vec::new() };
        // `concat!` nests, and an explicit stack takes any depth.
        let mut pending = vec![(unwrap(tokens), false)];
        while let Some((tokens, in_concat)) = pending.pop() {
            if let Some((_, group)) = macro_call(&tokens).filter(|call| call.0 == "concat") {
                literal.pieces.push((literal.pattern.text.len(), group.span()));
                for part in split(&trees(group.stream()), ',').into_iter().rev() {
                    pending.push((unwrap(part), true));
                }
                continue;
            }
            if let [TokenTree::Literal(_), _, ..] = &tokens[..] {
                let help = "a label or a fragment is one literal, with no operators; is a `;` or a `,` missing?";
                return Err(Error::new(
                    &tokens[1..2],
                    "expected nothing more after the pattern",
                    help,
                ));
            }
            let Some(value) = value(&tokens) else {
                let cause = "expected a string literal: the pattern is compiled before constants and \
                             variables have values";
                let help = r#"write the pattern here, as "...", b"..." or `concat!` of literals"#;
                return Err(Error::new(&tokens, cause, help));
            };
            literal.push(value, &tokens, in_concat)?;
        }
        Ok(literal)
    }

    fn push(&mut self, value: Value, tokens: &[TokenTree], in_concat: bool) -> Result<()> {
        let refuse = |cause, help| Err(Error::new(tokens, cause, help));
        let (start, earlier) = (self.pattern.text.len(), self.pattern.symbols);
        self.pattern.symbols = Symbols::Chars;
        match value {
            Value::Text(text) => self.pattern.text.push_str(&text),
            Value::Scalar(text) if in_concat => self.pattern.text.push_str(&text),
            Value::Bytes(bytes) => {
                self.pattern.symbols = Symbols::Bytes;
                self.pattern.push_bytes(&bytes);
            }
            Value::Suffixed => return refuse("a pattern takes no suffix", "remove it"),
            _ => {
                return refuse(
                    "expected a string literal",
                    r#"write the pattern as "..." or b"...""#,
                );
            }
        }
        if start > 0 && self.pattern.symbols != earlier {
            return refuse(
                "text and bytes do not mix",
                r#"make all the literals "...", or all b"...""#,
            );
        }
        self.pieces.push((start, tokens[0].span()));
        Ok(())
    }

    pub fn span(&self) -> Span {
        self.pieces.first().map_or_else(Span::call_site, |piece| piece.1)
    }

    /// The compiler's error, at the literal that holds its place.
    pub fn blame(&self, error: &kleene_compiler::Error) -> Error {
        let holder =
            |place: &std::ops::Range<usize>| self.pieces.iter().rfind(|p| p.0 <= place.start);
        let span = error.place.as_ref().and_then(holder).map_or(self.span(), |piece| piece.1);
        Error::at(span, error.render(&self.pattern.text))
    }
}

/// `None` unless the tokens are one literal.
fn value(tokens: &[TokenTree]) -> Option<Value> {
    let (sign, text) = match tokens {
        [minus, TokenTree::Literal(number)] if is_punct(minus, '-') => ("-", number.to_string()),
        [TokenTree::Literal(literal)] => ("", literal.to_string()),
        [TokenTree::Ident(word)] if word == "true" || word == "false" => ("", word.to_string()),
        _ => return None,
    };
    // Another macro can make a negative number as one token.
    let (sign, text) = text.strip_prefix('-').map_or((sign, &text[..]), |rest| ("-", rest));
    let scalar = |text: &str| Value::Scalar(format!("{sign}{text}"));
    Some(match litrs::Literal::parse(text) {
        Ok(litrs::Literal::Integer(number)) => {
            number.value().map_or(Value::Other, |n: u128| scalar(&n.to_string()))
        }
        Ok(litrs::Literal::Float(number)) => scalar(&number.number_part().replace('_', "")),
        _ if !sign.is_empty() => return None,
        Ok(litrs::Literal::String(text)) if text.suffix().is_empty() => {
            Value::Text(text.value().into())
        }
        Ok(litrs::Literal::ByteString(bytes)) if bytes.suffix().is_empty() => {
            Value::Bytes(bytes.value().into())
        }
        Ok(litrs::Literal::String(_) | litrs::Literal::ByteString(_)) => Value::Suffixed,
        Ok(litrs::Literal::Char(c)) => scalar(&c.value().to_string()),
        Ok(litrs::Literal::Bool(_)) => scalar(text),
        _ => Value::Other,
    })
}

/// The value of an integer literal.
pub fn number(tokens: &[TokenTree]) -> Option<u64> {
    let [TokenTree::Literal(literal)] = tokens else { return None };
    litrs::IntegerLit::parse(literal.to_string().as_str()).ok()?.value::<u128>()?.try_into().ok()
}

/// A literal among the tokens, at any depth, that rustc has refused already, such as `"\d"`.
pub fn find_malformed(tokens: &[TokenTree]) -> Option<TokenTree> {
    let is_malformed = |text: &str| litrs::Literal::parse(text.trim_start_matches('-')).is_err();
    let mut pending = tokens.to_vec();
    while let Some(token) = pending.pop() {
        match &token {
            TokenTree::Group(group) => pending.append(&mut trees(group.stream())),
            TokenTree::Literal(literal) if is_malformed(&literal.to_string()) => {
                return Some(token);
            }
            _ => {}
        }
    }
    None
}
