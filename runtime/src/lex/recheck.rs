//! The second look at a token whose rule has a look-around that sees more than one symbol.

use super::action::{Action, Lexeme};
use super::table::without_unfinished_char;
use crate::look_around::{LookAroundSearch, RunEnd};
use crate::search::{LetterMap, MaybePosition, Swept};

/// An automaton for all of a lexer's rules, with their look-arounds.
#[derive(Clone, Copy)]
pub struct Recheck<'a> {
    pub letters: &'a LetterMap<'a>,
    /// It finds the longest match. Its labels are actions, and its one tag is the end.
    pub search: LookAroundSearch<'a>,
}

impl Recheck<'_> {
    /// The true lexeme at `start`, given the one that a scan has found there.
    #[inline(always)]
    pub fn settle(&self, input: &[u8], start: usize, is_partial: bool, found: Lexeme) -> Lexeme {
        if found.action != Action::RECHECK {
            return found;
        }
        self.scan(input, start, is_partial).unwrap_or(Lexeme { action: Action::ERROR, ..found })
    }

    #[inline(never)]
    fn scan(&self, mut input: &[u8], start: usize, is_partial: bool) -> Option<Lexeme> {
        if is_partial && self.letters.reads_chars() {
            input = without_unfinished_char(input);
        }
        let mut end = [MaybePosition::NONE];
        let RunEnd { swept, read_to } = self.search.run_from(input, start, 0, &mut end)?;
        match swept {
            _ if is_partial && read_to >= input.len() => {
                Some(Lexeme { action: Action::STOP, end: start })
            }
            Swept::Match(action) => Some(Lexeme::new(action.0, end[0].get()?)),
            Swept::Idle(_) | Swept::NoMatch => None,
        }
    }
}
