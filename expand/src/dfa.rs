//! `dfa!`: parse, compile, plan, emit.

use kleene_compiler::plan::whole::{Plan, plan};
use kleene_compiler::{
    Arena, Expression, Language, Limit, Scope, Target, Term, compile_expression, witness,
};
use proc_macro2::{TokenStream, TokenTree};
use syn::Result;

use crate::input::{Input, MacroOptions, OptionSet};
use crate::{emit, error};

/// The most states and ranges that `backend = match` emits unasked. rustc takes more than linear
/// time over one huge function.
const MAX_CODE_SIZE: usize = 10_000;

pub fn expand(root: &TokenTree, arguments: &TokenStream, target: Target) -> Result<TokenStream> {
    let input = Input::parse(arguments, 1, OptionSet::Dfa, target)?;
    let arena = Arena::new();
    let (_, plan) = compile(&input, &arena)?;
    Ok(emit::watching(
        &input,
        root,
        emit::dfa(root, &plan, input.options.target, &input.sources[0]),
    ))
}

/// Compiles and plans the one expression of `input`, and verifies the table if that was asked for.
pub fn compile<'a>(input: &Input, arena: &'a Arena) -> Result<(Language, Plan<'a>)> {
    let Input { expression, options, .. } = input;
    input.check_assertions(Scope::WholeInput)?;
    let language = compile_expression(expression, options.limits).map_err(|e| input.blame(&e))?;
    options.examples.check(&language.dfa, options.len.clone())?;
    let mut plan = if options.verify {
        verified_plan(input, &language, arena).map_err(|e| input.blame(&e))?
    } else {
        plan(&language, options.target, options.backend, arena)
    };
    match &options.message {
        Some(message) => plan.hints.message = Some(arena.str(message)),
        None => plan.explain_exclusions(expression, &language, options.limits, arena),
    }
    if let Some(machine) = &plan.machine {
        check_code_size(machine.size(), language.dfa.state_count(), options)?;
    }
    Ok((language, plan))
}

/// A plan whose table is proved right, and whose kernels are all made from the automaton in that table. So
/// it has no bit-mask program, which is made from the formula.
fn verified_plan<'a>(
    Input { expression, options, .. }: &Input,
    language: &Language,
    arena: &'a Arena,
) -> std::result::Result<Plan<'a>, kleene_compiler::Error> {
    let language = Language { formula: None, ..language.clone() };
    let plan = plan(&language, options.target, options.backend, arena);
    if witness::verify(expression, plan.table, options.limits)? != language.dfa {
        return Err(witness::fault("the kernels are made from another automaton than the table"));
    }
    Ok(plan)
}

/// Fails if the language is empty and has operators. A lone pattern with no words was written on purpose.
pub fn check_operators_leave_a_word(input: &Input, language: &Language) -> Result<()> {
    let Expression { terms, fragments, .. } = &input.expression;
    let reached = input.expression.reached_fragments(Term::patterns(terms));
    let has_operators = terms.len() > 1 || reached.iter().any(|&it| fragments[it].has_operators());
    if language.dfa.state_count() > 0 || !has_operators {
        return Ok(());
    }
    let help = r"an operand of `&` or `-` must match the whole input, as `.*[0-9].*` does; to match nothing on purpose, write `[^\s\S]`";
    Err(input.error("this type can never match: its operators leave no word", help))
}

/// Fails if the code for an automaton is too large. `size` counts its `states` and its ranges.
pub fn check_code_size(size: usize, states: usize, options: &MacroOptions) -> Result<()> {
    if size <= MAX_CODE_SIZE || options.limits.given(Limit::States).is_some() {
        return Ok(());
    }
    Err(error::at(
        &options.backend_tokens,
        &format!(
            "as code, this automaton has {size} states and ranges; over {MAX_CODE_SIZE} would stall the build"
        ),
        &format!("leave out `backend = match`, or insist with `state_limit = {states}`"),
    ))
}
