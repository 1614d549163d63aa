//! Regexes as shared terms. Equal terms have equal ids, so comparing them takes one step.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use super::budget::Budget;
use super::count::Count;
use super::sets::{SetId, Sets};
use crate::collections::{Interner, sort_by_key};
use crate::table::ClassId;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct TermId(u32);

impl TermId {
    /// The empty language. It is never part of another term.
    pub const EMPTY: Self = Self(0);
    /// The empty word. It is never part of another term: `r|ε` is `r?`.
    pub const EPSILON: Self = Self(1);
}

#[derive(Clone, Debug)]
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
    /// Appends numbers that tell it from any other node.
    #[inline]
    fn write_key(&self, key: &mut Vec<u32>) {
        match self {
            Self::Empty => key.push(0),
            Self::Epsilon => key.push(1),
            Self::Set(set) => key.extend_from_slice(&[2, set.0]),
            Self::Concat(items) | Self::Union(items) => {
                key.push(if let Self::Concat(_) = self { 3 } else { 4 });
                for item in items.iter() {
                    key.push(item.0);
                }
            }
            Self::Repeat(body, Count { min, max }) => {
                key.extend_from_slice(&[5, body.0, *min]);
                key.extend(max);
            }
        }
    }
}

/// The results of an operation on terms.
#[derive(Default)]
pub struct Memo {
    operands: Interner,
    results: Vec<Option<TermId>>,
}

impl Memo {
    #[inline]
    pub fn entry(&mut self, a: TermId, b: TermId) -> &mut Option<TermId> {
        let (number, is_new) = self.operands.intern(&[a.0, b.0]);
        if is_new {
            self.results.push(None);
        }
        &mut self.results[number as usize]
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
    pub unions: Memo,
    pub open_unions: usize,
    pub tidied: Memo,
    entries: Vec<Entry>,
    ids: Interner,
    /// Scratch space for a node's key.
    key: Vec<u32>,
}

impl<'a> Terms<'a> {
    /// The `regex` crate's default limit is 250. The rest is kept for classes and flags.
    pub const MAX_NESTING: usize = 240;

    #[inline]
    pub fn new(sets: Sets<'a>) -> Self {
        let mut terms = Self {
            sets,
            budget: Budget::new(),
            unions: Memo::default(),
            open_unions: 0,
            tidied: Memo::default(),
            entries: Vec::new(),
            ids: Interner::new(),
            key: Vec::new(),
        };
        terms.number(Node::Empty);
        terms.number(Node::Epsilon);
        terms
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
    #[inline]
    pub fn item_len(&self, term: TermId) -> usize {
        self.len(term).saturating_add(if let Node::Union(_) = self.node(term) { 2 } else { 0 })
    }

    /// At least the depth of the term's syntax tree, in which a group is a level.
    #[inline]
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
    #[inline]
    pub fn items(&self, term: TermId) -> Vec<TermId> {
        match self.node(term) {
            Node::Epsilon => Vec::new(),
            Node::Concat(items) => items.to_vec(),
            _ => vec![term],
        }
    }

    /// One symbol from any of the sorted `classes`.
    #[inline]
    pub fn set(&mut self, classes: &[ClassId]) -> TermId {
        let set = self.sets.intern(classes, &mut self.budget);
        self.intern(Node::Set(set))
    }

    /// The sequence of `items`, not simplified.
    #[inline]
    pub fn sequence(&mut self, items: &[TermId]) -> TermId {
        match *items {
            [] => TermId::EPSILON,
            [item] => item,
            _ => self.intern(Node::Concat(items.into())),
        }
    }

    /// The union of `members`, not simplified.
    #[inline]
    pub fn choice(&mut self, mut members: Vec<TermId>) -> TermId {
        sort_by_key(&mut members, |&member| member);
        members.dedup();
        match *members {
            [] => TermId::EMPTY,
            [member] => member,
            _ => self.intern(Node::Union(members.into())),
        }
    }

    #[inline]
    pub fn intern(&mut self, node: Node) -> TermId {
        let size =
            if let Node::Concat(items) | Node::Union(items) = &node { items.len() } else { 1 };
        self.budget.spend(4 + size);
        self.number(node)
    }

    #[inline]
    fn number(&mut self, node: Node) -> TermId {
        self.key.clear();
        node.write_key(&mut self.key);
        let (number, is_new) = self.ids.intern(&self.key);
        if is_new {
            self.entries.push(self.measure(node));
        }
        TermId(number)
    }

    #[inline]
    fn measure(&self, node: Node) -> Entry {
        let (mut len, mut nesting, mut is_nullable) = (0, 0, false);
        match &node {
            Node::Empty => {}
            Node::Epsilon => is_nullable = true,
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
