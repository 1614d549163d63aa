//! The `accepts` and `rejects` of a `Parse` type. Those on a struct or a variant are about its own
//! patterns, and those on an enum about all of them.

use std::ops::Range;

use kleene_compiler::{Expression, Operator, Term, compile_expression};
use syn::Result;

use super::layout::Constructor;
use crate::input::{GivenExamples, Input};

/// Checks all the examples, and gives those that hold for the type as a whole.
pub fn check(input: &Input, constructors: &[Constructor<'_>]) -> Result<GivenExamples> {
    let mut all = input.options.examples.clone();
    check_against(input, &all, 0..input.expression.terms.len())?;
    let mut first = 0;
    for Constructor { examples, layouts, .. } in constructors {
        check_against(input, examples, first..first + layouts.len())?;
        first += layouts.len();
        all.accepts.extend(examples.accepts.iter().cloned());
        // What one variant rejects, another may accept.
        all.rejects.extend(examples.rejects.iter().filter(|_| constructors.len() == 1).cloned());
    }
    Ok(all)
}

fn check_against(input: &Input, examples: &GivenExamples, layouts: Range<usize>) -> Result<()> {
    if examples.is_empty() {
        return Ok(());
    }
    let unions = std::iter::repeat_n(Term::Binary(Operator::Union), layouts.len() - 1);
    let terms = input.expression.terms[layouts].iter().cloned().chain(unions).collect();
    let mut expression = Expression { terms, ..input.expression.clone() };
    expression.fragments.iter_mut().for_each(|fragment| fragment.must_be_used = false);
    let language = compile_expression(&expression, input.options.limits);
    examples.check(&language.map_err(|error| input.blame(&error))?.dfa, None)
}
