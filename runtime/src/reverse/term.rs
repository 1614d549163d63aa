//! Regexes as shared terms. Equal terms have equal ids, so comparing them takes one step.

use alloc::collections::BTreeMap;
use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use super::budget::Budget;
use super::count::Count;
use super::sets::{SetId, Sets};
use crate::table::ClassId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TermId(u32);

impl TermId {
    /// The empty language. It is never part of another term.
    pub const EMPTY: Self = Self(0);
    /// The empty word. It is never part of another term: `r|ε` is `r?`.
    pub const EPSILON: Self = Self(1);
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Node {
    Empty,
    Epsilon,
    Set(SetId),
    Concat(Rc<[TermId]>),
    /// The members are in the order of their ids.
    Union(Rc<[TermId]>),
    Repeat(TermId, Count),
}

impl Node {
    fn hash(&self) -> usize {
        let mix = |hash: u32, word: u32| (hash.rotate_left(13) ^ word).wrapping_mul(0x9E37_79B1);
        let hash = match self {
            Self::Empty | Self::Epsilon => 0,
            Self::Set(set) => mix(1, set.0),
            Self::Concat(items) | Self::Union(items) => {
                items.iter().fold(2, |hash, item| mix(hash, item.0))
            }
            Self::Repeat(body, count) => {
                mix(mix(mix(3, body.0), count.min), count.max.unwrap_or(0))
            }
        };
        (hash ^ hash >> 15) as usize
    }
}

struct Entry {
    node: Node,
    len: usize,
    nesting: usize,
    is_nullable: bool,
}

/// Every term built so far.
pub struct Terms<'a> {
    pub sets: Sets<'a>,
    pub budget: Budget,
    /// The unions that have been simplified, and how many are being simplified now.
    pub unions: BTreeMap<(TermId, TermId), TermId>,
    pub open_unions: usize,
    pub tidied: BTreeMap<TermId, TermId>,
    entries: Vec<Entry>,
    /// A hash table with linear probing, in which `EMPTY` marks a free slot.
    slots: Vec<TermId>,
}

impl<'a> Terms<'a> {
    /// The `regex` crate's default limit is 250. The rest is kept for classes and flags.
    pub const MAX_NESTING: usize = 240;

    pub fn new(sets: Sets<'a>) -> Self {
        let entry = |node, is_nullable| Entry { node, len: 0, nesting: 0, is_nullable };
        Self {
            sets,
            budget: Budget::new(),
            unions: BTreeMap::new(),
            open_unions: 0,
            tidied: BTreeMap::new(),
            entries: vec![entry(Node::Empty, false), entry(Node::Epsilon, true)],
            slots: vec![TermId::EMPTY; 256],
        }
    }

    #[inline(always)]
    pub fn node(&self, term: TermId) -> &Node {
        &self.entries[term.0 as usize].node
    }

    /// About how many characters the term has when it stands alone.
    #[inline(always)]
    pub fn len(&self, term: TermId) -> usize {
        self.entries[term.0 as usize].len
    }

    /// The same in a sequence, where a union needs a group.
    pub fn item_len(&self, term: TermId) -> usize {
        self.len(term).saturating_add(if let Node::Union(_) = self.node(term) { 2 } else { 0 })
    }

    /// At least the depth of the term's syntax tree, in which a group is a level.
    pub fn nesting(&self, term: TermId) -> usize {
        self.entries[term.0 as usize].nesting
    }

    #[inline(always)]
    pub fn is_nullable(&self, term: TermId) -> bool {
        self.entries[term.0 as usize].is_nullable
    }

    /// Any term as a repeat, if only of one copy.
    #[inline(always)]
    pub fn as_repeat(&self, term: TermId) -> (TermId, Count) {
        if let Node::Repeat(body, count) = *self.node(term) {
            (body, count)
        } else {
            (term, Count::ONE)
        }
    }

    /// Any term as a sequence.
    pub fn items(&self, term: TermId) -> Vec<TermId> {
        match self.node(term) {
            Node::Epsilon => Vec::new(),
            Node::Concat(items) => items.to_vec(),
            _ => vec![term],
        }
    }

    /// One symbol from any of the sorted `classes`.
    pub fn set(&mut self, classes: &[ClassId]) -> TermId {
        let set = self.sets.intern(classes, &mut self.budget);
        self.intern(Node::Set(set))
    }

    /// The sequence of `items`, not simplified.
    pub fn sequence(&mut self, items: &[TermId]) -> TermId {
        match *items {
            [] => TermId::EPSILON,
            [item] => item,
            _ => self.intern(Node::Concat(items.into())),
        }
    }

    /// The union of `members`, not simplified.
    pub fn choice(&mut self, mut members: Vec<TermId>) -> TermId {
        members.sort();
        members.dedup();
        match *members {
            [] => TermId::EMPTY,
            [member] => member,
            _ => self.intern(Node::Union(members.into())),
        }
    }

    pub fn intern(&mut self, node: Node) -> TermId {
        let size =
            if let Node::Concat(items) | Node::Union(items) = &node { items.len() } else { 1 };
        self.budget.spend(4 + size);
        let slot = self.slot(&node);
        if self.slots[slot] != TermId::EMPTY {
            return self.slots[slot];
        }
        let term = TermId(self.entries.len() as u32);
        self.slots[slot] = term;
        self.entries.push(self.measure(node));
        if 2 * self.entries.len() > self.slots.len() {
            self.slots = vec![TermId::EMPTY; 4 * self.slots.len()];
            for term in (2..self.entries.len() as u32).map(TermId) {
                let slot = self.slot(self.node(term));
                self.slots[slot] = term;
            }
        }
        term
    }

    fn slot(&self, node: &Node) -> usize {
        let mut slot = node.hash() % self.slots.len();
        while self.slots[slot].0 != 0 && self.node(self.slots[slot]) != node {
            slot = (slot + 1) % self.slots.len();
        }
        slot
    }

    fn measure(&self, node: Node) -> Entry {
        let (mut len, mut nesting, mut is_nullable) = (0, 0, false);
        match &node {
            Node::Empty | Node::Epsilon => {}
            Node::Set(set) => len = self.sets.len(*set),
            Node::Concat(items) => {
                is_nullable = true;
                for &item in items.iter() {
                    len = self.item_len(item).saturating_add(len);
                    nesting = nesting.max(self.nesting(item) + 1);
                    is_nullable &= self.is_nullable(item);
                }
            }
            Node::Union(members) => {
                len = members.len() - 1;
                for &member in members.iter() {
                    len = self.len(member).saturating_add(len);
                    nesting = nesting.max(self.nesting(member) + 2);
                    is_nullable |= self.is_nullable(member);
                }
            }
            &Node::Repeat(body, count) => {
                let group = if let Node::Set(_) = self.node(body) { 0 } else { 2 };
                len = count.spelling(self.item_len(body), self.len(body).saturating_add(group)).2;
                // Unrolled copies make a sequence, which is one more level.
                nesting = self.nesting(body) + 2 + usize::from(count.min > 0);
                is_nullable = count.min == 0 || self.is_nullable(body);
            }
        }
        Entry { node, len, nesting, is_nullable }
    }
}
