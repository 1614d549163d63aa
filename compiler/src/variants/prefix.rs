//! Finding the prefixes in a pattern that name a radix: `0x`, `0o`, `0b`, and the `\x` and `#x` of
//! escapes.
//!
//! One pass runs a small NFA over the pattern's tree, from left to right. It reads the body of a
//! repeat once.

use std::collections::BTreeMap;

use crate::ByteSet;
use crate::syntax::{Node, Tree};

/// A radix that a pattern can suggest.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Radix {
    Binary = 2,
    Octal = 8,
    Hexadecimal = 16,
}

#[derive(Default)]
pub struct RadixPrefixes {
    /// For each group that can follow a prefix, by its number.
    pub of_groups: BTreeMap<usize, Radix>,
    /// The first prefix anywhere in the pattern.
    pub first: Option<Radix>,
}

/// What the text so far can end with. Several may hold, on different paths through the pattern.
#[derive(Clone, Copy, Default)]
struct TextEnd {
    /// A `0` that starts a number.
    zero: bool,
    /// Any other part of a decimal number. The `0x` of `640x480` is no prefix.
    number: bool,
    /// The `\` or the `#` of an escape.
    escape: bool,
    prefix: Option<Radix>,
    /// A prefix and some digits. Unlike the others, this holds on every path: in `0x(\w+) ?(\d+)`, the
    /// second group is a number of its own.
    prefixed_digits: Option<Radix>,
}

enum PrefixTask<'a> {
    Read(&'a Tree),
    /// Follows a branch of a choice. It has the branches still to read, the state before the
    /// choice, and that after the earlier branches.
    Join(&'a [Tree], TextEnd, Option<TextEnd>),
}

pub fn scan_prefixes(tree: &Tree) -> RadixPrefixes {
    let mut found = RadixPrefixes::default();
    let mut end = TextEnd::default();
    let mut tasks = vec![PrefixTask::Read(tree)];
    while let Some(task) = tasks.pop() {
        match task {
            PrefixTask::Read(tree) => {
                for bytes in symbols_of(tree.node()) {
                    end = end.step(bytes);
                    found.first = found.first.or(end.prefix);
                }
                if let (Node::Group(group), Some(radix)) = (tree.node(), end.radix()) {
                    found.of_groups.insert(group.index, radix);
                }
                push_children(tree, end, &mut tasks);
            }
            PrefixTask::Join(branches, before, earlier) => {
                end = earlier.map_or(end, |earlier| earlier.or(end));
                if let [next, rest @ ..] = branches {
                    tasks.extend([
                        PrefixTask::Join(rest, before, Some(end)),
                        PrefixTask::Read(next),
                    ]);
                    end = before;
                }
            }
        }
    }
    found
}

fn push_children<'a>(tree: &'a Tree, before: TextEnd, tasks: &mut Vec<PrefixTask<'a>>) {
    match (tree.node(), tree.children()) {
        (Node::Alternation(_), [first, rest @ ..]) => {
            tasks.extend([PrefixTask::Join(rest, before, None), PrefixTask::Read(first)]);
        }
        (Node::Repeat(repeat), [body]) if repeat.min == 0 => {
            tasks.extend([PrefixTask::Join(&[], before, Some(before)), PrefixTask::Read(body)]);
        }
        (_, children) => tasks.extend(children.iter().rev().map(PrefixTask::Read)),
    }
}

/// For each position of a literal or a class, the single bytes that it can hold.
pub fn symbols_of(node: &Node) -> Vec<ByteSet> {
    match node {
        Node::Literal(bytes) => bytes.iter().copied().map(ByteSet::single).collect(),
        Node::Class(class) => vec![class.single_bytes()],
        _ => Vec::new(),
    }
}

impl TextEnd {
    fn radix(self) -> Option<Radix> {
        self.prefix.or(self.prefixed_digits)
    }

    /// After one of the `bytes`.
    fn step(self, bytes: ByteSet) -> Self {
        let is_among = |members: &[u8]| {
            let held = members.iter().filter(|&&member| bytes.contains(member)).count();
            held > 0 && held == bytes.count() as usize
        };
        let is_zero = is_among(b"0");
        let follows_zero = self.zero && !self.number;
        let prefix = if (follows_zero || self.escape) && is_among(b"xX") {
            Some(Radix::Hexadecimal)
        } else if follows_zero && is_among(b"oO") {
            Some(Radix::Octal)
        } else if follows_zero && is_among(b"bB") {
            Some(Radix::Binary)
        } else {
            (follows_zero && is_among(b"xXoObB")).then_some(Radix::Hexadecimal)
        };
        let is_digit = || {
            bytes.intersects(ByteSet::range(b'0', b'9'))
                && bytes.bytes().all(|byte| byte.is_ascii_alphanumeric() || byte == b'_')
        };
        let is_in_number = self.zero || self.number;
        Self {
            zero: is_zero,
            number: if is_zero || is_among(b".") { is_in_number } else { is_among(b"0123456789") },
            escape: is_among(br"\#"),
            prefix,
            prefixed_digits: self.radix().filter(|_| is_digit()),
        }
    }

    /// After either of two branches.
    fn or(self, other: Self) -> Self {
        Self {
            zero: self.zero || other.zero,
            number: self.number || other.number,
            escape: self.escape || other.escape,
            prefix: self.prefix.or(other.prefix),
            prefixed_digits: self.radix().filter(|_| other.radix().is_some()),
        }
    }
}
