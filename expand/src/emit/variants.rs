//! The body of a derived `parse`.

use kleene_compiler::plan::captures::TaggerPlan;
use kleene_compiler::plan::variants::{Reader, Shortcut, VariantsPlan};
use kleene_search::captures::Groups;
use proc_macro2::TokenStream;
use quote::quote;

use super::data::Emitter;
use super::straight::{RunStart, StepWriter};
use super::whole::dfa_block;
use super::{captures, search, stack};
use crate::input::MacroOptions;

/// Matches `__input`, which is a reference to an `input_type`, and gives one of the `values`. There
/// is one for each variant, and it takes its groups from `__matched`.
pub fn parse_body(
    plan: &VariantsPlan<'_>,
    options: &MacroOptions,
    input_type: &TokenStream,
    values: &[TokenStream],
) -> TokenStream {
    let shortcuts = plan.shortcuts.iter().map(|it| shortcut(plan, it, &values[it.variant]));
    let mut body: TokenStream = shortcuts.collect();
    if let Reader::Tagger { captures, .. } = &plan.reader {
        body.extend(stack::check(captures.scratch_words(), options.stack_limit));
    }
    body.extend(whole_match(plan, options, input_type));
    for (index, value) in values.iter().enumerate() {
        let is_last = index + 1 == values.len();
        body.extend(if is_last {
            quote!(__k::Result::Ok(#value))
        } else {
            quote!(if (&__matched).variant() == #index { return __k::Result::Ok(#value); })
        });
    }
    body
}

/// A block that returns `value` if the shortcut takes all of `__input`.
fn shortcut(plan: &VariantsPlan<'_>, shortcut: &Shortcut, value: &TokenStream) -> TokenStream {
    // The steps number the variant's groups from 1, and the value numbers those of all the variants.
    let groups = &plan.variants[shortcut.variant];
    let first_slot = groups.first().map_or(0, |first| 2 * (first.index - 1));
    let slots = first_slot + 2 * (groups.len() + 1);
    let writer = StepWriter { first_slot, run_start: RunStart::Vector };
    let takes_all = writer.takes_all(&shortcut.steps, shortcut.min_len);
    quote!({
        let mut __matched = __k::StraightReader::<_, #slots>::new(__input);
        if #takes_all {
            return __k::Result::Ok(#value);
        }
    })
}

/// Statements that match all of `__input` or return the error, and leave its groups in `__matched`.
fn whole_match(
    plan: &VariantsPlan<'_>,
    options: &MacroOptions,
    input_type: &TokenStream,
) -> TokenStream {
    let mut emitter = Emitter::new(options.target);
    let (start, is_match) = match &plan.reader {
        Reader::Straight { steps, is_outline, min_len, groups } => {
            let slots = 2 * (groups + 1);
            let start = quote!(__matched = __k::StraightReader::<_, #slots>::new(__input););
            let run_start = if emitter.is_hosted() { RunStart::Bytes } else { RunStart::NoVectors };
            let writer = StepWriter { first_slot: 0, run_start };
            if *is_outline {
                let steps = writer.row(steps);
                (start, quote!((__k::matches_whole(WHOLE, __input) && #steps)))
            } else {
                let takes_all = writer.takes_all(steps, *min_len);
                (start, quote!((#takes_all)))
            }
        }
        Reader::Tagger { captures, letters, nfa } => {
            // With room for all its registers, a tagged DFA works in place.
            let tags = match &captures.tagger {
                Some(TaggerPlan::Dfa(table, _)) => table.registers,
                _ => captures.groups.tags,
            };
            let bases = Groups::FIRST_TAG + tags as usize;
            let items = search::shared_items(*letters, *nfa, &mut emitter);
            let groups = captures::groups(captures, options.backend, &mut emitter);
            let start = quote! {
                #items
                #groups
                __matched = __k::Matched::<_, #bases>::new(GROUPS, __input);
            };
            (start, quote!((&mut __matched).run(WHOLE)))
        }
    };
    let dfa = dfa_block(&plan.whole, "", &mut emitter);
    let sets = emitter.shared_sets();
    // The inner block keeps these items away from the fields' types, which may use the same names.
    quote! {
        let mut __matched;
        {
            #sets
            const WHOLE: &__k::Dfa = #dfa;
            #[cold]
            #[inline(never)]
            fn mismatch(__input: &#input_type) -> __k::Mismatch {
                __k::mismatch(WHOLE, __input)
            }
            #start
            if !#is_match {
                return __k::Result::Err(__k::From::from(mismatch(__input)));
            }
        }
    }
}
