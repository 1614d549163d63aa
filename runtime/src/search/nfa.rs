//! Simulating the NFA (Thompson; Pike), for patterns whose DFA would be too large.
//!
//! All threads move in step, in order of priority, and no state is entered twice at one position.
//! So the time is linear in the haystack, and the memory depends on the pattern alone. A thread
//! carries a few positions: its start, or some of the tags. Further tags take further passes.

use super::{Label, LetterMap, Neighbour, Pending, Prefilter, Searcher, Span, with_words};
use crate::table::bit_at;
use crate::vector::Isa;

/// What a state does. It is stored as two `u32`s: this in the low three bits of the first, under
/// an operand, and then the next state.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Opcode {
    /// The pattern whose label is the operand has matched.
    Accept = 0,
    /// Reads the operand.
    Letter = 1,
    /// Reads a letter of the set that starts at this bit of `sets`.
    Set = 2,
    /// Goes on to the next state and, with lower priority, to the operand.
    Split = 3,
    /// Goes on if bit `8 * behind + ahead` of the `u64` at this byte of `sets` is set.
    Look = 4,
    /// Records the position as this tag.
    Save = 5,
}

#[derive(Clone, Copy, Debug)]
pub struct NfaProgram<'a> {
    pub letters: &'a LetterMap<'a>,
    pub states: &'a [u8],
    pub start: u32,
    pub sets: &'a [u8],
    /// The states that read or accept, which bounds the threads.
    pub readers: u32,
    /// The states that split or save, which bounds the closure's stack.
    pub branches: u32,
}

impl NfaProgram<'_> {
    /// The words of memory for threads that carry `width` positions.
    pub const fn words(&self, width: usize) -> usize {
        let threads = (self.readers as usize).wrapping_mul(2 * (1 + width));
        let stack = (self.branches as usize).wrapping_mul(2);
        threads.wrapping_add(stack).wrapping_add(self.states.len() / 8 + width)
    }

    /// The opcode, the operand and the next state.
    #[inline(always)]
    fn state(&self, state: usize) -> (u8, usize, usize) {
        let bytes = self.states.get(state.wrapping_mul(8)..).and_then(<[u8]>::first_chunk);
        let word = bytes.map_or(0, |bytes| u64::from_le_bytes(*bytes));
        (word as u8 & 7, (word as u32 >> 3) as usize, (word >> 32) as usize)
    }
}

/// Rows of a state and the positions that its thread carries.
struct Threads<'m> {
    rows: &'m mut [usize],
    len: usize,
}

pub(crate) struct Simulation<'a, 'm> {
    nfa: &'a NfaProgram<'a>,
    haystack: &'a [u8],
    /// The tag that a thread's first position stands for.
    first_tag: usize,
    /// For each state, one more than the position at which it was last entered.
    entered: &'m mut [usize],
    stack: &'m mut [usize],
    /// The positions of the thread whose closure is being taken.
    carried: &'m mut [usize],
    current: Threads<'m>,
    next: Threads<'m>,
}

impl<'a, 'm> Simulation<'a, 'm> {
    pub(crate) fn new(
        nfa: &'a NfaProgram<'a>,
        haystack: &'a [u8],
        width: usize,
        first_tag: usize,
        memory: &'m mut [usize],
    ) -> Option<Self> {
        let (entered, memory) = memory.split_at_mut_checked(nfa.states.len() / 8)?;
        let (stack, memory) =
            memory.split_at_mut_checked((nfa.branches as usize).wrapping_mul(2))?;
        let (carried, memory) = memory.split_at_mut_checked(width)?;
        let (current, next) = memory.split_at_mut_checked(memory.len() / 2)?;
        entered.fill(0);
        let (current, next) = (Threads { rows: current, len: 0 }, Threads { rows: next, len: 0 });
        Some(Self { nfa, haystack, first_tag, entered, stack, carried, current, next })
    }

    /// Runs over `span` from its start, with every position `unset`. If a thread accepts at its end,
    /// writes that thread's positions to `out` and gives its label.
    pub(crate) fn run_over(mut self, span: Span, unset: usize, out: &mut [usize]) -> Option<Label> {
        let mut at = span.start;
        self.carried.fill(unset);
        self.add(self.nfa.start as usize, at, self.context(at))?;
        loop {
            let width = out.len().min(self.carried.len());
            let (label, next) = self.step(at, out.get_mut(..width)?)?;
            if at >= span.end || next == at || self.next.len == 0 {
                return label.filter(|_| at == span.end);
            }
            at = next;
        }
    }

    fn context(&self, at: usize) -> usize {
        let (letters, haystack) = (self.nfa.letters, self.haystack);
        let (Neighbour(behind), Neighbour(ahead)) =
            (letters.behind(haystack, at), letters.ahead(haystack, at));
        8 * usize::from(behind) + usize::from(ahead)
    }

    /// Adds the ε-closure of `state` to the next threads. `None` only for a forged automaton.
    fn add(&mut self, mut state: usize, at: usize, context: usize) -> Option<()> {
        /// Marks an entry of the stack that restores a position, and does not resume a state.
        const RESTORE: usize = 1 << (usize::BITS - 1);
        let mut top = 0;
        loop {
            while core::mem::replace(self.entered.get_mut(state)?, at + 1) != at + 1 {
                let (opcode, operand, next) = self.nfa.state(state);
                let mut push = |first, second| {
                    *self.stack.get_mut(top..)?.first_chunk_mut()? = [first, second];
                    top += 2;
                    Some(())
                };
                if opcode <= Opcode::Set as u8 {
                    let (head, tail) =
                        self.next.rows.get_mut(self.next.len..)?.split_first_mut()?;
                    *head = state;
                    tail.iter_mut().zip(&*self.carried).for_each(|(slot, &value)| *slot = value);
                    self.next.len += 1 + self.carried.len();
                    break;
                } else if opcode == Opcode::Split as u8 {
                    push(operand, 0)?;
                } else if opcode == Opcode::Look as u8 {
                    if !bit_at(self.nfa.sets, operand.wrapping_mul(8).wrapping_add(context)) {
                        break;
                    }
                } else if let Some(slot) =
                    self.carried.get_mut(operand.wrapping_sub(self.first_tag))
                {
                    push(
                        RESTORE | operand.wrapping_sub(self.first_tag),
                        core::mem::replace(slot, at),
                    )?;
                }
                state = next;
            }
            loop {
                let Some(below) = top.checked_sub(2) else { return Some(()) };
                let [first, second] = *self.stack.get(below..)?.first_chunk()?;
                (top, state) = (below, first);
                if first & RESTORE == 0 {
                    break;
                }
                *self.carried.get_mut(first & !RESTORE)? = second;
            }
        }
    }

    /// Moves the threads over the letter at `at`, down to the first that accepts, whose positions go
    /// to `found`. Returns its label if there was one, and the position after the letter.
    fn step(&mut self, at: usize, found: &mut [usize]) -> Option<(Option<Label>, usize)> {
        core::mem::swap(&mut self.current, &mut self.next);
        self.next.len = 0;
        let (letter, len) = self.nfa.letters.after(self.haystack, at);
        let (context, mut row) = (self.context(at + len), 0);
        while row < self.current.len {
            let (&state, positions) = self.current.rows.get(row..)?.split_first()?;
            let (opcode, operand, next) = self.nfa.state(state);
            if opcode == Opcode::Accept as u8 {
                found.iter_mut().zip(positions).for_each(|(slot, &value)| *slot = value);
                return Some((Some(Label(operand as u32)), at + len));
            }
            let is_set = opcode == Opcode::Set as u8;
            if if is_set {
                bit_at(self.nfa.sets, operand.wrapping_add(letter))
            } else {
                operand == letter
            } {
                self.carried.iter_mut().zip(positions).for_each(|(slot, &value)| *slot = value);
                self.add(next, at + len, context)?;
            }
            row += 1 + self.carried.len();
        }
        Some((None, at + len))
    }
}

/// `STACK` is [`NfaProgram::words`] for a width of 1, or 0 to put them on the heap.
#[derive(Clone, Copy, Debug)]
pub struct NfaSearch<'a, const STACK: usize> {
    pub nfa: &'a NfaProgram<'a>,
    pub is_anchored: bool,
    pub filter: Option<&'a Prefilter<'a>>,
}

impl<const STACK: usize> Searcher for NfaSearch<'_, STACK> {
    fn find(&self, haystack: &[u8], at: usize, _: Option<&mut Pending>) -> Option<Span> {
        self.search(haystack, at, false)
    }

    fn shortest_match(&self, haystack: &[u8], at: usize) -> Option<usize> {
        Some(self.search(haystack, at, true)?.end)
    }
}

impl<const STACK: usize> NfaSearch<'_, STACK> {
    fn search(&self, haystack: &[u8], at: usize, earliest: bool) -> Option<Span> {
        let skip = |at: usize| match self.filter.filter(|_| crate::TUNED) {
            Some(filter) => {
                let candidate = filter.sieve.find(Isa::detect(), haystack, at)?;
                Some((
                    filter.earliest_start(self.nfa.letters, haystack, at, candidate),
                    candidate + 1,
                ))
            }
            None => Some((at, usize::MAX)),
        };
        // Most short haystacks end here, before any memory is cleared.
        let first = skip(at)?;
        with_words::<STACK, _>(self.nfa.words(1), |memory| {
            let simulation = Simulation::new(self.nfa, haystack, 1, usize::MAX / 2, memory)?;
            search(simulation, self.is_anchored, earliest, first, &skip)
        })
    }
}

/// `skip` gives the next place at which a match can start, and the place from which to ask again.
fn search(
    mut simulation: Simulation<'_, '_>,
    is_anchored: bool,
    earliest: bool,
    (mut at, mut unfiltered): (usize, usize),
    skip: &dyn Fn(usize) -> Option<(usize, usize)>,
) -> Option<Span> {
    let (nfa, mut found, mut start) = (simulation.nfa, None, [0]);
    while at <= simulation.haystack.len() {
        let may_start = found.is_none() && (at == 0 || !is_anchored);
        if simulation.next.len == 0 {
            if !may_start {
                break;
            }
            if crate::TUNED && at >= unfiltered {
                (at, unfiltered) = skip(at)?;
            }
        }
        if may_start {
            simulation.carried.fill(at);
            simulation.add(nfa.start as usize, at, simulation.context(at))?;
        }
        let (label, next) = simulation.step(at, &mut start)?;
        let accepts = label.is_some();
        found = if accepts { Some(Span { start: start[0], end: at }) } else { found };
        if next == at || (accepts && earliest) {
            break;
        }
        at = next;
    }
    found
}
