//! Saying no more than a schema needs to say.
//!
//! Beside `minLength` and `maxLength`, `.{1,64}` says nothing, and `[a-z]{1,2000}` need only say
//! `[a-z]+`. Each such change is a guess. It is kept if the automata show that the conditions and the
//! lengths together still give the same language, so a bad guess cannot make a schema wrong.

use std::collections::BTreeSet;

use super::condition::{Condition, concat, items};
use crate::dfa::ClassDfa;
use crate::syntax::{LookSet, Node, Repeat, Tree};
use crate::{Budget, Exceeded, Language, Limits, Operator, Symbols};

/// The most counts of one pattern that it is tried without.
const MAX_RELAXED_COUNTS: usize = 3;

/// Conditions that the words of `language` meet, and no other string of the given lengths. `None` if
/// the language was not written with a few patterns.
pub fn conditions(
    language: &Language,
    min_length: u32,
    max_length: Option<u32>,
    limits: Limits,
) -> Option<Vec<Condition>> {
    let mut conditions = Condition::of_formula(language.formula.as_ref()?)?.conjuncts();
    let lengths = Condition::Matches(Tree::anything(Symbols::Chars, min_length, max_length));
    // The conditions are right after each step, so those of a search that is cut short will do.
    let _ = simplify(&mut conditions, &lengths, &language.dfa, &mut Budget::new(limits));
    Some(conditions)
}

fn simplify(
    conditions: &mut Vec<Condition>,
    lengths: &Condition,
    language: &ClassDfa,
    budget: &mut Budget,
) -> Result<(), Exceeded> {
    for index in (0..conditions.len()).rev() {
        let mut others = conditions.clone();
        others[index] = lengths.clone();
        let others = Condition::AllOf(others).dfa(budget)?;
        if others == *language {
            conditions.remove(index);
            continue;
        }
        for guess in guesses(&conditions[index]) {
            if others.product(Operator::Intersection, &guess.dfa(budget)?, budget)? == *language {
                conditions.splice(index..=index, guess.conjuncts());
                break;
            }
        }
    }
    Ok(())
}

/// Conditions that are shorter to write than `condition`, and may do as well. The best is first.
fn guesses(condition: &Condition) -> Vec<Condition> {
    match condition {
        Condition::Matches(tree) => searches(tree).into_iter().chain(relaxed(tree)).collect(),
        Condition::Not(refused) => guesses(refused).into_iter().map(Condition::negated).collect(),
        Condition::AnyOf(parts) => {
            let best = |part: &Condition| guesses(part).into_iter().next();
            let parts = parts.iter().map(|part| best(part).unwrap_or_else(|| part.clone()));
            vec![Condition::AnyOf(parts.collect())]
        }
        Condition::Contains(_) | Condition::AllOf(_) => Vec::new(),
    }
}

/// `.*word.*` as a search for `word`, first alone and then together with `.*`. An unambiguous regex
/// for the whole has to spell out each way in which `word` can begin and fail.
fn searches(tree: &Tree) -> Vec<Condition> {
    let is_star =
        |item: &Tree| matches!(item.node(), Node::Repeat(Repeat { min: 0, max: None, .. }));
    let items = items(tree);
    let [star, rest @ ..] = &items[..] else { return Vec::new() };
    let Some(last) = rest.iter().rposition(|item| !is_star(item)) else { return Vec::new() };
    let word = concat(&rest[..=last]);
    let is_searchable =
        word.properties().max_len.is_some() && word.properties().looks == LookSet::NONE;
    if !is_star(star) || last + 1 == rest.len() || !is_searchable {
        return Vec::new();
    }
    let search = Condition::Contains(word);
    vec![search.clone(), Condition::AllOf(vec![Condition::Matches(star.clone()), search])]
}

/// For each of a pattern's highest counts, the pattern with `+` or `*` for the repeats that have it.
fn relaxed(tree: &Tree) -> Vec<Condition> {
    let count = |node: &Node| match node {
        Node::Repeat(repeat) => repeat.max.unwrap_or(repeat.min),
        _ => 1,
    };
    let without = |dropped| {
        tree.fold(|tree, mut children: Vec<Tree>| match tree.node() {
            Node::Repeat(repeat) if count(tree.node()) == dropped => {
                let (body, min) = (children.remove(0), repeat.min.min(1));
                Tree::new(Node::Repeat(Repeat { body, min, max: None, ..*repeat }))
            }
            _ => tree.with_children(children),
        })
    };
    let counts: BTreeSet<u32> = tree.nodes().map(count).filter(|&count| count > 1).collect();
    counts.into_iter().rev().take(MAX_RELAXED_COUNTS).map(without).map(Condition::Matches).collect()
}
