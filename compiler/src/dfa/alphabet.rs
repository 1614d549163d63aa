//! The classes of symbols that a pattern can tell apart.
//!
//! Two symbols are in one class if each set in the pattern has both or neither. Automata are built
//! over these classes, and not over UTF-8: `\w{3,30}` has two classes and 31 states.

use std::ops::Range;

pub use kleene_runtime::table::ClassId;

use crate::{Budget, Exceeded, SymbolSet, Symbols};

/// What is charged for each end of a range in a set: it is sorted, and then searched for.
const POINT_WORK: usize = 40;
const POINT_BYTES: usize = 16;

/// What is charged for each interval that a set covers: it is moved, and may start a new block.
const INTERVAL_WORK: usize = 6;
const INTERVAL_BYTES: usize = 8;

/// A partition of the symbols. Classes are numbered in the order of their smallest symbols.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alphabet {
    pub symbols: Symbols,
    /// The maximal runs of symbols in one class: the first symbol of each, and the class.
    runs: Vec<(u32, ClassId)>,
    class_count: usize,
}

impl Alphabet {
    /// One id is kept free to mean "no class".
    pub const MAX_CLASSES: usize = u16::MAX as usize;

    /// The coarsest partition in which each of `sets` is a union of classes, and the classes of each.
    ///
    /// The ends of the sets' ranges cut the symbols into *intervals*, which no set splits. The
    /// intervals that are in the same sets make up a class.
    pub fn partition(
        symbols: Symbols,
        sets: &[&SymbolSet],
        budget: &mut Budget,
    ) -> Result<(Self, Vec<Vec<ClassId>>), Exceeded> {
        // Interval `i` runs from `points[i]` to just before `points[i + 1]`.
        let mut points = vec![0, symbols.last() + 1];
        for set in sets {
            budget.spend(POINT_WORK * set.points().len(), POINT_BYTES * set.points().len())?;
            points.extend_from_slice(set.points());
        }
        points.sort();
        points.dedup();
        let covers: Vec<_> = sets.iter().map(|set| covered_intervals(set, &points)).collect();
        let (block_of, block_count) = refine(points.len() - 1, &covers, budget)?;

        let runs = points.iter().copied().zip(block_of.iter().copied());
        let (alphabet, class_of_block) = Self::from_keys(symbols, runs, block_count);
        if alphabet.class_count > Self::MAX_CLASSES {
            return Err(budget.too_many_classes());
        }

        let mut classes_of_set = Vec::new();
        // For each class, the last set that has listed it.
        let mut listed_by = vec![usize::MAX; alphabet.class_count];
        for (set, cover) in covers.into_iter().enumerate() {
            let mut classes = Vec::new();
            for intervals in cover {
                for &block in &block_of[intervals] {
                    let class = class_of_block[block].expect("an interval's block has a class");
                    if listed_by[class.index()] != set {
                        listed_by[class.index()] = set;
                        classes.push(class);
                    }
                }
            }
            classes_of_set.push(classes);
        }
        Ok((alphabet, classes_of_set))
    }

    /// The partition in which symbols with the same key share a class, and the class of each key that
    /// occurs.
    ///
    /// `runs` has the first symbol and the key of each run of symbols, in order from symbol 0. Every
    /// key is below `key_count`.
    pub fn from_keys(
        symbols: Symbols,
        runs: impl IntoIterator<Item = (u32, usize)>,
        key_count: usize,
    ) -> (Self, Vec<Option<ClassId>>) {
        let mut class_of_key = vec![None; key_count];
        let mut alphabet = Self { symbols, runs: Vec::new(), class_count: 0 };
        for (first, key) in runs {
            let class = *class_of_key[key].get_or_insert_with(|| alphabet.new_class());
            if alphabet.runs.last().is_none_or(|&(_, previous)| previous != class) {
                alphabet.runs.push((first, class));
            }
        }
        (alphabet, class_of_key)
    }

    fn new_class(&mut self) -> ClassId {
        let class = ClassId(self.class_count as u16);
        self.class_count += 1;
        class
    }

    pub fn class_count(&self) -> usize {
        self.class_count
    }

    pub fn classes(&self) -> impl Iterator<Item = ClassId> + use<> {
        (0..self.class_count).map(|class| ClassId(class as u16))
    }

    pub fn class(&self, symbol: u32) -> ClassId {
        let later_run = self.runs.partition_point(|&(first, _)| first <= symbol);
        let (_, class) = self.runs[later_run - 1];
        class
    }

    /// The maximal runs of one class, as the first symbol, the last symbol and the class.
    pub fn runs(&self) -> impl Iterator<Item = (u32, u32, ClassId)> + '_ {
        self.runs.iter().enumerate().map(|(index, &(first, class))| {
            let last = self.runs.get(index + 1).map_or(self.symbols.last(), |next| next.0 - 1);
            (first, last, class)
        })
    }

    /// The class of each symbol from 0 to `last`.
    pub fn classes_up_to(&self, last: u32) -> Vec<ClassId> {
        let mut classes = Vec::new();
        for (_, run_last, class) in self.runs().take_while(|&(first, ..)| first <= last) {
            classes.resize(run_last.min(last) as usize + 1, class);
        }
        classes
    }

    /// The symbols of each class.
    pub fn sets(&self) -> Vec<SymbolSet> {
        let mut ranges = vec![Vec::new(); self.class_count];
        for (first, last, class) in self.runs() {
            ranges[class.index()].push((first, last));
        }
        ranges.into_iter().map(SymbolSet::from_ranges).collect()
    }

    /// The smallest symbol of each class.
    pub fn representatives(&self) -> Vec<u32> {
        let mut firsts = Vec::with_capacity(self.class_count);
        for &(first, class) in &self.runs {
            // Classes are numbered as they first occur.
            if class.index() == firsts.len() {
                firsts.push(first);
            }
        }
        firsts
    }
}

/// For each range of `set`, the intervals between `points` that it is made of.
fn covered_intervals(set: &SymbolSet, points: &[u32]) -> Vec<Range<usize>> {
    let ends = set.points();
    let mut cover = Vec::with_capacity(ends.len() / 2);
    let mut at = 0;
    // This runs for each of the 800 ranges of `\w`, in an unoptimised build.
    let mut index = 0;
    while index < ends.len() {
        let start = find_from(points, at, ends[index]);
        at = find_from(points, start, ends[index + 1]);
        cover.push(start..at);
        index += 2;
    }
    cover
}

/// The index of `point` among the sorted `points`, which is at least `from`. A large set makes most
/// of the points itself, so the very next one is tried before a binary search.
fn find_from(points: &[u32], from: usize, point: u32) -> usize {
    if from + 1 < points.len() && points[from + 1] == point {
        return from + 1;
    }
    from + points[from..].partition_point(|&earlier| earlier < point)
}

/// Partition refinement. Gives each interval a *block*, such that two intervals share a block exactly
/// if the same sets cover them. Also gives a bound on the numbers of the blocks.
fn refine(
    interval_count: usize,
    covers: &[Vec<Range<usize>>],
    budget: &mut Budget,
) -> Result<(Vec<usize>, usize), Exceeded> {
    let mut block_of = vec![0; interval_count];
    // Each set moves the intervals that it covers out of their blocks, to one new block for each old
    // one. This has, for each block, the latest block that its intervals were moved to.
    let mut moved_to = vec![0];
    for cover in covers {
        let first_new_block = moved_to.len();
        for intervals in cover {
            let blocks = &mut block_of[intervals.start..intervals.end];
            budget.spend(INTERVAL_WORK * blocks.len(), INTERVAL_BYTES * blocks.len())?;
            for block in blocks {
                if moved_to[*block] < first_new_block {
                    moved_to[*block] = moved_to.len();
                    moved_to.push(0);
                }
                *block = moved_to[*block];
            }
        }
    }
    Ok((block_of, moved_to.len()))
}
