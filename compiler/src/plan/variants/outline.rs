//! Finding the groups of an input that is already known to match.
//!
//! The kernels of `dfa!` are much quicker than a tagged DFA on a long input, but they find no groups.
//! Once they have accepted it, though, a part of the pattern need not be checked again. It is enough
//! to know where it ends, and often that is at the first byte that it cannot hold:
//!
//! ```text
//! pattern    (?<host>[a-z]+(\.[a-z]+)+)    :    (?<path>(/[a-z]*)*)
//! outline    while a-z or a dot            1    to the end
//! ```
//!
//! That is right if no such byte can come next. Every way of matching then puts the part's end at the
//! same place, so priorities do not matter.

use super::straight::{MAX_STEPS, StraightStep};
use crate::ByteSet;
use crate::syntax::sequence::{Element, sequence};
use crate::syntax::{Node, Repeat, Tree};

/// The groups that fields are taken from.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum WantedGroups {
    All,
    Named,
}

/// The steps that find the wanted groups, if the pattern has an outline.
pub fn steps(pattern: &Tree, wanted: WantedGroups) -> Option<Vec<StraightStep>> {
    let at_end = Sequel { first: ByteSet::default(), len: Some(0) };
    let mut outliner = Outliner { wanted, room: MAX_STEPS };
    Some(outliner.row(&sequence(pattern), at_end)?.0)
}

/// What is known of the rest of the input.
#[derive(Clone, Copy)]
struct Sequel {
    /// The bytes that it can start with.
    first: ByteSet,
    /// Its length, if that is always the same.
    len: Option<usize>,
}

struct Outliner {
    wanted: WantedGroups,
    /// The elements that may still be taken.
    room: usize,
}

impl Outliner {
    /// The steps of a row, and what is known of the input from its start on. It works backwards, so
    /// that it always knows the sequel.
    fn row(
        &mut self,
        elements: &[Element<'_>],
        mut sequel: Sequel,
    ) -> Option<(Vec<StraightStep>, Sequel)> {
        self.room = self.room.checked_sub(elements.len())?;
        let mut steps = Vec::new();
        let mut stretch = OutlineStretch::new(0, sequel);
        for &element in elements.iter().rev() {
            let part = match element {
                Element::Part(part) => part,
                Element::Slot(slot) => {
                    steps.push(StraightStep::Mark(slot));
                    stretch = OutlineStretch::new(steps.len(), sequel);
                    continue;
                }
            };
            let bytes = PartBytes::of(part);
            let before = Sequel {
                first: if bytes.is_nullable {
                    bytes.first.union(sequel.first)
                } else {
                    bytes.first
                },
                len: sequel.len.zip(part.fixed_len()).and_then(|(a, b)| a.checked_add(b)),
            };
            if self.has_wanted_group(part) {
                steps.push(self.optional(part, bytes, sequel)?);
                stretch = OutlineStretch::new(steps.len(), before);
            } else {
                stretch.bytes = stretch.bytes.union(bytes.all);
                let own_step = part.fixed_len().map(StraightStep::Skip);
                match own_step.or_else(|| pass_over(bytes.all, sequel)) {
                    Some(step) => steps.push(step),
                    // The part's own end cannot be found, but nothing needs it.
                    None => {
                        steps.truncate(stretch.first_step);
                        steps.push(pass_over(stretch.bytes, stretch.sequel)?);
                    }
                }
            }
            sequel = before;
        }
        steps.reverse();
        Some((steps, sequel))
    }

    /// The step for a part that holds groups. It must be optional, and the next byte must tell
    /// whether it is there.
    fn optional(&mut self, part: &Tree, bytes: PartBytes, sequel: Sequel) -> Option<StraightStep> {
        let Node::Repeat(Repeat { body, min: 0, max: Some(1), .. }) = part.node() else {
            return None;
        };
        if body.properties().min_len == 0 || bytes.first.intersects(sequel.first) {
            return None;
        }
        let (steps, _) = self.row(&sequence(body), sequel)?;
        Some(StraightStep::Optional { first: bytes.first, steps })
    }

    fn has_wanted_group(&self, part: &Tree) -> bool {
        part.nodes().any(|node| match node {
            Node::Group(group) => self.wanted == WantedGroups::All || group.name.is_some(),
            _ => false,
        })
    }
}

/// The parts from the current one up to the next place that has to be found.
struct OutlineStretch {
    /// The number of the steps that come after it.
    first_step: usize,
    bytes: ByteSet,
    sequel: Sequel,
}

impl OutlineStretch {
    fn new(first_step: usize, sequel: Sequel) -> Self {
        Self { first_step, bytes: ByteSet::default(), sequel }
    }
}

/// The step over some text made of `bytes`, if its end can be found.
fn pass_over(bytes: ByteSet, sequel: Sequel) -> Option<StraightStep> {
    if let Some(len) = sequel.len {
        return Some(StraightStep::Leave(len));
    }
    (!bytes.intersects(sequel.first)).then_some(StraightStep::Run { set: bytes, min: 0, max: None })
}

/// The bytes that the text of a part may start with, and may hold. For a class they take in all the
/// bytes past ASCII, or none.
#[derive(Clone, Copy, Default)]
struct PartBytes {
    first: ByteSet,
    all: ByteSet,
    is_nullable: bool,
}

impl PartBytes {
    fn of(part: &Tree) -> Self {
        part.fold(|tree, children: Vec<Self>| {
            let mut bytes = Self { is_nullable: tree.properties().min_len == 0, ..Self::default() };
            match tree.node() {
                Node::Literal(literal) => {
                    bytes.first = ByteSet::single(literal[0]);
                    literal.iter().for_each(|&byte| bytes.all.insert(byte));
                }
                Node::Class(class) => {
                    bytes.all = class.single_bytes();
                    if !class.is_ascii() {
                        bytes.all = bytes.all.union(ByteSet::range(0x80, 0xFF));
                    }
                    bytes.first = bytes.all;
                }
                _ => {}
            }
            let mut may_be_first = true;
            for child in children {
                bytes.all = bytes.all.union(child.all);
                if may_be_first {
                    bytes.first = bytes.first.union(child.first);
                }
                may_be_first &= child.is_nullable || !matches!(tree.node(), Node::Concat(_));
            }
            bytes
        })
    }
}
