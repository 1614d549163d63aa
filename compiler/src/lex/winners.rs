//! Which rule wins where several match the same text: the one with the highest priority.

use std::cmp::Reverse;

use super::matches::RuleMatches;
use super::rules::Rule;
use crate::dfa::StateId;
use crate::{Budget, Error, Exceeded, Label, PatternId, Word};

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

    /// Fails if two rules share the highest priority on some text.
    pub fn refuse_tie(&self, rules: &[Rule], budget: &mut Budget) -> Result<(), Error> {
        let is_tie = |pair: &&[Label; 2]| self.priority(pair[0]) == self.priority(pair[1]);
        let Some(pair) = self.by_state.iter().find_map(|it| it.first_chunk().filter(is_tie)) else {
            return Ok(());
        };
        let text = self.shortest_text(|labels| labels.starts_with(pair), budget);
        let text = text.map_err(|exceeded| exceeded.explain(None))?;
        let [first, second] = pair.map(|label| &rules[label.index()].name);
        let priority = self.priority(pair[0]);
        let text = text.map_or("the same text".into(), |text| text.to_string());
        let cause = format!("{first} and {second} both match {text}, with priority {priority}");
        let help =
            format!("give the one that should win `priority = {}`", u128::from(priority) + 1);
        Err(Error::new(cause, help).in_pattern(PatternId(pair[1].index())))
    }

    /// A warning for each rule that wins on no text.
    pub fn losers(&self, rules: &[Rule], budget: &mut Budget) -> Vec<Error> {
        let mut wins = vec![false; rules.len()];
        for winner in self.by_state.iter().filter_map(|labels| labels.first()) {
            wins[winner.index()] = true;
        }
        let losers = (0..rules.len()).filter(|&index| !wins[index]);
        let warn =
            |index| self.loss(Label(index as u32), rules, budget).in_pattern(PatternId(index));
        losers.map(warn).collect()
    }

    fn loss(&self, loser: Label, rules: &[Rule], budget: &mut Budget) -> Error {
        let name = &rules[loser.index()].name;
        let Some(&[winner, ..]) =
            self.by_state.iter().map(Vec::as_slice).find(|labels| labels.contains(&loser))
        else {
            return Error::new(format!("{name} matches no text"), "correct it or remove it");
        };
        // A warning must not fail the build, so past the budget it goes without its example.
        let is_loss = |labels: &[Label]| labels.first() == Some(&winner) && labels.contains(&loser);
        let text = self.shortest_text(is_loss, budget).ok().flatten();
        let text = text.map_or("its text".into(), |text| text.to_string());
        let cause = format!(
            "{name} can never win: it has priority {}, and {text} goes to {}, which has {}",
            self.priority(loser),
            rules[winner.index()].name,
            self.priority(winner),
        );
        Error::new(
            cause,
            "raise its `priority`, remove it, or add `#[allow(unreachable_patterns)]`",
        )
    }

    fn priority(&self, rule: Label) -> u64 {
        self.priorities[rule.index()]
    }

    fn shortest_text(
        &self,
        is_wanted: impl Fn(&[Label]) -> bool,
        budget: &mut Budget,
    ) -> Result<Option<Word>, Exceeded> {
        self.matches.shortest_text(|state| is_wanted(self.of(state)), budget)
    }
}
