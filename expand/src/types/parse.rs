//! `#[derive(Parse)]`: a struct or an enum from the groups of a whole-input match.

use kleene_compiler::Arena;
use kleene_compiler::variants::compile_variants;
use proc_macro2::{Ident, Punct, Spacing, TokenStream, TokenTree};
use quote::quote;

use super::generics::Kind;
use super::item::{Attribute, Body, Field, Fields, Item};
use super::{fields, root};
use crate::input::{Input, Setting};
use crate::tokens::{split, trees, unwrap};
use crate::{Error, Result, emit};

/// A struct, or one variant of an enum.
struct Variant<'a> {
    path: TokenStream,
    fields: &'a Fields,
    pattern: Vec<TokenTree>,
}

/// Whatever is wrong, `parse` is emitted, so that no second error follows.
pub fn expand(item: TokenStream) -> TokenStream {
    let Some(item) = Item::parse(&unwrap(&trees(item))) else {
        return nothing_to_parse(&[]).into_tokens();
    };
    let (mut root, mut arguments) = (root(None), Vec::new());
    let body = variants(&item, &mut arguments).and_then(|variants| {
        let input = Input::parse(&arguments, variants.len(), &[Setting::Crate])?;
        root = super::root(Some(&input.options));
        body(&variants, &input)
    });
    let (attribute, body) =
        body.unwrap_or_else(|error| (quote!(), error.into_expression(&arguments)));
    let impls = impls(&item, &attribute, &body);
    quote!(const _: () = { use #root::__private as __k; #impls };)
}

fn nothing_to_parse(name: &[TokenTree]) -> Error {
    Error::new(name, "there is nothing here to parse", "use a struct, or an enum with variants")
}

/// Also writes to `arguments` all the patterns, and then all the options and fragments.
fn variants<'a>(item: &'a Item, arguments: &mut Vec<TokenTree>) -> Result<Vec<Variant<'a>>> {
    let (mut variants, mut options) = (Vec::new(), Vec::new());
    let mut add = |path, name: &Ident, fields: &'a Fields, attributes| {
        if let Some(stray) =
            fields.list.iter().find_map(|field| field.attributes.iter().find(is_pattern))
        {
            let help = format!("make it a group in the pattern of `{name}`");
            return Err(Error::new(&stray.tokens, "a field has no pattern of its own", &help));
        }
        let tokens =
            attribute(attributes)?.filter(|tokens| !tokens.is_empty()).ok_or_else(|| {
                Error::new(
                    &[name.clone().into()],
                    &format!("`{name}` has no pattern"),
                    r#"add `#[pattern("...")]`"#,
                )
            })?;
        let parts = split(&tokens, ',');
        variants.push(Variant { path, fields, pattern: parts[0].to_vec() });
        options.extend(parts[1..].iter().map(|part| part.to_vec()));
        Result::Ok(())
    };
    match &item.body {
        Body::Struct(fields) => add(quote!(Self), &item.name, fields, &item.attributes)?,
        Body::Enum(list) if !list.is_empty() => {
            for super::item::Variant { attributes, name, fields } in list {
                add(quote!(Self::#name), name, fields, attributes)?;
            }
            let shared = attribute(&item.attributes)?.unwrap_or_default();
            if let Some(first @ TokenTree::Literal(_)) = shared.first() {
                return Err(Error::new(
                    std::slice::from_ref(first),
                    "an enum has no pattern of its own",
                    "give each variant one",
                ));
            }
            options.extend(split(&shared, ',').into_iter().map(<[_]>::to_vec));
        }
        _ => return Err(nothing_to_parse(&[item.name.clone().into()])),
    }
    for part in variants.iter().map(|variant| variant.pattern.clone()).chain(options) {
        arguments.extend(part.into_iter().chain([Punct::new(',', Spacing::Alone).into()]));
    }
    Ok(variants)
}

fn is_pattern(attribute: &&Attribute) -> bool {
    attribute.after("pattern").is_some()
}

/// The arguments of the one `#[pattern(..)]`.
fn attribute(attributes: &[Attribute]) -> Result<Option<Vec<TokenTree>>> {
    let mut found = attributes.iter().filter(is_pattern);
    let Some(first) = found.next() else { return Ok(None) };
    match (first.after("pattern"), found.next()) {
        (_, Some(second)) => {
            Err(Error::new(&second.tokens, "there are two patterns", "join them with `|`"))
        }
        (Some([TokenTree::Group(arguments)]), _) => Ok(Some(trees(arguments.stream()))),
        _ => {
            Err(Error::new(&first.contents, "expected parentheses", r#"write `#[pattern("...")]`"#))
        }
    }
}

/// The attribute of `parse`, and its body.
fn body(variants: &[Variant<'_>], input: &Input) -> Result<(TokenStream, TokenStream)> {
    input.check_plain_patterns("`Parse`", r#"it reads text, so write the pattern as "...""#)?;
    let arena = Arena::new();
    let plan = compile_variants(&input.expression, input.options.limits, &arena)
        .map_err(|e| input.blame(&e))?;
    let mut choice = TokenStream::new();
    for (index, (variant, groups)) in variants.iter().zip(&plan.variants).enumerate() {
        let (path, values) =
            (&variant.path, fields::initializer(variant.fields, groups, &variant.pattern)?);
        let value = quote!(__k::Result::Ok(#path #values));
        let is_last = index + 1 == variants.len();
        choice.extend(if is_last {
            value
        } else {
            quote!(if __matched.variant() == #index { return #value; })
        });
    }
    let matched = emit::whole_match(&plan);
    // Returning the result through memory would cost more than so brief a match.
    let inline = quote!(#[cfg_attr(not(target_os = "none"), inline(always))]);
    Ok((if plan.reader.is_brief() { inline } else { quote!() }, quote!(#matched #choice)))
}

fn impls(item: &Item, attribute: &TokenStream, body: &TokenStream) -> TokenStream {
    let all_fields: Vec<&Field> = match &item.body {
        Body::Struct(fields) => fields.list.iter().collect(),
        Body::Enum(variants) => variants.iter().flat_map(|variant| &variant.fields.list).collect(),
        Body::Union => Vec::new(),
    };
    let (mut generics, mut lifetimes) = (item.generics.clone(), Vec::<TokenStream>::new());
    let is_generic = generics.has(Kind::Type) || generics.has(Kind::Const);
    for ty in all_fields.into_iter().map(fields::value_type) {
        match ty.str_reference().map(|reference| reference.lifetime) {
            Some(new)
                if new.is_empty()
                    || lifetimes.iter().any(|old| old.to_string() == new.to_string()) => {}
            Some(new) => lifetimes.push(new),
            None if is_generic => generics.add_bound(quote!(#ty: __k::FromStr)),
            None => {}
        }
    }
    let signature = match &lifetimes[..] {
        [] => quote!((__input: &__k::str)),
        [only] => quote!((__input: &#only __k::str)),
        _ => quote!(<'__input: #(#lifetimes)+*>(__input: &'__input __k::str)),
    };
    let from_str = lifetimes.is_empty().then(|| {
        let header = generics.header(&item.name, &quote!(__k::FromStr for), None);
        quote! {
            #header {
                type Err = __k::ParseError;
                #[inline]
                fn from_str(__input: &__k::str) -> __k::Result<Self, __k::ParseError> {
                    Self::parse(__input)
                }
            }
        }
    });
    let header = generics.header(&item.name, &quote!(), None);
    quote! {
        #header {
            /// Matches the whole input, and fills the fields from the pattern's groups.
            ///
            /// # Errors
            /// If the input does not match, or a group is not a value of its field's type.
            #attribute
            pub fn parse #signature -> __k::Result<Self, __k::ParseError> {
                #body
            }
        }
        #from_str
    }
}
