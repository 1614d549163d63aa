//! The words of a language, shortest first.
//!
//! A breadth-first search would give them in that order, but its queue grows exponentially. This is
//! iterative deepening A* (Korf) instead: one depth-first search for each length in bytes. Every
//! state's distance from acceptance is worked out beforehand, and a branch is pruned as soon as its
//! shortest word is longer than the length in hand. The least length that a search pruned is the
//! next one that has words. So the first word takes a single walk, and memory stays small.
//!
//! [`Sampler`] draws words at random, from the same groups of symbols and the same distances.

mod distances;
mod groups;
mod sampler;

use alloc::vec::Vec;
use core::iter::FusedIterator;

use distances::AcceptanceDistances;
use groups::{SymbolGroup, push_symbol, symbol_groups};
pub use sampler::Sampler;

use crate::Dfa;
use crate::describe::memo::Memo;
use crate::table::{StateId, Table};

#[cfg_attr(docsrs, doc(cfg(feature = "alloc")))]
impl Dfa {
    /// The accepted words, each once, shortest first in bytes. Among words of one length, letters
    /// and digits are tried first, and symbols that cannot be printed last.
    ///
    /// The iterator is lazy, and ends only if the language is finite.
    ///
    /// # Examples
    ///
    /// ```
    /// use kleene::dfa;
    ///
    /// let spellings: Vec<Vec<u8>> = dfa!("colou?r").examples().collect();
    /// assert_eq!(spellings, [&b"color"[..], b"colour"]);
    ///
    /// let first: Vec<Vec<u8>> = dfa!("1[01]*").examples().take(4).collect();
    /// assert_eq!(first, [&b"1"[..], b"10", b"11", b"100"]);
    /// ```
    // Inlining lets the linker see that only the table of this `Dfa` is read.
    #[inline]
    pub fn examples(&self) -> impl FusedIterator<Item = Vec<u8>> + use<> {
        examples(self.0.table)
    }
}

/// [`Dfa::examples`] for a table that need not be static.
pub fn examples<'a>(table: &'a Table<'a>) -> impl FusedIterator<Item = Vec<u8>> + use<'a> {
    let groups = symbol_groups(&table.alphabet);
    let distances = AcceptanceDistances::new(table, &groups, |group| group.width);
    Examples {
        table,
        len: 0,
        next_len: distances.get(table.start()),
        groups,
        distances,
        path: Vec::new(),
        word: Vec::new(),
        dead_ends: Memo::new(),
    }
}

/// A state on the path of the depth-first search, and how far its symbols have been tried.
struct PathFrame {
    state: StateId,
    /// The bytes that led here.
    depth: usize,
    /// The next symbol to try is `offset` places into this range of this group.
    group: usize,
    range: usize,
    offset: u32,
    /// Whether a word that passes here has been given.
    has_words: bool,
}

impl PathFrame {
    fn new(state: StateId, depth: usize) -> Self {
        Self { state, depth, group: 0, range: 0, offset: 0, has_words: false }
    }

    /// Takes the next symbol of the present `group`, unless all have been taken.
    fn take_symbol(&mut self, group: &SymbolGroup) -> Option<u32> {
        let &(first, last) = group.ranges.get(self.range)?;
        let symbol = first + self.offset;
        if symbol == last {
            self.range += 1;
            self.offset = 0;
        } else {
            self.offset += 1;
        }
        Some(symbol)
    }

    fn move_to_next_group(&mut self) {
        self.group += 1;
        self.range = 0;
        self.offset = 0;
    }
}

/// The search, paused between two words.
struct Examples<'a> {
    table: &'a Table<'a>,
    groups: Vec<SymbolGroup>,
    distances: AcceptanceDistances,
    /// The length whose words are being listed.
    len: usize,
    /// The least greater length that is known to have words.
    next_len: Option<usize>,
    path: Vec<PathFrame>,
    /// The symbols along `path`.
    word: Vec<u8>,
    /// The states and depths that were found to lead to no word of exactly this length. Distances
    /// rule out only words that are too long, and without this a search among those that are too
    /// short could take exponential time.
    dead_ends: Memo<(StateId, usize), ()>,
}

impl Examples<'_> {
    /// Reads the next symbol from `frame` that may lead to a word of the present length, and gives
    /// the frame that it leads to.
    fn descend(&mut self, frame: &mut PathFrame) -> Option<PathFrame> {
        while let Some(group) = self.groups.get(frame.group) {
            let to = self.table.step(frame.state, group.class);
            let depth = frame.depth + group.width;
            let is_promising = match self.distances.get(to) {
                None => false,
                Some(distance) if depth + distance > self.len => {
                    let pruned = depth + distance;
                    self.next_len = Some(self.next_len.map_or(pruned, |len| len.min(pruned)));
                    false
                }
                Some(_) => self.dead_ends.get(&(to, depth)).is_none(),
            };
            if is_promising {
                if let Some(symbol) = frame.take_symbol(group) {
                    self.word.truncate(frame.depth);
                    push_symbol(&mut self.word, self.table.alphabet.symbols, symbol);
                    return Some(PathFrame::new(to, depth));
                }
            }
            frame.move_to_next_group();
        }
        None
    }

    /// Records what was found below a frame that has no symbols left to try.
    fn backtrack(&mut self, frame: &PathFrame) {
        if !frame.has_words {
            self.dead_ends.insert((frame.state, frame.depth), ());
        } else if let Some(parent) = self.path.last_mut() {
            parent.has_words = true;
        }
    }
}

impl Iterator for Examples<'_> {
    type Item = Vec<u8>;

    fn next(&mut self) -> Option<Vec<u8>> {
        loop {
            let Some(mut frame) = self.path.pop() else {
                // This length is done. If nothing was pruned, so is the language.
                self.len = self.next_len.take()?;
                self.dead_ends = Memo::new();
                self.path.push(PathFrame::new(self.table.start(), 0));
                continue;
            };
            if frame.depth == self.len && !frame.has_words {
                debug_assert!(self.table.is_accepting(frame.state), "other states are pruned");
                // The frame stays on the path, as its symbols may tell the next length.
                frame.has_words = true;
                self.path.push(frame);
                return Some(self.word.clone());
            }
            match self.descend(&mut frame) {
                Some(child) => self.path.extend([frame, child]),
                None => self.backtrack(&frame),
            }
        }
    }
}

// After the last word, both `path` and `next_len` stay empty.
impl FusedIterator for Examples<'_> {}
