//! A lexer's table, and its automaton as code.

use std::cell::Cell;

use kleene_compiler::Target;
use kleene_compiler::code::{MachineEdge, MachineState, Reads};
use kleene_compiler::plan::lex::{FirstStep, LexMachine, LexPlan, Retreat, RunRanges};
use kleene_search::lex::{
    Accept, Action, ContextStarts, KeywordHash, KeywordList, LexTable, MarkTable,
};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::data::{Emit, Emitter, emit_as, emit_fields};
use super::machine::{byte_sets, jump, outer_loop, pattern};
use super::search;

emit_as! {
    &ContextStarts<'_>: |ContextStarts { contexts, states }, emitter| {
        let (contexts, states) = (emitter.emit(contexts), emitter.emit(states));
        quote!(&__k::ContextStarts { contexts: #contexts, states: #states })
    };
}

emit_fields! {
    LexTable<'_> {
        letters, is_text, starts, context_starts, next, last_final, accepts, leading_bytes, keywords,
        marks, outside
    }
    MarkTable<'_> { slots, fates }
    KeywordList<'_> { offsets, entries }
    KeywordHash<'_> { words, actions }
}

/// The constant `__TABLE`, and the function `__scan`, which gives the next lexeme that is not skipped
/// and its start. All other constants are inside these, out of the sight of the user's callbacks.
pub fn scan_function(plan: &LexPlan<'_>, target: Target) -> TokenStream {
    let mut emitter = Emitter::new(target);
    // A search for each character's class would take several times as long as the rest of the code.
    emitter.has_tries |= plan.machine.is_some();
    let letters = search::letters_item(plan.table.letters, &mut emitter);
    let table = emitter.emit(&plan.table);
    let slots = plan.table.marks.slots as usize;
    let plain = quote!(__TABLE.scan(__input, __start, __context, __is_partial, &mut [0; #slots]));
    // With marks, the table takes ordinary tokens too, so it is worth a copy of its own.
    let fallback = match slots {
        0 => quote!(__TABLE.rescan(__input, __start, __context, __is_partial)),
        _ => plain.clone(),
    };
    let body = plan.machine.as_ref().map_or(plain, |it| code(it, &fallback, &mut emitter));
    let sets = emitter.shared_sets();
    let skip = Action::SKIP.0;
    quote! {
        const __TABLE: &__k::LexTable<'static> = {
            #sets
            #letters
            &#table
        };

        #[inline(always)]
        fn __scan(
            __input: &[__k::u8],
            mut __start: __k::usize,
            __known: &mut __k::Option<__k::Checkpoint>,
            __is_partial: __k::bool,
        ) -> (__k::usize, __k::Lexeme) {
            'skip: loop {
                let __context = __TABLE.context(__input, __start, __known);
                let __lexeme = { #body };
                if __lexeme.action.0 != #skip {
                    return (__start, __lexeme);
                }
                __start = __lexeme.end;
            }
        }
    }
}

/// Statements that give what `LexTable::scan` does. Where the action is a constant, they return it or
/// go on skipping by themselves. A `break 'code` leaves the token to the `fallback`.
fn code(lexer: &LexMachine<'_>, fallback: &TokenStream, emitter: &mut Emitter) -> TokenStream {
    let printer = StatePrinter { lexer, has_host: Cell::new(false) };
    let mut run = outer_loop(&lexer.machine, &|it| printer.state(it.state), &quote!(break 'code));
    if let (true, Some(keywords)) = (printer.has_host.get(), &lexer.keywords) {
        let keywords = emitter.emit(keywords);
        run = quote! {
            const KEYWORDS: &__k::KeywordHash<'static> = &#keywords;
            let __host = 'host: { #run };
            break 'found __k::Lexeme::new(KEYWORDS.find_or(__input, __start, __at, __host), __at);
        };
    }
    let sets = byte_sets(&lexer.machine.sets());
    let spaces = lexer.spaces.as_ref().map(skip_spaces);
    let first_step = first_step(lexer, emitter.target);
    quote! {
        #sets
        'found: {
            'code: {
                #spaces
                #first_step
                #run
            }
            #fallback
        }
    }
}

/// Passes over the spaces before a token. They are so common that a test of their own is quicker than
/// a jump through the table. A partial input keeps them, as it does any text that could go on.
fn skip_spaces(run: &RunRanges) -> TokenStream {
    let run = run_bytes(run);
    quote! {
        if !__is_partial && __k::is_space(__input, __start) {
            __start += 1;
            if __k::is_space(__input, __start) {
                __start = __k::skip_run(__input, __start, #run);
            }
        }
    }
}

/// Reads the first byte through a table. Its entries are states and, above those, the actions of
/// tokens of one byte, which thus need no jump of their own.
fn first_step(lexer: &LexMachine<'_>, target: Target) -> TokenStream {
    let first_token = lexer.states.len() as u32;
    let entry = |step: &FirstStep| match *step {
        FirstStep::Rescan => 0,
        FirstStep::Goto(state) => state.0,
        FirstStep::Token(action) => first_token + action.0,
    };
    let fits_bytes = lexer.first_steps.iter().flatten().all(|step| entry(step) <= 0xFF);
    let cell = if fits_bytes { quote!(__k::u8) } else { quote!(__k::u32) };
    // Bare metal leaves out the bytes at the end that lead where the one before them does.
    let differs =
        |&byte: &usize| lexer.first_steps.iter().any(|steps| steps[byte] != steps[byte - 1]);
    let last = if target == Target::Hosted { 0xFF } else { (1..=0xFF).rfind(differs).unwrap_or(0) };
    let lists = lexer.first_steps.iter().map(|steps| {
        let entries = steps[..=last].iter().map(|step| Literal::u32_unsuffixed(entry(step)));
        quote!([#(#entries),*])
    });
    let count = lexer.first_steps.len();
    let list = match count {
        1 => quote!(0),
        _ => quote!(__context as __k::usize % #count),
    };
    let stop = Action::STOP.0;
    quote! {
        const FIRST_STEPS: &[[#cell; #last + 1]; #count] = &[#(#lists),*];
        let __k::Some(__byte) = __k::peek(__input, __start) else {
            return (__start, __k::Lexeme::new(#stop, __start));
        };
        let mut __at = __start + 1;
        let __index = if (__byte as __k::usize) < #last { __byte as __k::usize } else { #last };
        let mut __state = FIRST_STEPS[#list][__index] as __k::u32;
        if __state >= #first_token {
            break 'found __k::Lexeme::new(__state - #first_token, __at);
        }
    }
}

struct StatePrinter<'a> {
    lexer: &'a LexMachine<'a>,
    /// Whether any code breaks to the lookup of keywords.
    has_host: Cell<bool>,
}

impl StatePrinter<'_> {
    fn state(&self, state: &MachineState) -> TokenStream {
        let details = &self.lexer.states[state.id.index()];
        let loops = state.edges.iter().any(|edge| edge.target == state.id);
        let stop = match details.retreat {
            Some(Retreat { accept, bytes }) => self.report(accept, bytes),
            None => quote!(break 'code;),
        };
        let (byte_edges, wide_edges) = state.edges.split_at(details.byte_edges);
        let mut arms = TokenStream::new();
        for edge in byte_edges {
            let run = details.run.as_ref().filter(|_| edge.target == state.id).map(run_bytes);
            let run = run.map(|run| quote!(__at = __k::skip_run(__input, __at, #run);));
            let advance = quote!(__at += 1; #run);
            arms.extend(self.edge(state, edge, Reads::Bytes, &advance, loops));
        }
        if !wide_edges.is_empty() {
            let advance = quote!(__at += __len;);
            let edges =
                wide_edges.iter().map(|it| self.edge(state, it, Reads::Letters, &advance, loops));
            arms.extend(quote! {
                __k::Some(0x80..) => {
                    let (__letter, __len) = __TABLE.wide_letter(__input, __at);
                    match __k::Some(__letter) { #(#edges)* _ => { #stop } }
                }
            });
        }
        let end_guard = (!details.reads_end).then(|| quote!(if __is_partial));
        let reread = details.rereads.then(|| quote!(__at = __start;));
        let step = quote! {
            #reread
            match __k::peek(__input, __at) {
                #arms
                __k::None #end_guard => break 'code,
                _ => { #stop }
            }
        };
        if loops { quote!('stay: loop { #step }) } else { step }
    }

    fn edge(
        &self,
        state: &MachineState,
        edge: &MachineEdge,
        reads: Reads,
        advance: &TokenStream,
        loops: bool,
    ) -> TokenStream {
        let pattern = pattern(&edge.test, reads);
        let shortcut = self.lexer.states[edge.target.index()].shortcut;
        let advance = shortcut.is_none_or(|accept| !accept.is_late).then_some(advance);
        let jump = match shortcut {
            Some(accept) => self.report(accept, 0),
            None => jump(&self.lexer.machine, state.id, edge.target, loops),
        };
        quote!(#pattern => { #advance #jump })
    }

    /// Reports a match that ended so many bytes ago.
    fn report(&self, accept: Accept, bytes: usize) -> TokenStream {
        let retreat = (bytes > 0).then(|| quote!(__at -= #bytes;));
        let action = accept.action.0;
        if accept.is_host {
            self.has_host.set(true);
            quote!(#retreat break 'host #action;)
        } else if accept.action == Action::SKIP {
            quote!(#retreat __start = __at; continue 'skip;)
        } else {
            quote!(#retreat return (__start, __k::Lexeme::new(#action, __at));)
        }
    }
}

fn run_bytes(RunRanges { ranges, is_negated }: &RunRanges) -> TokenStream {
    let side = if *is_negated { quote!(Outside) } else { quote!(Inside) };
    let ranges = ranges.iter().map(|(first, last)| quote!((#first, #last)));
    quote!(__k::ByteRanges::#side(&[#(#ranges),*]))
}
