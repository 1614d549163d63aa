//! The minimal DFA of a lexer, whose states each have one action.

use kleene_runtime::lex::Accept;

use super::keywords::{KeywordRole, Keywords};
use super::matches::RuleMatches;
use super::rules::Rule;
use super::winners::Ranking;
use crate::dfa::alphabet::Alphabet;
use crate::dfa::{Graph, LabelSet, Letter, StateId, hopcroft_from};
use crate::interner::Interner;
use crate::{Budget, Exceeded, Label};

/// The labels that make minimization keep different matches apart.
fn to_labels(accept: Option<Accept>) -> LabelSet {
    accept.map(|accept| Label(accept.pack())).into_iter().collect()
}

fn from_labels(labels: &LabelSet) -> Option<Accept> {
    labels.labels().first().map(|label| Accept::unpack(label.0))
}

pub struct LexDfa {
    pub alphabet: Alphabet,
    /// The classes, then the end of the input, and then any for invalid bytes.
    pub letters: Vec<Letter>,
    pub graph: Graph,
    /// For each neighbour behind the token.
    pub starts: Vec<StateId>,
}

impl LexDfa {
    pub fn new(
        rules: &[Rule],
        matches: &RuleMatches,
        ranking: &Ranking,
        keywords: &Keywords,
        budget: &mut Budget,
    ) -> Result<Self, Exceeded> {
        let mut graph = matches.graph.clone();
        for state in graph.live_states() {
            let role = |rule: &Label| keywords.roles[rule.index()];
            let winner = ranking.of(state).iter().find(|rule| role(rule) != KeywordRole::Keyword);
            graph.labels[state.index()] = to_labels(winner.map(|rule| Accept {
                action: rules[rule.index()].action,
                is_late: matches.is_late(),
                is_host: role(rule) == KeywordRole::Host,
            }));
        }
        if matches.is_late() {
            budget.spend(8 * graph.next.len(), 16 * graph.next.len())?;
            graph = report_early(&graph);
        }
        let minimal = hopcroft_from(&graph, &matches.starts, &|_| 0, budget)?;
        budget.check_states(minimal.graph.size() - 1)?;
        let dfa = Self {
            alphabet: matches.letters.alphabet.clone(),
            letters: matches.letters.letters.clone(),
            graph: minimal.graph,
            starts: minimal.starts,
        };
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

    /// Merges the classes that lead to the same states, and that look the same behind a token.
    fn with_fewest_classes(self) -> Self {
        let Self { alphabet, letters, graph, starts } = self;
        let mut columns = Interner::new();
        let mut column_of_class = Vec::new();
        for class in alphabet.classes() {
            let cells = graph.next.iter().skip(class.index()).step_by(graph.letters);
            let mut column: Vec<u32> = cells.map(|next| next.0).collect();
            column.push(letters[class.index()].behind.0.into());
            column_of_class.push(columns.intern(&column).0 as usize);
        }
        let runs = alphabet.runs().map(|(first, _, class)| (first, column_of_class[class.index()]));
        let (merged, _) = Alphabet::from_keys(alphabet.symbols, runs, columns.len());

        let classes = merged.representatives().into_iter().map(|it| alphabet.class(it).index());
        let kept: Vec<usize> = classes.chain(alphabet.class_count()..letters.len()).collect();
        let rows = graph.next.chunks(graph.letters);
        let next = rows.flat_map(|row| kept.iter().map(|&letter| row[letter])).collect();
        Self {
            alphabet: merged,
            letters: kept.iter().map(|&letter| letters[letter]).collect(),
            graph: Graph { letters: kept.len(), next, ..graph },
            starts,
        }
    }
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
