//! The general path of a tuned target, which is any but bare metal: it takes an input of any
//! length, and hands it to the [`long`](super::long) kernels in chunks.
//!
//! Those kernels assume valid UTF-8. On other input they reach some state and do no harm, so the
//! encoding is checked here afterwards, and only if the input is not a `str`.

use super::long::{self, CodeDfa, Pairs};
use super::short::is_ascii;
use crate::table::utf8::{self, Validity};
use crate::table::{CharClasses, StateId, Trie};
use crate::vector::Isa;

/// An input of up to this length is walked at once. It is too short for the kernels' blocks.
const MAX_SHORT_INPUT: usize = 64;

/// The length of the first chunk. The dead state is tested only between chunks, so this is small in
/// order that an early mismatch stays cheap.
const FIRST_CHUNK: usize = 256;

/// Each chunk is this many times as long as the one before, so that there are few small ones.
const CHUNK_GROWTH: usize = 4;

/// The longest chunk is still in the cache when it is validated. It holds two whole blocks of the
/// interleaved kernel, even after its end has been moved back to the start of a character.
const LONGEST_CHUNK: usize = 2 * long::LARGEST_BLOCK + 4;

/// The tables that a pattern gets, beyond its plain one, where speed counts for more than size.
#[derive(Clone, Copy, Debug)]
pub struct Tuned<'a> {
    /// No word has fewer bytes.
    pub shortest: u32,
    /// No word has more bytes. It is absent if the language is infinite.
    pub longest: Option<u32>,
    pub dfa: CodeDfa<'a>,
    /// A quick way to decode short texts, for an automaton whose transitions are packed.
    pub pairs: Option<&'a Pairs<'a>>,
}

impl Tuned<'_> {
    /// Whether `input` matches. Only the test of its length is compiled for each pattern.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_match(&self, input: &[u8], validity: Validity) -> bool {
        let len = input.len() as u64;
        if len < self.shortest.into() || self.longest.is_some_and(|longest| len > longest.into()) {
            return false;
        }
        self.walk(input, validity)
    }

    /// Whether `input` leads from the start to an accepting state.
    #[inline(never)]
    fn walk(&self, input: &[u8], validity: Validity) -> bool {
        let table = self.dfa.table;
        let isa = Isa::detect();
        if input.len() > MAX_SHORT_INPUT {
            return table.is_accepting(self.advance(isa, table.start(), input, validity));
        }
        let state = match self.trie() {
            None => self.dfa.walk_short(isa, table.start(), input),
            Some(trie) => long::walk_short_text(&self.dfa, self.pairs, trie, input),
        };
        table.is_accepting(state)
            && (!self.must_validate(validity) || is_ascii(input) || long::is_short_utf8(input))
    }

    /// [`is_match`](Self::is_match), compiled once for all patterns.
    #[inline(never)]
    pub fn is_match_shared(&self, input: &[u8], validity: Validity) -> bool {
        self.is_match(input, validity)
    }

    /// The state after `input`. An input that ends inside a character counts as invalid.
    pub fn advance(
        &self,
        isa: Isa,
        mut state: StateId,
        mut input: &[u8],
        validity: Validity,
    ) -> StateId {
        let mut chunk_len = FIRST_CHUNK;
        while !input.is_empty() && !state.is_dead() {
            let (chunk, rest) = utf8::split_near(input, chunk_len);
            state = match self.trie() {
                None => self.dfa.advance(isa, state, chunk),
                Some(trie) => long::advance_text(&self.dfa, trie, isa, state, chunk),
            };
            if self.must_validate(validity) && !state.is_dead() && !long::is_utf8(isa, chunk) {
                return StateId::DEAD;
            }
            input = rest;
            chunk_len = LONGEST_CHUNK.min(chunk_len * CHUNK_GROWTH);
        }
        state
    }

    /// The map from characters to codes. If there is none, the input's bytes are the codes.
    #[inline(always)]
    fn trie(&self) -> Option<&Trie<'_>> {
        self.dfa.table.alphabet.non_ascii?.trie.as_ref()
    }

    /// Byte patterns need no check, and nor do ASCII patterns, which die on any other byte.
    #[inline(always)]
    fn must_validate(&self, validity: Validity) -> bool {
        validity == Validity::Unknown && self.dfa.table.alphabet.non_ascii.is_some()
    }

    /// The bytes of data beyond the plain table's, without the common pairs.
    pub const fn size(&self) -> usize {
        match (self.pairs, self.dfa.table.alphabet.non_ascii) {
            (
                Some(pairs),
                Some(CharClasses { trie: Some(Trie { kind_classes: None, .. }), .. }),
            ) => self.dfa.size() + pairs.starts.len() + pairs.codes.len(),
            _ => self.dfa.size(),
        }
    }
}
