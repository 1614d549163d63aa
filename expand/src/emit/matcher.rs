//! The function behind `is_match`, which calls only the kernels that the plan chose.
//!
//! Bare metal gets a small one. A hosted target gets up to four layers, each of which passes on the
//! inputs that it cannot decide:
//!
//! ```text
//! fn matcher    the bit masks for short text in any script
//! fn short      the kernel for short inputs
//! fn looped     the bit masks for longer ones
//! fn general    the kernels for any length, or failing those the plain walk
//! ```
//!
//! The functions here give the body of such a function, whose parameters are `__input` and
//! `__validity`.

use kleene_compiler::code::Machine;
use kleene_compiler::plan::whole::{LoopedMasks, Plan, RulesPlan, Short, ShortKernel};
use kleene_kernels::generated::{GeneralKernel, MaskOp, MaskOpKind};
use kleene_runtime::generated::{Layout, Table, Width};
use proc_macro2::TokenStream;
use quote::quote;

use super::data::Emitter;
use super::machine;
use super::stream::stream_kernel;

/// The body of a matcher, and the bytes of data that only it reads.
struct MatcherCode {
    body: TokenStream,
    size: usize,
}

/// The items `STREAM_KERNEL`, `KERNEL_SIZE` and `matcher`. They refer to a constant `TABLE`.
pub fn matchers(plan: &Plan<'_>, emitter: &mut Emitter) -> TokenStream {
    let MatcherCode { body, mut size } = match &plan.machine {
        Some(machine) => machine_matcher(machine),
        None if emitter.is_hosted() => quickest_matcher(plan, emitter),
        None => small_matcher(plan, emitter),
    };
    let walks = plan.general.map(|general| {
        let walks = emitter.emit(general.dfa);
        quote!(const WALKS: &__k::CodeDfa<'static> = &#walks;)
    });
    let mut stream_kernel = match plan.has_streams {
        true => stream_kernel(plan.stepper.as_ref(), emitter),
        false => quote!(&TABLE),
    };
    if let Some(general) = plan.general.filter(|_| plan.has_streams) {
        stream_kernel = quote!(WALKS);
        size += general.dfa.size();
    }
    let size = size as u32;
    quote! {
        #walks
        const STREAM_KERNEL: &dyn __k::StreamKernel = #stream_kernel;
        const KERNEL_SIZE: __k::u32 = #size;
        fn matcher(__input: &[__k::u8], __validity: __k::Validity) -> __k::bool {
            #body
        }
    }
}

fn machine_matcher(machine: &Machine) -> MatcherCode {
    let (body, size) = machine::machine(machine);
    MatcherCode { body, size }
}

/// The plain walk, in the smallest form that can read `table`.
fn plain_walk(table: &Table<'_>) -> TokenStream {
    match (table.layout, table.next.width, table.alphabet.non_ascii) {
        (Layout::Dense, Width::One, None) => quote!(__k::accepts_narrow(&TABLE, __input)),
        (Layout::Dense, _, Some(_)) => quote!(__k::accepts_decoded(&TABLE, __input)),
        _ => quote!(__k::Table::accepts(&TABLE, __input)),
    }
}

/// The matcher for bare metal.
fn small_matcher(plan: &Plan<'_>, emitter: &mut Emitter) -> MatcherCode {
    let code = match (&plan.small_machine, plan.rules) {
        (Some(machine), _) => machine_matcher(machine),
        (None, Some(rules)) => rules_matcher(rules, emitter),
        (None, None) => MatcherCode { body: plain_walk(plan.table), size: 0 },
    };
    let Some(validating) = plan.rules.and_then(|rules| rules.validating) else { return code };
    // A program that passes only `str`s, or only bytes, links only one of the two.
    let MatcherCode { body, size } = code;
    let size = size + validating.size();
    let validating = emitter.emit(&validating);
    let body = quote! {
        if let __k::Validity::Unknown = __validity {
            return __k::Rules::accepts(#validating, __input);
        }
        #body
    };
    MatcherCode { body, size }
}

fn rules_matcher(plan: RulesPlan<'_>, emitter: &mut Emitter) -> MatcherCode {
    let rules = emitter.emit(&plan.rules);
    let mut body = quote!(__k::Rules::accepts(#rules, __input));
    if plan.assumes_utf8 {
        body.extend(quote!(&&__k::is_valid(__input, __validity)));
    }
    MatcherCode { body, size: plan.rules.size() }
}

/// The matcher for a hosted target, built from the last layer to the first.
fn quickest_matcher(plan: &Plan<'_>, emitter: &mut Emitter) -> MatcherCode {
    let mut body = match plan.general {
        Some(general) => general_path(general, emitter),
        None => plain_walk(plan.table),
    };
    let mut size = 0;
    let mut next = quote!(general);
    if let Some(LoopedMasks { until }) = plan.looped_masks {
        let bound = until
            .map(|until| emitter.emit(&until))
            .map(|until| quote!(if __input.len() >= #until { return #next(__input, __validity); }));
        let layer = masks_layer(&quote!(accepts_by_looped_masks), &next, &body);
        body = quote!(#bound #layer);
        next = quote!(looped);
    }
    if let Some(short) = plan.short {
        body = short_layer(short, &next, &body, emitter);
        size += short.size();
    }
    // This goes first, since a test for ASCII would be mispredicted wherever scripts are mixed.
    if plan.char_masks.is_some() {
        body = masks_layer(&quote!(accepts_by_char_masks), &quote!(short), &body);
    }
    if let Some(masks) = plan.used_masks() {
        let program = emitter.emit(masks.program);
        let ops = plan.has_own_masks().then(|| ops_function(masks.ops));
        body = quote!(const PROGRAM: &__k::MaskProgram<'static> = &#program; #ops #body);
        size += masks.program.data.len() + masks.program.pages.len();
    }
    MatcherCode { body, size }
}

fn general_path(general: &GeneralKernel<'_>, emitter: &mut Emitter) -> TokenStream {
    let GeneralKernel {
        shortest,
        longest,
        dfa: _,
        walks_only_short,
        program,
        program_from,
        program_until,
    } = general;
    let longest = emitter.emit(longest);
    let program = program.map_or(quote!(__k::None), |_| quote!(__k::Some(PROGRAM)));
    let program_until = emitter.emit(program_until);
    quote! {
        const GENERAL: __k::GeneralKernel<'static> = __k::GeneralKernel {
            shortest: #shortest,
            longest: #longest,
            dfa: WALKS,
            walks_only_short: #walks_only_short,
            program: #program,
            program_from: #program_from,
            program_until: #program_until,
        };
        __k::GeneralKernel::is_match(&GENERAL, __input, __validity)
    }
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

/// A layer that runs the bit masks by this `kernel`. The layer after it gets the name `next`.
fn masks_layer(kernel: &TokenStream, next: &TokenStream, next_layer: &TokenStream) -> TokenStream {
    let function = out_of_line(next, next_layer);
    let ops = quote!(
        #[inline(always)]
        |__markers| ops(__markers)
    );
    quote!(#function __k::#kernel(__k::Isa::detect(), __input, __validity, || PROGRAM, #ops, #next))
}

fn short_layer(
    short: Short<'_>,
    next: &TokenStream,
    next_layer: &TokenStream,
    emitter: &mut Emitter,
) -> TokenStream {
    let (kernel_type, kernel) = match short.kernel {
        ShortKernel::Fixed(kernel) => (quote!(Fixed), emitter.emit(&kernel)),
        ShortKernel::Words(kernel) => (quote!(WordTable), emitter.emit(&kernel)),
        ShortKernel::Padded(kernel) => (quote!(Padded), emitter.emit(&kernel)),
        ShortKernel::Masks(_) => return masks_layer(&quote!(accepts_by_masks), next, next_layer),
    };
    let accepts = quote!(__k::#kernel_type::accepts(&KERNEL, __input));
    let answer = if short.is_complete {
        accepts
    } else {
        // The kernel knows only the ASCII words, so its "no" is final only for an ASCII input.
        let function = out_of_line(next, next_layer);
        quote!(#function #accepts || (!__k::is_ascii(__input) && #next(__input, __validity)))
    };
    quote!(const KERNEL: __k::#kernel_type<'static> = #kernel; #answer)
}

/// The function `ops`, with one call for each operation. The optimiser turns each call into a few
/// instructions, where a loop over the operations would stay an interpreter.
fn ops_function(ops: &[MaskOp]) -> TokenStream {
    let calls = ops.iter().map(|&MaskOp { kind, slot, operand }| match kind {
        MaskOpKind::Step => quote!(step(#slot)),
        MaskOpKind::Maybe => quote!(maybe(#slot)),
        MaskOpKind::Plus => quote!(plus(#slot)),
        MaskOpKind::Star => quote!(star(#slot)),
        MaskOpKind::Exactly => quote!(exactly(#slot, #operand)),
        MaskOpKind::UpTo => quote!(up_to(#slot, #operand)),
        MaskOpKind::Load => quote!(load(#slot)),
        MaskOpKind::Save => quote!(save(#slot)),
        MaskOpKind::And => quote!(and(#slot)),
        MaskOpKind::Or => quote!(or(#slot)),
        MaskOpKind::Not => quote!(not()),
        MaskOpKind::Fork => quote!(fork(#slot)),
        MaskOpKind::Branch => quote!(branch(#slot)),
        MaskOpKind::CutBefore => quote!(cut_before(#slot, #operand)),
        MaskOpKind::CutAfter => quote!(cut_after(#slot, #operand)),
        MaskOpKind::CutEvery => quote!(cut_every(#slot, #operand)),
        MaskOpKind::Close => quote!(close(#slot)),
        MaskOpKind::SaveEvery => quote!(save_every(#slot, #operand)),
        MaskOpKind::AtMost => quote!(at_most(#slot, #operand)),
        MaskOpKind::MoreThan => quote!(more_than(#slot, #operand)),
    });
    quote! {
        #[cfg_attr(not(debug_assertions), inline(always))]
        fn ops(__markers: &mut __k::OwnMarkers<'_>) {
            #(__markers.next_op().#calls;)*
        }
    }
}
