//! The outline of a struct or an enum. Types, bounds and attributes stay tokens.
//!
//! rustc has checked the item already, so this only finds its parts. `syn` would do that too, but
//! it would add about two seconds of work to every user's first build.

use proc_macro2::{Delimiter, Group, Ident, TokenTree};

use super::generics::Generics;
use super::ty::Type;
use crate::tokens::{is_ident, is_punct, split_outside_angles, trees, unwrap};

pub struct Item {
    pub attributes: Vec<Attribute>,
    pub name: Ident,
    pub generics: Generics,
    pub body: Body,
}

pub enum Body {
    Struct(Fields),
    Enum(Vec<Variant>),
    Union,
}

pub struct Variant {
    pub attributes: Vec<Attribute>,
    pub name: Ident,
    pub fields: Fields,
}

#[derive(Default)]
pub struct Fields {
    pub is_tuple: bool,
    pub list: Vec<Field>,
}

pub struct Field {
    pub attributes: Vec<Attribute>,
    /// Empty if it is private.
    pub visibility: Vec<TokenTree>,
    pub name: Option<Ident>,
    pub ty: Type,
}

pub struct Attribute {
    /// The `#` and the brackets.
    pub tokens: [TokenTree; 2],
    /// What is in the brackets.
    pub contents: Vec<TokenTree>,
}

impl Attribute {
    /// What follows the name, if that is `name`.
    pub fn after(&self, name: &str) -> Option<&[TokenTree]> {
        let (first, rest) = self.contents.split_first()?;
        let is_longer_path = rest.first().is_some_and(|next| is_punct(next, ':'));
        let is_named =
            matches!(&unwrap(std::slice::from_ref(first))[..], [word] if is_ident(word, name));
        (is_named && !is_longer_path).then_some(rest)
    }
}

impl Item {
    /// `None` for any other kind of item.
    pub fn parse(mut tokens: &[TokenTree]) -> Option<Self> {
        let attributes = attributes(&mut tokens);
        visibility(&mut tokens);
        let [TokenTree::Ident(keyword), TokenTree::Ident(name), rest @ ..] = tokens else {
            return None;
        };
        let (mut generics, rest) = Generics::parse(rest)?;
        let (group, where_clause) = match rest {
            [TokenTree::Group(fields), clause @ .., end] if is_punct(end, ';') => {
                (Some(fields), clause)
            }
            [clause @ .., end] if is_punct(end, ';') => (None, clause),
            [clause @ .., TokenTree::Group(body)] => (Some(body), clause),
            _ => return None,
        };
        generics.add_where_clause(where_clause);
        let body = match keyword.to_string().as_str() {
            "struct" => Body::Struct(fields(group)?),
            "enum" => Body::Enum(variants(&trees(group?.stream()))?),
            "union" => Body::Union,
            _ => return None,
        };
        Some(Self { attributes, name: name.clone(), generics, body })
    }
}

/// Takes the attributes off the front.
pub fn attributes(tokens: &mut &[TokenTree]) -> Vec<Attribute> {
    let mut attributes = Vec::new();
    while let [hash, brackets @ TokenTree::Group(group), rest @ ..] = *tokens {
        if !is_punct(hash, '#') {
            break;
        }
        let contents = unwrap(&trees(group.stream()));
        attributes.push(Attribute { tokens: [hash.clone(), brackets.clone()], contents });
        *tokens = rest;
    }
    attributes
}

/// Takes the visibility off the front.
fn visibility(tokens: &mut &[TokenTree]) -> Vec<TokenTree> {
    let is_restriction = |group: &Group| match &trees(group.stream())[..] {
        _ if group.delimiter() != Delimiter::Parenthesis => false,
        [word] => ["crate", "self", "super"].iter().any(|known| is_ident(word, known)),
        words => words.first().is_some_and(|word| is_ident(word, "in")),
    };
    let len = match *tokens {
        [word, TokenTree::Group(group), ..] if is_ident(word, "pub") && is_restriction(group) => 2,
        // A forwarded visibility is in an invisible group, which may be empty.
        [_, ..] => unwrap(&tokens[..1]).first().is_none_or(|word| is_ident(word, "pub")).into(),
        [] => 0,
    };
    let visibility;
    (visibility, *tokens) = tokens.split_at(len);
    unwrap(visibility)
}

fn fields(group: Option<&Group>) -> Option<Fields> {
    let Some(group) = group else { return Some(Fields::default()) };
    let (is_tuple, mut list) = (group.delimiter() == Delimiter::Parenthesis, Vec::new());
    for mut tokens in split_outside_angles(&trees(group.stream()), ',') {
        let (attributes, visibility) = (attributes(&mut tokens), visibility(&mut tokens));
        let (name, ty) = match tokens {
            [_, ..] if is_tuple => (None, tokens),
            [TokenTree::Ident(name), _, ty @ ..] => (Some(name.clone()), ty),
            _ => return None,
        };
        list.push(Field { attributes, visibility, name, ty: Type(ty.to_vec()) });
    }
    Some(Fields { is_tuple, list })
}

fn variants(mut tokens: &[TokenTree]) -> Option<Vec<Variant>> {
    let mut variants = Vec::new();
    while !tokens.is_empty() {
        let attributes = attributes(&mut tokens);
        visibility(&mut tokens);
        let (name, group, rest) = match tokens {
            [TokenTree::Ident(name), TokenTree::Group(group), rest @ ..] => {
                (name, Some(group), rest)
            }
            [TokenTree::Ident(name), rest @ ..] => (name, None, rest),
            _ => return None,
        };
        variants.push(Variant { attributes, name: name.clone(), fields: fields(group)? });
        tokens = after_discriminant(rest);
    }
    Some(variants)
}

/// The tokens after the comma that ends a variant. Only a parser of expressions could always tell
/// it from one among generic arguments. But that stands between a `<` and a `>`, and the next variant
/// starts with an attribute, unless it lacks its pattern.
fn after_discriminant(tokens: &[TokenTree]) -> &[TokenTree] {
    let has = |tokens: &[TokenTree], wanted| tokens.iter().any(|token| is_punct(token, wanted));
    let next =
        tokens.windows(2).position(|pair| is_punct(&pair[0], ',') && is_punct(&pair[1], '#'));
    let own = &tokens[..next.unwrap_or(tokens.len())];
    let is_end =
        |&at: &usize| is_punct(&own[at], ',') && !(has(&own[..at], '<') && has(&own[at..], '>'));
    (0..own.len()).find(is_end).or(next).map_or(&[], |comma| &tokens[comma + 1..])
}
