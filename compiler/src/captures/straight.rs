//! Patterns that can be read straight through, as most formats with fields can.
//!
//! Such a pattern is a row of literals, repeated classes and optional rows, in which the next byte
//! settles every choice. An input then has at most one parse, so priorities do not matter, and the
//! code needs neither states nor tags.

use regex_syntax::hir::{Class, ClassUnicode, Hir, HirKind, Look, Repetition};

use crate::ByteSet;
use crate::search::spine::{Vertebra, spine};

/// A longer row is left to the tables, for the sake of the build's time.
const MAX_STEPS: usize = 100;

pub enum Step {
    /// Records the position as this slot.
    Mark(usize),
    Literal(Box<[u8]>),
    /// As many bytes of the set as there are, up to `max`.
    Run {
        set: ByteSet,
        min: u32,
        max: Option<u32>,
    },
    /// Steps that are taken if the next byte is in `first`. They hold no further `Optional`.
    Optional {
        first: ByteSet,
        steps: Vec<Step>,
    },
}

impl Step {
    pub(super) fn fixed_len(&self) -> Option<usize> {
        match *self {
            Self::Mark(_) => Some(0),
            Self::Literal(ref bytes) => Some(bytes.len()),
            Self::Run { min, max, .. } => (max == Some(min)).then_some(min as usize),
            Self::Optional { .. } => None,
        }
    }
}

/// The steps that read a pattern over valid UTF-8, if it is of this kind.
pub fn steps(pattern: &Hir) -> Option<Vec<Step>> {
    let mut room = MAX_STEPS;
    Some(row(pattern, ByteSet::default(), true, &mut room)?.0)
}

/// Works backwards, knowing the bytes that can `follow`. Also gives those that can come first.
fn row(
    hir: &Hir,
    mut follow: ByteSet,
    is_outermost: bool,
    room: &mut usize,
) -> Option<(Vec<Step>, ByteSet)> {
    let (mut steps, spine) = (Vec::new(), spine(hir));
    let is_part = |vertebra: &Vertebra<'_>| matches!(vertebra, Vertebra::Part(_));
    // The whole input matches anyway, so these say nothing.
    let anchors = [
        (spine.iter().position(is_part), Look::Start),
        (spine.iter().rposition(is_part), Look::End),
    ];
    for (index, vertebra) in spine.into_iter().enumerate().rev() {
        *room = room.checked_sub(1)?;
        let part = match vertebra {
            Vertebra::Part(part) => part,
            Vertebra::Slot(slot) => {
                steps.push(Step::Mark(slot));
                continue;
            }
        };
        let (sub, min, max) = match part.kind() {
            &HirKind::Look(look) if is_outermost && anchors.contains(&(Some(index), look)) => {
                continue;
            }
            HirKind::Repetition(Repetition { sub, min, max, .. }) => (&**sub, *min, *max),
            _ => (part, 1, Some(1)),
        };
        let (step, first) = match (sub.kind(), byte_set(sub, min, max)) {
            (HirKind::Empty, _) => continue,
            (HirKind::Literal(literal), _) if (min, max) == (1, Some(1)) => {
                (Step::Literal(literal.0.clone()), ByteSet::single(literal.0[0]))
            }
            (_, Some(set)) => (Step::Run { set, min, max }, set),
            _ if is_outermost && (min, max) == (0, Some(1)) => {
                sub.properties().minimum_len().filter(|&len| len > 0)?;
                let (steps, first) = row(sub, follow, false, room)?;
                (Step::Optional { first, steps }, first)
            }
            _ => return None,
        };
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

/// The bytes of a class, if counting them is as good as counting its characters.
fn byte_set(hir: &Hir, min: u32, max: Option<u32>) -> Option<ByteSet> {
    let ranges: Vec<(u8, u8)> = match hir.kind() {
        HirKind::Literal(literal) if literal.0.len() == 1 => vec![(literal.0[0], literal.0[0])],
        HirKind::Class(Class::Bytes(class)) => {
            class.iter().map(|range| (range.start(), range.end())).collect::<Vec<_>>()
        }
        HirKind::Class(Class::Unicode(class)) if class.is_ascii() => ascii_ranges(class),
        HirKind::Class(Class::Unicode(class))
            if min <= 1 && max.is_none() && has_all_past_ascii(class) =>
        {
            [ascii_ranges(class), vec![(0x80, 0xFF)]].concat()
        }
        _ => return None,
    };
    let sets = ranges.into_iter().map(|(first, last)| ByteSet::range(first, last));
    Some(sets.fold(ByteSet::default(), ByteSet::union))
}

pub(super) fn has_all_past_ascii(class: &ClassUnicode) -> bool {
    let mut rest = class.clone();
    rest.negate();
    rest.is_ascii()
}

pub(super) fn ascii_ranges(class: &ClassUnicode) -> Vec<(u8, u8)> {
    let ascii = class.iter().filter(|range| range.start().is_ascii());
    ascii.map(|range| (range.start() as u8, range.end().min('\x7F') as u8)).collect::<Vec<_>>()
}
