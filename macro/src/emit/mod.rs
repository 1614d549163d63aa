//! From a plan to tokens.
//!
//! The output is one block of constants and functions. It names everything through `__k`, an alias
//! for the runtime's `generated` module, so nothing in the user's scope can change its meaning.

mod data;
mod machine;
mod matcher;

use data::Emitter;
use kleene_compiler::plan::Plan;
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;

/// A constant expression of type `&'static Dfa`.
pub fn dfa(root: &TokenTree, plan: &Plan<'_>, source: &str) -> TokenStream {
    let emitter = &mut Emitter::default();
    let (table, names) = (emitter.emit(plan.table), emitter.emit(&plan.names));
    let matchers = matcher::matchers(plan, emitter);
    let sets = emitter.shared_sets();
    quote!({
        use #root::__private as __k;
        #sets
        const TABLE: __k::Table<'static> = #table;
        #matchers
        const DFA: &__k::Dfa = &__k::Dfa::from_parts(__k::Parts {
            table: &TABLE,
            tuned: TUNED,
            matcher: __k::Some(matcher),
            matcher_size: MATCHER_SIZE,
            names: #names,
            source: #source,
        });
        DFA
    })
}
