//! One step of the subset construction, at run time.
//!
//! As in the compiler, a *subset* has the NFA's states just after a letter, in order of priority. Its
//! ε-closure is taken when the next letter is known, so a match shows one letter late.

use core::sync::atomic::AtomicU32;
use core::sync::atomic::Ordering::Relaxed;

use crate::search::attempt::Label;
use crate::search::letters::{LetterMap, Neighbour};
use crate::search::program::{NeighbourPair, NfaProgram, Opcode};
use crate::search::sweeper::MAX_MATCHING_PATTERNS;

/// What a scan looks for. Each variant holds what has been found just before the last letter.
#[derive(Clone, Copy)]
pub enum Sought {
    /// The end of the leftmost-first match, with its pattern.
    End(Option<Label>),
    /// The start of the longest match, by the reversed pattern.
    Start { is_found: bool },
    /// All the patterns that match, as bits.
    Patterns(u32),
}

impl Sought {
    #[inline(always)]
    pub fn is_found(self) -> bool {
        !matches!(self, Self::End(None) | Self::Start { is_found: false } | Self::Patterns(0))
    }

    /// The same search, with nothing found.
    fn cleared(self) -> Self {
        match self {
            Self::End(_) => Self::End(None),
            Self::Start { .. } => Self::Start { is_found: false },
            Self::Patterns(_) => Self::Patterns(0),
        }
    }
}

/// What a state is, beside its subset. "Behind" is against the direction of reading.
#[derive(Clone, Copy)]
pub struct LazyFooter {
    pub behind: Neighbour,
    /// Whether a match may still begin here or later.
    pub may_start: bool,
    pub sought: Sought,
}

const _: () = assert!(LazyFooter::FIRST_FOUND >= 1 << 6, "a footer's other fields take six bits");

impl LazyFooter {
    /// As words, the footers that have found nothing are below this. The bits above hold what was found.
    pub const FIRST_FOUND: u32 = 1 << (u32::BITS as usize - MAX_MATCHING_PATTERNS);

    #[inline(always)]
    pub fn to_word(self) -> u32 {
        let (kind, found) = match self.sought {
            Sought::End(label) => (0, label.map_or(0, |label| label.0 + 1)),
            Sought::Start { is_found } => (1, is_found.into()),
            Sought::Patterns(bits) => (2, bits),
        };
        let flags = kind << 4 | u32::from(self.may_start) << 3;
        found.wrapping_mul(Self::FIRST_FOUND) | flags | u32::from(self.behind.0)
    }

    #[inline(always)]
    pub fn from_word(word: u32) -> Self {
        let found = word / Self::FIRST_FOUND;
        let sought = match word >> 4 & 3 {
            0 => Sought::End(found.checked_sub(1).map(Label)),
            1 => Sought::Start { is_found: found != 0 },
            _ => Sought::Patterns(found),
        };
        Self { behind: Neighbour(word as u8 & 7), may_start: word >> 3 & 1 != 0, sought }
    }
}

/// What leads from one state to another.
#[derive(Clone, Copy)]
pub enum LazyMove {
    /// A letter, and what it shows to the assertions before it and after it.
    Read { letter: usize, ahead: Neighbour, behind: Neighbour },
    /// No further match is to begin.
    StopStarting,
}

impl LazyMove {
    /// Reading the letter that starts at `at`.
    pub fn forward(letters: &LetterMap<'_>, haystack: &[u8], at: usize) -> Self {
        let letter = letters.after(haystack, at).0;
        let [ahead, behind] = shown(letters, haystack, at, letter);
        Self::Read { letter, ahead, behind }
    }

    /// Reading the letter that ends at `at`.
    pub fn backward(letters: &LetterMap<'_>, haystack: &[u8], at: usize) -> Self {
        let letter = letters.before(haystack, at).0;
        let [behind, ahead] = shown(letters, haystack, at.wrapping_sub(1), letter);
        Self::Read { letter, ahead, behind }
    }
}

/// What a letter is to the assertions at its start and at its end. If it is a byte, it lies at `at`.
fn shown(letters: &LetterMap<'_>, haystack: &[u8], at: usize, letter: usize) -> [Neighbour; 2] {
    match letters.word {
        Some(_) if at < haystack.len() => {
            [letters.ahead(haystack, at), letters.behind(haystack, at + 1)]
        }
        _ => [letters.shown_ahead(letter), letters.shown_behind(letter)],
    }
}

/// A word of the cache, or 0 if there is none at `index`.
#[inline(always)]
pub fn load(words: &[AtomicU32], index: usize) -> u32 {
    words.get(index).map_or(0, |word| word.load(Relaxed))
}

#[inline(always)]
pub fn store(words: &[AtomicU32], index: usize, value: u32) {
    debug_assert!(index < words.len());
    if let Some(word) = words.get(index) {
        word.store(value, Relaxed);
    }
}

/// The memory of a step. Each part has a word for each state of the NFA, and one more.
pub struct SubsetBuilder<'a> {
    /// The states that the closure has met, and those in `subset`, hold `stamp`.
    pub met: &'a [AtomicU32],
    pub listed: &'a [AtomicU32],
    pub stamp: u32,
    pub stack: &'a [AtomicU32],
    /// The result is its first `len` words.
    pub subset: &'a [AtomicU32],
    pub len: usize,
    /// The states met so far.
    pub work: usize,
}

impl SubsetBuilder<'_> {
    pub const PARTS: usize = 4;

    /// Builds the subset to which `movement` leads from `subset`, and gives its footer.
    pub fn step(
        &mut self,
        nfa: &NfaProgram<'_>,
        subset: &[AtomicU32],
        footer: LazyFooter,
        movement: LazyMove,
    ) -> LazyFooter {
        let states = subset.iter().map(|state| state.load(Relaxed) as usize);
        let mut sought = footer.sought.cleared();
        let LazyMove::Read { letter, ahead, behind } = movement else {
            states.for_each(|state| self.add(state));
            return LazyFooter { may_start: false, sought, ..footer };
        };
        // The assertions of the reversed pattern still have the haystack's own left and right.
        let neighbours = match sought {
            Sought::Start { .. } => NeighbourPair::new(ahead, footer.behind),
            _ => NeighbourPair::new(footer.behind, ahead),
        };
        // A match that starts later has the lowest priority.
        for state in states.chain(footer.may_start.then_some(nfa.start as usize)) {
            self.close(nfa, state, letter, neighbours, &mut sought);
            // No thread of lower priority can win, and no match that starts later.
            if let Sought::End(Some(_)) = sought {
                return LazyFooter { behind, may_start: false, sought };
            }
        }
        LazyFooter { behind, sought, ..footer }
    }

    /// Moves the ε-closure of `state` over `letter`, and notes in `sought` what it accepts.
    #[inline(always)]
    fn close(
        &mut self,
        nfa: &NfaProgram<'_>,
        mut state: usize,
        letter: usize,
        neighbours: NeighbourPair,
        sought: &mut Sought,
    ) {
        let mut depth = 0_usize;
        loop {
            while mark(self.met, state, self.stamp) {
                self.work += 1;
                let instruction = nfa.instruction(state);
                if instruction.is_reader() {
                    if nfa.reads(instruction, letter) {
                        self.add(instruction.next);
                    }
                    break;
                } else if instruction.is(Opcode::Split) {
                    store(self.stack, depth, instruction.operand as u32);
                    depth += 1;
                } else if instruction.is(Opcode::Accept) {
                    match sought {
                        Sought::End(label) => {
                            return *label = Some(Label(instruction.operand as u32));
                        }
                        Sought::Start { is_found } => *is_found = true,
                        Sought::Patterns(bits) => {
                            *bits |= 1_u32.wrapping_shl(instruction.operand as u32)
                        }
                    }
                    break;
                } else if instruction.is(Opcode::Look) && !nfa.holds(instruction, neighbours) {
                    break;
                }
                state = instruction.next;
            }
            let Some(below) = depth.checked_sub(1) else { return };
            (state, depth) = (load(self.stack, below) as usize, below);
        }
    }

    /// Adds a state to the result, unless it is there.
    #[inline(always)]
    pub fn add(&mut self, state: usize) {
        if mark(self.listed, state, self.stamp) {
            store(self.subset, self.len, state as u32);
            self.len += 1;
        }
    }
}

/// Gives `state` the `stamp`, and tells whether it had another.
#[inline(always)]
fn mark(marks: &[AtomicU32], state: usize, stamp: u32) -> bool {
    let is_new = state < marks.len() && load(marks, state) != stamp;
    if is_new {
        store(marks, state, stamp);
    }
    is_new
}
