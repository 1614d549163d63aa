//! From a DFA over marked words to one that reads the input, which has no mark.
//!
//! A state follows the marked DFA as if the mark were still to come, and also from each earlier place
//! where it could have stood. Such a place is an *open end* until the text after it decides for or
//! against it. An end that is decided for closes all the earlier ones, as the longest match wins. Of
//! two that have come to the same state only the later can win, so the open ends are few.
//!
//! The scan keeps their positions as *marks*, and each state says what becomes of those.
//!
//! Take the rules `a` and `ab(?=cd)`. After `ab` the end at 2 is open, and the scan marks it; the end at 1
//! is certain already. After `abc` the mark is kept. A `d` then decides for it, and the token is `ab`. Any
//! other letter drops the mark, and the token is `a`.

use kleene_search::lex::{Accept, MarkFate};

use super::labels::{from_labels, to_labels};
use crate::dfa::look_around::MarkedDfa;
use crate::dfa::{Explorer, Graph, StateId};
use crate::limits::Growth;
use crate::{Budget, Exceeded};

/// What is charged for each part of a state's key, on each edge.
const KEY_WORK: usize = 10;

/// What a state tells the scan besides its match.
#[derive(Clone, Debug, Default)]
pub struct MarkUpdate {
    /// For each mark, the oldest first, and then for the place before the last letter. Any further ones
    /// are dropped.
    pub fates: Vec<MarkFate>,
    /// Whether no token can hold the last letter.
    pub is_outside: bool,
}

impl MarkUpdate {
    pub fn key(&self) -> impl Iterator<Item = u32> {
        self.fates.iter().map(|&fate| fate as u32).chain([self.is_outside.into()])
    }
}

pub struct UnmarkedDfa {
    /// Its labels are those of [`to_labels`].
    pub graph: Graph,
    pub starts: Vec<StateId>,
    /// For each state, or empty if the scan needs no marks.
    pub updates: Vec<MarkUpdate>,
}

/// The labels of `marked` are those of [`to_labels`]. In the result, the letter `mark` is the end of
/// the input again.
pub fn follow_open_ends(
    marked: &MarkedDfa,
    mark: usize,
    budget: &mut Budget,
) -> Result<UnmarkedDfa, Exceeded> {
    budget.growth = Growth::LookAround;
    let follower = EndFollower::new(&marked.graph, mark);
    let mut explorer = Explorer::new(marked.graph.letters);
    let mut states = vec![OpenEnds::reading(StateId::DEAD)];
    let mut starts = Vec::new();
    for start in marked.starts.iter().map(|&start| OpenEnds::reading(start)) {
        starts.push(explorer.state(&start.key()));
        states.resize(explorer.key_count(), start);
    }
    while let Some(state) = states.get(explorer.graph.size()).cloned() {
        explorer.begin_row(to_labels(state.accept), budget)?;
        for letter in 0..marked.graph.letters {
            let next = follower.step(&state, letter);
            let key = next.key();
            let is_new = explorer.set_edge(letter, &key);
            let work = KEY_WORK * (1 + key.len() + state.ends.len());
            budget.spend(work, if is_new { 16 * key.len() } else { 0 })?;
            states.resize(explorer.key_count(), next);
        }
    }
    let updates = states.into_iter().map(|state| state.update).collect();
    Ok(UnmarkedDfa { graph: explorer.graph, starts, updates })
}

/// A state of the result.
#[derive(Clone)]
struct OpenEnds {
    /// The marked DFA's state if the mark is still to come.
    reader: StateId,
    /// Its state for each open end before the last letter, the oldest first.
    ends: Vec<StateId>,
    accept: Option<Accept>,
    update: MarkUpdate,
}

impl OpenEnds {
    fn reading(reader: StateId) -> Self {
        let update = MarkUpdate { fates: Vec::new(), is_outside: reader.is_dead() };
        Self { reader, ends: Vec::new(), accept: None, update }
    }

    fn key(&self) -> Vec<u32> {
        if self.reader.is_dead() && self.ends.is_empty() && self.accept.is_none() {
            return Vec::new();
        }
        let mut key = vec![self.reader.0, self.ends.len() as u32, self.accept.is_some().into()];
        key.extend(self.accept.map(Accept::pack));
        key.extend(self.ends.iter().map(|end| end.0));
        key.extend(self.update.key());
        key
    }
}

struct EndFollower<'a> {
    marked: &'a Graph,
    mark: usize,
    /// For each state after the mark, its match if no further text can change that.
    certain: Vec<Option<Accept>>,
}

impl<'a> EndFollower<'a> {
    fn new(marked: &'a Graph, mark: usize) -> Self {
        // In a minimal DFA, such a state leads only to itself.
        let certain = |state: StateId| {
            let mut edges = marked.row(state).iter().enumerate();
            let stays = edges.all(|(letter, &next)| next == state || letter == mark);
            from_labels(&marked.labels[state.index()]).filter(|_| stays)
        };
        let certain = (0..marked.size() as u32).map(StateId).map(certain).collect();
        Self { marked, mark, certain }
    }

    fn step(&self, state: &OpenEnds, letter: usize) -> OpenEnds {
        let is_end = letter == self.mark;
        let reader = if is_end { StateId::DEAD } else { self.marked.row(state.reader)[letter] };
        let mut next = OpenEnds::reading(reader);
        next.accept = self.certain[self.after_mark(reader).index()];
        if next.accept.is_some() {
            return next;
        }
        // An end that was certain at once has been reported already.
        let newest =
            Some(self.after_mark(state.reader)).filter(|it| self.certain[it.index()].is_none());
        let ends: Vec<StateId> = state.ends.iter().copied().chain(newest).collect();
        let mut fates = vec![MarkFate::Dropped; ends.len()];
        for (index, end) in ends.into_iter().enumerate().rev() {
            let moved = self.marked.row(end)[letter];
            let decided = match is_end {
                true => from_labels(&self.marked.labels[end.index()]),
                false => self.certain[moved.index()],
            };
            if let Some(accept) = decided {
                next.accept = Some(Accept { is_late: true, ..accept });
                // A late match ends before the last letter unless a mark says otherwise.
                if index < state.ends.len() {
                    fates[index] = MarkFate::EndsToken;
                }
                break;
            }
            if !moved.is_dead() && !next.ends.contains(&moved) {
                next.ends.insert(0, moved);
                fates[index] = MarkFate::Kept;
            }
        }
        while fates.last() == Some(&MarkFate::Dropped) {
            fates.pop();
        }
        next.update.fates = fates;
        next
    }

    fn after_mark(&self, reader: StateId) -> StateId {
        self.marked.row(reader)[self.mark]
    }
}
