//! The text of a set of classes.
//!
//! The simplifier compares the lengths of many sets, and finding the shortest form of one that
//! involves `\w` takes several passes over 1,600 runs of characters. So forms and lengths come from
//! a *sketch* of the alphabet. Two runs are of the same *kind* if they are in the same class and
//! the same named sets, and the sketch keeps only the first few runs of each kind. A form that is
//! exact and short for the sketch is then nearly always short for the whole alphabet. Only the sets
//! of the final answer are spelled in full.

use alloc::string::{String, ToString};
use alloc::vec;
use alloc::vec::Vec;

use super::dialect::Dialect;
use super::ecmascript;
use super::fold::CaseFold;
use crate::describe::memo::Memo;
use crate::table::notation::{self, ClassForm, ClassNotation, DotUse};
use crate::table::{CharSet, ClassId, ClassMap, NamedSet, Symbols};

/// The sketch keeps every run that starts below this symbol, as most patterns differ only there.
const FIRST_SKETCHED_SYMBOL: u32 = 0x100;

/// How many later runs of each kind the sketch keeps. Listing that many ranges already takes more
/// characters than most names do.
const SKETCHED_RUNS: usize = 6;

/// The most symbols of a set that is tried under a case-insensitive flag, as each is looked up by
/// itself. That is enough for a few alphabets, and for any set of bytes.
const MAX_FOLDED_SYMBOLS: usize = 256;

/// Where a set is written as its ranges, each end of one that the sketch lacks takes about this many
/// characters: itself, and half of a hyphen or a share of an escape.
const CHARS_PER_TOGGLE: usize = 2;

/// Finding the members of a set passes so many runs in the time of one step of fuel.
const RUNS_PER_STEP: usize = 8;

/// Spells the unions of one alphabet's classes. Each is given as a sorted slice.
pub struct ClassSpeller<'a> {
    pub symbols: Symbols,
    pub dialect: Dialect,
    names: &'a [NamedSet<'a>],
    runs: ClassRuns,
    sketch: ClassRuns,
    /// The data of a [`CharSet`] for each of `names`, as the sketch has it.
    sketched_names: Vec<Vec<u8>>,
}

impl<'a> ClassSpeller<'a> {
    pub fn new(alphabet: &ClassMap<'_>, names: &'a [NamedSet<'a>], dialect: Dialect) -> Self {
        let symbols = alphabet.symbols;
        let names = match dialect {
            Dialect::Rust => &names[..names.len().min(ClassNotation::MAX_NAMES)],
            Dialect::EcmaScript => &[],
        };
        let mut runs = ClassRuns::default();
        let mut sketch = ClassRuns::default();
        let mut sketched_names = vec![Toggles::default(); names.len()];
        let mut runs_of_kind = Memo::new();
        let mut first = 0;
        while first <= symbols.last() {
            let (class, class_last) = alphabet.run_at(first);
            let (name_bits, names_last) = names_at(names, first);
            runs.push(first, class);
            let is_kept = first < FIRST_SKETCHED_SYMBOL || {
                let earlier = runs_of_kind.get(&(name_bits, class)).unwrap_or(0);
                runs_of_kind.insert((name_bits, class), earlier + 1);
                earlier < SKETCHED_RUNS
            };
            if is_kept {
                sketch.push(first, class);
                for (index, named) in sketched_names.iter_mut().enumerate() {
                    named.push(first, name_bits >> index & 1 == 1);
                }
            }
            first = class_last.min(names_last) + 1;
        }
        let sketched_names = sketched_names.iter().map(|named| CharSet::encode(&named.0)).collect();
        Self { symbols, dialect, names, runs, sketch, sketched_names }
    }

    /// About how many characters [`spell`](Self::spell) would give.
    pub fn estimate_len(&self, classes: &[ClassId]) -> usize {
        if self.dialect == Dialect::Rust {
            return self.with_sketch(classes, |notation| notation.to_string().chars().count());
        }
        let sketched = self.sketch.members(classes);
        let text = ecmascript::spell(self.symbols, &|symbol| sketched.run_at(symbol));
        let left_out = self.runs.members(classes).0.len().saturating_sub(sketched.0.len());
        text.chars().count() + CHARS_PER_TOGGLE * left_out
    }

    /// The fuel for one estimate: a pass over the sketch, and one more for each name. With no names
    /// to stand for them, all the runs are counted too.
    pub fn estimate_steps(&self) -> usize {
        match self.dialect {
            Dialect::Rust => self.sketch.0.len() * (1 + self.names.len()),
            Dialect::EcmaScript => self.sketch.0.len() + self.runs.0.len() / RUNS_PER_STEP,
        }
    }

    /// The text of a set. A set of bytes assumes `(?-u)`.
    pub fn spell(&self, classes: &[ClassId]) -> String {
        let members = self.runs.members(classes);
        let set = &|symbol| members.run_at(symbol);
        if self.dialect == Dialect::EcmaScript {
            return ecmascript::spell(self.symbols, set);
        }
        let notation = ClassNotation { symbols: self.symbols, names: self.names, set };
        write(&notation, || self.with_sketch(classes, |sketched| sketched.shortest_form()))
    }

    /// The text of a small set under a case-insensitive flag, if it can be written there.
    pub fn spell_folded(&self, classes: &[ClassId], fold: CaseFold) -> Option<String> {
        if !self.dialect.has_flags() {
            return None;
        }
        let members = self.runs.members(classes);
        // Past ASCII, `(?i)` is only for characters and `(?i-u)` only for bytes.
        let suits_symbols = (fold == CaseFold::Unicode) == (self.symbols == Symbols::Chars);
        if !suits_symbols && !members.is_ascii(self.symbols) {
            return None;
        }
        let mut listed = Vec::new();
        for (first, last) in notation::ranges(self.symbols, &|symbol| members.run_at(symbol)) {
            if listed.len() + (last - first) as usize >= MAX_FOLDED_SYMBOLS {
                return None;
            }
            listed.extend(first..=last);
        }
        let lower = fold.lower_case_members(&listed)?;
        let lower = Toggles::from_sorted(&lower);
        let set = &|symbol| lower.run_at(symbol);
        let notation = ClassNotation { symbols: self.symbols, names: &[], set };
        let text = write(&notation, || notation.shortest_form());
        // A negated class is folded before it is negated, and so would lose its letters.
        if text.starts_with("[^") { None } else { Some(text) }
    }

    /// Whether a set is one letter, in one case or in all.
    pub fn is_letter(&self, classes: &[ClassId]) -> bool {
        let Toggles(toggles) = self.sketch.members(classes);
        let first = toggles.first().and_then(|&first| char::from_u32(first));
        let Some(first) = first.filter(|first| first.is_alphabetic()) else { return false };
        // `s` has three cases, and each is a range of its own.
        let is_one_symbol = |range: &[u32]| range.get(1) == Some(&(range[0] + 1));
        let is_lower_case = |symbol: &u32| first.to_lowercase().any(|c| u32::from(c) == *symbol);
        toggles.len() <= 6
            && toggles.chunks(2).all(is_one_symbol)
            && toggles.get(2).is_none_or(is_lower_case)
    }

    pub fn is_ascii(&self, classes: &[ClassId]) -> bool {
        self.runs.members(classes).is_ascii(self.symbols)
    }

    /// Calls `read` with a set as the sketch has it.
    fn with_sketch<T>(&self, classes: &[ClassId], read: impl FnOnce(ClassNotation<'_>) -> T) -> T {
        let sketched = self.names.iter().zip(&self.sketched_names);
        let names: Vec<NamedSet<'_>> = sketched
            .map(|(named, data)| NamedSet { name: named.name, set: CharSet(data) })
            .collect();
        let members = self.sketch.members(classes);
        let set = &|symbol| members.run_at(symbol);
        read(ClassNotation { symbols: self.symbols, names: &names, set })
    }
}

/// One bit for each of `names` that has `symbol`, and the last symbol of a run with the same bits.
fn names_at(names: &[NamedSet<'_>], symbol: u32) -> (u32, u32) {
    let mut bits = 0;
    let mut last = u32::MAX;
    for (index, named) in names.iter().enumerate() {
        let (is_member, run_last) = named.set.run_at(symbol);
        debug_assert!(run_last >= symbol, "a run does not end before it starts");
        bits |= u32::from(is_member) << index;
        last = last.min(run_last);
    }
    (bits, last)
}

/// An alphabet, as the first symbol and the class of each run. A run lasts until the next starts.
#[derive(Default)]
struct ClassRuns(Vec<(u32, ClassId)>);

impl ClassRuns {
    /// Puts the symbols from `first` on in `class`.
    fn push(&mut self, first: u32, class: ClassId) {
        if self.0.last().is_none_or(|&(_, previous)| previous != class) {
            self.0.push((first, class));
        }
    }

    /// The symbols of the sorted `classes`.
    fn members(&self, classes: &[ClassId]) -> Toggles {
        let mut is_chosen = vec![false; classes.last().map_or(0, |last| last.index() + 1)];
        for class in classes {
            is_chosen[class.index()] = true;
        }
        let is_chosen = is_chosen.as_slice();
        let mut members = Toggles::default();
        for &(first, class) in &self.0 {
            members.push(first, class.index() < is_chosen.len() && is_chosen[class.index()]);
        }
        members
    }
}

/// A set of symbols as an inversion list: the ascending symbols at which membership changes.
#[derive(Clone, Default)]
struct Toggles(Vec<u32>);

impl Toggles {
    fn from_sorted(members: &[u32]) -> Self {
        let mut toggles = Vec::new();
        for range in members.chunk_by(|&symbol, &next| symbol + 1 == next) {
            toggles.push(range[0]);
            toggles.push(range[range.len() - 1] + 1);
        }
        Self(toggles)
    }

    /// Sets whether the symbols from `first` on are members.
    fn push(&mut self, first: u32, is_member: bool) {
        let was_member = self.0.len() % 2 == 1;
        if is_member != was_member {
            self.0.push(first);
        }
    }

    /// The set's [`Membership`](notation::Membership).
    fn run_at(&self, symbol: u32) -> (bool, u32) {
        let passed = self.0.partition_point(|&toggle| toggle <= symbol);
        let last = self.0.get(passed).map_or(u32::MAX, |next| next - 1);
        (passed % 2 == 1, last)
    }

    fn is_ascii(&self, symbols: Symbols) -> bool {
        let (is_member, last) = self.run_at(0x80);
        !is_member && last >= symbols.last()
    }
}

fn write(notation: &ClassNotation<'_>, form: impl FnOnce() -> ClassForm) -> String {
    let mut text = String::new();
    let written = notation.write(&mut text, DotUse::Allowed, || form().with_cut_ranges());
    debug_assert!(written.is_ok(), "the sketch has every kind of symbol, so its form suits");
    text
}
