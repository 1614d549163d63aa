//! The DFA whose states name all the rules that match.

use crate::HaystackKind;
use crate::dfa::{
    ClassDfa, Graph, LabelSet, Letter, Letters, MatchKind, Report, Start, StateId, hopcroft_from,
    subset_construction,
};
use crate::nfa::Nfa;
use crate::plan::search::letters::invalid_letters;
use crate::{Budget, Exceeded, Neighbour, SymbolSet, Symbols, Word};

pub struct RuleMatches {
    /// The classes, then the end of the input, and then those for invalid bytes, if any can be met.
    pub letters: Letters,
    /// Its labels are the indices of rules.
    pub graph: Graph,
    /// For each context or, if there are none, for each neighbour behind the token.
    pub starts: Vec<StateId>,
    /// `next_contexts[context][letter]`, if a look-behind sees more than a neighbour.
    pub next_contexts: Option<Vec<u32>>,
    pub reporting: Reporting,
}

/// The text that a state's labels are for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Reporting {
    /// All that has been read.
    AtOnce,
    /// All but the last letter, which an assertion may have had to see.
    OneLetterLate,
    /// What came before this letter, which is the mark of a `MarkedDfa`.
    AfterMark(usize),
}

impl RuleMatches {
    pub fn new(nfa: &Nfa, source: HaystackKind, budget: &mut Budget) -> Result<Self, Exceeded> {
        let letters = lexer_letters(nfa, source, budget)?;
        let end = letters.alphabet.class_count();
        // A neighbour that no letter shows is never met, and needs no start of its own.
        let is_shown = |behind| letters.letters.iter().any(|letter| letter.behind == behind);
        let starts = Neighbour::ALL.map(|behind| Start {
            behind: if is_shown(behind) { behind } else { letters.edge },
            is_anchored: true,
        });
        let (report, reporting) = match nfa.looks.any {
            true => (Report::OneLetterLate { end }, Reporting::OneLetterLate),
            false => (Report::AtEnd, Reporting::AtOnce),
        };
        let (graph, starts) =
            subset_construction(nfa, &letters, MatchKind::All, report, &starts, budget)?;
        Ok(Self { letters, graph, starts, next_contexts: None, reporting })
    }

    pub fn is_late(&self) -> bool {
        self.reporting == Reporting::OneLetterLate
    }

    /// The states that report the matches of `word`, one for each thing that may lie around it.
    pub fn reports_of(&self, word: &[u8]) -> Vec<StateId> {
        let alphabet = &self.letters.alphabet;
        let symbols = SymbolSet::sequence(word, alphabet.symbols);
        let step = |state, symbol: &SymbolSet| {
            self.graph.row(state)[alphabet.class(symbol.points()[0]).index()]
        };
        let mut reports = Vec::new();
        for start in self.distinct_starts() {
            let state = symbols.iter().fold(start, step);
            match self.reporting {
                Reporting::AtOnce => reports.push(state),
                Reporting::OneLetterLate => reports.extend(self.graph.row(state)),
                Reporting::AfterMark(mark) => reports.push(self.graph.row(state)[mark]),
            }
        }
        reports.sort();
        reports.dedup();
        match self.reporting {
            Reporting::AfterMark(_) => self.reachable(reports),
            _ => reports,
        }
    }

    /// These states, and all that symbols lead to from them.
    fn reachable(&self, mut pending: Vec<StateId>) -> Vec<StateId> {
        let mut is_found = vec![false; self.graph.size()];
        let mut found = Vec::new();
        while let Some(state) = pending.pop() {
            if !std::mem::replace(&mut is_found[state.index()], true) {
                found.push(state);
                pending.extend(self.letters.symbols().map(|letter| self.graph.row(state)[letter]));
            }
        }
        found
    }

    /// The most readable of the shortest texts whose matches are reported by a state that `is_wanted`.
    pub fn shortest_text(
        &self,
        is_wanted: impl Fn(StateId) -> bool,
        budget: &mut Budget,
    ) -> Result<Option<Word>, Exceeded> {
        budget.spend(4 * self.graph.next.len(), 0)?;
        let mut graph = self.graph.clone();
        for state in self.graph.live_states() {
            let reports = if self.is_late() { self.graph.row(state) } else { &[state] };
            let is_accepting = reports.iter().any(|&report| is_wanted(report));
            graph.labels[state.index()] = LabelSet::of_language(is_accepting);
        }
        let mut texts = Vec::new();
        for start in self.distinct_starts() {
            let mut graph = hopcroft_from(&graph, &[start], &|_| 0, budget)?.graph;
            if let Reporting::AfterMark(mark) = self.reporting {
                graph = before_mark(graph, mark, budget)?;
            }
            let dfa = ClassDfa { alphabet: self.letters.alphabet.clone(), graph };
            texts.extend(dfa.shortest_word());
        }
        Ok(texts.into_iter().min_by_key(|text| text.letters.len()))
    }

    fn distinct_starts(&self) -> Vec<StateId> {
        let mut starts = self.starts.clone();
        starts.sort();
        starts.dedup();
        starts
    }
}

/// The letters of [`RuleMatches`].
pub fn lexer_letters(
    nfa: &Nfa,
    source: HaystackKind,
    budget: &mut Budget,
) -> Result<Letters, Exceeded> {
    let Nfa { symbols, sets, looks, neighbours, .. } = nfa;
    let mut letters = Letters::new(*symbols, sets, *looks, neighbours, budget)?;
    letters.letters.push(Letter { ahead: letters.edge, behind: letters.edge });
    if source == HaystackKind::Bytes && *symbols == Symbols::Chars {
        letters.letters.extend(invalid_letters(*looks));
    }
    Ok(letters)
}

/// The DFA for what comes before the mark in the words of a minimal one.
fn before_mark(mut graph: Graph, mark: usize, budget: &mut Budget) -> Result<Graph, Exceeded> {
    for state in graph.live_states() {
        let marked = &mut graph.next[state.index() * graph.letters + mark];
        graph.labels[state.index()] = LabelSet::of_language(!marked.is_dead());
        *marked = StateId::DEAD;
    }
    Ok(hopcroft_from(&graph, &[graph.start], &|_| 0, budget)?.graph)
}
