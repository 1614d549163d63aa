//! What reads an input into a variant and its fields.

use crate::Target;
use kleene_search::search::{LetterMap, NfaProgram};

use super::groups::{FieldGroup, field_groups};
use super::language::{VariantUnion, union};
use super::outline::{self, WantedGroups};
use super::shortcuts::{Shortcut, shortcuts};
use super::straight::{self, StraightStep};
use crate::HaystackKind;
use crate::plan::captures::{CapturesPlan, GroupLayout, captures};
use crate::plan::search::{SearchContext, SearchOptions};
use crate::plan::whole::{Backend, Plan, plan};
use crate::syntax::{CharClass, Look, Node, Repeat, Tree};
use crate::{Arena, Budget, ByteSet, Error, Expression, Limits, Parser, PatternId, Symbols};

/// Testing up to this many bytes at fixed places costs less than returning a struct through memory.
const BRIEF_LEN: usize = 24;

pub struct VariantsPlan<'a> {
    /// The DFA for all the variants together. It explains a mismatch, and it decides whether there
    /// is one where the reader cannot.
    pub whole: Plan<'a>,
    /// A hosted target tries these before the reader.
    pub shortcuts: Vec<Shortcut>,
    pub reader: Reader<'a>,
    /// The groups of each variant.
    pub variants: Vec<Vec<FieldGroup>>,
}

/// What finds the variant and its groups.
#[allow(clippy::large_enum_variant, reason = "there is one for each macro call")]
pub enum Reader<'a> {
    /// For a lone pattern that allows it. An outline leaves it to the DFA to decide what matches.
    Straight { steps: Vec<StraightStep>, is_outline: bool, min_len: usize, groups: usize },
    Tagger {
        captures: CapturesPlan<'a>,
        /// These two are present if the tagger reads them.
        letters: Option<&'a LetterMap<'a>>,
        nfa: Option<&'a NfaProgram<'a>>,
    },
}

impl Reader<'_> {
    /// Whether it only tests a few bytes at fixed places.
    pub fn is_brief(&self) -> bool {
        let Self::Straight { steps, is_outline: false, .. } = self else { return false };
        let len: Option<usize> = steps.iter().map(StraightStep::fixed_len).sum();
        len.is_some_and(|len| len <= BRIEF_LEN)
    }
}

/// Compiles an expression whose terms are one pattern for each variant.
pub fn compile_variants<'a>(
    expression: &Expression,
    wanted: WantedGroups,
    target: Target,
    limits: Limits,
    arena: &'a Arena,
) -> Result<VariantsPlan<'a>, Error> {
    let mut parser = Parser::new(expression)?;
    parser.reports_groups = true;
    let budget = &mut Budget::new(limits);
    let trees = (0..expression.terms.len()).map(|id| parser.pattern(PatternId(id), budget));
    let trees: Vec<Tree> = trees.collect::<Result<_, _>>()?;
    parser.check_all_used()?;
    let VariantUnion { language, never_loses } = union(&trees, expression, &parser, limits)?;
    let shortcuts = match target {
        Target::Hosted => shortcuts(&trees, parser.symbols, &never_loses),
        // It has no room for a second reader.
        Target::BareMetal => Vec::new(),
    };

    if let [tree] = &trees[..] {
        let straight = straight::steps(tree, parser.symbols);
        let is_outline = straight.is_none();
        if let Some(steps) = straight.or_else(|| outline::steps(tree, wanted)) {
            let backend = if is_outline { Backend::Auto } else { Backend::Table };
            let groups = field_groups(tree, 0);
            let min_len = tree.properties().min_len;
            return Ok(VariantsPlan {
                whole: plan(&language, target, backend, arena),
                shortcuts: if is_outline { shortcuts } else { Vec::new() },
                reader: Reader::Straight { steps, is_outline, min_len, groups: groups.len() },
                variants: vec![groups],
            });
        }
    }

    let haystack = match parser.symbols {
        Symbols::Chars => HaystackKind::Text,
        Symbols::Bytes => HaystackKind::Bytes,
    };
    let may_respell = haystack == HaystackKind::Text && !trees.iter().any(needs_decoding);
    let anchored: Vec<Tree> = trees
        .iter()
        .map(|tree| anchor(if may_respell { spell_in_bytes(tree) } else { tree.clone() }))
        .collect();
    let layout = GroupLayout::new(&anchored);
    let options =
        SearchOptions { target, backend: Backend::Match, limits, ..SearchOptions::new(haystack) };
    let explain = |exceeded| parser.explain(exceeded);
    let context = SearchContext::new(&anchored, &layout.tags, &parser.names, options, arena)
        .map_err(explain)?;
    let captures = captures(&layout, &context, true).map_err(explain)?;
    // Where the tagger decides what matches, the DFA needs no kernels.
    let backend = if captures.groups.is_whole { Backend::Table } else { Backend::Auto };
    let variants = trees.iter().zip(&layout.first_groups);
    Ok(VariantsPlan {
        whole: plan(&language, target, backend, arena),
        shortcuts,
        reader: Reader::Tagger {
            captures,
            letters: context.used_letters().map(|letters| letters.map),
            nfa: context.used_program(),
        },
        variants: variants.map(|(tree, &first)| field_groups(tree, first)).collect(),
    })
}

/// `\A(?:tree)\z`
fn anchor(tree: Tree) -> Tree {
    let look = |look| Tree::new(Node::Look(look));
    Tree::new(Node::Concat(vec![look(Look::Start), tree, look(Look::End)]))
}

/// Whether the pattern tells characters past ASCII apart by more than their bytes. `[^,]` does not.
fn needs_decoding(tree: &Tree) -> bool {
    let looks = tree.properties().looks;
    let tells_apart = |node: &Node| match node {
        Node::Class(class) => !class.is_ascii() && !class.has_all_past_ascii(),
        _ => false,
    };
    looks.ascii_word || looks.unicode_word || looks.around || tree.nodes().any(tells_apart)
}

/// Replaces each class that has all the characters past ASCII with a first byte and any number of
/// continuation bytes. In valid UTF-8 that is one character, since nothing else in a pattern starts
/// with a continuation byte.
fn spell_in_bytes(tree: &Tree) -> Tree {
    let bytes = |set| Tree::new(Node::Class(CharClass::of_bytes(set)));
    tree.fold(|tree, children| match tree.node() {
        Node::Class(class) if !class.is_ascii() => {
            let first = bytes(class.single_bytes().union(ByteSet::range(0xC0, 0xFF)));
            let body = bytes(ByteSet::range(0x80, 0xBF));
            let rest = Tree::new(Node::Repeat(Repeat { body, min: 0, max: None, is_greedy: true }));
            Tree::new(Node::Concat(vec![first, rest]))
        }
        _ => tree.with_children(children),
    })
}
