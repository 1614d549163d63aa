//! The body of a derived `parse`, and the items that it shares with `parse_prefix`.

use kleene_compiler::ByteSet;
use kleene_compiler::plan::captures::TaggerPlan;
use kleene_compiler::plan::steps::ProgramStep;
use kleene_compiler::plan::variants::{
    Continuation, TaggedVariants, TrieNode, VariantCheck, VariantsPlan,
};
use kleene_compiler::plan::whole::Plan;
use kleene_search::captures::Groups;
use proc_macro2::TokenStream;
use quote::quote;

use super::data::Emitter;
use super::steps::{RunStart, StepWriter};
use super::whole::dfa_block;
use super::{captures, search, stack};
use crate::input::MacroOptions;

/// On bare metal, a program with more steps than this is smaller if it shares them.
const MAX_UNSHARED_STEPS: usize = 24;

/// The constant `__WHOLE`, which is the `Dfa` for all the variants, and the function `__stop`, which
/// walks it.
pub fn whole_items(dfa: &TokenStream, input_type: &TokenStream) -> TokenStream {
    quote! {
        const __WHOLE: &__k::Dfa = #dfa;
        #[inline(never)]
        fn __stop(__input: &#input_type) -> __k::Mismatch {
            __k::Dfa::locate(__WHOLE, __k::Piece::bytes(__input), <#input_type as __k::Piece>::VALIDITY)
        }
    }
}

/// A block of type `&'static Dfa` that keeps its items away from the fields' types, which may use the
/// same names.
pub fn closed_dfa_block(plan: &Plan<'_>, source: &str) -> TokenStream {
    let mut emitter = Emitter::new(plan.target);
    let dfa = dfa_block(plan, source, &mut emitter);
    let sets = emitter.shared_sets();
    quote!({ #sets #dfa })
}

/// Matches `__input`, and gives one of the `values`. There is one for each variant, and it takes its
/// groups from `__matched`. `names` are those of the fields. Without an error type of the user's, it
/// converts them with `__converter`, and a failure breaks to `'__invalid`.
pub fn parse_body(
    plan: &VariantsPlan<'_>,
    options: &MacroOptions,
    values: &[TokenStream],
    names: &[&str],
) -> TokenStream {
    let steps = (!plan.trie.is_empty()).then(|| step_block(plan, options, values));
    let tagger = plan.tagged.as_ref().map(|tagged| tagger_block(tagged, options, values));
    let body = quote! {
        #steps
        #tagger
        __k::rarely();
        return __k::Result::Err(__k::From::from(__stop(__input)));
    };
    if options.error_type.is_some() || names.is_empty() {
        return body;
    }
    quote! {
        let mut __converter = __k::Converter::new(__input);
        '__invalid: { #body }
        __k::Result::Err((&__converter).error(&[#(#names),*]))
    }
}

/// A block that returns the value of a variant whose steps take all of `__input`.
fn step_block(
    plan: &VariantsPlan<'_>,
    options: &MacroOptions,
    values: &[TokenStream],
) -> TokenStream {
    let mut emitter = Emitter::new(options.target);
    let run_start = match plan.variants.len() {
        _ if !emitter.is_hosted() => RunStart::NoVectors,
        1 => RunStart::Bytes,
        _ => RunStart::Vector,
    };
    let shares_steps = !emitter.is_hosted() && plan.step_count > MAX_UNSHARED_STEPS;
    let mut writer = TrieWriter {
        plan,
        values,
        steps: StepWriter::new(run_start, shares_steps, &plan.wide_classes),
    };
    let trie = writer.fork(&plan.trie);
    let items = writer.steps.items(&mut emitter);
    let slots = 2 * (1 + plan.variants.iter().map(Vec::len).max().unwrap_or(0));
    let min_len = plan.min_len;
    quote!({
        #items
        let __matched = __k::GroupMarks::<_, #slots>::new(__input);
        let mut __reader = __k::StepReader::new(__input);
        // One test of the length spares the steps most of their own.
        if (&__reader).has(#min_len) { #trie }
    })
}

struct TrieWriter<'a> {
    plan: &'a VariantsPlan<'a>,
    values: &'a [TokenStream],
    steps: StepWriter<'a>,
}

impl TrieWriter<'_> {
    /// Statements that try the nodes in turn. Neighbours that the next byte tells apart are arms of
    /// one `match`.
    fn fork(&mut self, mut nodes: &[TrieNode]) -> TokenStream {
        let mut attempts = Vec::new();
        while let [first, ..] = nodes {
            let sets = distinct_first_bytes(nodes);
            attempts.push(if sets.len() < 2 {
                self.node(&first.steps, &first.then)
            } else {
                let arms = nodes.iter().zip(&sets).map(|(node, set)| {
                    let ranges =
                        set.ranges().into_iter().map(|(first, last)| quote!(#first..=#last));
                    let rest = self.node(&node.steps[1..], &node.then);
                    quote!(__k::Some(#(#ranges)|*) => { (&mut __reader).skip(1); #rest })
                });
                quote!(match (&__reader).peek(0) { #(#arms)* _ => {} })
            });
            nodes = &nodes[sets.len().max(1)..];
        }
        let (first, later) = (&attempts[0], &attempts[1..]);
        quote!(let __fork = __reader.at; #first #(__reader.at = __fork; #later)*)
    }

    fn node(&mut self, steps: &[ProgramStep], then: &Continuation) -> TokenStream {
        let mut condition = self.steps.row(steps);
        let then = match *then {
            Continuation::Fork(ref nodes) => self.fork(nodes),
            Continuation::Variant(variant) => {
                let dfa = match &self.plan.checks[variant] {
                    VariantCheck::None => None,
                    VariantCheck::Whole => Some(quote!(__WHOLE)),
                    VariantCheck::Own(plan) => Some(closed_dfa_block(plan, "")),
                };
                condition.extend(dfa.map(|dfa| quote!(&& __k::matches_whole(#dfa, __input))));
                let value = &self.values[variant];
                quote!(return __k::Result::Ok(#value);)
            }
        };
        quote!({ let mut __matched = (&__matched).fork(); if #condition { #then } })
    }
}

/// The first bytes of as many of the `nodes` as begin with a byte that no other of them does.
fn distinct_first_bytes(nodes: &[TrieNode]) -> Vec<ByteSet> {
    let mut taken = ByteSet::default();
    let first = |node: &TrieNode| match node.steps.first() {
        Some(&ProgramStep::Byte(set)) if set.count() > 0 && !set.intersects(taken) => {
            taken = taken.union(set);
            Some(set)
        }
        _ => None,
    };
    nodes.iter().map_while(first).collect()
}

/// A block that returns the value of the variant that the tagger finds.
fn tagger_block(
    tagged: &TaggedVariants<'_>,
    options: &MacroOptions,
    values: &[TokenStream],
) -> TokenStream {
    let TaggedVariants { variants, captures, letters, .. } = tagged;
    let mut emitter = Emitter::new(options.target);
    // With room for all its registers, a tagged DFA works in place.
    let tags = match &captures.tagger {
        Some(TaggerPlan::Dfa(table, _)) => table.registers,
        _ => captures.groups.tags,
    };
    let bases = Groups::FIRST_TAG + tags as usize;
    let stack_check = stack::check(captures.scratch_words(), options.stack_limit);
    let items = captures.tagger.as_ref().map(|_| search::letters_item(letters, &mut emitter));
    let groups = captures::groups(captures, options.backend, &mut emitter);
    let sets = emitter.shared_sets();
    let (labels, values) = (0..variants.len(), variants.iter().map(|&variant| &values[variant]));
    quote!({
        #stack_check
        let mut __matched = { #sets #items #groups __k::Matched::<_, #bases>::new(GROUPS, __input) };
        if (&mut __matched).run(__WHOLE) {
            #(if (&__matched).variant() == #labels { return __k::Result::Ok(#values); })*
        }
    })
}
