//! The function behind `is_match`, which calls only the kernel that the plan chose.

use kleene_compiler::whole::{Compact, Plan, Short, ShortKernel};
use kleene_runtime::generated::{Op, Width};
use proc_macro2::TokenStream;
use quote::quote;

use super::data::Emitter;
use super::machine;

/// The items `TUNED`, `MATCHER_SIZE` and `matcher`.
pub fn matchers(plan: &Plan<'_>, emitter: &mut Emitter) -> TokenStream {
    let none = quote!(__k::None);
    if let Some(machine) = &plan.machine {
        let (body, size) = machine::machine(machine);
        return items(&none, size, &body);
    }
    let plain = match (plan.table.next.width, plan.table.alphabet.non_ascii) {
        (Width::One, None) => quote!(__k::Table::accepts_narrow(&TABLE, __input)),
        _ => quote!(__k::Table::accepts(&TABLE, __input)),
    };
    let (compact, size) = match (&plan.tiny_machine, plan.rules) {
        (Some(machine), _) => machine::machine(machine),
        (None, Some(compact)) => rules(compact, emitter),
        (None, None) => (plain.clone(), 0),
    };
    let compact = items(&none, size, &compact);
    let mut general = quote!(match TUNED {
        __k::Some(__tuned) => __tuned.is_match(__input, __validity),
        __k::None => #plain,
    });
    if let Some(kernel) = plan.char_masks {
        let (tables, program) = (emitter.emit(&kernel.tables), closure(kernel.program, emitter));
        general = quote! {
            #[inline(never)]
            fn walk(__input: &[__k::u8], __validity: __k::Validity) -> __k::bool {
                #general
            }
            __k::accepts_by_char_masks(__k::Isa::detect(), __input, __validity, || #tables, #program)
                .unwrap_or_else(|| walk(__input, __validity))
        };
    }
    let body = match plan.short {
        Some(short) => short_path(plan, short, &general, emitter),
        None => general,
    };
    let size = plan.short.map_or(0, Short::size) + plan.char_masks.map_or(0, |k| k.tables.len());
    let tuned = items(&emitter.emit(&plan.tuned), size, &body);
    quote!(__k::tuned_or! { { #tuned } { #compact } })
}

fn items(tuned: &TokenStream, size: usize, body: &TokenStream) -> TokenStream {
    let size = size as u32;
    quote! {
        const TUNED: __k::Option<&__k::Tuned<'static>> = #tuned;
        const MATCHER_SIZE: __k::u32 = #size;
        fn matcher(__input: &[__k::u8], __validity: __k::Validity) -> __k::bool {
            #body
        }
    }
}

/// The code that runs rules, and their size. Where the optimiser knows the validity, it keeps only
/// the rules for that.
fn rules(compact: Compact<'_>, emitter: &mut Emitter) -> (TokenStream, usize) {
    let (rules, size) = (emitter.emit(&compact.rules), compact.rules.size());
    match compact.validating {
        Some(validating) => {
            let (size, validating) = (size + validating.size(), emitter.emit(&validating));
            let choice = quote!(match __validity {
                __k::Validity::Valid => #rules,
                __k::Validity::Unknown => #validating,
            });
            (quote!(__k::Rules::accepts(#choice, __input)), size)
        }
        None if compact.assumes_utf8 => (
            quote!(__k::Rules::accepts(#rules, __input) && __k::is_valid(__input, __validity)),
            size,
        ),
        None => (quote!(__k::Rules::accepts(#rules, __input)), size),
    }
}

/// The code for [`Short::decide`].
fn short_path(
    plan: &Plan<'_>,
    short: Short<'_>,
    general: &TokenStream,
    emitter: &mut Emitter,
) -> TokenStream {
    // Kept out of line, so that the kernel saves no registers for it.
    let fallback = quote! {
        #[inline(never)]
        fn general(__input: &[__k::u8], __validity: __k::Validity) -> __k::bool {
            #general
        }
    };
    let (name, kernel) = match short.kernel {
        ShortKernel::Fixed(kernel) => (quote!(Fixed), emitter.emit(&kernel)),
        ShortKernel::Words(kernel) => (quote!(Words), emitter.emit(&kernel)),
        ShortKernel::Padded(kernel) => (quote!(Padded), emitter.emit(&kernel)),
        ShortKernel::Masks { sets, program } => {
            let sets = emitter.emit(&sets);
            let program = closure(program, emitter);
            let detour = plan.char_masks.map(|_| {
                quote!(if __k::is_plainly_not_ascii(__input) {
                    return general(__input, __validity);
                })
            });
            return quote! {
                #fallback
                #detour
                __k::accepts_by_masks(
                    __k::Isa::detect(),
                    __input,
                    __validity,
                    || #sets,
                    #program,
                    general,
                )
            };
        }
    };
    let accepts = quote!(__k::#name::accepts(&KERNEL, __input));
    let body = if short.is_complete {
        accepts
    } else {
        quote!(#fallback #accepts || (!__k::is_ascii(__input) && general(__input, __validity)))
    };
    quote!(const KERNEL: __k::#name<'static> = #kernel; #body)
}

/// A bit-mask program as straight code.
fn closure(program: &[Op], emitter: &mut Emitter) -> TokenStream {
    let ops = program.iter().map(|op| emitter.emit(op));
    quote!(#[inline(always)] |__markers| { #(__markers.apply(#ops);)* })
}
