//! From a pattern's text to its tree. This is the only module that knows `regex-syntax`.
//!
//! The fragments are written out, `regex-syntax` parses the result, a survey notes what its
//! translation would forget, and the translation is lowered to our own tree.

mod diagnose;
mod fragments;
mod look_around;
mod lower;
mod survey;

use std::ops::Range;

use fragments::Expander;
pub use fragments::class_places;
pub use lower::{named_set, utf8_sequences};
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
    /// Whether groups will be reported. One inside a look-around is then refused.
    pub reports_groups: bool,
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
            expander: Expander::new(expression),
            symbols,
            requires_utf8: symbols == Symbols::Chars,
            reports_groups: false,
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
        let mut edges = Vec::new();
        for &(from, id, to) in &operand.edges {
            edges.push((from, self.pattern(id, budget)?, to));
        }
        Ok(EdgeList { states: operand.states, accepting: operand.accepting.clone(), edges })
    }

    /// Parses one pattern.
    pub fn pattern(&mut self, id: PatternId, budget: &mut Budget) -> Result<Tree, Error> {
        let expanded = self.expander.expand(id, budget)?;
        let trace = |error| expanded.trace(error);
        let mut ast = look_around::parse(&expanded.text, budget).map_err(trace)?;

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

        let hir = TranslatorBuilder::new()
            .unicode(self.symbols == Symbols::Chars)
            .utf8(self.requires_utf8)
            .build()
            .translate(&expanded.text, &ast)
            .map_err(|error| trace(diagnose::meaning(&error, self.symbols)))?;
        let tree = lower::lower(&hir);
        if self.reports_groups && tree.properties().looks.around {
            look_around::refuse_inner_groups(&mut ast).map_err(trace)?;
        }
        Ok(tree)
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
