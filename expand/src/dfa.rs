//! `dfa!`: parse, compile, plan, emit.

use kleene_compiler::code::Machine;
use kleene_compiler::whole::Plan;
use kleene_compiler::{Arena, Language, Limit, compile_expression, witness};
use proc_macro2::{TokenStream, TokenTree};

use crate::input::{Input, Options, Setting};
use crate::{Error, Result, emit};

pub const SETTINGS: [Setting; 2] = [Setting::Backend, Setting::Verify];

pub fn expand(root: &TokenTree, tokens: &[TokenTree]) -> Result<TokenStream> {
    let (input, arena) = (Input::parse(tokens, 1, &SETTINGS)?, Arena::new());
    let (_, plan) = compile(&input, &arena)?;
    Ok(emit::dfa(root, &plan, &input.sources[0]))
}

pub fn compile<'a>(input: &Input, arena: &'a Arena) -> Result<(Language, Plan<'a>)> {
    let Input { expression, options, .. } = input;
    let language = compile_expression(expression, options.limits).map_err(|e| input.blame(&e))?;
    let plan = kleene_compiler::whole::plan(&language, options.backend, arena);
    if let Some(machine) = &plan.machine {
        check_code_size(machine, options)?;
    }
    if options.verify {
        witness::verify(expression, plan.table, options.limits).map_err(|e| input.blame(&e))?;
    }
    Ok((language, plan))
}

/// rustc takes more than linear time over one huge function.
fn check_code_size(machine: &Machine, options: &Options) -> Result<()> {
    const MAX_SIZE: usize = 10_000;
    let size = machine.size();
    if size <= MAX_SIZE || options.limits.given(Limit::States).is_some() {
        return Ok(());
    }
    let states = machine.arms.iter().map(Vec::len).sum::<usize>();
    Err(Error::new(
        &options.backend_tokens,
        &format!(
            "as code, this automaton has {size} states and ranges; over {MAX_SIZE} would stall the build"
        ),
        &format!("leave out `backend = match`, or insist with `state_limit = {states}`"),
    ))
}
