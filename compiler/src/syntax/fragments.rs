//! `(?&name)`: a pattern with its fragments written out, and the way back to the literals.
//!
//! A fragment stands in a group of its own. Flags reach into it as into any group, except `x`,
//! which is about how a literal is spelled.

use std::convert::Infallible;
use std::ops::Range;

use regex_syntax::ast::{self, Ast, GroupKind};

use super::{place, syntax_tree};
use crate::limits::Growth;
use crate::{Budget, Error, Expression, PatternId};

/// Writes out the patterns of one expression.
pub struct Expander<'a> {
    expression: &'a Expression,
    /// The edits to each pattern, once it has been met.
    edits: Vec<Option<Vec<Edit>>>,
}

#[derive(Clone)]
struct Edit {
    place: Range<usize>,
    /// The fragment to put here. `None` drops a group's name, as a fragment may be used twice.
    fragment: Option<PatternId>,
}

pub struct Expanded {
    pub text: String,
    /// Where each piece starts in `text`, its literal, and its place there.
    pieces: Vec<(usize, PatternId, Range<usize>)>,
}

impl Expanded {
    /// Moves an error from the expanded text to the literal that it came from.
    pub fn trace(&self, error: Error) -> Error {
        let start = error.place.as_ref().map_or(0, |place| place.start);
        let Some((at, id, piece)) = self.pieces.iter().rfind(|piece| piece.0 <= start) else {
            return error;
        };
        let shift = |offset: usize| (piece.start + (offset - at)).min(piece.end);
        let place = error.place.clone().map(|place| shift(place.start)..shift(place.end));
        Error { place, ..error }.in_pattern(*id)
    }
}

impl<'a> Expander<'a> {
    pub fn new(expression: &'a Expression) -> Self {
        Self { expression, edits: vec![None; expression.patterns.len()] }
    }

    pub fn expand(&mut self, root: PatternId, budget: &mut Budget) -> Result<Expanded, Error> {
        let mut expanded = Expanded { text: String::new(), pieces: Vec::new() };
        // The open patterns, each with the number of its edits that are done.
        let mut open = vec![(root, 0)];
        while let Some((id, done)) = open.pop() {
            let text = &self.expression.patterns[id.0].text;
            let edits = self.edits(id, id != root, budget).map_err(|error| error.in_pattern(id))?;
            let start = if done == 0 { 0 } else { edits[done - 1].place.end };
            let piece = start..edits.get(done).map_or(text.len(), |edit| edit.place.start);
            budget.growth = Growth::Expansion;
            let spent = budget.spend(100 * piece.len() + 100 + open.len(), 200 * piece.len() + 200);
            spent.map_err(|exceeded| exceeded.explain(None).in_pattern(root))?;
            expanded.pieces.push((expanded.text.len(), id, piece.clone()));
            expanded.text.push_str(&text[piece]);

            let Some(Edit { place, fragment }) = edits.get(done).cloned() else {
                // The line break ends a comment, should the fragment have left one open.
                let end = if text.contains('#') { "(?x)\n)" } else { ")" };
                expanded.text.push_str(if id == root { "" } else { end });
                continue;
            };
            open.push((id, done + 1));
            expanded.text.push_str(if fragment.is_some() { "(?-x:" } else { "(" });
            if let Some(first) = open.iter().position(|&(id, _)| Some(id) == fragment) {
                return Err(self.cycle(&open[first..]).at(place).in_pattern(id));
            }
            open.extend(fragment.map(|fragment| (fragment, 0)));
        }
        Ok(expanded)
    }

    /// Fails if a fragment has not been met.
    pub fn check_all_used(&self) -> Result<(), Error> {
        match self.expression.fragments.iter().find(|(_, id)| self.edits[id.0].is_none()) {
            Some((name, id)) => {
                let help =
                    format!("use it as `(?&{name})` or remove it; there is no option `{name}`");
                Err(Error::new(format!("the fragment `{name}` is never used"), help)
                    .in_pattern(*id))
            }
            None => Ok(()),
        }
    }

    fn cycle(&self, open: &[(PatternId, usize)]) -> Error {
        let name = |id| self.expression.fragments.iter().find(|f| f.1 == id).map(|f| f.0.as_str());
        let names: Vec<&str> =
            open.iter().chain(&open[..1]).filter_map(|open| name(open.0)).collect();
        let cause = format!("the fragment `{}` contains itself: {}", names[0], names.join(" -> "));
        Error::new(cause, "a finite automaton cannot recurse; use a repeat such as `*`")
    }

    fn edits(
        &mut self,
        id: PatternId,
        is_fragment: bool,
        budget: &mut Budget,
    ) -> Result<&[Edit], Error> {
        let text = &self.expression.patterns[id.0].text;
        if self.edits[id.0].is_none() && (is_fragment || text.contains("(?&")) {
            let spent = budget.spend(100 * text.len(), 0);
            spent.map_err(|exceeded| exceeded.explain(None))?;
            // The parser says which of these are groups, and which stand in a class or a comment.
            let tree = syntax_tree(&text.replace("(?&", "(a&"), budget)?;
            let Ok(groups) = ast::visit(&tree, Groups(Vec::new()));
            let mut edits = Vec::new();
            for (group, name_end) in groups {
                if let Some(name) = text[group.clone()].strip_prefix("(?&") {
                    let fragment = self.find(&name[..name.len() - 1]);
                    edits.push(Edit {
                        fragment: Some(fragment.map_err(|e| e.at(group.clone()))?),
                        place: group,
                    });
                } else if let (Some(end), true) = (name_end, is_fragment) {
                    edits.push(Edit { place: group.start..end + 1, fragment: None });
                }
            }
            self.edits[id.0] = Some(edits);
        }
        Ok(self.edits[id.0].as_deref().unwrap_or_default())
    }

    fn find(&self, name: &str) -> Result<PatternId, Error> {
        let fragments = &self.expression.fragments;
        fragments.iter().find(|known| known.0 == name).map(|known| known.1).ok_or_else(|| {
            let mut error = Error::new(
                format!("unknown fragment `{name}`"),
                format!("define it after the pattern: `, {name} = \"...\"`"),
            );
            let names: Vec<String> =
                fragments.iter().map(|known| format!("`{}`", known.0)).collect();
            error.note =
                (!names.is_empty()).then(|| format!("the fragments are {}", names.join(", ")));
            error
        })
    }
}

/// The place of each group, and the end of its name.
struct Groups(Vec<(Range<usize>, Option<usize>)>);

impl ast::Visitor for Groups {
    type Output = Vec<(Range<usize>, Option<usize>)>;
    type Err = Infallible;

    fn finish(self) -> Result<Self::Output, Infallible> {
        Ok(self.0)
    }

    fn visit_pre(&mut self, tree: &Ast) -> Result<(), Infallible> {
        if let Ast::Group(group) = tree {
            let name_end = match &group.kind {
                GroupKind::CaptureName { name, .. } => Some(name.span.end.offset),
                _ => None,
            };
            self.0.push((place(&group.span), name_end));
        }
        Ok(())
    }
}
