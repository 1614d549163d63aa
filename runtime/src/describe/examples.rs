//! The words of a language, shortest first.
//!
//! A breadth-first search would give them in that order, but its queue grows exponentially. This is
//! iterative deepening A* (Korf) instead: one depth-first search for each length in bytes. Every
//! state's distance from acceptance is worked out beforehand, and a branch is pruned as soon as its
//! shortest word is longer than the length in hand. The least length that a search pruned is the
//! next one that has words. So the first word takes a single walk, and memory stays small.

use alloc::collections::{BTreeMap, BTreeSet, BinaryHeap};
use alloc::vec;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::iter::FusedIterator;

use crate::Dfa;
use crate::describe::sparse_nfa::{LiveState, SparseNfa};
use crate::table::{ClassId, ClassMap, StateId, Symbols, Table, notation};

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
#[inline]
pub fn examples<'a>(table: &'a Table<'a>) -> impl FusedIterator<Item = Vec<u8>> + use<'a> {
    let groups = symbol_groups(&table.alphabet);
    let distances = AcceptanceDistances::new(table, &groups);
    Examples {
        table,
        len: 0,
        next_len: distances.get(table.start()),
        groups,
        distances,
        path: Vec::new(),
        word: Vec::new(),
        dead_ends: BTreeSet::new(),
    }
}

/// How easy a symbol is to read, the easiest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Legibility {
    Alphanumeric,
    Punctuation,
    Space,
    VisibleNonAscii,
    Invisible,
}

impl Legibility {
    #[inline]
    fn of(symbols: Symbols, c: char) -> Self {
        match c {
            _ if c.is_ascii_alphanumeric() => Self::Alphanumeric,
            _ if c.is_ascii_graphic() => Self::Punctuation,
            ' ' => Self::Space,
            _ if symbols == Symbols::Chars && notation::is_visible(c) => Self::VisibleNonAscii,
            _ => Self::Invisible,
        }
    }
}

/// Symbols that the search need not tell apart: if one leads to no word, none of them does.
struct SymbolGroup {
    legibility: Legibility,
    class: ClassId,
    /// The bytes that each symbol takes.
    width: usize,
    /// The first and the last symbol of each range.
    ranges: Vec<(u32, u32)>,
}

/// The groups of an alphabet, by legibility and then by their smallest symbols.
#[inline]
fn symbol_groups(alphabet: &ClassMap<'_>) -> Vec<SymbolGroup> {
    let symbols = alphabet.symbols;
    let mut groups = Vec::new();
    let mut indices = BTreeMap::new();
    let mut first = 0;
    while first <= symbols.last() {
        let (class, class_last) = alphabet.run_at(first);
        let last = class_last.min(last_alike(first)).min(symbols.last());
        // The surrogates are no characters, and join no group.
        if let Some(c) = char::from_u32(first) {
            let legibility = Legibility::of(symbols, c);
            let width = if symbols == Symbols::Chars { c.len_utf8() } else { 1 };
            let index = *indices.entry((legibility, class, width)).or_insert(groups.len());
            if index == groups.len() {
                groups.push(SymbolGroup { legibility, class, width, ranges: Vec::new() });
            }
            groups[index].ranges.push((first, last));
        }
        first = last + 1;
    }
    groups.sort_by_key(|group| group.legibility);
    groups
}

/// The last symbol that is taken to be as wide and as legible as `first`.
#[inline]
fn last_alike(first: u32) -> u32 {
    match first {
        // Each ASCII symbol is judged by itself.
        ..0x80 => first,
        // The control characters of Latin-1, and the no-break space.
        0x80..=0xA0 => 0xA0,
        // The rest is cut where the length in UTF-8 changes, and round the surrogates.
        0xA1..=0x7FF => 0x7FF,
        0x800..=0xD7FF => 0xD7FF,
        0xD800..=0xDFFF => 0xDFFF,
        0xE000..=0xFFFF => 0xFFFF,
        _ => char::MAX as u32,
    }
}

/// For each live state, the bytes of the shortest word that it accepts.
struct AcceptanceDistances(Vec<Option<usize>>);

impl AcceptanceDistances {
    /// Dijkstra's algorithm, backwards from the accepting states. An edge is as long as the
    /// narrowest symbol of its class.
    #[inline]
    fn new(table: &Table<'_>, groups: &[SymbolGroup]) -> Self {
        let mut widths = vec![None; table.class_count()];
        for group in groups {
            let narrowest = widths[group.class.index()].get_or_insert(group.width);
            *narrowest = group.width.min(*narrowest);
        }
        let backwards = SparseNfa::from_table(table).transposed();
        let mut distances = vec![None; backwards.state_count()];
        let mut queue: BinaryHeap<_> =
            backwards.starts.iter().map(|&state| Reverse((0, state))).collect();
        while let Some(Reverse((distance, state))) = queue.pop() {
            if distances[state.index()].is_some() {
                continue;
            }
            distances[state.index()] = Some(distance);
            for edge in &backwards.edges[state.index()] {
                let width = widths[edge.class.index()];
                debug_assert!(width.is_some(), "every class has a symbol");
                if let (Some(width), None) = (width, distances[edge.to.index()]) {
                    queue.push(Reverse((distance + width, edge.to)));
                }
            }
        }
        Self(distances)
    }

    /// `None` for the dead state.
    #[inline]
    fn get(&self, state: StateId) -> Option<usize> {
        self.0[LiveState::from_table(state)?.index()]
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
    #[inline]
    fn new(state: StateId, depth: usize) -> Self {
        Self { state, depth, group: 0, range: 0, offset: 0, has_words: false }
    }

    /// Takes the next symbol of the present `group`, unless all have been taken.
    #[inline]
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

    #[inline]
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
    dead_ends: BTreeSet<(StateId, usize)>,
}

impl Examples<'_> {
    /// Reads the next symbol from `frame` that may lead to a word of the present length, and gives
    /// the frame that it leads to.
    #[inline]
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
                Some(_) => !self.dead_ends.contains(&(to, depth)),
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
    #[inline]
    fn backtrack(&mut self, frame: &PathFrame) {
        if !frame.has_words {
            self.dead_ends.insert((frame.state, frame.depth));
        } else if let Some(parent) = self.path.last_mut() {
            parent.has_words = true;
        }
    }
}

#[inline]
fn push_symbol(word: &mut Vec<u8>, symbols: Symbols, symbol: u32) {
    match (symbols, char::from_u32(symbol)) {
        (Symbols::Chars, Some(c)) => word.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes()),
        _ => {
            debug_assert!(symbols == Symbols::Bytes, "no group has a surrogate");
            word.push(symbol as u8);
        }
    }
}

impl Iterator for Examples<'_> {
    type Item = Vec<u8>;

    #[inline]
    fn next(&mut self) -> Option<Vec<u8>> {
        loop {
            let Some(mut frame) = self.path.pop() else {
                // This length is done. If nothing was pruned, so is the language.
                self.len = self.next_len.take()?;
                self.dead_ends.clear();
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
