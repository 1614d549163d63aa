//! Taking lists of tokens apart. Nothing here recurses on their depth.

use proc_macro2::{Delimiter, Group, Ident, Spacing, TokenStream, TokenTree};

pub fn trees(tokens: TokenStream) -> Vec<TokenTree> {
    tokens.into_iter().collect()
}

pub fn stream(tokens: &[TokenTree]) -> TokenStream {
    tokens.iter().cloned().collect()
}

pub fn is_punct(token: &TokenTree, wanted: char) -> bool {
    matches!(token, TokenTree::Punct(punct) if punct.as_char() == wanted)
}

pub fn is_ident(token: &TokenTree, wanted: &str) -> bool {
    matches!(token, TokenTree::Ident(word) if word == wanted)
}

/// The name without `r#`.
pub fn unraw(name: &Ident) -> String {
    name.to_string().trim_start_matches("r#").to_string()
}

/// The parts between separators. The last separator is optional.
pub fn split(tokens: &[TokenTree], separator: char) -> Vec<&[TokenTree]> {
    let mut parts: Vec<_> = tokens.split(|token| is_punct(token, separator)).collect();
    if parts.last().is_some_and(|last| last.is_empty()) {
        parts.pop();
    }
    parts
}

/// [`split`] for types and bounds, in which a separator between `<` and `>` does not count.
pub fn split_outside_angles(tokens: &[TokenTree], separator: char) -> Vec<&[TokenTree]> {
    let (mut parts, mut start) = (Vec::new(), 0);
    for (index, depth) in angle_depths(tokens).enumerate() {
        if depth == 0 && is_punct(&tokens[index], separator) {
            parts.push(&tokens[start..index]);
            start = index + 1;
        }
    }
    if start < tokens.len() {
        parts.push(&tokens[start..]);
    }
    parts
}

/// How many angle brackets are open after each token of a type. The `>` of an arrow closes none.
pub fn angle_depths(tokens: &[TokenTree]) -> impl Iterator<Item = usize> {
    let (mut depth, mut is_in_arrow) = (0_usize, false);
    tokens.iter().map(move |token| {
        depth += usize::from(is_punct(token, '<'));
        depth = depth.saturating_sub((is_punct(token, '>') && !is_in_arrow).into());
        is_in_arrow = matches!(token, TokenTree::Punct(punct) if punct.as_char() == '-' && punct.spacing() == Spacing::Joint);
        depth
    })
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

/// The tokens with every invisible group among them opened.
pub fn flatten(tokens: &[TokenTree]) -> Vec<TokenTree> {
    let (mut flat, mut pending) = (Vec::new(), tokens.to_vec());
    while let Some(token) = pending.pop() {
        match token {
            TokenTree::Group(group) if group.delimiter() == Delimiter::None => {
                pending.append(&mut trees(group.stream()))
            }
            _ => flat.push(token),
        }
    }
    flat.reverse();
    flat
}

pub fn is_in_path(token: &TokenTree) -> bool {
    matches!(token, TokenTree::Ident(_)) || is_punct(token, ':')
}

/// The tokens that a lifetime at the front takes: two, or one invisible group, or none.
pub fn lifetime_len(tokens: &[TokenTree]) -> usize {
    match tokens {
        [tick, _, ..] if is_punct(tick, '\'') => 2,
        [_, ..] => unwrap(&tokens[..1]).first().is_some_and(|tick| is_punct(tick, '\'')).into(),
        [] => 0,
    }
}

/// The name and the arguments of a macro call, such as `core::concat!(..)`.
pub fn macro_call(tokens: &[TokenTree]) -> Option<(String, &Group)> {
    match tokens {
        [path @ .., TokenTree::Ident(name), bang, TokenTree::Group(arguments)]
            if is_punct(bang, '!') && path.iter().all(is_in_path) =>
        {
            Some((name.to_string(), arguments))
        }
        _ => None,
    }
}
