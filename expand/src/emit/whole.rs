//! The constants behind a `Dfa`.

use kleene_compiler::code::Reads;
use kleene_compiler::plan::whole::Plan;
use kleene_runtime::generated::Hints;
use proc_macro2::TokenStream;
use quote::quote;

use super::data::Emitter;
use super::{machine, matcher};

/// A block whose value is a `&'static Dfa`.
pub fn dfa_block(plan: &Plan<'_>, source: &str, emitter: &mut Emitter) -> TokenStream {
    let table = emitter.emit(plan.table);
    let hints = match plan.hints {
        Hints {
            names: [],
            distances: [],
            word_lists: [],
            before_exclusions: None,
            message: None,
            ..
        } => quote!(__k::None),
        hints => {
            let hints = emitter.emit(&hints);
            quote!(__k::Some(&#hints))
        }
    };
    let matchers = matcher::matchers(plan, emitter);
    let puller = match &plan.machine {
        Some(machine) if machine.reads == Reads::Bytes && !emitter.is_hosted() => {
            let function = machine::pull_function(machine);
            quote!({ #function __k::Some(pull) })
        }
        _ => quote!(__k::None),
    };
    quote!({
        const TABLE: __k::Table<'static> = #table;
        #matchers
        const DFA: &__k::Dfa = &__k::Dfa::from_parts(__k::Parts {
            table: &TABLE,
            stream_kernel: STREAM_KERNEL,
            matcher: __k::Some(matcher),
            kernel_size: KERNEL_SIZE,
            puller: #puller,
            hints: #hints,
            source: #source,
        });
        DFA
    })
}
