//! From a pattern's text to `regex-syntax`'s high-level representation.

mod diagnose;
mod fragments;
mod survey;

use std::fmt::Write;
use std::ops::Range;

use fragments::Expander;
use regex_syntax::ast::{self, Ast};
use regex_syntax::hir::Hir;
use regex_syntax::hir::translate::TranslatorBuilder;

use crate::limits::Growth;
use crate::{Budget, EdgeList, Error, Exceeded, Expression, Limit, PatternId, SymbolSet, Symbols};

/// A pattern in the `regex` crate's syntax.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Pattern {
    pub text: String,
    pub symbols: Symbols,
}

impl Pattern {
    /// A pattern over characters.
    pub fn text(text: &str) -> Self {
        Self { text: text.into(), symbols: Symbols::Chars }
    }

    /// A pattern over bytes, with Unicode off. A byte past ASCII is read as its `\xNN` escape.
    pub fn bytes(bytes: &[u8]) -> Self {
        let mut pattern = Self { text: String::new(), symbols: Symbols::Bytes };
        pattern.push_bytes(bytes);
        pattern
    }

    /// Appends to a pattern over bytes.
    pub fn push_bytes(&mut self, bytes: &[u8]) {
        let text = &mut self.text;
        for &byte in bytes {
            if byte.is_ascii() {
                text.push(byte.into());
            } else {
                let is_escaped = text.bytes().rev().take_while(|&b| b == b'\\').count() % 2 == 1;
                let _ = write!(text, "{}x{byte:02X}", if is_escaped { "" } else { "\\" });
            }
        }
    }
}

/// A class such as `\w` or `\p{Greek}`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    /// What follows the backslash in the positive form.
    pub name: String,
    pub set: SymbolSet,
}

/// Parses the patterns of one expression, and remembers what later stages want of their text.
pub struct Parser<'a> {
    expander: Expander<'a>,
    pub symbols: Symbols,
    /// Whether Unicode starts on, and whether every match must be valid UTF-8.
    pub unicode: bool,
    pub utf8: bool,
    pub names: Vec<Name>,
    /// Of the newest operand: the size of the counted repeat that writes out the most symbols, and
    /// its pattern and place.
    heaviest_repeat: (u64, Option<PatternId>, Option<Range<usize>>),
}

impl<'a> Parser<'a> {
    pub fn new(expression: &'a Expression) -> Result<Self, Error> {
        let (expander, symbols) = (Expander::new(expression), expression.symbols()?);
        let (unicode, utf8) = (symbols == Symbols::Chars, symbols == Symbols::Chars);
        Ok(Self {
            expander,
            symbols,
            unicode,
            utf8,
            names: Vec::new(),
            heaviest_repeat: (0, None, None),
        })
    }

    /// Parses an operand's labels.
    pub fn operand(
        &mut self,
        operand: &EdgeList,
        budget: &mut Budget,
    ) -> Result<EdgeList<Hir>, Error> {
        self.heaviest_repeat = (0, operand.edges.first().map(|edge| edge.1), None);
        let edges =
            operand.edges.iter().map(|&(from, id, to)| Ok((from, self.pattern(id, budget)?, to)));
        let edges = edges.collect::<Result<_, Error>>()?;
        Ok(EdgeList { states: operand.states, accepting: operand.accepting.clone(), edges })
    }

    fn pattern(&mut self, id: PatternId, budget: &mut Budget) -> Result<Hir, Error> {
        let expanded = self.expander.expand(id, budget)?;
        let trace = |error| expanded.trace(error);
        let tree = syntax_tree(&expanded.text, budget).map_err(trace)?;
        let survey = survey::survey(&tree, self.symbols, budget).map_err(trace)?;
        for name in survey.names {
            if self.names.iter().all(|known| known.name != name.name) {
                self.names.push(name);
            }
        }
        if let Some((size, place)) = survey.heaviest_repeat.filter(|r| r.0 > self.heaviest_repeat.0)
        {
            let traced = trace(Error::new("", "").at(place));
            self.heaviest_repeat = (size, traced.pattern, traced.place);
        }
        let mut translator = TranslatorBuilder::new().unicode(self.unicode).utf8(self.utf8).build();
        let hir = translator.translate(&expanded.text, &tree);
        hir.map_err(|error| trace(diagnose::meaning(&error, self.symbols)))
    }

    /// Fails if a fragment has not been used.
    pub fn check_all_used(&self) -> Result<(), Error> {
        self.expander.check_all_used()
    }

    /// The error for a limit that was passed since the newest operand was parsed.
    pub fn explain(&self, exceeded: Exceeded) -> Error {
        let (_, pattern, place) = self.heaviest_repeat.clone();
        match exceeded.growth {
            Growth::Product => exceeded.explain(None),
            _ => Error { pattern, ..exceeded.explain(place) },
        }
    }
}

fn syntax_tree(text: &str, budget: &Budget) -> Result<Ast, Error> {
    ast::parse::ParserBuilder::new()
        .nest_limit(budget.limits.get(Limit::Nesting) as u32)
        .build()
        .parse(text)
        .map_err(|error| diagnose::syntax(&error, budget))
}

fn place(span: &ast::Span) -> Range<usize> {
    span.start.offset..span.end.offset
}
