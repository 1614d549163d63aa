//! `#[derive(Parse)]`: a struct or an enum from the groups of a whole-input match.

use kleene_compiler::Arena;
use kleene_compiler::search::compile_variants;
use proc_macro2::{Punct, Spacing, TokenStream, TokenTree};
use quote::{ToTokens, quote};
use syn::{Attribute, Data, DeriveInput, Fields, Ident, Meta, parse_quote};

use super::{fields, root, str_reference};
use crate::emit;
use crate::input::{self, Input, Setting, error, split, trees};

/// A struct, or one variant of an enum.
struct Variant<'a> {
    path: TokenStream,
    fields: &'a Fields,
    pattern: Vec<TokenTree>,
}

/// Whatever is wrong, `parse` is emitted, so that no second error follows.
pub fn expand(item: TokenStream) -> syn::Result<TokenStream> {
    let item: DeriveInput = syn::parse2(item)?;
    let (mut root, mut arguments) = (root(None), Vec::new());
    let body = variants(&item, &mut arguments).and_then(|variants| {
        let input = Input::parse(&arguments, variants.len(), &[Setting::Crate])?;
        root = super::root(Some(&input.options));
        body(&variants, &input)
    });
    let (attribute, body) = body.unwrap_or_else(|error| match input::find_malformed(&arguments) {
        Some(literal) => (quote!(), literal.into()),
        None => (quote!(), error.into_compile_error()),
    });
    let impls = impls(&item, &attribute, &body);
    Ok(quote!(const _: () = { use #root::__private as __k; #impls };))
}

/// Also writes to `arguments` all the patterns, and then all the options and fragments.
fn variants<'a>(
    item: &'a DeriveInput,
    arguments: &mut Vec<TokenTree>,
) -> syn::Result<Vec<Variant<'a>>> {
    let (mut variants, mut options) = (Vec::new(), Vec::new());
    let mut add = |path, name: &Ident, fields: &'a Fields, attributes| {
        if let Some(stray) = fields.iter().flat_map(|field| &field.attrs).find(is_pattern) {
            let help = format!("make it a group in the pattern of `{name}`");
            let tokens = trees(stray.to_token_stream());
            return Err(error(&tokens, "a field has no pattern of its own", &help));
        }
        let tokens =
            attribute(attributes)?.filter(|tokens| !tokens.is_empty()).ok_or_else(|| {
                error(
                    &[name.clone().into()],
                    &format!("`{name}` has no pattern"),
                    r#"add `#[pattern("...")]`"#,
                )
            })?;
        let parts = split(&tokens, ',');
        variants.push(Variant { path, fields, pattern: parts[0].to_vec() });
        options.extend(parts[1..].iter().map(|part| part.to_vec()));
        syn::Result::Ok(())
    };
    match &item.data {
        Data::Struct(data) => add(quote!(Self), &item.ident, &data.fields, &item.attrs)?,
        Data::Enum(data) if !data.variants.is_empty() => {
            for syn::Variant { attrs, ident, fields, .. } in &data.variants {
                add(quote!(Self::#ident), ident, fields, attrs)?;
            }
            let shared = attribute(&item.attrs)?.unwrap_or_default();
            if let Some(first @ TokenTree::Literal(_)) = shared.first() {
                return Err(error(
                    std::slice::from_ref(first),
                    "an enum has no pattern of its own",
                    "give each variant one",
                ));
            }
            options.extend(split(&shared, ',').into_iter().map(<[_]>::to_vec));
        }
        _ => {
            return Err(error(
                &[item.ident.clone().into()],
                "there is nothing here to parse",
                "use a struct, or an enum with variants",
            ));
        }
    }
    for part in variants.iter().map(|variant| variant.pattern.clone()).chain(options) {
        arguments.extend(part.into_iter().chain([Punct::new(',', Spacing::Alone).into()]));
    }
    Ok(variants)
}

fn is_pattern(attribute: &&Attribute) -> bool {
    attribute.path().is_ident("pattern")
}

/// The arguments of the one `#[pattern(..)]`.
fn attribute(attributes: &[Attribute]) -> syn::Result<Option<Vec<TokenTree>>> {
    let mut found = attributes.iter().filter(is_pattern);
    match (found.next().map(|first| &first.meta), found.next()) {
        (_, Some(second)) => Err(error(
            &trees(second.to_token_stream()),
            "there are two patterns",
            "join them with `|`",
        )),
        (None, _) => Ok(None),
        (Some(Meta::List(list)), _) => Ok(Some(trees(list.tokens.clone()))),
        (Some(other), _) => Err(error(
            &trees(other.to_token_stream()),
            "expected parentheses",
            r#"write `#[pattern("...")]`"#,
        )),
    }
}

/// The attribute of `parse`, and its body.
fn body(variants: &[Variant<'_>], input: &Input) -> syn::Result<(TokenStream, TokenStream)> {
    input.check_plain_patterns("`Parse`")?;
    let arena = Arena::new();
    let plan = compile_variants(&input.expression, input.options.limits, &arena)
        .map_err(|e| input.blame(&e))?;
    let mut choice = TokenStream::new();
    for (variant, planned) in variants.iter().zip(&plan.variants) {
        let (path, values) = (
            &variant.path,
            fields::initializer(variant.fields, &planned.groups, &variant.pattern)?,
        );
        choice.extend(match planned.marker {
            Some(marker) => quote! {
                if __matched.field(#marker).optional().is_some() {
                    return __k::Result::Ok(#path #values);
                }
            },
            None => quote!(__k::Result::Ok(#path #values)),
        });
    }
    let matched = emit::whole_match(&plan.reader);
    // Returning the result through memory would cost more than so brief a match.
    let inline = quote!(#[cfg_attr(not(target_os = "none"), inline(always))]);
    Ok((if plan.reader.is_brief() { inline } else { quote!() }, quote!(#matched #choice)))
}

fn impls(item: &DeriveInput, attribute: &TokenStream, body: &TokenStream) -> TokenStream {
    let all_fields: Vec<&syn::Field> = match &item.data {
        Data::Struct(data) => data.fields.iter().collect(),
        Data::Enum(data) => data.variants.iter().flat_map(|variant| &variant.fields).collect(),
        Data::Union(_) => Vec::new(),
    };
    let (mut generics, mut lifetimes) = (item.generics.clone(), Vec::new());
    for ty in all_fields.into_iter().map(fields::value_type) {
        match str_reference(ty) {
            Some(reference) => lifetimes.extend(&reference.lifetime),
            None if item.generics.params.len() > item.generics.lifetimes().count() => {
                generics.make_where_clause().predicates.push(parse_quote!(#ty: __k::FromStr));
            }
            None => {}
        }
    }
    lifetimes.sort();
    lifetimes.dedup();
    let signature = match lifetimes[..] {
        [] => quote!((__input: &__k::str)),
        [only] => quote!((__input: &#only __k::str)),
        _ => quote!(<'__input: #(#lifetimes)+*>(__input: &'__input __k::str)),
    };
    let (name, (parameters, arguments, bounds)) = (&item.ident, generics.split_for_impl());
    let from_str = lifetimes.is_empty().then(|| {
        quote! {
            impl #parameters __k::FromStr for #name #arguments #bounds {
                type Err = __k::ParseError;
                #[inline]
                fn from_str(__input: &__k::str) -> __k::Result<Self, __k::ParseError> {
                    Self::parse(__input)
                }
            }
        }
    });
    quote! {
        impl #parameters #name #arguments #bounds {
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
