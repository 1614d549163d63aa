//! The DFA that finds the borders between adjacent matches.
//!
//! It is the DFA for attempts, with each end of an attempt joined to the start of the next. An attempt
//! may die one letter after its last match, so a state also knows where the next would be by then.

use kleene_search::search::{BorderDfa, DEAD, DfaTables, FINAL, Neighbour};

use super::context::SearchContext;
use crate::HaystackKind;

/// The numbers of a state, one for each pair of borders.
const COPIES: usize = BorderDfa::START as usize;
/// All the numbers fit in a byte, and the first few are for being stuck.
const MAX_STATES: usize = 256 / COPIES - 1;

#[derive(Clone, Copy, PartialEq, Eq)]
struct Attempts {
    current: usize,
    /// If a match ended before the last letter, the state of an attempt that began with that letter.
    successor: Option<usize>,
}

/// `None` unless each ASCII character is a match by itself, and the DFA for borders is small.
pub fn border_dfa<'a>(
    search: &DfaTables<'a>,
    context: &SearchContext<'a>,
) -> Option<&'a BorderDfa<'a>> {
    let (haystack, arena) = (context.options.haystack, context.arena);
    let DfaTables { letters, forward, .. } = search;
    let start = forward.start(0);
    let looks_behind = (0..Neighbour::COUNT).any(|behind| forward.start(behind) != start);
    let is_match =
        |&letter: &u8| forward.step(forward.step(start, letter.into()), letters.end.into()) != DEAD;
    let can_decode =
        letters.chars.is_none_or(|it| haystack == HaystackKind::Text && it.trie.is_some());
    let is_unfit = context.min_len() == 0 || search.is_anchored() || looks_behind || !can_decode;
    if is_unfit
        || letters.count() > BorderDfa::MAX_LETTERS
        || !letters.of_byte[..0x80].iter().all(is_match)
    {
        return None;
    }

    let mut states = vec![Attempts { current: start, successor: None }];
    let mut columns = [[BorderDfa::STUCK; 256]; BorderDfa::MAX_LETTERS];
    let mut done = 0;
    while let Some(&state) = states.get(done) {
        for (letter, column) in columns.iter_mut().enumerate().take(letters.count()) {
            let cell = match step(search, state, letter) {
                None => BorderDfa::STUCK,
                Some((next, borders)) => {
                    let index = states.iter().position(|&it| it == next).unwrap_or(states.len());
                    if index == MAX_STATES {
                        return None;
                    }
                    if index == states.len() {
                        states.push(next);
                    }
                    BorderDfa::START + (COPIES * index) as u8 + borders
                }
            };
            column[COPIES * (1 + done)..][..COPIES].fill(cell);
        }
        done += 1;
    }
    Some(arena.alloc(BorderDfa { letters, next: arena.alloc(columns) }))
}

/// The state after a letter, and the borders that it shows. `None` for being stuck.
fn step(search: &DfaTables<'_>, state: Attempts, letter: usize) -> Option<(Attempts, u8)> {
    let DfaTables { letters, forward: table, .. } = search;
    let restarted = table.step(table.start(0), letter);
    match table.step(state.current, letter) {
        DEAD => {
            let (next, borders) =
                step(search, Attempts { current: state.successor?, successor: None }, letter)?;
            Some((next, borders | BorderDfa::BORDER_BEFORE))
        }
        FINAL => Some((Attempts { current: restarted, successor: None }, BorderDfa::BORDER_HERE)),
        current => {
            // Without a use for it, the successor would only make more states.
            let may_die = (0..letters.count()).any(|next| table.step(current, next) == DEAD);
            let successor = (table.is_match(current) && may_die).then_some(restarted);
            Some((Attempts { current, successor }, 0))
        }
    }
}
