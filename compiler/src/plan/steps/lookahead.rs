//! What the first few bytes of a part of a pattern can be, and the guards that follow from that.

use super::step::{ByteAhead, LookOffset};
use crate::syntax::{CharClass, Look, Node, Tree};
use crate::{ByteSet, SymbolSet};

/// The bytes that a guard can see. Words that share more than this are not told apart.
pub const DEPTH: usize = 16;

pub const PAST_ASCII: ByteSet = ByteSet([0, u128::MAX]);

/// A superset of the words of a part. Assertions count as empty, but for `$`.
#[derive(Clone)]
pub struct Lookahead {
    /// The bytes that can stand at each offset.
    bytes: [ByteSet; DEPTH],
    /// A bit for each length below `DEPTH` that a word can have.
    lengths: u16,
    /// The same for the words that end the input.
    final_lengths: u16,
    /// Nothing is known of the offsets from this one on.
    depth: usize,
    /// The first characters past ASCII. `\w` and `\s` share leading bytes, but no character.
    wide_firsts: Vec<SymbolSet>,
}

impl Lookahead {
    /// That of the empty word.
    pub const EMPTY: Self = Self {
        bytes: [ByteSet([0; 2]); DEPTH],
        lengths: 1,
        final_lengths: 0,
        depth: DEPTH,
        wide_firsts: Vec::new(),
    };

    /// That of any text.
    pub fn anything() -> Self {
        let wide_firsts = vec![SymbolSet::from_ranges([(0x80, char::MAX.into())])];
        Self { bytes: [ByteSet::ALL; DEPTH], lengths: u16::MAX, wide_firsts, ..Self::EMPTY }
    }

    /// The time that this takes grows with the square of the `depth`.
    pub fn of(tree: &Tree, depth: usize) -> Self {
        tree.fold(|tree, children: Vec<Self>| match tree.node() {
            Node::Literal(literal) => Self { depth, ..Self::of_literal(literal) },
            Node::Class(class) => Self { depth, ..Self::of_class(class) },
            Node::Look(Look::End) => Self { lengths: 0, final_lengths: 1, depth, ..Self::EMPTY },
            Node::Look(Look::LineEnd) => {
                let mut bytes = [ByteSet::ALL; DEPTH];
                bytes[0] = ByteSet::single(b'\n');
                Self { bytes, lengths: 0, final_lengths: u16::MAX, depth, ..Self::EMPTY }
            }
            Node::Repeat(repeat) => children[0].repeated(repeat.min, repeat.max),
            Node::Alternation(_) => {
                children.into_iter().reduce(|a, b| a.or(&b)).unwrap_or(Self::EMPTY)
            }
            Node::Automaton(_) => {
                let any_edge = children.into_iter().reduce(|a, b| a.or(&b)).unwrap_or(Self::EMPTY);
                any_edge.repeated(tree.properties().min_len.min(1) as u32, None)
            }
            _ => children.into_iter().reduce(|a, b| a.then(&b)).unwrap_or(Self::EMPTY),
        })
    }

    fn of_literal(literal: &[u8]) -> Self {
        let mut result = Self {
            lengths: u16::from(literal.len() < DEPTH) << (literal.len() % DEPTH),
            ..Self::EMPTY
        };
        for (set, &byte) in result.bytes.iter_mut().zip(literal) {
            set.insert(byte);
        }
        let first = literal.utf8_chunks().next().and_then(|chunk| chunk.valid().chars().next());
        result
            .wide_firsts
            .extend(first.filter(|c| !c.is_ascii()).map(|c| SymbolSet::single(c.into())));
        result
    }

    fn of_class(class: &CharClass) -> Self {
        let mut result = Self { lengths: 1 << 1, ..Self::EMPTY };
        if !class.is_single_byte() {
            result.bytes[..4].fill(PAST_ASCII);
            result.lengths = 0b1_1110;
            result.wide_firsts.push(class.set.clone());
        }
        result.bytes[0] = result.bytes[0].union(class.single_bytes());
        result
    }

    /// That of a word of this and then one of `next`.
    pub fn then(&self, next: &Self) -> Self {
        let depth = self.depth.min(next.depth);
        let mut result = Self { lengths: 0, depth, ..self.clone() };
        for len in (0..depth).filter(|len| self.lengths >> len & 1 == 1) {
            result.lengths |= next.lengths << len;
            result.final_lengths |= next.final_lengths << len;
            // This runs some thousand times for each repeat, in an unoptimised build.
            let mut offset = len;
            while offset < depth {
                result.bytes[offset] = result.bytes[offset].union(next.bytes[offset - len]);
                offset += 1;
            }
        }
        if self.lengths & 1 == 1 {
            result.add_wide_firsts(next);
        }
        result
    }

    fn or(mut self, other: &Self) -> Self {
        self.depth = self.depth.min(other.depth);
        for (ours, &theirs) in self.bytes[..self.depth].iter_mut().zip(&other.bytes) {
            *ours = ours.union(theirs);
        }
        self.lengths |= other.lengths;
        self.final_lengths |= other.final_lengths;
        self.add_wide_firsts(other);
        self
    }

    fn add_wide_firsts(&mut self, other: &Self) {
        for set in &other.wide_firsts {
            if !self.wide_firsts.contains(set) {
                self.wide_firsts.push(set.clone());
            }
        }
    }

    pub fn repeated(&self, min: u32, max: Option<u32>) -> Self {
        let further = max.map_or(u32::MAX, |max| max - min);
        self.power(min).then(&self.clone().or(&Self::EMPTY).power(further))
    }

    /// So many words in a row, by repeated squaring. Those after the first `depth` change nothing.
    fn power(&self, count: u32) -> Self {
        match count.min(self.depth as u32) {
            0 => Self::EMPTY,
            1 => self.clone(),
            count => {
                let half = self.power(count / 2);
                half.then(&half).then(&self.power(count % 2))
            }
        }
    }

    pub fn first_bytes(&self) -> ByteSet {
        self.bytes[0]
    }

    /// Whether a word can start with a member of `class`.
    pub fn may_start_with(&self, class: &CharClass) -> bool {
        self.bytes[0].intersects(class.single_bytes())
            || (!class.is_single_byte()
                && self.wide_firsts.iter().any(|it| it.intersects(&class.set)))
    }

    /// A guard that holds before each word of this, and before no word of the `others`. All must
    /// reach to the end of the input.
    pub fn guard(&self, others: &[Self]) -> Option<Vec<ByteAhead>> {
        let mut offsets = Vec::new();
        for other in others {
            let tells_apart = |&offset: &usize| {
                let both_may_end = self.may_end_by(offset) && other.may_end_by(offset);
                !both_may_end && !self.bytes[offset].intersects(other.bytes[offset])
            };
            if !offsets.iter().any(tells_apart) {
                offsets.push((0..self.depth.min(other.depth)).find(tells_apart)?);
            }
        }
        Some(offsets.into_iter().map(|offset| self.test_at(offset)).collect())
    }

    /// A test that each word passes.
    pub fn test_at(&self, offset: usize) -> ByteAhead {
        ByteAhead {
            offset: LookOffset::Bytes(offset),
            bytes: self.bytes[offset],
            allows_end: self.may_end_by(offset),
        }
    }

    fn may_end_by(&self, offset: usize) -> bool {
        (self.lengths | self.final_lengths).trailing_zeros() as usize <= offset
    }
}

/// The bytes that a word of `tree` can hold.
pub fn all_bytes(tree: &Tree) -> ByteSet {
    tree.nodes().fold(ByteSet::default(), |bytes, node| match node {
        Node::Literal(literal) => {
            literal.iter().fold(bytes, |all, &it| all.union(ByteSet::single(it)))
        }
        Node::Class(class) if class.is_single_byte() => bytes.union(class.single_bytes()),
        Node::Class(class) => bytes.union(class.single_bytes()).union(PAST_ASCII),
        _ => bytes,
    })
}
