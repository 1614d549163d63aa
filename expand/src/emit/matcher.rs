//! The function behind `is_match`, which calls only the kernels that the plan chose.
//!
//! The macro cannot tell what the target is, so it emits two matchers inside `tuned_or!`, which
//! keeps one. Bare metal gets the smallest. Any other target is *tuned*, and gets up to three
//! layers, each of which passes on the inputs that it cannot decide:
//!
//! ```text
//! fn matcher    the kernel for short inputs
//! fn general    the bit masks for short text that is not ASCII
//! fn walk       the kernels for any length, or failing those the plain walk
//! ```
//!
//! The functions here give the body of such a function, whose parameters are `__input` and
//! `__validity`.

use kleene_compiler::whole::{CharMasks, Compact, Plan, Short, ShortKernel};
use kleene_runtime::generated::{MaskOp, Table, Width};
use proc_macro2::TokenStream;
use quote::quote;

use super::data::Emitter;
use super::machine;

/// The body of a matcher, and the bytes of data that only it reads.
struct MatcherCode {
    body: TokenStream,
    size: usize,
}

/// The items `TUNED`, `MATCHER_SIZE` and `matcher`. They refer to a constant `TABLE`.
pub fn matchers(plan: &Plan<'_>, emitter: &mut Emitter) -> TokenStream {
    let no_tables = quote!(__k::None);
    if let Some(machine) = &plan.machine {
        let (body, size) = machine::machine(machine);
        return items(&no_tables, &MatcherCode { body, size });
    }
    let smallest = items(&no_tables, &smallest_matcher(plan, emitter));
    let quickest = quickest_matcher(plan, emitter);
    let quickest = items(&emitter.emit(&plan.tuned), &quickest);
    quote!(__k::tuned_or! { { #quickest } { #smallest } })
}

fn items(tuned: &TokenStream, MatcherCode { body, size }: &MatcherCode) -> TokenStream {
    let size = *size as u32;
    quote! {
        const TUNED: __k::Option<&__k::Tuned<'static>> = #tuned;
        const MATCHER_SIZE: __k::u32 = #size;
        fn matcher(__input: &[__k::u8], __validity: __k::Validity) -> __k::bool {
            #body
        }
    }
}

/// The plain walk, in the smallest form that can read `table`.
fn plain_walk(table: &Table<'_>) -> TokenStream {
    match (table.next.width, table.alphabet.non_ascii) {
        (Width::One, None) => quote!(__k::Table::accepts_narrow(&TABLE, __input)),
        _ => quote!(__k::Table::accepts(&TABLE, __input)),
    }
}

/// The matcher for bare metal.
fn smallest_matcher(plan: &Plan<'_>, emitter: &mut Emitter) -> MatcherCode {
    if let Some(machine) = &plan.tiny_machine {
        let (body, size) = machine::machine(machine);
        return MatcherCode { body, size };
    }
    match plan.rules {
        Some(compact) => rules_matcher(compact, emitter),
        None => MatcherCode { body: plain_walk(plan.table), size: 0 },
    }
}

fn rules_matcher(compact: Compact<'_>, emitter: &mut Emitter) -> MatcherCode {
    let rules = emitter.emit(&compact.rules);
    let size = compact.rules.size() + compact.validating.map_or(0, |rules| rules.size());
    let body = match compact.validating {
        // A program that passes only `str`s, or only bytes, links only one of the two lists.
        Some(validating) => {
            let validating = emitter.emit(&validating);
            let chosen = quote!(match __validity {
                __k::Validity::Valid => #rules,
                __k::Validity::Unknown => #validating,
            });
            quote!(__k::Rules::accepts(#chosen, __input))
        }
        None if compact.assumes_utf8 => {
            quote!(__k::Rules::accepts(#rules, __input) && __k::is_valid(__input, __validity))
        }
        None => quote!(__k::Rules::accepts(#rules, __input)),
    };
    MatcherCode { body, size }
}

/// The matcher for a tuned target, built from the last layer to the first.
fn quickest_matcher(plan: &Plan<'_>, emitter: &mut Emitter) -> MatcherCode {
    let plain = plain_walk(plan.table);
    let is_match = if plan.shares_code { quote!(is_match_shared) } else { quote!(is_match) };
    let mut body = quote!(match TUNED {
        __k::Some(__tuned) => __tuned.#is_match(__input, __validity),
        __k::None => #plain,
    });
    let mut size = 0;
    if let Some(kernel) = plan.char_masks {
        body = char_masks_layer(kernel, &body, emitter);
        size += kernel.tables.len();
    }
    if let Some(short) = plan.short {
        body = short_layer(plan, short, &body, emitter);
        size += short.size();
    }
    MatcherCode { body, size }
}

/// The next layer, as a function. It is kept out of line so that the kernel before it need not save
/// registers for it.
fn out_of_line(name: &TokenStream, body: &TokenStream) -> TokenStream {
    quote! {
        #[inline(never)]
        fn #name(__input: &[__k::u8], __validity: __k::Validity) -> __k::bool {
            #body
        }
    }
}

fn char_masks_layer(
    kernel: CharMasks<'_>,
    next_layer: &TokenStream,
    emitter: &mut Emitter,
) -> TokenStream {
    let walk = out_of_line(&quote!(walk), next_layer);
    let tables = emitter.emit(&kernel.tables);
    let program = mask_program(kernel.program);
    quote! {
        #walk
        __k::accepts_by_char_masks(__k::Isa::detect(), __input, __validity, || #tables, #program)
            .unwrap_or_else(|| walk(__input, __validity))
    }
}

fn short_layer(
    plan: &Plan<'_>,
    short: Short<'_>,
    next_layer: &TokenStream,
    emitter: &mut Emitter,
) -> TokenStream {
    let general = out_of_line(&quote!(general), next_layer);
    let (kernel_type, kernel) = match short.kernel {
        ShortKernel::Fixed(kernel) => (quote!(Fixed), emitter.emit(&kernel)),
        ShortKernel::Words(kernel) => (quote!(WordTable), emitter.emit(&kernel)),
        ShortKernel::Padded(kernel) => (quote!(Padded), emitter.emit(&kernel)),
        ShortKernel::Masks { sets, program } => {
            let masks = masks_call(plan, sets, program, emitter);
            return quote!(#general #masks);
        }
    };
    let accepts = quote!(__k::#kernel_type::accepts(&KERNEL, __input));
    let answer = if short.is_complete {
        accepts
    } else {
        // The kernel knows only the ASCII words, so its "no" is final only for an ASCII input.
        quote!(#general #accepts || (!__k::is_ascii(__input) && general(__input, __validity)))
    };
    quote!(const KERNEL: __k::#kernel_type<'static> = #kernel; #answer)
}

/// The call of the bit-mask kernel for ASCII, which itself calls `general` for other inputs.
fn masks_call(
    plan: &Plan<'_>,
    sets: &[u8],
    program: &[MaskOp],
    emitter: &mut Emitter,
) -> TokenStream {
    let sets = emitter.emit(&sets);
    let program = mask_program(program);
    // If the next layer is as quick as this one, text should lose no time on its way there.
    let shortcut = plan.char_masks.map(|_| {
        quote!(if __k::is_plainly_not_ascii(__input) {
            return general(__input, __validity);
        })
    });
    quote! {
        #shortcut
        __k::accepts_by_masks(
            __k::Isa::detect(),
            __input,
            __validity,
            || #sets,
            #program,
            general,
        )
    }
}

/// A bit-mask program as a closure with one call for each operation. The optimiser turns each call
/// into a few instructions, where a loop over the operations would stay an interpreter.
fn mask_program(program: &[MaskOp]) -> TokenStream {
    let calls = program.iter().map(|&op| match op {
        MaskOp::Step { from, set, to } => quote!(step(#from, #set, #to)),
        MaskOp::Star { marker, set } => quote!(star(#marker, #set)),
        MaskOp::Chain { marker, set, count, last } => quote!(chain(#marker, #set, #count, #last)),
        MaskOp::Enter { from, cycle } => quote!(enter(#from, #cycle)),
        MaskOp::Assume { marker, entry, stay, cycle, staying } => {
            quote!(assume(#marker, #entry, #stay, #cycle, #staying))
        }
        MaskOp::Circle { cycle, staying } => quote!(circle(#cycle, #staying)),
        MaskOp::Confirm { marker, cycle } => quote!(confirm(#marker, #cycle)),
        MaskOp::Accept { marker } => quote!(accept(#marker)),
    });
    quote!(#[inline(always)] |__markers| { #(__markers.#calls;)* })
}
