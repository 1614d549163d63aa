//! The NFA in the format of `kleene-search`.

use kleene_search::search::{LetterMap, NfaProgram, Opcode};

use super::letters::SearchLetters;
use crate::dfa::Letters;
use crate::nfa::{NeighbourTable, Nfa, NfaState, NfaStateId};
use crate::{Arena, Neighbour};

/// The words of stack that the Pike VM may fill with tags. Those that do not fit are found in further
/// passes.
const MAX_PIKE_WORDS: usize = 2048;
/// However large the NFA, a pass finds both ends of a group.
const MIN_TAGS_PER_PASS: u32 = 2;

/// How many of the tags each thread is to carry.
pub fn tags_per_pass(nfa: &NfaProgram<'_>, tags: u32) -> u32 {
    let fitting = MAX_PIKE_WORDS.saturating_sub(nfa.words(0)) / (nfa.words(1) - nfa.words(0));
    (fitting as u32).max(MIN_TAGS_PER_PASS).min(tags).max(1)
}

/// At least the words that the Pike VM needs for `nfa`, with the fewest tags in a pass.
pub fn pike_words(nfa: &Nfa) -> usize {
    let words = |state: &NfaState| match state {
        NfaState::Epsilon { .. } => 0,
        NfaState::Symbol { .. } | NfaState::Accept(_) => 1 + 2 * (1 + MIN_TAGS_PER_PASS as usize),
        _ => 3,
    };
    1 + MIN_TAGS_PER_PASS as usize + nfa.states.iter().map(words).sum::<usize>()
}

pub fn program<'a>(nfa: &Nfa, letters: &SearchLetters<'a>, arena: &'a Arena) -> &'a NfaProgram<'a> {
    let (program, _) = program_from(nfa, &[nfa.start], &letters.letters, letters.map, arena);
    arena.alloc(program)
}

/// The program with all that can be reached from `starts`, and the number of each of those.
pub fn program_from<'a>(
    nfa: &Nfa,
    starts: &[NfaStateId],
    letters: &Letters,
    map: &'a LetterMap<'a>,
    arena: &'a Arena,
) -> (NfaProgram<'a>, Vec<u32>) {
    let mut writer = ProgramWriter {
        numbers: vec![None; nfa.states.len()],
        order: Vec::new(),
        bits: Vec::new(),
        looks: Vec::new(),
    };
    let of_set = &letters.of_set;
    let sets: Vec<_> = of_set.iter().map(|set| writer.set(set, letters.count())).collect();

    // Only the states that can be reached are kept, which leaves out every plain ε-move.
    let starts: Vec<u32> = starts.iter().map(|&start| writer.number(start)).collect();
    let mut states: Vec<[u8; 8]> = Vec::new();
    let mut readers = 0;
    let mut branches = 0;
    while let Some(&id) = writer.order.get(states.len()) {
        let ((opcode, operand), next) = match nfa.states[id.0 as usize] {
            NfaState::Symbol { set, next } => (sets[set.0 as usize], next),
            NfaState::Epsilon { .. } => unreachable!("no edge leads to a plain ε-move"),
            NfaState::Split { first, second } => ((Opcode::Split, writer.number(second)), first),
            NfaState::Look { look, next } => {
                ((Opcode::Look, writer.truth_table(look.truth_table())), next)
            }
            NfaState::Between { table: NeighbourTable(table), next } => {
                ((Opcode::Look, writer.truth_table(table)), next)
            }
            NfaState::LookAround { .. } => unreachable!("look-around is replaced first"),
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
    let program = NfaProgram {
        letters: map,
        states: arena.slice(states.as_flattened()),
        start: starts[0],
        sets: arena.slice(&writer.bits),
        readers,
        branches,
    };
    (program, starts)
}

struct ProgramWriter {
    /// The program's number for each state of the NFA that has been met.
    numbers: Vec<Option<u32>>,
    /// Those states, in the order of their numbers.
    order: Vec<NfaStateId>,
    /// The sets of letters, and the assertions' truth tables.
    bits: Vec<u8>,
    /// Where in `bits` each assertion's table starts.
    looks: Vec<([u8; Neighbour::COUNT], u32)>,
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
    fn truth_table(&mut self, table: [u8; Neighbour::COUNT]) -> u32 {
        if let Some(&(_, start)) = self.looks.iter().find(|(known, _)| *known == table) {
            return start;
        }
        let start = self.bits.len() as u32;
        self.bits.extend(table);
        self.looks.push((table, start));
        start
    }
}
