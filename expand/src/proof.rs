//! `assert_equivalent!`, `assert_subset!` and `assert_disjoint!`. A true claim leaves nothing in the
//! program.

use kleene_compiler::proof::{Claim, prove};
use kleene_compiler::{Scope, Target};
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
use syn::Result;

use crate::input::{Input, OptionSet};

pub fn expand(claim: &TokenTree, arguments: &TokenStream, target: Target) -> Result<TokenStream> {
    let claim = match claim.to_string().as_str() {
        "subset" => Claim::Subset,
        "disjoint" => Claim::Disjoint,
        _ => Claim::Equivalent,
    };
    let input = Input::parse(arguments, 2, OptionSet::Proof, target)?;
    input.check_assertions(Scope::WholeInput)?;
    prove(claim, &input.expression, input.options.limits).map_err(|error| input.blame(&error))?;
    Ok(input.watch_files(&quote!(::core)))
}
