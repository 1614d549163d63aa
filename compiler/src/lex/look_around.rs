//! Rules whose look-around sees more than one symbol.
//!
//! The lexer's own DFA takes each look-around to hold, and so finds the tokens of all other rules at
//! full speed. Where it finds one of these rules, a slower automaton for the exact rules decides.

use kleene_runtime::lex::Action;
use kleene_runtime::search::LetterMap;

use super::matches::{Reporting, RuleMatches};
use super::rules::{ParsedRules, Rule};
use super::winners::Ranking;
use crate::dfa::LabelSet;
use crate::dfa::look_around::{Aim, MarkedDfa};
use crate::search::{
    LookAroundPlan, SearchContext, SearchOptions, look_around_plan, look_around_product,
};
use crate::syntax::{Node, Tree};
use crate::{Arena, Budget, Error, Exceeded, Label, PatternId};

/// The automaton for the exact rules. Its labels are actions, and its tag is the end of the token.
pub struct RecheckPlan<'a> {
    pub letters: &'a LetterMap<'a>,
    pub search: LookAroundPlan<'a>,
}

/// The plan, and a warning for each rule that can never win.
pub fn recheck_plan<'a>(
    rules: &[Rule],
    parsed: &ParsedRules,
    options: SearchOptions,
    arena: &'a Arena,
) -> Result<(RecheckPlan<'a>, Vec<Error>), Error> {
    let explain =
        |exceeded: Exceeded| Error { pattern: culprit(parsed, options), ..exceeded.explain(None) };
    let budget = &mut Budget::new(options.limits);
    let context =
        &SearchContext::new(&parsed.trees, &[], &parsed.names, options, arena).map_err(explain)?;
    let product = look_around_product(Aim::End, context, budget).map_err(explain)?;
    let marked = MarkedDfa::new(&product, budget).map_err(explain)?;
    let matches = RuleMatches {
        letters: product.letters.clone(),
        graph: marked.graph.clone(),
        starts: marked.starts.clone(),
        reporting: Reporting::AfterMark(marked.mark),
    };
    let ranking = Ranking::new(&matches, &parsed.priorities);
    ranking.refuse_tie(rules, budget)?;

    let action = |winner: &Label| Label(rules[winner.index()].action.0);
    let mut actions = vec![LabelSet::EMPTY];
    for state in marked.graph.live_states() {
        actions.push(ranking.of(state).first().map(action).into_iter().collect());
    }
    let longest = marked.longest_match(actions, product, budget).map_err(explain)?;
    let plan = RecheckPlan {
        letters: context.letters().map_err(explain)?.map,
        search: look_around_plan(&longest, 1, context, budget).map_err(explain)?,
    };
    Ok((plan, ranking.losers(rules, budget)))
}

/// The rule whose look-around is too costly even without the other rules, if there is one. The trials
/// share one budget, so that a refusal takes at most twice as long for them.
fn culprit(parsed: &ParsedRules, options: SearchOptions) -> Option<PatternId> {
    let budget = &mut Budget::new(options.limits);
    let mut try_alone = |tree: &Tree| {
        let arena = Arena::new();
        let context =
            SearchContext::new(std::slice::from_ref(tree), &[], &parsed.names, options, &arena)?;
        let product = look_around_product(Aim::End, &context, budget)?;
        MarkedDfa::new(&product, budget)
    };
    let is_too_costly = |tree: &Tree| tree.properties().looks.around && try_alone(tree).is_err();
    parsed.trees.iter().position(is_too_costly).map(PatternId)
}

/// Takes the look-arounds out of the rules, and has each rule that had one ask for a second look.
pub fn loosen(rules: &mut [Rule], trees: &mut [Tree]) {
    for (rule, tree) in rules.iter_mut().zip(trees).filter(|it| it.1.properties().looks.around) {
        rule.action = Action::RECHECK;
        *tree = tree.fold(|tree, children| match tree.node() {
            Node::LookAround(_) => Tree::new(Node::Empty),
            _ => tree.with_children(children),
        });
    }
}
