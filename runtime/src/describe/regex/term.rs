//! Regexes as hash-consed terms.
//!
//! Eliminating a state copies the regexes around it, so as trees they would soon be exponentially
//! large. Here each distinct term is stored once, in a pool, and refers to its parts by id. A copy
//! then costs nothing, two terms are equal exactly if their ids are, and what the simplifier asks
//! of a term, such as its length, is worked out once.
//!
//! The constructors in this file build just what they are given. Those in `concat` and `union`
//! simplify, and are the ones that the methods use.

use alloc::rc::Rc;
use alloc::vec;
use alloc::vec::Vec;

use super::count::Count;
use super::error::RegexTooLong;
use super::fuel::Fuel;
use super::sets::{ClassSetId, ClassSets};
use crate::describe::memo::Memo;
use crate::table::ClassId;

/// The deepest that a term may nest. The `regex` crate's default limit is 250, and the rest is
/// kept for classes and flags.
pub const MAX_NESTING: usize = 240;

/// The characters that a group adds.
const PARENTHESES: usize = "()".len();

/// The fuel for finding a term in the pool, besides one step for each of its parts.
const LOOKUP_STEPS: usize = 4;

/// A term of a [`TermPool`]. Ids are given out in order of arrival.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TermId(u32);

impl TermId {
    /// The empty language. It is never part of another term.
    pub const EMPTY: Self = Self(0);
    /// The empty word. It is never part of another term: `r|ε` is `r?`.
    pub const EPSILON: Self = Self(1);
}

/// The outermost operator of a term, with its operands.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TermNode {
    Empty,
    Epsilon,
    /// One symbol of a set.
    Set(ClassSetId),
    /// A sequence of two or more *items*.
    Concat(Rc<[TermId]>),
    /// Two or more *members*, in the order of their ids.
    Union(Rc<[TermId]>),
    /// A *body*, some number of times.
    Repeat(TermId, Count),
}

/// A term, and what is known of it. See the methods of [`TermPool`] with the same names.
struct PooledTerm {
    node: TermNode,
    len: usize,
    nesting: usize,
    star_height: usize,
    is_nullable: bool,
}

/// Every term built so far.
pub struct TermPool<'a> {
    pub sets: ClassSets<'a>,
    pub fuel: Fuel,
    /// The simplified union of each pair of terms that has been asked for, the smaller id first.
    pub unions: Memo<(TermId, TermId), TermId>,
    /// Whether a union takes out what its members end with, besides what they begin with.
    pub factors_suffixes: bool,
    /// How many calls of `union` are under way.
    pub union_depth: usize,
    /// What each term has become after its parts were tidied.
    pub tidied: Memo<TermId, TermId>,
    terms: Vec<PooledTerm>,
    ids: Memo<TermNode, TermId>,
}

impl<'a> TermPool<'a> {
    pub fn new(sets: ClassSets<'a>) -> Self {
        let mut pool = Self {
            sets,
            fuel: Fuel::new(),
            unions: Memo::new(),
            factors_suffixes: true,
            union_depth: 0,
            tidied: Memo::new(),
            terms: Vec::new(),
            ids: Memo::new(),
        };
        // These two come first, to get the ids that `TermId` names.
        pool.push_term(TermNode::Empty);
        pool.push_term(TermNode::Epsilon);
        pool
    }

    pub fn node(&self, term: TermId) -> &TermNode {
        &self.terms[term.0 as usize].node
    }

    /// About how many characters the term has when it stands alone.
    pub fn len(&self, term: TermId) -> usize {
        self.terms[term.0 as usize].len
    }

    /// About how many characters the term has in a sequence, where a union needs a group.
    pub fn item_len(&self, term: TermId) -> usize {
        let PooledTerm { node, len, .. } = &self.terms[term.0 as usize];
        match node {
            TermNode::Union(_) => len.saturating_add(PARENTHESES),
            _ => *len,
        }
    }

    /// An upper bound on the depth of the syntax tree that `regex` makes of the term's text.
    pub fn nesting(&self, term: TermId) -> usize {
        self.terms[term.0 as usize].nesting
    }

    /// How deep the term nests its unbounded repeats.
    pub fn star_height(&self, term: TermId) -> usize {
        self.terms[term.0 as usize].star_height
    }

    /// Whether the term matches the empty word.
    pub fn is_nullable(&self, term: TermId) -> bool {
        self.terms[term.0 as usize].is_nullable
    }

    /// Fails if the attempt that has built `term` must give up: the term is longer than `max_len`
    /// or nests too deeply, or the fuel has run out.
    pub fn check_limits(&self, term: TermId, max_len: usize) -> Result<(), RegexTooLong> {
        let fits = self.len(term) <= max_len && self.nesting(term) <= MAX_NESTING;
        if fits && !self.fuel.is_exhausted() { Ok(()) } else { Err(RegexTooLong) }
    }

    /// The body and the count of any term as a repeat, if only of one copy.
    pub fn as_repeat(&self, term: TermId) -> (TermId, Count) {
        match *self.node(term) {
            TermNode::Repeat(body, count) => (body, count),
            _ => (term, Count::ONE),
        }
    }

    /// The body of any term as a repeat.
    pub fn body(&self, term: TermId) -> TermId {
        self.as_repeat(term).0
    }

    /// The items of any term as a sequence, which may have one or none.
    pub fn items(&self, term: TermId) -> Vec<TermId> {
        match self.node(term) {
            TermNode::Epsilon => Vec::new(),
            TermNode::Concat(items) => items.to_vec(),
            _ => vec![term],
        }
    }

    /// The members of any term as a union, which may have only one.
    pub fn members(&self, term: TermId) -> Vec<TermId> {
        match self.node(term) {
            TermNode::Union(members) => members.to_vec(),
            _ => vec![term],
        }
    }

    /// One symbol from any of the sorted `classes`.
    pub fn set(&mut self, classes: &[ClassId]) -> TermId {
        let set = self.sets.intern(classes, &mut self.fuel);
        self.intern(TermNode::Set(set))
    }

    /// The sequence of `items`, not simplified.
    pub fn raw_concat(&mut self, items: &[TermId]) -> TermId {
        match *items {
            [] => TermId::EPSILON,
            [item] => item,
            _ => self.intern(TermNode::Concat(items.into())),
        }
    }

    /// The union of `members`, not simplified except that each occurs once.
    pub fn raw_union(&mut self, mut members: Vec<TermId>) -> TermId {
        members.sort_unstable();
        members.dedup();
        match *members {
            [] => TermId::EMPTY,
            [member] => member,
            _ => self.intern(TermNode::Union(members.into())),
        }
    }

    /// A repeat, not simplified.
    pub fn raw_repeat(&mut self, body: TermId, count: Count) -> TermId {
        self.intern(TermNode::Repeat(body, count))
    }

    fn intern(&mut self, node: TermNode) -> TermId {
        let part_count = match &node {
            TermNode::Concat(parts) | TermNode::Union(parts) => parts.len(),
            _ => 1,
        };
        self.fuel.spend(LOOKUP_STEPS + part_count);
        if let Some(known) = self.ids.get(&node) {
            return known;
        }
        let id = TermId(self.terms.len() as u32);
        self.ids.insert(node.clone(), id);
        self.push_term(node);
        id
    }

    fn push_term(&mut self, node: TermNode) {
        self.terms.push(self.measure(node));
    }

    /// Works out what is to be known of a new term from what is known of its parts.
    fn measure(&self, node: TermNode) -> PooledTerm {
        let mut len = 0;
        let mut nesting = 0;
        let mut star_height = 0;
        let mut is_nullable = false;
        match &node {
            TermNode::Empty => {}
            TermNode::Epsilon => is_nullable = true,
            TermNode::Set(set) => len = self.sets.len(*set),
            TermNode::Concat(items) => {
                is_nullable = true;
                for &item in items.iter() {
                    len = self.item_len(item).saturating_add(len);
                    nesting = nesting.max(self.nesting(item) + 1);
                    star_height = star_height.max(self.star_height(item));
                    is_nullable &= self.is_nullable(item);
                }
            }
            TermNode::Union(members) => {
                // A bar stands between each two members.
                len = members.len() - 1;
                for &member in members.iter() {
                    len = self.len(member).saturating_add(len);
                    // The alternation is one level, and the group around it is another.
                    nesting = nesting.max(self.nesting(member) + 2);
                    star_height = star_height.max(self.star_height(member));
                    is_nullable |= self.is_nullable(member);
                }
            }
            &TermNode::Repeat(body, count) => {
                let operand_len = match self.node(body) {
                    TermNode::Set(_) => self.len(body),
                    _ => self.len(body).saturating_add(PARENTHESES),
                };
                len = count.unrolling(self.item_len(body), operand_len).len;
                // The operator is one level and its group is another. Copies that are written out
                // before it make a sequence, which is a third.
                nesting = self.nesting(body) + if count.min > 0 { 3 } else { 2 };
                star_height = self.star_height(body) + usize::from(count.max.is_none());
                is_nullable = count.min == 0 || self.is_nullable(body);
            }
        }
        PooledTerm { node, len, nesting, star_height, is_nullable }
    }
}
