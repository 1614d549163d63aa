//! Ranges of integer literals: a fragment's `1..=65535`, and `len = ..=64`.

use std::ops::{Bound, RangeInclusive};

use kleene_compiler::syntax::{Integer, integer_range};
use proc_macro2::{TokenStream, TokenTree};
use syn::parse::{Parse, ParseStream};
use syn::{LitInt, Result, Token};

use crate::error;

pub struct IntegerRange {
    start: Option<Integer>,
    end: Bound<Integer>,
}

impl Parse for IntegerRange {
    fn parse(input: ParseStream<'_>) -> Result<Self> {
        let start = if input.peek(Token![..]) { None } else { Some(integer(input)?) };
        let end = if input.parse::<Option<Token![..=]>>()?.is_some() {
            Bound::Included(integer(input)?)
        } else {
            input.parse::<Token![..]>()?;
            if input.is_empty() { Bound::Unbounded } else { Bound::Excluded(integer(input)?) }
        };
        Ok(Self { start, end })
    }
}

fn integer(input: ParseStream<'_>) -> Result<Integer> {
    // syn takes a minus sign for a part of the literal.
    let literal: LitInt = input.parse()?;
    let digits = literal.base10_digits();
    let magnitude = digits.trim_start_matches('-').parse().map_err(|error| input.error(error))?;
    Ok(Integer::new(digits.starts_with('-'), magnitude))
}

fn has_leading_zero(token: &TokenTree) -> bool {
    matches!(token.to_string().as_bytes(), [b'0', b'0'..=b'9', ..])
}

impl IntegerRange {
    /// Whether the tokens are meant for a range.
    pub fn is_meant(tokens: &TokenStream) -> bool {
        let dots = tokens.clone().into_iter().filter(|token| token.to_string() == ".");
        dots.count() >= 2
    }

    /// A pattern for the numbers that the `tokens` give.
    pub fn pattern(tokens: &TokenStream) -> Result<String> {
        if let Some(number) = tokens.clone().into_iter().find(has_leading_zero) {
            let help = r#"write `1..=12` for numbers with no padding, or a pattern such as "0[1-9]|1[0-2]""#;
            return Err(error::at(number, "a range matches no leading zero", help));
        }
        let range = syn::parse2::<Self>(tokens.clone()).ok();
        let Some(Self { start: Some(start), end: end @ (Bound::Included(_) | Bound::Excluded(_)) }) =
            range
        else {
            let help = "write, say, `1..=65535` or `-128..128`; a constant has no value yet when the pattern is compiled";
            return Err(error::at(
                tokens,
                "a range needs two integer literals, up to `u128`",
                help,
            ));
        };
        let pattern = last(end).and_then(|last| integer_range(start, last));
        pattern
            .ok_or_else(|| error::at(tokens, "this range is empty", "put the smaller number first"))
    }

    /// The lengths that a range or one number gives, unless there are none. `u32::MAX` stands for no
    /// bound.
    pub fn lengths(tokens: &TokenStream) -> Option<RangeInclusive<u32>> {
        if let Ok(exact) = syn::parse2::<LitInt>(tokens.clone()) {
            return exact.base10_parse().ok().map(|len| len..=len);
        }
        let Self { start, end } = syn::parse2(tokens.clone()).ok()?;
        let length = |number| match number {
            Integer::Natural(len) => u32::try_from(len).ok(),
            Integer::Negative(_) => None,
        };
        let max = if end == Bound::Unbounded { u32::MAX } else { length(last(end)?)? };
        Some(start.map_or(Some(0), length)?..=max).filter(|lengths| !lengths.is_empty())
    }
}

/// The highest number within a bound, if there is one.
fn last(end: Bound<Integer>) -> Option<Integer> {
    match end {
        Bound::Included(last) => Some(last),
        Bound::Excluded(end) => end.predecessor(),
        Bound::Unbounded => None,
    }
}
