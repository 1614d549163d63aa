//! The NFA in the runtime's format.

use kleene_runtime::search::{NfaProgram, Opcode};

use super::letters::SearchLetters;
use crate::Arena;
use crate::nfa::{Nfa, NfaState, NfaStateId};
use crate::syntax::Look;

pub fn program<'a>(nfa: &Nfa, letters: &SearchLetters<'a>, arena: &'a Arena) -> &'a NfaProgram<'a> {
    let mut writer = ProgramWriter {
        numbers: vec![None; nfa.states.len()],
        order: Vec::new(),
        bits: Vec::new(),
        looks: Vec::new(),
    };
    let of_set = &letters.letters.of_set;
    let sets: Vec<_> = of_set.iter().map(|set| writer.set(set, letters.count())).collect();

    // Only the states that can be reached are kept, which leaves out every plain ε-move.
    let start = writer.number(nfa.start);
    let mut states: Vec<[u8; 8]> = Vec::new();
    let mut readers = 0;
    let mut branches = 0;
    while let Some(&id) = writer.order.get(states.len()) {
        let ((opcode, operand), next) = match nfa.states[id.0 as usize] {
            NfaState::Symbol { set, next } => (sets[set.0 as usize], next),
            NfaState::Epsilon { .. } => unreachable!("no edge leads to a plain ε-move"),
            NfaState::Split { first, second } => ((Opcode::Split, writer.number(second)), first),
            NfaState::Look { look, next } => ((Opcode::Look, writer.truth_table(look)), next),
            NfaState::Save { tag, next } => ((Opcode::Save, tag.0), next),
            NfaState::Accept(label) => ((Opcode::Accept, label.0), id),
        };
        match opcode {
            Opcode::Accept | Opcode::Letter | Opcode::Set => readers += 1,
            Opcode::Split | Opcode::Save => branches += 1,
            Opcode::Look => {}
        }
        let word = u64::from(writer.number(next)) << 32 | u64::from(operand << 3 | opcode as u32);
        states.push(word.to_le_bytes());
    }
    arena.alloc(NfaProgram {
        letters: letters.map,
        states: arena.slice(states.as_flattened()),
        start,
        sets: arena.slice(&writer.bits),
        readers,
        branches,
    })
}

struct ProgramWriter {
    /// The program's number for each state of the NFA that has been met.
    numbers: Vec<Option<u32>>,
    /// Those states, in the order of their numbers.
    order: Vec<NfaStateId>,
    /// The sets of letters, and the assertions' truth tables.
    bits: Vec<u8>,
    /// Where in `bits` each assertion's table starts.
    looks: Vec<(Look, u32)>,
}

impl ProgramWriter {
    fn number(&mut self, state: NfaStateId) -> u32 {
        *self.numbers[state.0 as usize].get_or_insert_with(|| {
            self.order.push(state);
            self.order.len() as u32 - 1
        })
    }

    /// The opcode and the operand that read one of these letters.
    fn set(&mut self, letters: &[u32], letter_count: usize) -> (Opcode, u32) {
        if let &[letter] = letters {
            return (Opcode::Letter, letter);
        }
        let start = self.bits.len();
        self.bits.resize(start + letter_count.div_ceil(8), 0);
        for &letter in letters {
            self.bits[start + letter as usize / 8] |= 1 << (letter % 8);
        }
        (Opcode::Set, 8 * start as u32)
    }

    /// Where an assertion's table starts.
    fn truth_table(&mut self, look: Look) -> u32 {
        if let Some(&(_, start)) = self.looks.iter().find(|(known, _)| *known == look) {
            return start;
        }
        let start = self.bits.len() as u32;
        self.bits.extend(look.truth_table());
        self.looks.push((look, start));
        start
    }
}
