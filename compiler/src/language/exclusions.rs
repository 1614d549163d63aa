//! What an expression would accept if `-` and `!` took nothing out. A message can then say that a text
//! is not allowed, where it would otherwise ask for more of it.

use super::compile::compile_expression;
use super::fragments::resolve_fragments;
use crate::syntax::FragmentBody;
use crate::{EdgeList, Expression, Language, Limits, Operator, Pattern, PatternId, Term};

/// `None` if nothing is taken out, or if the result would pass a limit.
pub fn before_exclusions(expression: &Expression, limits: Limits) -> Option<Language> {
    let excludes = |terms: &[Term]| {
        terms.iter().any(|it| matches!(it, Term::Not | Term::Binary(Operator::Difference)))
    };
    let in_fragment = |body: &FragmentBody| matches!(body, FragmentBody::Expression { terms, tree: Ok(_) } if excludes(terms));
    if !excludes(&expression.terms) && !expression.fragments.iter().any(|it| in_fragment(&it.body))
    {
        return None;
    }
    let mut wider = expression.clone();
    let anything = PatternId(wider.patterns.len());
    wider.patterns.push(Pattern { text: "(?s).*".into(), symbols: expression.symbols().ok()? });
    wider.terms = without_exclusions(&wider.terms, anything);
    for fragment in &mut wider.fragments {
        fragment.must_be_used = false;
        if let FragmentBody::Expression { terms, .. } = &mut fragment.body {
            *terms = without_exclusions(terms, anything);
        }
    }
    resolve_fragments(&mut wider, limits).ok()?;
    compile_expression(&wider, limits).ok()
}

/// `a - b` becomes `a`, and `!a` becomes `anything`.
fn without_exclusions(terms: &[Term], anything: PatternId) -> Vec<Term> {
    let mut kept = Vec::new();
    // Where each value on the stack begins in `kept`.
    let mut starts = Vec::new();
    for term in terms {
        let mut pop = || starts.pop().expect("an operator has its operands");
        match term {
            Term::Operand(_) => {
                starts.push(kept.len());
                kept.push(term.clone());
            }
            Term::Not => {
                kept.truncate(pop());
                starts.push(kept.len());
                kept.push(Term::Operand(EdgeList::single(anything)));
            }
            Term::Binary(Operator::Difference) => kept.truncate(pop()),
            Term::Binary(_) => {
                pop();
                kept.push(term.clone());
            }
        }
    }
    kept
}
