//! Fragments with operators. Each is evaluated to its minimal DFA, which then stands in the trees of
//! the patterns that use it.

use std::rc::Rc;

use super::evaluate::{Evaluator, Inspect};
use crate::dfa::{ClassDfa, edge_list};
use crate::syntax::{Automaton, FragmentBody, Node, Tree};
use crate::{EdgeList, Error, Expression, Fragment, Limits, Scope, Term, check_assertions};

/// Gives its tree to each fragment with operators that the expression reaches.
pub fn resolve_fragments(expression: &mut Expression, limits: Limits) -> Result<(), Error> {
    resolve(expression, limits, &mut |_, _| Ok(()))
}

pub(crate) fn resolve(
    expression: &mut Expression,
    limits: Limits,
    inspect: Inspect<'_>,
) -> Result<(), Error> {
    if !expression.fragments.iter().any(Fragment::has_operators) {
        return Ok(());
    }
    let mut order = expression.reached_fragments(Term::patterns(&expression.terms));
    order.retain(|&index| expression.fragments[index].has_operators());

    let mut scratch = expression.clone();
    for fragment in &mut scratch.fragments {
        fragment.must_be_used = false;
        // They are resolved from the inside out, so only a cycle leads to one that is not.
        if let FragmentBody::Expression { tree, .. } = &mut fragment.body {
            let cause = format!("the fragment `{}` contains itself", fragment.name);
            *tree = Err(Error::new(cause, Fragment::CYCLE_HELP));
        }
    }
    let mut evaluator = Evaluator::new(limits);
    let mut operands = Vec::new();
    for index in order {
        let FragmentBody::Expression { terms, .. } = &scratch.fragments[index].body else {
            continue;
        };
        scratch.terms = terms.clone();
        operands.extend(Term::patterns(terms));
        check_assertions(&scratch, Scope::WholeInput, limits)?;
        let (dfas, _) = evaluator.evaluate(&scratch, inspect)?;
        let body =
            FragmentBody::Expression { terms: scratch.terms.clone(), tree: Ok(as_tree(&dfas[0])) };
        expression.fragments[index].body = body.clone();
        scratch.fragments[index].body = body;
    }
    // The expression's own parser will not meet what only these operands use.
    for index in expression.reached_fragments(operands.into_iter()) {
        expression.fragments[index].must_be_used = false;
    }
    Ok(())
}

fn as_tree(dfa: &ClassDfa) -> Tree {
    let EdgeList { states, accepting, edges } = edge_list(dfa);
    let (edges, labels) =
        edges.into_iter().map(|(from, label, to)| ((from, (), to), label)).unzip();
    let shape = Rc::new(EdgeList { states, accepting, edges });
    Tree::new(Node::Automaton(Automaton { shape, labels }))
}
