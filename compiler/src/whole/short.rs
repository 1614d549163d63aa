//! The choice of a kernel for short inputs.
//!
//! These kernels read bytes, so for most text patterns they are given only the ASCII words. `\d{4}`
//! gets the kernel of `[0-9]{4}`, and an input that is not ASCII is passed on to the general path.
//!
//! The kernels for one length and for a few words beat all others where they apply. Failing those,
//! the padded walk and the bit masks compete with an ordinary walk, by rough counts of
//! instructions.

use kleene_runtime::generated::{Fixed, MaskOp, Packed, Padded, SmallTable, Table, WordTable};

use super::masks::{self, MaskProgram};
use super::{fixed, padded, words};
use crate::arena::Arena;
use crate::dfa::ClassDfa;
use crate::dfa::shape::{self, ByteView};

/// A larger automaton hardly ever suits a short kernel, and finding that out would slow the build.
pub(super) const MAX_STATES: usize = 2048;
/// The same for an automaton that would first have to be cut down to ASCII and minimized again.
const MAX_CELLS_TO_CUT_DOWN: usize = 8 * 1024;

// The costs are in instructions, for a typical short input.

/// A walk with packed transitions, its mispredicted last branch included.
const PACKED_WALK_COST: usize = 170;
/// Any other walk, whose steps wait for their loads.
const TABLE_WALK_COST: usize = 240;
/// Padding the input.
const PADDING_COST: usize = 25;
/// One byte of the padded walk.
const PADDED_BYTE_COST: usize = 5;
/// Choosing the instruction set, and loading the input into vectors.
const MASKS_COST: usize = 55;
/// Finding the mask of one set.
const MASK_SET_COST: usize = 4;
/// One operation on the masks.
const MASK_OP_COST: usize = 3;

/// A kernel for short inputs, with its data.
#[derive(Clone, Copy, Debug)]
pub enum ShortKernel<'a> {
    Fixed(Fixed<'a>),
    Words(WordTable<'a>),
    Padded(Padded<'a>),
    /// `sets` has a nibble table for each of the program's sets.
    Masks {
        sets: &'a [u8],
        program: &'a [MaskOp],
    },
}

/// How a pattern decides short inputs.
#[derive(Clone, Copy, Debug)]
pub struct Short<'a> {
    pub kernel: ShortKernel<'a>,
    /// Whether the kernel knows the whole language, and not only its ASCII words.
    pub is_complete: bool,
}

impl Short<'_> {
    /// Whether some inputs are left to the general path. The bit masks always leave the long ones.
    pub fn needs_fallback(self) -> bool {
        !self.is_complete || matches!(self.kernel, ShortKernel::Masks { .. })
    }

    /// The bytes of its data.
    pub fn size(self) -> usize {
        let table_size = |table: SmallTable<'_>| table.columns.len() + table.next.len();
        match self.kernel {
            ShortKernel::Fixed(kernel) => kernel.ranges.len() + table_size(kernel.table),
            ShortKernel::Words(kernel) => kernel.slots.len() + kernel.words.len(),
            ShortKernel::Padded(kernel) => table_size(kernel.table) + kernel.accepting.len(),
            ShortKernel::Masks { sets, .. } => sets.len(),
        }
    }
}

/// The best kernel for short inputs, or `None` if none beats the general path.
pub fn short<'a>(dfa: &ClassDfa, table: &Table<'_>, arena: &'a Arena) -> Option<Short<'a>> {
    if !(1..=MAX_STATES).contains(&dfa.state_count()) {
        return None;
    }
    let walk_cost =
        if dfa.graph.size() <= Packed::MAX_STATES { PACKED_WALK_COST } else { TABLE_WALK_COST };

    let reads_single_bytes = table.alphabet.non_ascii.is_none();
    if reads_single_bytes {
        let lengths = word_lengths(dfa);
        let view = ByteView::new(dfa);
        // These two kernels can read any byte, but the others only ASCII.
        if let Some(kernel) = fixed_or_words(&view, lengths, arena) {
            return Some(Short { kernel, is_complete: true });
        }
        if has_only_ascii_words(dfa) {
            let kernel = padded_or_masks(&view, lengths, walk_cost, arena)?;
            return Some(Short { kernel, is_complete: true });
        }
    }

    if dfa.graph.next.len() > MAX_CELLS_TO_CUT_DOWN {
        return None;
    }
    let ascii = shape::ascii_only(dfa).filter(|ascii| ascii.state_count() > 0)?;
    let lengths = word_lengths(&ascii);
    let view = ByteView::new(&ascii);
    let kernel = fixed_or_words(&view, lengths, arena)
        .or_else(|| padded_or_masks(&view, lengths, walk_cost, arena))?;
    Some(Short { kernel, is_complete: false })
}

fn has_only_ascii_words(dfa: &ClassDfa) -> bool {
    let is_read = |class| dfa.graph.live_states().any(|state| !dfa.step(state, class).is_dead());
    !dfa.alphabet.runs().any(|(_, last, class)| last >= 0x80 && is_read(class))
}

/// The lengths of the shortest and the longest word, if they fit in a byte. All the symbols of
/// `dfa` must be single bytes.
fn word_lengths(dfa: &ClassDfa) -> Option<(u8, u8)> {
    let (min, max) = shape::length_bounds(dfa);
    Some((min.try_into().ok()?, max?.try_into().ok()?))
}

/// The kernel for one length or the kernel for a few words, if either applies.
fn fixed_or_words<'a>(
    view: &ByteView<'_>,
    lengths: Option<(u8, u8)>,
    arena: &'a Arena,
) -> Option<ShortKernel<'a>> {
    let (min, max) = lengths?;
    let fixed = if min == max { fixed::fixed(view, max, arena) } else { None };
    // Range tests alone are quicker than a hash, and a hash is quicker than walking segments.
    if fixed.is_none_or(|fixed| !fixed.segments.is_empty()) {
        if let Some(words) = words::words(view, min, max, arena) {
            return Some(ShortKernel::Words(words));
        }
    }
    fixed.map(ShortKernel::Fixed)
}

/// The cheaper of the padded walk and the bit masks, if it costs no more than `walk_cost`. All the
/// words must be ASCII.
fn padded_or_masks<'a>(
    view: &ByteView<'_>,
    lengths: Option<(u8, u8)>,
    walk_cost: usize,
    arena: &'a Arena,
) -> Option<ShortKernel<'a>> {
    let mut candidates = Vec::new();
    if let Some(kernel) = lengths.and_then(|(min, max)| padded::padded(view, min, max, arena)) {
        let cost = PADDING_COST + PADDED_BYTE_COST * usize::from(kernel.max);
        candidates.push((cost, ShortKernel::Padded(kernel)));
    }
    if let Some(MaskProgram { sets, ops }) = masks::program(view) {
        let cost = MASKS_COST + MASK_SET_COST * sets.len() + MASK_OP_COST * ops.len();
        let sets = arena.collect(sets.iter().map(|set| set.ascii_table())).as_flattened();
        candidates.push((cost, ShortKernel::Masks { sets, program: arena.slice(&ops) }));
    }
    let (cost, kernel) = candidates.into_iter().min_by_key(|&(cost, _)| cost)?;
    (cost <= walk_cost).then_some(kernel)
}
