//! The language of all the variants together, and the check that each of them can win.

use crate::dfa::{ClassDfa, LabelSet};
use crate::nfa::thompson;
use crate::syntax::{Node, Tree};
use crate::{
    Budget, EdgeList, Error, Exceeded, Expression, Language, Limits, Operator, Parser, PatternId,
    Symbols, Term, compile_expression,
};

/// The language of all the variants.
pub struct VariantUnion {
    pub language: Language,
    /// For each variant, whether it is known to share no input with an earlier one.
    pub never_loses: Vec<bool>,
}

/// The union of the languages of `trees`, which are the first patterns of `expression`.
pub fn union(
    trees: &[Tree],
    expression: &Expression,
    parser: &Parser<'_>,
    limits: Limits,
) -> Result<VariantUnion, Error> {
    let explain = |exceeded| parser.explain(exceeded);
    let budget = &mut Budget::new(limits);
    let mut dfa = match labelled_dfa(trees, parser.symbols, budget) {
        Ok(dfa) => dfa,
        Err(exceeded) if trees.len() == 1 => return Err(explain(exceeded)),
        // Telling the variants apart can take far more states than their union does. The NFA will
        // then pick the variant, and we cannot say whether each can win.
        Err(_) => {
            let language = compile_expression(&alternation(expression), limits)?;
            return Ok(VariantUnion { language, never_loses: vec![false; trees.len()] });
        }
    };
    if let Some(loser) = first_loser(&dfa, trees.len()) {
        let alone = labelled_dfa(&trees[loser..=loser], parser.symbols, &mut Budget::new(limits))
            .map_err(explain)?;
        return Err(never_wins(&alone).in_pattern(PatternId(loser)));
    }
    let mut never_loses = vec![true; trees.len()];
    for outranked in dfa.graph.labels.iter().flat_map(|set| set.labels().iter().skip(1)) {
        never_loses[outranked.index()] = false;
    }
    if trees.len() > 1 {
        dfa.graph.labels = dfa.graph.accepting().into_iter().map(LabelSet::of_language).collect();
        dfa = dfa.minimize(&mut Budget::new(limits)).map_err(explain)?;
    }
    budget.check_states(dfa.state_count()).map_err(explain)?;
    let tree = match trees {
        [only] => only.clone(),
        _ => Tree::new(Node::Alternation(trees.to_vec())),
    };
    let language = Language::new(dfa, &parser.names).written_as(&tree);
    Ok(VariantUnion { language, never_loses })
}

fn labelled_dfa(
    trees: &[Tree],
    symbols: Symbols,
    budget: &mut Budget,
) -> Result<ClassDfa, Exceeded> {
    let patterns: Vec<_> = trees.iter().cloned().map(EdgeList::single).collect();
    ClassDfa::minimal(&thompson(&patterns, symbols, budget)?, budget)
}

/// The first variant whose label is the lowest of no state.
fn first_loser(dfa: &ClassDfa, variants: usize) -> Option<usize> {
    let mut can_win = vec![false; variants];
    for winner in dfa.graph.labels.iter().filter_map(|set| set.labels().first()) {
        can_win[winner.index()] = true;
    }
    can_win.iter().position(|&can_win| !can_win)
}

fn never_wins(dfa: &ClassDfa) -> Error {
    match dfa.shortest_word() {
        None => Error::new("this pattern matches nothing", "correct it"),
        Some(word) => Error::new(
            format!("this pattern can never win: earlier ones take all its inputs, such as {word}"),
            "move it up, or narrow the earlier patterns",
        ),
    }
}

/// The expression's operands, joined with `|`.
fn alternation(expression: &Expression) -> Expression {
    let mut terms = vec![expression.terms[0].clone()];
    for operand in &expression.terms[1..] {
        terms.extend([operand.clone(), Term::Binary(Operator::Union)]);
    }
    Expression { terms, ..expression.clone() }
}
