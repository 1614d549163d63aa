//! Moving contexts and conditions over the input.
//!
//! The functions here call each other once for each level at which look-arounds are nested, which the
//! parser limits. Each result is remembered.

use std::rc::Rc;

use super::conditions::{BoundThread, ConditionId, Conditions, ThreadSetId};
use crate::dfa::letters::Letters;
use crate::interner::Interner;
use crate::nfa::{LookAroundId, Nfa, NfaState, SetId, Tag};
use crate::syntax::LookSide;
use crate::{Budget, Exceeded, Neighbour};

/// What is charged for a visit to a state, for a word of a set or a condition, and for a result that
/// is remembered. They are as slow as so many steps of the subset construction.
const VISIT_WORK: usize = 15;
const WORD_WORK: usize = 30;
const RESULT_WORK: usize = 100;
const WORD_BYTES: usize = 8;
const RESULT_BYTES: usize = 64;

/// All that the assertions know of the input before a position.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ContextId(pub u32);

impl ContextId {
    /// That of the start of the input.
    pub const INITIAL: Self = Self(0);
}

/// A position, as the assertions see it.
#[derive(Clone, Copy)]
pub struct Vantage {
    pub context: ContextId,
    pub ahead: Neighbour,
}

/// A thread that reads or accepts, and the tags on the way to it.
pub struct TaggedThread {
    pub thread: BoundThread,
    pub tags: Vec<Tag>,
}

/// Results, by their arguments.
struct KnownResults<T> {
    keys: Interner,
    values: Vec<T>,
}

impl<T: Clone> KnownResults<T> {
    fn new() -> Self {
        Self { keys: Interner::new(), values: Vec::new() }
    }

    fn get(&self, key: &[u32]) -> Option<T> {
        Some(self.values[self.keys.find(key)? as usize].clone())
    }

    fn insert(&mut self, key: &[u32], value: T) -> T {
        self.keys.intern(key);
        self.values.push(value.clone());
        value
    }
}

pub struct Tracker<'a> {
    nfa: &'a Nfa,
    letters: &'a Letters,
    pub budget: &'a mut Budget,
    conditions: Conditions,
    /// The key of a context is the neighbour behind, and then a set for each of `look_behinds`. A
    /// *bare* context has only the first.
    contexts: Interner,
    look_behinds: Vec<LookAroundId>,
    /// For each state, the last closure that came to it, and on what conditions.
    visits: Vec<(u32, Vec<ConditionId>)>,
    closures: u32,
    closed_sets: KnownResults<Rc<[BoundThread]>>,
    next_conditions: KnownResults<Option<ConditionId>>,
    next_contexts: KnownResults<ContextId>,
}

impl<'a> Tracker<'a> {
    /// As a letter, the end of the input. No set has it, so after it every condition is settled.
    pub const END: u32 = u32::MAX;

    /// Each list of `letters.of_set` must be sorted.
    pub fn new(nfa: &'a Nfa, letters: &'a Letters, budget: &'a mut Budget) -> Self {
        let mut conditions = Conditions::new();
        let mut look_behinds = Vec::new();
        let mut initial = vec![letters.edge.0.into()];
        for (id, look_around) in (0..).zip(&nfa.look_arounds) {
            if look_around.kind.side == LookSide::Behind {
                look_behinds.push(LookAroundId(id));
                initial.push(conditions.set(&[BoundThread::free(look_around.start)]).0);
            }
        }
        let mut contexts = Interner::new();
        contexts.intern(&initial);
        Self {
            nfa,
            letters,
            budget,
            conditions,
            contexts,
            look_behinds,
            visits: vec![(0, Vec::new()); nfa.states.len()],
            closures: 0,
            closed_sets: KnownResults::new(),
            next_conditions: KnownResults::new(),
            next_contexts: KnownResults::new(),
        }
    }

    /// The number of contexts so far. They are numbered as they are met.
    pub fn context_count(&self) -> usize {
        self.contexts.len()
    }

    /// The context after a letter, for a thread that will meet no look-behind.
    pub fn bare_context(&mut self, letter: u32) -> ContextId {
        ContextId(self.contexts.intern(&[self.letters.letters[letter as usize].behind.0.into()]).0)
    }

    /// The context after a letter. `context` must not be bare.
    pub fn next_context(&mut self, context: ContextId, letter: u32) -> Result<ContextId, Exceeded> {
        if let Some(known) = self.next_contexts.get(&[context.0, letter]) {
            return Ok(known);
        }
        let mut key = self.contexts.get(context.0 as usize).to_vec();
        key[0] = self.letters.letters[letter as usize].behind.0.into();
        for (index, set) in key[1..].iter_mut().enumerate() {
            let mut threads = self.step(ThreadSetId(*set), context, letter)?;
            // A match of the body counts only where it ends, and another may start anywhere.
            threads.retain(|thread| thread.state != BoundThread::DONE);
            let start = self.nfa.look_arounds[self.look_behinds[index].0 as usize].start;
            threads.push(BoundThread::free(start));
            *set = self.conditions.set(&threads).0;
        }
        self.charge(0)?;
        let next = ContextId(self.contexts.intern(&key).0);
        Ok(self.next_contexts.insert(&[context.0, letter], next))
    }

    /// What is left of a condition after a letter, or `None` if the letter breaks it.
    pub fn next_condition(
        &mut self,
        condition: ConditionId,
        context: ContextId,
        letter: u32,
    ) -> Result<Option<ConditionId>, Exceeded> {
        if condition == ConditionId::NONE {
            return Ok(Some(condition));
        }
        let key = [condition.0, context.0, letter];
        if let Some(known) = self.next_conditions.get(&key) {
            return Ok(known);
        }
        let mut next = Some(ConditionId::NONE);
        for (set, must_fail) in self.conditions.clauses(condition) {
            let Some(so_far) = next else { break };
            if set != ThreadSetId::FAILED {
                let mut threads = self.step(set, context, letter)?;
                // The next closure would see this too, but a letter later.
                for BoundThread { state, .. } in &mut threads {
                    if let Some(NfaState::Accept(_)) = self.nfa.states.get(state.0 as usize) {
                        *state = BoundThread::DONE;
                    }
                }
                let set = self.conditions.set(&threads);
                next = self.conditions.and(so_far, set, must_fail);
            }
        }
        self.charge(0)?;
        Ok(self.next_conditions.insert(&key, next))
    }

    /// The ε-closure of `seeds`, in order of priority.
    ///
    /// A state is passed again on each condition that does not imply an earlier one. So for any input,
    /// the threads whose conditions it meets first arrive in the order of the ordinary closure.
    pub fn closure(
        &mut self,
        seeds: &[BoundThread],
        vantage: Vantage,
    ) -> Result<Vec<TaggedThread>, Exceeded> {
        self.closures += 1;
        let closure = self.closures;
        let behind = Neighbour(self.contexts.get(vantage.context.0 as usize)[0] as u8);
        let mut arrivals = Vec::new();
        let mut stack: Vec<TaggedThread> =
            seeds.iter().rev().map(|&thread| TaggedThread { thread, tags: Vec::new() }).collect();
        while let Some(TaggedThread { mut thread, mut tags }) = stack.pop() {
            if thread.state == BoundThread::DONE {
                arrivals.push(TaggedThread { thread, tags });
                continue;
            }
            while self.visit(thread, closure)? {
                thread.state = match self.nfa.states[thread.state.0 as usize] {
                    NfaState::Symbol { .. } | NfaState::Accept(_) => {
                        arrivals.push(TaggedThread { thread, tags });
                        break;
                    }
                    NfaState::Epsilon { next } => next,
                    NfaState::Split { first, second } => {
                        let thread = BoundThread { state: second, ..thread };
                        self.budget.spend(tags.len(), 0)?;
                        stack.push(TaggedThread { thread, tags: tags.clone() });
                        first
                    }
                    NfaState::Save { tag, next } => {
                        tags.push(tag);
                        next
                    }
                    NfaState::Look { look, next } if look.holds(behind, vantage.ahead) => next,
                    NfaState::Between { table, next } if table.holds(behind, vantage.ahead) => next,
                    NfaState::Look { .. } | NfaState::Between { .. } => break,
                    NfaState::LookAround { id, next } => {
                        let Some(condition) = self.pass(id, thread.condition, vantage)? else {
                            break;
                        };
                        thread.condition = condition;
                        next
                    }
                };
            }
        }
        self.charge(0)?;
        Ok(arrivals)
    }

    /// Notes that a closure has come to a thread, and tells whether there is a point in going on.
    fn visit(&mut self, thread: BoundThread, closure: u32) -> Result<bool, Exceeded> {
        let (last, earlier) = &mut self.visits[thread.state.0 as usize];
        if std::mem::replace(last, closure) != closure {
            earlier.clear();
        }
        self.budget.spend(VISIT_WORK * (1 + earlier.len()), 0)?;
        let is_new = !earlier.iter().any(|&old| self.conditions.implies(thread.condition, old));
        if is_new {
            earlier.push(thread.condition);
        }
        if self.conditions.work > 0 {
            self.charge(0)?;
        }
        Ok(is_new)
    }

    /// A thread's condition once it has passed a look-around, or `None` if it cannot.
    fn pass(
        &mut self,
        id: LookAroundId,
        condition: ConditionId,
        vantage: Vantage,
    ) -> Result<Option<ConditionId>, Exceeded> {
        let look_around = self.nfa.look_arounds[id.0 as usize];
        let threads = match self.look_behinds.binary_search_by_key(&id.0, |behind| behind.0) {
            // The threads that end here may still be waiting for a look-ahead of their own.
            Ok(index) => {
                let set = ThreadSetId(self.contexts.get(vantage.context.0 as usize)[1 + index]);
                let mut threads = self.closed(set, vantage)?.to_vec();
                threads.retain(|thread| thread.state == BoundThread::DONE);
                threads
            }
            Err(_) => vec![BoundThread::free(look_around.start)],
        };
        let set = self.conditions.set(&threads);
        Ok(self.conditions.and(condition, set, look_around.kind.is_negated))
    }

    /// The threads of a set after a letter. One that is done stays so.
    fn step(
        &mut self,
        set: ThreadSetId,
        context: ContextId,
        letter: u32,
    ) -> Result<Vec<BoundThread>, Exceeded> {
        let letters = self.letters;
        let ahead = letters.letters.get(letter as usize).map_or(letters.edge, |it| it.ahead);
        let reads = |set: SetId| letters.of_set[set.0 as usize].binary_search(&letter).is_ok();
        let closed = self.closed(set, Vantage { context, ahead })?;
        self.budget.spend(VISIT_WORK * closed.len(), 0)?;
        let mut moved = Vec::new();
        for thread in closed.iter() {
            let state = match self.nfa.states.get(thread.state.0 as usize) {
                Some(&NfaState::Symbol { set, next }) if reads(set) => next,
                Some(_) => continue,
                None => BoundThread::DONE,
            };
            if let Some(condition) = self.next_condition(thread.condition, context, letter)? {
                moved.push(BoundThread { state, condition });
            }
        }
        Ok(moved)
    }

    /// The threads of a set's closure that read or are done, without those that add nothing.
    fn closed(
        &mut self,
        set: ThreadSetId,
        vantage: Vantage,
    ) -> Result<Rc<[BoundThread]>, Exceeded> {
        let key = [set.0, vantage.context.0, vantage.ahead.0.into()];
        if let Some(known) = self.closed_sets.get(&key) {
            return Ok(known);
        }
        let mut threads = Vec::new();
        let mut readers = Vec::new();
        for TaggedThread { thread, .. } in self.closure(&self.conditions.threads(set), vantage)? {
            match self.nfa.states.get(thread.state.0 as usize) {
                Some(NfaState::Symbol { .. }) => readers.push(thread),
                _ => threads.push(BoundThread { state: BoundThread::DONE, ..thread }),
            }
        }
        // Of the copies of a state in a counted repeat, the best stands for all. Without this,
        // `(?<=a.{0,n})` has 2ⁿ contexts.
        let rank = |reader: &BoundThread| self.nfa.ranks[reader.state.0 as usize];
        readers.sort_by_key(|reader| (rank(reader).family.0, reader.condition, rank(reader).rank));
        readers.dedup_by_key(|reader| (rank(reader).family, reader.condition));
        threads.extend(readers);
        self.charge(threads.len())?;
        Ok(self.closed_sets.insert(&key, threads.into()))
    }

    /// Charges for a result of so many words, and for the work on conditions that went into it.
    fn charge(&mut self, words: usize) -> Result<(), Exceeded> {
        let words = words + std::mem::take(&mut self.conditions.work);
        self.budget.spend(RESULT_WORK + WORD_WORK * words, RESULT_BYTES + WORD_BYTES * words)
    }
}
