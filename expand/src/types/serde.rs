//! `Serialize` and `Deserialize` for a validated type.
//!
//! How the field is written and read depends on the traits that it has, which a macro cannot see.
//! The generated code leaves that choice to rustc, through `kleene`'s `serde_field` module.

use proc_macro2::{Span, TokenStream};
use quote::quote;
use syn::Lifetime;

use super::newtype::Newtype;

pub fn serialize(newtype: &Newtype<'_>) -> TokenStream {
    let header = newtype.header.of_trait(quote!(__k::serde::Serialize));
    let field = newtype.field;
    quote! {
        use __k::serde_field::WithoutSerde as _;
        #header {
            fn serialize<__S: __k::serde::Serializer>(&self, __to: __S) -> __k::Result<__S::Ok, __S::Error> {
                <__k::serde_field::SerdeOf<#field>>::write(&self.0, __to)
            }
        }
    }
}

/// It must stand in the same block as [`serialize`], whose import it shares.
pub fn deserialize(newtype: &Newtype<'_>) -> TokenStream {
    let Newtype { name, field, .. } = newtype;
    let (bound, read) = if newtype.generics.params.is_empty() {
        let reader = quote!(__k::serde_field::FieldReader<{ <__k::serde_field::SerdeOf<#field>>::CAN_READ }>);
        let read_field = quote!(__k::serde_field::ReadField<'__de, #field>);
        (quote!(#reader: #read_field), quote!(<#reader as #read_field>::read))
    } else {
        // A constant in a bound cannot depend on generic parameters.
        let deserialize = quote!(__k::serde::Deserialize<'__de>);
        (quote!(#field: #deserialize), quote!(<#field as #deserialize>::deserialize))
    };
    let header = newtype
        .header
        .clone()
        .with_lifetime(Lifetime::new("'__de", Span::call_site()))
        .with_bound(bound)
        .of_trait(quote!(__k::serde::Deserialize<'__de>));
    quote!(#header {
        fn deserialize<__D: __k::serde::Deserializer<'__de>>(__from: __D) -> __k::Result<Self, __D::Error> {
            Self::new(#read(__from)?).map_err(|__why| {
                __k::serde::de::Error::custom(__k::format_args!("invalid {}: {}", #name, __why))
            })
        }
    })
}
