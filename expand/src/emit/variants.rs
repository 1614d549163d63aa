//! The match at the start of a derived `parse`.

use kleene_compiler::ByteSet;
use kleene_compiler::captures::TaggerPlan;
use kleene_compiler::variants::{Reader, StraightStep, VariantsPlan};
use kleene_runtime::captures::Groups;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::data::Emitter;
use super::whole::dfa_block;
use super::{captures, search};

/// Statements that match all of `__input` or return the error, and leave its groups in `__matched`.
pub fn whole_match(plan: &VariantsPlan<'_>) -> TokenStream {
    let mut emitter = Emitter::default();
    let (start, is_match) = match &plan.reader {
        Reader::Straight { steps, min_len, groups } => {
            let slots = 2 * (groups + 1);
            let steps = row(steps);
            let start = quote!(__matched = __k::StraightReader::<#slots>::new(__input););
            // One test of the length spares the steps most of their own.
            (start, quote!((__matched.has(#min_len) && #steps && __matched.is_at_end())))
        }
        Reader::Tagger { captures, letters, nfa } => {
            // With room for all its registers, a tagged DFA works in place.
            let tags = match &captures.tagger {
                Some(TaggerPlan::Dfa(table, _)) => table.registers,
                _ => captures.groups.tags,
            };
            let bases = Groups::FIRST_TAG + tags as usize;
            let items = search::shared_items(*letters, *nfa, &mut emitter);
            let groups = captures::groups(captures, &mut emitter);
            let start = quote! {
                #items
                #groups
                __matched = __k::Matched::<#bases>::new(GROUPS, __input);
            };
            (start, quote!(__matched.run(WHOLE)))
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
            fn mismatch(__input: &__k::str) -> __k::ParseError {
                __k::mismatch(WHOLE, __input)
            }
            #start
            if !#is_match {
                return __k::Result::Err(mismatch(__input));
            }
        }
    }
}

/// A condition that takes the steps, and is false if one fails.
fn row(steps: &[StraightStep]) -> TokenStream {
    let steps = steps.iter().map(|step| match step {
        StraightStep::Mark(slot) => quote!(__matched.mark(#slot)),
        StraightStep::Literal(bytes) => {
            let bytes = Literal::byte_string(bytes);
            quote!(__matched.literal(#bytes))
        }
        StraightStep::Run { set, min, max } => {
            run(*set, *min as usize, max.map(|max| max as usize))
        }
        StraightStep::Optional { first, steps } => {
            let first = test(*first);
            let steps = row(steps);
            quote!((!__matched.sees(#first) || #steps))
        }
    });
    quote!(true #(&& #steps)*)
}

fn run(set: ByteSet, min: usize, max: Option<usize>) -> TokenStream {
    let test = test(set);
    let exits: Vec<u8> = (0..=u8::MAX).filter(|&byte| !set.contains(byte)).collect();
    match max {
        Some(max) if max == min => quote!(__matched.exactly::<#min>(#test)),
        Some(max) => quote!(__matched.run(#min, #max, #test)),
        // A vector skip looks for up to three bytes.
        None if exits.len() <= 3 => {
            // With no exit at all, a byte that no text holds will do.
            let exits = [0, 1, 2].map(|at| *exits.get(at).or(exits.first()).unwrap_or(&0xFF));
            quote!(__matched.until(#min, [#(#exits),*]))
        }
        None => quote!(__matched.run(#min, __k::usize::MAX, #test)),
    }
}

/// A closure that tells the members of a set. It does not branch.
fn test(set: ByteSet) -> TokenStream {
    let ranges = set.ranges().into_iter().map(|(first, last)| {
        let width = last - first;
        quote!((__byte.wrapping_sub(#first) <= #width))
    });
    quote!(|__byte: __k::u8| false #(| #ranges)*)
}
