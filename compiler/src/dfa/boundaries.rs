//! Unicode word boundaries in a pattern over bytes.
//!
//! The input here is an automaton whose letters say, with each byte, what character starts at it
//! and what character ends after it. A decoder knows the second. The first is known only when the
//! character is complete, so until then the automaton is run on all three possibilities.

use kleene_runtime::table::utf8::is_continuation;

use super::{ClassDfa, Graph, StateId};
use crate::dfa::alphabet::Alphabet;
use crate::interner::Interner;
use crate::look::Kind;
use crate::nfa::utf8::{Target, Utf8Trie};
use crate::{Budget, Exceeded, SymbolSet, Symbols};

/// What a character can be, in the order of the letters.
pub const KINDS: [Kind; 3] = [Kind::WORD, Kind::OTHER, Kind::INVALID];
const INVALID: usize = 2;

/// What the decoder knows, and the automaton's state for each kind of unfinished character.
#[derive(Clone, Copy)]
struct Place {
    progress: Progress,
    /// The bytes since the last one that is not a continuation, up to four.
    len: u32,
    states: [StateId; 3],
}

#[derive(Clone, Copy)]
enum Progress {
    /// After a character of this kind.
    Done(usize),
    /// Inside a character, at this node of the trie.
    Inside(usize),
}

pub fn resolve(
    graph: &Graph,
    alphabet: &Alphabet,
    budget: &mut Budget,
) -> Result<ClassDfa, Exceeded> {
    let word = SymbolSet::named("w", Symbols::Chars).unwrap_or_default();
    let trie = Utf8Trie::new(&[&word, &SymbolSet::from_ranges([(0, char::MAX.into())])]);
    let classes = alphabet.classes_up_to(0xFF);

    let mut ids = Interner::new();
    ids.intern(&[]);
    let start = Place { progress: Progress::Done(INVALID), len: 4, states: [graph.start; 3] };
    ids.intern(&start.key());
    let (mut places, mut resolved) = (vec![start], Graph::new(256));
    while let Some(&place) = places.get(resolved.size() - 1) {
        resolved.charge_row(budget)?;
        budget.spend(20 * 256, 0)?;
        resolved.accepting.push(graph.is_accepting(place.states[INVALID]));
        for byte in 0..=0xFF {
            let letters = 9 * classes[usize::from(byte)].index();
            let next = place.step(&trie, byte, |state, ahead, behind| {
                graph.row(state)[letters + 3 * ahead + behind]
            });
            let is_dead = next.states == [StateId::DEAD; 3];
            let (id, is_new) = if is_dead { (0, false) } else { ids.intern(&next.key()) };
            places.extend(is_new.then_some(next));
            resolved.next.push(StateId(id));
        }
    }
    let (alphabet, _) = Alphabet::from_labels(Symbols::Bytes, (0..256).zip(0..), 256);
    Ok(ClassDfa { alphabet, graph: resolved })
}

impl Place {
    fn step(
        self,
        trie: &Utf8Trie,
        byte: u8,
        read: impl Fn(StateId, usize, usize) -> StateId,
    ) -> Self {
        // An unfinished character that is not continued was invalid.
        let settled = self.states[INVALID];
        let (target, len, states, ahead) = match self.progress {
            _ if !is_continuation(byte) => {
                (trie.step(trie.root(), byte), 1, [settled; 3], [0, 1, 2])
            }
            Progress::Inside(node) => {
                (trie.step(node, byte), self.len + 1, self.states, [INVALID; 3])
            }
            // As in the `regex` crate, looking behind skips up to three continuation bytes, and
            // takes the character that it finds even if some of them are not part of it.
            Progress::Done(kind) if self.len < 4 && kind != INVALID => {
                let states = [read(settled, INVALID, kind); 3];
                return Self { len: self.len + 1, states, ..self };
            }
            Progress::Done(_) => (Target::Reject, 4, self.states, [INVALID; 3]),
        };
        let done = |kind: usize, len| {
            let states = [read(states[kind], ahead[kind], kind); 3];
            Self { progress: Progress::Done(kind), len, states }
        };
        match target {
            Target::Set(kind) => done(kind, len),
            Target::Reject => done(INVALID, 4),
            Target::Node(node) => {
                let states = [0, 1, 2].map(|kind| read(states[kind], ahead[kind], INVALID));
                Self { progress: Progress::Inside(node), len, states }
            }
        }
    }

    fn key(self) -> [u32; 5] {
        let progress = match self.progress {
            Progress::Done(kind) => kind,
            Progress::Inside(node) => KINDS.len() + node,
        };
        [progress as u32, self.len, self.states[0].0, self.states[1].0, self.states[2].0]
    }
}
