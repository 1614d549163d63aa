//! `watch!`.

use kleene_compiler::plan::watch::compile_watch;
use kleene_compiler::{Arena, HaystackKind, Scope, Target};
use proc_macro2::{TokenStream, TokenTree};
use syn::Result;

use crate::input::{Input, OptionSet};
use crate::{dfa, emit};

pub fn expand(root: &TokenTree, arguments: &TokenStream, target: Target) -> Result<TokenStream> {
    let input = Input::parse_list(arguments, OptionSet::Watch, target)?;
    let options = &input.options;
    input.check_assertions(Scope::Within(HaystackKind::Bytes))?;
    let arena = Arena::new();
    let plan =
        compile_watch(&input.expression, options.target, options.backend, options.limits, &arena)
            .map_err(|error| input.blame(&error))?;
    if let Some(stepper) = &plan.stepper {
        dfa::check_code_size(stepper.size(), plan.table.next.states as usize - 1, options)?;
    }
    Ok(emit::watching(&input, root, emit::watch(root, &plan, options.target)))
}
