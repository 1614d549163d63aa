//! The NFA whose states are those of a pattern, each in a context and on a condition.
//!
//! Its edges read sets of letters, and keep their priorities and tags. A thread that comes to the end
//! of the pattern goes on reading until its condition is settled, so where a match ends is a tag.

use super::conditions::{BoundThread, ConditionId};
use super::prospects::may_look_behind;
use super::tracker::{ContextId, TaggedThread, Tracker, Vantage};
use crate::dfa::letters::Letters;
use crate::interner::Interner;
use crate::limits::Growth;
use crate::nfa::{Nfa, NfaState, NfaStateId, Rank, SetId, Tag};
use crate::syntax::{Look, LookSet};
use crate::{Budget, Exceeded, Limit, Neighbour};

/// What is charged for a state, here and in the passes that follow, and for a letter of an edge.
const STATE_WORK: usize = 100;
const STATE_BYTES: usize = 64;
const LETTER_WORK: usize = 30;

/// What the product is to find out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Aim {
    /// Whether the whole input matches. It accepts only at the end of that.
    WholeInput,
    /// The label and the tags of the match that starts where a run does. Once it has accepted, it goes
    /// on doing so, which keeps those at hand while a better match is undecided.
    Groups,
    /// The same with only two tags, for the start and the end of the match. That may start later too,
    /// unless the pattern is anchored.
    Span,
    /// The same for the match that starts where a run does.
    Attempt,
    /// Where the matches end that start where a run does. That is the only tag.
    End,
}

pub struct Eliminated {
    /// It has no look-around, and no `sets`: those are in `letters` alone.
    pub nfa: Nfa,
    pub letters: Letters,
    /// The start for each context in which a run may begin. The first is that of the input's start.
    pub starts: Vec<NfaStateId>,
    /// `next_contexts[context][letter]`, or nothing if the pattern is anchored.
    pub next_contexts: Vec<u32>,
}

/// The product for `nfa`, of which `letters` has the sets. If it `is_anchored`, it is run only from the
/// start of the input.
pub fn eliminate(
    nfa: &Nfa,
    letters: &Letters,
    aim: Aim,
    is_anchored: bool,
    budget: &mut Budget,
) -> Result<Eliminated, Exceeded> {
    budget.growth = Growth::LookAround;
    let mut letters = letters.clone();
    letters.of_set.iter_mut().for_each(|set| set.sort());
    let any = SetId(letters.of_set.len() as u32);
    let symbols = letters.symbols().map(|letter| letter as u32).collect();
    letters.of_set.push(symbols);

    let mut source = nfa.clone();
    match aim {
        Aim::WholeInput | Aim::Groups => {}
        Aim::Span | Aim::Attempt => {
            record_only_end(&mut source, Tag(1));
            record_start(&mut source, (aim == Aim::Span && !is_anchored).then_some(any));
        }
        Aim::End => record_only_end(&mut source, Tag(0)),
    }
    let mut product = ProductNfa::new(&source, &letters, any, aim, budget);
    let next_contexts = if is_anchored { Vec::new() } else { product.explore_contexts()? };
    let contexts = (0..product.tracker.context_count() as u32).map(ContextId);
    let start = BoundThread::free(source.start);
    let starts: Vec<_> = contexts.map(|context| product.state(start, context)).collect();
    product.explore()?;

    let ProductNfa { nfa, letter_sets, .. } = product;
    let of_set = letter_sets.to_vecs();
    let nfa = Nfa { start: starts[0], looks: LookSet::of(Look::End), ..nfa };
    Ok(Eliminated { nfa, letters: Letters { of_set, ..letters }, starts, next_contexts })
}

/// Gives the NFA a tag for the end of a match in place of its own.
fn record_only_end(nfa: &mut Nfa, tag: Tag) {
    let mut is_in_pattern = vec![false; nfa.states.len()];
    let mut pending = vec![nfa.start];
    while let Some(NfaStateId(id)) = pending.pop() {
        if std::mem::replace(&mut is_in_pattern[id as usize], true) {
            continue;
        }
        let state = nfa.states[id as usize];
        pending.extend(state.targets());
        nfa.states[id as usize] = match state {
            NfaState::Save { next, .. } => NfaState::Epsilon { next },
            NfaState::Accept(_) => NfaState::Save { tag, next: nfa.push(state) },
            _ => state,
        };
    }
}

/// Makes the first tag the start of a match. Given the set of `any` letter, the NFA may pass over those
/// first, with the lowest priority.
fn record_start(nfa: &mut Nfa, any: Option<SetId>) {
    nfa.start = nfa.push(NfaState::Save { tag: Tag(0), next: nfa.start });
    if let Some(set) = any {
        let split = NfaStateId(nfa.states.len() as u32 + 1);
        let second = nfa.push(NfaState::Symbol { set, next: split });
        nfa.start = nfa.push(NfaState::Split { first: nfa.start, second });
    }
}

struct ProductNfa<'a> {
    source: &'a Nfa,
    letters: &'a Letters,
    /// The set of all the letters that stand for symbols.
    any: SetId,
    aheads: Vec<Neighbour>,
    aim: Aim,
    may_look_behind: Vec<bool>,
    tracker: Tracker<'a>,
    nfa: Nfa,
    letter_sets: Interner,
    /// The states that a letter leads to, by thread and context. They are filled in in this order.
    states: KeyedStates,
    /// The states that read for a thread of the source, by thread and vantage.
    readers: KeyedStates,
    /// The first of each family of readers.
    families: KeyedStates,
}

struct KeyedStates {
    keys: Interner,
    ids: Vec<NfaStateId>,
}

impl KeyedStates {
    fn new() -> Self {
        Self { keys: Interner::new(), ids: Vec::new() }
    }

    fn get_or_insert_with(&mut self, key: &[u32], new: impl FnOnce() -> NfaStateId) -> NfaStateId {
        let (index, is_new) = self.keys.intern(key);
        if is_new {
            self.ids.push(new());
        }
        self.ids[index as usize]
    }
}

/// The letters that take a thread into the same context, and leave it the same condition.
struct Departure {
    condition: ConditionId,
    context: ContextId,
    letters: Vec<u32>,
}

impl<'a> ProductNfa<'a> {
    const NO_LETTERS: SetId = SetId(0);

    fn new(
        source: &'a Nfa,
        letters: &'a Letters,
        any: SetId,
        aim: Aim,
        budget: &'a mut Budget,
    ) -> Self {
        let mut letter_sets = Interner::new();
        letter_sets.intern(&[]);
        Self {
            source,
            letters,
            any,
            aheads: letters.aheads().into_iter().filter(|&ahead| ahead != letters.edge).collect(),
            aim,
            may_look_behind: may_look_behind(source),
            tracker: Tracker::new(source, letters, budget),
            nfa: Nfa::new(source.symbols),
            letter_sets,
            states: KeyedStates::new(),
            readers: KeyedStates::new(),
            families: KeyedStates::new(),
        }
    }

    /// Numbers all the contexts that an input can lead to, and returns their transitions.
    fn explore_contexts(&mut self) -> Result<Vec<u32>, Exceeded> {
        let mut next = Vec::new();
        let mut context = 0;
        while (context as usize) < self.tracker.context_count() {
            self.check_size(self.tracker.context_count())?;
            let row = next.len();
            next.resize(row + self.letters.count(), ContextId::INITIAL.0);
            for &letter in &self.letters.of_set[self.any.0 as usize] {
                next[row + letter as usize] =
                    self.tracker.next_context(ContextId(context), letter)?.0;
            }
            context += 1;
        }
        Ok(next)
    }

    fn explore(&mut self) -> Result<(), Exceeded> {
        let mut done = 0;
        while let Some(&id) = self.states.ids.get(done) {
            self.check_size(self.states.ids.len())?;
            let key = self.states.keys.get(done);
            let thread = BoundThread { state: NfaStateId(key[0]), condition: ConditionId(key[1]) };
            let known = self.nfa.states.len();
            let choices = self.choices(thread, ContextId(key[2]))?;
            let entry = self.split(&choices).0 as usize;
            // No edge may lead to a plain ε-move, so the state becomes a copy of its first step.
            self.nfa.states[id.0 as usize] = self.nfa.states[entry];
            self.nfa.ranks[id.0 as usize] = self.nfa.ranks[entry];
            let added = 1 + self.nfa.states.len() - known;
            self.tracker.budget.spend(STATE_WORK * added, STATE_BYTES * added)?;
            done += 1;
        }
        Ok(())
    }

    fn check_size(&self, states: usize) -> Result<(), Exceeded> {
        let budget = &self.tracker.budget;
        if states > budget.construction_states + self.source.states.len() {
            return Err(budget.exceeded(Limit::States));
        }
        Ok(())
    }

    /// The state for a thread in a context. A new one is filled in later.
    fn state(&mut self, thread: BoundThread, context: ContextId) -> NfaStateId {
        let unfilled = NfaState::Epsilon { next: NfaStateId(0) };
        let key = [thread.state.0, thread.condition.0, context.0];
        self.states.get_or_insert_with(&key, || self.nfa.push(unfilled))
    }

    /// All that a thread can do in a context. The choices for one next letter are in order of priority.
    fn choices(
        &mut self,
        thread: BoundThread,
        context: ContextId,
    ) -> Result<Vec<NfaStateId>, Exceeded> {
        let mut choices = Vec::new();
        for ahead in self.aheads.clone() {
            let vantage = Vantage { context, ahead };
            for TaggedThread { thread, tags } in self.tracker.closure(&[thread], vantage)? {
                if let Some(reader) = self.reader(thread, vantage)? {
                    choices.push(self.save(&tags, reader));
                }
            }
        }
        let at_end = Vantage { context, ahead: self.letters.edge };
        for TaggedThread { thread, tags } in self.tracker.closure(&[thread], at_end)? {
            let accept @ NfaState::Accept(_) = self.source_state(thread) else { continue };
            if self.tracker.next_condition(thread.condition, context, Tracker::END)?.is_some() {
                let next = self.nfa.push(accept);
                let at_end = self.nfa.push(NfaState::Look { look: Look::End, next });
                choices.push(self.save(&tags, at_end));
            }
        }
        if self.aim != Aim::WholeInput && self.is_certain(thread) {
            choices.push(self.nfa.push(self.source_state(thread)));
        }
        Ok(choices)
    }

    /// The state that reads for a thread which reads or accepts, unless no letter lets it go on.
    fn reader(
        &mut self,
        thread: BoundThread,
        vantage: Vantage,
    ) -> Result<Option<NfaStateId>, Exceeded> {
        let (set, next) = match self.source_state(thread) {
            NfaState::Symbol { set, next } => (set, next),
            _ if self.aim == Aim::WholeInput => return Ok(None),
            _ => (self.any, thread.state),
        };
        let key = [thread.state.0, thread.condition.0, vantage.context.0, vantage.ahead.0.into()];
        if let Some(index) = self.readers.keys.find(&key) {
            return Ok(Some(self.readers.ids[index as usize]));
        }
        let rank = self.source.ranks[thread.state.0 as usize];
        let mut readers = Vec::new();
        let departures = self.departures(set, BoundThread { state: next, ..thread }, vantage)?;
        for Departure { condition, context, letters } in departures {
            let next = self.state(BoundThread { state: next, condition }, context);
            let set = SetId(self.letter_sets.intern(&letters).0);
            let reader = self.nfa.push(NfaState::Symbol { set, next });
            // Copies that differ in nothing else still subsume each other.
            let kin = [rank.family.0, set.0, condition.0, context.0];
            let family = self.families.get_or_insert_with(&kin, || reader);
            self.nfa.ranks[reader.0 as usize] = Rank { family, ..rank };
            readers.push(reader);
        }
        if readers.is_empty() {
            return Ok(None);
        }
        let reader = self.split(&readers);
        Ok(Some(self.readers.get_or_insert_with(&key, || reader)))
    }

    /// Sorts the letters of `set` by what they leave of the condition of a thread that they take to
    /// `target.state`.
    fn departures(
        &mut self,
        set: SetId,
        target: BoundThread,
        Vantage { context, ahead }: Vantage,
    ) -> Result<Vec<Departure>, Exceeded> {
        let mut departures: Vec<Departure> = Vec::new();
        for &letter in &self.letters.of_set[set.0 as usize] {
            if self.letters.letters[letter as usize].ahead != ahead {
                continue;
            }
            self.tracker.budget.spend(LETTER_WORK + departures.len(), 0)?;
            let Some(condition) = self.tracker.next_condition(target.condition, context, letter)?
            else {
                continue;
            };
            let context = if self.is_certain(BoundThread { condition, ..target }) {
                ContextId::INITIAL
            } else if self.may_look_behind[target.state.0 as usize] {
                self.tracker.next_context(context, letter)?
            } else {
                self.tracker.bare_context(letter)
            };
            match departures
                .iter_mut()
                .find(|it| it.condition == condition && it.context == context)
            {
                Some(departure) => departure.letters.push(letter),
                None => departures.push(Departure { condition, context, letters: vec![letter] }),
            }
        }
        Ok(departures)
    }

    fn source_state(&self, thread: BoundThread) -> NfaState {
        self.source.states[thread.state.0 as usize]
    }

    /// Whether the thread has matched, whatever follows.
    fn is_certain(&self, thread: BoundThread) -> bool {
        thread.condition == ConditionId::NONE
            && matches!(self.source_state(thread), NfaState::Accept(_))
    }

    fn save(&mut self, tags: &[Tag], last: NfaStateId) -> NfaStateId {
        tags.iter().fold(last, |next, &tag| self.nfa.push(NfaState::Save { tag, next }))
    }

    fn split(&mut self, choices: &[NfaStateId]) -> NfaStateId {
        match choices.split_last() {
            Some((&last, others)) => self.nfa.push_split(others, last),
            None => self.nfa.push(NfaState::Symbol { set: Self::NO_LETTERS, next: NfaStateId(0) }),
        }
    }
}
