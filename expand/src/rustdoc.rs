//! Adding a language's description to an item's documentation, without changing how the user's own
//! text is rendered.
//!
//! rustdoc tidies comments before it reads them as Markdown: it removes the margin of stars from a
//! block comment, and then the indentation that all of an item's lines share. A macro defeats both
//! steps. Comments reach it as `#[doc = ".."]` attributes, whose stars rustdoc keeps, and the
//! description adds lines that are not indented. Prose that is left four spaces deep would become a
//! doctest. So the tidying is done here.

use kleene_compiler::describe::{self, AsWritten};
use kleene_compiler::plan::whole::Plan;
use kleene_compiler::{Language, Symbols};
use proc_macro2::TokenStream;
use quote::quote;
use syn::{Attribute, Expr, ExprLit, Lit, LitStr, Meta};

use crate::input::{Example, GivenExamples, Input};

/// Markdown that describes the language of `input`.
pub fn description(input: &Input, language: &Language, plan: &Plan<'_>) -> String {
    let written = written(input, &input.options.examples, language.dfa.alphabet.symbols);
    describe::describe(language, plan.table, plan.hints.names, &input.sources[0], written)
}

/// Markdown that lists the patterns of `input`, given the name of what each makes.
pub fn patterns(
    input: &Input,
    names: impl Iterator<Item = String>,
    examples: &GivenExamples,
    symbols: Symbols,
) -> String {
    let patterns: Vec<_> = names.zip(input.sources.iter().map(String::as_str)).collect();
    describe::patterns(&patterns, &written(input, examples, symbols))
}

fn written<'a>(input: &'a Input, examples: &GivenExamples, symbols: Symbols) -> AsWritten<'a> {
    let word = |example: &Example| example.word(symbols).or_else(|| example.word(Symbols::Bytes));
    AsWritten {
        fragments: input.reached_fragments(),
        lengths: input.options.len.clone(),
        accepts: examples.accepts.iter().filter_map(word).collect(),
        rejects: examples.rejects.iter().filter_map(word).collect(),
    }
}

/// A first line for an item, unless its attributes have one.
pub fn summary(input: &Input, attributes: &[Attribute]) -> Option<String> {
    let has_text = attributes.iter().filter_map(DocText::read).any(|text| text.indent().is_some());
    (!has_text).then(|| describe::summary(&input.sources[0]))
}

/// The attributes with their comments tidied, and then the description if there is one.
pub fn append(attributes: &[Attribute], description: Option<&str>) -> TokenStream {
    let texts: Vec<Option<DocText>> = attributes.iter().map(DocText::read).collect();
    // Where comments and attributes are mixed, rustdoc allows for the space that follows `///`.
    let has_comment = texts.iter().flatten().any(|text| text.is_comment);
    let allowance = |text: &DocText| usize::from(has_comment && !text.is_comment);
    let shared_indent = texts
        .iter()
        .flatten()
        .filter_map(|text| Some(text.indent()? + allowance(text)))
        .min()
        .unwrap_or(0);

    let mut attributes = attributes.to_vec();
    for (attribute, text) in attributes.iter_mut().zip(&texts) {
        if let Some(text) = text {
            text.write_unindented(attribute, shared_indent.saturating_sub(allowance(text)));
        }
    }
    let description = description.map(|description| quote!(#[doc = #description]));
    quote!(#(#attributes)* #description)
}

/// The documentation among the attributes as one text, but for any that comes from a macro.
pub fn plain_text(attributes: &[Attribute]) -> String {
    let texts = attributes.iter().filter_map(DocText::read);
    let lines: Vec<String> = texts.filter_map(|text| text.lines).flatten().collect();
    let indents = lines.iter().filter(|line| !line.trim().is_empty()).map(|line| indent_of(line));
    let shared_indent = indents.min().unwrap_or(0);
    let lines: Vec<&str> =
        lines.iter().map(|line| &line[shared_indent.min(indent_of(line))..]).collect();
    lines.join("\n").trim().into()
}

/// The text of one doc comment or `#[doc = ..]` attribute.
struct DocText {
    /// `None` if the text comes from a macro such as `include_str!`.
    lines: Option<Vec<String>>,
    is_comment: bool,
}

impl DocText {
    fn read(attribute: &Attribute) -> Option<Self> {
        let Meta::NameValue(meta) = &attribute.meta else { return None };
        if !meta.path.is_ident("doc") {
            return None;
        }
        let Some(literal) = string_literal(&meta.value) else {
            return Some(Self { lines: None, is_comment: false });
        };
        // Only the source can tell a comment from an attribute. Comments are far more common.
        let is_comment = literal.span().source_text().is_none_or(|source| source.starts_with('/'));
        let mut lines: Vec<String> = literal.value().split('\n').map(String::from).collect();
        if is_comment && lines.len() > 1 {
            remove_star_margin(&mut lines);
        }
        Some(Self { lines: Some(lines), is_comment })
    }

    /// The least indentation of any line, or `None` if all are blank. Text that cannot be seen is
    /// taken to start at the margin.
    fn indent(&self) -> Option<usize> {
        let Some(lines) = &self.lines else { return Some(0) };
        lines.iter().filter(|line| !line.trim().is_empty()).map(|line| indent_of(line)).min()
    }

    fn write_unindented(&self, attribute: &mut Attribute, indent: usize) {
        let (Some(lines), Meta::NameValue(meta)) = (&self.lines, &mut attribute.meta) else {
            return;
        };
        let Some(span) = string_literal(&meta.value).map(LitStr::span) else { return };
        let lines: Vec<&str> =
            lines.iter().map(|line| &line[indent.min(indent_of(line))..]).collect();
        let lit = Lit::Str(LitStr::new(&lines.join("\n"), span));
        meta.value = Expr::Lit(ExprLit { attrs: Vec::new(), lit });
    }
}

fn string_literal(mut value: &Expr) -> Option<&LitStr> {
    while let Expr::Group(group) = value {
        value = &group.expr;
    }
    match value {
        Expr::Lit(ExprLit { lit: Lit::Str(literal), .. }) => Some(literal),
        _ => None,
    }
}

fn indent_of(line: &str) -> usize {
    line.len() - line.trim_start_matches([' ', '\t']).len()
}

/// Removes the stars from a block comment in which every line has one in the same column. The line
/// that opens the comment needs none, and nor do blank lines at either end.
fn remove_star_margin(lines: &mut [String]) {
    let star_column = |line: &str| {
        let column = indent_of(line);
        line[column..].starts_with('*').then_some(column)
    };
    let is_text = |line: &String| !line.trim().is_empty();
    let opening = usize::from(star_column(&lines[0]).is_none());
    let lines = &mut lines[opening..];
    let (Some(first), Some(last)) =
        (lines.iter().position(is_text), lines.iter().rposition(is_text))
    else {
        return;
    };
    let lines = &mut lines[first..=last];
    let Some(column) = star_column(&lines[0]) else { return };
    if lines.iter().any(|line| star_column(line) != Some(column)) {
        return;
    }
    for line in lines {
        // A star that touches a word is Markdown's emphasis.
        let is_margin = matches!(line.as_bytes().get(column + 1), None | Some(b' ' | b'*'));
        line.drain(..column + usize::from(is_margin));
    }
}
