//! Which ends of groups need a tag, and which lie at a constant distance from another.
//!
//! The start and the end of each group are its *slots*. In `(a+);(b+)`, the first group starts where
//! the match does, the second ends where the match does, and the second starts one byte after the
//! first ends. So one tag gives all four slots.

use kleene_search::captures::Groups;

use crate::Arena;
use crate::nfa::Tag;
use crate::syntax::sequence::{Element, sequence};
use crate::syntax::{Node, Properties, Tree};

/// The bases that need no tag: the start and the end of the match. They are also its slots.
const MATCH_BASES: usize = Groups::FIRST_TAG;

/// A position, as a distance from a base.
#[derive(Clone, Copy)]
struct Position {
    /// The start of the match, its end, or one of the tags.
    base: u32,
    offset: i32,
}

#[derive(Clone)]
struct LaidOutGroup {
    /// Empty if there is none.
    name: String,
    /// The label of the one branch that it is in, or [`Groups::ANY_LABEL`].
    label: u32,
    ends: [Position; 2],
}

/// The groups of some patterns, or of the branches of one.
#[derive(Default)]
pub struct GroupLayout {
    groups: Vec<LaidOutGroup>,
    /// The number of each pattern's group 0.
    pub first_groups: Vec<usize>,
    /// For each pattern and each of its own slots, the tag that records it, if any does.
    pub tags: Vec<Vec<Option<Tag>>>,
    pub tag_count: u32,
}

impl GroupLayout {
    /// The groups of the patterns are numbered through, and each pattern's begin with its whole match.
    pub fn new(trees: &[Tree]) -> Self {
        let mut layout = Self::default();
        for tree in trees {
            let names = group_names(tree);
            let positions = layout.place_slots(tree, names.len());
            let mut unset = None;
            layout.first_groups.push(layout.groups.len());
            for (name, ends) in names.into_iter().zip(positions.chunks(2)) {
                // A group under `{0}` or in a negative look-around keeps its number, but never takes part.
                // It gets a tag that nothing records.
                let ends = [ends[0], ends[1]].map(|end| {
                    end.unwrap_or_else(|| Position {
                        base: *unset.get_or_insert_with(|| layout.new_base()),
                        offset: 0,
                    })
                });
                layout.groups.push(LaidOutGroup { name, label: Groups::ANY_LABEL, ends });
            }
        }
        layout
    }

    /// The groups of `tree`, given its [`branches`](super::branches). Those share their tags.
    pub fn of_branches(tree: &Tree, branches: &[Tree]) -> Self {
        if branches.len() == 1 {
            return Self::new(branches);
        }
        // A group that is in no branch gets a label that none has.
        let ends = [Position { base: 0, offset: 0 }; 2];
        let absent = |name| LaidOutGroup { name, label: branches.len() as u32, ends };
        let groups = group_names(tree).into_iter().map(absent).collect();
        let mut layout = Self { groups, ..Self::default() };
        let mut most_tags = 0;
        for (label, branch) in (0..).zip(branches) {
            layout.tag_count = 0;
            let positions = layout.place_slots(branch, group_names(branch).len());
            most_tags = most_tags.max(layout.tag_count);
            for (group, ends) in layout.groups.iter_mut().zip(positions.chunks(2)) {
                if let &[Some(start), Some(end)] = ends {
                    group.label = label;
                    group.ends = [start, end];
                }
            }
        }
        // A group that is not inside the alternation lies at constant distances from the match's ends.
        let whole = Self::new(std::slice::from_ref(tree));
        let is_at_an_end = |position: &Position| (position.base as usize) < MATCH_BASES;
        for (group, in_whole) in layout.groups.iter_mut().zip(whole.groups) {
            if in_whole.ends.iter().all(is_at_an_end) {
                *group = in_whole;
            }
        }
        Self { tag_count: most_tags, ..layout }
    }

    /// The position of each slot that is in the tree. Takes the tags that they need.
    fn place_slots(&mut self, tree: &Tree, groups: usize) -> Vec<Option<Position>> {
        let mut tags = vec![None; 2 * groups];
        let mut positions = vec![None; 2 * groups];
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
        self.tags.push(tags);
        positions
    }

    /// Whether there is a tag or a label to find.
    pub fn needs_tagger(&self) -> bool {
        self.tag_count > 0 || self.tags.len() > 1
    }

    /// Takes a tag, and returns its number as a base.
    fn new_base(&mut self) -> u32 {
        self.tag_count += 1;
        Groups::FIRST_TAG as u32 + self.tag_count - 1
    }

    /// The run-time description of the groups, as yet with nothing that finds their tags.
    pub(super) fn groups<'a>(&self, properties: &Properties, arena: &'a Arena) -> Groups<'a> {
        let mut names = String::new();
        let mut slots = Vec::new();
        for group in &self.groups {
            names.extend([&group.name, ","]);
            let [start, end] = group.ends;
            let words = [group.label, start.base, start.offset as u32, end.base, end.offset as u32];
            slots.push(std::array::from_fn(|at| words[at / 4].to_le_bytes()[at % 4]));
        }
        Groups {
            names: arena.str(&names),
            static_len: properties.static_groups.map(|count| count as u32 + 1),
            slots: arena.slice(&slots),
            tags: self.tag_count,
            tagger: None,
            steps: None,
            is_whole: false,
            is_anchored: properties.is_start_anchored,
        }
    }
}

/// The name of each group, from 0, with those in look-arounds. It is empty if there is none.
fn group_names(tree: &Tree) -> Vec<String> {
    let mut names = vec![String::new()];
    for node in tree.all_nodes() {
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
