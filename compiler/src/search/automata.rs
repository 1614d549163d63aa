//! The subset construction for searching.
//!
//! Forwards, a subset is a list in order of priority. Once a thread accepts, those after it are
//! dropped and no new one starts, so the last match seen is the leftmost-first one. Backwards there
//! are no priorities, and the last match seen is the earliest start.

use kleene_runtime::generated::{Neighbour as KindId, SearchTable};

use super::letters::SearchLetters;
use crate::dfa::minimize::hopcroft_from;
use crate::dfa::subset::{distribute, sort_and_dedup};
use crate::dfa::{Graph, StateId};
use crate::interner::Interner;
use crate::limits::Growth;
use crate::look::Kind;
use crate::nfa::{Closure, Nfa};
use crate::table;
use crate::{Arena, Budget, Exceeded};

/// A key's last word has these flags, above the kind of the letter just read.
const MATCHED: u32 = 1 << 8;
const MAY_START: u32 = 1 << 9;

/// With `is_unanchored`, there are also idle states, from which a match may start anywhere.
pub fn build<'a>(
    nfa: &Nfa,
    letters: &SearchLetters<'_>,
    is_unanchored: bool,
    budget: &mut Budget,
    arena: &'a Arena,
) -> Result<SearchTable<'a>, Exceeded> {
    let mut known = Interner::new();
    known.intern(&[]);
    let kinds = letters.start_kinds().map(|kind| u32::from(kind.0));
    let mut starts = kinds.map(|kind| StateId(known.intern(&[nfa.start.0, kind]).0)).to_vec();
    if is_unanchored {
        starts.extend(kinds.map(|kind| StateId(known.intern(&[kind | MAY_START]).0)));
    }
    let graph = explore(nfa, letters, known, budget)?;
    // An idle state says that no match is under way, which an equivalent state may not.
    let idle = starts[KindId::COUNT..].to_vec();
    let graph = hopcroft_from(&graph, &mut starts, &idle, budget)?;
    Ok(arrange(&graph, &starts, letters, nfa.is_reversed, arena))
}

fn explore(
    nfa: &Nfa,
    letters: &SearchLetters<'_>,
    mut known: Interner,
    budget: &mut Budget,
) -> Result<Graph, Exceeded> {
    // The letters as this direction meets them.
    let mut oriented = letters.inner.clone();
    if nfa.is_reversed {
        oriented
            .letters
            .iter_mut()
            .for_each(|letter| std::mem::swap(&mut letter.ahead, &mut letter.behind));
    }
    let (aheads, end) = (oriented.aheads(), usize::from(letters.runtime.end));
    let (mut graph, mut closure) = (Graph::new(letters.count()), Closure::new(nfa));
    let (mut targets, mut accepts) = (vec![Vec::new(); letters.count()], [false; 256]);
    let (mut seeds, mut seen) = (Vec::new(), vec![0; nfa.states.len()]);
    let mut round = 0;
    while graph.size() < known.len() {
        budget.growth =
            if graph.size() <= nfa.states.len() { Growth::Expansion } else { Growth::Subsets };
        graph.charge_row(budget)?;
        seeds.clear();
        seeds.extend_from_slice(known.get(graph.size()));
        let flags = seeds.pop().unwrap_or(0);
        seeds.extend((flags & MAY_START != 0).then_some(nfa.start.0));
        graph.accepting.push(flags & MATCHED != 0);
        for &ahead in &aheads {
            closure.epsilon_closure(&seeds, Kind(flags as u8), ahead);
            if nfa.is_reversed {
                closure.drop_subsumed()
            } else {
                closure.drop_outranked()
            }
            distribute(
                nfa,
                &closure,
                &oriented,
                closure.met_look.then_some(ahead),
                &mut targets,
                budget,
            )?;
            accepts[usize::from(ahead.0)] = closure.accepts.is_some();
            if !closure.met_look {
                accepts.fill(closure.accepts.is_some());
                break;
            }
        }
        for (index, (target, letter)) in targets.iter_mut().zip(&oriented.letters).enumerate() {
            let is_match = accepts[letter.ahead.0 as usize];
            let may_start = flags & MAY_START != 0 && !is_match && index != end;
            if target.is_empty() && !may_start && !is_match {
                graph.next.push(StateId::DEAD);
                continue;
            }
            round += 1;
            if nfa.is_reversed {
                sort_and_dedup(target);
            } else if target.len() > 1 {
                target
                    .retain(|&state| std::mem::replace(&mut seen[state as usize], round) != round);
            }
            let kind = if target.is_empty() && !may_start { 0 } else { letter.behind.0.into() };
            target.push(
                kind | if is_match { MATCHED } else { 0 } | if may_start { MAY_START } else { 0 },
            );
            let (id, is_new) = known.intern(target);
            budget.spend(15 + 3 * target.len(), if is_new { 8 * target.len() } else { 0 })?;
            graph.next.push(StateId(id));
            target.clear();
        }
    }
    Ok(graph)
}

/// The runtime's order of states.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Role {
    Dead,
    Final,
    Match,
    LoopingMatch,
    Looping,
    Idle,
    Plain,
}

fn arrange<'a>(
    graph: &Graph,
    starts: &[StateId],
    letters: &SearchLetters<'_>,
    is_reversed: bool,
    arena: &'a Arena,
) -> SearchTable<'a> {
    let mut states = vec![(Role::Dead, StateId::DEAD, None)];
    for state in graph.live_states() {
        let (row, is_idle) = (graph.row(state), starts[KindId::COUNT..].contains(&state));
        let may_loop = !is_reversed && !is_idle && row.contains(&state);
        let exits = may_loop.then(|| letters.loop_exits(|letter| row[letter] == state)).flatten();
        let role = match (graph.is_accepting(state), exits) {
            (true, _) if row.iter().all(|next| next.is_dead()) => Role::Final,
            (true, None) => Role::Match,
            (true, Some(_)) => Role::LoopingMatch,
            (false, Some(_)) => Role::Looping,
            (false, None) => {
                if is_idle {
                    Role::Idle
                } else {
                    Role::Plain
                }
            }
        };
        states.push((role, state, exits));
    }
    if states.iter().all(|state| state.0 != Role::Final) {
        states.push((Role::Final, StateId::DEAD, None));
    }
    states.sort_by_key(|state| state.0);

    let mut ids = vec![StateId::DEAD; graph.size()];
    states
        .iter()
        .zip(0..)
        .filter(|(state, _)| !state.1.is_dead())
        .for_each(|(state, id)| ids[state.1.index()] = StateId(id));
    let mut next: Vec<StateId> = Vec::with_capacity(states.len() * graph.letters);
    states.iter().for_each(|state| next.extend_from_slice(graph.row(state.1)));
    let (cells, ids, mut cell) = (next.as_mut_slice(), ids.as_slice(), 0);
    while cell < cells.len() {
        (cells[cell], cell) = (ids[cells[cell].index()], cell + 1);
    }
    let arranged = Graph { next, accepting: vec![false; states.len()], ..*graph };
    let width = table::width(&arranged);
    let starts = starts
        .iter()
        .flat_map(|start| ids[start.index()].0.to_le_bytes().into_iter().take(width as usize));
    let last = |role| states.partition_point(|state| state.0 <= role) as u32 - 1;
    SearchTable {
        next: table::columns(&arranged, false, arena),
        starts: arena.slice(&starts.collect::<Vec<_>>()),
        last_match: last(Role::LoopingMatch),
        first_loop: last(Role::Match) + 1,
        last_loop: last(Role::Looping),
        last_idle: last(Role::Idle),
        exits: arena
            .slice(&states.iter().filter_map(|state| state.2).flatten().collect::<Vec<_>>()),
    }
}
