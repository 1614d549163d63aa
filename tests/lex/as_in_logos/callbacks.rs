//! Each form of a callback, and each type that one may return.

use std::num::ParseIntError;

use kleene::lex::{Filter, FilterResult, Lex, Lexer, Skip};

#[derive(Clone, Debug, Default, PartialEq)]
enum Fault {
    #[default]
    Unknown,
    Number,
    Code(u8),
}

impl From<ParseIntError> for Fault {
    fn from(_: ParseIntError) -> Self {
        Self::Number
    }
}

impl From<u8> for Fault {
    fn from(code: u8) -> Self {
        Self::Code(code)
    }
}

/// The digit at the end of the token, with which a test chooses what the callback returns.
fn digit<'s, T: Lex<'s, Source = str>>(lexer: &Lexer<'s, T>) -> u8 {
    lexer.slice().bytes().last().unwrap() - b'0'
}

fn filter<T>(digit: u8, value: T) -> Filter<T> {
    if digit == 0 { Filter::Skip } else { Filter::Emit(value) }
}

fn filter_result<T>(digit: u8, value: T) -> FilterResult<T, u8> {
    match digit {
        0 => FilterResult::Skip,
        1 => FilterResult::Emit(value),
        code => FilterResult::Error(code),
    }
}

fn result<T>(digit: u8, value: T) -> Result<T, u8> {
    if digit == 1 { Ok(value) } else { Err(digit) }
}

#[test]
fn a_callback_gives_the_field() {
    #[derive(Lex, Debug, PartialEq)]
    #[lex(error = Fault)]
    enum Token<'s> {
        #[regex("a[0-9]", digit)]
        #[regex("b[0-9]+", |lex| lex.slice()[1..].parse().ok())]
        #[regex("c[0-9]+", priority = 9, callback = |lex| lex.slice()[1..].parse())]
        #[regex("d[0-9]", |lex| filter(digit(lex), 4))]
        #[regex("e[0-9]", |lex| { let digit = digit(lex); filter_result(digit, 5) }, priority = 9)]
        Number(u8),
        #[regex("f[0-9]", |lex| digit(lex).checked_sub(1))]
        Wrapped(Option<u8>),
        #[regex("g[0-9]")]
        #[regex("h[0-9]", |lex| &lex.slice()[1..])]
        Text(&'s str),
    }
    use Token::*;
    let lexed = |text| Vec::from_iter(Token::lexer(text));
    assert_eq!(lexed("a1b2b256"), [Ok(Number(1)), Ok(Number(2)), Err(Fault::Unknown)]);
    assert_eq!(lexed("c3c256d0d1"), [Ok(Number(3)), Err(Fault::Number), Ok(Number(4))]);
    assert_eq!(lexed("e0e1e2"), [Ok(Number(5)), Err(Fault::Code(2))]);
    assert_eq!(lexed("f0g1h2"), [Ok(Wrapped(None)), Ok(Text("g1")), Ok(Text("2"))]);
}

#[test]
fn a_callback_decides_on_a_variant_without_a_field() {
    #[derive(Lex, Debug, PartialEq)]
    #[lex(error = Fault)]
    enum Token {
        #[regex("a[0-9]", |_| ())]
        #[regex("b[0-9]", |lex| digit(lex) == 1)]
        #[regex("c[0-9]", |lex| result(digit(lex), ()))]
        #[regex("d[0-9]", |lex| result(digit(lex), ()).ok())]
        #[regex("e[0-9]", |lex| filter(digit(lex), ()))]
        #[regex("f[0-9]", |lex| filter_result(digit(lex), ()))]
        #[regex("g[0-9]", |_| Skip)]
        #[regex("h[0-9]", kleene::lex::skip)]
        #[regex("i[0-9]", |lex| result(digit(lex), Skip))]
        #[regex("j[0-9]", |_| Token::Other(1))]
        #[regex("k[0-9]", |lex| result(digit(lex), Token::Other(2)))]
        #[regex("l[0-9]", |lex| filter(digit(lex), Token::Other(3)))]
        #[regex("m[0-9]", |lex| filter_result(digit(lex), Token::Other(4)))]
        Unit,
        Other(u8),
    }
    use Fault::*;
    use Token::*;
    let lexed = |text| Vec::from_iter(Token::lexer(text));
    assert_eq!(lexed("a0b0b1c1c2"), [Ok(Unit), Err(Unknown), Ok(Unit), Ok(Unit), Err(Code(2))]);
    assert_eq!(lexed("d0d1e0e1"), [Err(Unknown), Ok(Unit), Ok(Unit)]);
    assert_eq!(lexed("f0f1f2g0h0i1i2"), [Ok(Unit), Err(Code(2)), Err(Code(2))]);
    assert_eq!(lexed("j0k1k2l0l1"), [Ok(Other(1)), Ok(Other(2)), Err(Code(2)), Ok(Other(3))]);
    assert_eq!(lexed("m0m1m2"), [Ok(Other(4)), Err(Code(2))]);
}

#[test]
fn a_skip_may_have_a_callback_and_a_priority() {
    #[derive(Lex, Debug, PartialEq)]
    #[lex(extras = u8, error = Fault)]
    #[lex(skip("a[0-9]", |lex| lex.extras += digit(lex)))]
    #[lex(skip("b[0-9]", callback = |_| Skip))]
    #[lex(skip("c[0-9]", |lex| result(digit(lex), ())))]
    #[lex(skip("d[0-9]", |lex| result(digit(lex), Skip)))]
    #[lex(skip("e", priority = 3))]
    #[lex(skip("<", |lex| lex.bump(2)))]
    enum Token {
        #[regex("[e-z]")]
        Letter,
    }
    let mut lexer = Token::lexer("a2a3b0c1c2d1d3e<??f");
    let expected = [Err(Fault::Code(2)), Err(Fault::Code(3)), Ok(Token::Letter)];
    assert_eq!(Vec::from_iter(&mut lexer), expected);
    assert_eq!(lexer.extras, 5);
}

#[test]
fn an_error_callback_stands_in_for_the_default() {
    #[derive(Lex, Debug, PartialEq)]
    #[lex(error(Fault, |lex| lex.span().end as u8))]
    enum Token {
        #[token("a", |_| false)]
        #[token("b", |_| result(9, ()))]
        Unit,
    }
    #[derive(Lex, Debug, PartialEq)]
    #[lex(error(Fault, callback = digit))]
    enum Named {}

    let codes = [1, 9, 3].map(|code| Err(Fault::Code(code)));
    assert_eq!(Vec::from_iter(Token::lexer("ab?")), codes);
    assert_eq!(Named::lexer("7").next(), Some(Err(Fault::Code(7))));
}

#[test]
fn a_keyword_may_have_a_callback_or_be_skipped() {
    #[derive(Lex, Debug, PartialEq)]
    #[lex(skip " |um|er")]
    #[lex(skip("uh", priority = 9))]
    enum Token<'s> {
        #[token("one", |_| 1)]
        #[token("two", |_| 2)]
        Number(u8),
        #[token("nil")]
        Nil,
        #[regex("[a-z]+", |lex| &lex.slice()[1..], priority = 1)]
        Tail(&'s str),
    }
    let tokens = Token::lexer("one uh um two nil nile").flatten();
    assert!(tokens.eq([Token::Number(1), Token::Number(2), Token::Nil, Token::Tail("ile")]));
}
