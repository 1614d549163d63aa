//! The smallest form, for bare metal: a list of range tests for each state.

use kleene_runtime::generated::{Rules, Table};

use super::shape::ByteView;
use crate::Arena;
use crate::dfa::{Dfa, StateId};

/// `None` if the table is smaller, or there are too many rules to number.
pub fn rules<'a>(dfa: &Dfa, table: &Table<'_>, arena: &'a Arena) -> Option<Rules<'a>> {
    if table.alphabet.non_ascii.is_some() || !(1..255).contains(&dfa.state_count()) {
        return None;
    }
    let view = ByteView::new(dfa);
    let tests_of = |state| {
        let edges = view.edges(state).into_iter();
        let mut tests: Vec<(u8, u8, StateId)> = edges
            .flat_map(|(next, set)| set.ranges().into_iter().map(move |r| (r.0, r.1, next)))
            .collect();
        tests.sort_by_key(|&(first, last, _)| std::cmp::Reverse(likelihood(first, last)));
        (state, tests)
    };
    let mut states: Vec<_> = dfa.graph.live_states().map(tests_of).collect();
    // A state with no rules accepts, and comes last so that its number is past them all.
    states.sort_by_key(|(state, tests)| (dfa.graph.is_accepting(*state), tests.is_empty()));

    let (mut numbers, mut count) = (vec![0; dfa.graph.size()], 0);
    for (state, tests) in &states {
        numbers[state.index()] = count as u8;
        count += tests.len();
    }
    // The table also needs its header, and more code.
    if count >= usize::from(Rules::DEAD) || 4 * count > table.size() + 64 {
        return None;
    }
    let mut rules = Vec::new();
    for (_, tests) in &states {
        for (index, &(first, last, next)) in tests.iter().enumerate() {
            let otherwise =
                if index + 1 < tests.len() { (rules.len() / 4) as u8 + 1 } else { Rules::DEAD };
            rules.extend([first, last - first, numbers[next.index()], otherwise]);
        }
    }
    let first_accepting = states.iter().find(|(state, _)| dfa.graph.is_accepting(*state))?.0;
    Some(Rules {
        rules: arena.alloc_slice_copy(&rules),
        start: numbers[dfa.graph.start.index()],
        first_accepting: numbers[first_accepting.index()],
    })
}

/// How often a range is likely to be met, so that it can be tested early.
fn likelihood(first: u8, last: u8) -> u32 {
    let weight = |byte| match byte {
        b'0'..=b'9' => 8,
        b'a'..=b'z' => 4,
        b' '..=b'~' => 1,
        _ => 0,
    };
    (first..=last).map(weight).sum()
}
