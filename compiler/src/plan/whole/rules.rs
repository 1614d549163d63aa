//! A small form for bare metal: a list of range tests for each state.
//!
//! The kernels' `rules.rs` describes the format. A state's edges become tests, the likeliest
//! first, and lists that end in the same tests share them.
//!
//! Rules read bytes. They serve a text pattern only if its characters past ASCII are all in one
//! class, and then in one of two ways. They may assume valid UTF-8, which a second pass checks if
//! the input is not a `str`. Or they may spell UTF-8 out in more states.

use std::cmp::Reverse;

use kleene_kernels::generated::Rules;
use kleene_runtime::generated::{Layout, Table};

use crate::arena::Arena;
use crate::byte_set::ByteSet;
use crate::code::bytewise::{Bytewise, likelihood};
use crate::dfa::{ClassDfa, StateId};
use crate::table::SPARSE_CODE_SIZE;

const MAX_RULES: usize = Rules::REJECT as usize;

// These are bytes of flash, with code counted for Thumb.

/// The loop that all rules share.
const INTERPRETER_SIZE: usize = 54;
/// One rule.
const RULE_SIZE: usize = 4;
/// What the walk over a table takes beyond the interpreter of rules.
const TABLE_WALK_SIZE: usize = 16;
/// The same for a walk that decodes UTF-8.
const DECODING_WALK_SIZE: usize = 128;
/// The second pass that checks UTF-8.
const SECOND_PASS_SIZE: usize = 88;

/// The rules of a pattern, and what they do about invalid UTF-8.
#[derive(Clone, Copy, Debug)]
pub struct RulesPlan<'a> {
    pub rules: Rules<'a>,
    /// Whether `rules` may accept invalid UTF-8, which the pattern does not.
    pub assumes_utf8: bool,
    /// Rules that assume nothing, if they are smaller than `rules` and a second pass together.
    pub validating: Option<Rules<'a>>,
}

/// About how many bytes of flash `is_match` takes with `rules` or, if there are none, with `table`.
pub fn flash_size(rules: Option<RulesPlan<'_>>, table: &Table<'_>) -> usize {
    INTERPRETER_SIZE + rules.map_or_else(|| walked_size(table), |plan| plan.rules.size())
}

/// What a table and its walk take beyond the interpreter of rules.
fn walked_size(table: &Table<'_>) -> usize {
    let is_decoded = table.alphabet.non_ascii.is_some();
    let sparse_size = if table.layout == Layout::Dense { 0 } else { SPARSE_CODE_SIZE };
    table.size() + sparse_size + if is_decoded { DECODING_WALK_SIZE } else { TABLE_WALK_SIZE }
}

/// A byte in `first..=last` leads to the state with the index `next`.
#[derive(Clone, Copy, PartialEq)]
struct RangeTest {
    first: u8,
    last: u8,
    next: usize,
}

impl RangeTest {
    fn new(first: u8, last: u8, next: usize) -> Self {
        Self { first, last, next }
    }

    fn overlaps(&self, other: &Self) -> bool {
        self.first <= other.last && other.first <= self.last
    }
}

/// A state, before its tests are laid out as rules.
struct RuleState {
    is_accepting: bool,
    /// The first that holds is taken.
    tests: Vec<RangeTest>,
}

/// The rules of a pattern. It is `None` if rules cannot serve it, or if its table is smaller.
pub fn rules<'a>(dfa: &ClassDfa, table: &Table<'_>, arena: &'a Arena) -> Option<RulesPlan<'a>> {
    if !(1..=MAX_RULES).contains(&dfa.state_count()) {
        return None;
    }
    let bytewise = Bytewise::new(dfa, table)?;
    let assumes_utf8 = bytewise.assumes_utf8();
    let rules = encode(&states(dfa, &bytewise, ByteSet::ALL))?;
    let size = RULE_SIZE * rules.len();
    if size > walked_size(table) {
        return None;
    }
    let validating = if assumes_utf8 { encode(&validating_states(dfa, &bytewise)) } else { None };
    let validating = validating.filter(|rules| RULE_SIZE * rules.len() <= size + SECOND_PASS_SIZE);
    let store = |rules: Vec<[u8; 4]>| Rules(arena.slice(&rules));
    Some(RulesPlan { rules: store(rules), assumes_utf8, validating: validating.map(store) })
}

/// The index of a live state among the [`RuleState`]s, which leave out the dead one.
fn index_of(state: StateId) -> usize {
    state.index() - 1
}

/// The live states, the start first, with their tests for the bytes in `within`.
fn states(dfa: &ClassDfa, bytewise: &Bytewise<'_>, within: ByteSet) -> Vec<RuleState> {
    let outside = ByteSet::ALL.minus(within);
    let mut states = Vec::new();
    for state in dfa.graph.live_states() {
        let mut tests = Vec::new();
        for (next, bytes) in bytewise.edges(state) {
            for (first, last) in bytes.minus(outside).ranges() {
                tests.push(RangeTest { first, last, next: index_of(next) });
            }
        }
        tests.sort_by_key(|test| Reverse(likelihood(&[(test.first, test.last)])));
        bridge_gaps(&mut tests);
        states.push(RuleState { is_accepting: dfa.graph.is_accepting(state), tests });
    }
    states
}

/// Joins two ranges that lead to one state if a third fills the gap between them, and tests that
/// one first. A state that reads `[^*]` and `\*` then takes two rules and not three: `*`, and any
/// byte.
fn bridge_gaps(tests: &mut Vec<RangeTest>) {
    while let Some([below, gap, above]) = find_bridge(tests) {
        let joined = RangeTest { last: tests[above].last, ..tests[below] };
        tests[below.max(above)] = joined;
        tests[below.min(above)] = tests[gap];
        tests.remove(gap);
    }
}

/// The indices of three neighbouring ranges, from low to high, of which the outer two can be
/// joined.
fn find_bridge(tests: &[RangeTest]) -> Option<[usize; 3]> {
    for (index, gap) in tests.iter().enumerate() {
        let below = tests.iter().position(|test| test.last.checked_add(1) == Some(gap.first));
        let above = tests.iter().position(|test| test.first.checked_sub(1) == Some(gap.last));
        let (Some(below), Some(above)) = (below, above) else { continue };
        // The middle test will move, which is safe only if it overlaps none but itself.
        let can_move = || tests.iter().filter(|test| test.overlaps(gap)).count() == 1;
        if tests[below].next == tests[above].next && can_move() {
            return Some([below, index, above]);
        }
    }
    None
}

/// [`states`] with UTF-8 spelled out, which adds states for the insides of characters.
fn validating_states(dfa: &ClassDfa, bytewise: &Bytewise<'_>) -> Vec<RuleState> {
    /// All leading bytes lead to the same state, so any one of them will show which.
    const LEADING_BYTE: u8 = 0xC2;

    let mut states = states(dfa, bytewise, Bytewise::ASCII);
    // For each state that a character past ASCII leads to, the tests that start such a character.
    let mut leading_tests = vec![None; dfa.graph.size()];
    for state in dfa.graph.live_states() {
        let edges = bytewise.edges(state);
        if let Some(&(next, _)) = edges.iter().find(|(_, bytes)| bytes.contains(LEADING_BYTE)) {
            let tests = *leading_tests[next.index()]
                .get_or_insert_with(|| add_character_states(&mut states, index_of(next)));
            states[index_of(state)].tests.extend(tests);
        }
    }
    states
}

/// Adds the states inside a character that leads to `target`. Returns the tests for its leading
/// byte.
fn add_character_states(states: &mut Vec<RuleState>, target: usize) -> [RangeTest; 7] {
    let mut add_state = |first, last, next| {
        states
            .push(RuleState { is_accepting: false, tests: vec![RangeTest { first, last, next }] });
        states.len() - 1
    };
    let one_missing = add_state(0x80, 0xBF, target);
    let two_missing = add_state(0x80, 0xBF, one_missing);
    let three_missing = add_state(0x80, 0xBF, two_missing);
    // After four leading bytes, the second byte has a narrower range.
    let after_e0 = add_state(0xA0, 0xBF, one_missing);
    let after_ed = add_state(0x80, 0x9F, one_missing);
    let after_f0 = add_state(0x90, 0xBF, two_missing);
    let after_f4 = add_state(0x80, 0x8F, two_missing);
    [
        RangeTest::new(0xC2, 0xDF, one_missing),
        RangeTest::new(0xE0, 0xE0, after_e0),
        RangeTest::new(0xED, 0xED, after_ed),
        RangeTest::new(0xE1, 0xEF, two_missing),
        RangeTest::new(0xF0, 0xF0, after_f0),
        RangeTest::new(0xF4, 0xF4, after_f4),
        RangeTest::new(0xF1, 0xF3, three_missing),
    ]
}

/// A test, and the index of the rule to try if it fails.
#[derive(PartialEq)]
struct LinkedTest {
    test: RangeTest,
    otherwise: Option<usize>,
}

/// The rules of all states, last first. Links may only lead forwards in the finished list, so
/// building it backwards lets a state's tests end in some that are already there.
struct ReversedRules {
    rules: Vec<LinkedTest>,
    /// For each state, the index of its first rule, if it has any.
    entries: Vec<Option<usize>>,
}

impl ReversedRules {
    /// `None` if there are too many rules.
    fn new(states: &[RuleState]) -> Option<Self> {
        let mut rules = Vec::new();
        let mut entries = vec![None; states.len()];
        for (state, entry) in states.iter().zip(&mut entries).rev() {
            for (index, &test) in state.tests.iter().enumerate().rev() {
                let rule = LinkedTest { test, otherwise: *entry };
                // A state's first rule says whether the state accepts, so it must be its own.
                let known =
                    if index == 0 { None } else { rules.iter().rposition(|known| *known == rule) };
                *entry = known;
                if entry.is_none() {
                    *entry = Some(rules.len());
                    rules.push(rule);
                }
            }
            if rules.len() >= MAX_RULES {
                return None;
            }
        }
        Some(Self { rules, entries })
    }
}

/// The rules in the kernel's format, or `None` if there are too many.
fn encode(states: &[RuleState]) -> Option<Vec<[u8; 4]>> {
    let ReversedRules { rules, entries } = ReversedRules::new(states)?;
    let number =
        |index: Option<usize>| index.map_or(Rules::REJECT, |it| (rules.len() - 1 - it) as u8);
    // A state with no tests accepts. Its rule comes last, and rejects every byte.
    let entry = |state: usize| {
        if entries[state].is_some() { number(entries[state]) } else { rules.len() as u8 }
    };
    let mut encoded = Vec::new();
    for (index, &LinkedTest { test, otherwise }) in rules.iter().enumerate().rev() {
        let accepts =
            states.iter().zip(&entries).any(|(it, &entry)| it.is_accepting && entry == Some(index));
        encoded.push(Rules::rule(
            test.first..=test.last,
            entry(test.next),
            number(otherwise),
            accepts,
        ));
    }
    if entries.contains(&None) {
        encoded.push(Rules::rule(0..=0, Rules::REJECT, Rules::REJECT, true));
    }
    Some(encoded)
}
