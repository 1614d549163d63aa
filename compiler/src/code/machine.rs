//! An automaton laid out as code: what each state tests and does, and where its code goes.
//!
//! Rust has no `goto`, so the layout makes as many edges as it can into something that Rust has:
//!
//! | Edge | Code |
//! |---|---|
//! | a self-loop | an inner loop |
//! | to one of the states that only this one leads to | none: that state's code follows, in the same *arm* |
//! | to a later arm of the same *group*, which is a few arms that share one case of the `match` | a `break` out of a labelled block |
//! | any other | a turn of `loop { match state { .. } }` |

use kleene_kernels::run::Exits;

use crate::dfa::shape::predecessor_counts;
use crate::dfa::{Graph, StateId, TagOp};
use crate::{ByteSet, Label, Neighbour};

/// What the machine's `match`es look at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Reads {
    Bytes,
    /// Bytes, which must also be checked to be UTF-8.
    Utf8,
    /// The classes of characters. As ranges, `\w` would take a page of code for each state.
    Classes,
    /// The letters of a search, inside a match that is already known.
    Letters,
}

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum EdgeTest {
    /// Inclusive ranges of bytes, classes or letters.
    Ranges(Vec<(u16, u16)>),
    /// Any byte outside these ranges.
    AllBut(Vec<(u16, u16)>),
    /// An index into the [`Machine::sets`]. One load is quicker than two range tests.
    Set(usize),
}

impl EdgeTest {
    /// The comparisons that the test takes at most.
    pub(super) fn comparisons(&self) -> usize {
        match self {
            Self::Ranges(ranges) | Self::AllBut(ranges) => ranges.len(),
            Self::Set(_) => 1,
        }
    }
}

#[derive(Clone, Debug)]
pub struct MachineEdge {
    pub test: EdgeTest,
    pub ops: Vec<TagOp>,
    pub target: StateId,
}

/// A way to accept where the input ends.
#[derive(Clone, Debug)]
pub struct Stop {
    /// What must follow the input, if that matters.
    pub ahead: Option<Vec<Neighbour>>,
    pub ops: Vec<TagOp>,
    pub label: Label,
}

#[derive(Clone, Debug)]
pub struct MachineState {
    pub id: StateId,
    /// Over bytes, the likeliest come first. Any other input is rejected.
    pub edges: Vec<MachineEdge>,
    pub stops: Vec<Stop>,
    /// The bytes that leave a self-loop, if they are few enough for vectors to skip to the next.
    pub loop_exits: Option<Exits>,
}

/// States in a row whose code is the same, as those of `[0-9]{8}` are, or else a single state.
#[derive(Clone, Copy, Debug)]
pub struct Stretch<'a> {
    /// The first of them.
    pub state: &'a MachineState,
    /// How many there are.
    pub rounds: usize,
}

/// A loop that saves fewer comparisons than this is hardly smaller than they are, and is slower.
const MIN_SAVED_COMPARISONS: usize = 4;

/// The code for an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goto {
    /// To the same state.
    Stay,
    /// To the next state of this arm.
    Next,
    /// To a later arm of this group.
    Forward,
    /// To any arm, by way of the outer loop.
    Dispatch,
}

#[derive(Clone, Debug)]
pub struct Machine {
    pub reads: Reads,
    /// One state, or one for each neighbour that may lie behind the input.
    pub starts: Vec<StateId>,
    /// No word has fewer bytes.
    pub shortest: u32,
    pub arms: Vec<Vec<MachineState>>,
    /// Whether a [`Stretch`] may have several rounds. The machine must then have no tags.
    pub(super) rolls_repeats: bool,
    pub(crate) sets: Vec<ByteSet>,
    /// For each state, its arm and its index there.
    places: Vec<(usize, usize)>,
}

impl Machine {
    /// The arms in a group. Each nests a block, and rustc recurses on those.
    pub const GROUP: usize = 32;

    /// Puts each live state of `graph`, as `describe` gives it, in an arm.
    pub(crate) fn lay_out(
        reads: Reads,
        graph: &Graph,
        starts: &[StateId],
        mut describe: impl FnMut(StateId) -> MachineState,
    ) -> Self {
        let order = reverse_postorder(graph, starts);
        let mut unplaced: Vec<Option<MachineState>> = vec![None; graph.size()];
        for &id in &order {
            unplaced[id.index()] = Some(describe(id));
        }
        let predecessors = predecessor_counts(graph);
        let may_follow = |id: StateId| predecessors[id.index()] == 1 && !starts.contains(&id);

        let mut arms: Vec<Vec<MachineState>> = Vec::new();
        let mut places = vec![(0, 0); graph.size()];
        for head in order {
            let mut arm = Vec::new();
            let mut next = unplaced[head.index()].take();
            while let Some(state) = next {
                let followers = state.edges.iter().map(|edge| edge.target);
                next = followers
                    .filter(|&id| may_follow(id))
                    .find_map(|id| unplaced[id.index()].take());
                places[state.id.index()] = (arms.len(), arm.len());
                arm.push(state);
            }
            if !arm.is_empty() {
                arms.push(arm);
            }
        }
        Self {
            reads,
            starts: starts.to_vec(),
            shortest: 0,
            arms,
            rolls_repeats: false,
            sets: Vec::new(),
            places,
        }
    }

    pub fn goto(&self, from: StateId, to: StateId) -> Goto {
        let (from_arm, from_index) = self.places[from.index()];
        let (to_arm, to_index) = self.places[to.index()];
        if from == to {
            Goto::Stay
        } else if to_arm == from_arm && to_index == from_index + 1 {
            Goto::Next
        } else if to_arm > from_arm && to_arm / Self::GROUP == from_arm / Self::GROUP {
            Goto::Forward
        } else {
            Goto::Dispatch
        }
    }

    /// The states of an arm, with those that share a counted loop taken together.
    pub fn stretches<'a>(&self, arm: &'a [MachineState]) -> Vec<Stretch<'a>> {
        let share_code = |a: &MachineState, b: &MachineState| {
            self.rolls_repeats
                && self.sole_test(a).is_some_and(|test| self.sole_test(b) == Some(test))
                && a.stops.len() == b.stops.len()
        };
        let mut stretches = Vec::new();
        for states in arm.chunk_by(share_code) {
            let comparisons = self.sole_test(&states[0]).map_or(0, EdgeTest::comparisons);
            if (states.len() - 1) * comparisons >= MIN_SAVED_COMPARISONS {
                stretches.push(Stretch { state: &states[0], rounds: states.len() });
            } else {
                stretches.extend(states.iter().map(|state| Stretch { state, rounds: 1 }));
            }
        }
        stretches
    }

    /// The test of a state's edge, if it has only one and that leads to the next state of its arm.
    fn sole_test<'a>(&self, state: &'a MachineState) -> Option<&'a EdgeTest> {
        match &state.edges[..] {
            [edge] if self.goto(state.id, edge.target) == Goto::Next => Some(&edge.test),
            _ => None,
        }
    }

    pub fn states(&self) -> impl Iterator<Item = &MachineState> {
        self.arms.iter().flatten()
    }

    /// The number of states and tests: a measure of the code's size.
    pub fn size(&self) -> usize {
        self.states()
            .map(|state| 1 + state.edges.iter().map(|it| it.test.comparisons()).sum::<usize>())
            .sum()
    }

    /// The sets, eight to a table: set `n` is bit `n % 8` of each entry in table `n / 8`.
    pub fn sets(&self) -> Vec<[u8; 256]> {
        let mut tables = vec![[0; 256]; self.sets.len().div_ceil(8)];
        for (index, set) in self.sets.iter().enumerate() {
            for byte in set.bytes() {
                tables[index / 8][usize::from(byte)] |= 1 << (index % 8);
            }
        }
        tables
    }
}

/// Groups the letters by what `of_letter` gives for them, in ranges. `None` stands for rejecting.
pub(crate) fn group_letters<T: PartialEq>(
    of_letter: impl Iterator<Item = Option<T>>,
) -> Vec<(T, EdgeTest)> {
    let mut groups: Vec<(T, Vec<(u16, u16)>)> = Vec::new();
    for (value, letter) in of_letter.zip(0..=u16::MAX) {
        let Some(value) = value else { continue };
        let Some((_, ranges)) = groups.iter_mut().find(|(known, _)| *known == value) else {
            groups.push((value, vec![(letter, letter)]));
            continue;
        };
        match ranges.last_mut() {
            Some((_, last)) if *last + 1 == letter => *last = letter,
            _ => ranges.push((letter, letter)),
        }
    }
    groups.into_iter().map(|(value, ranges)| (value, EdgeTest::Ranges(ranges))).collect()
}

/// The live states, in an order in which only an edge that closes a cycle leads backwards.
fn reverse_postorder(graph: &Graph, starts: &[StateId]) -> Vec<StateId> {
    let mut order = Vec::new();
    let mut is_seen = vec![false; graph.size()];
    is_seen[StateId::DEAD.index()] = true;
    // The search begins at a root, numbered as the dead state, whose edges lead to the starts.
    let mut path = vec![(StateId::DEAD, starts.iter())];
    while let Some((state, targets)) = path.last_mut() {
        if let Some(&next) = targets.find(|next| !is_seen[next.index()]) {
            is_seen[next.index()] = true;
            path.push((next, graph.row(next).iter()));
        } else {
            order.push(*state);
            path.pop();
        }
    }
    order.pop();
    order.reverse();
    order
}
