//! Hopcroft's minimization: split blocks of states until no letter tells a block's members apart.
//!
//! At first, states share a block if they have the same labels. Each block then serves once as a
//! *splitter*: for each letter, the states that it takes into the splitter are parted from the other
//! states of their blocks. Of a block that has served and is split later, only the smaller half
//! needs to serve again.
//!
//! States that cannot reach acceptance are dropped first, with their edges. The dead state is then
//! never a splitter, so the time is O(m log n) in the m edges that are left.
//!
//! The `while` loops here run for each cell or each edge, in an unoptimised build.

use kleene_runtime::StateId;

use super::alphabet::Alphabet;
use super::class_dfa::ClassDfa;
use super::graph::Graph;
use crate::interner::Interner;
use crate::{Budget, Exceeded};

impl ClassDfa {
    /// The minimal DFA: fewest states, fewest classes, and both numbered canonically.
    pub fn minimize(&self, budget: &mut Budget) -> Result<Self, Exceeded> {
        let graph = hopcroft(&self.graph, budget)?;
        Ok(merge_classes(&self.alphabet, graph))
    }
}

/// A minimal graph, numbered breadth first from its starts.
pub struct Quotient {
    pub graph: Graph,
    pub starts: Vec<StateId>,
    /// For each state, one of the original graph's that it stands for.
    pub originals: Vec<StateId>,
}

pub fn hopcroft(graph: &Graph, budget: &mut Budget) -> Result<Graph, Exceeded> {
    Ok(hopcroft_from(graph, &[graph.start], &|_| 0, budget)?.graph)
}

/// The minimal graph for several starts. States of different `colour` are kept apart, even where no
/// word would tell them apart.
pub fn hopcroft_from(
    graph: &Graph,
    starts: &[StateId],
    colour: &dyn Fn(StateId) -> u32,
    budget: &mut Budget,
) -> Result<Quotient, Exceeded> {
    let incoming = Incoming::new(graph);
    let mut partition = Partition::new(graph, incoming.useful_states(graph), colour);
    // For each letter, the states that it takes into the splitter.
    let mut sources = vec![Vec::new(); graph.letters];
    let sources = sources.as_mut_slice();
    let mut letters_met = Vec::new();
    // A split gives its smaller half a new number, so that half will serve as a splitter. The larger
    // half keeps its number: either it has served already, which is enough, or it still will.
    let mut splitter = 0;
    while splitter < partition.blocks.len() {
        let mut work = 0;
        for &state in partition.members(splitter) {
            let edges = incoming.of(state);
            work += 1 + 2 * edges.len();
            let mut index = 0;
            while index < edges.len() {
                let InEdge { source, letter } = edges[index];
                if sources[letter as usize].is_empty() {
                    letters_met.push(letter as usize);
                }
                sources[letter as usize].push(source);
                index += 1;
            }
        }
        budget.spend(work, 0)?;
        while let Some(letter) = letters_met.pop() {
            partition.split_by(&sources[letter]);
            sources[letter].clear();
        }
        splitter += 1;
    }
    Ok(quotient(graph, &partition, starts))
}

#[derive(Clone, Copy)]
struct InEdge {
    source: u32,
    letter: u32,
}

/// The edges into each state but the dead one.
struct Incoming {
    /// Where each state's edges start, and where the last one's end.
    starts: Vec<usize>,
    edges: Vec<InEdge>,
}

impl Incoming {
    /// A counting sort of the edges by their targets.
    fn new(graph: &Graph) -> Self {
        let cells = graph.next.as_slice();
        let mut starts = vec![0; graph.size() + 1];
        let ends = starts.as_mut_slice();
        let mut cell = 0;
        while cell < cells.len() {
            ends[cells[cell].index()] += 1;
            cell += 1;
        }
        ends[StateId::DEAD.index()] = 0;
        for state in 1..ends.len() {
            ends[state] += ends[state - 1];
        }
        // Each state's edges are filled in from its end, which leaves `ends` at its start.
        let mut edges = vec![InEdge { source: 0, letter: 0 }; ends[graph.size()]];
        let slots = edges.as_mut_slice();
        while cell > 0 {
            cell -= 1;
            if !cells[cell].is_dead() {
                let target = cells[cell].index();
                ends[target] -= 1;
                slots[ends[target]] = InEdge {
                    source: (cell / graph.letters) as u32,
                    letter: (cell % graph.letters) as u32,
                };
            }
        }
        Self { starts, edges }
    }

    fn of(&self, state: u32) -> &[InEdge] {
        let starts = self.starts.as_slice();
        &self.edges[starts[state as usize]..starts[state as usize + 1]]
    }

    /// The states that can reach acceptance.
    fn useful_states(&self, graph: &Graph) -> Vec<u32> {
        let mut is_useful = graph.accepting();
        let is_useful = is_useful.as_mut_slice();
        let mut useful: Vec<u32> =
            (0..graph.size() as u32).filter(|&state| is_useful[state as usize]).collect();
        let mut done = 0;
        while let Some(&state) = useful.get(done) {
            for edge in self.of(state) {
                if !is_useful[edge.source as usize] {
                    is_useful[edge.source as usize] = true;
                    useful.push(edge.source);
                }
            }
            done += 1;
        }
        useful
    }
}

/// A range of [`Partition::states`], with its marked states at the front.
#[derive(Clone, Copy)]
struct Block {
    start: usize,
    first_unmarked: usize,
    end: usize,
}

impl Block {
    fn new(start: usize, end: usize) -> Self {
        Self { start, first_unmarked: start, end }
    }
}

/// The block of a state that cannot reach acceptance.
const NO_BLOCK: u32 = u32::MAX;

struct Partition {
    /// The members of each block lie together.
    states: Vec<u32>,
    /// For each state, its block and its index in `states`.
    block_of: Vec<u32>,
    index_of: Vec<usize>,
    blocks: Vec<Block>,
    /// The blocks that have a marked state.
    touched: Vec<usize>,
}

impl Partition {
    /// One block for each combination of labels and colour.
    fn new(graph: &Graph, useful: Vec<u32>, colour: &dyn Fn(StateId) -> u32) -> Self {
        let mut keys = Interner::new();
        let mut members: Vec<Vec<u32>> = Vec::new();
        let mut block_of = vec![NO_BLOCK; graph.size()];
        // Most states are like the one before, and need no lookup.
        let mut key = Vec::new();
        let mut block = NO_BLOCK;
        for state in useful {
            let colour = colour(StateId(state));
            let labels = graph.labels[state as usize].labels();
            let is_like_last = match (key.as_slice(), labels) {
                (&[last_colour], []) => last_colour == colour,
                (&[last_colour, last], [label]) => last_colour == colour && last == label.0,
                _ => false,
            };
            if !is_like_last {
                key.clear();
                key.push(colour);
                key.extend(labels.iter().map(|label| label.0));
                block = keys.intern(&key).0;
                members.resize(keys.len(), Vec::new());
            }
            members[block as usize].push(state);
            block_of[state as usize] = block;
        }

        let mut states = Vec::new();
        let mut blocks = Vec::new();
        for members in members {
            blocks.push(Block::new(states.len(), states.len() + members.len()));
            states.extend_from_slice(&members);
        }
        let mut index_of = vec![0; graph.size()];
        for (index, &state) in states.iter().enumerate() {
            index_of[state as usize] = index;
        }
        Self { states, block_of, index_of, blocks, touched: Vec::new() }
    }

    fn members(&self, block: usize) -> &[u32] {
        let Block { start, end, .. } = self.blocks.as_slice()[block];
        &self.states[start..end]
    }

    /// Splits each block into the states that are among `marked` and those that are not.
    fn split_by(&mut self, marked: &[u32]) {
        self.mark(marked);
        while let Some(touched) = self.touched.pop() {
            let blocks = self.blocks.as_mut_slice();
            let Block { start, first_unmarked, end } = blocks[touched];
            let mut smaller = Block::new(first_unmarked, end);
            let mut larger = Block::new(start, first_unmarked);
            if first_unmarked - start < end - first_unmarked {
                std::mem::swap(&mut smaller, &mut larger);
            }
            blocks[touched] = larger;
            if smaller.start < smaller.end {
                let states = self.states.as_slice();
                let block_of = self.block_of.as_mut_slice();
                let mut index = smaller.start;
                while index < smaller.end {
                    block_of[states[index] as usize] = blocks.len() as u32;
                    index += 1;
                }
                self.blocks.push(smaller);
            }
        }
    }

    /// Moves each of these states to the front of its block.
    fn mark(&mut self, marked: &[u32]) {
        let states = self.states.as_mut_slice();
        let block_of = self.block_of.as_slice();
        let index_of = self.index_of.as_mut_slice();
        let blocks = self.blocks.as_mut_slice();
        let mut done = 0;
        while done < marked.len() {
            let state = marked[done] as usize;
            done += 1;
            let block = &mut blocks[block_of[state] as usize];
            // A block of one state cannot split.
            if block.end - block.start == 1 {
                continue;
            }
            if block.first_unmarked == block.start {
                self.touched.push(block_of[state] as usize);
            }
            let displaced = states[block.first_unmarked];
            states[index_of[state]] = displaced;
            index_of[displaced as usize] = index_of[state];
            states[block.first_unmarked] = state as u32;
            index_of[state] = block.first_unmarked;
            block.first_unmarked += 1;
        }
    }
}

/// The graph of the blocks.
fn quotient(graph: &Graph, partition: &Partition, starts: &[StateId]) -> Quotient {
    let block_of = partition.block_of.as_slice();
    let mut ids = vec![StateId::DEAD; partition.blocks.len()];
    let ids = ids.as_mut_slice();
    // A block gets its number when it is first met.
    let mut id_of = |state: StateId, originals: &mut Vec<StateId>| {
        let block = block_of[state.index()];
        if block == NO_BLOCK {
            return StateId::DEAD;
        }
        if ids[block as usize].is_dead() {
            ids[block as usize] = StateId(originals.len() as u32);
            originals.push(state);
        }
        ids[block as usize]
    };

    let mut originals = vec![StateId::DEAD];
    let starts: Vec<StateId> = starts.iter().map(|&start| id_of(start, &mut originals)).collect();
    let mut minimal = Graph { start: starts[0], ..Graph::new(graph.letters) };
    while let Some(&original) = originals.get(minimal.size()) {
        let row_start = minimal.next.len();
        minimal.next.extend_from_slice(graph.row(original));
        let row = &mut minimal.next[row_start..];
        let mut letter = 0;
        while letter < row.len() {
            if !row[letter].is_dead() {
                row[letter] = id_of(row[letter], &mut originals);
            }
            letter += 1;
        }
        minimal.labels.push(graph.labels[original.index()].clone());
    }
    Quotient { graph: minimal, starts, originals }
}

/// Merges the classes that no state tells apart. The order of the rest, and so the numbering of the
/// states, stays as it is.
fn merge_classes(alphabet: &Alphabet, graph: Graph) -> ClassDfa {
    let cells = graph.next.as_slice();
    let mut columns = Interner::new();
    let mut column_of_class = Vec::new();
    let mut column = vec![0; graph.size()];
    let column = column.as_mut_slice();
    for class in 0..graph.letters {
        let mut state = 0;
        while state < column.len() {
            column[state] = cells[state * graph.letters + class].0;
            state += 1;
        }
        column_of_class.push(columns.intern(column).0 as usize);
    }
    if columns.len() == graph.letters {
        return ClassDfa { alphabet: alphabet.clone(), graph };
    }

    let runs = alphabet.runs().map(|(first, _, class)| (first, column_of_class[class.index()]));
    let (alphabet, _) = Alphabet::from_keys(alphabet.symbols, runs, graph.letters);
    let columns: Vec<&[u32]> = (0..columns.len()).map(|column| columns.get(column)).collect();
    let mut next = Vec::with_capacity(graph.size() * columns.len());
    for state in 0..graph.size() {
        next.extend(columns.iter().map(|column| StateId(column[state])));
    }
    ClassDfa { alphabet, graph: Graph { letters: columns.len(), next, ..graph } }
}
