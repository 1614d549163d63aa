//! The groups of a pattern, and its tagger.

use kleene_compiler::plan::captures::{CapturesPlan, TaggerPlan};
use kleene_compiler::plan::whole::Backend;
use kleene_search::generated::{ByteForm, Groups, NfaTagger, TaggedDfa};
use proc_macro2::TokenStream;
use quote::quote;

use super::data::Emitter;
use super::machine::tag_function;
use super::search::{backtracker_use, look_around, stack_words, tagged_fields};

/// The item `GROUPS`, which refers to the [`shared_items`](super::search::shared_items).
pub fn groups(plan: &CapturesPlan<'_>, backend: Backend, emitter: &mut Emitter) -> TokenStream {
    let tagger = match &plan.tagger {
        Some(tagger) => self::tagger(tagger, plan.scratch_words(), backend, emitter),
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

fn tagger(
    plan: &TaggerPlan<'_>,
    scratch_words: u32,
    backend: Backend,
    emitter: &mut Emitter,
) -> TokenStream {
    let stack = stack_words(scratch_words);
    match plan {
        TaggerPlan::Nfa(NfaTagger { nfa: _, tags, width }) => {
            quote!(__k::Some(&__k::NfaTagger::<#stack> { nfa: NFA, tags: #tags, width: #width }))
        }
        TaggerPlan::LookAround(plan) => {
            let tagger = look_around(plan, emitter);
            quote!(__k::Some(&#tagger))
        }
        // Unless code was asked for, bare metal keeps the table, which is smaller.
        TaggerPlan::Dfa(table, Some(machine))
            if emitter.is_hosted() || backend == Backend::Match =>
        {
            let function = tag_function(machine, table.registers as usize);
            quote!({ #function __k::Some(&__k::CompiledTagger(tag)) })
        }
        TaggerPlan::Dfa(table, _) => table_tagger(table, &stack, emitter),
    }
}

fn table_tagger(
    table: &TaggedDfa<'_, 0>,
    stack: &TokenStream,
    emitter: &mut Emitter,
) -> TokenStream {
    let fields = tagged_fields(table, emitter);
    if emitter.is_hosted() || !ByteForm::fits(table.letters, &table.next) {
        return quote!(__k::Some(&__k::TaggedDfa::<#stack> #fields));
    }
    let registers = table.registers as usize;
    quote!(__k::Some(&__k::ByteTagger::<#registers>(__k::TaggedDfa #fields)))
}
