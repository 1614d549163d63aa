//! Patterns that can be read straight through, as most formats with fields can.
//!
//! Such a pattern is a row of literals, repeated classes and optional rows, in which the next byte
//! settles every choice: it is *one-pass*. It may also choose among literals, if none of them starts
//! another. An input then has at most one parse, so priorities do not matter, and the code needs
//! neither states nor tags.

use crate::syntax::sequence::{Element, sequence};
use crate::syntax::{Look, Node, Tree};
use crate::{ByteSet, Symbols};

/// A longer row is left to the tables, for the sake of the build's time.
pub(super) const MAX_STEPS: usize = 100;

/// A choice among more literals than this is left to the tables, which need not try each in turn.
const MAX_CHOICES: usize = 12;

pub enum StraightStep {
    /// Records the position as this slot.
    Mark(usize),
    Literal(Vec<u8>),
    /// One of these literals, of which none starts another.
    OneOf(Vec<Vec<u8>>),
    /// As many bytes of the set as there are, up to `max`.
    Run {
        set: ByteSet,
        min: u32,
        max: Option<u32>,
    },
    /// Steps that are taken if the next byte is in `first`.
    Optional {
        first: ByteSet,
        steps: Vec<StraightStep>,
    },
    /// So many bytes, whatever they are. Only an outline has this step and the next.
    Skip(usize),
    /// All but so many bytes of the input.
    Leave(usize),
}

impl StraightStep {
    pub(super) fn fixed_len(&self) -> Option<usize> {
        match *self {
            Self::Mark(_) => Some(0),
            Self::Literal(ref bytes) => Some(bytes.len()),
            Self::Run { min, max, .. } => (max == Some(min)).then_some(min as usize),
            Self::OneOf(_) | Self::Optional { .. } | Self::Skip(_) | Self::Leave(_) => None,
        }
    }
}

/// The steps that read a pattern, if it is of this kind. `symbols` says what the input is made of.
pub fn steps(pattern: &Tree, symbols: Symbols) -> Option<Vec<StraightStep>> {
    // The bytes of a class such as `(?u:.)` can stand for its characters only in valid UTF-8.
    let is_wide = |node: &Node| matches!(node, Node::Class(class) if !class.is_single_byte());
    if symbols == Symbols::Bytes && pattern.nodes().any(is_wide) {
        return None;
    }
    let mut elements = sequence(pattern);
    // The whole input must match anyway, so anchors at the two ends say nothing.
    let is_part = |element: &Element<'_>| element.part().is_some();
    let last = elements.iter().rposition(is_part);
    remove_anchor(&mut elements, last, Look::End);
    let first = elements.iter().position(is_part);
    remove_anchor(&mut elements, first, Look::Start);

    let mut room = MAX_STEPS;
    let (steps, _) = row(&elements, ByteSet::default(), Nesting::Outermost, &mut room)?;
    Some(steps)
}

fn remove_anchor(elements: &mut Vec<Element<'_>>, index: Option<usize>, anchor: Look) {
    let Some(index) = index else { return };
    if matches!(elements[index].part().map(Tree::node), Some(&Node::Look(look)) if look == anchor) {
        elements.remove(index);
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Nesting {
    Outermost,
    InsideOptional,
}

/// The steps of a row, and the bytes that can come first when it is read. It works backwards, so
/// that it always knows the bytes that can `follow`.
fn row(
    elements: &[Element<'_>],
    mut follow: ByteSet,
    nesting: Nesting,
    room: &mut usize,
) -> Option<(Vec<StraightStep>, ByteSet)> {
    *room = room.checked_sub(elements.len())?;
    let mut steps = Vec::new();
    for &element in elements.iter().rev() {
        let part = match element {
            Element::Part(part) => part,
            Element::Slot(slot) => {
                steps.push(StraightStep::Mark(slot));
                continue;
            }
        };
        let (body, min, max) = match part.node() {
            Node::Repeat(repeat) => (&repeat.body, repeat.min, repeat.max),
            _ => (part, 1, Some(1)),
        };
        let (step, first) = match (body.node(), byte_set(body, min, max)) {
            (Node::Empty, _) => continue,
            (Node::Literal(bytes), _) if (min, max) == (1, Some(1)) => {
                (StraightStep::Literal(bytes.clone()), ByteSet::single(bytes[0]))
            }
            (Node::Alternation(choices), _) if (min, max) == (1, Some(1)) => one_of(choices)?,
            (_, Some(set)) => (StraightStep::Run { set, min, max }, set),
            _ => {
                let is_optional = (min, max) == (0, Some(1)) && body.properties().min_len > 0;
                if !is_optional || nesting != Nesting::Outermost {
                    return None;
                }
                let (steps, first) = row(&sequence(body), follow, Nesting::InsideOptional, room)?;
                (StraightStep::Optional { first, steps }, first)
            }
        };
        // Where the part may or may not go on, the next byte must tell.
        let overlaps = first.minus(follow) != first;
        if overlaps && max != Some(min) {
            return None;
        }
        follow = if min == 0 { first.union(follow) } else { first };
        steps.push(step);
    }
    steps.reverse();
    Some((steps, follow))
}

/// The step for a choice among literals, and the bytes that they start with.
fn one_of(choices: &[Tree]) -> Option<(StraightStep, ByteSet)> {
    if choices.len() > MAX_CHOICES {
        return None;
    }
    let mut literals: Vec<Vec<u8>> = Vec::new();
    let mut first = ByteSet::default();
    for choice in choices {
        let Node::Literal(bytes) = choice.node() else { return None };
        if literals.iter().any(|other| other.starts_with(bytes) || bytes.starts_with(other)) {
            return None;
        }
        first.insert(bytes[0]);
        literals.push(bytes.clone());
    }
    Some((StraightStep::OneOf(literals), first))
}

/// The bytes of a class that is repeated `min` to `max` times, if counting them is as good as counting its
/// characters.
fn byte_set(body: &Tree, min: u32, max: Option<u32>) -> Option<ByteSet> {
    match body.node() {
        Node::Literal(bytes) if bytes.len() == 1 => Some(ByteSet::single(bytes[0])),
        Node::Class(class) if class.is_single_byte() => Some(class.single_bytes()),
        Node::Class(class) if min <= 1 && max.is_none() && class.has_all_past_ascii() => {
            Some(class.single_bytes().union(ByteSet::range(0x80, 0xFF)))
        }
        _ => None,
    }
}
