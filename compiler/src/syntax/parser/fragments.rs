//! `(?&name)`: a pattern with its fragments written out, and the way back to the literals.
//!
//! A fragment stands in a group of its own. Flags reach into it as into any group, except `x`,
//! which is about how a literal is spelled.

use std::collections::BTreeMap;
use std::ops::Range;

use regex_syntax::ast::{Ast, CaptureName, GroupKind};

use super::{extensions, mistakes};
use crate::limits::Growth;
use crate::{Budget, Error, Expression, PatternId};

/// What a byte of a pattern costs to parse and to translate.
const BYTE_WORK: usize = 100;
const BYTE_MEMORY: usize = 200;

/// Writes out the patterns of one expression.
pub struct Expander<'a> {
    expression: &'a Expression,
    /// The edits to each pattern, once it has been met.
    edits: Vec<Option<Vec<Edit>>>,
}

/// A stretch of a literal that is not copied as it is.
#[derive(Clone)]
struct Edit {
    place: Range<usize>,
    kind: EditKind,
}

#[derive(Clone)]
enum EditKind {
    Fragment(PatternId),
    /// The opening of a group with this name becomes a plain one, as a fragment may be used twice.
    Unname(CaptureName),
}

/// A pattern that is being copied.
#[derive(Clone, Copy)]
struct OpenPattern {
    id: PatternId,
    edits_done: usize,
}

/// A pattern with no references left in it.
pub struct Expanded {
    pub text: String,
    /// The stretches of `text` that were copied, in order. The first starts at 0.
    stretches: Vec<Copied>,
    /// The names of the fragments' groups, by where each group opens in `text`.
    dropped_names: BTreeMap<usize, CaptureName>,
}

struct Copied {
    /// Where it starts in the expanded text.
    start: usize,
    pattern: PatternId,
    /// Where it is in that pattern.
    source: Range<usize>,
}

impl Expanded {
    /// Gives the fragments' groups in `ast` their names back, but for a name that several groups have.
    pub fn restore_names(&self, ast: &mut Ast) {
        if self.dropped_names.is_empty() {
            return;
        }
        let mut uses: BTreeMap<String, usize> = BTreeMap::new();
        extensions::for_each_group(ast, |place, kind| {
            let name = match kind {
                GroupKind::CaptureName { name, .. } => Some(&*name),
                _ => self.dropped_names.get(&place.start),
            };
            if let Some(name) = name {
                *uses.entry(name.name.clone()).or_default() += 1;
            }
        });
        extensions::for_each_group(ast, |place, kind| {
            let name = self.dropped_names.get(&place.start).filter(|name| uses[&name.name] == 1);
            if let (Some(name), &mut GroupKind::CaptureIndex(index)) = (name, &mut *kind) {
                let name = CaptureName { index, ..name.clone() };
                *kind = GroupKind::CaptureName { starts_with_p: false, name };
            }
        });
    }

    /// The literal that a place in the expanded text came from, and the place there.
    pub fn source_of(&self, place: Range<usize>) -> (PatternId, Range<usize>) {
        let index = self.stretches.partition_point(|copied| copied.start <= place.start) - 1;
        let Copied { start, pattern, source } = &self.stretches[index];
        let shift = |offset: usize| (source.start + (offset - start)).min(source.end);
        (*pattern, shift(place.start)..shift(place.end))
    }

    /// Moves an error from the expanded text to the literal that it came from.
    pub fn trace(&self, error: Error) -> Error {
        let (pattern, place) = self.source_of(error.place.clone().unwrap_or(0..0));
        let error = if error.place.is_some() { error.at(place) } else { error };
        error.in_pattern(pattern)
    }
}

impl<'a> Expander<'a> {
    pub fn new(expression: &'a Expression) -> Self {
        Self { expression, edits: vec![None; expression.patterns.len()] }
    }

    pub fn expand(&mut self, root: PatternId, budget: &mut Budget) -> Result<Expanded, Error> {
        let mut expanded =
            Expanded { text: String::new(), stretches: Vec::new(), dropped_names: BTreeMap::new() };
        let mut open = vec![OpenPattern { id: root, edits_done: 0 }];
        while let Some(OpenPattern { id, edits_done }) = open.pop() {
            let text = &self.expression.patterns[id.0].text;
            let is_fragment = id != root;
            let edits =
                self.edits(id, is_fragment, budget).map_err(|error| error.in_pattern(id))?;
            let next_edit = edits.get(edits_done).cloned();

            // Copy what lies between the last edit and the next.
            let start = edits[..edits_done].last().map_or(0, |edit| edit.place.end);
            let end = next_edit.as_ref().map_or(text.len(), |edit| edit.place.start);
            let bytes = end - start + 1;
            budget.growth = Growth::Expansion;
            budget
                .spend(BYTE_WORK * bytes + open.len(), BYTE_MEMORY * bytes)
                .map_err(|exceeded| exceeded.explain(None).in_pattern(root))?;
            let copied = Copied { start: expanded.text.len(), pattern: id, source: start..end };
            expanded.stretches.push(copied);
            expanded.text.push_str(&text[start..end]);

            let Some(edit) = next_edit else {
                if is_fragment {
                    // The line break ends a comment, should the fragment have left one open.
                    expanded.text.push_str(if text.contains('#') { "(?x)\n)" } else { ")" });
                }
                continue;
            };
            open.push(OpenPattern { id, edits_done: edits_done + 1 });
            let fragment = match edit.kind {
                EditKind::Fragment(fragment) => fragment,
                EditKind::Unname(name) => {
                    expanded.dropped_names.insert(expanded.text.len(), name);
                    expanded.text.push('(');
                    continue;
                }
            };
            if let Some(first) = open.iter().position(|pattern| pattern.id == fragment) {
                return Err(self.cycle(&open[first..]).at(edit.place).in_pattern(id));
            }
            expanded.text.push_str("(?-x:");
            open.push(OpenPattern { id: fragment, edits_done: 0 });
        }
        Ok(expanded)
    }

    /// Whether the pattern has been parsed by itself, as those are that are or use fragments.
    pub fn has_parsed(&self, id: PatternId) -> bool {
        self.edits[id.0].is_some()
    }

    /// Fails if a fragment has not been met.
    pub fn check_all_used(&self) -> Result<(), Error> {
        let unused = self.expression.fragments.iter().find(|(_, id)| self.edits[id.0].is_none());
        let Some((name, id)) = unused else { return Ok(()) };
        let help = format!("use it as `(?&{name})` or remove it; there is no option `{name}`");
        Err(Error::new(format!("the fragment `{name}` is never used"), help).in_pattern(*id))
    }

    /// The error for fragments of which each refers to the next, and the last to the first.
    fn cycle(&self, cycle: &[OpenPattern]) -> Error {
        let name_of = |pattern: &OpenPattern| {
            let (name, _) = self.expression.fragments.iter().find(|(_, id)| *id == pattern.id)?;
            Some(name.as_str())
        };
        let names: Vec<&str> = cycle.iter().chain(&cycle[..1]).filter_map(name_of).collect();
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
            self.edits[id.0] = Some(self.find_edits(text, is_fragment, budget)?);
        }
        Ok(self.edits[id.0].as_deref().unwrap_or_default())
    }

    fn find_edits(
        &self,
        text: &str,
        is_fragment: bool,
        budget: &mut Budget,
    ) -> Result<Vec<Edit>, Error> {
        let mut ast = parse_alone(text, budget)?;
        mistakes::check(text, &ast, !self.expression.fragments.is_empty())?;
        let mut groups = Vec::new();
        extensions::for_each_group(&mut ast, |place, kind| groups.push((place, kind.clone())));
        let mut edits = Vec::new();
        for (place, kind) in groups {
            if let Some(rest) = text[place.clone()].strip_prefix("(?&") {
                let name = &rest[..rest.len() - ")".len()];
                let fragment = self.find(name).map_err(|error| error.at(place.clone()))?;
                edits.push(Edit { place, kind: EditKind::Fragment(fragment) });
            } else if let (true, GroupKind::CaptureName { name, .. }) = (is_fragment, kind) {
                let place = place.start..name.span.end.offset + ">".len();
                edits.push(Edit { place, kind: EditKind::Unname(name) });
            }
        }
        Ok(edits)
    }

    fn find(&self, name: &str) -> Result<PatternId, Error> {
        let fragments = &self.expression.fragments;
        if let Some((_, id)) = fragments.iter().find(|(known, _)| known == name) {
            return Ok(*id);
        }
        let mut error = Error::new(
            format!("unknown fragment `{name}`"),
            format!("define it after the pattern: `, {name} = \"...\"`"),
        );
        if !fragments.is_empty() {
            let names: Vec<_> = fragments.iter().map(|(known, _)| format!("`{known}`")).collect();
            error.note = Some(format!("the fragments are {}", names.join(", ")));
        }
        Err(error)
    }
}

/// Parses a literal in which each reference to a fragment stands as a group.
fn parse_alone(text: &str, budget: &mut Budget) -> Result<Ast, Error> {
    budget.spend(BYTE_WORK * text.len(), 0).map_err(|exceeded| exceeded.explain(None))?;
    // `(?&` may also stand in a class or a comment. Disguised as an ordinary group of the same
    // length, it gets past the parser, which then says where the real ones are.
    extensions::parse(&text.replace("(?&", "(a&"), budget)
}
