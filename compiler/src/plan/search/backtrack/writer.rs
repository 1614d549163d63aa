//! From a pattern's tree to its program.

use kleene_runtime::table::CharSet;
use kleene_search::search::{Backtracker, OpKind, StoredOp, StoredSet};

use super::assembler::{Assembler, Op, PoolSet};
use super::guard::Guard;
use crate::HaystackKind;
use crate::nfa::Tag;
use crate::plan::search::context::SearchContext;
use crate::syntax::sequence::{Element, sequence};
use crate::syntax::{CharClass, Look, Node, Repeat, Tree};
use crate::table::{bit_set, chars};
use crate::{ByteSet, Symbols};

/// The bytes of a literal that one operation takes.
const LITERAL_LEN: usize = 16;

/// There is no program for a huge pattern, or for a loop whose body can be empty: in that, the
/// `regex` crate's priorities are not quite those of backtracking.
pub fn write_program<'a>(
    branches: &[Tree],
    tags: &[Vec<Option<Tag>>],
    context: &SearchContext<'a>,
) -> Option<Backtracker<'a>> {
    let letters = context.letters().ok()?;
    let samples = letters.letters.alphabet.representatives();
    let mut writer = ProgramBuilder {
        code: Assembler::default(),
        context,
        char_samples: if context.nfa.symbols == Symbols::Chars { &samples } else { &[] },
        samples: &samples,
        tags: &tags[0],
        has_optional_tags: false,
    };
    // The guard of the whole pattern comes first in the pool.
    let firsts = branches.iter().map(|branch| Guard::ANY.before(branch, writer.char_samples));
    writer.code.guard(firsts.fold(Guard::NONE, Guard::union))?;

    let end = writer.code.here();
    let mut decided = end;
    match branches {
        [tree] => {
            let elements = sequence(tree);
            let (deciding, trailing) = elements.split_at(deciding_len(&elements));
            let follow = writer.top_level(trailing, Guard::ANY)?;
            decided = writer.code.here();
            writer.top_level(deciding, follow)?;
        }
        _ => {
            writer.alternation(branches.len(), |writer, label| {
                writer.tags = &tags[label];
                writer.code.push(Op { min: label.try_into().ok()?, ..Op::new(OpKind::Label) })?;
                writer.tree(&branches[label], Guard::ANY)
            })?;
        }
    }
    Some(Backtracker {
        letters: letters.map,
        code: context.arena.slice(&writer.code.code()),
        ops_len: writer.code.len_before(end) as u32,
        deciding_len: writer.code.len_before(decided) as u32,
        allowance: 0,
        has_optional_tags: writer.has_optional_tags,
    })
}

/// The number of elements before those that cannot fail.
fn deciding_len(elements: &[Element<'_>]) -> usize {
    let can_fail = |part: &Tree| part.properties().min_len > 0 || part.properties().looks.any;
    let last = elements.iter().rposition(|element| element.part().is_some_and(can_fail));
    last.map_or(0, |last| last + 1)
}

/// Each method writes the code for a part of the pattern, given that all that follows it has been
/// written and has the guard `follow`. It returns the guard of the part and what follows.
struct ProgramBuilder<'c, 'a> {
    code: Assembler,
    context: &'c SearchContext<'a>,
    /// A symbol of each letter, and the same if those are characters.
    samples: &'c [u32],
    char_samples: &'c [u32],
    tags: &'c [Option<Tag>],
    has_optional_tags: bool,
}

impl ProgramBuilder<'_, '_> {
    /// Elements that every match passes once.
    fn top_level(&mut self, elements: &[Element<'_>], mut follow: Guard) -> Option<Guard> {
        for &element in elements.iter().rev() {
            match element {
                Element::Part(part) => follow = self.tree(part, follow)?,
                Element::Slot(slot) => match self.tags[slot].map(|tag| i8::try_from(tag.0 + 1)) {
                    Some(Ok(own_slot)) => self.code.save_for_good(own_slot)?,
                    _ => self.save(slot)?,
                },
            }
        }
        Some(follow)
    }

    fn tree(&mut self, tree: &Tree, follow: Guard) -> Option<Guard> {
        match tree.node() {
            Node::Empty => {}
            Node::Literal(bytes) => self.literal(bytes)?,
            Node::Class(class) => self.one(class)?,
            &Node::Look(look) => self.look(look)?,
            Node::LookAround(_) => return None,
            Node::Group(group) => {
                self.save(2 * group.index + 1)?;
                let first = self.tree(&group.body, follow)?;
                self.save(2 * group.index)?;
                return Some(first);
            }
            Node::Concat(parts) => {
                return parts.iter().rev().try_fold(follow, |follow, part| self.tree(part, follow));
            }
            Node::Automaton(_) => unreachable!("the parser refuses it in a search"),
            Node::Alternation(branches) => {
                return self
                    .alternation(branches.len(), |this, at| this.tree(&branches[at], follow));
            }
            Node::Repeat(repeat) => match as_class(&repeat.body) {
                Some(class) if is_run(repeat) => self.run(&class, repeat, follow)?,
                _ => self.repeat(repeat, follow)?,
            },
        }
        Some(follow.before(tree, self.char_samples))
    }

    fn literal(&mut self, bytes: &[u8]) -> Option<()> {
        for piece in bytes.rchunks(LITERAL_LEN) {
            let op = match *piece {
                [byte] => Op { min: byte.into(), ..Op::new(OpKind::Byte) },
                _ => {
                    let mut data = [0; StoredSet::SIZE];
                    data[..piece.len()].copy_from_slice(piece);
                    Op { data: Some(data), min: piece.len() as u16, ..Op::new(OpKind::Literal) }
                }
            };
            self.code.push(op)?;
        }
        Some(())
    }

    fn one(&mut self, class: &CharClass) -> Option<()> {
        let set = self.pool_set(class, Counting::Letters)?;
        self.code.push(Op::with_set(OpKind::One, set))
    }

    fn look(&mut self, look: Look) -> Option<()> {
        let op = match look {
            Look::Start => Op::new(OpKind::Start),
            Look::End => Op::new(OpKind::End),
            _ => Op { operand: self.code.data(&look.truth_table())?, ..Op::new(OpKind::Look) },
        };
        self.code.push(op)
    }

    fn save(&mut self, group_slot: usize) -> Option<()> {
        // A branch knows only the slots up to those of its own last group.
        if let Some(&Some(tag)) = self.tags.get(group_slot) {
            self.has_optional_tags = true;
            self.code.push(Op { min: (tag.0 + 1).try_into().ok()?, ..Op::new(OpKind::Save) })?;
        }
        Some(())
    }

    /// `branch` writes the one with the given index, and returns its guard.
    fn alternation(
        &mut self,
        count: usize,
        mut branch: impl FnMut(&mut Self, usize) -> Option<Guard>,
    ) -> Option<Guard> {
        let end = self.code.here();
        let mut later = branch(self, count - 1)?;
        for index in (0..count - 1).rev() {
            let next_branch = self.code.here();
            self.code.jump(end)?;
            let first = branch(self, index)?;
            self.code.choice(first, later, next_branch)?;
            later = later.union(first);
        }
        Some(later)
    }

    /// A repeat of one class.
    fn run(&mut self, class: &CharClass, repeat: &Repeat, follow: Guard) -> Option<()> {
        if !repeat.is_greedy && repeat.max.is_none() {
            return self.lazy_run(class, repeat.min as u16, follow);
        }
        let is_counted = repeat.min > 1 || repeat.max.is_some();
        let set =
            self.pool_set(class, if is_counted { Counting::Letters } else { Counting::Nothing })?;
        let may_give_back = repeat.max != Some(repeat.min)
            && Guard::of_class(class, self.char_samples).overlaps(follow);
        let max = repeat.max.map_or(StoredOp::UNBOUNDED, |max| max as u16);
        let op = Op { min: repeat.min as u16, max, ..Op::with_set(OpKind::Possessive, set) };
        if !may_give_back {
            return self.code.push_possessive(op);
        }
        let operand = self.code.guard(follow)?;
        self.code.push(Op { kind: OpKind::Greedy, operand, ..op })
    }

    /// A lazy run skips the members at which the rest cannot start. At any other, it tries the rest,
    /// and failing that reads the member and goes round again.
    fn lazy_run(&mut self, class: &CharClass, min: u16, follow: Guard) -> Option<()> {
        let member = Guard::of_class(class, self.char_samples);
        let rest = self.code.here();
        let choice = self.code.choice(follow, member, rest)?;
        let mut skipped = self.pool_set(class, Counting::Nothing)?;
        skipped.ascii &= !follow.ascii;
        if member.wide & follow.wide != 0 {
            skipped = PoolSet { has_all_past_ascii: false, flags: 0, decoded: 0, ..skipped };
        }
        self.code
            .push(Op { max: StoredOp::UNBOUNDED, ..Op::with_set(OpKind::Possessive, skipped) })?;
        let skip = self.code.here();
        self.one(class)?;
        self.code.close_loop(choice);
        match min {
            0 => self.code.jump(skip).map(drop),
            1 => Some(()),
            _ => {
                let set = self.pool_set(class, Counting::Letters)?;
                self.code.push(Op {
                    min: min - 1,
                    max: min - 1,
                    ..Op::with_set(OpKind::Possessive, set)
                })
            }
        }
    }

    /// A repeat of anything else: `x{2,4}` is `xx(x(x)?)?`, and `x{2,}` is `xx+`.
    fn repeat(&mut self, repeat: &Repeat, follow: Guard) -> Option<()> {
        // Each round takes an operation, unless it is empty, and then there is no sense in many.
        let mut required = u16::try_from(repeat.min).ok()?;
        let round = follow.before(&repeat.body, self.char_samples);
        let mut next = follow;
        match repeat.max {
            Some(max) => {
                let end = self.code.here();
                for _ in 0..u16::try_from(max - repeat.min).ok()? {
                    let first = self.tree(&repeat.body, next)?;
                    if repeat.is_greedy {
                        self.code.choice(first, follow, end)?;
                    } else {
                        let body = self.code.here();
                        self.code.jump(end)?;
                        self.code.choice(follow, first, body)?;
                    }
                    next = first.union(follow);
                }
            }
            None => {
                self.unbounded(repeat, round, follow)?;
                required = required.saturating_sub(1);
                next = round;
            }
        }
        (0..required).try_fold(next, |next, _| self.tree(&repeat.body, next)).map(drop)
    }

    /// `x*` if the repeat may be left out, and otherwise `x+`. `round` is the guard of its body.
    fn unbounded(&mut self, repeat: &Repeat, round: Guard, follow: Guard) -> Option<()> {
        if repeat.body.properties().min_len == 0 {
            return None;
        }
        let end = self.code.here();
        let (back, choice) = if repeat.is_greedy {
            (self.code.jump(end)?, self.code.choice(round, follow, end)?)
        } else {
            let choice = self.code.choice(follow, round, end)?;
            (choice, choice)
        };
        self.tree(&repeat.body, round.union(follow))?;
        self.code.close_loop(back);
        if repeat.min == 0 {
            self.code.jump(choice)?;
        }
        Some(())
    }

    fn pool_set(&mut self, class: &CharClass, counting: Counting) -> Option<PoolSet> {
        let bytes = class.single_bytes();
        let mut set =
            PoolSet { ascii: bytes.0[0], has_all_past_ascii: false, flags: 0, decoded: 0 };
        if class.is_ascii() {
            return Some(set);
        }
        let is_of_chars = class.symbols == Symbols::Chars;
        if is_of_chars {
            set.flags = StoredSet::IS_OF_CHARS;
        }
        // In a `str`, every byte past ASCII is part of a character.
        let is_text = self.context.options.haystack == HaystackKind::Text;
        let needs_no_decoding =
            class.has_all_past_ascii() && is_text && counting == Counting::Nothing;
        if needs_no_decoding || bytes.has_all_past_ascii() {
            return Some(PoolSet { has_all_past_ascii: true, ..set });
        }
        if is_of_chars && class.has_all_past_ascii() {
            set.flags |= StoredSet::HAS_ALL_CHARS;
        }
        let decoded = if is_of_chars && self.char_samples.is_empty() {
            if class.set.points().len() > CharSet::MAX_BOUNDARIES {
                return None;
            }
            self.code.data(chars::char_set(&class.set, self.context.arena).0)?
        } else {
            let mut is_member: Vec<bool> =
                self.samples.iter().map(|&sample| class.set.contains(sample)).collect();
            is_member.resize(self.context.letters().ok()?.count(), false);
            self.code.data(&bit_set(&is_member))?
        };
        Some(PoolSet { flags: set.flags | StoredSet::IS_DECODED, decoded, ..set })
    }
}

/// What an operation must know of the members that it reads, beyond whether there is one.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Counting {
    Nothing,
    Letters,
}

/// The class of a tree that is one symbol.
fn as_class(tree: &Tree) -> Option<CharClass> {
    match tree.node() {
        Node::Class(class) => Some(class.clone()),
        Node::Literal(bytes) if bytes.len() == 1 => {
            Some(CharClass::of_bytes(ByteSet::single(bytes[0])))
        }
        _ => None,
    }
}

/// Whether a repeat of one class has an operation of its own. A lazy one with a bound does not.
fn is_run(repeat: &Repeat) -> bool {
    let fits = repeat.max.unwrap_or(repeat.min) < StoredOp::UNBOUNDED.into();
    fits && (repeat.is_greedy || repeat.max.is_none_or(|max| max == repeat.min))
}
