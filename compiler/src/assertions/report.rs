//! Checking each operand of an expression, and the error for a dead branch.

use std::collections::BTreeSet;

use super::dead_branch::{BranchChecker, DeadBranch};
use super::scope::Scope;
use crate::error::{Replacement, replaced, rewritten};
use crate::syntax::{Mark, MarkKind, may_have_assertion};
use crate::{Budget, EdgeList, Error, Expression, Limits, Parser, PatternId, Term};

/// The help mends at most so many assertions, since each takes another check.
const MAX_MENDED: usize = 8;

/// A dead branch, with the marks of its operand.
struct Finding {
    marks: Vec<Mark>,
    dead: DeadBranch,
}

/// Fails if an assertion keeps a pattern of `expression`, or a branch of one, from ever matching. A
/// pattern that is invalid or passes a limit is left for its compilation to report.
pub fn check_assertions(
    expression: &Expression,
    scope: Scope,
    limits: Limits,
) -> Result<(), Error> {
    for operand in operands(expression) {
        if let Some(finding) = find(expression, &operand, scope, limits) {
            let mended = mend(expression, &finding, |it| find(it, &operand, scope, limits));
            return Err(finding.error(expression, mended));
        }
    }
    Ok(())
}

/// Sets and lexers have no terms. There, each pattern but the fragments is an operand.
fn operands(expression: &Expression) -> Vec<EdgeList> {
    if expression.terms.is_empty() {
        let count = expression.own_patterns().len();
        return (0..count).map(PatternId).map(EdgeList::single).collect();
    }
    let operand = |term: &Term| match term {
        Term::Operand(operand) => Some(operand.clone()),
        Term::Not | Term::Binary(_) => None,
    };
    expression.terms.iter().filter_map(operand).collect()
}

fn find(
    expression: &Expression,
    operand: &EdgeList,
    scope: Scope,
    limits: Limits,
) -> Option<Finding> {
    if !is_worth_checking(expression, operand) {
        return None;
    }
    let budget = &mut Budget::new(limits);
    let mut parser = Parser::new(expression).ok()?;
    parser.requires_utf8 = false;
    let (marked, marks) = parser.marked_operand(operand, budget).ok()?;
    let dead = BranchChecker::new(expression, &marks, budget).find(&marked, scope).ok()??;
    Some(Finding { marks, dead })
}

fn is_worth_checking(expression: &Expression, operand: &EdgeList) -> bool {
    let text = |id: PatternId| expression.patterns[id.0].text.as_str();
    operand.edges.iter().any(|&(_, id, _)| {
        let mut own = text(id);
        // Anchors around a lone pattern always can hold.
        if operand.as_single().is_some() {
            own = own.strip_prefix('^').unwrap_or(own);
            own = own.strip_suffix('$').unwrap_or(own);
        }
        let mut fragments = expression.fragments.iter().map(|it| text(it.pattern));
        may_have_assertion(own) || (own.contains("(?&") && fragments.any(may_have_assertion))
    })
}

/// The guilty literal, with each of its assertions as it was probably meant.
fn mend(
    expression: &Expression,
    finding: &Finding,
    find_again: impl Fn(&Expression) -> Option<Finding>,
) -> Option<String> {
    let id = finding.assertion().pattern;
    let mut mended = expression.clone();
    mended.patterns[id.0].text = finding.as_meant(expression)?;
    for _ in 1..MAX_MENDED {
        let next = find_again(&mended).filter(|next| next.assertion().pattern == id);
        let Some(text) = next.and_then(|next| next.as_meant(&mended)) else { break };
        mended.patterns[id.0].text = text;
    }
    Some(rewritten(&mended.patterns[id.0].text, Vec::new()))
}

impl Finding {
    fn assertion(&self) -> &Mark {
        &self.marks[self.dead.assertion]
    }

    /// The literal that holds the assertion.
    fn literal<'a>(&self, expression: &'a Expression) -> &'a str {
        &expression.patterns[self.assertion().pattern.0].text
    }

    /// That literal as it was probably meant, if the assertion looks like a character.
    fn as_meant(&self, expression: &Expression) -> Option<String> {
        let literal = self.literal(expression);
        let Mark { pattern, place, .. } = self.assertion();
        let (before, after) = (&literal[..place.start], &literal[place.end..]);
        if before.ends_with("(?m:") || before.ends_with("(?mR:") {
            return None;
        }
        // An anchor beside a line break, even one in a group, was meant for a line.
        let before = before.trim_end_matches([')', '+', '*', '?']);
        let after = after.trim_start_matches(['(', ')', '[', '?', ':']);
        let replacement = match &literal[place.clone()] {
            "$" if after.starts_with(r"\r") || after.starts_with('\r') => "(?mR:$)",
            "$" if after.starts_with(r"\n") || after.starts_with('\n') => "(?m:$)",
            "^" if before.ends_with(r"\n") || before.ends_with('\n') => "(?m:^)",
            "$" => r"\$",
            "^" => r"\^",
            r"\<" | r"\>" => return Some(self.with_plain_angle_brackets(literal, *pattern)),
            _ => return None,
        };
        Some(replaced(literal, vec![Replacement::new(place.clone(), replacement)]))
    }

    /// Whoever has escaped one angle bracket has escaped them all.
    fn with_plain_angle_brackets(&self, literal: &str, id: PatternId) -> String {
        let own = self.marks.iter().filter(|mark| mark.pattern == id);
        let brackets = own.filter(|mark| [r"\<", r"\>"].contains(&&literal[mark.place.clone()]));
        // A fragment is marked once for each use.
        let starts: BTreeSet<usize> = brackets.map(|mark| mark.place.start).collect();
        replaced(literal, starts.into_iter().map(|at| Replacement::new(at..at + 1, "")).collect())
    }

    fn error(&self, expression: &Expression, mended: Option<String>) -> Error {
        let Mark { pattern, place, .. } = self.assertion();
        let subject = match self.marks[self.dead.branch].kind {
            MarkKind::Whole => "this pattern",
            _ => "a branch of this pattern",
        };
        let (name, advice) = describe(&self.literal(expression)[place.clone()]);
        let cause = format!("{subject} can never match: {name} cannot hold here");
        let help = match mended {
            Some(mended) => format!("{advice}, so write `{mended}`"),
            None => format!(r"{advice}; to match nothing on purpose, write `[^\s\S]`"),
        };
        Error::new(cause, help).at(place.clone()).in_pattern(*pattern)
    }
}

/// What to call an assertion, and what to do about it.
fn describe(assertion: &str) -> (String, &'static str) {
    let (meaning, advice) = match assertion {
        "$" => (
            "the anchor",
            r"a dollar sign is `\$`, and the end of a line `(?m:$)`, or before `\r` `(?mR:$)`",
        ),
        "^" => ("the anchor", r"a caret is `\^`, and the start of a line `(?m:^)`"),
        r"\<" => ("the word start", "an angle bracket takes no backslash"),
        r"\>" => ("the word end", "an angle bracket takes no backslash"),
        r"\A" | r"\z" => ("the anchor", "move it or remove it"),
        _ if assertion.starts_with('\\') => {
            ("the assertion", r"compare what stands beside it with `\w`, or remove it")
        }
        _ => return ("the look-around".into(), "make it agree with the text beside it"),
    };
    (format!("{meaning} `{assertion}`"), advice)
}
