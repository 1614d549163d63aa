//! What moves a `Stream` or a `Watcher` by one byte.

use kleene_compiler::code::{Move, Reads, Stepper, StepperCase};
use kleene_compiler::plan::watch::WatchPlan;
use kleene_search::generated::StreamPrefilter;
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::data::{Emit, Emitter, emit_fields};
use super::machine::{byte_sets, number, pattern};

emit_fields! {
    StreamPrefilter<'_> { finder, head_bytes, head_len, has_assertions }
}

/// The contents of a block of type `&'static Watch`.
pub fn watch_block(plan: &WatchPlan<'_>, emitter: &mut Emitter) -> TokenStream {
    let table = emitter.emit(plan.table);
    let kernel = match plan.walks {
        Some(walks) => {
            let (walks, prefilter) = (emitter.emit(walks), emitter.emit(&plan.prefilter));
            let last_match = plan.last_match.0;
            quote!({
                const WALKS: &__k::CodeDfa<'static> = &#walks;
                const SEARCH: &__k::WatchSearch<'static> = &__k::WatchSearch {
                    table: &TABLE,
                    classes: WALKS.classes,
                    last_match: __k::StateId(#last_match),
                    walks: WALKS,
                    prefilter: #prefilter,
                };
                SEARCH
            })
        }
        None => {
            let step = step(plan.stepper.as_ref());
            // The copy of a stepper that reads from the start shrinks to that one state.
            let inline = plan.stepper.is_some().then(|| quote!(#[inline(always)]));
            own_kernel(&quote!(__k::Watch::step(__from, #inline |__from| { #step })))
        }
    };
    quote! {
        const TABLE: __k::Table<'static> = #table;
        const WATCH: &__k::Watch = &__k::Watch::from_kernel(#kernel);
        WATCH
    }
}

/// A reference to a `StreamKernel` that runs the stepper, or else walks the constant `TABLE`.
pub fn stream_kernel(stepper: Option<&Stepper>, emitter: &Emitter) -> TokenStream {
    if stepper.is_none() && emitter.is_hosted() {
        quote!(&TABLE)
    } else {
        own_kernel(&step(stepper))
    }
}

fn own_kernel(body: &TokenStream) -> TokenStream {
    quote!({
        struct __Stepper;
        impl __k::StreamKernel for __Stepper {
            #[inline(always)]
            fn push(&self, __from: __k::Progress, __byte: __k::u8) -> __k::Progress {
                #body
            }
        }
        &__Stepper
    })
}

/// Statements that give the progress after `__byte`.
fn step(stepper: Option<&Stepper>) -> TokenStream {
    let Some(Stepper { reads, cases, literals, accepting, sets }) = stepper else {
        return quote!(__k::StreamKernel::push(&TABLE, __from, __byte));
    };
    let sets = byte_sets(sets);
    let cases = cases.iter().map(|it| case(it, *reads));
    let symbol = match reads {
        Reads::Classes => quote! {
            let mut __cursor = __k::Progress::cursor(__from);
            let __k::Some(__k::ClassId(__symbol)) = __k::Table::decode(&TABLE, &mut __cursor, __byte) else {
                return __k::Progress::new(__cursor, false);
            };
        },
        _ => quote!(let __symbol = __byte;),
    };
    let list = Literal::byte_string(literals);
    let otherwise = if literals.is_empty() {
        quote!(0)
    } else {
        quote!(__k::literal_step(#list, __state, __byte))
    };
    let accepting = accepting.iter().copied().map(number);
    quote! {
        #sets
        #symbol
        let (__symbol, __state) = (__k::Some(__symbol), __from.state.0);
        let __state = match __state { #(#cases)* _ => #otherwise };
        let __is_match = match __state { #(#accepting => true,)* _ => false };
        __k::Progress::new(__k::Cursor::at(__k::StateId(__state)), __is_match)
    }
}

fn case(StepperCase { states, edges }: &StepperCase, reads: Reads) -> TokenStream {
    let edges = edges.iter().map(|(test, step)| {
        let pattern = pattern(test, reads);
        match *step {
            Move::To(target) => {
                let target = number(target);
                quote!(#pattern => #target,)
            }
            Move::By(distance) => quote!(#pattern => __state + #distance,),
        }
    });
    let states = states.iter().copied().map(number);
    quote!(#(#states)|* => match __symbol { #(#edges)* _ => 0 },)
}
