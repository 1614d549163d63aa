//! Straight code: the steps of a pattern as calls of the reader in `__matched`.
//!
//! Each call borrows the reader just as its method takes it. Left to borrow it by itself, Rust would
//! prefer a method of the same name from a blanket trait that the user has in scope.

use kleene_compiler::ByteSet;
use kleene_compiler::plan::variants::StraightStep;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

/// A run that cannot be longer than this is not worth a vector.
const MAX_SHORT_RUN: usize = 16;
/// Each range of a set takes three vector instructions. With more than this, a loop over the bytes
/// of a short field is quicker.
const MAX_VECTOR_RANGES: usize = 8;

/// How a run that may be long begins.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RunStart {
    /// As it goes on, a byte at a time. This is for bare metal.
    NoVectors,
    /// With a branch on each byte, which is quickest for a field of a steady length.
    Bytes,
    /// With a vector, which is quickest for one whose length varies, as that of a `\w+` does.
    Vector,
}

#[derive(Clone, Copy)]
pub struct StepWriter {
    /// It is added to the slot of each mark.
    pub first_slot: usize,
    pub run_start: RunStart,
}

impl StepWriter {
    /// A condition that holds if the steps take the whole input.
    pub fn takes_all(self, steps: &[StraightStep], min_len: usize) -> TokenStream {
        let steps = self.row(steps);
        // One test of the length spares the steps most of their own.
        quote!((&__matched).has(#min_len) && #steps && (&__matched).is_at_end())
    }

    /// A condition that takes the steps, and is false if one fails.
    pub fn row(self, steps: &[StraightStep]) -> TokenStream {
        let steps = steps.iter().map(|step| self.step(step));
        quote!(true #(&& #steps)*)
    }

    fn step(self, step: &StraightStep) -> TokenStream {
        match step {
            StraightStep::Mark(slot) => {
                let slot = self.first_slot + slot;
                quote!((&mut __matched).mark(#slot))
            }
            StraightStep::Literal(bytes) => {
                let bytes = Literal::byte_string(bytes);
                quote!((&mut __matched).literal(#bytes))
            }
            StraightStep::OneOf(literals) => {
                let literals = literals.iter().map(|bytes| Literal::byte_string(bytes));
                quote!((#((&mut __matched).literal(#literals))||*))
            }
            StraightStep::Run { set, min, max } => {
                self.run(*set, *min as usize, max.map(|max| max as usize))
            }
            StraightStep::Skip(len) => quote!((&mut __matched).skip(#len)),
            StraightStep::Leave(len) => quote!((&mut __matched).leave(#len)),
            StraightStep::Optional { first, steps } => {
                let first = test(*first);
                let steps = self.row(steps);
                quote!((!(&__matched).sees(#first) || #steps))
            }
        }
    }

    fn run(self, set: ByteSet, min: usize, max: Option<usize>) -> TokenStream {
        let test = test(set);
        let exits: Vec<u8> = (0..=u8::MAX).filter(|&byte| !set.contains(byte)).collect();
        let ranges = set.ranges();
        let bound = max.map_or(quote!(__k::usize::MAX), |max| quote!(#max));
        match max {
            Some(max) if max == min => quote!((&mut __matched).exactly::<#min>(#test)),
            None if exits.is_empty() => quote!((&mut __matched).rest(#min)),
            // A vector skip looks for up to three bytes.
            None if exits.len() <= 3 => {
                let exits = [0, 1, 2].map(|at| exits.get(at).unwrap_or(&exits[0]));
                quote!((&mut __matched).until(#min, [#(#exits),*]))
            }
            _ if self.run_start != RunStart::NoVectors
                && max.is_none_or(|max| max > MAX_SHORT_RUN)
                && (1..=MAX_VECTOR_RANGES).contains(&ranges.len())
                && !exits.is_empty() =>
            {
                let ranges = ranges.into_iter().map(|(first, last)| quote!((#first, #last)));
                let set = quote!(__k::ByteRanges::Inside(&[#(#ranges),*]));
                match self.run_start {
                    RunStart::Vector => quote!((&mut __matched).vector_run(#min, #bound, #set)),
                    _ => quote!((&mut __matched).long_run(#min, #bound, #test, #set)),
                }
            }
            _ => quote!((&mut __matched).run(#min, #bound, #test)),
        }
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
