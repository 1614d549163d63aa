//! A walk over `regex-syntax`'s syntax tree, for what must be known before it is translated.
//!
//! Translation forgets the names of classes and the places of repeats, which messages need. It also
//! cannot be interrupted, and a short pattern can make it build and case-fold huge classes. So the
//! survey charges the budget for that work in advance.

use std::collections::BTreeMap;
use std::ops::Range;

use regex_syntax::ast::{self, Ast, ClassSetItem, RepetitionKind, RepetitionRange};

use super::diagnose::place;
use super::lower::named_set;
use crate::limits::Growth;
use crate::{Budget, Error, SymbolSet, Symbols};

/// What is charged for each range of a named class. Translation copies and sorts the ranges anew
/// wherever the class is used, and our own tree copies them again.
const RANGE_WORK: usize = 20;
const RANGE_BYTES: usize = 24;

/// The most characters that a class is taken to hold.
const ALL_CHARS: usize = char::MAX as usize;

/// A class such as `[:alpha:]` holds no more than these.
const ASCII_CHARS: usize = 0x80;

/// A class such as `\w` or `\p{Greek}`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    /// What follows the backslash in the positive form: `w`, or `p{Greek}`.
    pub name: String,
    pub set: SymbolSet,
}

pub struct Survey {
    /// The named classes that the pattern uses, in the order of their names.
    pub names: Vec<Name>,
    /// The counted repeat that has the most symbols when it is written out: how many, and its place.
    pub heaviest_repeat: Option<(u64, Range<usize>)>,
}

pub fn survey(ast: &Ast, symbols: Symbols, budget: &mut Budget) -> Result<Survey, Error> {
    budget.growth = Growth::Classes;
    let mut surveyor = Surveyor {
        budget,
        named_sets: BTreeMap::new(),
        heaviest_repeat: None,
        node_sizes: Vec::new(),
        group_folds: vec![false],
        bracket_sizes: Vec::new(),
    };
    ast::visit(ast, &mut surveyor)?;

    let mut names = Vec::new();
    for (name, chars) in surveyor.named_sets {
        let set = match symbols {
            Symbols::Chars => chars,
            Symbols::Bytes => named_set(&name, symbols),
        };
        if let Some(set) = set {
            names.push(Name { name, set });
        }
    }
    Ok(Survey { names, heaviest_repeat: surveyor.heaviest_repeat })
}

/// The walk does not recurse, so three stacks hold what is known of the nodes that are *open*: those
/// that it has entered and not yet left.
struct Surveyor<'a> {
    budget: &'a mut Budget,
    /// The characters of each named class, or `None` for an unknown name, which translation reports.
    named_sets: BTreeMap<String, Option<SymbolSet>>,
    heaviest_repeat: Option<(u64, Range<usize>)>,
    /// For each open node, the symbols in its children so far, with counted repeats written out.
    node_sizes: Vec<u64>,
    /// For the whole pattern and then each open group, whether `(?i)` is on.
    group_folds: Vec<bool>,
    /// For each open bracket, at most how many characters it holds so far. Under `(?i)` each bracket
    /// folds them all, even if the brackets inside it have already done so.
    bracket_sizes: Vec<usize>,
}

impl Surveyor<'_> {
    fn is_folding(&self) -> bool {
        self.group_folds.last() == Some(&true)
    }

    fn set_flags(&mut self, flags: &ast::Flags) {
        let Some(is_on) = flags.flag_state(ast::Flag::CaseInsensitive) else { return };
        if let Some(folds) = self.group_folds.last_mut() {
            *folds = is_on;
        }
    }

    /// Charges for building a class of so many `ranges` and, under `(?i)`, for folding so many `chars`
    /// one by one.
    fn charge(&mut self, ranges: usize, chars: usize, span: &ast::Span) -> Result<(), Error> {
        let folding_work = if self.is_folding() { chars } else { 0 };
        let spent = self.budget.spend(RANGE_WORK * ranges + folding_work, RANGE_BYTES * ranges);
        spent.map_err(|exceeded| exceeded.explain(Some(place(span))))
    }

    /// Notes a named class, and charges for it.
    fn named(&mut self, name: String, is_negated: bool, span: &ast::Span) -> Result<(), Error> {
        // `\d`, `\s` and `\w` have both cases already, and are folded only as part of a bracket.
        let needs_folding = name.starts_with('p');
        let entry = self.named_sets.entry(name);
        let set = entry.or_insert_with_key(|name| named_set(name, Symbols::Chars)).as_ref();
        let ranges = set.map_or(0, |set| set.ranges().len());
        let size = set.map_or(0, SymbolSet::size);
        self.add_to_bracket(size_bound(size, is_negated));
        self.charge(ranges, if needs_folding { size } else { 0 }, span)
    }

    /// Adds so many characters to the innermost open bracket, if there is one.
    fn add_to_bracket(&mut self, chars: usize) {
        if let Some(size) = self.bracket_sizes.last_mut() {
            *size = ALL_CHARS.min(*size + chars);
        }
    }

    fn close_bracket(&mut self, class: &ast::ClassBracketed) -> Result<(), Error> {
        let size = self.bracket_sizes.pop().unwrap_or(0);
        self.add_to_bracket(size_bound(size, class.negated));
        self.charge(0, size, &class.span)
    }

    /// The symbols in a repeat that is written out, given those in its body.
    fn close_repeat(&mut self, repeat: &ast::Repetition, body_size: u64) -> u64 {
        use RepetitionRange::{AtLeast, Bounded, Exactly};
        let RepetitionKind::Range(range) = &repeat.op.kind else { return body_size };
        let (Exactly(copies) | AtLeast(copies) | Bounded(_, copies)) = *range;
        let size = body_size.saturating_mul(copies.into());
        if self.heaviest_repeat.as_ref().is_none_or(|&(heaviest, _)| size > heaviest) {
            self.heaviest_repeat = Some((size, place(&repeat.op.span)));
        }
        size
    }

    fn perl(&mut self, class: &ast::ClassPerl) -> Result<(), Error> {
        let name = match class.kind {
            ast::ClassPerlKind::Digit => "d",
            ast::ClassPerlKind::Space => "s",
            ast::ClassPerlKind::Word => "w",
        };
        self.named(name.into(), class.negated, &class.span)
    }

    fn unicode(&mut self, class: &ast::ClassUnicode) -> Result<(), Error> {
        let name = match &class.kind {
            ast::ClassUnicodeKind::OneLetter(letter) => format!("p{letter}"),
            ast::ClassUnicodeKind::Named(name) => format!("p{{{name}}}"),
            ast::ClassUnicodeKind::NamedValue { name, value, .. } => format!("p{{{name}={value}}}"),
        };
        self.named(name, class.is_negated(), &class.span)
    }
}

impl ast::Visitor for &mut Surveyor<'_> {
    type Output = ();
    type Err = Error;

    fn finish(self) -> Result<(), Error> {
        Ok(())
    }

    fn visit_pre(&mut self, ast: &Ast) -> Result<(), Error> {
        self.node_sizes.push(0);
        match ast {
            Ast::Flags(set) => self.set_flags(&set.flags),
            Ast::Group(group) => {
                self.group_folds.push(self.is_folding());
                if let Some(flags) = group.flags() {
                    self.set_flags(flags);
                }
            }
            Ast::ClassBracketed(_) => self.bracket_sizes.push(0),
            // A word boundary depends on `\w`, so the table holds that set too.
            Ast::Assertion(assertion) if !is_anchor(&assertion.kind) => {
                self.named("w".into(), false, &assertion.span)?;
            }
            Ast::ClassPerl(class) => self.perl(class)?,
            Ast::ClassUnicode(class) => self.unicode(class)?,
            _ => {}
        }
        Ok(())
    }

    fn visit_post(&mut self, ast: &Ast) -> Result<(), Error> {
        // A node without children counts as one symbol.
        let mut size = self.node_sizes.pop().unwrap_or(0).max(1);
        match ast {
            Ast::Group(_) => {
                self.group_folds.pop();
            }
            Ast::ClassBracketed(class) => self.close_bracket(class)?,
            Ast::Repetition(repeat) => size = self.close_repeat(repeat, size),
            _ => {}
        }
        if let Some(parent) = self.node_sizes.last_mut() {
            *parent = parent.saturating_add(size);
        }
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), Error> {
        match item {
            ClassSetItem::Perl(class) => self.perl(class)?,
            ClassSetItem::Unicode(class) => self.unicode(class)?,
            ClassSetItem::Ascii(class) => {
                self.add_to_bracket(size_bound(ASCII_CHARS, class.negated))
            }
            ClassSetItem::Range(range) => {
                let end = range.end.c as usize + 1;
                self.add_to_bracket(end.saturating_sub(range.start.c as usize));
            }
            ClassSetItem::Bracketed(_) => self.bracket_sizes.push(0),
            _ => self.add_to_bracket(1),
        }
        Ok(())
    }

    fn visit_class_set_item_post(&mut self, item: &ClassSetItem) -> Result<(), Error> {
        match item {
            ClassSetItem::Bracketed(class) => self.close_bracket(class),
            _ => Ok(()),
        }
    }

    fn visit_class_set_binary_op_post(&mut self, op: &ast::ClassSetBinaryOp) -> Result<(), Error> {
        // An operator such as `&&` folds both its operands, and each may be as large as the bracket.
        let size = self.bracket_sizes.last().copied().unwrap_or(0);
        self.charge(0, 2 * size, &op.span)
    }
}

/// At most how many characters a class holds, if its positive form holds at most `size`.
fn size_bound(size: usize, is_negated: bool) -> usize {
    if is_negated { ALL_CHARS } else { size }
}

/// Whether the assertion is about lines or the ends of the input. All others are about words.
fn is_anchor(kind: &ast::AssertionKind) -> bool {
    use ast::AssertionKind::{EndLine, EndText, StartLine, StartText};
    matches!(kind, StartLine | EndLine | StartText | EndText)
}
