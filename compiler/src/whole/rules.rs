//! The smallest form, for bare metal: a list of range tests for each state.

use std::cmp::Reverse;

use kleene_runtime::generated::{Rules, Table};

use crate::code::bytewise::{Bytewise, likelihood};
use crate::dfa::ClassDfa;
use crate::{Arena, ByteSet};

/// The rules of a pattern, and what they do about invalid UTF-8.
#[derive(Clone, Copy, Debug)]
pub struct Compact<'a> {
    pub rules: Rules<'a>,
    /// Whether `rules` may accept invalid UTF-8, which the pattern does not.
    pub assumes_utf8: bool,
    /// Rules that assume nothing, if they are smaller than `rules` and a second pass together.
    pub validating: Option<Rules<'a>>,
}

/// A range, and the index of the state that it leads to.
type Test = (u8, u8, usize);

struct State {
    is_accepting: bool,
    /// The first that holds is taken.
    tests: Vec<Test>,
}

/// `None` if the table is smaller, or there are too many rules to number.
pub fn rules<'a>(dfa: &ClassDfa, table: &Table<'_>, arena: &'a Arena) -> Option<Compact<'a>> {
    // Bytes of Thumb code: what the table's walk takes beyond that of the rules, and a second pass.
    const TABLE_WALK: usize = 32;
    const DECODING_WALK: usize = 500;
    const SECOND_PASS: usize = 88;

    if !(1..=255).contains(&dfa.state_count()) {
        return None;
    }
    let bytewise = Bytewise::new(dfa, table)?;
    let assumes_utf8 = bytewise.assumes_utf8();
    let rules = encode(&states(dfa, &bytewise, ByteSet::ALL))?;
    if 4 * rules.len() > table.size() + if assumes_utf8 { DECODING_WALK } else { TABLE_WALK } {
        return None;
    }
    let validating = assumes_utf8.then(|| encode(&validating_states(dfa, &bytewise))).flatten();
    let validating = validating.filter(|longer| 4 * longer.len() <= 4 * rules.len() + SECOND_PASS);
    let store = |bytes: Vec<[u8; 4]>| Rules(arena.slice(&bytes));
    Some(Compact { rules: store(rules), assumes_utf8, validating: validating.map(store) })
}

/// The live states, the start first, with their tests for the bytes in `within`.
fn states(dfa: &ClassDfa, bytewise: &Bytewise<'_>, within: ByteSet) -> Vec<State> {
    let outside = ByteSet::ALL.minus(within);
    let state = |state| {
        let mut tests: Vec<Test> = Vec::new();
        for (next, set) in bytewise.edges(state) {
            let ranges = set.minus(outside).ranges().into_iter();
            tests.extend(ranges.map(|(first, last)| (first, last, next.index() - 1)));
        }
        tests.sort_by_key(|&(first, last, _)| Reverse(likelihood(&[(first, last)])));
        State { is_accepting: dfa.graph.is_accepting(state), tests: bridge(tests) }
    };
    dfa.graph.live_states().map(state).collect::<Vec<_>>()
}

/// Joins two ranges that lead to one state if a third fills the gap, and tests that one first:
/// `[^*]` and `\*` take two rules and not three.
fn bridge(mut tests: Vec<Test>) -> Vec<Test> {
    let mut at = 0;
    while let Some(&(first, last, _)) = tests.get(at) {
        let below = tests.iter().position(|test| test.1.checked_add(1) == Some(first));
        let above = tests.iter().position(|test| test.0.checked_sub(1) == Some(last));
        match (below, above) {
            // Only a range that overlaps no other can change its place.
            (Some(a), Some(b)) if tests[a].2 == tests[b].2 && is_alone(&tests, at) => {
                tests[a.max(b)] = (tests[a].0, tests[b].1, tests[a].2);
                tests[a.min(b)] = tests[at];
                tests.remove(at);
                at = 0;
            }
            _ => at += 1,
        }
    }
    tests
}

fn is_alone(tests: &[Test], at: usize) -> bool {
    tests.iter().filter(|test| test.0 <= tests[at].1 && tests[at].0 <= test.1).count() == 1
}

/// [`states`] with UTF-8 spelled out: seven more for each state that a character leads to.
fn validating_states(dfa: &ClassDfa, bytewise: &Bytewise<'_>) -> Vec<State> {
    let mut states = states(dfa, bytewise, Bytewise::ASCII);
    let mut tails = vec![None; dfa.graph.size()];
    for state in dfa.graph.live_states() {
        let edges = bytewise.edges(state);
        let Some(&(next, _)) = edges.iter().find(|edge| edge.1.contains(0xC2)) else { continue };
        let [one, two, three, e0, ed, f0, f4] = *tails[next.index()].get_or_insert_with(|| {
            let numbers: [usize; 7] = std::array::from_fn(|index| states.len() + index);
            let [one, two, ..] = numbers;
            let any = [next.index() - 1, one, two].map(|next| (0x80, 0xBF, next));
            let narrow =
                [(0xA0, 0xBF, one), (0x80, 0x9F, one), (0x90, 0xBF, two), (0x80, 0x8F, two)];
            let tests = any.into_iter().chain(narrow);
            states.extend(tests.map(|test| State { is_accepting: false, tests: vec![test] }));
            numbers
        });
        states[state.index() - 1].tests.extend([
            (0xC2, 0xDF, one),
            (0xE0, 0xE0, e0),
            (0xED, 0xED, ed),
            (0xE1, 0xEF, two),
            (0xF0, 0xF0, f0),
            (0xF4, 0xF4, f4),
            (0xF1, 0xF3, three),
        ]);
    }
    states
}

/// Lays the rules out from the last, so that a list can end in one that is already there.
fn encode(states: &[State]) -> Option<Vec<[u8; 4]>> {
    /// Rules are counted from the end, the last being 1, and 0 is none.
    #[derive(PartialEq)]
    struct Rule {
        test: Test,
        otherwise: usize,
    }
    const MAX_LINK: usize = 127;

    let (mut rules, mut firsts) = (Vec::new(), vec![0; states.len()]);
    for (state, first) in states.iter().zip(&mut firsts).rev() {
        let mut otherwise = 0;
        for (index, &test) in state.tests.iter().enumerate().rev() {
            let rule = Rule { test, otherwise };
            // A state's first rule is its own, as that says whether it accepts.
            let known = rules.iter().rposition(|known| *known == rule);
            otherwise = match known.filter(|at| index > 0 && rules.len() - at <= MAX_LINK) {
                Some(at) => at + 1,
                None => {
                    rules.push(rule);
                    rules.len()
                }
            };
        }
        *first = otherwise;
        if rules.len() > usize::from(u8::MAX) {
            return None;
        }
    }
    let mut bytes = Vec::new();
    for (at, &Rule { test: (first, last, next), otherwise }) in rules.iter().enumerate().rev() {
        let distance = if otherwise == 0 { 0 } else { at + 1 - otherwise };
        let link = u8::try_from(2 * distance).ok()?;
        bytes.push([first, last - first, (rules.len() - firsts[next]) as u8, link]);
    }
    for (state, first) in states.iter().zip(firsts).filter(|(_, first)| *first > 0) {
        bytes[rules.len() - first][3] |= u8::from(state.is_accepting);
    }
    Some(bytes)
}
