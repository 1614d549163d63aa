//! From a pattern's tree to its program.

use kleene_runtime::bitstream::{BitOpKind, BitProgram, MoveKind};

use super::assembler::{Assembler, Operands, Slot};
use super::screen::{first_bytes, required_bytes};
use crate::nfa::Tag;
use crate::syntax::{Look, Node, Repeat, Tree};
use crate::{Arena, ByteSet, Neighbour};

/// A deeper pattern gets no program. That bounds the recursion here.
const MAX_DEPTH: usize = 32;
/// The bytes of a literal that one operation takes.
const LITERAL_LEN: usize = 16;

/// `tags[group_slot]` is the tag of a group's start or end, if it needs one. There is no program for a
/// large pattern, for `(?R)`'s anchors, or for a loop whose body can be empty: in that, the `regex`
/// crate's priorities are not quite those of backtracking.
pub fn bit_program<'a>(
    tree: &Tree,
    tags: &[Option<Tag>],
    arena: &'a Arena,
) -> Option<&'a BitProgram<'a>> {
    let min_len = u8::try_from(tree.properties().min_len).ok()?;
    let mut writer = PatternWriter { code: Assembler::new(), tags };
    if let Some(bytes) = required_bytes(tree) {
        writer.code.op(BitOpKind::Require, Operands::set(bytes))?;
        writer.code.stop_if_empty();
    }
    writer.tree(tree, Placement { depth: 0, is_required: true, needs_moves: true })?;

    let Assembler { ops, moves, slots, .. } = writer.code;
    let ascii = first_bytes(tree).0[0];
    Some(arena.alloc(BitProgram {
        code: arena.slice(&[ops.as_flattened(), moves.as_flattened()].concat()),
        ops_len: ops.as_flattened().len() as u16,
        slots,
        min_len,
        first_bytes: [ascii as u64, (ascii >> 64) as u64],
    }))
}

/// Where in the pattern a part stands.
#[derive(Clone, Copy)]
struct Placement {
    depth: usize,
    /// Whether every match goes through the part.
    is_required: bool,
    /// Whether the forward pass goes through the part. It skips one whose length it knows.
    needs_moves: bool,
}

impl Placement {
    fn optional(self) -> Self {
        Self { is_required: false, ..self }
    }
}

struct PatternWriter<'a> {
    code: Assembler,
    tags: &'a [Option<Tag>],
}

impl PatternWriter<'_> {
    /// Writes the code for `tree`, given that all that follows it in the pattern has been written.
    fn tree(&mut self, tree: &Tree, mut place: Placement) -> Option<()> {
        place.depth += 1;
        if place.depth > MAX_DEPTH {
            return None;
        }
        if let Some(len) = ascii_len(tree).filter(|_| place.needs_moves) {
            self.code.advance(len)?;
            place.needs_moves = false;
        }
        match tree.node() {
            Node::Empty => {}
            Node::Literal(bytes) => self.literal(bytes, place)?,
            Node::Class(class) => {
                self.code.op(BitOpKind::One, Operands::set(class.single_bytes()))?
            }
            &Node::Look(look) => self.look(look)?,
            Node::Group(group) => {
                self.save(2 * group.index + 1)?;
                self.tree(&group.body, place)?;
                self.save(2 * group.index)?;
            }
            Node::Concat(parts) => {
                parts.iter().rev().try_for_each(|part| self.tree(part, place))?
            }
            Node::Alternation(branches) => self.alternation(branches, place.optional())?,
            Node::Repeat(repeat) => match single_byte(&repeat.body) {
                Some(bytes) => self.run(bytes, repeat, place)?,
                None => self.repeat(repeat, place)?,
            },
        }
        if place.is_required {
            self.code.stop_if_empty();
        }
        Some(())
    }

    fn literal(&mut self, bytes: &[u8], place: Placement) -> Option<()> {
        for piece in bytes.rchunks(LITERAL_LEN) {
            let mut operands = Operands { min: piece.len() as u8, ..Operands::default() };
            operands.data[..piece.len()].copy_from_slice(piece);
            self.code.op(BitOpKind::Literal, operands)?;
            if place.is_required {
                self.code.stop_if_empty();
            }
        }
        Some(())
    }

    fn look(&mut self, look: Look) -> Option<()> {
        let (set, member, edge_is_member) = match look {
            Look::Start => return self.code.op(BitOpKind::Start, Operands::default()),
            Look::End => return self.code.op(BitOpKind::End, Operands::default()),
            Look::CrlfLineStart | Look::CrlfLineEnd => return None,
            Look::LineStart | Look::LineEnd => (ByteSet::single(b'\n'), Neighbour::LINE_FEED, true),
            Look::Word(..) => (word_bytes(), Neighbour::ASCII_WORD, false),
        };
        let neighbour = |bit: u8| if bit == 1 { member } else { Neighbour::OTHER };
        let cases = (0..4).filter(|case| look.holds(neighbour(case / 2), neighbour(case % 2)));
        let truth_table = cases.map(|case| 1 << case).sum();
        let operands =
            Operands { min: truth_table, max: edge_is_member.into(), ..Operands::set(set) };
        self.code.op(BitOpKind::Look, operands)
    }

    fn save(&mut self, group_slot: usize) -> Option<()> {
        match self.tags[group_slot] {
            Some(tag) => self.code.push_move(MoveKind::Save, [tag.0.try_into().ok()?, 0, 0]),
            None => Some(()),
        }
    }

    fn alternation(&mut self, branches: &[Tree], place: Placement) -> Option<()> {
        let rest = self.code.keep_current()?;
        let end = self.code.label();
        // For each branch but the last: the starts of it and of those before it, and its first move.
        let mut entries = Vec::new();
        for (index, branch) in branches.iter().enumerate() {
            if index > 0 {
                entries.push((self.code.keep_current()?, self.code.label()));
                self.code.op(BitOpKind::Load, Operands::slot(rest))?;
                if place.needs_moves {
                    self.code.jump(MoveKind::JumpIf, Slot(BitProgram::EVERYWHERE), end)?;
                }
            }
            self.tree(branch, place)?;
            if let Some(&(earlier, _)) = entries.last() {
                self.code.op(BitOpKind::Union, Operands::slot(earlier))?;
            }
        }
        if place.needs_moves {
            for (starts, entry) in entries.into_iter().rev() {
                self.code.jump(MoveKind::JumpIf, starts, entry)?;
            }
        }
        Some(())
    }

    /// A repeat of one byte from a set.
    fn run(&mut self, bytes: ByteSet, repeat: &Repeat, place: Placement) -> Option<()> {
        let min = u8::try_from(repeat.min).ok()?;
        // No line is longer than this, so it is as good as no bound.
        let max = repeat.max.and_then(|max| u8::try_from(max).ok()).unwrap_or(u8::MAX);
        let mut operands = Operands { min, max, ..Operands::set(bytes) };
        if place.needs_moves {
            let rest = self.code.keep_current()?;
            if repeat.is_greedy {
                operands.slot = self.code.new_slot()?.0;
                self.code.push_move(MoveKind::Greedy, [rest.0, operands.slot, max])?;
            } else {
                self.code.push_move(MoveKind::Lazy, [rest.0, 0, min])?;
            }
        }
        let kind = match (min, max) {
            (0, u8::MAX) => BitOpKind::Star,
            (1, u8::MAX) => BitOpKind::Plus,
            _ => BitOpKind::Count,
        };
        self.code.op(kind, operands)
    }

    /// A repeat of anything else: `x{2,4}` is `xx(x(x)?)?`, `x{2,}` is `xx+`, and `x*` is `(x+)?`.
    fn repeat(&mut self, repeat: &Repeat, place: Placement) -> Option<()> {
        // Each copy takes an operation at least, so a count above 255 could not fit in a program.
        let optional = u8::try_from(repeat.max.unwrap_or(repeat.min.max(1)) - repeat.min).ok()?;
        let mut required = u8::try_from(repeat.min).ok()?;
        if optional > 0 {
            let rest = self.code.keep_current()?;
            let end = self.code.label();
            for _ in 0..optional {
                match repeat.max {
                    Some(_) => self.tree(&repeat.body, place.optional())?,
                    None => self.plus(repeat, place.optional())?,
                }
                if place.needs_moves && repeat.is_greedy {
                    let starts = self.code.keep_current()?;
                    self.code.jump(MoveKind::JumpUnless, starts, end)?;
                } else if place.needs_moves {
                    self.code.jump(MoveKind::JumpIf, rest, end)?;
                }
                self.code.op(BitOpKind::Union, Operands::slot(rest))?;
            }
        } else if repeat.max.is_none() {
            self.plus(repeat, place.optional())?;
            required -= 1;
        }
        (0..required).try_for_each(|_| self.tree(&repeat.body, place))
    }

    /// One round of the repeat's body or more.
    fn plus(&mut self, repeat: &Repeat, place: Placement) -> Option<()> {
        if repeat.body.properties().min_len == 0 {
            return None;
        }
        // What may follow a round is the rest of the pattern or more rounds. That set grows as the
        // loop runs, so it needs a slot of its own.
        let rest = self.code.keep_current()?;
        self.code.op(BitOpKind::Load, Operands::slot(rest))?;
        let after_round = self.code.keep_current()?;
        let first_op = self.code.ops.len() as u8;

        let jump = self.code.reserve_jump()?;
        self.tree(&repeat.body, place)?;
        let starts = self.code.keep_current()?;
        let again = self.code.label();
        if repeat.is_greedy {
            self.code.fill_jump(jump, MoveKind::JumpIf, starts, again);
        } else {
            self.code.fill_jump(jump, MoveKind::JumpUnless, rest, again);
        }
        self.code.op(BitOpKind::Loop, Operands { min: first_op, ..Operands::slot(after_round) })
    }
}

/// The bytes that `tree` takes in an ASCII line, if that number is fixed and it has no group.
fn ascii_len(tree: &Tree) -> Option<usize> {
    if tree.properties().has_groups {
        return None;
    }
    match tree.node() {
        Node::Class(_) => Some(1),
        Node::Repeat(repeat)
            if repeat.max == Some(repeat.min) && single_byte(&repeat.body).is_some() =>
        {
            Some(repeat.min as usize)
        }
        _ => tree.fixed_len(),
    }
}

/// The ASCII bytes of a tree that is one symbol.
fn single_byte(tree: &Tree) -> Option<ByteSet> {
    match tree.node() {
        Node::Class(class) => Some(class.single_bytes()),
        Node::Literal(bytes) if bytes.len() == 1 => Some(ByteSet::single(bytes[0])),
        _ => None,
    }
}

fn word_bytes() -> ByteSet {
    let ranges = [(b'0', b'9'), (b'A', b'Z'), (b'_', b'_'), (b'a', b'z')];
    ranges
        .into_iter()
        .fold(ByteSet::default(), |set, (first, last)| set.union(ByteSet::range(first, last)))
}
