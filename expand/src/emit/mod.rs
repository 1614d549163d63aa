//! From a plan to tokens.
//!
//! The output is one block of constants and functions. It names everything through `__k`, an alias
//! for the runtime's `generated` module, so nothing in the user's scope can change its meaning.

mod data;
mod machine;
mod matcher;
mod search;
mod tagger;
mod whole;

use data::Emitter;
use kleene_compiler::search::{Haystack, SearchPlan};
use kleene_compiler::whole::Plan;
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
pub use whole::whole_match;

/// A constant expression of type `&'static Dfa`.
pub fn dfa(root: &TokenTree, plan: &Plan<'_>, source: &str) -> TokenStream {
    let mut emitter = Emitter::default();
    let dfa = dfa_block(plan, source, &mut emitter);
    scope(root, &emitter, &dfa)
}

/// A constant expression of type `&'static Regex`.
pub fn regex(
    root: &TokenTree,
    plan: &SearchPlan<'_>,
    haystack: Haystack,
    source: &str,
) -> TokenStream {
    let mut emitter = Emitter::default();
    let (items, engine) = (search::items(plan, &mut emitter), emitter.emit(&plan.engine()));
    let searcher = search::searcher(plan, &mut emitter);
    let [search_words, tag_words] = plan.scratch_words();
    let words = search_words.max(tag_words);
    let regex = match haystack {
        Haystack::Text => quote!(__k::text_regex::Regex),
        Haystack::Bytes => quote!(__k::byte_regex::Regex),
    };
    let body = quote! {
        #items
        const REGEX: &#regex = &#regex::from_parts(__k::RegexParts {
            searcher: &#searcher,
            groups: GROUPS,
            engine: #engine,
            scratch_words: #words,
            source: #source,
        });
        REGEX
    };
    scope(root, &emitter, &body)
}

/// A block in which `body` finds the runtime and the Unicode sets.
fn scope(root: &TokenTree, emitter: &Emitter, body: &TokenStream) -> TokenStream {
    let sets = emitter.shared_sets();
    quote!({
        use #root::__private as __k;
        #sets
        #body
    })
}

fn dfa_block(plan: &Plan<'_>, source: &str, emitter: &mut Emitter) -> TokenStream {
    let (table, names) = (emitter.emit(plan.table), emitter.emit(&plan.names));
    let matchers = matcher::matchers(plan, emitter);
    quote!({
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
