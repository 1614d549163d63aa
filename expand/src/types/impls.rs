//! The frame around generated methods: the header of an `impl`, and the block that holds them all.

use proc_macro2::{Ident, TokenStream};
use quote::quote;
use syn::{Attribute, Data, DeriveInput, GenericParam, Generics, Lifetime, LifetimeParam};

use super::crate_path::CratePath;
use super::inspect::{all_fields, lists};

/// Writes `impl<..> Trait for Name<..> where ..` for one type.
#[derive(Clone)]
pub struct ImplHeader<'a> {
    name: &'a Ident,
    generics: &'a Generics,
    /// A lifetime that the impl has and the type does not.
    lifetime: Option<Lifetime>,
    /// Predicates beyond the type's own.
    bounds: Vec<TokenStream>,
}

impl<'a> ImplHeader<'a> {
    pub fn new(name: &'a Ident, generics: &'a Generics) -> Self {
        Self { name, generics, lifetime: None, bounds: Vec::new() }
    }

    pub fn with_bound(mut self, predicate: TokenStream) -> Self {
        self.bounds.push(predicate);
        self
    }

    pub fn with_lifetime(self, lifetime: Lifetime) -> Self {
        Self { lifetime: Some(lifetime), ..self }
    }

    pub fn inherent(&self) -> TokenStream {
        self.write(self.own_type())
    }

    pub fn of_trait(&self, path: TokenStream) -> TokenStream {
        self.for_type(path, self.own_type())
    }

    /// The header of an impl for another type, with this one's parameters.
    pub fn for_type(&self, path: TokenStream, ty: TokenStream) -> TokenStream {
        self.write(quote!(#path for #ty))
    }

    /// `Name<..>`
    pub fn own_type(&self) -> TokenStream {
        let (name, (_, arguments, _)) = (self.name, self.generics.split_for_impl());
        quote!(#name #arguments)
    }

    fn write(&self, subject: TokenStream) -> TokenStream {
        let mut declared = self.generics.clone();
        if let Some(lifetime) = self.lifetime.clone() {
            declared.params.insert(0, GenericParam::Lifetime(LifetimeParam::new(lifetime)));
        }
        let (parameters, _, _) = declared.split_for_impl();
        let clause = &self.generics.where_clause;
        let own_bounds = clause.iter().flat_map(|clause| &clause.predicates);
        let bounds = &self.bounds;
        quote!(impl #parameters #subject where #(#own_bounds,)* #(#bounds,)*)
    }
}

/// An unnamed constant that holds the impls of `item`, and in which `__k` names the runtime.
pub fn scope(item: &DeriveInput, root: &CratePath, impls: &TokenStream) -> TokenStream {
    // This is not allowed always, because `allow` is an error under `forbid(deprecated)`.
    let allow = has_deprecated_part(item).then(|| quote!(#[allow(deprecated)]));
    let CratePath { support, path } = root;
    quote! {
        #allow
        const _: () = {
            #support
            use #path::__private as __k;
            #impls
        };
    }
}

/// Whether the item, a variant or a field is deprecated, or is allowed to use something that is.
fn has_deprecated_part(item: &DeriveInput) -> bool {
    let mut attributes: Vec<&Attribute> = item.attrs.iter().collect();
    attributes.extend(all_fields(item).into_iter().flat_map(|field| &field.attrs));
    if let Data::Enum(data) = &item.data {
        attributes.extend(data.variants.iter().flat_map(|variant| &variant.attrs));
    }
    attributes.into_iter().any(|attribute| {
        attribute.path().is_ident("deprecated")
            || lists(attribute, "allow", "deprecated")
            || lists(attribute, "expect", "deprecated")
            || lists(attribute, "cfg_attr", "deprecated")
    })
}
