//! From the trees of a formula to patterns over sets of codes.
//!
//! Either the codes are bytes, and a small class is spelled out in UTF-8. Or the input is decoded.
//!
//! A code past ASCII then stands for a class of the minimal DFA, and a class of the pattern may hold only
//! some of that one's characters. But the language cannot tell those characters apart. So the
//! answer is the same if each is replaced by one *representative*, and a set has a code exactly if
//! the pattern's class has that representative.

use super::pattern::{CodePattern, PAST_ASCII};
use crate::Symbols;
use crate::byte_set::ByteSet;
use crate::language::Formula;
use crate::symbol_set::SymbolSet;
use crate::syntax::sequence::parts;
use crate::syntax::{CharClass, Look, Node, Repeat, Tree, WordRule, named_set, utf8_sequences};

/// A larger tree would give a program that is too long.
const MAX_NODES: usize = 400;
const MAX_LITERAL_LEN: usize = u8::MAX as usize;
/// A class that takes more sequences of byte ranges than this is not spelled out.
const MAX_SEQUENCES: usize = 6;
/// This bounds the recursion here and in the later steps.
const MAX_DEPTH: usize = 24;
/// Some repeats hold their bodies twice once they are rewritten, so they may nest only this deep.
const MAX_NESTED_REPEATS: usize = 5;

/// What every word starts and ends with. Comparing those is quicker than any operations.
#[derive(Default)]
pub struct Literals {
    pub prefix: Vec<u8>,
    pub suffix: Vec<u8>,
}

/// The literals, and for each operand the pattern of what lies between them.
pub fn lower(formula: &Formula, lowering: &CodeLowering) -> Option<(Literals, Vec<CodePattern>)> {
    if formula.operands.iter().flat_map(Tree::nodes).nth(MAX_NODES).is_some() {
        return None;
    }
    let mut literals = Literals::default();
    let mut operands = Vec::new();
    for tree in &formula.operands {
        let mut parts = parts(tree);
        remove_outer_assertions(&mut parts, lowering.symbols);
        let mut place = TreePlace::WHOLE;
        if formula.terms.len() == 1 {
            literals = take_literals(&mut parts);
            place.is_at_start = literals.prefix.is_empty();
            place.is_at_end = literals.suffix.is_empty();
        }
        operands.push(lowering.row(&parts, place)?);
    }
    Some((literals, operands))
}

fn take_literals(parts: &mut Vec<&Tree>) -> Literals {
    let literal = |part: Option<&&Tree>| match part?.node() {
        Node::Literal(bytes) if bytes.len() <= MAX_LITERAL_LEN => Some(bytes.clone()),
        _ => None,
    };
    let mut literals = Literals::default();
    if let Some(suffix) = literal(parts.last()) {
        literals.suffix = suffix;
        parts.pop();
    }
    if let Some(prefix) = literal(parts.first()) {
        literals.prefix = prefix;
        parts.remove(0);
    }
    literals
}

/// Where a part stands in its pattern.
#[derive(Clone, Copy)]
struct TreePlace {
    /// Whether nothing can come before it, and whether nothing can come after it.
    is_at_start: bool,
    is_at_end: bool,
    /// The nodes that it is inside, and the repeats among them.
    depth: usize,
    repeats: usize,
}

impl TreePlace {
    const WHOLE: Self = Self { is_at_start: true, is_at_end: true, depth: 0, repeats: 0 };

    /// Whether the assertion is sure to hold here.
    fn satisfies(self, look: Look) -> bool {
        match look {
            Look::Start | Look::LineStart | Look::CrlfLineStart => self.is_at_start,
            Look::End | Look::LineEnd | Look::CrlfLineEnd => self.is_at_end,
            Look::Word(..) => false,
        }
    }
}

/// Removes the assertions at the two ends of a whole pattern that are sure to hold.
fn remove_outer_assertions(parts: &mut Vec<&Tree>, symbols: Symbols) {
    let start = TreePlace { is_at_end: false, ..TreePlace::WHOLE };
    while is_redundant(parts.iter().copied(), start, symbols) {
        parts.remove(0);
    }
    let end = TreePlace { is_at_start: false, ..TreePlace::WHOLE };
    while is_redundant(parts.iter().rev().copied(), end, symbols) {
        parts.pop();
    }
}

/// Whether the first of `parts`, which go inwards from one end, is such an assertion.
fn is_redundant<'t>(
    mut parts: impl Iterator<Item = &'t Tree>,
    end: TreePlace,
    symbols: Symbols,
) -> bool {
    match parts.next().map(Tree::node) {
        // There is a boundary between the end of the input and a word character.
        Some(&Node::Look(Look::Word(WordRule::Boundary, rule_symbols))) => {
            // Among bytes, only the ASCII ones are sure to be word characters.
            let rule_symbols =
                if symbols == Symbols::Chars { rule_symbols } else { Symbols::Bytes };
            let outermost = parts.next().and_then(|part| outermost_set(part, end, symbols));
            let (Some(set), Some(word)) = (outermost, named_set("w", rule_symbols)) else {
                return false;
            };
            set.ranges().all(|(first, last)| word.covers(first, last))
        }
        Some(&Node::Look(look)) => end.satisfies(look),
        _ => false,
    }
}

/// The symbols that a word of `tree` can have at one end, if it has any and they are plain to see.
fn outermost_set(mut tree: &Tree, end: TreePlace, symbols: Symbols) -> Option<SymbolSet> {
    fn outermost<T>(items: &[T], end: TreePlace) -> Option<&T> {
        if end.is_at_start { items.first() } else { items.last() }
    }
    loop {
        tree = match tree.node() {
            Node::Class(class) => return Some(class.set.clone()),
            Node::Literal(bytes) => {
                return outermost(&SymbolSet::sequence(bytes, symbols), end).cloned();
            }
            Node::Repeat(Repeat { min: 0, .. }) | Node::Alternation(_) | Node::Automaton(_) => {
                return None;
            }
            _ => outermost(tree.children(), end)?,
        };
    }
}

/// What the codes are.
pub struct CodeLowering {
    pub symbols: Symbols,
    /// Each representative past ASCII and the codes that it stands for. Without them, the codes are
    /// bytes.
    pub representatives: Option<Vec<(u32, ByteSet)>>,
}

impl CodeLowering {
    fn row(&self, parts: &[&Tree], place: TreePlace) -> Option<CodePattern> {
        let reads = |part: &&Tree| part.properties().max_len != Some(0);
        let first_reader = parts.iter().position(reads).unwrap_or(parts.len());
        let last_reader = parts.iter().rposition(reads).unwrap_or(0);
        let mut lowered = Vec::new();
        for (index, part) in parts.iter().enumerate() {
            let is_at_start = place.is_at_start && index <= first_reader;
            let is_at_end = place.is_at_end && index >= last_reader;
            lowered.push(self.tree(part, TreePlace { is_at_start, is_at_end, ..place })?);
        }
        Some(CodePattern::row(lowered))
    }

    fn tree(&self, tree: &Tree, mut place: TreePlace) -> Option<CodePattern> {
        place.depth += 1;
        if place.depth > MAX_DEPTH || place.repeats > MAX_NESTED_REPEATS {
            return None;
        }
        match tree.node() {
            Node::Empty => Some(CodePattern::empty()),
            Node::Look(look) => place.satisfies(*look).then(CodePattern::empty),
            Node::LookAround(_) | Node::Automaton(_) => None,
            Node::Literal(bytes) if bytes.len() > MAX_LITERAL_LEN => None,
            Node::Literal(bytes) => {
                let symbols =
                    if self.representatives.is_some() { self.symbols } else { Symbols::Bytes };
                let classes = SymbolSet::sequence(bytes, symbols).into_iter();
                let sets = classes.map(|set| self.class(&CharClass { symbols, set }));
                Some(CodePattern::row(sets.collect::<Option<_>>()?))
            }
            Node::Class(class) => self.class(class),
            Node::Group(_) | Node::Concat(_) => self.row(&parts(tree), place),
            Node::Alternation(branches) => {
                let branches = branches.iter().map(|branch| self.tree(branch, place));
                Some(CodePattern::choice(branches.collect::<Option<_>>()?))
            }
            Node::Repeat(repeat) => {
                if repeat.max != Some(1) {
                    place.is_at_start = false;
                    place.is_at_end = false;
                    place.repeats += 1;
                }
                Some(CodePattern::repeat(self.tree(&repeat.body, place)?, repeat.min, repeat.max))
            }
        }
    }

    fn class(&self, class: &CharClass) -> Option<CodePattern> {
        let mut codes = class.single_bytes();
        match &self.representatives {
            _ if class.is_ascii() => {}
            Some(_) if class.symbols == Symbols::Bytes => return None,
            Some(representatives) => {
                for &(representative, own_codes) in representatives {
                    if class.set.contains(representative) {
                        codes = codes.union(own_codes);
                    }
                }
            }
            None if class.symbols == Symbols::Bytes => {}
            // `CodePattern::spelled` will see to this, for input that is known to be UTF-8.
            None if class.has_all_past_ascii() && self.symbols == Symbols::Chars => {
                codes = codes.union(PAST_ASCII);
            }
            None => return in_utf8(class),
        }
        Some(CodePattern::set(codes))
    }
}

/// A class of characters as a choice among sequences of bytes, if those are few.
fn in_utf8(class: &CharClass) -> Option<CodePattern> {
    let past_ascii = class.set.ranges().filter(|&(_, last)| last >= 0x80);
    let mut sequences = past_ascii.flat_map(|(first, last)| utf8_sequences(first.max(0x80), last));
    let mut branches = Vec::new();
    for ranges in sequences.by_ref().take(MAX_SEQUENCES) {
        let sets =
            ranges.into_iter().map(|(first, last)| CodePattern::set(ByteSet::range(first, last)));
        branches.push(CodePattern::row(sets.collect()));
    }
    if class.single_bytes() != ByteSet::default() {
        branches.push(CodePattern::set(class.single_bytes()));
    }
    sequences.next().is_none().then(|| CodePattern::choice(branches))
}
