//! The compact form of the classes past ASCII: shared sets, and steps that override them.
//!
//! A character's *membership* says which of a few named sets it is in. Each membership is given the
//! class that it most often goes with, and a step is written wherever that gives the wrong class.
//! See [`CharClasses`] for the format.

use std::cmp::Reverse;

use kleene_runtime::table::{CharClasses, ClassId, RangeMap};

use crate::dfa::alphabet::Alphabet;
use crate::symbol_set::SymbolSet;
use crate::syntax::Name;

/// The most sets. Each costs the runtime a binary search, and doubles the list of memberships.
const MAX_SETS: usize = 6;
/// A set with no more boundaries than this is not tried, because it could save too few steps.
const FEW_BOUNDARIES: usize = 32;
/// For each membership, only this many classes are counted properly. That keeps the counting linear
/// in a pattern with thousands of classes, and a poor choice costs only size.
const MAX_TALLIED_CLASSES: usize = 8;

/// The `count` names whose sets have the most boundaries.
pub fn largest(names: &[Name], count: usize) -> Vec<&Name> {
    let mut names: Vec<&Name> = names.iter().collect();
    names.sort_by_key(|name| Reverse(name.set.points().len()));
    names.truncate(count);
    names
}

/// The map from characters past ASCII to classes.
pub struct MembershipMap<'a> {
    pub sets: Vec<&'a SymbolSet>,
    pub by_membership: Vec<ClassId>,
    pub steps: Vec<u8>,
}

impl<'a> MembershipMap<'a> {
    /// Starts from the largest named sets, and drops those that do not pay for themselves.
    pub fn smallest(alphabet: &Alphabet, names: &'a [Name]) -> Self {
        let mut runs = Vec::new();
        for (_, last, class) in alphabet.runs() {
            if last >= 0x80 {
                runs.push((last, class));
            }
        }
        let sets = largest(names, MAX_SETS).into_iter().map(|name| &name.set);
        let sets = sets.filter(|set| set.points().len() > FEW_BOUNDARIES).collect();
        let mut best = Self::new(&runs, sets);
        for index in (0..best.sets.len()).rev() {
            // With no set, each run takes a step. That is seldom smaller, and need not be built.
            if best.sets.len() == 1 && RangeMap::ENTRY_LEN * runs.len() > best.cost() {
                break;
            }
            let mut fewer_sets = best.sets.clone();
            fewer_sets.remove(index);
            let candidate = Self::new(&runs, fewer_sets);
            if candidate.cost() <= best.cost() {
                best = candidate;
            }
        }
        best
    }

    /// The size in bytes, if a boundary takes one. It takes a little more, but other patterns in the
    /// program are likely to share its set.
    fn cost(&self) -> usize {
        let boundaries: usize = self.sets.iter().map(|set| set.points().len()).sum();
        self.steps.len() + boundaries
    }

    /// `runs` has the last character and the class of each run past ASCII.
    fn new(runs: &[(u32, ClassId)], sets: Vec<&'a SymbolSet>) -> Self {
        let stretches = stretches(runs, &sets);
        let by_membership = commonest_classes(&stretches, 1 << sets.len());
        let mut steps = Vec::new();
        let mut current = None;
        for CharStretch { first, class, membership } in stretches {
            let is_usual = by_membership[membership].0 == class.0;
            let wanted = if is_usual { CharClasses::BY_MEMBERSHIP.0 } else { class.0 };
            // A step that names this very class is right too, and can go on.
            if current != Some(wanted) && current != Some(class.0) {
                steps.extend_from_slice(&RangeMap::entry(first, wanted));
                current = Some(wanted);
            }
        }
        Self { sets, by_membership, steps }
    }
}

/// Neighbouring characters with one class and one membership.
struct CharStretch {
    first: u32,
    class: ClassId,
    /// A bit for each set, the first set having the highest.
    membership: usize,
}

/// The runs, cut wherever a set starts or ends.
fn stretches(runs: &[(u32, ClassId)], sets: &[&SymbolSet]) -> Vec<CharStretch> {
    // For each set, its boundaries and the number of them that have been passed.
    let mut progress: Vec<(&[u32], usize)> = sets.iter().map(|set| (set.points(), 0)).collect();
    let mut stretches = Vec::new();
    let mut first = 0x80;
    for &(last, class) in runs {
        while first <= last {
            let mut end = last + 1;
            let mut membership = 0;
            for (boundaries, passed) in &mut progress {
                while *passed < boundaries.len() && boundaries[*passed] <= first {
                    *passed += 1;
                }
                // After an odd number of boundaries, a character is inside the set.
                membership = membership << 1 | *passed & 1;
                if *passed < boundaries.len() && boundaries[*passed] < end {
                    end = boundaries[*passed];
                }
            }
            stretches.push(CharStretch { first, class, membership });
            first = end;
        }
    }
    stretches
}

/// For each of the `memberships`, the class of most stretches that have it.
fn commonest_classes(stretches: &[CharStretch], memberships: usize) -> Vec<ClassId> {
    let mut tallies: Vec<Vec<(ClassId, u32)>> = vec![Vec::new(); memberships];
    for stretch in stretches {
        let tally = &mut tallies[stretch.membership];
        let counts = tally.as_mut_slice();
        // This runs for each stretch, in an unoptimised build.
        let mut index = 0;
        while index < counts.len()
            && index < MAX_TALLIED_CLASSES
            && counts[index].0.0 != stretch.class.0
        {
            index += 1;
        }
        if index < counts.len() && index < MAX_TALLIED_CLASSES {
            counts[index].1 += 1;
        } else {
            tally.push((stretch.class, 1));
        }
    }
    let commonest = |tally: &Vec<(ClassId, u32)>| match tally.iter().max_by_key(|(_, count)| count)
    {
        Some(&(class, _)) => class,
        // No character has this membership.
        None => ClassId(0),
    };
    tallies.iter().map(commonest).collect()
}
