//! A lexer's DFA as code.
//!
//! The code remembers no match as it goes. Where a state can go no further, the compiler nearly
//! always knows which match was the last, and how far back it ended. In the other cases the table
//! scans the token again: for an error, say, at the end of a partial input, or where a look-ahead
//! needs a mark.

use std::cmp::Reverse;

use kleene_search::lex::{Accept, Action, KeywordHash};

use super::dfa::LexDfa;
use crate::code::bytewise::likelihood;
use crate::code::{MAX_SETS, Machine, MachineEdge, MachineState, Reads, byte_test, group_letters};
use crate::dfa::alphabet::ClassId;
use crate::dfa::{Graph, StateId};
use crate::table::chars::non_ascii_classes;
use crate::{ByteSet, Symbols, Target};

/// A vector test takes three instructions for each range. With more, a loop over bytes is as quick.
const MAX_RUN_RANGES: usize = 6;

/// A table of sets takes as much flash as so many tests of a range.
const TESTS_FOR_A_SET_TABLE: usize = 24;

const PAST_ASCII: ByteSet = ByteSet([0, u128::MAX]);

pub struct LexMachine<'a> {
    /// Its states come after a token's first byte.
    pub machine: Machine,
    /// For each state, what the machine does not say.
    pub states: Vec<LexState>,
    /// Where each first byte leads. There is one list, or one for each context of the token.
    pub first_steps: Vec<Vec<FirstStep>>,
    /// Bytes that may be passed over before a token, any number of them, if the space is one.
    pub spaces: Option<RunRanges>,
    pub keywords: Option<KeywordHash<'a>>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FirstStep {
    /// The table has to decide.
    Rescan,
    /// The byte is a token by itself.
    Token(Action),
    Goto(StateId),
}

#[derive(Clone, Debug, Default)]
pub struct LexState {
    /// So many of its edges test a byte. The rest test the letter of a character past ASCII.
    pub byte_edges: usize,
    /// The bytes of its self-loop, if vectors should skip them.
    pub run: Option<RunRanges>,
    /// The longest match if no edge is taken, unless that depends on the way here.
    pub retreat: Option<Retreat>,
    /// Whether the end of the input leads on from it, to a match of `$` or `\b`.
    pub reads_end: bool,
    /// Whether it reads the token's first byte again, as the start of a character.
    pub rereads: bool,
    /// Its match, if it has no edge and no code. An edge that leads to it reports that.
    pub shortcut: Option<Accept>,
}

/// A set of bytes, as the ranges that are inside it or else as those outside.
#[derive(Clone, Debug)]
pub struct RunRanges {
    pub ranges: Vec<(u8, u8)>,
    pub is_negated: bool,
}

/// A match that ended some bytes ago.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Retreat {
    pub accept: Accept,
    pub bytes: usize,
}

/// A state's edges.
#[derive(Default)]
struct StateEdges {
    /// The likeliest first.
    bytes: Vec<(StateId, ByteSet)>,
    /// The target of each class of characters past ASCII.
    wide: Vec<Option<StateId>>,
}

impl<'a> LexMachine<'a> {
    /// The DFA must read bytes, or the characters of a `str`.
    pub(super) fn new(dfa: &LexDfa, keywords: Option<KeywordHash<'a>>, target: Target) -> Self {
        let reader = EdgeReader::new(dfa);
        let mut edges: Vec<StateEdges> =
            all_states(&dfa.graph).map(|id| reader.edges(id)).collect();
        let describe = |(id, retreat): (StateId, Option<Retreat>)| LexState {
            byte_edges: edges[id.index()].bytes.len(),
            run: edges[id.index()].bytes.iter().find(|edge| edge.0 == id).and_then(|it| run(it.1)),
            retreat,
            reads_end: !dfa.graph.row(id)[dfa.alphabet.class_count()].is_dead(),
            rereads: false,
            shortcut: dfa
                .accept(id)
                .filter(|it| dfa.is_final(id) && !dfa.has_marks(id) && (it.is_late || !it.is_host)),
        };
        let mut states: Vec<_> =
            all_states(&dfa.graph).zip(retreats(dfa, &reader)).map(describe).collect();

        let looks_behind = dfa.looks_behind();
        let mut first_steps: Vec<Vec<FirstStep>> = Vec::new();
        for &start in &dfa.starts[..if looks_behind { dfa.starts.len() } else { 1 }] {
            let mut steps = reader.first_steps(start, &states);
            let wide = reader.wide_targets(start);
            if wide.iter().any(Option::is_some) {
                steps.resize(256, FirstStep::Goto(StateId(states.len() as u32)));
                states.push(LexState { rereads: true, ..LexState::default() });
                edges.push(StateEdges { bytes: Vec::new(), wide });
            }
            steps.resize(256, FirstStep::Rescan);
            first_steps.push(steps);
        }
        let mut machine = lay_out(&edges, &states, &first_steps, MAX_SETS);
        if target == Target::BareMetal {
            let without_sets = lay_out(&edges, &states, &first_steps, 0);
            if without_sets.size() - machine.size() < TESTS_FOR_A_SET_TABLE * machine.sets().len() {
                machine = without_sets;
            }
        }
        let spaces = reader.skippable_bytes().filter(|_| !looks_behind);
        Self { machine, states, first_steps, spaces: spaces.and_then(run), keywords }
    }
}

fn all_states(graph: &Graph) -> impl Iterator<Item = StateId> + use<> {
    (0..graph.size() as u32).map(StateId)
}

/// Sorts a DFA's letters into bytes and characters past ASCII.
struct EdgeReader<'a> {
    dfa: &'a LexDfa,
    /// The class of each byte that is a letter by itself.
    classes: Vec<ClassId>,
    /// Those bytes, for each class.
    bytes_of_class: Vec<ByteSet>,
    /// The classes that have longer members.
    wide_classes: Vec<ClassId>,
}

impl<'a> EdgeReader<'a> {
    fn new(dfa: &'a LexDfa) -> Self {
        let (last_byte, wide_classes) = match dfa.alphabet.symbols {
            Symbols::Bytes => (0xFF, Vec::new()),
            Symbols::Chars => (0x7F, non_ascii_classes(&dfa.alphabet)),
        };
        let classes = dfa.alphabet.classes_up_to(last_byte);
        let mut bytes_of_class = vec![ByteSet::default(); dfa.alphabet.class_count()];
        for (class, byte) in classes.iter().zip(0..=0xFF) {
            bytes_of_class[class.index()].insert(byte);
        }
        Self { dfa, classes, bytes_of_class, wide_classes }
    }

    fn edges(&self, state: StateId) -> StateEdges {
        if self.dfa.has_marks(state) {
            return StateEdges::default();
        }
        let mut edges = StateEdges { bytes: Vec::new(), wide: self.wide_targets(state) };
        let row = self.dfa.graph.row(state);
        let mut targets: Vec<_> = row.iter().copied().zip(self.bytes_of_class.clone()).collect();
        // A state that stays on every character past ASCII can pass over their bytes.
        let stays = |class: &ClassId| row[class.index()] == state;
        if !self.wide_classes.is_empty() && self.wide_classes.iter().all(stays) {
            targets.push((state, PAST_ASCII));
            edges.wide.clear();
        }
        for (next, bytes) in targets {
            match edges.bytes.iter_mut().find(|(target, _)| *target == next) {
                Some((_, known)) => *known = known.union(bytes),
                None if next.is_dead() || bytes.count() == 0 => {}
                None => edges.bytes.push((next, bytes)),
            }
        }
        edges.bytes.sort_by_cached_key(|(_, bytes)| Reverse(likelihood(&bytes.ranges())));
        edges
    }

    fn wide_targets(&self, state: StateId) -> Vec<Option<StateId>> {
        let mut targets = vec![None; self.bytes_of_class.len()];
        for class in &self.wide_classes {
            let next = self.dfa.graph.row(state)[class.index()];
            targets[class.index()] = (!next.is_dead()).then_some(next);
        }
        targets
    }

    /// The bytes that lead from the first start to where a space does, if that state skips its text, and
    /// goes on only as the start would. It then makes no difference to start after one of them.
    fn skippable_bytes(&self) -> Option<ByteSet> {
        let from_start = self.dfa.graph.row(self.dfa.starts[0]);
        let gap = from_start[self.classes[usize::from(b' ')].index()];
        let skips = Accept { action: Action::SKIP, is_late: false, is_host: false };
        let mut edges = self.dfa.graph.row(gap).iter().zip(from_start);
        let only_loops =
            edges.all(|(&next, &first)| next.is_dead() || (next == gap && first == gap));
        let classes = self.bytes_of_class.iter().zip(from_start).filter(|(_, next)| **next == gap);
        let bytes = classes.fold(ByteSet::default(), |all, (&bytes, _)| all.union(bytes));
        (only_loops && self.dfa.accept(gap) == Some(skips)).then_some(bytes)
    }

    /// For each byte that is a letter by itself, where it leads from `start`.
    fn first_steps(&self, start: StateId, states: &[LexState]) -> Vec<FirstStep> {
        let step = |class: &ClassId| {
            let next = self.dfa.graph.row(start)[class.index()];
            match states[next.index()].shortcut {
                _ if next.is_dead() => FirstStep::Rescan,
                // No rule matches the empty string, so this match is not a late one.
                Some(accept) => FirstStep::Token(accept.action),
                None => FirstStep::Goto(next),
            }
        };
        self.classes.iter().map(step).collect()
    }
}

/// For each state, the last match on the way to it, if that is the same on every way.
///
/// This is constant propagation. A state's value is first that of one way, and becomes `None` once
/// another disagrees, so each state is visited at most twice.
fn retreats(dfa: &LexDfa, reader: &EdgeReader<'_>) -> Vec<Option<Retreat>> {
    let mut is_wide = vec![false; dfa.alphabet.class_count()];
    for class in &reader.wide_classes {
        is_wide[class.index()] = true;
    }
    let mut known: Vec<Option<Option<Retreat>>> = vec![None; dfa.graph.size()];
    let mut arrivals: Vec<_> = dfa.starts.iter().map(|&start| (start, None)).collect();
    while let Some((state, arrival)) = arrivals.pop() {
        let retreat = match known[state.index()] {
            None => arrival,
            Some(Some(earlier)) if Some(earlier) != arrival => None,
            Some(_) => continue,
        };
        known[state.index()] = Some(retreat);
        for (&next, &is_wide) in dfa.graph.row(state).iter().zip(&is_wide) {
            let arrival = match dfa.accept(next) {
                _ if next.is_dead() || dfa.has_marks(next) => continue,
                Some(accept) if !accept.is_late => Some(Retreat { accept, bytes: 0 }),
                _ if is_wide => None,
                Some(accept) => Some(Retreat { accept, bytes: 1 }),
                None => retreat.map(|last| Retreat { bytes: last.bytes + 1, ..last }),
            };
            arrivals.push((next, arrival));
        }
    }
    known.into_iter().map(Option::flatten).collect()
}

fn run(bytes: ByteSet) -> Option<RunRanges> {
    let inside = bytes.ranges();
    let outside = ByteSet::ALL.minus(bytes).ranges();
    let is_negated = outside.len() < inside.len();
    let ranges = if is_negated { outside } else { inside };
    (ranges.len() <= MAX_RUN_RANGES).then_some(RunRanges { ranges, is_negated })
}

fn lay_out(
    edges: &[StateEdges],
    states: &[LexState],
    first_steps: &[Vec<FirstStep>],
    max_sets: usize,
) -> Machine {
    let mut entries = Vec::new();
    for step in first_steps.iter().flatten() {
        match *step {
            FirstStep::Goto(state) if !entries.contains(&state) => entries.push(state),
            _ => {}
        }
    }
    let mut sets = Vec::new();
    let mut machine = Machine::lay_out(Reads::Bytes, &jumps(edges, states), &entries, |id| {
        let StateEdges { bytes, wide } = &edges[id.index()];
        let bytes =
            bytes.iter().map(|&(target, set)| (target, byte_test(set, &mut sets, max_sets)));
        let edge = |(target, test)| MachineEdge { test, ops: Vec::new(), target };
        let edges = bytes.chain(group_letters(wide.iter().copied())).map(edge).collect();
        MachineState { id, edges, stops: Vec::new(), loop_exits: None }
    });
    machine.sets = sets;
    machine
}

/// The graph of the edges that lead to code. A row only lists targets, so its letters mean nothing.
fn jumps(edges: &[StateEdges], states: &[LexState]) -> Graph {
    let targets = |StateEdges { bytes, wide }: &StateEdges| -> Vec<StateId> {
        let all = bytes.iter().map(|edge| edge.0).chain(wide.iter().flatten().copied());
        all.filter(|target| states[target.index()].shortcut.is_none()).collect()
    };
    let rows: Vec<Vec<StateId>> = edges.iter().map(targets).collect();
    let letters = rows.iter().map(Vec::len).max().unwrap_or(0);
    let mut graph = Graph { start: StateId::DEAD, ..Graph::new(letters) };
    for mut row in rows.into_iter().skip(1) {
        row.resize(letters, StateId::DEAD);
        graph.next.extend(row);
        graph.labels.push(graph.labels[0].clone());
    }
    graph
}
