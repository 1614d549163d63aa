//! The groups of a pattern, and its tagger.

use kleene_compiler::captures::{CapturesPlan, TaggerPlan};
use kleene_runtime::generated::{Groups, NfaTagger, TaggedDfa};
use proc_macro2::TokenStream;
use quote::quote;

use super::data::Emitter;
use super::machine::tag_function;
use super::search::{backtracker_use, stack_words};

/// The item `GROUPS`, which refers to the [`shared_items`](super::search::shared_items).
pub fn groups(plan: &CapturesPlan<'_>, emitter: &mut Emitter) -> TokenStream {
    let tagger = match &plan.tagger {
        Some(tagger) => self::tagger(tagger, plan.scratch_words(), emitter),
        None => quote!(__k::None),
    };
    let Groups { names, static_len, slots, tags, tagger: _, shortcut, is_whole, is_anchored } =
        plan.groups;
    let static_len = emitter.emit(&static_len);
    let slots = emitter.emit(&slots);
    let shortcut = backtracker_use(shortcut);
    quote! {
        const GROUPS: &__k::Groups<'static> = &__k::Groups {
            names: #names,
            static_len: #static_len,
            slots: #slots,
            tags: #tags,
            tagger: #tagger,
            shortcut: #shortcut,
            is_whole: #is_whole,
            is_anchored: #is_anchored,
        };
    }
}

fn tagger(plan: &TaggerPlan<'_>, scratch_words: u32, emitter: &mut Emitter) -> TokenStream {
    let stack = stack_words(scratch_words);
    match plan {
        TaggerPlan::Nfa(NfaTagger { nfa: _, tags, width }) => {
            quote!(__k::Some(&__k::NfaTagger::<#stack> { nfa: NFA, tags: #tags, width: #width }))
        }
        TaggerPlan::Dfa(table, machine) => {
            let TaggedDfa { letters: _, next, actions, starts, programs, registers } = table;
            let next = emitter.emit(next);
            let [actions, starts, programs] =
                [actions, starts, programs].map(|bytes| emitter.emit(bytes));
            let table = quote!(__k::Some(&__k::TaggedDfa::<#stack> {
                letters: LETTERS,
                next: #next,
                actions: #actions,
                starts: #starts,
                programs: #programs,
                registers: #registers,
            }));
            let Some(machine) = machine else { return table };
            // Bare metal keeps the table, which is smaller.
            let function = tag_function(machine, *registers as usize);
            quote!(
                __k::tuned_or!({ { #function __k::Some(&__k::CompiledTagger(tag)) } } { #table })
            )
        }
    }
}
