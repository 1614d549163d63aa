//! The tuned path for inputs of any length: which kernel reads which stretch.
//!
//! Kernels read one-byte *codes*. Usually the input's bytes are the codes, even for a text pattern
//! such as `[^,]*`: if all characters past ASCII are in one class, a leading byte stands for its
//! character and a continuation byte moves no state. Only a pattern that tells such characters
//! apart has its input decoded. Either way the kernels assume valid UTF-8, which is checked
//! separately when the input is not a `str`.

use super::long::{self, Loop, Pairs, Walk};
use super::short::is_ascii;
use crate::table::utf8::{self, Validity};
use crate::table::{StateId, Table, Trie};
use crate::vector::Isa;

/// The wide tables of one pattern.
#[derive(Clone, Copy, Debug)]
pub struct Tuned<'a> {
    pub table: &'a Table<'a>,
    /// Bounds on a word's length in bytes.
    pub shortest: u32,
    pub longest: Option<u32>,
    pub walk: Walk<'a>,
    /// For a packed walk over decoded text.
    pub pairs: Option<Pairs<'a>>,
    /// For each code, as a `u16`, a live state that it can lead to. Empty if all words are short.
    pub guesses: &'a [u8],
    pub loops: &'a [Loop],
}

impl Tuned<'_> {
    /// Inputs up to this length are walked at once.
    const SHORT: usize = 64;
    /// Longer ones go in chunks that grow fourfold up to this size. The dead state is tested after
    /// each, so that an early mismatch stays cheap, and each is validated while it is in the cache.
    const CHUNK: usize = 2 * long::LARGEST_BLOCK + 4;

    /// Inlined where the tables are constants, which leaves only their own kernel.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn is_match(&self, input: &[u8], validity: Validity) -> bool {
        let len = input.len() as u64;
        if len < self.shortest.into() || self.longest.is_some_and(|longest| len > longest.into()) {
            return false;
        }
        let start = self.table.start();
        if input.len() > Self::SHORT {
            return self.table.is_accepting(self.advance(Isa::detect(), start, input, validity));
        }
        let state = match self.trie() {
            None => self.walk.short(self.table, start, input),
            Some(trie) => long::walk_decoding(self, trie, input),
        };
        self.table.is_accepting(state)
            && (!self.must_validate(validity) || is_ascii(input) || long::is_short_utf8(input))
    }

    /// The state after `input`, which must end between characters or be invalid.
    pub fn advance(
        &self,
        isa: Isa,
        mut state: StateId,
        mut input: &[u8],
        validity: Validity,
    ) -> StateId {
        let mut len = 256;
        while !input.is_empty() && !state.is_dead() {
            let chunk;
            (chunk, input) = utf8::split_near(input, len);
            state = match self.trie() {
                None => self.advance_codes(isa, state, chunk),
                Some(trie) => long::advance_decoding(self, trie, isa, state, chunk),
            };
            if self.must_validate(validity) && !state.is_dead() && !long::is_utf8(isa, chunk) {
                return StateId::DEAD;
            }
            len = Self::CHUNK.min(len * 4);
        }
        state
    }

    /// The state after `codes`: skipping for as long as that pays, and then walking.
    pub(super) fn advance_codes(&self, isa: Isa, state: StateId, codes: &[u8]) -> StateId {
        let (state, rest) = long::skip(self, isa, state, codes);
        if state.is_dead() { state } else { self.walk.advance(self, isa, state, rest) }
    }

    #[inline(always)]
    fn trie(&self) -> Option<&Trie<'_>> {
        self.table.alphabet.non_ascii?.trie.as_ref()
    }

    #[inline(always)]
    fn must_validate(&self, validity: Validity) -> bool {
        validity == Validity::Unknown && self.table.alphabet.non_ascii.is_some()
    }

    /// The bytes of data beyond the table's.
    pub const fn size(&self) -> usize {
        let pairs =
            if let Some(pairs) = self.pairs { pairs.starts.len() + pairs.codes.len() } else { 0 };
        self.walk.size() + pairs + self.guesses.len() + size_of_val(self.loops)
    }
}
