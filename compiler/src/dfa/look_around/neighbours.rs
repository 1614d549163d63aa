//! Look-arounds that see one symbol, such as `(?!\S)` or `(?<=^|,)`.
//!
//! The engines show an assertion one of a few *neighbours* on each side. If the assertions of a pattern
//! tell few enough kinds of symbols apart, each kind becomes a neighbour, and each assertion a table.

use crate::dfa::alphabet::Alphabet;
use crate::dfa::letters::visible_sets;
use crate::nfa::{NeighbourTable, Nfa, NfaLookAround, NfaState, NfaStateId};
use crate::syntax::{Look, LookSet, LookSide};
use crate::{Budget, Exceeded, Neighbour, SymbolSet, Symbols};

/// What the assertions see of a symbol, or of an end of the input.
#[derive(Clone, PartialEq, Eq)]
struct Appearance {
    /// What it is to an anchor or a word boundary.
    neighbour: Neighbour,
    /// Whether each look-around's body matches it.
    is_matched: Vec<bool>,
}

/// A body that is a choice of single symbols and of plain assertions.
struct ShortBody {
    sets: Vec<SymbolSet>,
    looks: Vec<Look>,
}

/// The same NFA with tables in place of its assertions, if it has look-arounds and all of them allow
/// that. The input may hold bytes that are no part of a character, unless it `is_valid`.
pub fn with_neighbours(nfa: Nfa, is_valid: bool, budget: &mut Budget) -> Result<Nfa, Exceeded> {
    if !nfa.looks.around {
        return Ok(nfa);
    }
    let bodies = nfa.look_arounds.iter().map(|look_around| short_body(&nfa, look_around));
    let Some(bodies) = bodies.collect::<Option<Vec<_>>>() else { return Ok(nfa) };
    // A search that starts inside a character takes the rest of it for stray bytes. Only the usual
    // neighbours have a way to see past those.
    let sees_back_past_ascii = nfa.look_arounds.iter().zip(&bodies).any(|(look_around, body)| {
        let is_past_ascii = |set: &SymbolSet| set.points().last() > Some(&0x80);
        look_around.kind.side == LookSide::Behind && body.sets.iter().any(is_past_ascii)
    });
    let is_sound = match nfa.symbols {
        Symbols::Bytes => !nfa.looks.unicode_word,
        Symbols::Chars => is_valid || !(nfa.looks.unicode_word || sees_back_past_ascii),
    };
    if !is_sound {
        return Ok(nfa);
    }
    let Some(Neighbourhood { appearances, neighbours }) = neighbourhood(&nfa, &bodies, budget)?
    else {
        return Ok(nfa);
    };

    let table = |holds: &dyn Fn(&Appearance, &Appearance) -> bool| {
        let mut table = NeighbourTable([0; Neighbour::COUNT]);
        for (row, behind) in table.0.iter_mut().zip(&appearances) {
            for (bit, ahead) in appearances.iter().enumerate() {
                *row |= u8::from(holds(behind, ahead)) << bit;
            }
        }
        table
    };
    let mut tables = Vec::new();
    for (index, (look_around, body)) in nfa.look_arounds.iter().zip(&bodies).enumerate() {
        tables.push(table(&|behind, ahead| {
            let seen = if look_around.kind.side == LookSide::Behind { behind } else { ahead };
            let is_match = seen.is_matched[index]
                || body.looks.iter().any(|look| look.holds(behind.neighbour, ahead.neighbour));
            is_match != look_around.kind.is_negated
        }));
    }
    let tabulate = |&state: &NfaState| match state {
        NfaState::LookAround { id, next } => {
            NfaState::Between { table: tables[id.0 as usize], next }
        }
        NfaState::Look { look, next } => NfaState::Between {
            table: table(&|behind, ahead| look.holds(behind.neighbour, ahead.neighbour)),
            next,
        },
        _ => state,
    };
    Ok(Nfa {
        states: nfa.states.iter().map(tabulate).collect(),
        looks: LookSet { any: true, ..LookSet::NONE },
        look_arounds: Vec::new(),
        neighbours,
        ..nfa
    })
}

fn short_body(nfa: &Nfa, look_around: &NfaLookAround) -> Option<ShortBody> {
    /// A body with more states than this is not worth looking into, and one with a loop has no end.
    const MAX_STATES: usize = 32;
    let state = |id: NfaStateId| nfa.states[id.0 as usize];
    let is_last = |next| matches!(state(next), NfaState::Accept(_));
    let mut sets = Vec::new();
    let mut looks = Vec::new();
    let mut pending = vec![look_around.start];
    for _ in 0..MAX_STATES {
        match pending.pop().map(state) {
            None => return Some(ShortBody { sets, looks }),
            Some(NfaState::Split { first, second }) => pending.extend([first, second]),
            Some(NfaState::Symbol { set, next }) if is_last(next) => {
                sets.push(nfa.sets[set.0 as usize].clone());
            }
            Some(NfaState::Look { look, next }) if is_last(next) => looks.push(look),
            Some(_) => return None,
        }
    }
    None
}

struct Neighbourhood {
    /// What each neighbour stands for.
    appearances: Vec<Appearance>,
    neighbours: Vec<(SymbolSet, Neighbour)>,
}

/// Numbers the appearances of the symbols, unless there are more than neighbours. The numbers do not
/// depend on the order of the look-arounds, so the reversed NFA gets the same ones.
fn neighbourhood(
    nfa: &Nfa,
    bodies: &[ShortBody],
    budget: &mut Budget,
) -> Result<Option<Neighbourhood>, Exceeded> {
    let visible = visible_sets(nfa.looks, nfa.symbols);
    let of_bodies = bodies.iter().flat_map(|body| &body.sets);
    let sets: Vec<&SymbolSet> = visible.iter().map(|(set, _)| set).chain(of_bodies).collect();
    let (alphabet, _) = Alphabet::partition(nfa.symbols, &sets, budget)?;

    // These two keep their numbers. An invalid byte shows as the first.
    let unmatched = |neighbour| Appearance { neighbour, is_matched: vec![false; bodies.len()] };
    let mut appearances = vec![unmatched(Neighbour::OTHER), unmatched(Neighbour::EDGE)];
    let mut neighbours = Vec::new();
    for (set, sample) in alphabet.sets().into_iter().zip(alphabet.representatives()) {
        let shown = visible.iter().rfind(|(set, _)| set.contains(sample));
        let is_matched = |body: &ShortBody| body.sets.iter().any(|set| set.contains(sample));
        let appearance = Appearance {
            neighbour: shown.map_or(Neighbour::OTHER, |&(_, neighbour)| neighbour),
            is_matched: bodies.iter().map(is_matched).collect(),
        };
        let known = appearances.iter().position(|known| *known == appearance);
        let number = known.unwrap_or(appearances.len());
        if number == Neighbour::COUNT {
            return Ok(None);
        }
        if known.is_none() {
            appearances.push(appearance);
        }
        neighbours.push((set, Neighbour(number as u8)));
    }
    Ok(Some(Neighbourhood { appearances, neighbours }))
}
