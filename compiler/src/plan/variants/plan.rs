//! What reads an input into a variant and its fields.

use kleene_search::generated::WideClass;

use super::groups::{FieldGroup, field_groups};
use super::language::{self, VariantUnion};
use super::tagged::{TaggedVariants, tagged_variants};
use super::trie::{StepsLeft, TrieNode, trie};
use crate::plan::search::SearchOptions;
use crate::plan::steps::{Precision, ProgramStep, RunStep, WantedGroups, steps, wide_class};
use crate::plan::whole::{Backend, Plan, plan};
use crate::syntax::Tree;
use crate::{
    Arena, Budget, Error, Expression, HaystackKind, Limits, Parser, PatternId, SymbolSet, Symbols,
    Target,
};

/// Testing up to this many bytes at fixed places costs less than returning a struct through memory.
const BRIEF_LEN: usize = 24;

/// Trying more branches than this in turn takes longer than the kernels of a hosted target do.
const MAX_QUICK_BRANCHES: usize = 12;

#[derive(Clone, Copy, Debug, Default)]
pub struct VariantOptions {
    pub wanted: WantedGroups,
    pub target: Target,
    pub backend: Backend,
    pub limits: Limits,
    pub flags: VariantFlags,
}

/// The flags of the same names on a type.
#[derive(Clone, Copy, Debug, Default)]
pub struct VariantFlags {
    pub prefix: bool,
    pub disjoint: bool,
    pub dfa: bool,
}

pub struct VariantsPlan<'a> {
    /// The DFA for all the variants together. It explains a mismatch.
    pub whole: Plan<'a>,
    /// The variants that have steps. These are tried first.
    pub trie: Vec<TrieNode>,
    /// Their steps, those inside others included.
    pub step_count: usize,
    /// The classes that those steps decode.
    pub wide_classes: Vec<(SymbolSet, WideClass<'a>)>,
    /// For each variant, what must confirm its steps.
    pub checks: Vec<VariantCheck<'a>>,
    /// All the others.
    pub tagged: Option<TaggedVariants<'a>>,
    /// The groups of each variant.
    pub variants: Vec<Vec<FieldGroup>>,
    /// No input that matches has fewer bytes.
    pub min_len: usize,
}

/// The DFA that decides what matches, for a variant whose steps are an outline.
pub enum VariantCheck<'a> {
    None,
    Whole,
    Own(Box<Plan<'a>>),
}

impl VariantsPlan<'_> {
    /// Whether it only tests a few bytes at fixed places.
    pub fn is_brief(&self) -> bool {
        let ([node], [VariantCheck::None]) = (&self.trie[..], &self.checks[..]) else {
            return false;
        };
        node.steps
            .iter()
            .map(ProgramStep::fixed_len)
            .sum::<Option<usize>>()
            .is_some_and(|len| len <= BRIEF_LEN)
    }
}

/// Compiles an expression whose terms are one pattern for each variant. `fields` has the names of each
/// variant's fields, or is empty.
pub fn compile_variants<'a>(
    expression: &Expression,
    fields: &[Vec<String>],
    options: VariantOptions,
    arena: &'a Arena,
) -> Result<VariantsPlan<'a>, Error> {
    let VariantOptions { target, backend, limits, flags, .. } = options;
    let mut parser = Parser::new(expression)?;
    parser.reports_groups = true;
    let budget = &mut Budget::new(limits);
    let trees = (0..expression.terms.len()).map(|id| {
        parser.fields = fields.get(id).map_or(&[], Vec::as_slice);
        parser.pattern(PatternId(id), budget)
    });
    let trees: Vec<Tree> = trees.collect::<Result<_, _>>()?;
    parser.check_all_used()?;
    let VariantUnion { language, never_loses } =
        language::union(&trees, expression, &parser, limits, flags.disjoint)?;
    if flags.prefix {
        language::check_prefix_free(&trees, &language.dfa, limits)?;
    }

    let (mut programs, mut checks, mut untaken) = (Vec::new(), Vec::new(), Vec::new());
    for (variant, tree) in trees.iter().enumerate() {
        // An earlier variant wins any input that it shares, so it must have had its turn.
        let may_go_first = untaken.is_empty() || never_loses[variant];
        let program = may_go_first
            .then(|| program(tree, parser.symbols, options, trees.len() == 1))
            .flatten();
        checks.push(match program {
            Some((_, Precision::Outline)) if trees.len() == 1 => VariantCheck::Whole,
            Some((_, Precision::Outline)) => {
                let own = language::of_one(tree, &parser, limits)?;
                VariantCheck::Own(Box::new(plan(&own, target, backend, arena)))
            }
            _ => VariantCheck::None,
        });
        match program {
            Some((steps, _)) => programs.push((variant, steps)),
            None => untaken.push(variant),
        }
    }

    let haystack = match parser.symbols {
        Symbols::Chars => HaystackKind::Text,
        Symbols::Bytes => HaystackKind::Bytes,
    };
    let search =
        SearchOptions { target, backend: Backend::Match, limits, ..SearchOptions::new(haystack) };
    let tagged = (!untaken.is_empty())
        .then(|| tagged_variants(untaken, &trees, &parser.names, search, arena));
    let tagged = tagged.transpose().map_err(|exceeded| parser.explain(exceeded))?;
    let mut first_groups = vec![0; trees.len()];
    for (&variant, &first) in tagged.iter().flat_map(|it| it.variants.iter().zip(&it.first_groups))
    {
        first_groups[variant] = first;
    }

    let is_asked = flags.dfa
        || matches!(checks[..], [VariantCheck::Whole])
        || tagged.as_ref().is_some_and(|it| !it.captures.groups.is_whole);
    // A DFA that only explains mismatches needs no kernels, and on bare metal its smallest table.
    let whole_backend = match target {
        _ if is_asked => backend,
        Target::Hosted => Backend::Table,
        Target::BareMetal => Backend::Auto,
    };
    let variants_left: Vec<_> = programs
        .iter()
        .map(|(variant, steps)| StepsLeft {
            variant: *variant,
            steps,
            never_loses: never_loses[*variant],
        })
        .collect();
    let all_steps: Vec<&ProgramStep> =
        programs.iter().flat_map(|it| &it.1).flat_map(ProgramStep::with_inner).collect();
    let decoded = decoded_sets(&all_steps).into_iter();
    let mut whole = plan(&language, target, whole_backend, arena);
    whole.explain_exclusions(&language::alternation(expression), &language, limits, arena);
    Ok(VariantsPlan {
        whole,
        trie: trie(&variants_left, 0),
        step_count: all_steps.len(),
        wide_classes: decoded
            .map(|set| (set.clone(), wide_class(set, &parser.names, target, arena)))
            .collect(),
        checks,
        tagged,
        variants: trees
            .iter()
            .zip(first_groups)
            .map(|(tree, first)| field_groups(tree, first))
            .collect(),
        min_len: trees.iter().map(|tree| tree.properties().min_len).min().unwrap_or(0),
    })
}

/// The steps of a variant, if it has any.
fn program(
    tree: &Tree,
    symbols: Symbols,
    options: VariantOptions,
    is_alone: bool,
) -> Option<(Vec<ProgramStep>, Precision)> {
    let with = |precision| Some((steps(tree, symbols, options.wanted, precision)?, precision));
    let Some(exact) = with(Precision::Exact) else { return with(Precision::Outline) };
    let is_slow = |step: &ProgramStep| match step {
        ProgramStep::Choice(branches) => branches.len() > MAX_QUICK_BRANCHES,
        step => matches!(step, ProgramStep::Loop { max: None, .. }),
    };
    // The kernels read a long list more quickly than a loop of steps does.
    let has_kernels =
        is_alone && options.target == Target::Hosted && options.backend == Backend::Auto;
    let prefers_outline =
        has_kernels && exact.0.iter().flat_map(ProgramStep::with_inner).any(is_slow);
    prefers_outline.then(|| with(Precision::Outline)).flatten().or(Some(exact))
}

/// The distinct sets of characters that the steps decode.
fn decoded_sets<'s>(steps: &[&'s ProgramStep]) -> Vec<&'s SymbolSet> {
    let mut sets = Vec::new();
    for step in steps {
        match step {
            ProgramStep::Run(RunStep { chars: Some(set), .. }) if !sets.contains(&set) => {
                sets.push(set)
            }
            _ => {}
        }
    }
    sets
}
