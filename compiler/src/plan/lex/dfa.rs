//! The minimal DFA of a lexer, whose states each have one action.

use kleene_search::lex::Accept;

use super::keywords::{KeywordRole, Keywords};
use super::labels::{from_labels, to_labels};
use super::matches::{Reporting, RuleMatches};
use super::open_ends::{MarkUpdate, UnmarkedDfa, follow_open_ends};
use super::rules::Rule;
use super::winners::Ranking;
use crate::dfa::alphabet::Alphabet;
use crate::dfa::look_around::MarkedDfa;
use crate::dfa::{Graph, LabelSet, Letter, StateId, hopcroft_from};
use crate::interner::Interner;
use crate::{Budget, Exceeded, Label, Neighbour};

pub struct LexDfa {
    pub alphabet: Alphabet,
    /// The classes, then the end of the input, and then any for invalid bytes.
    pub letters: Vec<Letter>,
    pub graph: Graph,
    /// For each context or, if there are none, for each neighbour behind the token.
    pub starts: Vec<StateId>,
    /// `next_contexts[context][letter]`, if the start depends on more than a neighbour.
    pub next_contexts: Option<Vec<u32>>,
    /// For each state.
    pub updates: Vec<MarkUpdate>,
}

impl LexDfa {
    pub fn new(
        rules: &[Rule],
        matches: &RuleMatches,
        ranking: &Ranking,
        keywords: &Keywords,
        budget: &mut Budget,
    ) -> Result<Self, Exceeded> {
        let winners = with_winners(rules, matches, ranking, keywords);
        let UnmarkedDfa { graph, starts, updates } = without_delay(winners, matches, budget)?;
        let mut kinds = Interner::new();
        let colours: Vec<u32> =
            updates.iter().map(|it| kinds.intern(&Vec::from_iter(it.key())).0).collect();
        let colour = |state: StateId| colours.get(state.index()).copied().unwrap_or_default();
        let minimal = hopcroft_from(&graph, &starts, &colour, budget)?;
        budget.check_states(minimal.graph.size() - 1)?;

        let update = |state: &StateId| updates.get(state.index()).cloned().unwrap_or_default();
        let mut dfa = Self {
            alphabet: matches.letters.alphabet.clone(),
            letters: matches.letters.letters.clone(),
            graph: minimal.graph,
            starts: minimal.starts,
            next_contexts: matches.next_contexts.clone(),
            updates: minimal.originals.iter().map(update).collect(),
        };
        if !dfa.looks_behind() {
            dfa.starts = vec![dfa.starts[0]; Neighbour::COUNT];
            dfa.next_contexts = None;
        }
        Ok(dfa.with_fewest_classes())
    }

    pub fn accept(&self, state: StateId) -> Option<Accept> {
        from_labels(&self.graph.labels[state.index()])
    }

    /// Whether a token's first state depends on what lies behind it.
    pub fn looks_behind(&self) -> bool {
        self.starts.iter().any(|&start| start != self.starts[0])
    }

    /// Whether no letter leads on from `state`.
    pub fn is_final(&self, state: StateId) -> bool {
        self.graph.row(state).iter().all(|next| next.is_dead())
    }

    /// Whether `state` keeps a mark, or reports a match that ends at one.
    pub fn has_marks(&self, state: StateId) -> bool {
        !self.updates[state.index()].fates.is_empty()
    }

    /// Whether no token can hold the letter that leads to `state`.
    pub fn is_outside(&self, state: StateId) -> bool {
        self.updates[state.index()].is_outside
            || (self.accept(state).is_some_and(|accept| accept.is_late) && self.is_final(state))
    }

    /// Merges the classes that lead to the same states, and that look the same behind a token.
    fn with_fewest_classes(self) -> Self {
        let Self { alphabet, letters, graph, starts, next_contexts, updates } = self;
        let mut columns = Interner::new();
        let mut column_of_class = Vec::new();
        for class in alphabet.classes() {
            let cells = graph.next.iter().skip(class.index()).step_by(graph.letters);
            let mut column: Vec<u32> = cells.map(|next| next.0).collect();
            column
                .extend(next_contexts.iter().flatten().skip(class.index()).step_by(graph.letters));
            column.push(letters[class.index()].behind.0.into());
            column_of_class.push(columns.intern(&column).0 as usize);
        }
        let runs = alphabet.runs().map(|(first, _, class)| (first, column_of_class[class.index()]));
        let (merged, _) = Alphabet::from_keys(alphabet.symbols, runs, columns.len());

        let classes = merged.representatives().into_iter().map(|it| alphabet.class(it).index());
        let kept: Vec<usize> = classes.chain(alphabet.class_count()..letters.len()).collect();
        let next = columns_of(&graph.next, letters.len(), &kept);
        Self {
            alphabet: merged,
            letters: kept.iter().map(|&letter| letters[letter]).collect(),
            graph: Graph { letters: kept.len(), next, ..graph },
            starts,
            next_contexts: next_contexts.map(|next| columns_of(&next, letters.len(), &kept)),
            updates,
        }
    }
}

/// The `kept` columns of a table whose rows have this `width`.
fn columns_of<T: Copy>(cells: &[T], width: usize, kept: &[usize]) -> Vec<T> {
    cells.chunks(width).flat_map(|row| kept.iter().map(|&column| row[column])).collect()
}

/// The graph of the matches, with the best rule's action in place of each state's rules.
fn with_winners(
    rules: &[Rule],
    matches: &RuleMatches,
    ranking: &Ranking,
    keywords: &Keywords,
) -> Graph {
    let role = |rule: &Label| keywords.roles[rule.index()];
    let mut graph = matches.graph.clone();
    for state in graph.live_states() {
        let winner = ranking.of(state).iter().find(|rule| role(rule) != KeywordRole::Keyword);
        graph.labels[state.index()] = to_labels(winner.map(|rule| Accept {
            action: rules[rule.index()].action,
            is_late: matches.is_late(),
            is_host: role(rule) == KeywordRole::Host,
        }));
    }
    graph
}

/// The DFA that reports each of the `winners` as soon as it is certain.
fn without_delay(
    winners: Graph,
    matches: &RuleMatches,
    budget: &mut Budget,
) -> Result<UnmarkedDfa, Exceeded> {
    let graph = match matches.reporting {
        Reporting::AtOnce => winners,
        Reporting::OneLetterLate => {
            budget.spend(8 * winners.next.len(), 16 * winners.next.len())?;
            report_early(&winners)
        }
        Reporting::AfterMark(mark) => {
            let marked = MarkedDfa::minimal(&winners, &matches.starts, budget)?;
            return follow_open_ends(&marked, mark, budget);
        }
    };
    Ok(UnmarkedDfa { graph, starts: matches.starts.clone(), updates: Vec::new() })
}

/// Reports a match at once where every next letter would report it, so that only the rules with
/// assertions wait for a letter.
///
/// Each state gets a twin without its late report, to which the edges from such places lead.
fn report_early(late: &Graph) -> Graph {
    let twin = |state: StateId| StateId(state.0 + late.size() as u32);
    let mut graph = late.clone();
    let mut twin_labels = vec![LabelSet::EMPTY; late.size()];
    for state in late.live_states() {
        let row = late.row(state);
        let labels = &late.labels[row[0].index()];
        let Some(accept) = from_labels(labels) else { continue };
        if row.iter().any(|next| late.labels[next.index()] != *labels) {
            continue;
        }
        let early = to_labels(Some(Accept { is_late: false, ..accept }));
        graph.labels[state.index()] = early.clone();
        twin_labels[state.index()] = early;
        for next in &mut graph.next[state.index() * late.letters..][..late.letters] {
            *next = twin(*next);
        }
    }
    graph.labels.extend(twin_labels);
    graph.next.extend_from_within(..);
    graph
}
