//! The plan of `#[derive(Parse)]`: one whole-input automaton for all the variants of a type.
//!
//! The variants' patterns become alternatives, in order, with their groups numbered through. Each
//! ends in an empty group, its *marker*, which takes part only if that variant wins.

use std::convert::Infallible;

use kleene_runtime::generated::Validity;
use regex_syntax::hir::{
    self, Capture, Class, ClassBytes, ClassBytesRange, ClassUnicode, Hir, HirKind, Look, Repetition,
};

use super::straight::{self, ascii_ranges, has_all_past_ascii};
use crate::dfa::ClassDfa;
use crate::search::spine::nodes;
use crate::search::{Haystack, Options, SearchPlan, SearcherPlan, compile_parsed};
use crate::union::{Union, retrying};
use crate::whole::{Backend, Plan, plan};
use crate::{
    Arena, Budget, EdgeList, Error, Expression, Language, Limits, Operator, Parser, PatternId,
    Step, evaluate,
};

pub struct VariantsPlan<'a> {
    pub reader: Reader<'a>,
    pub variants: Vec<Variant>,
}

/// What matches the input and finds its groups.
#[allow(clippy::large_enum_variant, reason = "there is one for each macro call")]
pub enum Reader<'a> {
    /// For a lone pattern that allows it. `whole` is read only to explain a mismatch.
    Straight { steps: Vec<straight::Step>, min_len: usize, groups: usize, whole: Plan<'a> },
    /// Its searcher is always [`SearcherPlan::Whole`].
    Automaton(SearchPlan<'a>),
}

impl Reader<'_> {
    /// Whether it only tests a few bytes at fixed places.
    pub fn is_brief(&self) -> bool {
        let Self::Straight { steps, .. } = self else { return false };
        let len: Option<usize> = steps.iter().map(straight::Step::fixed_len).sum();
        len.is_some_and(|len| len <= 24)
    }
}

pub struct Variant {
    pub groups: Vec<Group>,
    /// The last variant needs none.
    pub marker: Option<usize>,
}

pub struct Group {
    /// Its number in the combined pattern.
    pub index: usize,
    pub name: Option<String>,
    /// Whether a match can do without it.
    pub is_optional: bool,
}

/// Compiles an expression whose terms are one pattern for each variant.
pub fn compile_variants<'a>(
    expression: &Expression,
    limits: Limits,
    arena: &'a Arena,
) -> Result<VariantsPlan<'a>, Error> {
    let (language, patterns, parser) = retrying(limits, |budget| union(expression, budget))?;
    if let [pattern] = &patterns[..] {
        let Ok((body, groups)) = hir::visit(pattern, Renumber::default());
        if let Some(steps) = straight::steps(&body) {
            let whole = plan(&language, Backend::Table, arena);
            let min_len = body.properties().minimum_len().unwrap_or(0);
            let reader = Reader::Straight { steps, min_len, groups: groups.len(), whole };
            return Ok(VariantsPlan { reader, variants: vec![Variant { groups, marker: None }] });
        }
    }

    let is_bytewise = patterns.iter().all(needs_no_decoding);
    let (mut variants, mut alternatives, mut count) = (Vec::new(), Vec::new(), 0);
    for (index, pattern) in patterns.iter().enumerate() {
        let renumber = Renumber { count, is_bytewise, ..Renumber::default() };
        let Ok((body, groups)) = hir::visit(pattern, renumber);
        count = groups.last().map_or(count, |group| group.index);
        let marker = (index + 1 < patterns.len()).then_some(count + 1);
        count = marker.unwrap_or(count);
        let end = marker.map_or(Hir::empty(), |index| group(index, Hir::empty()));
        alternatives.push(Hir::concat(vec![body, end]));
        variants.push(Variant { groups, marker });
    }
    // `Hir::alternation` would factor out a common start, and a greedy one would then outrank the
    // order of the variants. An alternative that shares nothing prevents that.
    alternatives.extend((patterns.len() > 1).then(Hir::fail));
    let whole = Hir::concat(vec![
        Hir::look(Look::Start),
        Hir::alternation(alternatives),
        Hir::look(Look::End),
    ]);
    // Where a tagged DFA decides, the plain one is read only to explain a mismatch.
    let searcher = |is_deciding: bool| {
        let backend = if is_deciding { Backend::Auto } else { Backend::Table };
        SearcherPlan::Whole(plan(&language, backend, arena), Validity::Valid)
    };
    let options = Options { haystack: Haystack::Text, engine: None, limits };
    let search =
        compile_parsed(EdgeList::single(whole), &parser.names, options, Some(&searcher), arena);
    let reader = Reader::Automaton(search.map_err(|exceeded| parser.explain(exceeded))?);
    Ok(VariantsPlan { reader, variants })
}

/// The union of the variants' languages, if each adds to it, and their patterns.
fn union<'a>(
    expression: &'a Expression,
    budget: &mut Budget,
) -> Result<(Language, Vec<Hir>, Parser<'a>), Error> {
    let mut patterns = Vec::new();
    let (dfas, parser) = evaluate(expression, budget, &mut |step, _| {
        if let Step::Operand(automaton) = step {
            patterns.push(automaton.edges[0].1.clone());
        }
        Ok(())
    })?;
    let explain = |exceeded| parser.explain(exceeded);
    let join = &mut |a: &ClassDfa, b: &ClassDfa, budget: &mut Budget| {
        a.product(Operator::Union, b, budget).map_err(explain)
    };
    let (mut union, checks) = (None::<Union>, &mut Budget::new(budget.limits));
    for (index, dfa) in dfas.into_iter().enumerate() {
        let is_covered = union
            .as_ref()
            .map_or(Ok(dfa.state_count() == 0), |earlier| earlier.contains(&dfa, checks));
        if is_covered.map_err(explain)? {
            return Err(never_wins(&dfa).in_pattern(PatternId(index)));
        }
        match &mut union {
            Some(earlier) => earlier.add(dfa, budget, join)?,
            None => union = Some(Union::new(dfa)),
        }
    }
    let dfa = union.expect("the macro gives a variant").finish(budget, join)?;
    budget.check_states(dfa.state_count()).map_err(explain)?;
    Ok((Language { dfa, names: parser.names.clone(), operand_words: Vec::new() }, patterns, parser))
}

fn never_wins(dfa: &ClassDfa) -> Error {
    match dfa.shortest_word() {
        None => Error::new("this pattern matches nothing", "correct it"),
        Some(word) => Error::new(
            format!("this variant can never win: earlier ones take all its inputs, such as {word}"),
            "move it up, or narrow the earlier patterns",
        ),
    }
}

fn group(index: usize, sub: Hir) -> Hir {
    Hir::capture(Capture { index: index as u32, name: None, sub: Box::new(sub) })
}

/// Whether each class treats all the characters past ASCII alike, as `[^,]` does.
fn needs_no_decoding(pattern: &Hir) -> bool {
    let is_uniform = |node: &Hir| match node.kind() {
        HirKind::Class(Class::Unicode(class)) => class.is_ascii() || has_all_past_ascii(class),
        _ => true,
    };
    !pattern.properties().look_set().contains_word() && nodes(pattern).all(is_uniform)
}

/// A class that has all the characters past ASCII, as a first byte and any continuation bytes. In
/// valid UTF-8 that is one character, since nothing else in a pattern starts with a continuation.
fn bytewise(class: &ClassUnicode) -> Hir {
    let bytes = |ranges: Vec<(u8, u8)>| {
        let ranges = ranges.into_iter().map(|(first, last)| ClassBytesRange::new(first, last));
        Hir::class(Class::Bytes(ClassBytes::new(ranges)))
    };
    let sub = Box::new(bytes(vec![(0x80, 0xBF)]));
    let rest = Hir::repetition(Repetition { min: 0, max: None, greedy: true, sub });
    Hir::concat(vec![bytes([ascii_ranges(class), vec![(0xC0, 0xFF)]].concat()), rest])
}

/// Copies a pattern with its groups numbered from `count + 1`, and lists them.
#[derive(Default)]
struct Renumber {
    count: usize,
    /// Whether to make classes [`bytewise`].
    is_bytewise: bool,
    groups: Vec<Group>,
    /// The numbers of the open groups.
    open: Vec<usize>,
    /// How many of the open nodes can leave out a child.
    optional_depth: usize,
    copies: Vec<Hir>,
}

fn can_leave_out(hir: &Hir) -> bool {
    matches!(hir.kind(), HirKind::Alternation(_) | HirKind::Repetition(Repetition { min: 0, .. }))
}

impl hir::Visitor for Renumber {
    type Output = (Hir, Vec<Group>);
    type Err = Infallible;

    fn finish(mut self) -> Result<Self::Output, Infallible> {
        Ok((self.copies.pop().unwrap_or_else(Hir::empty), self.groups))
    }

    fn visit_pre(&mut self, hir: &Hir) -> Result<(), Infallible> {
        self.optional_depth += usize::from(can_leave_out(hir));
        if let HirKind::Capture(capture) = hir.kind() {
            // The parser drops a group under `{0}`, but it keeps its number.
            while self.groups.len() + 1 < capture.index as usize {
                self.count += 1;
                self.groups.push(Group { index: self.count, name: None, is_optional: true });
            }
            self.count += 1;
            self.open.push(self.count);
            let name = capture.name.as_deref().map(String::from);
            self.groups.push(Group {
                index: self.count,
                name,
                is_optional: self.optional_depth > 0,
            });
        }
        Ok(())
    }

    fn visit_post(&mut self, hir: &Hir) -> Result<(), Infallible> {
        self.optional_depth -= usize::from(can_leave_out(hir));
        let subs = self.copies.split_off(self.copies.len() - hir.kind().subs().len());
        self.copies.push(match hir.kind() {
            HirKind::Capture(_) => group(self.open.pop().unwrap_or(0), Hir::concat(subs)),
            HirKind::Repetition(repeat) => Hir::repetition(repeat.with(Hir::concat(subs))),
            HirKind::Concat(_) => Hir::concat(subs),
            HirKind::Alternation(_) => Hir::alternation(subs),
            HirKind::Class(Class::Unicode(class)) if self.is_bytewise && !class.is_ascii() => {
                bytewise(class)
            }
            _ => hir.clone(),
        });
        Ok(())
    }
}
