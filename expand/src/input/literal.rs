//! A pattern as it is written: a string, a byte string, or `concat!` of literals.
//!
//! A macro receives other macros' calls unexpanded, so `concat!` and `stringify!` are evaluated
//! here, to the values that the standard library gives them.

use std::ops::Range;
use std::rc::Rc;

use kleene_compiler::{Pattern, PatternId, Symbols};
use proc_macro2::{Group, Span, TokenStream, TokenTree};
use syn::parse::{ParseBuffer, ParseStream, Parser};
use syn::{Error, Lit, LitStr, Path, Result, Token, braced, bracketed, parenthesized, token};

use super::list::{peel, take_until};
use super::text_file::TextFile;
use crate::error;

/// A pattern, and the tokens that it came from.
pub struct PatternLiteral {
    pub pattern: Pattern,
    /// For each literal and each `concat!`, its offset in the pattern's text and its span.
    origins: Vec<(usize, Span)>,
    pub source: LiteralSource,
}

/// Where the text of a pattern comes from.
pub enum LiteralSource {
    Call,
    /// The name of a file and the number of a line.
    Line(String),
    /// The definitions of a rule of ABNF: one with `=`, and any with `=/`.
    Rule(Vec<RuleSource>),
}

/// The definition that a part of a pattern was made from.
pub struct RuleSource {
    pub file: Rc<TextFile>,
    pub name: String,
    /// Where the part starts in the pattern.
    pub start: usize,
    /// These two are as in `AbnfRule`.
    pub place: Range<usize>,
    pub tokens: Vec<(usize, Range<usize>)>,
}

impl RuleSource {
    /// The message for an error that is so far into the part, if it has a place.
    fn render(&self, error: &kleene_compiler::Error, offset: Option<usize>) -> String {
        let token =
            offset.and_then(|offset| self.tokens.iter().rfind(|(start, _)| *start <= offset));
        let place = token.map(|(_, place)| place.clone());
        let line = self.file.place(place.as_ref().unwrap_or(&self.place).start);
        let message = kleene_compiler::Error { place, ..error.clone() }.render(&self.file.text);
        format!("{line}, rule `{}`: {message}", self.name)
    }
}

/// What surrounds a piece of a pattern.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Enclosure {
    /// Nothing, or only parentheses.
    Alone,
    /// The arguments of `concat!`. A comma and another piece may follow.
    Concat,
    /// Parentheses within `concat!`.
    WrappedInConcat,
}

/// One step of reading a pattern.
enum LiteralPiece<'a> {
    Value { literal: Lit, is_negated: bool },
    Parentheses(ParseBuffer<'a>),
    Concat(ParseBuffer<'a>, Span),
}

impl PatternLiteral {
    pub fn parse(tokens: &TokenStream) -> Result<Self> {
        Self::parse_pieces.parse2(tokens.clone())
    }

    /// A pattern from a file. `line` says where, and `span` is that of the file's name.
    pub fn from_line(text: &str, line: String, span: Span) -> Self {
        Self::new(text.into(), span, LiteralSource::Line(line))
    }

    /// A pattern that was not written as a literal. Its errors point at `span`.
    pub fn new(text: String, span: Span, source: LiteralSource) -> Self {
        Self {
            pattern: Pattern { text, symbols: Symbols::Chars },
            origins: vec![(0, span)],
            source,
        }
    }

    /// Notes that the literal's tokens were read from a file.
    pub fn move_to_line(&mut self, line: String, span: Span) {
        (self.origins, self.source) = (vec![(0, span)], LiteralSource::Line(line));
    }

    /// The text as its author wrote it.
    pub fn as_written(&self) -> String {
        let LiteralSource::Rule(parts) = &self.source else { return self.pattern.text.clone() };
        parts.iter().map(|it| &it.file.text[it.place.clone()]).collect::<Vec<_>>().join("\n")
    }

    fn parse_pieces(input: ParseStream<'_>) -> Result<Self> {
        let mut literal =
            Self { pattern: Pattern::text(""), origins: Vec::new(), source: LiteralSource::Call };
        let mut pending = vec![(input.fork(), Enclosure::Alone)];
        while let Some((stream, enclosure)) = pending.pop() {
            if enclosure == Enclosure::Concat && stream.is_empty() {
                continue;
            }
            let piece = LiteralPiece::parse(&stream)?;
            if enclosure == Enclosure::Concat && stream.peek(Token![,]) {
                stream.parse::<Token![,]>()?;
                pending.push((stream, enclosure));
            } else if let Some(extra) = stream.parse::<Option<TokenTree>>()? {
                let help = "a label is one literal, with no operators; is a `;` or a `,` missing?";
                return Err(error::at(extra, "expected nothing more after the pattern", help));
            }
            match piece {
                LiteralPiece::Value { literal: value, is_negated } => {
                    literal.push(&value, is_negated, enclosure)?;
                }
                LiteralPiece::Parentheses(inside) if enclosure == Enclosure::Alone => {
                    pending.push((inside, Enclosure::Alone));
                }
                LiteralPiece::Parentheses(inside) => {
                    pending.push((inside, Enclosure::WrappedInConcat));
                }
                LiteralPiece::Concat(arguments, span) => {
                    literal.origins.push((literal.pattern.text.len(), span));
                    pending.push((arguments, Enclosure::Concat));
                }
            }
        }
        // The fork has read all of this.
        input.parse::<TokenStream>()?;
        Ok(literal)
    }

    /// Appends a literal's value to the pattern.
    fn push(&mut self, value: &Lit, is_negated: bool, enclosure: Enclosure) -> Result<()> {
        let start = self.pattern.text.len();
        let symbols = if let Lit::ByteStr(_) = value { Symbols::Bytes } else { Symbols::Chars };
        match value {
            Lit::Str(_) | Lit::ByteStr(_) if !value.suffix().is_empty() => {
                return Err(error::at(value, "a pattern takes no suffix", "remove it"));
            }
            Lit::Str(text) if !is_negated => self.pattern.text.push_str(&text.value()),
            Lit::ByteStr(bytes) if !is_negated => self.pattern.push_bytes(&bytes.value()),
            _ => match scalar_text(value, is_negated) {
                Some(text) if enclosure != Enclosure::Alone => {
                    self.pattern.text.push_str(&text);
                }
                _ => {
                    let help = r#"write the pattern as "..." or b"...""#;
                    return Err(error::at(value, "expected a string literal", help));
                }
            },
        }
        if start > 0 && symbols != self.pattern.symbols {
            let help = r#"make all the literals "...", or all b"...""#;
            return Err(error::at(value, "text and bytes do not mix", help));
        }
        self.pattern.symbols = symbols;
        self.origins.push((start, value.span()));
        Ok(())
    }

    /// Adds the literal to an expression's list of them, and gives its index there.
    pub fn add_to(self, literals: &mut Vec<Self>) -> PatternId {
        literals.push(self);
        PatternId(literals.len() - 1)
    }

    /// The compiler's error, at the literal that holds its place.
    pub fn blame(&self, error: &kleene_compiler::Error) -> Error {
        let origin = match &error.place {
            Some(place) => self.origins.iter().rfind(|(offset, _)| *offset <= place.start),
            None => self.origins.first(),
        };
        let span = origin.map_or_else(Span::call_site, |&(_, span)| span);
        let offset = error.place.as_ref().map(|place| place.start);
        match &self.source {
            LiteralSource::Call => Error::new(span, error.render(&self.pattern.text)),
            LiteralSource::Line(line) => {
                Error::new(span, format!("{line}: {}", error.render(&self.pattern.text)))
            }
            LiteralSource::Rule(parts) => {
                let part = parts.iter().rfind(|it| Some(it.start) <= offset).unwrap_or(&parts[0]);
                part.file.error(&part.render(error, offset.map(|offset| offset - part.start)))
            }
        }
    }
}

impl<'a> LiteralPiece<'a> {
    fn parse(input: &ParseBuffer<'a>) -> Result<Self> {
        if input.peek(token::Paren) {
            return Ok(Self::Parentheses(enter_group(input)?));
        }
        let start = input.fork();
        let is_negated = input.parse::<Option<Token![-]>>()?.is_some();
        if !input.peek(Token![-]) && input.peek(Lit) {
            return Ok(Self::Value { literal: input.parse()?, is_negated });
        }
        let whole = || take_until(&start, ',').map(peel);
        let Some((path, arguments)) = parse_call_head(input).filter(|_| !is_negated) else {
            let cause = "expected a string literal: the pattern is compiled before constants and \
                         variables have values";
            let help = r#"write the pattern here, as "...", b"..." or `concat!` of literals"#;
            return Err(error::at(whole()?, cause, help));
        };
        let inside = enter_group(input)?;
        if is_call_of(&path, "concat") {
            Ok(Self::Concat(inside, arguments.span()))
        } else if is_call_of(&path, "stringify") {
            inside.parse::<TokenStream>()?;
            let text = LitStr::new(&arguments.stream().to_string(), arguments.span());
            Ok(Self::Value { literal: Lit::Str(text), is_negated: false })
        } else {
            Err(unexpanded_macro(whole()?, &path))
        }
    }
}

/// Whether a macro call with this path is taken for a call of `name`.
pub fn is_call_of(path: &Path, name: &str) -> bool {
    path.segments.last().is_some_and(|last| last.ident == name)
}

/// Takes the `path!` of a macro call, and gives the path and the group that comes next.
fn parse_call_head(input: &ParseBuffer<'_>) -> Option<(Path, Group)> {
    let path = Path::parse_mod_style(input).ok()?;
    input.parse::<Token![!]>().ok()?;
    match input.cursor().token_tree()? {
        (TokenTree::Group(arguments), _) => Some((path, arguments)),
        _ => None,
    }
}

/// Takes a group with any visible delimiter, and gives its contents.
fn enter_group<'a>(input: &ParseBuffer<'a>) -> Result<ParseBuffer<'a>> {
    let inside;
    if input.peek(token::Bracket) {
        bracketed!(inside in input);
    } else if input.peek(token::Brace) {
        braced!(inside in input);
    } else {
        parenthesized!(inside in input);
    }
    Ok(inside)
}

fn unexpanded_macro(call: TokenStream, path: &Path) -> Error {
    let name = path.segments.last().map(|last| last.ident.to_string()).unwrap_or_default();
    let cause = format!(
        "`{name}!` cannot give the pattern: it would be expanded only after the pattern is compiled"
    );
    let help = "write the pattern here, with literals, `concat!` and `stringify!`; to share one, \
                put the macro around the call: `macro_rules! date { () => { dfa!(\"...\") } }`";
    error::at(call, &cause, help)
}

/// A character, a number or a truth value, as `concat!` writes it.
fn scalar_text(value: &Lit, is_negated: bool) -> Option<String> {
    let sign = if is_negated { "-" } else { "" };
    match value {
        Lit::Int(number) => Some(format!("{sign}{}", number.base10_digits())),
        // syn would normalise the exponent, which `concat!` keeps as it is written.
        Lit::Float(number) => {
            let written = number.to_string();
            let digits = written.strip_suffix(number.suffix())?.replace('_', "");
            Some(format!("{sign}{digits}"))
        }
        Lit::Char(character) if !is_negated => Some(character.value().to_string()),
        Lit::Bool(truth) if !is_negated => Some(truth.value.to_string()),
        _ => None,
    }
}
