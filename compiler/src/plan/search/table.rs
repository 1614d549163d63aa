//! A DFA for searching, in the format of `kleene-search`.
//!
//! Forwards it is leftmost-first, so the last match that a scan sees is the one to report. Backwards
//! it keeps all matches, so the last that a scan sees has the earliest start.

use kleene_search::search::SearchTable;

use super::letters::SearchLetters;
use crate::dfa::{Graph, MatchKind, Report, Start, StateId, hopcroft_from, subset_construction};
use crate::nfa::Nfa;
use crate::table::{cells, transitions};
use crate::{Arena, Budget, Exceeded, Neighbour};

/// Where a match may begin, in the direction of reading.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Anchoring {
    /// Only where the scan does.
    Anchored,
    /// There or later, as the scan chooses. For the second, the automaton has *idle* states, in
    /// which no match is under way.
    Either,
}

pub fn search_table<'a>(
    nfa: &Nfa,
    letters: &SearchLetters<'_>,
    anchoring: Anchoring,
    budget: &mut Budget,
    arena: &'a Arena,
) -> Result<SearchTable<'a>, Exceeded> {
    let behinds = letters.start_neighbours();
    let mut starts = behinds.map(|behind| Start { behind, is_anchored: true }).to_vec();
    if anchoring == Anchoring::Either {
        starts.extend(behinds.map(|behind| Start { behind, is_anchored: false }));
    }
    let (oriented, kind) = match nfa.is_reversed {
        false => (letters.letters.clone(), MatchKind::LeftmostFirst),
        true => (letters.letters.reversed(), MatchKind::All),
    };
    let report = Report::OneLetterLate { end: letters.map.end.into() };
    let (graph, starts) = subset_construction(nfa, &oriented, kind, report, &starts, budget)?;
    minimal_table(graph, &starts, letters, nfa.is_reversed, budget, arena)
}

fn minimal_table<'a>(
    mut graph: Graph,
    starts: &[StateId],
    letters: &SearchLetters<'_>,
    is_reversed: bool,
    budget: &mut Budget,
    arena: &'a Arena,
) -> Result<SearchTable<'a>, Exceeded> {
    graph.forget_labels();
    // Idle states are kept apart. An equivalent state may have a match under way, and there a
    // prefilter must not take over.
    let is_idle = |state| starts[Neighbour::COUNT..].contains(&state);
    let minimal = hopcroft_from(&graph, starts, &|state| is_idle(state).into(), budget)?;

    let states = order_states(&minimal.graph, &minimal.starts, letters, is_reversed);
    Ok(encode(&minimal.graph, &minimal.starts, &states, arena))
}

/// What a scan must do on coming to a state. The runtime keeps the states in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    Dead,
    /// A match, after which no other can follow.
    Final,
    /// A loop that can be skipped.
    Looping,
    LoopingMatch,
    Match,
    Idle,
    Plain,
}

struct Ordered {
    id: StateId,
    role: Role,
    loop_exits: Option<[u8; 4]>,
}

fn order_states(
    graph: &Graph,
    starts: &[StateId],
    letters: &SearchLetters<'_>,
    is_reversed: bool,
) -> Vec<Ordered> {
    let mut states = vec![Ordered { id: StateId::DEAD, role: Role::Dead, loop_exits: None }];
    let idle_states = &starts[Neighbour::COUNT..];
    for id in graph.live_states() {
        let row = graph.row(id);
        let is_idle = idle_states.contains(&id);
        // A scan that skips in an idle state must still come to one that hands back to the prefilter.
        let after_line = row[usize::from(letters.map.of_byte[usize::from(b'\n')])];
        let is_idle_in_next_line = after_line != id && idle_states.contains(&after_line);
        let may_skip = !is_reversed && (!is_idle || is_idle_in_next_line) && row.contains(&id);
        let loop_exits =
            if may_skip { letters.loop_exits(&|letter| row[letter] == id) } else { None };
        let role = match (graph.is_accepting(id), loop_exits) {
            (true, _) if row.iter().all(|next| next.is_dead()) => Role::Final,
            (true, None) => Role::Match,
            (true, Some(_)) => Role::LoopingMatch,
            (false, Some(_)) => Role::Looping,
            (false, None) if is_idle => Role::Idle,
            (false, None) => Role::Plain,
        };
        states.push(Ordered { id, role, loop_exits });
    }
    // The runtime takes state 1 to be final, so there must be one, even if nothing leads to it.
    if states.iter().all(|state| state.role != Role::Final) {
        states.push(Ordered { id: StateId::DEAD, role: Role::Final, loop_exits: None });
    }
    states.sort_by_key(|state| state.role);
    states
}

fn encode<'a>(
    graph: &Graph,
    starts: &[StateId],
    states: &[Ordered],
    arena: &'a Arena,
) -> SearchTable<'a> {
    let mut numbers = vec![0; graph.size()];
    for (number, state) in (0..).zip(states).filter(|(_, state)| !state.id.is_dead()) {
        numbers[state.id.index()] = number;
    }
    let number = |state: &StateId| numbers[state.index()];
    let mut rows = Vec::with_capacity(states.len() * graph.letters);
    for state in states {
        rows.extend(graph.row(state.id).iter().map(number));
    }
    let next = transitions(&rows, graph.letters, states.len() as u32 - 1, arena);
    let starts: Vec<u32> = starts.iter().map(number).collect();
    let last = |role| states.partition_point(|state| state.role <= role) as u32 - 1;
    SearchTable {
        next,
        starts: cells(&starts, next.width, arena),
        last_loop: last(Role::LoopingMatch),
        first_match: last(Role::Looping) + 1,
        last_match: last(Role::Match),
        last_idle: last(Role::Idle),
        exits: arena.collect(states.iter().filter_map(|state| state.loop_exits).flatten()),
    }
}
