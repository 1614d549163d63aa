//! Determinization with tags.
//!
//! A state is a list of threads in order of priority. For each tag, a thread has a *version*, and
//! threads with the same version share a register. Versions are numbered in order of appearance, so
//! that there are finitely many states and version 0 belongs to the best thread.

use kleene_runtime::generated::{Neighbour as KindId, TaggedDfa};

use crate::dfa::{Graph, StateId};
use crate::interner::Interner;
use crate::limits::Growth;
use crate::look::{self, Kind};
use crate::nfa::{Nfa, Node};
use crate::search::letters::{KINDS, SearchLetters};
use crate::table::u16_bytes;
use crate::{Arena, Budget, Exceeded, Limit};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Source {
    Position,
    Register(u16),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Op {
    pub register: u16,
    pub source: Source,
}

pub struct Tagged {
    /// Its first columns are for stopping before each kind, and the letters follow.
    pub graph: Graph,
    /// The index of each cell's program. Program 0 is empty.
    pub cells: Vec<u32>,
    pub programs: Vec<Vec<Op>>,
    pub starts: [StateId; KindId::COUNT],
    pub registers: usize,
}

/// A state that the closure reached: the thread that it came from, and the tags that it passed.
struct Reached {
    node: u32,
    thread: usize,
    saved: Vec<u32>,
}

/// The version of a tag that was just recorded.
const FRESH: u32 = u32::MAX;
/// The table's numbers are `u16`s, and the last is taken.
const MAX: usize = u16::MAX as usize - 1;

struct Determinizer<'a> {
    nfa: &'a Nfa,
    tags: usize,
    /// A key is the kind behind, and for each thread its NFA state and its versions.
    states: Interner,
    /// A key is a tag and a version. Version 0 of each tag comes first.
    registers: Interner,
    program_ids: Interner,
    /// The length of the programs, as the table stores them.
    words: usize,
    tagged: Tagged,
    visited: Vec<u32>,
    round: u32,
}

pub fn determinize(
    nfa: &Nfa,
    tags: u32,
    letters: &SearchLetters<'_>,
    budget: &mut Budget,
) -> Result<Tagged, Exceeded> {
    let (mut states, mut registers, mut program_ids) =
        (Interner::new(), Interner::new(), Interner::new());
    states.intern(&[]);
    program_ids.intern(&[]);
    (0..tags).for_each(|tag| _ = registers.intern(&[tag, 0]));
    let start = |kind: Kind| [&[kind.0.into(), nfa.start.0], &vec![0; tags as usize][..]].concat();
    let starts = letters.start_kinds().map(|kind| StateId(states.intern(&start(kind)).0));
    let graph = Graph::new(KindId::COUNT + letters.count());
    let tagged = Tagged {
        cells: vec![0; graph.letters],
        graph,
        programs: vec![Vec::new()],
        starts,
        registers: 0,
    };
    let visited = vec![0; nfa.states.len()];
    let mut this = Determinizer {
        nfa,
        tags: tags as usize,
        states,
        registers,
        program_ids,
        words: 1,
        tagged,
        visited,
        round: 0,
    };
    budget.growth = Growth::Subsets;
    while this.tagged.graph.size() < this.states.len() {
        this.tagged.graph.charge_row(budget)?;
        this.add_row(letters, budget)?;
        if this.states.len().max(this.registers.len()).max(this.words) > MAX {
            return Err(Exceeded { value: MAX as u64, ..budget.exceeded(Limit::States) });
        }
    }
    Ok(Tagged { registers: this.registers.len(), ..this.tagged })
}

impl Determinizer<'_> {
    fn add_row(
        &mut self,
        letters: &SearchLetters<'_>,
        budget: &mut Budget,
    ) -> Result<(), Exceeded> {
        let key = self.states.get(self.tagged.graph.size()).to_vec();
        let threads: Vec<&[u32]> = key[1..].chunks(1 + self.tags).collect();
        let mut row = vec![(StateId::DEAD, 0); self.tagged.graph.letters];
        let is_blind = self.nfa.looks.is_empty();
        for ahead in letters.inner.aheads() {
            let reached = self.closure(&threads, Kind(key[0] as u8), ahead, budget)?;
            let mut by_letter = vec![Vec::new(); letters.count()];
            for (index, reached) in reached.iter().enumerate() {
                if let Node::Symbol { set, .. } = self.nfa.states[reached.node as usize] {
                    let set = &letters.inner.of_set[set.0 as usize];
                    budget.spend(set.len(), 0)?;
                    set.iter().for_each(|&letter| by_letter[letter as usize].push(index));
                } else {
                    let program = self.assign(&threads, &[reached], &mut Vec::new());
                    let columns =
                        KINDS.iter().zip(&mut row).filter(|(kind, _)| is_blind || **kind == ahead);
                    columns.for_each(|(_, cell)| *cell = (StateId(1), program));
                }
            }
            for ((letter, survivors), cell) in
                letters.inner.letters.iter().zip(&by_letter).zip(&mut row[KindId::COUNT..])
            {
                if letter.ahead == ahead && !survivors.is_empty() {
                    let size = (1 + survivors.len()) * (1 + self.tags);
                    budget.spend(20 + size * (10 + survivors.len() / 4), 0)?;
                    let survivors: Vec<&Reached> =
                        survivors.iter().map(|&index| &reached[index]).collect();
                    let mut key = vec![letter.behind.0.into()];
                    let program = self.assign(&threads, &survivors, &mut key);
                    let (id, is_new) = self.states.intern(&key);
                    budget.spend(0, if is_new { 8 * size } else { 0 })?;
                    *cell = (StateId(id), program);
                }
            }
        }
        self.tagged.graph.accepting.push(false);
        self.tagged.graph.next.extend(row.iter().map(|cell| cell.0));
        self.tagged.cells.extend(row.iter().map(|cell| cell.1));
        Ok(())
    }

    /// The readers in order of priority, down to the accepting state if that is reached.
    fn closure(
        &mut self,
        threads: &[&[u32]],
        behind: Kind,
        ahead: Kind,
        budget: &mut Budget,
    ) -> Result<Vec<Reached>, Exceeded> {
        let (mut reached, mut saved) = (Vec::new(), Vec::new());
        self.round += 1;
        for (thread, versions) in threads.iter().enumerate() {
            let mut pending = vec![(versions[0], 0)];
            while let Some((node, depth)) = pending.pop() {
                if std::mem::replace(&mut self.visited[node as usize], self.round) == self.round {
                    continue;
                }
                saved.truncate(depth);
                budget.spend(8 + depth / 4, 0)?;
                match self.nfa.states[node as usize] {
                    Node::Symbol { .. } => {
                        reached.push(Reached { node, thread, saved: saved.clone() })
                    }
                    Node::Accept => {
                        reached.push(Reached { node, thread, saved });
                        return Ok(reached);
                    }
                    Node::Epsilon { next } => pending.push((next.0, depth)),
                    Node::Split { first, second } => {
                        pending.extend([(second.0, depth), (first.0, depth)])
                    }
                    Node::Look { look, next } => {
                        pending.extend(look::holds(look, behind, ahead).then_some((next.0, depth)))
                    }
                    Node::Save { tag, next } => {
                        saved.push(tag);
                        pending.push((next.0, depth + 1));
                    }
                }
            }
        }
        Ok(reached)
    }

    /// Appends the survivors to `key` with their new versions, and returns the program that fills
    /// the registers of those versions.
    fn assign(&mut self, threads: &[&[u32]], survivors: &[&Reached], key: &mut Vec<u32>) -> u32 {
        // For each tag, the old version behind each new one.
        let mut sources: Vec<Vec<u32>> = vec![Vec::new(); self.tags];
        self.round += 1;
        for survivor in survivors {
            if let Node::Symbol { next, .. } = self.nfa.states[survivor.node as usize] {
                if std::mem::replace(&mut self.visited[next.0 as usize], self.round) == self.round {
                    continue;
                }
                key.push(next.0);
            }
            let mut versions = threads[survivor.thread][1..].to_vec();
            survivor.saved.iter().for_each(|&tag| versions[tag as usize] = FRESH);
            for (old, sources) in versions.into_iter().zip(&mut sources) {
                let new = sources.iter().position(|&source| source == old).unwrap_or(sources.len());
                sources.extend((new == sources.len()).then_some(old));
                key.push(new as u32);
            }
        }
        let mut ops = Vec::new();
        for (sources, tag) in sources.iter().zip(0..).filter(|(sources, _)| sources[..] != [0]) {
            self.sequence(tag, sources, &mut ops);
        }
        let key: Vec<u32> = ops.iter().flat_map(|&op| op.words()).map(u32::from).collect();
        let (id, is_new) = self.program_ids.intern(&key);
        self.words += if is_new { 1 + key.len() } else { 0 };
        self.tagged.programs.extend(is_new.then_some(ops));
        id
    }

    /// Orders the moves of one tag so that none overwrites what a later one reads.
    fn sequence(&mut self, tag: u32, sources: &[u32], ops: &mut Vec<Op>) {
        /// A version that only breaks cycles.
        const SPARE: u32 = u32::MAX - 1;
        // No two versions have the same source, so the moves form chains and cycles.
        let (mut sources, count) = (sources.to_vec(), sources.len() as u32);
        let mut is_read = vec![false; sources.len()];
        sources
            .iter()
            .filter(|&&from| from < count)
            .for_each(|&from| is_read[from as usize] = true);
        let mut emit = |to: u32, from: u32| {
            let mut register = |version| self.registers.intern(&[tag, version]).0 as u16;
            let source =
                if from == FRESH { Source::Position } else { Source::Register(register(from)) };
            ops.push(Op { register: register(to), source });
        };
        // First the chains, each from the end that nothing reads; what is left is cycles.
        for first in (0..count).filter(|&version| !is_read[version as usize]).chain(0..count) {
            let (is_cycle, mut to) = (is_read[first as usize], first);
            if is_cycle && sources[first as usize] != first {
                emit(SPARE, first);
            }
            while to < count && sources[to as usize] != to {
                let from = std::mem::replace(&mut sources[to as usize], to);
                emit(to, if is_cycle && from == first { SPARE } else { from });
                to = from;
            }
        }
    }
}

impl Op {
    fn words(self) -> [u16; 2] {
        [self.register, if let Source::Register(source) = self.source { source } else { u16::MAX }]
    }
}

impl Tagged {
    pub fn table<'a>(&self, letters: &SearchLetters<'a>, arena: &'a Arena) -> TaggedDfa<'a, 0> {
        let (mut words, mut offsets) = (Vec::new(), Vec::new());
        for program in &self.programs {
            offsets.push(words.len() as u16);
            words.push(program.len() as u16);
            words.extend(program.iter().flat_map(|&op| op.words()));
        }
        let (graph, mut next) = (&self.graph, Vec::new());
        for column in 0..graph.letters {
            for cell in (column..graph.next.len()).step_by(graph.letters) {
                next.extend_from_slice(
                    &(graph.next[cell].0 | u32::from(offsets[self.cells[cell] as usize]) << 16)
                        .to_le_bytes(),
                );
            }
        }
        TaggedDfa {
            letters: letters.runtime,
            states: graph.size() as u16,
            registers: self.registers as u32,
            starts: arena.slice(&u16_bytes(self.starts.map(|start| start.0 as u16))),
            next: arena.slice(&next),
            programs: arena.slice(&u16_bytes(words)),
        }
    }
}
