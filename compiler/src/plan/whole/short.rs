//! The choice of a kernel for short inputs.
//!
//! The kernels for one length and for a few words beat all others where they apply. Failing those,
//! the padded walk and the bit masks compete with the general path, by their costs.
//!
//! All but the bit masks read bytes, so for most text patterns they are given only the ASCII words.
//! `\d{4}` gets the kernel of `[0-9]{4}`, and an input that is not ASCII is passed on to the general
//! path.

use kleene_kernels::cost::Picoseconds;
use kleene_kernels::generated::{Fixed, Padded, SmallTable, WordTable};
use kleene_runtime::generated::Table;

use super::masks::MaskPlan;
use super::{cost, fixed, padded, words};
use crate::arena::Arena;
use crate::byte_set::ByteSet;
use crate::dfa::ClassDfa;
use crate::dfa::shape::{self, ByteView};

/// A larger automaton hardly ever suits a kernel that is made from it, and finding that out would
/// slow the build.
const MAX_STATES: usize = 2048;
/// The same for an automaton that would first have to be cut down to ASCII and minimized again.
const MAX_CELLS_TO_CUT_DOWN: usize = 8 * 1024;

/// A kernel that costs more gains too little to be worth its code: in that time the general path's
/// shuffle reads a typical field.
const MAX_COST: Picoseconds = cost::SHUFFLE.of(18);
/// The bit masks must win by this much, because they need the general path behind them, and on x86 AVX2.
const MASKS_MARGIN: Picoseconds = 1500;
/// A program that has more single letters than this among its sets spells out words. Such a pattern
/// is for lines and not for short fields, and would seldom run code of its own.
const MAX_LETTERS: usize = 3;
/// The optimiser's time for a pattern's own code grows with its tests of sets, and few patterns for
/// short fields have more than this.
const MAX_SET_TESTS: usize = 9;

/// A kernel for short inputs, with its data.
#[derive(Clone, Copy, Debug)]
pub enum ShortKernel<'a> {
    Fixed(Fixed<'a>),
    Words(WordTable<'a>),
    Padded(Padded<'a>),
    Masks(MaskPlan<'a>),
}

/// How a pattern decides short inputs.
#[derive(Clone, Copy, Debug)]
pub struct Short<'a> {
    pub kernel: ShortKernel<'a>,
    /// Whether the kernel decides every input, so that there is no need for the general path.
    pub is_complete: bool,
}

impl Short<'_> {
    /// The bytes of its data, but for a bit-mask program, which other kernels read too.
    pub fn size(self) -> usize {
        let table_size = |table: SmallTable<'_>| table.columns.len() + table.next.len();
        match self.kernel {
            ShortKernel::Fixed(kernel) => kernel.ranges.len() + table_size(kernel.table),
            ShortKernel::Words(kernel) => kernel.slots.len() + kernel.words.len(),
            ShortKernel::Padded(kernel) => table_size(kernel.table) + kernel.accepting.len(),
            ShortKernel::Masks(_) => 0,
        }
    }

    fn cost(self) -> Picoseconds {
        match self.kernel {
            ShortKernel::Fixed(_) | ShortKernel::Words(_) => 0,
            ShortKernel::Padded(kernel) => {
                let steps = if kernel.radix == 0 { kernel.max } else { kernel.max.div_ceil(2) };
                cost::padded_walk(kernel.max, steps)
            }
            ShortKernel::Masks(masks) => cost::own_code(masks.ops) + MASKS_MARGIN,
        }
    }
}

/// The best kernel for short inputs, or `None` if none beats the general path.
pub fn short<'a>(
    dfa: &ClassDfa,
    table: &Table<'_>,
    masks: Option<MaskPlan<'a>>,
    arena: &'a Arena,
) -> Option<Short<'a>> {
    let masks = masks.filter(deserves_own_code);
    let masks = masks.map(|masks| Short { kernel: ShortKernel::Masks(masks), is_complete: false });
    let candidates = for_short_words(dfa, table, arena).into_iter().chain(masks);
    candidates.min_by_key(|short| short.cost()).filter(|short| short.cost() <= MAX_COST)
}

fn deserves_own_code(masks: &MaskPlan<'_>) -> bool {
    let set_tests: usize = masks.program.test_counts.into_iter().map(usize::from).sum();
    set_tests <= MAX_SET_TESTS && letter_count(masks) <= MAX_LETTERS
}

/// The number of sets that are one ASCII letter, in either case or in both.
fn letter_count(masks: &MaskPlan<'_>) -> usize {
    let letters = ByteSet::range(b'A', b'Z').union(ByteSet::range(b'a', b'z'));
    masks.sets.iter().filter(|set| set.intersects(letters) && set.0[0].count_ones() <= 2).count()
}

/// The best of the kernels for a language whose words, or whose ASCII words, are all short.
fn for_short_words<'a>(dfa: &ClassDfa, table: &Table<'_>, arena: &'a Arena) -> Option<Short<'a>> {
    if !(1..=MAX_STATES).contains(&dfa.state_count()) {
        return None;
    }
    let reads_single_bytes = table.alphabet.non_ascii.is_none();
    if reads_single_bytes {
        let lengths = word_lengths(dfa);
        let view = ByteView::new(dfa);
        // These two kernels can read any byte, but the padded walk only ASCII.
        if let Some(kernel) = fixed_or_words(&view, lengths, arena) {
            return Some(Short { kernel, is_complete: true });
        }
        if has_only_ascii_words(dfa) {
            return Some(Short { kernel: padded(&view, lengths, arena)?, is_complete: true });
        }
    }

    if dfa.graph.next.len() > MAX_CELLS_TO_CUT_DOWN || loops_on_ascii(dfa) {
        return None;
    }
    let ascii = shape::ascii_only(dfa).filter(|ascii| ascii.state_count() > 0)?;
    let lengths = word_lengths(&ascii);
    let view = ByteView::new(&ascii);
    let kernel = fixed_or_words(&view, lengths, arena).or_else(|| padded(&view, lengths, arena))?;
    Some(Short { kernel, is_complete: false })
}

/// Whether a state leads to itself on an ASCII symbol. Most patterns with long ASCII words have such
/// a state, and looking for it is much quicker than cutting the automaton down.
fn loops_on_ascii(dfa: &ClassDfa) -> bool {
    // Classes are numbered by their smallest symbols, so those with an ASCII member come first.
    let ascii_classes =
        dfa.alphabet.classes_up_to(0x7F).into_iter().max().map_or(0, |it| it.index() + 1);
    dfa.graph.live_states().any(|state| dfa.graph.row(state)[..ascii_classes].contains(&state))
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

/// The padded walk, for an automaton whose words are all ASCII.
fn padded<'a>(
    view: &ByteView<'_>,
    lengths: Option<(u8, u8)>,
    arena: &'a Arena,
) -> Option<ShortKernel<'a>> {
    let (min, max) = lengths?;
    padded::padded(view, min, max, arena).map(ShortKernel::Padded)
}
