//! `(?&name)`: a pattern with its fragments written out, and the way back to the literals.
//!
//! A fragment stands in a group of its own. Flags reach into it as into any group, except `x`,
//! which is about how a literal is spelled. A fragment with operators has no text to write out, so a
//! probe stands in its group until the tree is made.

use std::collections::{BTreeMap, HashSet};
use std::ops::Range;

use regex_syntax::ast::{Ast, CaptureName, GroupKind};

use super::extensions::{self, Extension, PROBE};
use super::mistakes;
use crate::limits::Growth;
use crate::syntax::{FragmentBody, FragmentKind};
use crate::{Budget, Error, Expression, Fragment, PatternId, Symbols};

/// An error lists at most so many names.
const MAX_LISTED: usize = 20;

/// What a byte of a pattern costs to parse and to translate.
const BYTE_WORK: usize = 100;
const BYTE_MEMORY: usize = 200;

/// Writes out the patterns of one expression.
pub struct Expander<'a> {
    pub expression: &'a Expression,
    symbols: Symbols,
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
    /// The fragment with this index.
    Fragment(usize),
    /// The opening of a group with this name becomes a plain one, as a fragment may be used twice.
    Unname(CaptureName),
}

/// A pattern that is being copied.
#[derive(Clone, Copy)]
struct OpenPattern<'a> {
    id: PatternId,
    fragment: Option<&'a Fragment>,
    edits_done: usize,
}

/// A pattern with no references left in it.
#[derive(Default)]
pub struct Expanded {
    pub text: String,
    /// The stretches of `text` that were copied, in order. The first starts at 0.
    stretches: Vec<Copied>,
    /// The names of the fragments' groups, by where each group opens in `text`.
    dropped_names: BTreeMap<usize, CaptureName>,
    /// Likewise, the index of the fragment that each group stands for, and that of each probe.
    uses: BTreeMap<usize, usize>,
    probes: BTreeMap<usize, usize>,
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

    /// Makes a group in `ast` for each of the `fields` that has none: from the groups of that name in
    /// fragments or, failing those, from the uses of the fragment of that name. Several groups may
    /// then have one name.
    pub fn name_fields(&self, ast: &mut Ast, fields: &[String], fragments: &[Fragment]) {
        let mut own = HashSet::new();
        extensions::for_each_group(ast, |_, kind| {
            if let GroupKind::CaptureName { name, .. } = kind {
                own.insert(name.name.clone());
            }
        });
        let is_inner = |field: &&String| self.dropped_names.values().any(|it| it.name == **field);
        let (by_group, by_fragment): (Vec<_>, Vec<_>) =
            fields.iter().filter(|field| !own.contains(*field)).partition(is_inner);
        let field_at = |start: usize| match (self.dropped_names.get(&start), self.uses.get(&start))
        {
            (Some(name), _) => by_group.iter().find(|field| ***field == name.name),
            (_, Some(&index)) => by_fragment.iter().find(|field| fragments[index].is_named(field)),
            _ => None,
        };

        let span = *ast.span();
        let (mut count, mut extension_end) = (0, 0);
        extensions::for_each_group(ast, |place, kind| {
            if Extension::of_group(kind).is_some() {
                extension_end = extension_end.max(place.end);
                return;
            }
            // What a look-around sees is no part of the match.
            if let Some(&field) = field_at(place.start).filter(|_| place.start >= extension_end) {
                let name = CaptureName { span, name: field.clone(), index: 0 };
                *kind = GroupKind::CaptureName { starts_with_p: false, name };
            }
            if let GroupKind::CaptureIndex(index)
            | GroupKind::CaptureName { name: CaptureName { index, .. }, .. } = kind
            {
                count += 1;
                *index = count;
            }
        });
    }

    /// Marks the groups in `ast` that stand for fragments with operators.
    pub fn mark_probes(&self, ast: &mut Ast) {
        if self.probes.is_empty() {
            return;
        }
        extensions::for_each_group(ast, |place, kind| {
            if let Some(&index) = self.probes.get(&place.start) {
                *kind = GroupKind::CaptureIndex(Extension::number_of_fragment(index));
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
    pub fn new(expression: &'a Expression, symbols: Symbols) -> Self {
        Self { expression, symbols, edits: vec![None; expression.patterns.len()] }
    }

    pub fn expand(&mut self, root: PatternId, budget: &mut Budget) -> Result<Expanded, Error> {
        self.expression.check_symbols(root, self.symbols)?;
        let mut expanded = Expanded::default();
        let mut open = vec![OpenPattern { id: root, fragment: None, edits_done: 0 }];
        while let Some(pattern @ OpenPattern { id, edits_done, .. }) = open.pop() {
            let text = &self.expression.patterns[id.0].text;
            let edits = self.edits(pattern, budget).map_err(|error| error.in_pattern(id))?;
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
                if pattern.fragment.is_some() {
                    // The line break ends a comment, should the fragment have left one open.
                    expanded.text.push_str(if text.contains('#') { "(?x)\n)" } else { ")" });
                }
                continue;
            };
            open.push(OpenPattern { edits_done: edits_done + 1, ..pattern });
            match edit.kind {
                EditKind::Fragment(index) => {
                    let entered = self.enter(index, &open, &mut expanded);
                    open.extend(entered.map_err(|error| error.at(edit.place).in_pattern(id))?);
                }
                EditKind::Unname(name) => {
                    expanded.dropped_names.insert(expanded.text.len(), name);
                    expanded.text.push('(');
                }
            }
        }
        Ok(expanded)
    }

    /// Opens the group of a fragment, and gives the pattern that is to be copied into it, if any.
    fn enter(
        &mut self,
        index: usize,
        open: &[OpenPattern<'a>],
        expanded: &mut Expanded,
    ) -> Result<Option<OpenPattern<'a>>, Error> {
        let fragment = &self.expression.fragments[index];
        if let Some(first) = open.iter().position(|pattern| pattern.id == fragment.pattern) {
            return Err(cycle(fragment, &open[first..]));
        }
        expanded.uses.insert(expanded.text.len(), index);
        expanded.text.push_str("(?-x:");
        let FragmentBody::Expression { tree, .. } = &fragment.body else {
            return Ok(Some(OpenPattern {
                id: fragment.pattern,
                fragment: Some(fragment),
                edits_done: 0,
            }));
        };
        tree.as_ref().map_err(Error::clone)?;
        self.edits[fragment.pattern.0] = Some(Vec::new());
        expanded.probes.insert(expanded.text.len(), index);
        expanded.text.extend(["(?:", PROBE, "))"]);
        Ok(None)
    }

    /// Whether the pattern has been parsed by itself, as those are that are or use fragments.
    pub fn has_parsed(&self, id: PatternId) -> bool {
        self.edits[id.0].is_some()
    }

    /// Fails if a fragment that must be used has not been met.
    pub fn check_all_used(&self) -> Result<(), Error> {
        let is_unused = |it: &&Fragment| it.must_be_used && !self.has_parsed(it.pattern);
        let unused = self.expression.fragments.iter().find(is_unused);
        let Some(Fragment { name, pattern, .. }) = unused else { return Ok(()) };
        let help = format!("use it as `(?&{name})` or remove it; there is no option `{name}`");
        Err(Error::new(format!("the fragment `{name}` is never used"), help).in_pattern(*pattern))
    }

    fn edits(&mut self, pattern: OpenPattern<'_>, budget: &mut Budget) -> Result<&[Edit], Error> {
        let OpenPattern { id, fragment, .. } = pattern;
        let text = &self.expression.patterns[id.0].text;
        if self.edits[id.0].is_none() && (fragment.is_some() || text.contains("(?&")) {
            self.edits[id.0] = Some(self.find_edits(pattern, budget)?);
        }
        Ok(self.edits[id.0].as_deref().unwrap_or_default())
    }

    fn find_edits(
        &self,
        pattern: OpenPattern<'_>,
        budget: &mut Budget,
    ) -> Result<Vec<Edit>, Error> {
        let OpenPattern { id, fragment, .. } = pattern;
        let text = &self.expression.patterns[id.0].text;
        let mut ast = parse_alone(text, budget)?;
        match fragment.map(|it| &it.body) {
            Some(FragmentBody::Refused(error)) => return Err(error.clone()),
            Some(FragmentBody::Generated) => {}
            _ => {
                self.expression.check_symbols(id, self.symbols)?;
                mistakes::check(text, &ast, !self.expression.fragments.is_empty())?;
            }
        }
        let mut groups = Vec::new();
        extensions::for_each_group(&mut ast, |place, kind| groups.push((place, kind.clone())));
        let mut edits = Vec::new();
        for (place, kind) in groups {
            if let Some(rest) = text[place.clone()].strip_prefix("(?&") {
                let name = &rest[..rest.len() - ")".len()];
                let found = self.find(name, fragment.is_some_and(Fragment::is_rule));
                let index = found.map_err(|error| error.at(place.clone()))?;
                edits.push(Edit { place, kind: EditKind::Fragment(index) });
            } else if let (Some(_), GroupKind::CaptureName { name, .. }) = (fragment, kind) {
                let place = place.start..name.span.end.offset + ">".len();
                edits.push(Edit { place, kind: EditKind::Unname(name) });
            }
        }
        Ok(edits)
    }

    fn find(&self, name: &str, is_in_rule: bool) -> Result<usize, Error> {
        if let Some(index) = self.expression.find_fragment(name, is_in_rule) {
            return Ok(index);
        }
        let argument = format!("`, {} = \"...\"`", name.replace('-', "_"));
        if is_in_rule {
            let help = format!(
                "define it in this file, in another `grammar`, or after the pattern: {argument}"
            );
            return Err(Error::new(format!("unknown rule `{name}`"), help));
        }
        let written =
            self.expression.fragments.iter().filter(|it| it.kind != FragmentKind::CoreRule);
        let mut names: Vec<_> = written.map(|it| format!("`{}`", it.name)).collect();
        if names.len() > MAX_LISTED {
            names.splice(MAX_LISTED.., ["...".into()]);
        }
        let note = (!names.is_empty()).then(|| format!("the fragments are {}", names.join(", ")));
        let help = format!("define it after the pattern: {argument}");
        Err(Error { note, ..Error::new(format!("unknown fragment `{name}`"), help) })
    }
}

/// The error for fragments of which each refers to the next, and the last to the `first`.
fn cycle(first: &Fragment, cycle: &[OpenPattern<'_>]) -> Error {
    let fragments = cycle.iter().filter_map(|pattern| pattern.fragment).chain([first]);
    let names: Vec<&str> = fragments.map(|it| it.name.as_str()).collect();
    let cause =
        format!("the {} `{}` contains itself: {}", first.noun(), first.name, names.join(" -> "));
    Error::new(cause, Fragment::CYCLE_HELP)
}

/// Parses a literal in which each reference to a fragment stands as a group.
fn parse_alone(text: &str, budget: &mut Budget) -> Result<Ast, Error> {
    budget.spend(BYTE_WORK * text.len(), 0).map_err(|exceeded| exceeded.explain(None))?;
    // `(?&` may also stand in a class or a comment. Disguised as an ordinary group of the same
    // length, it gets past the parser, which then says where the real ones are.
    extensions::parse(&text.replace("(?&", "(a&"), budget)
}
