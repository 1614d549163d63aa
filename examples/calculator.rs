//! A calculator: a derived lexer, and a parser by precedence climbing.
//!
//! ```text
//! cargo run --example calculator -- '2 * (π + 1.5e1) ^ 2'
//! ```

use std::iter::Peekable;
use std::process::ExitCode;

use kleene::lex::{Lex, Span, SpannedIter};

#[derive(Lex, Clone, Copy, Debug, PartialEq)]
#[lex(skip r"\s+")]
enum Token<'s> {
    #[regex(r"[0-9]+(\.[0-9]+)?([eE][+-]?[0-9]+)?", |lex| lex.slice().parse().ok())]
    #[regex("pi|π", |_| std::f64::consts::PI, priority = 3)]
    Number(f64),
    #[regex(r"\p{XID_Start}\p{XID_Continue}*")]
    Name(&'s str),
    #[token("+")]
    Plus,
    #[regex("-|−")]
    Minus,
    #[regex(r"\*|×")]
    Times,
    #[token("/")]
    Over,
    #[token("^")]
    Power,
    #[token("(")]
    Open,
    #[token(")")]
    Close,
}

/// What is wrong, and where.
type Fault = (&'static str, Span);

/// Deeper nesting is refused, so that no input can overflow the stack.
const MAX_DEPTH: usize = 200;
/// How tightly a sign binds: more than `*` does, and less than `^`.
const SIGN_BINDING: u8 = 2;

struct Parser<'s> {
    tokens: Peekable<SpannedIter<'s, Token<'s>>>,
    end: usize,
}

impl<'s> Parser<'s> {
    /// An expression whose operators all bind more tightly than `binding`.
    fn expression(&mut self, binding: u8, depth: usize) -> Result<f64, Fault> {
        let mut value = self.operand(depth)?;
        loop {
            // `^` binds less tightly to its right, and so groups from there.
            let (left, right, apply): (u8, u8, fn(f64, f64) -> f64) = match self.tokens.peek() {
                Some((Ok(Token::Plus), _)) => (1, 1, |a, b| a + b),
                Some((Ok(Token::Minus), _)) => (1, 1, |a, b| a - b),
                Some((Ok(Token::Times), _)) => (2, 2, |a, b| a * b),
                Some((Ok(Token::Over), _)) => (2, 2, |a, b| a / b),
                Some((Ok(Token::Power), _)) => (3, 2, f64::powf),
                _ => return Ok(value),
            };
            if left <= binding {
                return Ok(value);
            }
            self.tokens.next();
            value = apply(value, self.expression(right, depth + 1)?);
        }
    }

    fn operand(&mut self, depth: usize) -> Result<f64, Fault> {
        match self.next()? {
            (_, span) if depth > MAX_DEPTH => Err(("this is nested too deeply", span)),
            (Some(Token::Number(value)), _) => Ok(value),
            (Some(Token::Minus), _) => Ok(-self.expression(SIGN_BINDING, depth + 1)?),
            (Some(Token::Name("sqrt")), _) => Ok(self.operand(depth + 1)?.sqrt()),
            (Some(Token::Name("ln")), _) => Ok(self.operand(depth + 1)?.ln()),
            (Some(Token::Name(_)), span) => Err(("the functions are `sqrt` and `ln`", span)),
            (Some(Token::Open), _) => self.expression_before(Some(Token::Close), depth + 1),
            (_, span) => Err(("expected a number", span)),
        }
    }

    /// An expression, and then `closer`, which is `None` for the end.
    fn expression_before(&mut self, closer: Option<Token>, depth: usize) -> Result<f64, Fault> {
        let value = self.expression(0, depth)?;
        match self.next()? {
            (token, _) if token == closer => Ok(value),
            (_, span) if closer.is_some() => Err(("expected an operator or `)`", span)),
            (_, span) => Err(("expected an operator", span)),
        }
    }

    fn next(&mut self) -> Result<(Option<Token<'s>>, Span), Fault> {
        match self.tokens.next() {
            Some((Ok(token), span)) => Ok((Some(token), span)),
            Some((Err(()), span)) => Err(("unknown symbol", span)),
            None => Ok((None, self.end..self.end)),
        }
    }
}

fn evaluate(text: &str) -> Result<f64, Fault> {
    let tokens = Token::lexer(text).spanned().peekable();
    Parser { tokens, end: text.len() }.expression_before(None, 0)
}

fn main() -> ExitCode {
    let mut text = std::env::args().skip(1).collect::<Vec<_>>().join(" ");
    if text.is_empty() {
        text = "2 * (π + 1.5e1) ^ 2".into();
    }
    match evaluate(&text) {
        Ok(value) => {
            println!("{text} = {value}");
            ExitCode::SUCCESS
        }
        Err((message, span)) => {
            let indent = " ".repeat(text[..span.start].chars().count());
            let carets = "^".repeat(text[span].chars().count().max(1));
            eprintln!("{text}\n{indent}{carets} {message}");
            ExitCode::FAILURE
        }
    }
}

#[test]
fn operators_have_their_usual_precedence() {
    assert_eq!(evaluate("1 - 2 - 3 × 4 / 2"), Ok(-7.0));
    assert_eq!(evaluate("-2^3^2 + sqrt(1.6e1)"), Ok(-508.0));
    assert_eq!(evaluate("pi − π"), Ok(0.0));
}

#[test]
fn a_mistake_is_pointed_at() {
    assert_eq!(evaluate("1 + €"), Err(("unknown symbol", 4..7)));
    assert_eq!(evaluate("(1"), Err(("expected an operator or `)`", 2..2)));
    assert_eq!(evaluate("pie").unwrap_err().1, 0..3);
    assert_eq!(evaluate(&"(".repeat(100_000)).unwrap_err().0, "this is nested too deeply");
}
