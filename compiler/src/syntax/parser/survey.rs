//! What must be read from the syntax tree, before translation forgets it: the names of classes,
//! the places of repeats, and what translation is going to cost.

use std::ops::Range;

use regex_syntax::ast::{self, Ast, ClassSetItem, RepetitionKind, RepetitionRange};

use super::diagnose::place;
use super::lower::named_set;
use crate::limits::Growth;
use crate::{Budget, Error, SymbolSet, Symbols};

/// A class such as `\w` or `\p{Greek}`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Name {
    /// What follows the backslash in the positive form.
    pub name: String,
    pub set: SymbolSet,
}

pub struct Survey {
    pub names: Vec<Name>,
    /// The counted repeat that writes out the most symbols: how many, and its place.
    pub heaviest_repeat: Option<(u64, Range<usize>)>,
}

pub fn survey(ast: &Ast, symbols: Symbols, budget: &mut Budget) -> Result<Survey, Error> {
    budget.growth = Growth::Classes;
    let mut surveyor = Surveyor {
        budget,
        names: Vec::new(),
        sizes: vec![0],
        heaviest: None,
        folds: vec![false],
        brackets: Vec::new(),
    };
    ast::visit(ast, &mut surveyor)?;
    let names = surveyor.names.into_iter().filter_map(|(name, set)| {
        let set = if symbols == Symbols::Chars { set } else { named_set(&name, symbols) };
        Some(Name { name, set: set? })
    });
    Ok(Survey { names: names.collect::<Vec<_>>(), heaviest_repeat: surveyor.heaviest })
}

struct Surveyor<'a> {
    budget: &'a mut Budget,
    /// Sorted by name.
    names: Vec<(String, Option<SymbolSet>)>,
    /// For each open node, the symbols that its children write out.
    sizes: Vec<u64>,
    heaviest: Option<(u64, Range<usize>)>,
    /// For each open group, whether case is being folded.
    folds: Vec<bool>,
    /// For each open bracket, at most how many characters it holds. Under `(?i)`, each bracket
    /// folds them all again, however often the brackets inside it have.
    brackets: Vec<usize>,
}

impl Surveyor<'_> {
    fn is_folding(&self) -> bool {
        self.folds.last() == Some(&true)
    }

    fn set_flags(&mut self, flags: &ast::Flags) {
        let Some(is_on) = flags.flag_state(ast::Flag::CaseInsensitive) else { return };
        if let Some(folds) = self.folds.last_mut() {
            *folds = is_on;
        }
    }

    /// Charges for building a class of so many ranges and, under `(?i)`, for folding so many
    /// characters one by one.
    fn charge(&mut self, ranges: usize, folded: usize, span: &ast::Span) -> Result<(), Error> {
        let folded = if self.is_folding() { folded } else { 0 };
        let spent = self.budget.spend(20 * ranges + folded, 24 * ranges);
        spent.map_err(|exceeded| exceeded.explain(Some(place(span))))
    }

    /// Notes a named class, and charges for it.
    fn named(&mut self, name: String, negated: bool, span: &ast::Span) -> Result<(), Error> {
        // A Perl class is closed under folding, and is only folded as part of a bracket.
        let folds = name.starts_with('p');
        let at = self.names.binary_search_by(|known| known.0.cmp(&name)).unwrap_or_else(|at| {
            let set = named_set(&name, Symbols::Chars);
            self.names.insert(at, (name, set));
            at
        });
        let set = &self.names[at].1;
        let (ranges, size) = set.as_ref().map_or((0, 0), |set| (set.ranges().len(), set.size()));
        self.add_to_bracket(size, negated);
        self.charge(ranges, if folds { size } else { 0 }, span)
    }

    fn add_to_bracket(&mut self, size: usize, negated: bool) {
        const ALL: usize = char::MAX as usize;
        if let Some(total) = self.brackets.last_mut() {
            *total = if negated { ALL } else { ALL.min(*total + size) };
        }
    }

    fn close_bracket(&mut self, class: &ast::ClassBracketed) -> Result<(), Error> {
        let size = self.brackets.pop().unwrap_or(0);
        self.add_to_bracket(size, class.negated);
        self.charge(0, size, &class.span)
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
        self.sizes.push(0);
        match ast {
            Ast::Flags(set) => self.set_flags(&set.flags),
            Ast::Group(group) => {
                self.folds.push(self.is_folding());
                if let Some(flags) = group.flags() {
                    self.set_flags(flags);
                }
            }
            Ast::ClassBracketed(_) => self.brackets.push(0),
            // A word boundary leaves `\w` in the table, though the pattern does not say it.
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
        let mut size = self.sizes.pop().unwrap_or(0).max(1);
        match ast {
            Ast::Group(_) => drop(self.folds.pop()),
            Ast::ClassBracketed(class) => self.close_bracket(class)?,
            Ast::Repetition(repeat) => {
                use RepetitionRange::{AtLeast, Bounded, Exactly};
                if let RepetitionKind::Range(Exactly(count) | AtLeast(count) | Bounded(_, count)) =
                    repeat.op.kind
                {
                    size = size.saturating_mul(count.into());
                    if self.heaviest.as_ref().is_none_or(|heaviest| size > heaviest.0) {
                        self.heaviest = Some((size, place(&repeat.op.span)));
                    }
                }
            }
            _ => {}
        }
        if let Some(parent) = self.sizes.last_mut() {
            *parent = parent.saturating_add(size);
        }
        Ok(())
    }

    fn visit_class_set_item_pre(&mut self, item: &ClassSetItem) -> Result<(), Error> {
        match item {
            ClassSetItem::Perl(class) => self.perl(class)?,
            ClassSetItem::Unicode(class) => self.unicode(class)?,
            ClassSetItem::Ascii(class) => self.add_to_bracket(0x80, class.negated),
            ClassSetItem::Range(range) => {
                self.add_to_bracket(
                    (range.end.c as usize + 1).saturating_sub(range.start.c as usize),
                    false,
                );
            }
            ClassSetItem::Bracketed(_) => self.brackets.push(0),
            _ => self.add_to_bracket(1, false),
        }
        Ok(())
    }

    fn visit_class_set_item_post(&mut self, item: &ClassSetItem) -> Result<(), Error> {
        if let ClassSetItem::Bracketed(class) = item { self.close_bracket(class) } else { Ok(()) }
    }

    fn visit_class_set_binary_op_post(&mut self, op: &ast::ClassSetBinaryOp) -> Result<(), Error> {
        self.charge(0, 2 * self.brackets.last().copied().unwrap_or(0), &op.span)
    }
}

fn is_anchor(kind: &ast::AssertionKind) -> bool {
    use ast::AssertionKind::*;
    matches!(kind, StartLine | EndLine | StartText | EndText)
}
