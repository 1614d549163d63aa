//! Getting look-around and atomic groups past `regex-syntax`, which refuses them.
//!
//! Each one is parsed as a plain group, whose opening has the same length. It is then made a capturing
//! group with a number that no real one has, because translation leaves those intact.

use std::collections::BTreeMap;
use std::ops::Range;

use regex_syntax::ast::{Ast, GroupKind};

use super::diagnose::{self, place};
use crate::syntax::{LookAroundKind, LookSide};
use crate::{Budget, Error};

/// A group that `regex-syntax` lacks.
#[derive(Clone, Copy)]
pub enum Extension {
    LookAround(LookAroundKind),
    /// It opens at this offset in the pattern.
    Atomic(usize),
    /// It holds the [`PROBE`], and stands for the fragment with this index, which has operators.
    Fragment(usize),
}

/// A pattern whose meaning every flag changes, so that its translation shows whether any is in force.
pub const PROBE: &str = r"k*(?u:.)\b^";

pub const ATOMIC_OPENING: &str = "(?>";

const fn look_around(side: LookSide, is_negated: bool) -> LookAroundKind {
    LookAroundKind { side, is_negated }
}

const LOOK_AROUNDS: [(&str, LookAroundKind); 4] = [
    ("(?=", look_around(LookSide::Ahead, false)),
    ("(?!", look_around(LookSide::Ahead, true)),
    ("(?<=", look_around(LookSide::Behind, false)),
    ("(?<!", look_around(LookSide::Behind, true)),
];

/// The number of the groups that stand for the first of the [`LOOK_AROUNDS`]. The others follow, and
/// then comes a number for each offset at which an atomic group may open.
const FIRST_NUMBER: u32 = 1 << 31;

/// The number of the groups that stand for the first fragment.
const FIRST_FRAGMENT_NUMBER: u32 = 3 << 30;

impl Extension {
    pub fn number_of_fragment(index: usize) -> u32 {
        FIRST_FRAGMENT_NUMBER + index as u32
    }

    /// What a capturing group with this number stands for, unless it is a real one.
    pub fn of_number(number: u32) -> Option<Self> {
        if let Some(index) = number.checked_sub(FIRST_FRAGMENT_NUMBER) {
            return Some(Self::Fragment(index as usize));
        }
        let index = number.checked_sub(FIRST_NUMBER)? as usize;
        Some(match LOOK_AROUNDS.get(index) {
            Some(&(_, kind)) => Self::LookAround(kind),
            None => Self::Atomic(index - LOOK_AROUNDS.len()),
        })
    }

    pub fn of_group(kind: &GroupKind) -> Option<Self> {
        match *kind {
            GroupKind::CaptureIndex(number) => Self::of_number(number),
            _ => None,
        }
    }
}

pub fn look_around_openings() -> impl Iterator<Item = &'static str> {
    LOOK_AROUNDS.into_iter().map(|(opening, _)| opening)
}

fn openings() -> impl Iterator<Item = &'static str> {
    look_around_openings().chain([ATOMIC_OPENING])
}

/// Parses a pattern that may have extensions.
pub fn parse(text: &str, budget: &Budget) -> Result<Ast, Error> {
    if openings().all(|opening| !text.contains(opening)) {
        return diagnose::parse(text, budget);
    }
    // An opening may also stand in a class or a comment, or after a backslash. With a letter for its
    // `?` it is valid anywhere, and the parser then says where the real ones are.
    let mut disguised = text.to_owned();
    for opening in openings() {
        disguised = disguised.replace(opening, &opening.replace('?', "a"));
    }
    let mut numbers = BTreeMap::new();
    let mut plain = text.to_owned();
    for_each_group(&mut diagnose::parse(&disguised, budget)?, |Range { start, .. }, _| {
        let found = openings().enumerate().find(|(_, opening)| text[start..].starts_with(opening));
        let Some((index, opening)) = found else { return };
        // The flag only makes up the length, and is never applied.
        let stand_in = if opening.len() == "(?:".len() { "(?:" } else { "(?U:" };
        plain.replace_range(start..start + stand_in.len(), stand_in);
        let index = if opening == ATOMIC_OPENING { index + start } else { index };
        numbers.insert(start, FIRST_NUMBER + index as u32);
    });

    let mut ast = diagnose::parse(&plain, budget)?;
    for_each_group(&mut ast, |place, kind| {
        if let Some(&number) = numbers.get(&place.start) {
            *kind = GroupKind::CaptureIndex(number);
        }
    });
    Ok(ast)
}

/// Fails if a group would have to capture inside a look-around. One inside a negative look-around
/// never takes part in a match, so it may stay.
pub fn refuse_inner_groups(ast: &mut Ast) -> Result<(), Error> {
    let mut positive_until = 0;
    let mut negative_until = 0;
    let mut culprit = None;
    for_each_group(ast, |place, kind| match Extension::of_group(kind) {
        Some(Extension::LookAround(LookAroundKind { is_negated, .. })) => {
            let until = if is_negated { &mut negative_until } else { &mut positive_until };
            *until = place.end.max(*until);
        }
        Some(Extension::Atomic(_) | Extension::Fragment(_)) => {}
        None if matches!(kind, GroupKind::NonCapturing(_)) => {}
        None if (negative_until..positive_until).contains(&place.start) => {
            culprit.get_or_insert(place);
        }
        None => {}
    });
    let Some(place) = culprit else { return Ok(()) };
    let help = "write `(?:...)`; to capture this text, match it outside the look-around";
    Err(Error::new("a group inside a positive look-around cannot capture", help).at(place))
}

/// Shows `visit` the place and the kind of each group, in the order of their opening parentheses.
pub fn for_each_group(ast: &mut Ast, mut visit: impl FnMut(Range<usize>, &mut GroupKind)) {
    let mut pending = vec![ast];
    while let Some(ast) = pending.pop() {
        match ast {
            Ast::Group(group) => {
                visit(place(&group.span), &mut group.kind);
                pending.push(&mut group.ast);
            }
            Ast::Repetition(repeat) => pending.push(&mut repeat.ast),
            Ast::Alternation(alternation) => pending.extend(alternation.asts.iter_mut().rev()),
            Ast::Concat(concat) => pending.extend(concat.asts.iter_mut().rev()),
            _ => {}
        }
    }
}
