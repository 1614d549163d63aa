//! The body of a derived `parse`.

use kleene_compiler::ByteSet;
use kleene_compiler::captures::TaggerPlan;
use kleene_compiler::variants::{Reader, StraightStep, VariantsPlan};
use kleene_runtime::captures::Groups;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::data::Emitter;
use super::whole::dfa_block;
use super::{captures, search};

/// A run that cannot be longer than this is not worth a vector.
const MAX_SHORT_RUN: usize = 16;
/// Each range of a set takes three vector instructions. With more than this, a loop over the bytes
/// of a short field is quicker.
const MAX_VECTOR_RANGES: usize = 8;

/// Matches `__input`, which is a reference to an `input_type`, and gives one of the `values`. There
/// is one for each variant, and it takes its groups from `__matched`.
pub fn parse_body(
    plan: &VariantsPlan<'_>,
    input_type: &TokenStream,
    values: &[TokenStream],
) -> TokenStream {
    let mut body = whole_match(plan, input_type);
    for (index, value) in values.iter().enumerate() {
        let is_last = index + 1 == values.len();
        body.extend(if is_last {
            quote!(__k::Result::Ok(#value))
        } else {
            quote!(if __matched.variant() == #index { return __k::Result::Ok(#value); })
        });
    }
    body
}

/// Statements that match all of `__input` or return the error, and leave its groups in `__matched`.
fn whole_match(plan: &VariantsPlan<'_>, input_type: &TokenStream) -> TokenStream {
    let mut emitter = Emitter::default();
    let (start, is_match) = match &plan.reader {
        Reader::Straight { steps, is_outline, min_len, groups } => {
            let slots = 2 * (groups + 1);
            let steps = row(steps);
            let start = quote!(__matched = __k::StraightReader::<_, #slots>::new(__input););
            if *is_outline {
                (start, quote!((__k::matches_whole(WHOLE, __input) && #steps)))
            } else {
                // One test of the length spares the steps most of their own.
                (start, quote!((__matched.has(#min_len) && #steps && __matched.is_at_end())))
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
            let groups = captures::groups(captures, &mut emitter);
            let start = quote! {
                #items
                #groups
                __matched = __k::Matched::<_, #bases>::new(GROUPS, __input);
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
        StraightStep::Skip(len) => quote!(__matched.skip(#len)),
        StraightStep::Leave(len) => quote!(__matched.leave(#len)),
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
    let ranges = set.ranges();
    let bound = max.map_or(quote!(__k::usize::MAX), |max| quote!(#max));
    match max {
        Some(max) if max == min => quote!(__matched.exactly::<#min>(#test)),
        None if exits.is_empty() => quote!(__matched.rest(#min)),
        // A vector skip looks for up to three bytes.
        None if exits.len() <= 3 => {
            let exits = [0, 1, 2].map(|at| exits.get(at).unwrap_or(&exits[0]));
            quote!(__matched.until(#min, [#(#exits),*]))
        }
        _ if max.is_none_or(|max| max > MAX_SHORT_RUN) && ranges.len() <= MAX_VECTOR_RANGES => {
            let ranges = ranges.into_iter().map(|(first, last)| quote!([#first, #last]));
            quote!(__matched.long_run(#min, #bound, #test, [#(#ranges),*]))
        }
        _ => quote!(__matched.run(#min, #bound, #test)),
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
