//! Getting look-around past `regex-syntax`, which refuses it.
//!
//! Each one is parsed as a plain group, whose opening has the same length. It is then made a capturing
//! group with a number that no real one has, because translation leaves those intact.

use std::collections::BTreeMap;
use std::ops::Range;

use regex_syntax::ast::{Ast, GroupKind};

use super::diagnose::{self, place};
use crate::syntax::{LookAroundKind, LookSide};
use crate::{Budget, Error};

struct Form {
    opening: &'static str,
    /// The opening of a group that does not capture. Its flag is never applied.
    stand_in: &'static str,
    kind: LookAroundKind,
}

const fn form(opening: &'static str, side: LookSide, is_negated: bool) -> Form {
    let stand_in = if matches!(side, LookSide::Ahead) { "(?:" } else { "(?U:" };
    Form { opening, stand_in, kind: LookAroundKind { side, is_negated } }
}

const FORMS: [Form; 4] = [
    form("(?=", LookSide::Ahead, false),
    form("(?!", LookSide::Ahead, true),
    form("(?<=", LookSide::Behind, false),
    form("(?<!", LookSide::Behind, true),
];

/// The number of the groups that stand for the first of the [`FORMS`]. The others follow.
const FIRST_NUMBER: u32 = u32::MAX - FORMS.len() as u32;

/// The look-around that a capturing group with this number stands for, if any.
pub fn kind_of_group(number: u32) -> Option<LookAroundKind> {
    Some(FORMS.get(number.checked_sub(FIRST_NUMBER)? as usize)?.kind)
}

/// Parses a pattern that may have look-around.
pub fn parse(text: &str, budget: &Budget) -> Result<Ast, Error> {
    if FORMS.iter().all(|form| !text.contains(form.opening)) {
        return diagnose::parse(text, budget);
    }
    // An opening may also stand in a class or a comment, or after a backslash. With a letter for its
    // `?` it is valid anywhere, and the parser then says where the real ones are.
    let mut disguised = text.to_owned();
    for Form { opening, .. } in &FORMS {
        disguised = disguised.replace(opening, &opening.replace('?', "a"));
    }
    let mut forms = BTreeMap::new();
    let mut plain = text.to_owned();
    for_each_group(&mut diagnose::parse(&disguised, budget)?, |place, _| {
        let rest = &text[place.start..];
        if let Some(index) = FORMS.iter().position(|form| rest.starts_with(form.opening)) {
            let stand_in = FORMS[index].stand_in;
            plain.replace_range(place.start..place.start + stand_in.len(), stand_in);
            forms.insert(place.start, index as u32);
        }
    });

    let mut ast = diagnose::parse(&plain, budget)?;
    for_each_group(&mut ast, |place, kind| {
        if let Some(index) = forms.get(&place.start) {
            *kind = GroupKind::CaptureIndex(FIRST_NUMBER + index);
        }
    });
    Ok(ast)
}

/// Fails if a look-around holds a capturing group.
pub fn refuse_inner_groups(ast: &mut Ast) -> Result<(), Error> {
    let mut inside_until = 0;
    let mut culprit = None;
    for_each_group(ast, |place, kind| match kind {
        GroupKind::NonCapturing(_) => {}
        GroupKind::CaptureIndex(number) if kind_of_group(*number).is_some() => {
            inside_until = inside_until.max(place.end);
        }
        _ if place.start < inside_until => drop(culprit.get_or_insert(place)),
        _ => {}
    });
    let Some(place) = culprit else { return Ok(()) };
    let help = "write `(?:...)`; to capture this text, match it outside the look-around";
    Err(Error::new("a group inside a look-around cannot capture", help).at(place))
}

/// Shows `visit` the place and the kind of each group, in the order of their opening parentheses.
fn for_each_group(ast: &mut Ast, mut visit: impl FnMut(Range<usize>, &mut GroupKind)) {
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
