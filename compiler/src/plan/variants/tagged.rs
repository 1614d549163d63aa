//! The tagger, for the variants that have no step program.

use kleene_search::search::LetterMap;

use crate::plan::captures::{CapturesPlan, GroupLayout, captures};
use crate::plan::search::{SearchContext, SearchOptions};
use crate::syntax::{CharClass, Look, Name, Node, Repeat, Tree};
use crate::{Arena, ByteSet, Exceeded, HaystackKind};

pub struct TaggedVariants<'a> {
    /// The variant for each of the tagger's labels.
    pub variants: Vec<usize>,
    /// For each of those, the number of its whole match among the groups of all.
    pub first_groups: Vec<usize>,
    pub captures: CapturesPlan<'a>,
    pub letters: &'a LetterMap<'a>,
}

/// The tagger for these `variants` among the `trees`.
pub fn tagged_variants<'a>(
    variants: Vec<usize>,
    trees: &[Tree],
    names: &[Name],
    options: SearchOptions,
    arena: &'a Arena,
) -> Result<TaggedVariants<'a>, Exceeded> {
    let trees = || variants.iter().map(|&variant| &trees[variant]);
    let may_respell = options.haystack == HaystackKind::Text && !trees().any(needs_decoding);
    let anchored: Vec<Tree> = trees()
        .map(|tree| anchor(if may_respell { spell_in_bytes(tree) } else { tree.clone() }))
        .collect();
    let layout = GroupLayout::new(&anchored);
    let context = SearchContext::new(&anchored, &layout.tags, names, options, arena)?;
    Ok(TaggedVariants {
        variants,
        first_groups: layout.first_groups.clone(),
        captures: captures(&layout, None, &context, &mut Vec::new())?,
        letters: context.letters.map,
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
