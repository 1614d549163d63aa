//! The matches of rules that have a lazy repeat, or a look-around that sees more than one symbol.
//!
//! Such a rule's match can depend on any amount of the text after it, so these are found as a
//! [`MarkedDfa`].

use super::matches::{Reporting, RuleMatches, lexer_letters};
use super::rules::{has_lazy_repeat, nfa_of};
use crate::HaystackKind;
use crate::dfa::Letters;
use crate::dfa::look_around::{Aim, Eliminated, MarkedDfa, eliminate};
use crate::limits::Growth;
use crate::nfa::{Nfa, NfaState, NfaStateId};
use crate::syntax::{LookSet, LookSide, Tree};
use crate::{Budget, Error, Exceeded, Limits, Neighbour, PatternId, Symbols};

/// `nfa` is that of the `trees`.
pub fn marked_matches(
    mut nfa: Nfa,
    trees: &[Tree],
    source: HaystackKind,
    budget: &mut Budget,
) -> Result<RuleMatches, Exceeded> {
    // The product must tell the end of the input from a symbol, even if no rule does.
    nfa.looks = nfa.looks.union(LookSet { any: true, ..LookSet::NONE });
    let letters = lexer_letters(&nfa, source, budget)?;
    let lazy_starts = split_off_lazy_rules(&mut nfa, trees);
    let product = eliminate(&nfa, &letters, Aim::End, false, budget)?;
    let mut dfas = vec![MarkedDfa::all_matches(&product, budget)?];
    // Priorities hold only within a rule, so each of these is determinized by itself.
    for start in lazy_starts {
        nfa.start = start;
        let alone = eliminate(&nfa, &letters, Aim::End, false, budget)?;
        dfas.push(MarkedDfa::preferred_matches(&alone, budget)?);
    }
    // The first is usually far the largest, so it is joined last, and copied only once.
    let last = dfas.pop().expect("the greedy rules have a DFA");
    let MarkedDfa { graph, mut starts } =
        dfas.iter().try_rfold(last, |others, dfa| dfa.union(&others, budget))?;

    let looks_behind = nfa.look_arounds.iter().any(|it| it.kind.side == LookSide::Behind);
    if !looks_behind {
        starts = Neighbour::ALL.map(|it| starts[context_after(it, &letters, &product)]).into();
    }
    Ok(RuleMatches {
        reporting: Reporting::AfterMark(MarkedDfa::mark(&letters)),
        letters,
        graph,
        starts,
        next_contexts: looks_behind.then_some(product.next_contexts),
    })
}

/// Takes the rules with a lazy repeat out of the NFA's start, and gives their own starts.
fn split_off_lazy_rules(nfa: &mut Nfa, trees: &[Tree]) -> Vec<NfaStateId> {
    if !trees.iter().any(has_lazy_repeat) {
        return Vec::new();
    }
    let (mut lazy, mut greedy) = (Vec::new(), Vec::new());
    // Thompson's construction joins the rules with a chain of splits.
    let mut rest = nfa.start;
    for (index, tree) in trees.iter().enumerate() {
        let start = match nfa.states[rest.0 as usize] {
            NfaState::Split { first, second } if index + 1 < trees.len() => {
                rest = second;
                first
            }
            _ => rest,
        };
        if has_lazy_repeat(tree) { lazy.push(start) } else { greedy.push(start) }
    }
    // A state that leads only to itself matches nothing, and keeps the chain from being empty.
    let stuck = NfaStateId(nfa.states.len() as u32);
    nfa.push(NfaState::Split { first: stuck, second: stuck });
    nfa.start = nfa.push_split(&greedy, stuck);
    lazy
}

/// Without a look-behind, a context is only the neighbour behind. The first is that of the input's start.
fn context_after(behind: Neighbour, letters: &Letters, product: &Eliminated) -> usize {
    let letter = letters.symbols().find(|&letter| letters.letters[letter].behind == behind);
    letter.map_or(0, |letter| product.next_contexts[letter] as usize)
}

/// The error for a limit that was passed on the way from these rules to their DFA.
pub fn explain_limit(
    exceeded: Exceeded,
    trees: &[Tree],
    symbols: Symbols,
    source: HaystackKind,
    limits: Limits,
) -> Error {
    if trees.iter().any(|tree| tree.properties().looks.around) {
        let pattern = costly_rule(trees, symbols, source, limits);
        return Error { pattern, ..exceeded.explain(None) };
    }
    // Lazy repeats pass through the stages for look-around, which must not be blamed for them.
    let growth =
        if exceeded.growth == Growth::LookAround { Growth::Subsets } else { exceeded.growth };
    Exceeded { growth, ..exceeded }.explain(None)
}

/// The rule whose look-around is too costly even without the other rules, if there is one. The trials
/// share one budget, so that a refusal takes at most twice as long for them.
fn costly_rule(
    trees: &[Tree],
    symbols: Symbols,
    source: HaystackKind,
    limits: Limits,
) -> Option<PatternId> {
    let budget = &mut Budget::new(limits);
    let mut try_alone = |tree: &Tree| {
        let alone = std::slice::from_ref(tree);
        marked_matches(nfa_of(alone, symbols, source, budget)?, alone, source, budget)
    };
    let is_too_costly = |tree: &Tree| tree.properties().looks.around && try_alone(tree).is_err();
    trees.iter().position(is_too_costly).map(PatternId)
}
