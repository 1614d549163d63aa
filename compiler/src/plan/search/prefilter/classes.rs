//! Choosing the classes of a finder's second stage: exact sets, each for a run of offsets.

use std::ops::Range;

use kleene_search::generated::{CandidateFinder, SecondStage, Skipper};

use super::cost;
use super::design::FinderDesign;
use super::frequency::Frequencies;
use crate::ByteSet;

const MAX_CLASSES: usize = 4;

/// A second stage costs about as much as an attempt, before it has made any test.
const SECOND_STAGE_CYCLES: f64 = 50.0;

/// The chance that the next byte of a word is one of those of its script.
const IN_WORD: f64 = 0.9;

/// Probes can test every byte of a shorter run, and are cheaper.
const MIN_SKIPPED_RUN: usize = 4;

struct ClassTest {
    /// Empty for the byte behind the place.
    offsets: Range<usize>,
    set: ByteSet,
    chance: f64,
}

/// The tests that there are to choose from.
pub struct ClassTests(Vec<ClassTest>);

impl ClassTests {
    /// Takes the bytes that can occur at each offset, and just before the first.
    pub fn new(by_offset: &[ByteSet], behind: ByteSet, frequencies: &Frequencies) -> Self {
        let test = |offsets: Range<usize>, set| {
            let chance = cost::chance_of_run(frequencies.of(set), offsets.len().max(1));
            ClassTest { offsets, set, chance }
        };
        let mut tests = vec![test(0..0, behind)];
        let mut start = 0;
        for run in by_offset.chunk_by(|a, b| a == b) {
            tests.push(test(start..start + run.len(), run[0]));
            start += run.len();
        }
        // The words of a long list may have nothing in common but that they are long.
        let all = by_offset.iter().copied().fold(ByteSet::default(), ByteSet::union);
        // In another script, a set of leading bytes and continuation bytes has nearly all of a word.
        let is_of_script = by_offset.iter().any(|set| set.0[0] == 0);
        let alone = if is_of_script {
            frequencies.in_any_script(all).max(IN_WORD)
        } else {
            frequencies.of(all)
        };
        let chance = cost::chance_of_run(alone, by_offset.len());
        tests.push(ClassTest { offsets: 0..by_offset.len(), set: all, chance });
        Self(tests)
    }

    /// The finder that skips to the rarest long run, if there is one.
    pub fn run_design(&self) -> Option<FinderDesign> {
        let runs = self.0.iter().filter(|test| test.offsets.len() >= MIN_SKIPPED_RUN);
        let run = runs.min_by(|a, b| a.chance.total_cmp(&b.chance))?;
        let mut design = FinderDesign { skipper: Skipper::Run, ..FinderDesign::empty() };
        run.add_to(&mut design, run.chance);
        Some(FinderDesign {
            second_stage: SecondStage::Never,
            skipper_chance: run.chance,
            ..design
        })
    }

    /// `design`, with each further class that saves more candidates than it costs.
    pub fn add_to(&self, mut design: FinderDesign, candidate_cycles: f64) -> FinderDesign {
        // The table of pairs has tested the first bytes of each prefix, which is more than their union says.
        let is_news = |test: &&ClassTest| {
            design.pairs.is_empty() || test.offsets.start == 0 && test.offsets.len() != 1
        };
        let mut unused: Vec<&ClassTest> = self.0.iter().filter(is_news).collect();
        // A window that no word can start in, as in text of another script, then needs no lookups.
        if let (false, Some(first)) = (design.pairs.is_empty(), self.0.get(1)) {
            first.add_to(&mut design, 1.0);
        }
        for _ in 0..MAX_CLASSES {
            let factors = unused.iter().map(|test| test.factor(&design)).enumerate();
            let Some((index, factor)) = factors.min_by(|a, b| a.1.total_cmp(&b.1)) else { break };
            let saved = design.chance * (1.0 - factor) * candidate_cycles;
            let is_first =
                design.second_stage != SecondStage::Always && design.skipper != Skipper::None;
            let cycles = cost::CLASS_TEST + if is_first { SECOND_STAGE_CYCLES } else { 0.0 };
            if saved <= cycles * cost::windows_with_hits(design.skipper_chance) {
                break;
            }
            unused.remove(index).add_to(&mut design, factor);
        }
        design
    }
}

impl ClassTest {
    /// The share of the candidates of `design` that pass this test too.
    fn factor(&self, design: &FinderDesign) -> f64 {
        let accounted = design.accounted.iter().filter(|(offset, _)| self.offsets.contains(offset));
        let alone = self.chance / accounted.map(|(_, factor)| factor).product::<f64>();
        if design.chance < 1.0 { cost::chance_of_next_offset(alone) } else { alone }
    }

    fn add_to(&self, design: &mut FinderDesign, factor: f64) {
        design.second_stage = SecondStage::Always;
        design.chance *= factor;
        if self.offsets.is_empty() {
            design.looks_behind = true;
            design.classes.extend([CandidateFinder::BEHIND, 1]);
            design.classes.extend(self.set.tables());
            return;
        }
        design.classes.extend([self.offsets.start as u8, self.offsets.len() as u8]);
        design.classes.extend(self.set.tables());
        design.span = design.span.max(self.offsets.end);
        design.accounted.push((self.offsets.start + self.offsets.len() / 2, factor));
    }
}
