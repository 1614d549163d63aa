//! The constants behind a `RegexSet`.

use kleene_compiler::plan::regex::RegexPlan;
use kleene_compiler::plan::set::{JointPlan, MemberPlan, SetPlan, SplitPlan};
use kleene_search::generated::{ClassFilter, GramFilter, LabelledTable, SetFilters};
use proc_macro2::TokenStream;
use quote::quote;

use super::data::{Emit, Emitter, emit_as, emit_fields, emit_slices};
use super::search;

/// The items `FINDER` and `COLLECTOR`, and those that they refer to.
pub fn engines(plan: &SetPlan<'_>, emitter: &mut Emitter) -> TokenStream {
    let mut items = TokenStream::new();
    let mut finder = quote!(SPLIT);
    let mut collector = quote!(SPLIT);
    if let Some(split) = &plan.split {
        items.extend(split_item(split, emitter));
    }
    if let Some(JointPlan { alternation, attempts, sweeps }) = &plan.joint {
        let searcher_items = searcher_items(alternation, emitter);
        let searcher = search::searcher(alternation, emitter);
        let letters = emitter.emit(attempts.letters);
        items.extend(quote! {
            const ALTERNATION: &dyn __k::Searcher = { #searcher_items &#searcher };
            const JOINT_LETTERS: &__k::LetterMap<'static> = &#letters;
        });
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
    SplitPlan { members, filters }: &SplitPlan<'_>,
    emitter: &mut Emitter,
) -> TokenStream {
    let words = members.len().div_ceil(u64::BITS as usize);
    let members: Vec<_> = members.iter().map(|plan| member(plan, emitter)).collect();
    let filters = search::hosted_only(Some(*filters), emitter);
    quote! {
        const SPLIT: &__k::SplitSet<'static, #words> =
            &__k::SplitSet { members: &[#(#members),*], filters: #filters };
    }
}

/// Each member is a constant of its own, since rustc's time grows faster than the size of one.
fn member(plan: &MemberPlan<'_>, emitter: &mut Emitter) -> TokenStream {
    let MemberPlan { label, search, head, min_head, max_head, is_anchored } = plan;
    let label = label.0;
    let items = searcher_items(search, emitter);
    let searcher = search::searcher(search, emitter);
    let head = emitter.emit(head);
    quote!({
        #items
        const MEMBER: __k::Member<'static> = __k::Member {
            label: __k::Label(#label),
            searcher: &#searcher,
            letters: LETTERS,
            head: #head,
            min_head: #min_head,
            max_head: #max_head,
            is_anchored: #is_anchored,
        };
        MEMBER
    })
}

/// The items that the searcher of `plan` refers to.
fn searcher_items(plan: &RegexPlan<'_>, emitter: &mut Emitter) -> TokenStream {
    let mut items = search::shared_items(plan.letters, plan.nfa, emitter);
    items.extend(search::backtrackers(plan, emitter));
    items
}

emit_fields! {
    SetFilters<'_> { classes, grams, far }
    ClassFilter<'_> { table, unanchored, reach }
    GramFilter<'_> { table, buckets, width, triggers, reach }
}

emit_slices!(ClassFilter<'_>);

impl Emit for LabelledTable<'_> {
    fn emit(&self, emitter: &mut Emitter) -> TokenStream {
        let Self {
            letters: _,
            next,
            starts,
            last_final,
            last_match,
            last_idle,
            labels,
            label_width,
        } = self;
        let next = emitter.emit(next);
        let starts = emitter.emit(starts);
        let labels = emitter.emit(labels);
        let label_width = emitter.emit(label_width);
        quote!(__k::LabelledTable {
            letters: JOINT_LETTERS,
            next: #next,
            starts: #starts,
            last_final: #last_final,
            last_match: #last_match,
            last_idle: #last_idle,
            labels: #labels,
            label_width: #label_width,
        })
    }
}
