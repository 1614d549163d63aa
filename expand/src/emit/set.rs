//! The constants behind a `RegexSet`.

use kleene_compiler::plan::search::{SearchOptions, SearcherPlan};
use kleene_compiler::plan::set::{JointPlan, MemberPlan, SetPlan, SplitPlan};
use kleene_search::generated::{
    ClassFilter, DEFAULT_STACK_LIMIT, GramFilter, LabelledTable, SetFilters,
};
use proc_macro2::TokenStream;
use quote::quote;

use super::data::{Emit, Emitter, emit_as, emit_fields, emit_references, emit_slices};
use super::search;

/// The items `FINDER` and `COLLECTOR`, and those that they refer to.
pub fn engines(plan: &SetPlan<'_>, options: SearchOptions, emitter: &mut Emitter) -> TokenStream {
    let mut items = TokenStream::new();
    let mut finder = quote!(SPLIT);
    let mut collector = quote!(SPLIT);
    if let Some(split) = &plan.split {
        items.extend(split_item(split, options, emitter));
    }
    if let Some(JointPlan { alternation, attempts, sweeps }) = &plan.joint {
        let searcher = search::closed_searcher(alternation, emitter);
        items.extend(quote!(const ALTERNATION: &dyn __k::Searcher = #searcher;));
        items.extend(search::letters_item(attempts.letters, emitter));
        let attempts = emitter.emit(attempts);
        finder = quote!(&__k::JointFinder { searcher: ALTERNATION, attempts: #attempts });
        if let Some(sweeps) = sweeps {
            let sweeps = emitter.emit(sweeps);
            collector = quote!(&__k::JointCollector { searcher: ALTERNATION, sweeps: #sweeps });
        }
    }
    quote! {
        #items
        const FINDER: &dyn __k::SetFinder = #finder;
        const COLLECTOR: &dyn __k::SetCollector = #collector;
    }
}

fn split_item(
    SplitPlan { members, trails, filters, alternation, sweeps_lines }: &SplitPlan<'_>,
    options: SearchOptions,
    emitter: &mut Emitter,
) -> TokenStream {
    let words = members.len().div_ceil(u64::BITS as usize);
    let members: Vec<_> = members.iter().map(|plan| member(plan, emitter)).collect();
    let filters = emitter.emit(filters);
    let alternation = alternation.as_ref().map_or(quote!(__k::None), |plan| {
        let nfa = plan.stand_in.nfa;
        let (letters, alternation) =
            (search::letters_item(nfa.letters, emitter), emitter.emit(plan));
        let (words, limit) =
            (nfa.words(1) as u32, options.stack_limit.unwrap_or(DEFAULT_STACK_LIMIT));
        quote!({
            #letters
            const ALTERNATION: &dyn __k::Sweeper = &#alternation;
            if __k::has_room(#words, #limit) { __k::Some(ALTERNATION) } else { __k::None }
        })
    });
    quote! {
        const SPLIT: &__k::SplitSet<'static, #words> =
            &__k::SplitSet { members: &[#(#members),*], trails: #trails, filters: #filters, alternation: #alternation, sweeps_lines: #sweeps_lines };
    }
}

/// Each member is a constant of its own, since rustc's time grows faster than the size of one.
fn member(plan: &MemberPlan<'_>, emitter: &mut Emitter) -> TokenStream {
    let MemberPlan { label, search, head, min_head, max_head, is_anchored, trail } = plan;
    let label = label.0;
    let items = search::letters_item(search.letters, emitter);
    let sweepers = match (search::conjunction(search, emitter), &search.searcher) {
        (Some(sweeps), _) => {
            quote!(__k::Sweepers { attempts: __k::None, sweeps: &#sweeps, log_sweep_cost: 0 })
        }
        (None, SearcherPlan::Search(plan)) => emitter.emit(&plan.sweepers),
        (None, _) => unreachable!("a member has no other searcher"),
    };
    let (head, trail) = (emitter.emit(head), emitter.emit(trail));
    quote!({
        #items
        const MEMBER: __k::Member<'static> = __k::Member {
            label: __k::Label(#label),
            sweepers: #sweepers,
            letters: LETTERS,
            head: #head,
            min_head: #min_head,
            max_head: #max_head,
            is_anchored: #is_anchored,
            trail: #trail,
        };
        MEMBER
    })
}

emit_fields! {
    LabelledTable<'_> { letters, next, starts, last_final, last_match, last_idle, labels, label_width }
    SetFilters<'_> { classes, grams, far }
    ClassFilter<'_> { table, unanchored, reach }
    GramFilter<'_> { table, buckets, width, triggers, reach }
}

emit_slices!(ClassFilter<'_>);
emit_references!(SetFilters);
