//! From a pattern to a bit-mask program, which `kleene_kernels::masks` explains.
//!
//! The program follows the pattern as it was written, and not its minimal DFA, which spreads a counted
//! repeat over many states.
//!
//! | File | Step |
//! |---|---|
//! | `lower.rs`, `pattern.rs` | the tree becomes a pattern over sets of codes |
//! | `generate.rs`, `cuts.rs` | each of its parts becomes a few operations |
//! | `store.rs` | each set gets its test, and all is put in the kernel's format |
//! | `pages.rs` | further tables, for text that is not ASCII |
//!
//! There is no program for an `automaton!`, for a pattern that is very long or has an assertion in
//! its middle, or for a repeated group in which the text does not show where a round begins.

mod cuts;
mod generate;
mod lower;
mod pages;
mod pattern;
mod store;

use kleene_kernels::generated::{MaskProgram, Reading, WINDOW_LEN};
use kleene_runtime::generated::Trie;

use super::codes::CodeView;
use super::cost::{DECODING, ProgramCost};
use crate::Symbols;
use crate::arena::Arena;
use crate::language::Formula;
use generate::Generator;
use kleene_kernels::cost::Picoseconds;
use lower::CodeLowering;
use pattern::CodePattern;
pub use store::MaskPlan;

/// The program for the language of `formula`, whose minimal DFA is that of `view`.
pub(super) fn masks<'a>(
    formula: &Formula,
    view: &CodeView<'_, 'a>,
    arena: &'a Arena,
) -> Option<MaskPlan<'a>> {
    let mut masks = best_reading(formula, view, arena)?;
    if let Some(pages) = pages::pages(&view.dfa.alphabet, masks, arena) {
        masks.program = arena.alloc(MaskProgram { pages, ..*masks.program });
    }
    Some(masks)
}

/// The program that reads bytes or the one that reads characters, whichever suits the pattern.
fn best_reading<'a>(
    formula: &Formula,
    view: &CodeView<'_, 'a>,
    arena: &'a Arena,
) -> Option<MaskPlan<'a>> {
    let text = view.text_codes();
    let symbols = view.symbols();
    let build = |reading: Reading, representatives| {
        let lowering = CodeLowering { symbols, representatives };
        let (literals, mut operands) = lower::lower(formula, &lowering)?;
        if reading == Reading::Utf8 {
            operands = operands.iter().map(CodePattern::spelled).collect::<Option<_>>()?;
        }
        let generated = Generator::new(reading).formula(&formula.terms, &operands)?;
        store::store(&literals, &generated, reading, text, arena)
    };
    if symbols == Symbols::Bytes {
        return build(Reading::Bytes, None);
    }
    if text.classes.is_none() {
        // No word has a character past ASCII, so each byte of one may as well be a character.
        return build(Reading::Bytes, Some(view.representatives()));
    }

    let decoding = || build(Reading::Chars, Some(view.representatives()));
    match text.trie() {
        None => build(Reading::Utf8, None).or_else(decoding),
        // A pattern that makes do with the common trie expects ASCII, which needs no decoding.
        Some(Trie { kind_classes: Some(_), .. }) => decoding(),
        Some(_) => {
            let candidates = [build(Reading::Utf8, None), decoding()];
            candidates.into_iter().flatten().min_by_key(cost_on_text)
        }
    }
}

/// The cost of a window of text that is not ASCII.
fn cost_on_text(MaskPlan { ops, program, .. }: &MaskPlan<'_>) -> Picoseconds {
    let decoding = if program.reading == Reading::Chars { DECODING.of(WINDOW_LEN) } else { 0 };
    ProgramCost::new(ops, program.test_counts).of(WINDOW_LEN) + decoding
}
