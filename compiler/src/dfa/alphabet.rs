//! The classes of symbols that a pattern can tell apart.
//!
//! Automata are built over these, not over UTF-8: `\w{3,30}` has two classes and 31 states.

pub use kleene_runtime::table::ClassId;

use crate::{Budget, Exceeded, SymbolSet, Symbols};

/// A partition of the symbols. Classes are numbered in the order of their smallest symbols.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Alphabet {
    pub symbols: Symbols,
    /// Maximal runs of one class: the first symbol of each, and the class.
    runs: Vec<(u32, ClassId)>,
    len: usize,
}

impl Alphabet {
    /// One id is kept free to mean "no class".
    pub const MAX_CLASSES: usize = u16::MAX as usize;

    /// The coarsest partition in which each of `sets` is a union of classes, and those unions.
    pub fn partition(
        symbols: Symbols,
        sets: &[&SymbolSet],
        budget: &mut Budget,
    ) -> Result<(Self, Vec<Vec<ClassId>>), Exceeded> {
        let mut points = vec![0, symbols.last() + 1];
        for set in sets {
            budget.spend(40 * set.points().len(), 16 * set.points().len())?;
            points.extend_from_slice(set.points());
        }
        points.sort();
        points.dedup();
        let locate = |set: &&SymbolSet| -> Vec<usize> {
            set.points()
                .iter()
                .map(|point| points.partition_point(|p| p < point))
                .collect::<Vec<_>>()
        };
        let spans: Vec<Vec<usize>> = sets.iter().map(locate).collect();

        // Each set moves its intervals from their blocks to new ones.
        let mut blocks = vec![0; points.len() - 1];
        let mut moved_to: Vec<usize> = vec![0];
        for span in &spans {
            let first_new = moved_to.len();
            for range in span.chunks_exact(2) {
                budget.spend(6 * (range[1] - range[0]), 8 * (range[1] - range[0]))?;
                for block in &mut blocks[range[0]..range[1]] {
                    if moved_to[*block] < first_new {
                        moved_to[*block] = moved_to.len();
                        moved_to.push(0);
                    }
                    *block = moved_to[*block];
                }
            }
        }

        let labelled = points.iter().copied().zip(blocks.iter().copied());
        let (alphabet, class_of_block) = Self::from_labels(symbols, labelled, moved_to.len());
        if alphabet.len > Self::MAX_CLASSES {
            return Err(budget.too_many_classes());
        }
        let mut last_seen_in = vec![usize::MAX; alphabet.len];
        let unions = spans.iter().enumerate().map(|(set, span)| {
            let blocks = span.chunks_exact(2).flat_map(|range| &blocks[range[0]..range[1]]);
            let classes = blocks.filter_map(|&block| class_of_block[block]);
            classes
                .filter(|c| std::mem::replace(&mut last_seen_in[c.index()], set) != set)
                .collect::<Vec<_>>()
        });
        let unions = unions.collect::<Vec<_>>();
        Ok((alphabet, unions))
    }

    /// The partition by label, given the first symbol and the label (below `labels`) of each run
    /// in order, and the class of each label that occurs.
    pub fn from_labels(
        symbols: Symbols,
        labelled: impl IntoIterator<Item = (u32, usize)>,
        labels: usize,
    ) -> (Self, Vec<Option<ClassId>>) {
        let mut class_of_label = vec![None; labels];
        let mut alphabet = Self { symbols, runs: Vec::new(), len: 0 };
        for (first, label) in labelled {
            let class = *class_of_label[label].get_or_insert_with(|| {
                alphabet.len += 1;
                ClassId((alphabet.len - 1) as u16)
            });
            if alphabet.runs.last().is_none_or(|run| run.1 != class) {
                alphabet.runs.push((first, class));
            }
        }
        (alphabet, class_of_label)
    }

    /// The number of classes.
    pub fn class_count(&self) -> usize {
        self.len
    }

    pub fn classes(&self) -> impl Iterator<Item = ClassId> + use<> {
        (0..self.len).map(|class| ClassId(class as u16))
    }

    pub fn class(&self, symbol: u32) -> ClassId {
        self.runs[self.runs.partition_point(|run| run.0 <= symbol) - 1].1
    }

    /// The maximal runs of one class, as the first symbol, the last symbol and the class.
    pub fn runs(&self) -> impl Iterator<Item = (u32, u32, ClassId)> + '_ {
        self.runs.iter().enumerate().map(|(index, &(first, class))| {
            let last = self.runs.get(index + 1).map_or(self.symbols.last(), |next| next.0 - 1);
            (first, last, class)
        })
    }

    /// The classes of the symbols up to `last`, one for each symbol.
    pub fn classes_up_to(&self, last: u32) -> Vec<ClassId> {
        let mut classes = Vec::new();
        for (_, run_last, class) in self.runs().take_while(|run| run.0 <= last) {
            classes.resize(run_last.min(last) as usize + 1, class);
        }
        classes
    }

    /// The symbols of each class.
    pub fn sets(&self) -> Vec<SymbolSet> {
        let mut ranges = vec![Vec::new(); self.len];
        self.runs().for_each(|(first, last, class)| ranges[class.index()].push((first, last)));
        ranges.into_iter().map(SymbolSet::from_ranges).collect::<Vec<_>>()
    }

    /// The smallest symbol of each class.
    pub fn representatives(&self) -> Vec<u32> {
        let mut firsts = Vec::with_capacity(self.len);
        for &(first, class) in &self.runs {
            if class.index() == firsts.len() {
                firsts.push(first);
            }
        }
        firsts
    }
}
