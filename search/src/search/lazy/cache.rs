//! The states of a lazy DFA, in memory that all threads share.
//!
//! | Words | Hold |
//! |---|---|
//! | the header | a lock, the generation, the words in use, the last stamp, and the edges to the starts |
//! | the buckets | for each hash, the newest state that has it |
//! | the [`SubsetBuilder`]'s | |
//! | the rest | the states: each has a row of edges, the next state in its bucket, its footer, its length and its subset |
//!
//! A scan takes no lock to follow an edge, and only takes it to add one. When the cache is full it is
//! cleared, which begins a new *generation*. A scan that reads on meanwhile may see anything, so its
//! result counts only if the generation is still its own at the end: this is a sequence lock. No
//! thread waits long for another. It gives up, and the Pike VM makes its sweep.

use core::sync::atomic::Ordering::{Acquire, Relaxed, Release};
use core::sync::atomic::{AtomicU32, fence};

use super::subset::{LazyFooter, LazyMove, Sought, SubsetBuilder, load, store};
use crate::search::program::NfaProgram;

const LOCK: usize = 0;
/// It is odd while the cache is being cleared.
const GENERATION: usize = 1;
const USED: usize = 2;
const STAMP: usize = 3;
const STARTS: usize = 4;
const BUCKETS: usize = STARTS + LazyFooter::FIRST_FOUND as usize;

/// Where the parts of a state lie, after its row.
const NEXT_IN_BUCKET: usize = 0;
const FOOTER: usize = 1;
const LEN: usize = 2;
const SUBSET: usize = 3;

/// A bucket for so many words is about one for each state.
const WORDS_PER_BUCKET: usize = 64;
/// Even the largest states fit so many times.
const MIN_STATES: usize = 8;
/// About as long as it takes another thread to add a large state.
const MAX_SPINS: u32 = 200;
/// What adding an edge costs in steps of a DFA, and what each of the NFA's states adds to that.
const EDGE_WORK: usize = 32;
const NFA_STATE_WORK: usize = 2;

/// The words of a cache that is to have `room` for states, or more if that would hold too few. On a
/// target of 32 bits, which may have no virtual memory to hide the part that is never used, it has 64
/// KB at most.
pub const fn cache_words(
    forward: &NfaProgram<'_>,
    backward: Option<&NfaProgram<'_>>,
    room: u32,
) -> usize {
    const MAX_ROOM_IF_NARROW: u32 = 16 * 1024;
    let room =
        if usize::BITS < 64 && room > MAX_ROOM_IF_NARROW { MAX_ROOM_IF_NARROW } else { room };
    let part_len = part_len(forward, backward);
    let least = MIN_STATES * (row_len(forward) + SUBSET + part_len);
    let for_states = if least > room as usize { least } else { room as usize };
    let words = BUCKETS + SubsetBuilder::PARTS * part_len + for_states;
    words + words / (WORDS_PER_BUCKET - 1) + 1
}

const fn part_len(forward: &NfaProgram<'_>, backward: Option<&NfaProgram<'_>>) -> usize {
    match backward {
        Some(backward) if backward.state_count() > forward.state_count() => {
            backward.state_count() + 1
        }
        _ => forward.state_count() + 1,
    }
}

/// A row has an edge for each letter, and one for [`LazyMove::StopStarting`].
const fn row_len(nfa: &NfaProgram<'_>) -> usize {
    nfa.letters.count() * if nfa.letters.word.is_some() { 9 } else { 1 } + 1
}

/// Where a state lies in the cache, with two flags above that. It is 0 if the state is not known yet.
#[derive(Clone, Copy)]
pub struct Edge(u32);

impl Edge {
    const MATCH: u32 = 1 << 31;
    /// No match can follow.
    const LAST: u32 = 1 << 30;

    #[inline(always)]
    pub fn target(self) -> usize {
        (self.0 % Self::LAST) as usize
    }

    /// The target, if it is known and has no flag. This is one comparison.
    #[inline(always)]
    pub fn plain_target(self) -> Option<usize> {
        if self.0.wrapping_sub(1) < Self::LAST - 1 { Some(self.0 as usize) } else { None }
    }

    #[inline(always)]
    pub fn is_match(self) -> bool {
        self.0 & Self::MATCH != 0
    }

    #[inline(always)]
    pub fn is_last(self) -> bool {
        self.0 & Self::LAST != 0
    }
}

/// One sweep's use of the cache. A method gives `None` if another thread is in the way.
pub struct Cache {
    words: &'static [AtomicU32],
    generation: u32,
    row_len: usize,
    part_len: usize,
    /// What it has spent on new edges.
    work: usize,
}

impl Cache {
    #[inline(always)]
    pub fn open(
        words: &'static [AtomicU32],
        forward: &NfaProgram<'_>,
        backward: Option<&NfaProgram<'_>>,
    ) -> Option<Self> {
        let generation = words.get(GENERATION)?.load(Acquire);
        let (row_len, part_len) = (row_len(forward), part_len(forward, backward));
        (generation % 2 == 0).then_some(Self { words, generation, row_len, part_len, work: 0 })
    }

    /// Checks that all that has been read was of one generation, and gives the work that the sweep
    /// should be blamed for. Until the cache first overflows, its states are likely to be used again,
    /// and count as free.
    #[inline(always)]
    pub fn close(self) -> Option<usize> {
        fence(Acquire);
        let work = if self.generation == 0 { 0 } else { self.work };
        (load(self.words, GENERATION) == self.generation).then_some(work)
    }

    #[inline(always)]
    pub fn stop_column(&self) -> usize {
        self.row_len - 1
    }

    #[inline(always)]
    pub fn edge(&self, state: usize, column: usize) -> Edge {
        // The column is sliced off first, so that only the load has to wait for the state.
        let cell = self.words.get(column..).and_then(|words| words.get(state));
        Edge(cell.map_or(0, |cell| cell.load(Acquire)))
    }

    /// What had been found just before `edge`.
    #[inline(always)]
    pub fn found(&self, edge: Edge) -> Sought {
        LazyFooter::from_word(load(self.words, edge.target() + self.row_len + FOOTER)).sought
    }

    /// The edge to the state in which a scan begins.
    #[inline(always)]
    pub fn start(&mut self, nfa: &NfaProgram<'_>, footer: LazyFooter) -> Option<Edge> {
        let column = footer.to_word() as usize;
        match self.edge(STARTS, column) {
            Edge(0) => self.add_edge(STARTS + column, &|builder| {
                if !footer.may_start {
                    builder.add(nfa.start as usize);
                }
                footer
            }),
            edge => Some(edge),
        }
    }

    /// The edge in a column of a state's row, which stands for the `movement`.
    #[inline(always)]
    pub fn follow(
        &mut self,
        state: usize,
        column: usize,
        nfa: &NfaProgram<'_>,
        movement: impl Fn() -> LazyMove,
    ) -> Option<Edge> {
        let (words, parts) = (self.words, state + self.row_len);
        match self.edge(state, column) {
            Edge(0) => self.add_edge(state + column, &|builder| {
                let footer = LazyFooter::from_word(load(words, parts + FOOTER));
                builder.step(nfa, subset_at(words, parts), footer, movement())
            }),
            edge => Some(edge),
        }
    }

    /// Has `build` make the target of the edge at `cell`, under the lock.
    #[inline(never)]
    fn add_edge(
        &mut self,
        cell: usize,
        build: &dyn Fn(&mut SubsetBuilder<'_>) -> LazyFooter,
    ) -> Option<Edge> {
        let lock = self.words.get(LOCK)?;
        let take = |_| {
            let is_taken = lock.compare_exchange(0, 1, Acquire, Relaxed).is_ok();
            if !is_taken {
                core::hint::spin_loop();
            }
            is_taken
        };
        if !(0..MAX_SPINS).any(take) {
            return None;
        }
        let is_current = load(self.words, GENERATION) == self.generation;
        let edge = if is_current { self.build_edge(cell, build) } else { None };
        lock.store(0, Release);
        edge
    }

    fn build_edge(
        &mut self,
        cell: usize,
        build: &dyn Fn(&mut SubsetBuilder<'_>) -> LazyFooter,
    ) -> Option<Edge> {
        let mut builder = self.builder()?;
        let footer = build(&mut builder);
        self.work += EDGE_WORK + NFA_STATE_WORK * builder.work;
        let generation = self.generation;
        let state = self.intern(builder.subset.get(..builder.len)?, footer.to_word())?;
        let flag = |is_set: bool, flag: u32| if is_set { flag } else { 0 };
        let is_last = builder.len == 0 && !footer.may_start;
        let edge =
            state as u32 | flag(footer.sought.is_found(), Edge::MATCH) | flag(is_last, Edge::LAST);
        // If the cache has been cleared, the edge has no source any more.
        if generation == self.generation {
            self.words.get(cell)?.store(edge, Release);
        }
        Some(Edge(edge))
    }

    fn bucket_count(&self) -> usize {
        self.words.len() / WORDS_PER_BUCKET
    }

    fn builder(&self) -> Option<SubsetBuilder<'static>> {
        let parts = self.words.get(BUCKETS + self.bucket_count()..)?;
        let part = |index: usize| parts.get(index * self.part_len..)?.get(..self.part_len);
        let (met, listed) = (part(0)?, part(1)?);
        let stamp = load(self.words, STAMP).checked_add(1).unwrap_or_else(|| {
            met.iter().chain(listed).for_each(|mark| mark.store(0, Relaxed));
            1
        });
        store(self.words, STAMP, stamp);
        Some(SubsetBuilder {
            met,
            listed,
            stamp,
            stack: part(2)?,
            subset: part(3)?,
            len: 0,
            work: 0,
        })
    }

    /// The state that has this subset and this footer. It is added if it is new.
    fn intern(&mut self, subset: &[AtomicU32], footer: u32) -> Option<usize> {
        /// 2³² over the golden ratio, which spreads similar keys well.
        const MULTIPLIER: u32 = 0x9E37_79B1;
        let (words, row_len) = (self.words, self.row_len);
        let members = || subset.iter().map(|state| state.load(Relaxed));
        let mix = |hash: u32, word: u32| (hash.rotate_left(5) ^ word).wrapping_mul(MULTIPLIER);
        let hash = members().fold(mix(0, footer), mix);
        let bucket =
            BUCKETS + ((u64::from(hash) * self.bucket_count() as u64) >> u32::BITS) as usize;

        let mut state = load(words, bucket) as usize;
        while state != 0 {
            let parts = state + row_len;
            let known = subset_at(words, parts).iter().map(|state| state.load(Relaxed));
            if load(words, parts + FOOTER) == footer && known.eq(members()) {
                return Some(state);
            }
            state = load(words, parts + NEXT_IN_BUCKET) as usize;
        }

        let size = row_len + SUBSET + subset.len();
        let first_state = BUCKETS + self.bucket_count() + SubsetBuilder::PARTS * self.part_len;
        if first_state + load(words, USED) as usize + size > words.len() {
            self.clear()?;
        }
        let used = load(words, USED) as usize;
        let (row, parts) =
            words.get(first_state + used..)?.get(..size)?.split_at_checked(row_len)?;
        row.iter().for_each(|cell| cell.store(0, Relaxed));
        let values =
            [load(words, bucket), footer, subset.len() as u32].into_iter().chain(members());
        parts.iter().zip(values).for_each(|(word, value)| word.store(value, Relaxed));
        store(words, USED, (used + size) as u32);
        store(words, bucket, (first_state + used) as u32);
        Some(first_state + used)
    }

    fn clear(&mut self) -> Option<()> {
        let generation = self.words.get(GENERATION)?;
        let lookups = self.words.get(STARTS..BUCKETS + self.bucket_count())?;
        generation.store(self.generation.wrapping_add(1), Relaxed);
        fence(Release);
        lookups.iter().for_each(|word| word.store(0, Relaxed));
        store(self.words, USED, 0);
        self.generation = self.generation.wrapping_add(2);
        generation.store(self.generation, Release);
        Some(())
    }
}

/// The subset of the state whose `parts` begin there.
fn subset_at(words: &[AtomicU32], parts: usize) -> &[AtomicU32] {
    let start = parts + SUBSET;
    words.get(start..start + load(words, parts + LEN) as usize).unwrap_or_default()
}
