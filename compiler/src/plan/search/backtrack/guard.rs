//! *Guards*: what can come next, if the rest of a pattern is to match. They are the FIRST and FOLLOW
//! sets of parsing, and may allow too much but never too little.

use crate::ByteSet;
use crate::syntax::{CharClass, Look, Node, Tree};

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Guard {
    /// One bit for each ASCII byte.
    pub ascii: u128,
    /// One bit for each letter that may be past ASCII, by its number modulo 128.
    pub wide: u128,
    pub has_end: bool,
}

impl Guard {
    pub const NONE: Self = Self { ascii: 0, wide: 0, has_end: false };
    pub const ANY: Self = Self { ascii: u128::MAX, wide: u128::MAX, has_end: true };

    /// `samples` has a symbol of each letter, or is empty if the letters are bytes.
    pub fn of_class(class: &CharClass, samples: &[u32]) -> Self {
        let mut wide = 0;
        if !class.is_ascii() {
            wide = if samples.is_empty() { u128::MAX } else { 0 };
            for (letter, &sample) in samples.iter().enumerate() {
                wide |= u128::from(class.set.contains(sample)) << (letter % 128);
            }
        }
        Self { ascii: class.single_bytes().0[0], wide, has_end: false }
    }

    fn of_byte(byte: u8) -> Self {
        let wide = if byte.is_ascii() { 0 } else { u128::MAX };
        Self { ascii: ByteSet::single(byte).0[0], wide, has_end: false }
    }

    /// The guard of `tree`, given that of what follows it. The tree must not be deep.
    pub fn before(self, tree: &Tree, samples: &[u32]) -> Self {
        match tree.node() {
            Node::Literal(bytes) => Self::of_byte(bytes[0]),
            Node::Class(class) => Self::of_class(class, samples),
            Node::Look(Look::End) => Self { has_end: self.has_end, ..Self::NONE },
            Node::Look(Look::LineEnd) => Self { ascii: self.ascii & 1 << b'\n', wide: 0, ..self },
            Node::Empty | Node::Look(_) | Node::LookAround(_) => self,
            Node::Group(group) => self.before(&group.body, samples),
            Node::Concat(parts) => {
                let optional =
                    parts.iter().take_while(|part| part.properties().min_len == 0).count();
                let leading = parts.iter().take(optional + 1);
                leading.rev().fold(self, |guard, part| guard.before(part, samples))
            }
            Node::Automaton(_) => unreachable!("the parser refuses it in a search"),
            Node::Alternation(branches) => branches
                .iter()
                .map(|branch| self.before(branch, samples))
                .fold(Self::NONE, Self::union),
            Node::Repeat(repeat) => {
                let round = self.before(&repeat.body, samples);
                if repeat.min == 0 { round.union(self) } else { round }
            }
        }
    }

    #[must_use]
    pub fn union(self, other: Self) -> Self {
        Self {
            ascii: self.ascii | other.ascii,
            wide: self.wide | other.wide,
            has_end: self.has_end || other.has_end,
        }
    }

    /// Whether some symbol may be in both.
    pub fn overlaps(self, other: Self) -> bool {
        self.ascii & other.ascii != 0 || self.wide & other.wide != 0
    }
}
