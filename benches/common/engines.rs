//! The two peers that take a pattern at run time, set up to match a whole input.

use regex::Regex;
use regex_automata::dfa::{Automaton, StartKind, dense};
use regex_automata::util::{primitives::StateID, start};
use regex_automata::{Anchored, Input};

/// The `regex` crate's matcher for the whole input: a peer, and the judge of every answer.
pub fn whole_regex(pattern: &str) -> Regex {
    Regex::new(&format!(r"\A(?:{pattern})\z")).expect("`regex` takes every row's pattern")
}

/// The dense DFA of `regex-automata`, which can be driven in two ways. Neither always wins.
#[derive(Clone)]
pub struct Dense {
    dfa: dense::DFA<Vec<u32>>,
    start: StateID,
}

impl Dense {
    pub fn new(pattern: &str) -> Self {
        let dfa = dense::Builder::new()
            .configure(dense::Config::new().start_kind(StartKind::Anchored))
            .build(&format!(r"(?:{pattern})\z"))
            .expect("the dense DFA takes every row's pattern");
        let start = dfa
            .start_state(&start::Config::new().anchored(Anchored::Yes))
            .expect("the DFA was built with an anchored start");
        Self { dfa, start }
    }

    /// The crate's own search, which is unrolled and stops at the dead state.
    #[inline]
    pub fn search(&self, text: &str) -> bool {
        let input = Input::new(text).anchored(Anchored::Yes).earliest(true);
        matches!(self.dfa.try_search_fwd(&input), Ok(Some(_)))
    }

    /// A bare walk over the table, which has nothing to set up.
    #[inline]
    pub fn walk(&self, text: &str) -> bool {
        let state = text.bytes().fold(self.start, |state, byte| self.dfa.next_state(state, byte));
        self.dfa.is_match_state(self.dfa.next_eoi_state(state))
    }
}
