//! Marks that lead from a tree back to the text, for the check of a pattern's assertions.
//!
//! Translation forgets places, but keeps capturing groups. So a mark is a group, whose number is its
//! index in a list. An assertion is wrapped in one. A branch gets an empty one in front of it, because
//! a group around it would end the flags that the branch sets for those after it.

use std::ops::Range;

use regex_syntax::ast::{self, Ast, GroupKind, RepetitionKind, RepetitionRange};

use super::diagnose::place;
use super::extensions::{Extension, for_each_group, look_around_openings};
use super::fragments::Expanded;
use crate::PatternId;

/// A part of a pattern. Marks are listed in the order of the text.
pub struct Mark {
    pub kind: MarkKind,
    /// The literal that the part is written in, and its place there.
    pub pattern: PatternId,
    pub place: Range<usize>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum MarkKind {
    /// All of a pattern.
    Whole,
    /// One of an alternation's, or the body of a look-around.
    Branch,
    /// What stands before `?`.
    Optional,
    /// The body of any other repeat that may have no round.
    Repeated,
    /// An anchor, a word boundary or a look-around.
    Assertion,
}

/// Whether `text` may hold an assertion. This errs towards yes, and spares most patterns a parse.
pub fn may_have_assertion(text: &str) -> bool {
    let escapes = [r"\A", r"\z", r"\b", r"\B", r"\<", r"\>", r"\[^", "$"];
    let has_caret = text.match_indices('^').any(|(at, _)| !text[..at].ends_with('['));
    has_caret || escapes.into_iter().chain(look_around_openings()).any(|it| text.contains(it))
}

/// Replaces the pattern's own groups with marks, and adds those to `marks`.
pub fn insert(ast: &mut Ast, expanded: &Expanded, marks: &mut Vec<Mark>) {
    let span = *ast.span();
    for_each_group(ast, |_, kind| {
        if Extension::of_group(kind).is_none() && !matches!(kind, GroupKind::NonCapturing(_)) {
            *kind = GroupKind::NonCapturing(ast::Flags { span, items: Vec::new() });
        }
    });
    let mut pending = vec![(ast, Some(MarkKind::Whole))];
    while let Some((mut ast, kind)) = pending.pop() {
        let mut add = |kind, ast: &Ast| {
            let (pattern, place) = expanded.source_of(place(ast.span()));
            marks.push(Mark { kind, pattern, place });
            marks.len() as u32 - 1
        };
        if let Some(kind) = kind {
            ast = put_mark_before(add(kind, ast), ast);
        }
        if is_assertion(ast) {
            ast = put_mark_around(add(MarkKind::Assertion, ast), ast);
        }
        pending.extend(children(ast).into_iter().rev());
    }
}

fn is_assertion(ast: &Ast) -> bool {
    match ast {
        Ast::Group(group) => {
            matches!(Extension::of_group(&group.kind), Some(Extension::LookAround(_)))
        }
        _ => matches!(ast, Ast::Assertion(_)),
    }
}

/// The children of a node, each with the mark that it is to have in front.
fn children(ast: &mut Ast) -> Vec<(&mut Ast, Option<MarkKind>)> {
    match ast {
        Ast::Group(group) => match Extension::of_group(&group.kind) {
            // A mark would make the body more than a repeat of one symbol, or another than the probe.
            Some(Extension::Atomic(_) | Extension::Fragment(_)) => Vec::new(),
            extension => vec![(&mut *group.ast, extension.map(|_| MarkKind::Branch))],
        },
        Ast::Repetition(repeat) => {
            let kind = match repeat.op.kind {
                RepetitionKind::ZeroOrOne => Some(MarkKind::Optional),
                RepetitionKind::ZeroOrMore
                | RepetitionKind::Range(
                    RepetitionRange::AtLeast(0) | RepetitionRange::Bounded(0, _),
                ) => Some(MarkKind::Repeated),
                _ => None,
            };
            vec![(&mut *repeat.ast, kind)]
        }
        Ast::Alternation(alternation) => {
            alternation.asts.iter_mut().map(|branch| (branch, Some(MarkKind::Branch))).collect()
        }
        Ast::Concat(concat) => concat.asts.iter_mut().map(|part| (part, None)).collect(),
        _ => Vec::new(),
    }
}

/// Returns the node in its new position.
fn put_mark_before(number: u32, ast: &mut Ast) -> &mut Ast {
    let span = *ast.span();
    let asts = vec![group(number, Ast::empty(span)), std::mem::replace(ast, Ast::empty(span))];
    *ast = Ast::concat(ast::Concat { span, asts });
    let Ast::Concat(concat) = ast else { unreachable!("it has just been made one") };
    &mut concat.asts[1]
}

/// Returns the node in its new position.
fn put_mark_around(number: u32, ast: &mut Ast) -> &mut Ast {
    let span = *ast.span();
    *ast = group(number, std::mem::replace(ast, Ast::empty(span)));
    let Ast::Group(group) = ast else { unreachable!("it has just been made one") };
    &mut group.ast
}

fn group(number: u32, body: Ast) -> Ast {
    let kind = GroupKind::CaptureIndex(number);
    Ast::group(ast::Group { span: *body.span(), kind, ast: Box::new(body) })
}
