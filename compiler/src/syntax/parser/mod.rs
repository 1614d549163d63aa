//! From a pattern's text to its tree. This is the only module that knows `regex-syntax`.
//!
//! Each literal is checked for likely mistakes, the fragments are written out, `regex-syntax` parses
//! the result, a survey notes the names of classes and the places of repeats for messages, and
//! `regex-syntax`'s translation is lowered to our own tree.

mod atomic;
mod diagnose;
mod extensions;
mod foreign;
mod fragments;
mod lower;
mod marks;
mod merge;
mod mistakes;
mod number_range;
mod survey;

use std::ops::Range;

use fragments::{Expanded, Expander};
pub use lower::{named_set, utf8_sequences};
pub use marks::{Mark, MarkKind, may_have_assertion};
pub use number_range::{Integer, integer_range};
use regex_syntax::ast::Ast;
use regex_syntax::hir::translate::TranslatorBuilder;
pub use survey::Name;

use super::{EdgeList, Expression, Tree};
use crate::limits::Growth;
use crate::{Budget, Error, Exceeded, PatternId, Symbols};

/// Parses the patterns of one expression, and remembers what later stages want of their text.
pub struct Parser<'a> {
    expander: Expander<'a>,
    /// What the patterns' words are made of. Over characters, Unicode starts on.
    pub symbols: Symbols,
    /// Whether a pattern that can match invalid UTF-8 is refused.
    pub requires_utf8: bool,
    /// Whether groups will be reported. One inside a positive look-around is then refused.
    pub reports_groups: bool,
    /// Whether a fragment's group keeps its name, if no other group has that.
    pub keeps_fragment_names: bool,
    /// The names that a fragment, or a group in one, is to capture under if the pattern has no such
    /// group.
    pub fields: &'a [String],
    /// The named classes that the patterns have used.
    pub names: Vec<Name>,
    suspect: Suspect,
}

/// What to blame if the automaton of the newest operand grows too large: the counted repeat that
/// writes out the most symbols or, if there is none, the first pattern.
#[derive(Default)]
struct Suspect {
    symbols: u64,
    pattern: Option<PatternId>,
    place: Option<Range<usize>>,
}

impl<'a> Parser<'a> {
    pub fn new(expression: &'a Expression) -> Result<Self, Error> {
        let symbols = expression.symbols()?;
        Ok(Self {
            expander: Expander::new(expression, symbols),
            symbols,
            requires_utf8: symbols == Symbols::Chars,
            reports_groups: false,
            keeps_fragment_names: false,
            fields: &[],
            names: Vec::new(),
            suspect: Suspect::default(),
        })
    }

    /// Parses the patterns on an operand's edges.
    pub fn operand(
        &mut self,
        operand: &EdgeList,
        budget: &mut Budget,
    ) -> Result<EdgeList<Tree>, Error> {
        self.suspect = Suspect::default();
        operand.try_map(|&id| self.pattern(id, budget))
    }

    /// [`operand`](Self::operand), where the groups of the trees are the marks that come with them.
    pub(crate) fn marked_operand(
        &mut self,
        operand: &EdgeList,
        budget: &mut Budget,
    ) -> Result<(EdgeList<Tree>, Vec<Mark>), Error> {
        let mut marks = Vec::new();
        let marked = operand.try_map(|&id| {
            let (expanded, mut ast) = self.read(id, budget)?;
            marks::insert(&mut ast, &expanded, &mut marks);
            self.translate(&expanded, &ast)
        })?;
        Ok((marked, marks))
    }

    /// Parses one pattern.
    pub fn pattern(&mut self, id: PatternId, budget: &mut Budget) -> Result<Tree, Error> {
        let (expanded, mut ast) = self.read(id, budget)?;
        if self.keeps_fragment_names {
            expanded.restore_names(&mut ast);
        }
        if !self.fields.is_empty() && self.expander.has_parsed(id) {
            expanded.name_fields(&mut ast, self.fields, &self.expander.expression.fragments);
        }
        let tree = self.translate(&expanded, &ast)?;
        if self.reports_groups && tree.properties().looks.around {
            extensions::refuse_inner_groups(&mut ast).map_err(|error| expanded.trace(error))?;
        }
        Ok(tree)
    }

    /// The text of a pattern with its fragments, and the syntax of that, once it has been surveyed.
    fn read(&mut self, id: PatternId, budget: &mut Budget) -> Result<(Expanded, Ast), Error> {
        let expanded = self.expander.expand(id, budget)?;
        let trace = |error| expanded.trace(error);
        let mut ast = extensions::parse(&expanded.text, budget).map_err(trace)?;
        expanded.mark_probes(&mut ast);
        // The expander checks the literals that it has to parse itself.
        if !self.expander.has_parsed(id) {
            mistakes::check(&expanded.text, &ast, false).map_err(trace)?;
        }

        let survey = survey::survey(&ast, self.symbols, budget).map_err(trace)?;
        for name in survey.names {
            if self.names.iter().all(|known| known.name != name.name) {
                self.names.push(name);
            }
        }
        self.suspect.pattern.get_or_insert(id);
        if let Some((symbols, place)) = survey.heaviest_repeat {
            if symbols > self.suspect.symbols {
                let (pattern, place) = expanded.source_of(place);
                self.suspect = Suspect { symbols, pattern: Some(pattern), place: Some(place) };
            }
        }
        Ok((expanded, ast))
    }

    fn translate(&self, expanded: &Expanded, ast: &Ast) -> Result<Tree, Error> {
        let hir = TranslatorBuilder::new()
            .unicode(self.symbols == Symbols::Chars)
            .utf8(self.requires_utf8)
            .build()
            .translate(&expanded.text, ast)
            .map_err(|error| diagnose::meaning(&error, self.symbols));
        let fragments = &self.expander.expression.fragments;
        hir.and_then(|hir| lower::lower(&hir, fragments, self.symbols))
            .map_err(|error| expanded.trace(error))
    }

    /// Fails if a fragment has not been used.
    pub fn check_all_used(&self) -> Result<(), Error> {
        self.expander.check_all_used()
    }

    /// The error for a limit that was passed since the newest operand was parsed.
    pub fn explain(&self, exceeded: Exceeded) -> Error {
        if exceeded.growth == Growth::Product {
            return exceeded.explain(None);
        }
        Error { pattern: self.suspect.pattern, ..exceeded.explain(self.suspect.place.clone()) }
    }
}
