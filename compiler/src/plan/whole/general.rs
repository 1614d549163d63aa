//! The general path, which takes inputs of any length on any target but bare metal: the choice, for
//! each length, between the bit masks and a walk.
//!
//! A program has the higher set-up, and usually the lower cost for each byte. So it gets the lengths
//! from where it overtakes the walk. If it is long, the walks for long inputs overtake it again.

use kleene_kernels::generated::{
    GeneralKernel, HALF_WINDOW_LEN, MAX_LOOPED_OPS, MaskOpKind, OwnMarkers, Reading, WINDOW_LEN,
};

use super::cost::{DECODING, LEAN_WALK, ProgramCost, looped_code};
use super::masks::MaskPlan;
use super::walks::Walks;

/// The lengths at which the costs are compared.
const LENGTHS: [u32; 15] =
    [8, 16, 24, 32, 40, 48, 64, 96, 192, 256, 512, 1024, 4096, 16_384, 1 << 20];

/// The walks take about a kilobyte of data. They are left out of `is_match` if the program overtakes
/// the plain table by this length, and costs at most so many hundredths of their time after that.
const MAX_TABLE_LEN: u32 = 64;
const TOLERATED_PERCENT: u64 = 125;

/// A program decodes text in a roundabout way, so one that may have to leaves shorter inputs.
const MIN_DECODING_LEN: u32 = 40;

/// A larger table does not stay in the first-level cache, and outweighs the tables of dozens of other
/// patterns. If there is a program, that takes every input, so that `is_match` does not link the
/// table.
const MAX_LINKED_TABLE: usize = 8 * 1024;

/// A program with a `Not` cannot tell that a match has become impossible. It leaves inputs of this
/// length, so that an early mismatch stays cheap.
const MAX_NEGATED_LEN: u32 = 4096;

/// `has_short_masks` says whether the pattern runs its program as its own code on short inputs.
pub fn general<'a>(
    (shortest, longest): (u32, Option<u32>),
    walks: &Walks<'a>,
    masks: Option<MaskPlan<'a>>,
    has_short_masks: bool,
) -> GeneralKernel<'a> {
    let mut general = GeneralKernel {
        shortest,
        longest,
        dfa: walks.dfa,
        walks_only_short: false,
        program: None,
        program_from: 0,
        program_until: None,
    };
    let Some(masks) = masks else { return general };
    let costs = KernelCosts::new(walks, masks);
    if walks.dfa.table.next.cells.len() > MAX_LINKED_TABLE && !costs.is_negated {
        return GeneralKernel { program: Some(masks.program), ..general };
    }

    // If the pattern's own code takes the short inputs, the program is left only those that it passes
    // on. Those are text that is not ASCII, if the program would decode that.
    let decodes = masks.program.reading == Reading::Chars;
    let least = match (has_short_masks, decodes) {
        (_, true) if !masks.program.pages.is_empty() => MIN_DECODING_LEN,
        (true, _) => OwnMarkers::MAX_LEN as u32 + 1,
        (false, true) => MIN_DECODING_LEN,
        (false, false) => 0,
    };
    let lengths = LENGTHS.into_iter().filter(|&len| len >= least);
    let mut from = lengths.clone().find(|&len| costs.beats_table(len));
    general.walks_only_short = from.is_some_and(|from| from <= MAX_TABLE_LEN)
        && LENGTHS.iter().all(|&len| len < MAX_TABLE_LEN || costs.keeps_up(len, TOLERATED_PERCENT));
    if !general.walks_only_short {
        let mut lengths = lengths;
        from = lengths.find(|&len| costs.keeps_up(len, 100));
        general.program_until = lengths.find(|&len| !costs.keeps_up(len, 100));
    }
    if general.program_until.is_some_and(|until| until as usize <= WINDOW_LEN) {
        // The choice between the two would be mispredicted, which costs more than the program gains.
        return GeneralKernel { program_until: None, ..general };
    }
    let Some(from) = from else { return general };
    let needs_no_walk =
        from <= shortest || (general.walks_only_short && has_short_masks && !decodes);
    GeneralKernel {
        program: Some(masks.program),
        program_from: if needs_no_walk { 0 } else { from },
        ..general
    }
}

/// A bit-mask program as the pattern's own code for inputs of several words.
#[derive(Clone, Copy, Debug)]
pub struct LoopedMasks {
    /// It leaves the inputs of this length and more to the general path.
    pub until: Option<u32>,
}

/// `None` if the program is too long for such code, or if that would gain nothing.
pub fn looped_masks(walks: &Walks<'_>, masks: MaskPlan<'_>) -> Option<LoopedMasks> {
    let costs = KernelCosts::new(walks, masks);
    let loses = |&len: &u32| {
        let shared = costs.program.of(len as usize).min(walks.cost(len as usize));
        looped_code(masks.ops, len as usize) > shared
            || (costs.is_negated && len >= MAX_NEGATED_LEN)
    };
    let until = LENGTHS.into_iter().filter(|&len| len as usize > OwnMarkers::MAX_LEN).find(loses);
    let is_worthwhile = until.is_none_or(|until| until as usize > HALF_WINDOW_LEN);
    (is_worthwhile && masks.ops.len() <= MAX_LOOPED_OPS).then_some(LoopedMasks { until })
}

/// The costs of a pattern's program and of its walks.
struct KernelCosts<'r, 'a> {
    walks: &'r Walks<'a>,
    program: ProgramCost,
    is_negated: bool,
    /// Whether the program reads text as it is that a walk would decode. Such a pattern expects text
    /// that is not ASCII.
    saves_decoding: bool,
}

impl<'r, 'a> KernelCosts<'r, 'a> {
    fn new(walks: &'r Walks<'a>, masks: MaskPlan<'_>) -> Self {
        let program = masks.program;
        Self {
            walks,
            program: ProgramCost::new(masks.ops, program.test_counts),
            is_negated: masks.ops.iter().any(|op| op.kind == MaskOpKind::Not),
            saves_decoding: !program.pages.is_empty()
                || (program.reading == Reading::Utf8 && program.text.trie().is_some()),
        }
    }

    fn beats_table(&self, len: u32) -> bool {
        self.program.of(len as usize) < LEAN_WALK.of(len as usize)
    }

    /// Whether the program costs at most `percent` of what the walks do.
    fn keeps_up(&self, len: u32, percent: u64) -> bool {
        if self.is_negated && len >= MAX_NEGATED_LEN {
            return false;
        }
        let len = len as usize;
        let decoding = if self.saves_decoding { DECODING.of(len) / 2 } else { 0 };
        self.program.of(len) / percent <= (self.walks.cost(len) + decoding) / 100
    }
}
