//! The groups of a pattern, and its tagger.

use kleene_compiler::plan::captures::{CapturesPlan, TaggerPlan};
use kleene_compiler::plan::whole::Backend;
use kleene_search::generated::{ByteForm, Groups, NfaTagger, StepProgram, TaggedDfa};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::data::{Emit, Emitter, emit_as, emit_fields, emit_references};
use super::machine::tag_function;
use super::sweepers::{stack_words, tagged_fields};

emit_fields! {
    StepProgram<'_> { letters, code, ops_len, allowance, has_optional_tags, is_for_span, tags }
}

emit_references!(StepProgram);

/// The item `GROUPS`, which refers to `LETTERS`.
pub fn groups(plan: &CapturesPlan<'_>, backend: Backend, emitter: &mut Emitter) -> TokenStream {
    let tagger = match &plan.tagger {
        Some(tagger) => self::tagger(tagger, plan.scratch_words(), backend, emitter),
        None => quote!(__k::None),
    };
    let Groups { names, static_len, slots, tags, tagger: _, steps, is_whole, is_anchored } =
        plan.groups;
    let static_len = emitter.emit(&static_len);
    let slots = slots.iter().map(|slots| Literal::byte_string(slots));
    let program = match plan.tagger {
        Some(TaggerPlan::Steps(program)) => Some(program),
        _ => steps,
    };
    let program = program.map(|program| {
        let program = emitter.emit(&program);
        quote!(const STEPS: &__k::StepProgram<'static> = #program;)
    });
    let steps = if steps.is_some() { quote!(__k::Some(STEPS)) } else { quote!(__k::None) };
    quote! {
        #program
        const GROUPS: &__k::Groups<'static> = &__k::Groups {
            names: #names,
            static_len: #static_len,
            slots: &[#(*#slots),*],
            tags: #tags,
            tagger: #tagger,
            steps: #steps,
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
        TaggerPlan::Steps(_) => quote!(__k::Some(STEPS)),
        TaggerPlan::Nfa(NfaTagger { nfa, tags, width }) => {
            let nfa = emitter.emit(nfa);
            quote!(__k::Some(&__k::NfaTagger::<#stack> { nfa: #nfa, tags: #tags, width: #width }))
        }
        TaggerPlan::LookAround(plan) => {
            let tagger = emitter.emit(plan);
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
