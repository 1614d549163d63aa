//! From a pattern's text to `regex-syntax`'s high-level representation.

mod diagnose;
mod survey;

use std::fmt::Write;
use std::ops::Range;

use regex_syntax::ast;
use regex_syntax::hir::Hir;
use regex_syntax::hir::translate::TranslatorBuilder;

use crate::{Budget, Error, Limit, SymbolSet, Symbols};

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

    /// A pattern over bytes, with Unicode off. A byte past ASCII stands for itself.
    pub fn bytes(bytes: &[u8]) -> Self {
        let mut text = String::new();
        for &byte in bytes {
            if byte.is_ascii() {
                text.push(byte.into());
            } else {
                let is_escaped = text.bytes().rev().take_while(|&b| b == b'\\').count() % 2 == 1;
                let _ = write!(text, "{}x{byte:02X}", if is_escaped { "" } else { "\\" });
            }
        }
        Self { text, symbols: Symbols::Bytes }
    }
}

/// A class such as `\w` or `\p{Greek}`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    /// What follows the backslash in the positive form.
    pub name: String,
    pub set: SymbolSet,
}

pub struct Parsed {
    pub hir: Hir,
    pub names: Vec<Name>,
    /// The counted repeat that writes out the most symbols.
    pub heaviest_repeat: Option<Range<usize>>,
}

pub fn parse(pattern: &Pattern, budget: &mut Budget) -> Result<Parsed, Error> {
    let Pattern { text, symbols } = pattern;
    budget.growth = crate::limits::Growth::Expansion;
    budget.spend(100 * text.len(), 200 * text.len()).map_err(|exceeded| exceeded.explain(None))?;
    let ast = ast::parse::ParserBuilder::new()
        .nest_limit(budget.limits.get(Limit::Nesting) as u32)
        .build()
        .parse(text)
        .map_err(|error| diagnose::syntax(&error, budget))?;
    let survey = survey::survey(&ast, *symbols, budget)?;
    let is_text = *symbols == Symbols::Chars;
    let hir = TranslatorBuilder::new()
        .unicode(is_text)
        .utf8(is_text)
        .build()
        .translate(text, &ast)
        .map_err(|error| diagnose::meaning(&error, *symbols))?;
    Ok(Parsed { hir, names: survey.names, heaviest_repeat: survey.heaviest_repeat })
}

fn place(span: &ast::Span) -> Range<usize> {
    span.start.offset..span.end.offset
}
