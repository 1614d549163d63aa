//! The texts that a group can hold, as a small DFA over bytes.
//!
//! The DFA may accept more than the group can hold, and never less. It ignores assertions, and does
//! not tell characters past ASCII apart, which keeps it cheap to build for `\w` and `\d`.

use super::prefix::symbols_of;
use crate::dfa::alphabet::ClassId;
use crate::dfa::{ClassDfa, StateId};
use crate::nfa::thompson;
use crate::syntax::{CharClass, Node, Repeat, Tree};
use crate::{Budget, ByteSet, EdgeList, Limit, Limits, Symbols};

/// A hundredth of the default limit on work, since every field may take this much.
const MAX_WORK: u64 = 1_000_000;

/// This bounds the searches through the DFA. The longest integer, in binary, needs 130 states.
const MAX_STATES: usize = 512;

pub struct GroupTexts {
    pub(super) dfa: ClassDfa,
    /// The class of each byte.
    classes: Vec<ClassId>,
}

impl GroupTexts {
    /// For a group with this body. One that needs a large DFA is taken for any string of its bytes.
    pub fn new(body: &Tree) -> Self {
        let tree = over_bytes(body);
        let dfa = small_dfa(&tree)
            .or_else(|| small_dfa(&repeat(bytes_in(&tree), 0)))
            .unwrap_or_else(|| ClassDfa::universal(Symbols::Bytes));
        Self { classes: dfa.alphabet.classes_up_to(u8::MAX.into()), dfa }
    }

    pub(super) fn step(&self, state: StateId, byte: u8) -> StateId {
        self.dfa.step(state, self.class(byte))
    }

    pub(super) fn class(&self, byte: u8) -> ClassId {
        self.classes[usize::from(byte)]
    }
}

/// The single bytes in the literals and the classes of a tree.
pub fn bytes_in(tree: &Tree) -> ByteSet {
    tree.nodes().flat_map(symbols_of).fold(ByteSet::default(), ByteSet::union)
}

fn small_dfa(tree: &Tree) -> Option<ClassDfa> {
    let budget = &mut Budget::new(Limits::default().with(Limit::Work, MAX_WORK));
    let nfa = thompson(&[EdgeList::single(tree.clone())], Symbols::Bytes, budget).ok()?;
    ClassDfa::minimal(&nfa, budget).ok().filter(|dfa| dfa.state_count() <= MAX_STATES)
}

/// The tree without assertions, and with any character past ASCII in each class that has one.
fn over_bytes(tree: &Tree) -> Tree {
    tree.fold(|tree, children| match tree.node() {
        Node::Look(_) | Node::LookAround(_) => Tree::new(Node::Empty),
        Node::Class(members) if members.is_single_byte() => class(members.single_bytes()),
        Node::Class(members) => {
            let wide =
                vec![class(ByteSet::range(0xC2, 0xF4)), repeat(ByteSet::range(0x80, 0xBF), 1)];
            let branches = vec![class(members.single_bytes()), Tree::new(Node::Concat(wide))];
            Tree::new(Node::Alternation(branches))
        }
        _ => tree.with_children(children),
    })
}

fn class(bytes: ByteSet) -> Tree {
    Tree::new(Node::Class(CharClass::of_bytes(bytes)))
}

fn repeat(bytes: ByteSet, min: u32) -> Tree {
    Tree::new(Node::Repeat(Repeat { body: class(bytes), min, max: None, is_greedy: true }))
}
