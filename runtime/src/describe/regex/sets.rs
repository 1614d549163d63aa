//! Sets of symbols, as unions of a table's classes, and how each is spelled.
//!
//! The search needs the lengths of many sets, and spelling one that involves `\w` takes several
//! passes over 1,600 runs. So lengths and forms come from a sketch of the alphabet that has only
//! the first few runs of each kind, and just the sets of the answer are spelled in full.

use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;

use super::budget::Budget;
use super::fold::Fold;
use crate::collections::{Interner, List, sort_by_key};
use crate::describe::edge_lists::EdgeLists;
use crate::table::notation::{self, Class};
use crate::table::{CharSet, ClassId, NamedSet, Symbols, Table};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct SetId(pub u32);

/// The first symbol and the class of each run of an alphabet.
type Runs = Vec<(u32, ClassId)>;

pub struct Sets<'a> {
    pub symbols: Symbols,
    names: &'a [NamedSet<'a>],
    runs: Runs,
    sketch: Runs,
    /// The data of each named set, as the sketch has it.
    sketched_names: Vec<Vec<u8>>,
    /// Whether the answer is likely to stand under `(?i)`, where `[Aa]` is one character.
    is_caseless: bool,
    /// The sorted classes and the length of each set.
    sets: Vec<(Vec<ClassId>, usize)>,
    ids: Interner,
}

impl<'a> Sets<'a> {
    #[inline]
    pub fn new(table: &Table<'_>, names: &'a [NamedSet<'a>], dfa: &EdgeLists) -> Self {
        const SKETCHED_RUNS: usize = 6;
        let (symbols, names) =
            (table.alphabet.symbols, &names[..names.len().min(Class::MAX_NAMES)]);
        let (mut runs, mut sketch, mut points) =
            (Runs::new(), Runs::new(), vec![Vec::new(); names.len()]);
        let (mut kinds, mut counts, mut first) = (Interner::new(), Vec::new(), 0);
        while first <= symbols.last() {
            let (class, mut last) = table.alphabet.run_at(first);
            let mut membership = 0_u32;
            for (index, named) in names.iter().enumerate() {
                let (is_member, end) = named.set.run_at(first);
                membership |= u32::from(is_member) << index;
                last = last.min(end.max(first));
            }
            extend(&mut runs, first, class);
            let kind = kinds.intern(&[membership, class.0.into()]).0;
            counts.resize(kinds.len(), 0);
            let seen = &mut counts[kind as usize];
            *seen += usize::from(first >= 0x100);
            if *seen <= SKETCHED_RUNS {
                extend(&mut sketch, first, class);
                for (index, points) in points.iter_mut().enumerate() {
                    if points.len() % 2 != (membership >> index & 1) as usize {
                        points.push(first);
                    }
                }
            }
            first = last + 1;
        }
        let sketched_names = points.iter().map(|points| CharSet::encode(points)).list();
        let (sets, ids) = (Vec::new(), Interner::new());
        let mut sets =
            Self { symbols, names, runs, sketch, sketched_names, is_caseless: false, sets, ids };
        sets.is_caseless = sets.pairs_cases(dfa);
        sets
    }

    /// Whether every ASCII letter that the DFA reads is in one class with its other case.
    #[inline]
    fn pairs_cases(&self, dfa: &EdgeLists) -> bool {
        let class = |letter: u8| class_of(&self.runs, letter.into());
        let is_read =
            |class| dfa.edges.iter().flatten().take(10_000).any(|edge| edge.class == class);
        let mut pairs = (b'a'..=b'z').map(|letter| (class(letter), class(letter - 0x20)));
        pairs.all(|(lower, upper)| lower == upper || !(is_read(lower) || is_read(upper)))
    }

    #[inline]
    pub fn intern(&mut self, classes: &[ClassId], budget: &mut Budget) -> SetId {
        budget.spend(2 + classes.len());
        let key: Vec<u32> = classes.iter().map(|class| class.0.into()).list();
        let (number, is_new) = self.ids.intern(&key);
        let id = SetId(number);
        if !is_new {
            return id;
        }
        self.sets.push((classes.to_vec(), 0));
        budget.spend(self.sketch.len() * (1 + self.names.len()));
        let folded = Fold::ALL.into_iter().filter(|_| self.is_caseless);
        let text = folded.filter_map(|fold| self.spell_folded(id, fold)).next();
        let text = text.unwrap_or_else(|| self.with_sketch(id, |class| class.to_string()));
        self.sets[id.0 as usize].1 = text.chars().count();
        id
    }

    #[inline]
    fn classes(&self, set: SetId) -> &[ClassId] {
        &self.sets[set.0 as usize].0
    }

    /// About how many characters the set takes.
    #[inline]
    pub fn len(&self, set: SetId) -> usize {
        self.sets[set.0 as usize].1
    }

    /// Classes are numbered by their smallest symbols, so this orders sets as a dictionary would.
    #[inline]
    pub fn first_class(&self, set: SetId) -> Option<ClassId> {
        self.classes(set).first().copied()
    }

    #[inline]
    pub fn union(&self, a: SetId, b: SetId) -> Vec<ClassId> {
        let mut classes = [self.classes(a), self.classes(b)].concat();
        sort_by_key(&mut classes, |&class| class);
        classes.dedup();
        classes
    }

    #[inline]
    pub fn is_subset(&self, small: SetId, large: SetId) -> bool {
        self.classes(small).iter().all(|class| self.classes(large).binary_search(class).is_ok())
    }

    #[inline]
    fn membership<'s>(&'s self, set: SetId, runs: &'s Runs) -> impl Fn(u32) -> (bool, u32) + 's {
        let (classes, mut points) = (self.classes(set), Vec::new());
        let mut has = vec![false; classes.last().map_or(0, |last| last.index() + 1)];
        classes.iter().for_each(|class| has[class.index()] = true);
        for &(first, class) in runs {
            if (class.index() < has.len() && has[class.index()]) != (points.len() % 2 == 1) {
                points.push(first);
            }
        }
        move |symbol| {
            let passed = points.partition_point(|&point| point <= symbol);
            (passed % 2 == 1, points.get(passed).map_or(u32::MAX, |next| next - 1))
        }
    }

    #[inline]
    fn with_sketch<T>(&self, set: SetId, read: impl FnOnce(Class<'_>) -> T) -> T {
        let sketched = self.names.iter().zip(&self.sketched_names);
        let names: Vec<NamedSet<'_>> =
            sketched.map(|(named, data)| NamedSet { name: named.name, set: CharSet(data) }).list();
        read(Class {
            symbols: self.symbols,
            names: &names,
            set: &self.membership(set, &self.sketch),
        })
    }

    /// The text of a set. A byte set assumes `(?-u)`.
    #[inline]
    pub fn spell(&self, set: SetId) -> String {
        let form = self.with_sketch(set, |class| class.shortest_form());
        let (set, mut text) = (&self.membership(set, &self.runs), String::new());
        let class = Class { symbols: self.symbols, names: self.names, set };
        // A sketch has every kind of symbol, so its form can be written, and a `String` takes it.
        let _ = class.write_as(&mut text, true, || form);
        text
    }

    /// The text of a small set under a case-insensitive flag, if it has one.
    #[inline]
    pub fn spell_folded(&self, set: SetId, fold: Fold) -> Option<String> {
        const MAX_MEMBERS: usize = 256;
        let membership = self.membership(set, &self.runs);
        let members =
            notation::ranges(self.symbols, &membership).flat_map(|(first, last)| first..=last);
        let members: Vec<u32> = members.take(MAX_MEMBERS + 1).list();
        // Past ASCII, `(?i)` is for characters and `(?i-u)` for bytes.
        let is_native = (fold == Fold::Unicode) == (self.symbols == Symbols::Chars);
        if members.len() > MAX_MEMBERS || !(is_native || *members.last()? < 0x80) {
            return None;
        }
        let reduced = fold.reduce(&members)?;
        let set = |symbol| match reduced.binary_search(&symbol) {
            Ok(_) => (true, symbol),
            Err(next) => (false, reduced.get(next).map_or(u32::MAX, |next| next - 1)),
        };
        let text = Class { symbols: self.symbols, names: &[], set: &set }.to_string();
        // A negated class is folded before it is negated, and would lose its letters.
        (!text.starts_with("[^")).then_some(text)
    }

    #[inline]
    pub fn is_ascii(&self, set: SetId) -> bool {
        let (is_member, last) = self.membership(set, &self.runs)(0x80);
        !is_member && last >= self.symbols.last()
    }
}

#[inline]
fn extend(runs: &mut Runs, first: u32, class: ClassId) {
    if runs.last().is_none_or(|run| run.1 != class) {
        runs.push((first, class));
    }
}

#[inline]
fn class_of(runs: &Runs, symbol: u32) -> ClassId {
    runs[runs.partition_point(|run| run.0 <= symbol) - 1].1
}
