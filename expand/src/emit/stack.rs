//! The limit on working memory where there is no heap.

use kleene_compiler::plan::search::SearchOptions;
use kleene_search::search::DEFAULT_STACK_LIMIT;
use proc_macro2::TokenStream;
use quote::quote;

/// An item that fails the build if the `words` of working memory would take more of the stack than the
/// user allows. Only the runtime knows the size of a word, and whether it has a heap.
pub fn check(words: u32, stack_limit: Option<u64>) -> TokenStream {
    let limit = stack_limit.unwrap_or(DEFAULT_STACK_LIMIT);
    let bytes = u64::from(words) * SearchOptions::MAX_WORD_BYTES;
    if bytes <= limit {
        return TokenStream::new();
    }
    let message = format!(
        "this needs {words} words of working memory, and without kleene's `alloc` feature they \
         must fit in {limit} bytes of stack\n\
         help: use smaller counted repeats, turn `alloc` on or, if the stack has room, add \
         `stack_limit = {bytes}`"
    );
    quote!(
        const _: () = __k::assert!(__k::has_room(#words, #limit), "{}", #message);
    )
}
