//! From `regex-syntax`'s representation to ours.

use regex_syntax::hir::{self, Hir, HirKind};
use regex_syntax::utf8::Utf8Sequences;

use super::atomic::atomic;
use super::extensions::{ATOMIC_OPENING, Extension};
use crate::syntax::{CharClass, Group, Look, LookAround, Node, Repeat, Tree, WordRule};
use crate::{Error, SymbolSet, Symbols};

pub fn lower(hir: &Hir) -> Result<Tree, Error> {
    hir::visit(hir, Lowering { done: Vec::new() })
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

struct Lowering {
    /// The trees whose parents are still being visited.
    done: Vec<Tree>,
}

impl hir::Visitor for Lowering {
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
                None => Node::Group(Group {
                    body: children.remove(0),
                    index: group.index as usize,
                    name: group.name.as_deref().map(String::from),
                }),
            },
            HirKind::Concat(_) => Node::Concat(children),
            HirKind::Alternation(_) => Node::Alternation(children),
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
