//! `Arbitrary` for a validated type.

use proc_macro2::{Span, TokenStream};
use quote::{ToTokens, quote};
use syn::Lifetime;

use super::inspect::{has_lifetime, str_reference};
use super::newtype::Newtype;
use crate::error;

pub fn arbitrary(newtype: &Newtype<'_>) -> TokenStream {
    let field = newtype.field;
    let mut header = newtype.header.clone().with_lifetime(Lifetime::new("'__u", Span::call_site()));
    let store = if str_reference(field).is_some() {
        let help = "a drawn text is new, so make the field a `String` or a `Cow<'_, str>`";
        error::compile_error(error::at(field, "`arbitrary` has no text to borrow", help))
    } else if has_lifetime(&field.to_token_stream()) {
        // Given a `&str`, a `Cow` would borrow it.
        quote!(<#field as __k::TryFrom<__k::String>>::try_from(__k::From::from(__text)).ok())
    } else {
        if newtype.generics.type_params().next().is_some() {
            header = header.with_bound(quote!(#field: for<'__s> __k::TryFrom<&'__s __k::str>));
        }
        quote!(<#field as __k::TryFrom<&__k::str>>::try_from(__text).ok())
    };
    let header = header.of_trait(quote!(__k::arbitrary::Arbitrary<'__u>));
    quote!(#header {
        fn arbitrary(__source: &mut __k::arbitrary::Unstructured<'__u>) -> __k::arbitrary::Result<Self> {
            static __SAMPLER: __k::FieldSampler = __k::FieldSampler::new();
            let __field = __k::FieldSampler::draw(&__SAMPLER, __VALIDATOR, __source, |__text| #store)?;
            Self::new(__field).map_err(|_| __k::arbitrary::Error::IncorrectFormat)
        }
    })
}
