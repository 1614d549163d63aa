//! The language of all the variants together, and the checks on it.

use crate::dfa::{ClassDfa, LabelSet, StateId};
use crate::nfa::thompson;
use crate::syntax::{Node, Tree, has_overhang};
use crate::{
    Budget, EdgeList, Error, Exceeded, Expression, Language, Limits, Operator, Parser, PatternId,
    Symbols, Term, Word, compile_expression,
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
    must_be_disjoint: bool,
) -> Result<VariantUnion, Error> {
    let explain = |exceeded| parser.explain(exceeded);
    let budget = &mut Budget::new(limits);
    let mut dfa = match labelled_dfa(trees, parser.symbols, budget) {
        Ok(dfa) => dfa,
        Err(exceeded) if trees.len() == 1 || must_be_disjoint => return Err(explain(exceeded)),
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
    if must_be_disjoint {
        check_disjoint(&dfa, expression)?;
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

/// The language of one variant.
pub fn of_one(tree: &Tree, parser: &Parser<'_>, limits: Limits) -> Result<Language, Error> {
    let dfa = labelled_dfa(std::slice::from_ref(tree), parser.symbols, &mut Budget::new(limits));
    Ok(Language::new(dfa.map_err(|it| parser.explain(it))?, &parser.names).written_as(tree))
}

/// A shortest word that leads to a state that passes `test`, and that state.
fn shortest_to(dfa: &ClassDfa, test: impl Fn(StateId) -> bool) -> Option<(Word, StateId)> {
    let mut marked = dfa.clone();
    for state in dfa.graph.live_states() {
        marked.graph.labels[state.index()] = LabelSet::of_language(test(state));
    }
    let word = marked.shortest_word()?;
    let state = dfa.state_after(&word);
    Some((word, state))
}

fn check_disjoint(labelled: &ClassDfa, expression: &Expression) -> Result<(), Error> {
    let labels = |state: StateId| labelled.graph.labels[state.index()].labels();
    let Some((word, state)) = shortest_to(labelled, |state| labels(state).len() > 1) else {
        return Ok(());
    };
    let [earlier, later] = [0, 1].map(|rank| labels(state)[rank].index());
    let other = &expression.patterns[earlier].text;
    let cause = format!("this pattern overlaps the earlier `{other}`: both match {word}");
    let help = "narrow one of them, or remove `disjoint` to let the earlier one win";
    Err(Error::new(cause, help).in_pattern(PatternId(later)))
}

/// Fails unless the bytes of a word are enough to tell that it has ended. `dfa` is the union of the
/// `trees`.
pub fn check_prefix_free(trees: &[Tree], dfa: &ClassDfa, limits: Limits) -> Result<(), Error> {
    if let Some(index) = trees.iter().position(has_overhang) {
        let cause = "with `prefix`, this pattern's last assertion could see the input after the value, or only the value";
        let help = r"remove it, and match what ends the value, such as `\r\n`";
        return Err(Error::new(cause, help).in_pattern(PatternId(index)));
    }
    let graph = &dfa.graph;
    let goes_on =
        |state| graph.is_accepting(state) && graph.row(state).iter().any(|it| !it.is_dead());
    let Some((short, state)) = shortest_to(dfa, goes_on) else { return Ok(()) };
    // A new start reads on from that state, and does not accept.
    let mut onward = dfa.clone();
    onward.graph.start = StateId(graph.size() as u32);
    onward.graph.next.extend(graph.row(state));
    onward.graph.labels.push(LabelSet::EMPTY);
    let onward = onward.minimize(&mut Budget::new(limits)).map_err(|it| it.explain(None))?;
    let mut long = short.clone();
    long.letters.extend(onward.shortest_word().into_iter().flat_map(|rest| rest.letters));
    Err(Error::new(
        format!("`prefix` cannot tell when to stop: {short} matches, and so does {long}"),
        r"end each pattern with something that cannot be read on from, such as `\r\n`",
    ))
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
pub fn alternation(expression: &Expression) -> Expression {
    let mut terms = vec![expression.terms[0].clone()];
    for operand in &expression.terms[1..] {
        terms.extend([operand.clone(), Term::Binary(Operator::Union)]);
    }
    Expression { terms, ..expression.clone() }
}
