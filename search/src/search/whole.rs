//! A pattern anchored at both ends, which is a question for `dfa!`'s kernels.

use super::ascii_walk::{MAX_SHORT_LINE, Walked, walk_ascii};
use super::{Found, Pending, Searcher};
use kleene_kernels::vector::are_vectors_slow;
use kleene_runtime::Dfa;
use kleene_runtime::Target;
use kleene_runtime::table::StateId;
use kleene_runtime::table::utf8::Validity;

/// The kernels overtake the walk at about this length. With slow vectors, all of a short line is walked.
const MAX_WALKED_LINE: usize = 32;
/// The bytes of a longer line that are walked before a kernel starts.
const WALKED_START: usize = 4;

#[derive(Clone, Copy, Debug)]
pub struct Whole<'a> {
    pub dfa: &'a Dfa,
    /// What is known of every haystack.
    pub validity: Validity,
    pub walk_first: WalkFirst,
}

/// What the plain table reads before a kernel starts. Most haystacks of a search fail in their first
/// bytes, and some kernels read all of a short one before they say so.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum WalkFirst {
    Nothing,
    TwoBytes,
    /// All of a very short line and the start of any other, for a pattern that has no code of its own.
    ShortLine,
}

impl Whole<'_> {
    #[inline(always)]
    fn is_hopeless<const BYTES: usize>(&self, haystack: &[u8]) -> bool {
        let Some(start) = haystack.first_chunk::<BYTES>() else { return false };
        let table = self.dfa.table();
        let mut cursor = table.cursor();
        table.feed(&mut cursor, start);
        cursor.state.is_dead()
    }

    #[inline(never)]
    fn walk_then_decide(&self, haystack: &[u8]) -> bool {
        let table = self.dfa.table();
        let max_walked = if are_vectors_slow() { MAX_SHORT_LINE } else { MAX_WALKED_LINE };
        let is_short = haystack.len() <= max_walked;
        let walked = if is_short { haystack } else { haystack.split_at(WALKED_START).0 };
        let dead = StateId::DEAD.index();
        match walk_ascii(&table.next, &table.alphabet, table.start().index(), walked, dead) {
            Walked::Stopped => false,
            Walked::AtEnd(state) if is_short => table.is_accepting(StateId(state as u32)),
            Walked::GaveUp if !is_short && self.is_hopeless::<WALKED_START>(haystack) => false,
            _ => self.dfa.decide(haystack, self.validity),
        }
    }
}

impl Searcher for Whole<'_> {
    fn find(&self, haystack: &[u8], at: usize, _: Option<&mut Pending>) -> Found {
        if self.is_match(haystack, at) { Found::new(0, haystack.len()) } else { Found::NONE }
    }

    fn shortest_match(&self, haystack: &[u8], at: usize) -> Option<usize> {
        self.is_match(haystack, at).then_some(haystack.len())
    }

    #[inline]
    fn is_match(&self, haystack: &[u8], at: usize) -> bool {
        match self.walk_first {
            _ if at > 0 => false,
            WalkFirst::ShortLine if Target::IS_HOSTED => self.walk_then_decide(haystack),
            WalkFirst::TwoBytes if Target::IS_HOSTED && self.is_hopeless::<2>(haystack) => false,
            _ => self.dfa.decide(haystack, self.validity),
        }
    }
}
