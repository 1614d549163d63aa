//! From a plan to tokens.
//!
//! The output is one block of constants and functions. It names everything through `__k`, an alias
//! for `kleene::__private`, so nothing in the user's scope can change its meaning.

mod captures;
mod data;
mod lexer;
mod machine;
mod matcher;
mod search;
mod set;
mod stack;
mod steps;
mod stream;
mod sweepers;
mod variants;
mod whole;

use data::Emitter;
use kleene_compiler::HaystackKind;
use kleene_compiler::Target;
use kleene_compiler::plan::regex::RegexPlan;
use kleene_compiler::plan::search::SearchOptions;
use kleene_compiler::plan::set::SetPlan;
use kleene_compiler::plan::watch::WatchPlan;
use kleene_compiler::plan::whole::Plan;
use kleene_runtime::generated::Hints;
pub use lexer::scan_function;
use proc_macro2::{TokenStream, TokenTree};
use quote::quote;
pub use variants::{closed_dfa_block, parse_body, whole_items};
use whole::dfa_block;

use crate::input::Input;

/// A constant expression of type `Hints`, for an error that says only this.
pub fn message_hints(message: &str) -> TokenStream {
    Emitter::new(Target::Hosted).emit(&Hints { message: Some(message), ..Hints::default() })
}

/// The `expression`, with what rebuilds the crate when a file that it was made from changes.
pub fn watching(input: &Input, root: &TokenTree, expression: TokenStream) -> TokenStream {
    let items = input.watch_files(&quote!(#root::__private));
    if items.is_empty() { expression } else { quote!({ #items #expression }) }
}

/// A constant expression of type `&'static Dfa`.
pub fn dfa(root: &TokenTree, plan: &Plan<'_>, target: Target, source: &str) -> TokenStream {
    let mut emitter = Emitter::new(target);
    let dfa = dfa_block(plan, source, &mut emitter);
    scope(root, &emitter, &dfa)
}

/// A constant expression of type `&'static Watch`.
pub fn watch(root: &TokenTree, plan: &WatchPlan<'_>, target: Target) -> TokenStream {
    let mut emitter = Emitter::new(target);
    let watch = stream::watch_block(plan, &mut emitter);
    scope(root, &emitter, &watch)
}

/// A constant expression of type `&'static Regex`.
pub fn regex(
    root: &TokenTree,
    plan: &RegexPlan<'_>,
    options: SearchOptions,
    source: &str,
) -> TokenStream {
    let mut emitter = Emitter::new(options.target);
    let mut body = stack::check(plan.scratch_words(), options.stack_limit);
    body.extend(regex_block(plan, options, source, &mut emitter));
    scope(root, &emitter, &body)
}

/// A constant expression of type `&'static RegexSet`.
pub fn set(
    root: &TokenTree,
    plan: &SetPlan<'_>,
    options: SearchOptions,
    sources: &[String],
) -> TokenStream {
    let mut emitter = Emitter::new(options.target);
    let engines = set::engines(plan, options, &mut emitter);
    let regexes = plan.regexes.iter().zip(sources);
    let regexes: Vec<_> =
        regexes.map(|(plan, source)| regex_block(plan, options, source, &mut emitter)).collect();
    let module = haystack_module(options.haystack);
    let stack_check = stack::check(plan.scratch_words(), options.stack_limit);
    let body = quote! {
        #stack_check
        #engines
        const REGEX_SET: &#module::RegexSet = &#module::RegexSet::from_parts(
            __k::SetParts { finder: FINDER, collector: COLLECTOR, patterns: &[#(#sources),*] },
            &[#({ #regexes }),*],
        );
        REGEX_SET
    };
    scope(root, &emitter, &body)
}

/// The contents of a block of type `&'static Regex`.
fn regex_block(
    plan: &RegexPlan<'_>,
    options: SearchOptions,
    source: &str,
    emitter: &mut Emitter,
) -> TokenStream {
    let items = search::letters_for(plan, emitter);
    let groups = captures::groups(&plan.captures, options.backend, emitter);
    let searcher = search::searcher(plan, emitter);
    let engine = emitter.emit(&plan.engine());
    let words = plan.scratch_words();
    let [min_len, max_len] = plan.haystack_lens();
    let module = haystack_module(options.haystack);
    quote! {
        #items
        #groups
        const REGEX: &#module::Regex = &#module::Regex::from_parts(__k::RegexParts {
            searcher: &#searcher,
            groups: GROUPS,
            min_len: #min_len,
            max_len: #max_len,
            engine: #engine,
            scratch_words: #words,
            source: #source,
        });
        REGEX
    }
}

fn haystack_module(haystack: HaystackKind) -> TokenStream {
    match haystack {
        HaystackKind::Text => quote!(__k::text_regex),
        HaystackKind::Bytes => quote!(__k::byte_regex),
    }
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
