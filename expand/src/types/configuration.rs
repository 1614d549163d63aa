//! The forms that a validated struct can take under `#[cfg(..)]`.
//!
//! An attribute macro sees an item before rustc removes its disabled fields and generic parameters,
//! and cannot evaluate their conditions. So each form that the struct could take gets its own
//! impls, under the condition for that form, and rustc keeps the one that applies.

use proc_macro2::TokenStream;
use quote::quote;
use syn::{Attribute, Data, DeriveInput, Field, Fields, GenericParam, Generics, Meta};

use crate::input::split;

/// Each conditional parameter doubles the forms. Any past this many are taken to be present.
const MAX_CONDITIONAL_PARAMETERS: usize = 6;

/// A form of the struct that has exactly one field.
pub struct Configuration<'a> {
    /// The predicates that all hold in this form. A struct without `cfg` has none.
    pub predicates: Vec<TokenStream>,
    pub generics: Generics,
    pub field: &'a Field,
}

/// Every form with exactly one field. They exclude each other. Only a tuple struct has any.
pub fn configurations(item: &DeriveInput) -> Vec<Configuration<'_>> {
    let Data::Struct(data) = &item.data else { return Vec::new() };
    let Fields::Unnamed(_) = &data.fields else { return Vec::new() };
    let mut configurations = Vec::new();
    for (index, field) in data.fields.iter().enumerate() {
        if let Some(predicates) = predicates_for_only_field(&data.fields, index) {
            let generics = item.generics.clone();
            configurations.push(Configuration { predicates, generics, field });
        }
    }
    // From the last parameter, so that removing one does not move those that are still to come.
    let parameters = item.generics.params.iter().enumerate().rev();
    let conditional = parameters
        .filter_map(|(index, parameter)| Some((index, condition(attributes_of(parameter))?)));
    for (index, condition) in conditional.take(MAX_CONDITIONAL_PARAMETERS) {
        configurations = configurations
            .into_iter()
            .flat_map(|configuration| configuration.with_and_without(index, &condition))
            .collect();
    }
    configurations
}

impl Configuration<'_> {
    /// The two forms that differ in whether the generic parameter at `index` is present.
    fn with_and_without(mut self, index: usize, condition: &TokenStream) -> [Self; 2] {
        let mut parameters: Vec<GenericParam> = self.generics.params.iter().cloned().collect();
        parameters.remove(index);
        let generics =
            Generics { params: parameters.into_iter().collect(), ..self.generics.clone() };
        let mut without = Self { predicates: self.predicates.clone(), generics, field: self.field };
        without.predicates.push(quote!(not(#condition)));
        self.predicates.push(condition.clone());
        [self, without]
    }
}

/// What must hold for the field at `index` to be the only one, or `None` if another is always there.
fn predicates_for_only_field(fields: &Fields, index: usize) -> Option<Vec<TokenStream>> {
    let mut predicates = Vec::new();
    for (position, field) in fields.iter().enumerate() {
        match condition(&field.attrs) {
            Some(condition) if position == index => predicates.push(condition),
            Some(condition) => predicates.push(quote!(not(#condition))),
            None if position == index => {}
            None => return None,
        }
    }
    Some(predicates)
}

fn attributes_of(parameter: &GenericParam) -> &[Attribute] {
    match parameter {
        GenericParam::Lifetime(parameter) => &parameter.attrs,
        GenericParam::Type(parameter) => &parameter.attrs,
        GenericParam::Const(parameter) => &parameter.attrs,
    }
}

/// The predicate under which something with these attributes is present, unless it always is.
fn condition(attributes: &[Attribute]) -> Option<TokenStream> {
    all(attributes.iter().filter_map(|attribute| condition_of(&attribute.meta)).collect())
}

fn condition_of(meta: &Meta) -> Option<TokenStream> {
    let list = meta.require_list().ok()?;
    let mut arguments = split(&list.tokens, ',').ok()?.into_iter();
    let predicate = arguments.next()?;
    if list.path.is_ident("cfg") {
        return Some(predicate);
    }
    if !list.path.is_ident("cfg_attr") {
        return None;
    }
    let attributes = arguments.filter_map(|tokens| syn::parse2::<Meta>(tokens).ok());
    let inner = all(attributes.filter_map(|meta| condition_of(&meta)).collect())?;
    Some(quote!(any(not(#predicate), #inner)))
}

/// The conjunction of the predicates, or `None` if there are none.
pub fn all(predicates: Vec<TokenStream>) -> Option<TokenStream> {
    (!predicates.is_empty()).then(|| quote!(all(#(#predicates),*)))
}
