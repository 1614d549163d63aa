//! `dfa!`: parse, compile, plan, emit.

use kleene_compiler::plan::{self, Machine};
use kleene_compiler::{Arena, Limit};
use proc_macro2::{Span, TokenStream};
use syn::parse::ParseStream;

use crate::arguments::{Options, Root};
use crate::emit;
use crate::literal::Literal;

pub fn expand(input: ParseStream<'_>) -> syn::Result<TokenStream> {
    let (root, literal, options): (Root, Literal, Options) =
        (input.parse()?, input.parse()?, input.parse()?);
    let language = kleene_compiler::compile(&literal.pattern, options.limits)
        .map_err(|error| literal.blame(&error))?;
    let arena = Arena::new();
    let plan = plan::plan(&language, options.backend, &arena);
    if let Some(machine) = &plan.machine {
        check_code_size(machine, &options)?;
    }
    Ok(emit::dfa(&root, &plan, &literal.pattern.text))
}

/// rustc takes more than linear time over one huge function.
fn check_code_size(machine: &Machine, options: &Options) -> syn::Result<()> {
    const MAX_SIZE: usize = 10_000;
    let size = machine.size();
    if size <= MAX_SIZE || options.limits.given(Limit::States).is_some() {
        return Ok(());
    }
    let states = machine.arms.iter().map(Vec::len).sum::<usize>();
    let message = format!(
        "as code, this automaton has {size} states and ranges; over {MAX_SIZE} would stall the \
         build\nhelp: leave out `backend = match`, or insist with `state_limit = {states}`"
    );
    Err(syn::Error::new(options.backend_span.unwrap_or_else(Span::call_site), message))
}
