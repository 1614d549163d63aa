//! The subset construction with tags (Laurikari).
//!
//! A state is a list of threads in order of priority, as in a leftmost-first search. Each thread
//! also has a value for each tag: the position at which it last passed it. Positions are known only
//! at run time, so a state says just which threads have the *same* value. Such threads share a
//! *version* of the tag, and each version has a register. An edge carries a *program*, which moves
//! the values into the registers where its target expects them.
//!
//! Versions are numbered in order of appearance. That leaves finitely many states, and gives
//! version 0 to the best thread.

use kleene_runtime::StateId;

use super::graph::{Explorer, Graph};
use super::letters::Letters;
use super::minimize::hopcroft_from;
use super::registers::{FRESH, Registers, TagOp};
use super::successors::Successors;
use crate::interner::Interner;
use crate::limits::Growth;
use crate::nfa::{Nfa, NfaStateId, PathId};
use crate::{Budget, Exceeded, Label, Limit, Neighbour};

/// An index into [`TaggedGraph::programs`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ProgramId(pub u32);

impl ProgramId {
    pub const EMPTY: Self = Self(0);
}

/// What a state does beside choosing the next one.
#[derive(Clone)]
pub struct Actions {
    /// The program of each letter's edge.
    pub edges: Vec<ProgramId>,
    /// For each neighbour that may follow a match: the pattern that matches if the match ends here,
    /// and the program that leaves its tags in the first registers.
    pub stops: [Option<(Label, ProgramId)>; Neighbour::COUNT],
}

/// A tagged DFA.
pub struct TaggedGraph {
    pub graph: Graph,
    /// By what lies behind the match.
    pub starts: Vec<StateId>,
    /// One for each state.
    pub actions: Vec<Actions>,
    pub programs: Vec<Vec<TagOp>>,
    pub registers: usize,
}

/// The circumstances in which a run begins.
#[derive(Clone, Copy)]
pub struct TaggedStart {
    pub behind: Neighbour,
    pub state: NfaStateId,
}

/// Programs fill tables as states do, so the limit on states bounds them too: at this many
/// operations for each state allowed.
const OPS_PER_STATE: usize = 4;

/// The tagged DFA, with a state for each of `entries`. States are merged if they behave alike and
/// have the same programs.
pub fn tagged_construction(
    nfa: &Nfa,
    letters: &Letters,
    tags: usize,
    entries: &[TaggedStart],
    budget: &mut Budget,
) -> Result<TaggedGraph, Exceeded> {
    let mut construction = TaggedConstruction::new(nfa, letters, tags);
    let mut starts = Vec::new();
    for TaggedStart { behind, state } in entries {
        // There is one thread, with version 0 of each tag. Its registers start unset.
        let mut key = vec![behind.0.into(), state.0];
        key.resize(key.len() + tags, 0);
        starts.push(construction.explorer.state(&key));
    }
    budget.growth = Growth::Subsets;
    while let Some(key) = construction.explorer.next_key() {
        construction.add_row(&key, budget)?;
        if construction.op_count > OPS_PER_STATE * budget.construction_states.max(nfa.states.len())
        {
            return Err(budget.exceeded(Limit::States));
        }
    }
    construction.minimize(&starts, budget)
}

/// A state's key is the [`Neighbour`] behind, and then for each thread its NFA state and its
/// version of each tag.
struct TaggedConstruction<'a> {
    letters: &'a Letters,
    tags: usize,
    explorer: Explorer,
    successors: Successors<'a>,
    registers: Registers,
    actions: Vec<Actions>,
    programs: Vec<Vec<TagOp>>,
    program_ids: Interner,
    /// The operations in all the programs.
    op_count: usize,
}

/// An edge of the state whose row is being filled.
struct KnownEdge {
    letter: usize,
    behind: Neighbour,
    targets: Vec<u32>,
    paths: Vec<u32>,
    program: ProgramId,
}

/// How many earlier edges a letter is compared with, which keeps a wide row from taking quadratic time.
const MAX_LOOK_BACK: usize = 8;

impl<'a> TaggedConstruction<'a> {
    fn new(nfa: &'a Nfa, letters: &'a Letters, tags: usize) -> Self {
        let mut program_ids = Interner::new();
        program_ids.intern(&[]);
        Self {
            letters,
            tags,
            explorer: Explorer::new(letters.count()),
            successors: Successors::with_paths(nfa, letters),
            registers: Registers::new(tags),
            // The dead state is there from the start.
            actions: vec![Actions::none(letters.count())],
            programs: vec![Vec::new()],
            program_ids,
            op_count: 0,
        }
    }

    fn add_row(&mut self, key: &[u32], budget: &mut Budget) -> Result<(), Exceeded> {
        let threads = key[1..].chunks(1 + self.tags);
        let (states, versions): (Vec<u32>, Vec<&[u32]>) =
            threads.map(|thread| (thread[0], &thread[1..])).unzip();
        self.successors.step(&states, Neighbour(key[0] as u8), budget)?;

        let mut actions = Actions::none(self.letters.count());
        for ahead in Neighbour::ALL {
            if let Some(&winner) = self.successors.accepted_before(ahead).first() {
                budget.spend(10 * self.tags, 0)?;
                // A lone thread gets version 0, so this moves its tags to the first registers.
                let (_, program) = self.renumber(&[winner.path.0], &versions);
                actions.stops[ahead.index()] = Some((winner.label, program));
            }
        }
        let labels = actions.stops.iter().flatten().map(|&(label, _)| label).collect();
        self.explorer.begin_row(labels, budget)?;

        let mut known = Vec::new();
        for (letter, program) in actions.edges.iter_mut().enumerate() {
            if !self.successors.targets[letter].is_empty() {
                *program = self.add_edge(letter, &versions, &mut known, budget)?;
            }
        }
        self.actions.push(actions);
        Ok(())
    }

    /// Adds the newest state's edge for a letter, and returns its program. Most letters move the
    /// threads just as an earlier one does, so the state's edges so far are `known`.
    fn add_edge(
        &mut self,
        letter: usize,
        versions: &[&[u32]],
        known: &mut Vec<KnownEdge>,
        budget: &mut Budget,
    ) -> Result<ProgramId, Exceeded> {
        self.successors.normalize(letter);
        let (targets, paths) = self.successors.take(letter);
        let size = (1 + targets.len()) * (1 + self.tags);
        budget.spend(20 + size * (10 + targets.len() / 4), 0)?;
        let behind = self.letters.letters[letter].behind;
        let is_alike = |edge: &&KnownEdge| {
            edge.behind == behind && edge.targets == targets && edge.paths == paths
        };
        if let Some(edge) = known.iter().rev().take(MAX_LOOK_BACK).find(is_alike) {
            self.explorer.copy_edge(edge.letter, letter);
            return Ok(edge.program);
        }

        let (new_versions, program) = self.renumber(&paths, versions);
        let mut key = vec![behind.0.into()];
        for (&target, versions) in targets.iter().zip(new_versions) {
            key.push(target);
            key.extend_from_slice(&versions);
        }
        if self.explorer.set_edge(letter, &key) {
            budget.spend(0, 8 * size)?;
        }
        known.push(KnownEdge { letter, behind, targets, paths, program });
        Ok(program)
    }

    /// Numbers the versions of the threads that took `paths`, given those of the threads that they
    /// came from. Returns each one's new versions, and the program that fills their registers.
    fn renumber(&mut self, paths: &[u32], old_versions: &[&[u32]]) -> (Vec<Vec<u32>>, ProgramId) {
        // For each tag, the old version that each new one takes its value from.
        let mut sources: Vec<Vec<u32>> = vec![Vec::new(); self.tags];
        let mut new_versions = Vec::new();
        for &path in paths {
            let (thread, passed) = self.successors.retrace(PathId(path));
            let mut versions = old_versions[thread].to_vec();
            for tag in passed {
                versions[tag.0 as usize] = FRESH;
            }
            for (version, sources) in versions.iter_mut().zip(&mut sources) {
                let known = sources.iter().position(|source| source == version);
                if known.is_none() {
                    sources.push(*version);
                }
                *version = known.unwrap_or(sources.len() - 1) as u32;
            }
            new_versions.push(versions);
        }
        let program = self.registers.program(&sources);
        (new_versions, self.program_id(program))
    }

    fn program_id(&mut self, program: Vec<TagOp>) -> ProgramId {
        let key: Vec<u32> = program.iter().flat_map(|op| op.encode()).collect();
        let (id, is_new) = self.program_ids.intern(&key);
        if is_new {
            self.op_count += program.len();
            self.programs.push(program);
        }
        ProgramId(id)
    }

    /// Merges the states that have the same actions, and lead to states that do.
    fn minimize(self, starts: &[StateId], budget: &mut Budget) -> Result<TaggedGraph, Exceeded> {
        let mut distinct = Interner::new();
        let colours: Vec<u32> =
            self.actions.iter().map(|actions| distinct.intern(&actions.key()).0).collect();
        let minimal =
            hopcroft_from(&self.explorer.graph, starts, &|state| colours[state.index()], budget)?;
        let actions = minimal.originals.iter().map(|state| self.actions[state.index()].clone());
        Ok(TaggedGraph {
            actions: actions.collect(),
            graph: minimal.graph,
            starts: minimal.starts,
            programs: self.programs,
            registers: self.registers.count(),
        })
    }
}

impl Actions {
    fn none(letters: usize) -> Self {
        Self { edges: vec![ProgramId::EMPTY; letters], stops: [None; Neighbour::COUNT] }
    }

    /// Numbers that are equal exactly if the actions are.
    fn key(&self) -> Vec<u32> {
        let mut key: Vec<u32> = self.edges.iter().map(|program| program.0).collect();
        for stop in self.stops {
            key.extend(stop.map_or([u32::MAX; 2], |(label, program)| [label.0, program.0]));
        }
        key
    }
}
