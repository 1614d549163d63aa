//! From `regex-syntax`'s representation to ours.

use regex_syntax::hir::{self, Hir, HirKind};
use regex_syntax::utf8::Utf8Sequences;

use super::atomic::atomic;
use super::extensions::{ATOMIC_OPENING, Extension, PROBE};
use super::merge::merge_classes;
use crate::syntax::{
    CharClass, FragmentBody, Group, Look, LookAround, Node, Repeat, Tree, WordRule,
};
use crate::{Error, Fragment, SymbolSet, Symbols};

pub fn lower(hir: &Hir, fragments: &[Fragment], symbols: Symbols) -> Result<Tree, Error> {
    hir::visit(hir, Lowering { fragments, symbols, done: Vec::new() })
}

/// The class `\name`, such as `\w`. Over bytes, Unicode is off.
pub fn named_set(name: &str, symbols: Symbols) -> Option<SymbolSet> {
    let mut parser = regex_syntax::ParserBuilder::new().unicode(symbols == Symbols::Chars).build();
    match parser.parse(&format!(r"\{name}")).ok()?.kind() {
        HirKind::Class(class) => Some(lower_class(class).set),
        _ => None,
    }
}

/// The UTF-8 of the characters `first..=last`, as alternatives with a range for each byte.
pub fn utf8_sequences(first: u32, last: u32) -> Vec<Vec<(u8, u8)>> {
    // A set holds the surrogates together with the character before them.
    let character = |code| char::from_u32(code).unwrap_or('\u{D7FF}');
    Utf8Sequences::new(character(first), character(last))
        .map(|sequence| sequence.into_iter().map(|range| (range.start, range.end)).collect())
        .collect()
}

struct Lowering<'a> {
    fragments: &'a [Fragment],
    symbols: Symbols,
    /// The trees whose parents are still being visited.
    done: Vec<Tree>,
}

impl Lowering<'_> {
    /// The tree of a fragment with operators, in whose place `probe` has stood.
    fn resolved(&self, index: usize, probe: &Hir) -> Result<Tree, Error> {
        let Fragment { name, body, .. } = &self.fragments[index];
        let FragmentBody::Expression { tree, .. } = body else {
            unreachable!("only those get a probe")
        };
        let mut plain =
            regex_syntax::ParserBuilder::new().unicode(self.symbols == Symbols::Chars).build();
        if plain.parse(PROBE).is_ok_and(|plain| plain == *probe) {
            return tree.clone();
        }
        let cause = format!(
            "a flag is in force at `(?&{name})`, which has operators, and could apply to its operands or not"
        );
        let help = format!(
            "turn it off there, as in `(?-i:(?&{name}))`, and put it in the operands that should have it"
        );
        Err(Error::new(cause, help))
    }
}

impl hir::Visitor for Lowering<'_> {
    type Output = Tree;
    type Err = Error;

    fn finish(mut self) -> Result<Tree, Error> {
        Ok(self.done.remove(0))
    }

    fn visit_post(&mut self, hir: &Hir) -> Result<(), Error> {
        let mut children = self.done.split_off(self.done.len() - hir.kind().subs().len());
        let node = match hir.kind() {
            HirKind::Empty => Node::Empty,
            HirKind::Literal(literal) => Node::Literal(literal.0.to_vec()),
            HirKind::Class(class) => Node::Class(lower_class(class)),
            HirKind::Look(look) => Node::Look(lower_look(*look)),
            HirKind::Repetition(repeat) => Node::Repeat(Repeat {
                body: children.remove(0),
                min: repeat.min,
                max: repeat.max,
                is_greedy: repeat.greedy,
            }),
            HirKind::Capture(group) => match Extension::of_number(group.index) {
                Some(Extension::LookAround(kind)) => {
                    Node::LookAround(LookAround { kind, body: children.remove(0) })
                }
                Some(Extension::Atomic(offset)) => {
                    let tree = atomic(&children[0]).ok_or_else(|| unsupported_atomic(offset))?;
                    tree.node().clone()
                }
                Some(Extension::Fragment(index)) => {
                    self.resolved(index, &group.sub)?.node().clone()
                }
                None => Node::Group(Group {
                    body: children.remove(0),
                    index: group.index as usize,
                    name: group.name.as_deref().map(String::from),
                }),
            },
            HirKind::Concat(_) => Node::Concat(children),
            HirKind::Alternation(_) => merge_classes(children),
        };
        self.done.push(Tree::new(node));
        Ok(())
    }
}

fn unsupported_atomic(offset: usize) -> Error {
    let cause = "this atomic group is not supported: one may hold only a repeat of one character or \
                 class, as in `(?>[0-9]+)`";
    let help = "write `(?:...)` if giving text back cannot change the match, or else add a \
                look-ahead for what must not follow";
    Error::new(cause, help).at(offset..offset + ATOMIC_OPENING.len())
}

fn lower_class(class: &hir::Class) -> CharClass {
    match class {
        hir::Class::Unicode(class) => {
            let ranges = class.iter().map(|range| (range.start().into(), range.end().into()));
            CharClass { symbols: Symbols::Chars, set: SymbolSet::from_ranges(ranges) }
        }
        hir::Class::Bytes(class) => {
            let ranges = class.iter().map(|range| (range.start().into(), range.end().into()));
            CharClass { symbols: Symbols::Bytes, set: SymbolSet::from_ranges(ranges) }
        }
    }
}

fn lower_look(look: hir::Look) -> Look {
    let ascii = |rule| Look::Word(rule, Symbols::Bytes);
    let unicode = |rule| Look::Word(rule, Symbols::Chars);
    match look {
        hir::Look::Start => Look::Start,
        hir::Look::End => Look::End,
        hir::Look::StartLF => Look::LineStart,
        hir::Look::EndLF => Look::LineEnd,
        hir::Look::StartCRLF => Look::CrlfLineStart,
        hir::Look::EndCRLF => Look::CrlfLineEnd,
        hir::Look::WordAscii => ascii(WordRule::Boundary),
        hir::Look::WordAsciiNegate => ascii(WordRule::NoBoundary),
        hir::Look::WordStartAscii => ascii(WordRule::Start),
        hir::Look::WordEndAscii => ascii(WordRule::End),
        hir::Look::WordStartHalfAscii => ascii(WordRule::StartHalf),
        hir::Look::WordEndHalfAscii => ascii(WordRule::EndHalf),
        hir::Look::WordUnicode => unicode(WordRule::Boundary),
        hir::Look::WordUnicodeNegate => unicode(WordRule::NoBoundary),
        hir::Look::WordStartUnicode => unicode(WordRule::Start),
        hir::Look::WordEndUnicode => unicode(WordRule::End),
        hir::Look::WordStartHalfUnicode => unicode(WordRule::StartHalf),
        hir::Look::WordEndHalfUnicode => unicode(WordRule::EndHalf),
    }
}
