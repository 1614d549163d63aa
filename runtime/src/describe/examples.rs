//! The words of a language, shortest first.
//!
//! This is iterative deepening (IDA*): one depth-first search for each length in bytes, pruned by
//! every state's distance from acceptance. The least length that a search had to prune is the
//! next one that has words, so the first word takes a single walk and memory stays small.

use alloc::vec;
use alloc::vec::Vec;
use core::iter::FusedIterator;

use crate::Dfa;
use crate::collections::{Interner, List, sort_by_key};
use crate::describe::edge_lists::EdgeLists;
use crate::table::notation;
use crate::table::{ClassId, ClassMap, StateId, Symbols, Table};

impl Dfa {
    /// The accepted words, each once, shortest first in bytes. Among words of one length, letters
    /// and digits are tried first, and symbols that cannot be printed last.
    ///
    /// The iterator is lazy, and ends only if the language is finite.
    #[inline]
    pub fn examples(&self) -> impl FusedIterator<Item = Vec<u8>> + use<> {
        examples(self.0.table)
    }
}

/// [`Dfa::examples`] for a table that need not be static.
#[inline]
pub fn examples<'a>(table: &'a Table<'a>) -> impl FusedIterator<Item = Vec<u8>> + use<'a> {
    let groups = groups(&table.alphabet);
    let distances = distances(table, &groups);
    let next_len = distances.get(table.start().index()).copied().flatten();
    let (path, word, barren) = (Vec::new(), Vec::new(), Interner::new());
    Examples { table, groups, distances, len: 0, next_len, path, word, barren }.fuse()
}

/// Symbols that the search need not tell apart.
struct Group {
    class: ClassId,
    /// The bytes that each symbol takes.
    width: usize,
    ranges: Vec<(u32, u32)>,
}

/// The groups, the most readable first.
#[inline]
fn groups(alphabet: &ClassMap<'_>) -> Vec<Group> {
    // Past ASCII, where the width changes, and round the controls and the surrogates.
    const ENDS: [u32; 6] = [0xA0, 0x7FF, 0xD7FF, 0xDFFF, 0xFFFF, 0x10_FFFF];
    let (mut groups, mut numbers, mut first) = (Vec::new(), Interner::new(), 0);
    while first <= alphabet.symbols.last() {
        let (class, last) = alphabet.run_at(first);
        let end = if first < 0x80 { None } else { ENDS.into_iter().find(|&end| end >= first) };
        let last = last.min(end.unwrap_or(first)).min(alphabet.symbols.last());
        if let Some(c) = char::from_u32(first) {
            let width = if alphabet.symbols == Symbols::Chars { c.len_utf8() } else { 1 };
            let rank = match c {
                _ if c.is_ascii_alphanumeric() => 0,
                _ if c.is_ascii_graphic() => 1,
                ' ' => 2,
                _ if width > 1 && notation::is_visible(c) => 3,
                _ => 4,
            };
            let (number, is_new) = numbers.intern(&[rank, class.0.into(), width as u32]);
            if is_new {
                groups.push((rank, Group { class, width, ranges: Vec::new() }));
            }
            groups[number as usize].1.ranges.push((first, last));
        }
        first = last + 1;
    }
    sort_by_key(&mut groups, |group| group.0);
    groups.into_iter().map(|group| group.1).list()
}

/// The bytes from each state to acceptance, by Dijkstra's algorithm with a bucket a distance.
#[inline]
fn distances(table: &Table<'_>, groups: &[Group]) -> Vec<Option<usize>> {
    let mut widths = vec![None; table.class_count()];
    for group in groups {
        if let Some(width) = widths.get_mut(group.class.index()) {
            *width = Some(group.width.min(width.unwrap_or(usize::MAX)));
        }
    }
    let backwards = EdgeLists::from_table(table).transposed();
    let mut distances = vec![None; backwards.size() + 1];
    let mut buckets = [backwards.starts, Vec::new(), Vec::new(), Vec::new(), Vec::new()];
    let mut distance = 0;
    while buckets.iter().any(|bucket| !bucket.is_empty()) {
        while let Some(state) = buckets[distance % buckets.len()].pop() {
            if distances[state.index() + 1].is_some() {
                continue;
            }
            distances[state.index() + 1] = Some(distance);
            for edge in &backwards.edges[state.index()] {
                if let Some(width) = widths[edge.class.index()] {
                    buckets[(distance + width) % buckets.len()].push(edge.to);
                }
            }
        }
        distance += 1;
    }
    distances
}

/// A state on the search's path, and the next symbol to try from it.
struct Frame {
    state: StateId,
    /// The bytes that led here.
    depth: usize,
    group: usize,
    range: usize,
    offset: u32,
    has_words: bool,
}

impl Frame {
    #[inline]
    fn new(state: StateId, depth: usize) -> Self {
        Self { state, depth, group: 0, range: 0, offset: 0, has_words: false }
    }
}

struct Examples<'a> {
    table: &'a Table<'a>,
    groups: Vec<Group>,
    distances: Vec<Option<usize>>,
    /// The length that is being listed, and the next that is known to have words.
    len: usize,
    next_len: Option<usize>,
    path: Vec<Frame>,
    word: Vec<u8>,
    /// The states and depths that lead to no word of this length, so that each is searched once.
    barren: Interner,
}

impl Examples<'_> {
    /// Takes the next symbol from `frame` that may lead to a word of the present length.
    #[inline]
    fn descend(&mut self, frame: &mut Frame) -> Option<Frame> {
        while let Some(group) = self.groups.get(frame.group) {
            let (to, depth) =
                (self.table.step(frame.state, group.class), frame.depth + group.width);
            let shortest = self.distances.get(to.index()).copied().flatten().map(|d| depth + d);
            match (shortest, group.ranges.get(frame.range)) {
                (Some(len), _) if len > self.len => {
                    self.next_len = Some(len.min(self.next_len.unwrap_or(len)));
                }
                (Some(_), Some(&(first, last))) if !self.barren.contains(&[to.0, depth as u32]) => {
                    let symbol = first + frame.offset;
                    frame.offset += 1;
                    if symbol == last {
                        (frame.range, frame.offset) = (frame.range + 1, 0);
                    }
                    self.word.truncate(frame.depth);
                    match char::from_u32(symbol).filter(|_| group.width > 1) {
                        Some(c) => self.word.extend(c.encode_utf8(&mut [0; 4]).bytes()),
                        None => self.word.push(symbol as u8),
                    }
                    return Some(Frame::new(to, depth));
                }
                _ => {}
            }
            (frame.group, frame.range, frame.offset) = (frame.group + 1, 0, 0);
        }
        None
    }
}

impl Iterator for Examples<'_> {
    type Item = Vec<u8>;

    #[inline]
    fn next(&mut self) -> Option<Vec<u8>> {
        loop {
            let Some(mut frame) = self.path.pop() else {
                self.len = self.next_len.take()?;
                self.barren = Interner::new();
                self.path.push(Frame::new(self.table.start(), 0));
                continue;
            };
            if frame.depth == self.len && !frame.has_words {
                // No bytes are left and the state was not pruned, so it accepts.
                self.path.push(Frame { has_words: true, ..frame });
                return Some(self.word.clone());
            }
            if let Some(child) = self.descend(&mut frame) {
                self.path.extend([frame, child]);
            } else if !frame.has_words {
                self.barren.intern(&[frame.state.0, frame.depth as u32]);
            } else if let Some(parent) = self.path.last_mut() {
                parent.has_words = true;
            }
        }
    }
}
