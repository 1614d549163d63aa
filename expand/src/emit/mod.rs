//! From a plan to tokens.
//!
//! The output is one block of constants and functions. It names everything through `__k`, an alias
//! for the runtime's `generated` module, so nothing in the user's scope can change its meaning.

mod captures;
mod data;
mod machine;
mod matcher;
mod search;
mod straight;
mod variants;
mod whole;

use data::Emitter;
use kleene_compiler::RegexPlan;
use kleene_compiler::search::{HaystackKind, SearchOptions};
use kleene_compiler::whole::{Backend, Plan};
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
pub use variants::parse_body;
use whole::dfa_block;

/// A constant expression of type `&'static Dfa`.
pub fn dfa(root: &TokenTree, plan: &Plan<'_>, backend: Backend, source: &str) -> TokenStream {
    let mut emitter = Emitter::default();
    let dfa = dfa_block(plan, source, &mut emitter);
    scope(root, backend, &emitter, &dfa)
}

/// A constant expression of type `&'static Regex`.
pub fn regex(
    root: &TokenTree,
    plan: &RegexPlan<'_>,
    SearchOptions { haystack, backend, .. }: SearchOptions,
    source: &str,
) -> TokenStream {
    let mut emitter = Emitter::default();
    let items = search::shared_items(plan.letters, plan.nfa, &mut emitter);
    let groups = captures::groups(&plan.captures, backend, &mut emitter);
    let backtrackers = search::backtrackers(plan, &mut emitter);
    let searcher = search::searcher(plan, &mut emitter);
    let engine = search::by_target(|target| plan.engine(target), &mut emitter);
    let words = search::by_target(|target| plan.scratch_words(target), &mut emitter);
    let [min_len, max_len] = plan.haystack_lens();
    let regex = match haystack {
        HaystackKind::Text => quote!(__k::text_regex::Regex),
        HaystackKind::Bytes => quote!(__k::byte_regex::Regex),
    };
    let body = quote! {
        #items
        #groups
        #backtrackers
        const REGEX: &#regex = &#regex::from_parts(__k::RegexParts {
            searcher: &#searcher,
            groups: GROUPS,
            min_len: #min_len,
            max_len: #max_len,
            engine: #engine,
            scratch_words: #words,
            source: #source,
        });
        REGEX
    };
    scope(root, backend, &emitter, &body)
}

/// A block in which `body` finds the runtime and the Unicode sets.
fn scope(root: &TokenTree, backend: Backend, emitter: &Emitter, body: &TokenStream) -> TokenStream {
    let sets = emitter.shared_sets();
    let import = import(root, backend);
    quote!({
        #import
        #sets
        #body
    })
}

/// The item that makes `__k` a name for the runtime. For `backend = compact` it names a module in which
/// `tuned_or!` makes the choices of bare metal.
pub fn import(root: &TokenTree, backend: Backend) -> TokenStream {
    match backend {
        Backend::Compact => quote!(use #root::__private::compact as __k;),
        _ => quote!(use #root::__private as __k;),
    }
}
