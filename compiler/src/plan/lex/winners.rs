//! Which rule wins where several match the same text: the one with the highest priority.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use super::matches::RuleMatches;
use super::rules::Rule;
use crate::dfa::StateId;
use crate::syntax::{Node, Tree};
use crate::{Budget, Error, Label, PatternId};

/// The rules that each state reports, the best first.
pub struct Ranking<'a> {
    matches: &'a RuleMatches,
    priorities: &'a [u64],
    by_state: Vec<Vec<Label>>,
}

impl<'a> Ranking<'a> {
    pub fn new(matches: &'a RuleMatches, priorities: &'a [u64]) -> Self {
        let mut by_state = Vec::new();
        for labels in &matches.graph.labels {
            let mut labels = labels.labels().to_vec();
            labels.sort_by_key(|label| Reverse(priorities[label.index()]));
            by_state.push(labels);
        }
        Self { matches, priorities, by_state }
    }

    pub fn of(&self, state: StateId) -> &[Label] {
        &self.by_state[state.index()]
    }

    /// An error for each pair of rules that share the highest priority on some text. Where more than
    /// two do, the first is paired with each of the others.
    pub fn ties(&self, rules: &[Rule], budget: &mut Budget) -> Vec<Error> {
        let mut pairs = BTreeSet::new();
        for labels in &self.by_state {
            if let [first, others @ ..] = self.best(labels) {
                pairs.extend(others.iter().map(|&other| (other, *first)));
            }
        }
        pairs
            .into_iter()
            .map(|(later, earlier)| self.tie([earlier, later], rules, budget))
            .collect()
    }

    fn tie(&self, pair: [Label; 2], rules: &[Rule], budget: &mut Budget) -> Error {
        let is_tie = |labels: &[Label]| pair.iter().all(|rule| self.best(labels).contains(rule));
        let text = self.example(is_tie, budget).unwrap_or_else(|| "the same text".into());
        let [first, second] = pair.map(|label| &rules[label.index()].name);
        let priority = self.priority(pair[0]);
        let cause = format!("{first} and {second} both match {text}, with priority {priority}");
        let help =
            format!("give the one that should win `priority = {}`", u128::from(priority) + 1);
        Error::new(cause, help).in_pattern(PatternId(pair[1].index()))
    }

    /// An error for each rule that has the highest priority on no text, unless that is meant.
    pub fn losers(&self, rules: &[Rule], trees: &[Tree], budget: &mut Budget) -> Vec<Error> {
        let mut wins = vec![false; rules.len()];
        for winner in self.by_state.iter().flat_map(|labels| self.best(labels)) {
            wins[winner.index()] = true;
        }
        let is_meant = |index: usize| rules[index].may_lose || is_empty_class(&trees[index]);
        let losers = (0..rules.len()).filter(|&index| !wins[index] && !is_meant(index));
        let error =
            |index| self.loss(Label(index as u32), rules, budget).in_pattern(PatternId(index));
        losers.map(error).collect()
    }

    fn loss(&self, loser: Label, rules: &[Rule], budget: &mut Budget) -> Error {
        const OTHERWISE: &str = "remove it, or add `#[allow(unreachable_patterns)]`";
        let name = &rules[loser.index()].name;
        let Some(&[winner, ..]) =
            self.by_state.iter().map(Vec::as_slice).find(|labels| labels.contains(&loser))
        else {
            return Error::new(
                format!("{name} can never match"),
                format!("correct it, {OTHERWISE}"),
            );
        };
        let is_loss = |labels: &[Label]| labels.first() == Some(&winner) && labels.contains(&loser);
        let text = self.example(is_loss, budget).unwrap_or_else(|| "its text".into());
        let cause = format!(
            "{name} can never win: it has priority {}, and {text} goes to {}, which has {}",
            self.priority(loser),
            rules[winner.index()].name,
            self.priority(winner),
        );
        let enough = u128::from(self.priority(winner)) + 1;
        Error::new(cause, format!("give it `priority = {enough}`, {OTHERWISE}"))
    }

    /// Those of a state's rules that have the highest priority.
    fn best<'b>(&self, labels: &'b [Label]) -> &'b [Label] {
        let are_tied = |left: &Label, right: &Label| self.priority(*left) == self.priority(*right);
        labels.chunk_by(are_tied).next().unwrap_or_default()
    }

    fn priority(&self, rule: Label) -> u64 {
        self.priorities[rule.index()]
    }

    /// A shortest text with such rules. Past the budget an error goes without one, and keeps its cause.
    fn example(&self, is_wanted: impl Fn(&[Label]) -> bool, budget: &mut Budget) -> Option<String> {
        let text = self.matches.shortest_text(|state| is_wanted(self.of(state)), budget);
        Some(text.ok()??.to_string())
    }
}

/// Whether the rule is one such as `[^\s\S]`, which matches nothing on purpose.
fn is_empty_class(tree: &Tree) -> bool {
    matches!(tree.node(), Node::Class(class) if class.set.points().is_empty())
}
