//! Which ends of groups need a tag, and which lie at a constant distance from another.
//!
//! The start and the end of each group are its *slots*. In `(a+);(b+)`, the first group starts where
//! the match does, the second ends where the match does, and the second starts one byte after the
//! first ends. So one tag gives all four slots.

use kleene_runtime::captures::Groups;

use crate::Arena;
use crate::nfa::Tag;
use crate::syntax::sequence::{Element, sequence};
use crate::syntax::{Node, Tree};

/// The bases that need no tag: the start and the end of the match. They are also its slots.
const MATCH_BASES: usize = 2;

/// A position, as a distance from a base.
#[derive(Clone, Copy)]
struct Position {
    /// The start of the match, its end, or one of the tags after those.
    base: u32,
    offset: i32,
}

/// The groups of some patterns, numbered through. Each pattern's begin with its whole match.
pub struct GroupLayout {
    names: Vec<String>,
    /// One for each slot.
    positions: Vec<Position>,
    /// The number of each pattern's group 0.
    pub first_groups: Vec<usize>,
    /// For each pattern and each of its own slots, the tag that records it, if any does.
    pub tags: Vec<Vec<Option<Tag>>>,
    pub tag_count: u32,
}

impl GroupLayout {
    pub fn new(trees: &[Tree]) -> Self {
        let mut layout = Self {
            names: Vec::new(),
            positions: Vec::new(),
            first_groups: Vec::new(),
            tags: Vec::new(),
            tag_count: 0,
        };
        for tree in trees {
            layout.add_pattern(tree);
        }
        layout
    }

    fn add_pattern(&mut self, tree: &Tree) {
        let names = group_names(tree);
        let mut tags = vec![None; 2 * names.len()];
        let mut positions = vec![None; 2 * names.len()];
        for cluster in clusters(tree) {
            let known = cluster.iter().find(|&&(slot, _)| slot < MATCH_BASES);
            let (anchor, origin) = *known.unwrap_or(&cluster[0]);
            let base = if known.is_some() {
                anchor as u32
            } else {
                tags[anchor] = Some(Tag(self.tag_count));
                self.new_base()
            };
            for (slot, offset) in cluster {
                positions[slot] = Some(Position { base, offset: offset - origin });
            }
        }
        // A group inside `(x){0}` keeps its number, but is not in the tree. It gets a tag that
        // nothing records.
        let mut unset = None;
        for position in positions {
            let position = position.unwrap_or_else(|| Position {
                base: *unset.get_or_insert_with(|| self.new_base()),
                offset: 0,
            });
            self.positions.push(position);
        }
        self.first_groups.push(self.names.len());
        self.names.extend(names);
        self.tags.push(tags);
    }

    /// Takes a tag, and returns its number as a base.
    fn new_base(&mut self) -> u32 {
        self.tag_count += 1;
        MATCH_BASES as u32 + self.tag_count - 1
    }

    /// The runtime's description of the groups, as yet with no tagger.
    pub(super) fn groups<'a>(
        &self,
        static_groups: Option<usize>,
        is_whole: bool,
        arena: &'a Arena,
    ) -> Groups<'a> {
        let mut slots = Vec::new();
        for position in &self.positions {
            slots.extend(position.base.to_le_bytes());
            slots.extend(position.offset.to_le_bytes());
        }
        Groups {
            names: arena.collect(self.names.iter().map(|name| arena.str(name))),
            static_len: static_groups.map(|count| count as u32 + 1),
            slots: arena.slice(&slots),
            tags: self.tag_count,
            tagger: None,
            is_whole,
        }
    }
}

/// The name of each group, from 0. It is empty if there is none.
fn group_names(tree: &Tree) -> Vec<String> {
    let mut names = vec![String::new()];
    for node in tree.nodes() {
        if let Node::Group(group) = node {
            names.resize(names.len().max(group.index + 1), String::new());
            names[group.index] = group.name.clone().unwrap_or_default();
        }
    }
    names
}

/// The slots, in sets that are passed together and lie at constant distances from each other. Each
/// comes with its offset from some common origin.
fn clusters(tree: &Tree) -> Vec<Vec<(usize, i32)>> {
    let mut clusters = Vec::new();
    // A sequence is passed whole or not at all, and so is each inside a repeat or an alternative.
    let mut sequences =
        vec![[vec![Element::Slot(0)], sequence(tree), vec![Element::Slot(1)]].concat()];
    while let Some(elements) = sequences.pop() {
        let mut cluster = Vec::new();
        let mut offset = 0;
        for element in elements {
            let part = match element {
                Element::Part(part) => part,
                Element::Slot(slot) => {
                    cluster.push((slot, offset));
                    continue;
                }
            };
            if part.properties().has_groups {
                sequences.extend(part.children().iter().map(sequence));
            }
            let len = part.fixed_len().and_then(|len| i32::try_from(len).ok());
            match len.and_then(|len| len.checked_add(offset)) {
                Some(further) => offset = further,
                None => clusters.push(std::mem::take(&mut cluster)),
            }
        }
        clusters.push(cluster);
    }
    clusters.retain(|cluster| !cluster.is_empty());
    // Without a heap only the first tags are kept, and those must be the first groups'.
    clusters.sort_by_key(|cluster| cluster.iter().map(|&(slot, _)| slot).min());
    clusters
}
