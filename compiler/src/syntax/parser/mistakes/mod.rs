//! Spellings that `regex-syntax` accepts, but reads as something that their author did not mean.
//!
//! Each literal is checked by itself, before fragments are written out, so that the help can give
//! the whole of it in a form to paste.

mod classes;
mod possessive;

use regex_syntax::ast::{AssertionKind, Ast};

use super::diagnose::place;
use super::foreign;
use crate::Error;

/// Fails at the first mistake in `text`, which parses to `ast`. Unless the call `has_fragments`,
/// `(?&name)` in a class is taken for the list of characters that it is to `regex`.
pub fn check(text: &str, ast: &Ast, has_fragments: bool) -> Result<(), Error> {
    let nodes = nodes(ast);
    classes::check(text, &nodes, has_fragments)?;
    refuse_recursion(text, &nodes)?;
    possessive::check(text, &nodes)
}

/// Every node, in the order of the text.
fn nodes(ast: &Ast) -> Vec<&Ast> {
    let mut nodes = Vec::new();
    let mut pending = vec![ast];
    while let Some(ast) = pending.pop() {
        nodes.push(ast);
        match ast {
            Ast::Group(group) => pending.push(&group.ast),
            Ast::Repetition(repeat) => pending.push(&repeat.ast),
            Ast::Alternation(alternation) => pending.extend(alternation.asts.iter().rev()),
            Ast::Concat(concat) => pending.extend(concat.asts.iter().rev()),
            _ => {}
        }
    }
    nodes
}

/// `(?R)` is recursion in PCRE, and here a flag for line ends. It is meant as the first if it follows
/// some text, and the rest of its group has nothing that the flag could change.
fn refuse_recursion(text: &str, nodes: &[&Ast]) -> Result<(), Error> {
    if !text.contains("(?R)") {
        return Ok(());
    }
    let is_flag = |ast: &&Ast| matches!(ast, Ast::Flags(_)) && &text[place(ast.span())] == "(?R)";
    let Some(index) = nodes.iter().position(is_flag) else { return Ok(()) };
    let (before, after) = nodes.split_at(index);
    let flag = place(after[0].span());
    let groups = before.iter().filter(|ast| matches!(ast, Ast::Group(_)));
    let group_end = groups.map(|group| group.span().end.offset).rfind(|&end| end > flag.end);
    let reach = flag.end..group_end.unwrap_or(text.len());

    let is_about_lines = |ast: &&Ast| match ast {
        Ast::Assertion(it) => matches!(it.kind, AssertionKind::StartLine | AssertionKind::EndLine),
        _ => matches!(ast, Ast::Dot(_)),
    };
    let mut reached = after.iter().take_while(|ast| ast.span().start.offset < reach.end);
    let has_effect = reached.any(is_about_lines) || text[reach].contains("(?&");
    let follows_text =
        before.iter().any(|ast| matches!(ast, Ast::Literal(_) | Ast::ClassBracketed(_)));
    if has_effect || !follows_text {
        return Ok(());
    }
    let note = "here `(?R)` is the flag for `\\r\\n` line ends, and has nothing to change".into();
    Err(Error { note: Some(note), ..foreign::recursion().at(flag) })
}
