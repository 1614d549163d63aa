//! The Pike VM, which simulates an NFA.
//!
//! A *thread* is a state of the NFA, with a few positions that were recorded on the way there: the
//! start of the match, or some of its tags. All threads read each letter together, in order of
//! priority. When two reach the same state at the same position, they have the same future, and only
//! the first is kept. So the time is linear in the haystack, and the memory depends on the pattern
//! alone.
//!
//! The memory is sized by [`NfaProgram::words`], so no access to it can fail. Debug builds assert
//! that, and release builds skip the access so that they link no panic.

use core::mem;

use super::attempt::{Label, Span};
use super::position::MaybePosition;
use super::program::{NeighbourPair, NfaInstruction, NfaProgram, Opcode};
use kleene_kernels::meter;
use kleene_runtime::Target;

/// `WIDTH` is the number of positions that a thread carries, or [`ANY_WIDTH`].
pub(crate) struct PikeVm<'a, 'm, const WIDTH: usize> {
    nfa: &'a NfaProgram<'a>,
    haystack: &'a [u8],
    /// A thread's positions stand for consecutive tags, from this one on. Other tags are not recorded.
    first_tag: usize,
    /// Each position has a *stamp* of its own, from this one on. Those below are of earlier machines.
    first_stamp: usize,
    /// For each state, the stamp of the position at which it was last entered.
    entered: &'m mut [usize],
    stack: &'m mut [usize],
    /// The positions of the thread that is being moved.
    carried: &'m mut [usize],
    /// The threads that wait for the next step, and room for those that it makes.
    waiting: ThreadList<'m>,
    spare: &'m mut [usize],
}

/// The width is known only at run time.
pub(crate) const ANY_WIDTH: usize = 0;

/// What came of a step.
pub(super) struct Stepped {
    /// The pattern that matched just before the letter, if one did.
    pub label: Option<Label>,
    /// The position after the letter. At the end of the haystack, that is the same position.
    pub after: usize,
}

/// What all threads see in one step.
#[derive(Clone, Copy)]
struct StepView {
    at: usize,
    stamp: usize,
    letter: usize,
    neighbours: NeighbourPair,
}

impl<'a, 'm, const WIDTH: usize> PikeVm<'a, 'm, WIDTH> {
    /// A machine with no threads yet. Each will carry `width` positions.
    pub(crate) fn new(
        nfa: &'a NfaProgram<'a>,
        haystack: &'a [u8],
        width: usize,
        first_tag: usize,
        memory: &'m mut [usize],
    ) -> Option<Self> {
        debug_assert!(memory.len() >= nfa.words(width) && [ANY_WIDTH, width].contains(&WIDTH));
        let (stamps, memory) = memory.split_at_mut_checked(nfa.stamp_words())?;
        let (last_stamp, entered) = stamps.split_first_mut()?;
        let (stack, memory) = memory.split_at_mut_checked(nfa.stack_words())?;
        let (carried, memory) = memory.split_at_mut_checked(width)?;
        let (waiting, spare) = memory.split_at_mut_checked(memory.len() / 2)?;
        // The stamps are cleared when they run out. Bare metal clears them for each search: that takes
        // less flash, and its NFAs are small.
        let first_stamp = match last_stamp.checked_add(haystack.len() + 1) {
            Some(last) if Target::IS_HOSTED => mem::replace(last_stamp, last) + 1,
            _ => {
                meter::count(entered.len());
                entered.fill(0);
                *last_stamp = haystack.len() + 1;
                1
            }
        };
        let waiting = ThreadList { words: waiting, len: 0 };
        Some(Self {
            nfa,
            haystack,
            first_tag,
            first_stamp,
            entered,
            stack,
            carried,
            waiting,
            spare,
        })
    }

    /// Runs from the start of `span` to its end, with no position at first. If a thread
    /// accepts there, writes its positions to the start of `out` and gives its label.
    pub(crate) fn run_over(mut self, span: Span, out: &mut [MaybePosition]) -> Option<Label> {
        let mut at = span.start;
        self.start_thread(MaybePosition::NONE);
        loop {
            let Stepped { label, after } = self.step(at, out);
            if at >= span.end || after == at || !self.has_threads() {
                return label.filter(|_| at == span.end);
            }
            at = after;
        }
    }

    #[inline(always)]
    pub(crate) fn has_threads(&self) -> bool {
        self.waiting.len != 0
    }

    /// The first position of the only thread, if there is just one.
    #[inline(always)]
    pub(crate) fn only_thread(&self) -> Option<MaybePosition> {
        let (_, positions) = self.waiting.thread_at(0)?;
        let first = MaybePosition::from_word(*positions.first()?);
        (self.waiting.len == 1 + self.carried.len()).then_some(first)
    }

    /// Starts a thread with the lowest priority, and with `position` in all its positions.
    #[inline(always)]
    pub(crate) fn start_thread(&mut self, position: MaybePosition) {
        let carried = exact::<WIDTH>(self.carried);
        carried.fill(position.to_word());
        self.waiting.push(self.nfa.start as usize, carried);
    }

    /// Moves the threads over the letter at `at`. If one accepts, its positions are written to
    /// `accepted`, and the threads of lower priority are dropped.
    pub(super) fn step(&mut self, at: usize, accepted: &mut [MaybePosition]) -> Stepped {
        let (letter, len) = self.nfa.letters.after(self.haystack, at);
        Stepped { label: self.step_over(at, letter, accepted), after: at + len }
    }

    /// [`step`](Self::step) for a caller that has read the letter. Gives the label of a match.
    #[inline(always)]
    pub(crate) fn step_over(
        &mut self,
        at: usize,
        letter: usize,
        accepted: &mut [MaybePosition],
    ) -> Option<Label> {
        let neighbours = self.nfa.neighbours(self.haystack, at);
        let place = StepView { at, stamp: self.first_stamp + at, letter, neighbours };
        let mut mover = Mover {
            nfa: *self.nfa,
            first_tag: self.first_tag,
            entered: self.entered,
            stack: ClosureStack { words: self.stack, len: 0 },
            carried: exact::<WIDTH>(self.carried),
            moved: ThreadList { words: mem::take(&mut self.spare), len: 0 },
        };
        let mut label = None;
        let mut row = 0;
        while let (None, Some((state, positions))) = (label, self.waiting.thread_at(row)) {
            copy_positions(mover.carried, positions);
            label = mover.follow(state, place);
            row += 1 + mover.carried.len();
        }
        if label.is_some() {
            for (position, &word) in accepted.iter_mut().zip(&*mover.carried) {
                *position = MaybePosition::from_word(word);
            }
        }
        self.spare = mem::replace(&mut self.waiting, mover.moved).words;
        label
    }
}

/// The same positions, in a way that shows the optimiser their number if that is constant.
#[inline(always)]
fn exact<const WIDTH: usize>(positions: &mut [usize]) -> &mut [usize] {
    if WIDTH == ANY_WIDTH { positions } else { positions.get_mut(..WIDTH).unwrap_or_default() }
}

/// The work of one step. A state that reads is tested as soon as an ε-closure comes to it, so only the
/// threads that survive the letter are ever stored.
struct Mover<'a, 's, 'm> {
    nfa: NfaProgram<'a>,
    first_tag: usize,
    entered: &'s mut [usize],
    stack: ClosureStack<'s>,
    carried: &'s mut [usize],
    moved: ThreadList<'m>,
}

impl Mover<'_, '_, '_> {
    /// Searches the ε-closure of `state` depth first, which meets its states in order of priority. It
    /// stops at one that accepts, and gives the label.
    #[inline(always)]
    fn follow(&mut self, mut state: usize, place: StepView) -> Option<Label> {
        loop {
            while enter(self.entered, state, place.stamp) {
                let instruction = self.nfa.instruction(state);
                state = instruction.next;
                if instruction.is_reader() {
                    self.read(instruction, place.letter);
                    break;
                } else if instruction.is(Opcode::Split) {
                    // Most splits prefer a state that reads. That is dealt with here, and needs no stack.
                    let preferred = self.nfa.instruction(state);
                    if Target::IS_HOSTED && preferred.is_reader() {
                        if enter(self.entered, state, place.stamp) {
                            self.read(preferred, place.letter);
                        }
                        state = instruction.operand;
                    } else {
                        self.stack.resume_later(instruction.operand);
                    }
                } else if instruction.is(Opcode::Accept) {
                    return Some(Label(instruction.operand as u32));
                } else if instruction.is(Opcode::Save) {
                    self.save(instruction.operand, place.at);
                } else if !self.nfa.holds(instruction, place.neighbours) {
                    break;
                }
            }
            state = self.stack.backtrack(self.carried)?;
        }
    }

    #[inline(always)]
    fn read(&mut self, instruction: NfaInstruction, letter: usize) {
        if self.nfa.reads(instruction, letter) {
            self.moved.push(instruction.next, self.carried);
        }
    }

    #[inline(always)]
    fn save(&mut self, tag: usize, at: usize) {
        // The index of a tag before `first_tag` wraps, and so is out of range too.
        let index = tag.wrapping_sub(self.first_tag);
        if let Some(position) = self.carried.get_mut(index) {
            let before = mem::replace(position, MaybePosition::some(at).to_word());
            self.stack.restore_later(index, before);
        }
    }
}

/// Notes that `state` is entered at the position with this `stamp`, and tells whether that is the first time.
#[inline(always)]
fn enter(entered: &mut [usize], state: usize, stamp: usize) -> bool {
    debug_assert!(state < entered.len());
    entered.get_mut(state).is_some_and(|last| mem::replace(last, stamp) != stamp)
}

/// Copies as many positions as both slices have.
#[inline(always)]
fn copy_positions(to: &mut [usize], from: &[usize]) {
    for (to, from) in to.iter_mut().zip(from) {
        *to = *from;
    }
}

/// Threads in order of priority. Each is a row of words: its state, and then its positions.
struct ThreadList<'m> {
    words: &'m mut [usize],
    /// The words in use.
    len: usize,
}

impl ThreadList<'_> {
    #[inline(always)]
    fn push(&mut self, state: usize, positions: &[usize]) {
        debug_assert!(self.len + 1 + positions.len() <= self.words.len());
        if let Some([first, rest @ ..]) = self.words.get_mut(self.len..) {
            *first = state;
            copy_positions(rest, positions);
            self.len += 1 + positions.len();
        }
    }

    /// The state of the thread whose row starts at the word `row`, and the words from its positions
    /// on. `None` past the last thread.
    #[inline(always)]
    fn thread_at(&self, row: usize) -> Option<(usize, &[usize])> {
        if row >= self.len {
            return None;
        }
        let (&state, positions) = self.words.get(row..)?.split_first()?;
        Some((state, positions))
    }
}

/// The work that an ε-closure has deferred. An entry is two words: either a state to resume and an
/// unused word, or the index of a carried position and the value to restore to it.
struct ClosureStack<'m> {
    words: &'m mut [usize],
    /// The words in use.
    len: usize,
}

impl ClosureStack<'_> {
    /// Set in the first word of an entry that restores a position.
    const RESTORE: usize = 1 << (usize::BITS - 1);

    #[inline(always)]
    fn resume_later(&mut self, state: usize) {
        self.push([state, 0]);
    }

    #[inline(always)]
    fn restore_later(&mut self, index: usize, value: usize) {
        self.push([Self::RESTORE | index, value]);
    }

    #[inline(always)]
    fn push(&mut self, entry: [usize; 2]) {
        debug_assert!(self.len + 2 <= self.words.len());
        if let Some(free) = self.words.get_mut(self.len..).and_then(<[usize]>::first_chunk_mut) {
            *free = entry;
            self.len += 2;
        }
    }

    /// The state that was deferred last, if any is left. Restores `carried` to what it was then.
    #[inline(always)]
    fn backtrack(&mut self, carried: &mut [usize]) -> Option<usize> {
        loop {
            self.len = self.len.checked_sub(2)?;
            let [first, value] = *self.words.get(self.len..)?.first_chunk()?;
            if first & Self::RESTORE == 0 {
                return Some(first);
            }
            let index = first & !Self::RESTORE;
            debug_assert!(index < carried.len());
            *carried.get_mut(index)? = value;
        }
    }
}
