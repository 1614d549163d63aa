//! Checking that nothing about a validated struct lets an unchecked value in, unless the argument
//! `unchecked(..)` says that it is meant to.

use proc_macro2::{Ident, TokenStream};
use quote::{ToTokens, quote};
use syn::ext::IdentExt;
use syn::parse::Parser;
use syn::punctuated::Punctuated;
use syn::{DeriveInput, Error, Field, Meta, Path, Result, Token, Visibility};

use super::configuration::Configuration;
use super::derives::{Derived, derives, has_derive};
use super::inspect::{is_self_contained, lists};
use crate::error;
use crate::input::{peel, split};

const SQLX_REMEDY: &str =
    "derive only `sqlx::Encode`, and implement `Type` and `Decode` through `new`";

/// The names in `unchecked(..)`, without their paths and without `r#`.
#[derive(Default)]
pub struct UncheckedDerives(Vec<String>);

impl UncheckedDerives {
    /// Takes each `unchecked(..)` out of the attribute's arguments, and gives the others too.
    pub fn take(arguments: &TokenStream) -> (Result<Self>, TokenStream) {
        let (own, others): (Vec<_>, Vec<_>) = split(arguments, ',')
            .unwrap_or_default()
            .into_iter()
            .partition(|argument| Self::meta_of(argument).is_some());
        let lists: Result<Vec<_>> = own.iter().filter_map(Self::meta_of).map(Self::names).collect();
        (lists.map(|lists| Self(lists.concat())), quote!(#(#others,)*))
    }

    /// `unchecked = ".."` is left alone, since it is a fragment.
    fn meta_of(argument: &TokenStream) -> Option<Meta> {
        let meta: Meta = syn::parse2(peel(argument.clone())).ok()?;
        (meta.path().is_ident("unchecked") && !matches!(meta, Meta::NameValue(_))).then_some(meta)
    }

    fn names(meta: Meta) -> Result<Vec<String>> {
        let parser = Punctuated::<Path, Token![,]>::parse_terminated;
        let paths = meta.require_list().and_then(|list| parser.parse2(list.tokens.clone()));
        let help = "write, say, `unchecked(From, DerefMut)`";
        let paths =
            paths.map_err(|_| error::at(&meta, "`unchecked` takes names of derives", help))?;
        let lasts = paths.iter().filter_map(|path| path.segments.last());
        Ok(lasts.map(|last| last.ident.unraw().to_string()).collect())
    }

    pub fn contains(&self, name: &str) -> bool {
        self.0.iter().any(|listed| listed == name)
    }
}

/// Refuses a field that code outside the struct's module could set.
pub fn check_private(field: &Field) -> Result<()> {
    match &field.vis {
        Visibility::Inherited => Ok(()),
        Visibility::Restricted(restricted) if restricted.path.is_ident("self") => Ok(()),
        visible => {
            let help = "make it private; `as_str` and `into_inner` read it";
            Err(error::at(visible, "a visible field lets unchecked values in", help))
        }
    }
}

/// Refuses a derive that skips the check.
pub fn check_derives(
    item: &DeriveInput,
    unchecked: &UncheckedDerives,
    accepts_empty: bool,
) -> Result<()> {
    for derived in derives(item) {
        let is_harmless = !derived.sets_field(item) || derived.name == "Default" && accepts_empty;
        if !is_harmless && !unchecked.contains(&derived.name) {
            return Err(refusal(&derived.ident, &derived.name, remedy(&derived, item)));
        }
    }
    // A derive above `validated` is hidden, but the attribute that goes with it is not.
    let transparent = item.attrs.iter().find(|attribute| lists(attribute, "sqlx", "transparent"));
    let is_explained = |name: &&str| has_derive(item, name) || unchecked.contains(name);
    match transparent {
        Some(attribute) if !["Type", "Decode", "Encode"].iter().any(is_explained) => {
            Err(refusal(&attribute.meta, "Type", &format!("below `validated`, {SQLX_REMEDY}")))
        }
        _ => Ok(()),
    }
}

fn remedy(derived: &Derived, item: &DeriveInput) -> &'static str {
    match derived.name.as_str() {
        "Default" => "the empty text does not match, so implement `Default` through `new`",
        "Arbitrary" => "remove it, and add `arbitrary` to the arguments of `validated`",
        "From" => "remove it, and use the `TryFrom` that the type has",
        _ if derived.is_serde_deserialize() => {
            "remove it, and add `serde` to the arguments of `validated`"
        }
        _ if derived.is_sqlx_type(item) => SQLX_REMEDY,
        _ => "remove it, and go through `new`",
    }
}

fn refusal(place: impl ToTokens, name: &str, remedy: &str) -> Error {
    error::at(place, &format!("deriving `{name}` lets unchecked values in"), &help(name, remedy))
}

fn help(name: &str, remedy: &str) -> String {
    format!("{remedy}; if it is meant, add the argument `unchecked({name})`")
}

/// A constant that fails the build if the struct is `DerefMut` or `AsMut`, wherever the impl is from.
/// A struct with type or const parameters gets none, since a constant cannot name it.
pub fn mutability_check(
    name: &Ident,
    Configuration { generics, field, .. }: &Configuration<'_>,
    unchecked: &UncheckedDerives,
) -> Option<TokenStream> {
    if generics.lifetimes().count() < generics.params.len() {
        return None;
    }
    let lifetimes = generics.lifetimes().map(|_| quote!('static));
    let ty = quote!(#name<#(#lifetimes),*>);
    let mut probes = vec![("DerefMut", quote!(__k::str), quote!(IS_DEREF_MUT))];
    probes.push(("AsMut", quote!(__k::str), quote!(IS_AS_MUT)));
    if is_self_contained(&field.ty, generics) {
        probes.push(("AsMut", field.ty.to_token_stream(), quote!(IS_AS_MUT)));
    }
    probes.retain(|(name, ..)| !unchecked.contains(name));
    let assertions = probes.iter().map(|(bound, target, constant)| {
        let condition = quote!(!<__k::MutabilityProbe<#ty, #target>>::#constant);
        let cause = format!("implementing `{bound}` lets unchecked values in");
        error::assertion(
            &condition,
            name.span(),
            &cause,
            &help(bound, "remove it, and go through `new`"),
        )
    });
    Some(quote!(const _: () = {
        use __k::NotMutable as _;
        #(#assertions)*
    };))
}
