//! The searcher behind a `Regex`. Its expressions refer to the item `LETTERS`.

use kleene_compiler::plan::regex::RegexPlan;
use kleene_compiler::plan::search::{SearchPlan, SearcherPlan, SweeperPlan, SweepersPlan};
use kleene_runtime::generated::Validity;
use kleene_search::generated::{
    BorderDfa, Boundaries, Buckets, CandidateFinder, Engine, Head, LetterMap, Prefilter, Probe,
    Runs, SecondStage, Skipper, WalkFirst, WholeLiteral, WideMembers,
};
use proc_macro2::{Literal, TokenStream};
use quote::quote;

use super::data::{
    Emit, Emitter, emit_as, emit_fields, emit_references, emit_slices, emit_variants,
};

/// The item `LETTERS`.
pub fn letters_item(letters: &LetterMap<'_>, emitter: &mut Emitter) -> TokenStream {
    let letters = emitter.emit(letters);
    quote!(const LETTERS: &__k::LetterMap<'static> = &#letters;)
}

/// The same, unless nothing in `plan` reads letters.
pub fn letters_for(plan: &RegexPlan<'_>, emitter: &mut Emitter) -> Option<TokenStream> {
    let is_read =
        plan.captures.tagger.is_some() || !matches!(plan.searcher, SearcherPlan::Whole(..));
    is_read.then(|| letters_item(plan.letters, emitter))
}

/// A constant expression of type `&dyn Searcher`, which has its own `LETTERS`.
pub fn closed_searcher(plan: &RegexPlan<'_>, emitter: &mut Emitter) -> TokenStream {
    let (letters, searcher) = (letters_for(plan, emitter), searcher(plan, emitter));
    quote!({ #letters const SEARCHER: &dyn __k::Searcher = &#searcher; SEARCHER })
}

pub fn searcher(plan: &RegexPlan<'_>, emitter: &mut Emitter) -> TokenStream {
    match conjunction(plan, emitter) {
        Some(conjunction) => quote!(__k::SweepSearch(#conjunction)),
        None => searcher_of_rest(plan, emitter),
    }
}

/// The sweeper of a pattern whose leading look-aheads run apart.
pub fn conjunction(plan: &RegexPlan<'_>, emitter: &mut Emitter) -> Option<TokenStream> {
    if plan.look_aheads.is_empty() {
        return None;
    }
    let rest = searcher_of_rest(plan, emitter);
    let look_aheads = plan.look_aheads.iter().map(|(plan, is_negated)| {
        let searcher = closed_searcher(plan, emitter);
        quote!(__k::LeadingLookAhead { searcher: #searcher, is_negated: #is_negated })
    });
    Some(quote!(const { __k::Conjunction { look_aheads: &[#(#look_aheads),*], rest: &#rest } }))
}

fn searcher_of_rest(plan: &RegexPlan<'_>, emitter: &mut Emitter) -> TokenStream {
    let one_sweep = |sweeper| quote!(__k::SweepSearch(#sweeper));
    match &plan.searcher {
        SearcherPlan::Whole(plan, validity) => {
            let (dfa, validity) =
                (super::whole::dfa_block(plan, "", emitter), emitter.emit(validity));
            let walk_first = emitter.emit(&plan.walk_first());
            quote!(__k::Whole { dfa: #dfa, validity: #validity, walk_first: #walk_first })
        }
        SearcherPlan::Runs(runs) if emitter.is_hosted() => emitter.emit(runs),
        SearcherPlan::Runs(runs) => {
            one_sweep(emitter.emit(&Runs { members: None, wide: None, finder: None, ..*runs }))
        }
        SearcherPlan::Compact(tables) => {
            let form = if tables.has_byte_form() { quote!(ByteForm) } else { quote!(AnyForm) };
            let tables = emitter.emit(tables);
            quote!(__k::CompactSearch(#tables, __k::#form))
        }
        SearcherPlan::EndAnchored(sweeper) => one_sweep(emitter.emit(sweeper)),
        SearcherPlan::Sweep(sweeper, _) => one_sweep(emitter.emit(sweeper)),
        SearcherPlan::Search(search) => emitter.emit(search),
    }
}

impl Emit for SearchPlan<'_> {
    fn emit(&self, emitter: &mut Emitter) -> TokenStream {
        let Self { sweepers, is_anchored, min_len, required, prefilter, margin, borders } = self;
        let (variant, automata) = match sweepers {
            SweepersPlan { sweeps: SweeperPlan::Tables(tables), .. } => {
                (quote!(Tables), emitter.emit(tables))
            }
            _ => (quote!(Sweepers), emitter.emit(sweepers)),
        };
        let (required, prefilter) = (emitter.emit(required), emitter.emit(prefilter));
        let (margin, borders) = (emitter.emit(margin), emitter.emit(borders));
        quote!(__k::Search {
            letters: LETTERS,
            automata: __k::Automata::#variant(#automata),
            is_anchored: #is_anchored,
            min_len: #min_len,
            required: #required,
            prefilter: #prefilter,
            margin: #margin,
            borders: #borders,
        })
    }
}

emit_fields! {
    LetterMap<'_> { of_byte, chars, single_bytes, end, neighbours, word }
    Runs<'_> { letters, member_letters, min, max, boundaries, members, wide, finder }
    Prefilter<'_> { finder, head, is_exact, literal }
    WholeLiteral<'_> { bytes, is_caseless }
    CandidateFinder<'_> { skipper, probes, classes, looks_behind, buckets, second_stage, span, min_len, spelling }
    Head<'_> { stages, lead, is_loop, is_optional }
    WideMembers<'_> { short, undecided }
    Probe { offset, first, fold, bias, limit }
}

emit_variants!(Boundaries Engine SecondStage Skipper Validity WalkFirst);
emit_slices!(Probe);
emit_references!(Prefilter CandidateFinder WideMembers);

emit_as! {
    // All that is emitted in one block reads the same letters.
    &LetterMap<'_>: |_, _| quote!(LETTERS);
    &BorderDfa<'_>: |BorderDfa { letters: _, next }, _| {
        let columns = next.iter().map(|column| Literal::byte_string(column));
        quote!(&const { __k::BorderDfa { letters: LETTERS, next: &[#(*#columns),*] } })
    };
    Buckets<'_>: |buckets, emitter| match buckets {
        Buckets::None => quote!(__k::Buckets::None),
        Buckets::Teddy(records) => {
            let records = emitter.emit(records);
            quote!(__k::Buckets::Teddy(#records))
        }
        Buckets::Pairs(table) => {
            let table = emitter.emit(table);
            quote!(__k::Buckets::Pairs(#table))
        }
    };
}
