//! A candidate finder while it is being chosen.

use kleene_search::generated::{Buckets, CandidateFinder, Probe, SecondStage, Skipper};

use crate::Arena;

#[derive(Clone)]
pub struct FinderDesign {
    pub skipper: Skipper,
    pub probes: Vec<Probe>,
    /// These three are in the format of `kleene-search`.
    pub classes: Vec<u8>,
    pub teddy: Vec<u8>,
    pub pairs: Vec<u8>,
    pub looks_behind: bool,
    pub second_stage: SecondStage,
    /// Every offset is below this.
    pub span: usize,
    /// The chance that a place gets past the skipper, and past all the tests.
    pub skipper_chance: f64,
    pub chance: f64,
    /// For some offsets, the factor by which the tests there have lowered `chance`.
    pub accounted: Vec<(usize, f64)>,
}

impl FinderDesign {
    /// The finder that passes every place.
    pub fn empty() -> Self {
        Self {
            skipper: Skipper::None,
            probes: Vec::new(),
            classes: Vec::new(),
            teddy: Vec::new(),
            pairs: Vec::new(),
            looks_behind: false,
            second_stage: SecondStage::Never,
            span: 1,
            skipper_chance: 1.0,
            chance: 1.0,
            accounted: Vec::new(),
        }
    }

    /// `min_len` is that of the tail, and `spelling` is as the runtime takes it.
    pub fn to_runtime<'a>(
        &self,
        min_len: usize,
        spelling: &[u8],
        arena: &'a Arena,
    ) -> CandidateFinder<'a> {
        let buckets = match (&*arena.slice(&self.pairs)).try_into() {
            Ok(table) => Buckets::Pairs(table),
            Err(_) if self.teddy.is_empty() => Buckets::None,
            Err(_) => Buckets::Teddy(arena.slice(&self.teddy)),
        };
        let has_more_to_probe =
            spelling.iter().filter(|&&byte| byte != 0).count() > self.probes.len();
        CandidateFinder {
            skipper: self.skipper,
            probes: arena.slice(&self.probes),
            classes: arena.slice(&self.classes),
            looks_behind: self.looks_behind,
            buckets,
            second_stage: self.second_stage,
            span: self.span as u8,
            min_len: min_len.try_into().unwrap_or(u8::MAX),
            spelling: if has_more_to_probe { arena.slice(spelling) } else { &[] },
        }
    }
}
