//! The members of a `watch!`, each as an automaton with patterns on its edges.

use crate::dfa::{ClassDfa, edge_list};
use crate::language::evaluate::{Evaluator, Origin};
use crate::syntax::{Tree, has_overhang};
use crate::{EdgeList, Error, Expression, Limits, Parser, PatternId, Term, Word};

pub struct Awaited {
    pub automaton: EdgeList<Tree>,
    /// Its first literal, at which its errors point.
    pub place: PatternId,
    /// A shortest word, for messages.
    pub example: Option<Word>,
}

/// What a term of the expression leaves on the stack.
struct Operand {
    /// Absent for an `automaton!`, and for the result of an operator.
    tree: Option<Tree>,
    place: PatternId,
    has_assertions: bool,
}

/// One member for each of the expressions whose terms `expression` has.
pub fn members(
    expression: &Expression,
    limits: Limits,
) -> Result<(Vec<Awaited>, Parser<'_>), Error> {
    let mut parsed = Vec::new();
    let (dfas, parser) = Evaluator::new(limits).evaluate(expression, &mut |origin, _| {
        if let Origin::Operand(operand) = origin {
            parsed.push(operand.clone());
        }
        Ok(())
    })?;
    let mut parsed = parsed.into_iter();
    let mut stack: Vec<Operand> = Vec::new();
    for term in &expression.terms {
        let operand = match term {
            Term::Operand(written) => {
                let parsed = parsed.next().expect("each operand has been shown");
                Operand {
                    tree: parsed.as_single().cloned(),
                    place: written.edges.first().map_or(PatternId(0), |edge| edge.1),
                    has_assertions: parsed.edges.iter().any(|edge| edge.1.properties().looks.any),
                }
            }
            Term::Not | Term::Binary(_) => {
                let count = if matches!(term, Term::Not) { 1 } else { 2 };
                let operands = stack.split_off(stack.len() - count);
                let has_assertions = operands.iter().any(|it| it.has_assertions);
                Operand { tree: None, place: operands[0].place, has_assertions }
            }
        };
        stack.push(operand);
    }
    let members = stack.into_iter().zip(&dfas).map(|(operand, dfa)| {
        let place = operand.place;
        let automaton = automaton(operand, dfa).map_err(|error| error.in_pattern(place))?;
        Ok(Awaited { automaton, place, example: dfa.shortest_word() })
    });
    Ok((members.collect::<Result<_, Error>>()?, parser))
}

/// The automaton of an operand whose words are those of `dfa`.
fn automaton(operand: Operand, dfa: &ClassDfa) -> Result<EdgeList<Tree>, Error> {
    let is_nullable = match &operand.tree {
        Some(tree) => tree.properties().min_len == 0,
        None => dfa.graph.is_accepting(dfa.graph.start),
    };
    if is_nullable {
        return Err(Error::new(
            "this pattern matches the empty input, so there is nothing to wait for",
            "make a part of it required, as with `+` in place of `*`",
        ));
    }
    match operand.tree {
        Some(tree) if has_overhang(&tree) => Err(Error::new(
            "this pattern must see past its own end, which a watcher cannot",
            r"match what follows it too, as with `\r\n` in place of `$`, or `\W` in place of `\b`",
        )),
        Some(tree) => Ok(EdgeList::single(tree)),
        None if operand.has_assertions => Err(Error::new(
            "an assertion under an operator could see the stream around the match, or only the match",
            "remove the assertion, or write this member as one pattern",
        )),
        None => Ok(edge_list(dfa)),
    }
}
