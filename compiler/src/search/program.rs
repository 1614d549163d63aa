//! The NFA in the runtime's format.

use kleene_runtime::generated::{self as rt, NfaTagger, Opcode};

use super::letters::{KINDS, SearchLetters};
use crate::nfa::{Nfa, Node, NodeId};
use crate::{Arena, look};

pub fn program<'a>(
    nfa: &Nfa,
    letters: &SearchLetters<'a>,
    arena: &'a Arena,
) -> &'a rt::NfaProgram<'a> {
    let mut sets = Vec::new();
    let readers: Vec<(Opcode, u32)> = letters
        .inner
        .of_set
        .iter()
        .map(|set| match set[..] {
            [letter] => (Opcode::Letter, letter),
            _ => {
                let start = sets.len();
                sets.resize(start + letters.count().div_ceil(8), 0);
                set.iter()
                    .for_each(|&letter| sets[start + letter as usize / 8] |= 1 << (letter % 8));
                (Opcode::Set, 8 * start as u32)
            }
        })
        .collect::<Vec<_>>();
    // Where each assertion's truth table starts, by the place of its bit in a `LookSet`.
    let mut looks = [0; 32];
    for look in nfa.looks.iter() {
        looks[look.as_repr().ilog2() as usize] = sets.len() as u32;
        let row = |behind| {
            KINDS
                .iter()
                .rev()
                .fold(0, |row, &ahead| row << 1 | u8::from(look::holds(look, behind, ahead)))
        };
        sets.extend(KINDS.map(row));
    }

    // Only the states that can be reached are kept, which leaves out every plain ε-move.
    let (mut ids, mut order) = (vec![u32::MAX; nfa.states.len()], Vec::new());
    let mut id = |node: NodeId, order: &mut Vec<NodeId>| {
        if ids[node.0 as usize] == u32::MAX {
            ids[node.0 as usize] = order.len() as u32;
            order.push(node);
        }
        ids[node.0 as usize]
    };
    let (start, mut states, mut counts) = (id(nfa.start, &mut order), Vec::new(), [0; 8]);
    while let Some(&node) = order.get(states.len() / 8) {
        let ((opcode, operand), next) = match nfa.states[node.0 as usize] {
            Node::Symbol { set, next } => (readers[set.0 as usize], next),
            Node::Epsilon { next } => ((Opcode::Split, id(next, &mut order)), next),
            Node::Split { first, second } => ((Opcode::Split, id(second, &mut order)), first),
            Node::Look { look, next } => {
                ((Opcode::Look, looks[look.as_repr().ilog2() as usize]), next)
            }
            Node::Save { tag, next } => ((Opcode::Save, tag), next),
            Node::Accept => ((Opcode::Accept, 0), node),
        };
        counts[opcode as usize] += 1;
        let word = u64::from(id(next, &mut order)) << 32 | u64::from(operand << 3 | opcode as u32);
        states.extend_from_slice(&word.to_le_bytes());
    }
    let count = |opcodes: &[Opcode]| opcodes.iter().map(|&opcode| counts[opcode as usize]).sum();
    arena.alloc(rt::NfaProgram {
        letters: letters.runtime,
        states: arena.slice(&states),
        start,
        sets: arena.slice(&sets),
        readers: count(&[Opcode::Accept, Opcode::Letter, Opcode::Set]),
        branches: count(&[Opcode::Split, Opcode::Save]),
    })
}

/// A thread carries as many tags as fit in a modest stack, and at least two.
pub fn tagger<'a>(nfa: &'a rt::NfaProgram<'a>, tags: u32) -> NfaTagger<'a, 0> {
    const WORDS: u32 = 2048;
    NfaTagger { nfa, tags, width: (WORDS / (2 * nfa.readers).max(1)).max(2).min(tags) }
}
