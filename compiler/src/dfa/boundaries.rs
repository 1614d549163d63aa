//! Unicode word boundaries in a pattern over bytes.
//!
//! The input here is an automaton whose letters come with guesses: with each byte, at what character
//! starts there and at what character ends after it. The output reads plain bytes, by running that
//! automaton beside a UTF-8 decoder. The decoder knows what ends at a byte. What starts at one is
//! known only when the character is complete, so until then the automaton is run on all three
//! guesses, and the right run is kept.

use kleene_runtime::StateId;
use kleene_runtime::table::utf8::is_continuation;

use super::alphabet::Alphabet;
use super::class_dfa::ClassDfa;
use super::graph::{Explorer, Graph};
use super::letters::GUESSES;
use crate::nfa::utf8::{Utf8Target, Utf8Trie};
use crate::syntax::named_set;
use crate::{Budget, Exceeded, SymbolSet, Symbols};

/// An index into [`GUESSES`]. The first two are also the numbers of the decoder's sets.
type Guess = usize;
const INVALID: Guess = 2;
const EACH_GUESS: [Guess; 3] = [0, 1, 2];

/// The bytes of the longest character.
const MAX_LEN: u32 = 4;

/// A state of the output.
#[derive(Clone, Copy)]
struct Decoding {
    progress: CharProgress,
    /// The bytes since the last one that is not a continuation, up to [`MAX_LEN`].
    len: u32,
    /// The input automaton's state for each thing that the unfinished character may turn out to be.
    states: [StateId; 3],
}

#[derive(Clone, Copy)]
enum CharProgress {
    /// After a character, which was this.
    Done(Guess),
    /// Inside a character, at this node of the trie.
    Inside(usize),
}

pub fn resolve(
    graph: &Graph,
    alphabet: &Alphabet,
    budget: &mut Budget,
) -> Result<ClassDfa, Exceeded> {
    let word = named_set("w", Symbols::Chars).unwrap_or_default();
    let any = SymbolSet::from_ranges([(0, char::MAX.into())]);
    let trie = Utf8Trie::new(&[&word, &any]);
    let classes = alphabet.classes_up_to(0xFF);

    let mut explorer = Explorer::new(256);
    let start = Decoding::after(INVALID, MAX_LEN, graph.start);
    explorer.state(&start.key());
    while let Some(key) = explorer.next_key() {
        let decoding = Decoding::from_key(&key);
        // If the input ends inside a character, that was invalid.
        explorer.begin_row(graph.labels[decoding.states[INVALID].index()].clone(), budget)?;
        budget.spend(20 * 256, 0)?;
        for (byte, class) in (0..=0xFF).zip(&classes) {
            let read = |state, ahead: Guess, behind: Guess| {
                graph.row(state)[(class.index() * GUESSES.len() + ahead) * GUESSES.len() + behind]
            };
            let next = decoding.step(&trie, byte, read);
            if next.states != [StateId::DEAD; 3] {
                explorer.set_edge(byte.into(), &next.key());
            }
        }
    }
    let (alphabet, _) = Alphabet::from_keys(Symbols::Bytes, (0..256).zip(0..), 256);
    Ok(ClassDfa { alphabet, graph: explorer.graph })
}

impl Decoding {
    fn after(character: Guess, len: u32, state: StateId) -> Self {
        Self { progress: CharProgress::Done(character), len, states: [state; 3] }
    }

    /// `read` moves the input automaton over this byte, with guesses at what is ahead and behind.
    fn step(
        self,
        trie: &Utf8Trie,
        byte: u8,
        read: impl Fn(StateId, Guess, Guess) -> StateId,
    ) -> Self {
        // The run that is right if this byte continues no character.
        let settled = self.states[INVALID];
        if !is_continuation(byte) {
            let target = trie.step(trie.root(), byte);
            return Self::advance(target, 1, |guess, behind| read(settled, guess, behind));
        }
        // No character starts at a continuation byte.
        match self.progress {
            CharProgress::Inside(node) => {
                let read = |guess: Guess, behind| read(self.states[guess], INVALID, behind);
                Self::advance(trie.step(node, byte), self.len + 1, read)
            }
            // As in the `regex` crate, looking behind skips up to three continuation bytes, and
            // takes the character that it finds even if some of them are not part of it.
            CharProgress::Done(character) if self.len < MAX_LEN && character != INVALID => {
                Self::after(character, self.len + 1, read(settled, INVALID, character))
            }
            CharProgress::Done(_) => Self::after(INVALID, MAX_LEN, read(settled, INVALID, INVALID)),
        }
    }

    /// The state after a byte that took the decoder to `target`. `read` moves the run for one guess
    /// over the byte, given what ends after it.
    fn advance(target: Utf8Target, len: u32, read: impl Fn(Guess, Guess) -> StateId) -> Self {
        match target {
            Utf8Target::Set(character) => Self::after(character, len, read(character, character)),
            Utf8Target::Reject => Self::after(INVALID, MAX_LEN, read(INVALID, INVALID)),
            Utf8Target::Node(node) => {
                let states = EACH_GUESS.map(|guess| read(guess, INVALID));
                Self { progress: CharProgress::Inside(node), len, states }
            }
        }
    }

    fn key(self) -> [u32; 5] {
        let progress = match self.progress {
            CharProgress::Done(character) => character,
            CharProgress::Inside(node) => GUESSES.len() + node,
        };
        [progress as u32, self.len, self.states[0].0, self.states[1].0, self.states[2].0]
    }

    fn from_key(key: &[u32]) -> Self {
        let progress = match (key[0] as usize).checked_sub(GUESSES.len()) {
            None => CharProgress::Done(key[0] as Guess),
            Some(node) => CharProgress::Inside(node),
        };
        Self { progress, len: key[1], states: EACH_GUESS.map(|guess| StateId(key[2 + guess])) }
    }
}
