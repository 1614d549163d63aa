//! Lists whose members are read later, and the wrappers that forwarding puts around a member.

use proc_macro2::{Delimiter, TokenStream, TokenTree};
use syn::Result;
use syn::parse::{ParseStream, Parser};

/// Takes the tokens before the next `separator`, or all of them if there is none.
pub fn take_until(input: ParseStream<'_>, separator: char) -> Result<TokenStream> {
    input.step(|cursor| {
        let mut taken = TokenStream::new();
        let mut rest = *cursor;
        while let Some((token, next)) = rest.token_tree() {
            if matches!(&token, TokenTree::Punct(punct) if punct.as_char() == separator) {
                break;
            }
            taken.extend([token]);
            rest = next;
        }
        Ok((taken, rest))
    })
}

/// The members of a list. The separator after the last one is optional.
pub fn split(list: &TokenStream, separator: char) -> Result<Vec<TokenStream>> {
    let parser = |input: ParseStream<'_>| {
        let mut members = Vec::new();
        while !input.is_empty() {
            members.push(take_until(input, separator)?);
            let _separator: Option<TokenTree> = input.parse()?;
        }
        Ok(members)
    };
    parser.parse2(list.clone())
}

/// The tokens without the wrappers around them.
///
/// When a `macro_rules!` macro forwards an `$e:expr` or the like, rustc wraps it in an invisible
/// group, and rust-analyzer wraps it in parentheses.
pub fn peel(mut tokens: TokenStream) -> TokenStream {
    loop {
        let mut trees = tokens.clone().into_iter();
        match (trees.next(), trees.next()) {
            (Some(TokenTree::Group(group)), None) if is_wrapper(group.delimiter()) => {
                tokens = group.stream();
            }
            _ => return tokens,
        }
    }
}

/// Whether a group with this delimiter means no more than its contents.
pub fn is_wrapper(delimiter: Delimiter) -> bool {
    matches!(delimiter, Delimiter::None | Delimiter::Parenthesis)
}
