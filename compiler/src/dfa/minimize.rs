//! Hopcroft's minimization: split blocks of states until no letter tells a block's members apart.
//!
//! States that cannot reach acceptance are dropped first, with their edges. The dead state is then
//! never a splitter, so the time is O(m log n) in the m edges that are left.

use super::{Graph, StateId};
use crate::{Budget, Exceeded};

/// The minimal graph, numbered breadth first from the start.
pub fn hopcroft(graph: &Graph, budget: &mut Budget) -> Result<Graph, Exceeded> {
    hopcroft_from(graph, &mut [graph.start], &[], budget)
}

/// The minimal graph for several starts, which are renumbered in place. The states in `apart` are
/// not merged with any others.
pub fn hopcroft_from(
    graph: &Graph,
    starts: &mut [StateId],
    apart: &[StateId],
    budget: &mut Budget,
) -> Result<Graph, Exceeded> {
    let incoming = Incoming::new(graph);
    let mut partition = Partition::new(graph, &incoming.useful_states(graph));
    for (index, state) in apart.iter().enumerate() {
        if !apart[..index].contains(state) && partition.seats[state.index()].block != NONE {
            partition.mark(state.0);
        }
    }
    partition.split_marked();
    // For each letter, a linked list of the splitter's incoming edges.
    let (mut heads, mut links) = (vec![NONE; graph.letters], vec![NONE; incoming.edges.len()]);
    let (heads, links, edges) =
        (heads.as_mut_slice(), links.as_mut_slice(), incoming.edges.as_slice());
    let mut letters = Vec::new();
    // A split numbers its smaller half anew, so this visits exactly the blocks that it must.
    let mut splitter = 0;
    while splitter < partition.blocks.len() {
        let mut work = 0;
        for &state in partition.members(splitter) {
            let (mut edge, end) = incoming.range(state);
            work += 1 + 2 * (end - edge);
            while edge < end {
                let letter = edges[edge].letter as usize;
                if heads[letter] == NONE {
                    letters.push(letter);
                }
                (links[edge], heads[letter]) = (heads[letter], edge as u32);
                edge += 1;
            }
        }
        budget.spend(work, 0)?;
        while let Some(letter) = letters.pop() {
            while heads[letter] != NONE {
                partition.mark(edges[heads[letter] as usize].source);
                heads[letter] = links[heads[letter] as usize];
            }
            partition.split_marked();
        }
        splitter += 1;
    }
    Ok(quotient(graph, &partition, starts))
}

const NONE: u32 = u32::MAX;

#[derive(Clone, Copy)]
struct Edge {
    source: u32,
    letter: u32,
}

/// The edges into each state but the dead one.
struct Incoming {
    starts: Vec<usize>,
    edges: Vec<Edge>,
}

impl Incoming {
    fn new(graph: &Graph) -> Self {
        let mut starts = vec![0; graph.size() + 1];
        let (next, ends, mut cell) = (graph.next.as_slice(), starts.as_mut_slice(), 0);
        while cell < next.len() {
            ends[next[cell].index()] += 1;
            cell += 1;
        }
        ends[0] = 0;
        for state in 1..ends.len() {
            ends[state] += ends[state - 1];
        }
        let mut edges = vec![Edge { source: 0, letter: 0 }; ends[graph.size()]];
        let slots = edges.as_mut_slice();
        while cell > 0 {
            cell -= 1;
            let target = next[cell].index();
            if target != 0 {
                ends[target] -= 1;
                let (source, letter) = (cell / graph.letters, cell % graph.letters);
                slots[ends[target]] = Edge { source: source as u32, letter: letter as u32 };
            }
        }
        Self { starts, edges }
    }

    fn range(&self, state: u32) -> (usize, usize) {
        let starts = self.starts.as_slice();
        (starts[state as usize], starts[state as usize + 1])
    }

    /// The states that can reach acceptance, the accepting ones first.
    fn useful_states(&self, graph: &Graph) -> Vec<u32> {
        let mut is_useful = graph.accepting.clone();
        let is_useful = is_useful.as_mut_slice();
        let mut useful: Vec<u32> =
            (0..graph.size() as u32).filter(|&s| is_useful[s as usize]).collect();
        let mut done = 0;
        while let Some(&state) = useful.get(done) {
            let (first, end) = self.range(state);
            for edge in &self.edges[first..end] {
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
    unmarked: usize,
    end: usize,
}

/// Where a state is in a [`Partition`].
#[derive(Clone, Copy)]
struct Seat {
    block: u32,
    index: u32,
}

struct Partition {
    states: Vec<u32>,
    seats: Vec<Seat>,
    blocks: Vec<Block>,
    touched: Vec<u32>,
}

impl Partition {
    /// The accepting states in one block, and the other useful ones in a second.
    fn new(graph: &Graph, useful: &[u32]) -> Self {
        let accepting = useful.partition_point(|&state| graph.accepting[state as usize]);
        let mut seats = vec![Seat { block: NONE, index: NONE }; graph.size()];
        for (index, &state) in useful.iter().enumerate() {
            seats[state as usize] =
                Seat { block: (index >= accepting).into(), index: index as u32 };
        }
        let block = |start, end| Block { start, unmarked: start, end };
        let blocks = vec![block(0, accepting), block(accepting, useful.len())];
        Self { states: useful.to_vec(), seats, blocks, touched: Vec::new() }
    }

    fn members(&self, block: usize) -> &[u32] {
        let Block { start, end, .. } = self.blocks[block];
        &self.states[start..end]
    }

    fn mark(&mut self, state: u32) {
        let (states, seats) = (self.states.as_mut_slice(), self.seats.as_mut_slice());
        let seat = seats[state as usize];
        let block = &mut self.blocks.as_mut_slice()[seat.block as usize];
        if block.end - block.start == 1 {
            return;
        }
        if block.unmarked == block.start {
            self.touched.push(seat.block);
        }
        let other = states[block.unmarked];
        (states[block.unmarked], states[seat.index as usize]) = (state, other);
        seats[other as usize].index = seat.index;
        seats[state as usize].index = block.unmarked as u32;
        block.unmarked += 1;
    }

    fn split_marked(&mut self) {
        while let Some(index) = self.touched.pop() {
            let Block { start, unmarked: middle, end } = self.blocks[index as usize];
            let marked = Block { start, unmarked: start, end: middle };
            let rest = Block { start: middle, unmarked: middle, end };
            let (smaller, larger) =
                if middle - start < end - middle { (marked, rest) } else { (rest, marked) };
            self.blocks[index as usize] = larger;
            if smaller.start < smaller.end {
                for &state in &self.states[smaller.start..smaller.end] {
                    self.seats[state as usize].block = self.blocks.len() as u32;
                }
                self.blocks.push(smaller);
            }
        }
    }
}

/// The graph of the blocks.
fn quotient(graph: &Graph, partition: &Partition, starts: &mut [StateId]) -> Graph {
    let (seats, mut ids) =
        (partition.seats.as_slice(), vec![StateId::DEAD; partition.blocks.len()]);
    let ids = ids.as_mut_slice();
    let mut representatives = vec![StateId::DEAD];
    let mut id_of = |state: StateId, representatives: &mut Vec<StateId>| {
        let block = seats[state.index()].block;
        if block == NONE {
            return StateId::DEAD;
        }
        if ids[block as usize].is_dead() {
            ids[block as usize] = StateId(representatives.len() as u32);
            representatives.push(state);
        }
        ids[block as usize]
    };
    let mut minimal = Graph::new(graph.letters);
    starts.iter_mut().for_each(|start| *start = id_of(*start, &mut representatives));
    minimal.start = starts[0];
    while let Some(&state) = representatives.get(minimal.size()) {
        let start = minimal.next.len();
        minimal.next.extend_from_slice(graph.row(state));
        let (row, mut letter) = (&mut minimal.next[start..], 0);
        while letter < row.len() {
            if !row[letter].is_dead() {
                row[letter] = id_of(row[letter], &mut representatives);
            }
            letter += 1;
        }
        minimal.accepting.push(graph.is_accepting(state));
    }
    minimal
}
