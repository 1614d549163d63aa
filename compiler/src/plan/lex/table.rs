//! A lexer's DFA in the format of `kleene-search`.

use kleene_search::lex::{Accept, ContextStarts, LexTable, MarkFate, MarkTable};
use kleene_search::search::{LetterMap, ShortCodes};

use super::dfa::LexDfa;
use super::keywords::Keywords;
use crate::HaystackKind;
use crate::dfa::alphabet::Alphabet;
use crate::dfa::{Letter, StateId};
use crate::plan::search::context_table;
use crate::plan::search::letters::letters_of_bytes;
use crate::table::{bit_set, chars, transitions};
use crate::{Arena, Budget, Exceeded, Name, Neighbour, Symbols};

pub fn table<'a>(
    dfa: &LexDfa,
    keywords: &Keywords,
    names: &[Name],
    source: HaystackKind,
    arena: &'a Arena,
    budget: &mut Budget,
) -> Result<LexTable<'a>, Exceeded> {
    let mut states: Vec<StateId> = dfa.graph.live_states().collect();
    states.sort_by_cached_key(|&state| (dfa.accept(state).is_none(), !dfa.is_final(state)));
    let mut accepts = vec![0];
    accepts.extend(states.iter().map_while(|&state| dfa.accept(state)).map(Accept::pack));
    let last_final = states[..accepts.len() - 1].partition_point(|&state| dfa.is_final(state));
    let largest_accept = accepts.iter().copied().max().unwrap_or(0);

    let mut numbers = vec![0; dfa.graph.size()];
    for (state, number) in states.iter().zip(1..) {
        numbers[state.index()] = number;
    }
    let mut rows = vec![0; dfa.graph.letters];
    for &state in &states {
        rows.extend(dfa.graph.row(state).iter().map(|next| numbers[next.index()]));
    }

    let is_text = source == HaystackKind::Text;
    let letters = letter_map(dfa, names, is_text, arena);
    let needs_leading_bytes = is_text && letters.reads_chars();
    let starts: Vec<u32> = dfa.starts.iter().map(|start| numbers[start.index()]).collect();
    let context_starts = context_starts(dfa, &starts, letters, arena, budget)?;
    let marks = mark_table(dfa, &states, arena, budget)?;
    Ok(LexTable {
        letters,
        is_text,
        starts: starts.try_into().unwrap_or([0; Neighbour::COUNT]),
        context_starts,
        next: transitions(&rows, dfa.graph.letters, states.len() as u32, arena),
        last_final: last_final as u32,
        accepts: transitions(&accepts, 1, largest_accept, arena),
        leading_bytes: match needs_leading_bytes {
            true => arena.slice(&leading_bytes(&dfa.alphabet)),
            false => &[],
        },
        keywords: keywords.list(arena),
        marks,
        outside: match needs_leading_bytes || marks.slots > 0 {
            true => outside(dfa, &states, arena),
            false => &[],
        },
    })
}

fn context_starts<'a>(
    dfa: &LexDfa,
    starts: &[u32],
    letters: &'a LetterMap<'a>,
    arena: &'a Arena,
    budget: &mut Budget,
) -> Result<Option<&'a ContextStarts<'a>>, Exceeded> {
    let Some(next) = &dfa.next_contexts else { return Ok(None) };
    Ok(Some(arena.alloc(ContextStarts {
        contexts: context_table(next, dfa.graph.letters, letters, arena, budget)?,
        states: transitions(starts, 1, dfa.graph.size() as u32, arena),
    })))
}

/// `states` are the live ones, in the table's order.
fn mark_table<'a>(
    dfa: &LexDfa,
    states: &[StateId],
    arena: &'a Arena,
    budget: &mut Budget,
) -> Result<MarkTable<'a>, Exceeded> {
    let slots = dfa.updates.iter().map(|update| update.fates.len()).max().unwrap_or(0);
    budget.spend(slots * states.len(), slots * states.len())?;
    let mut fates = vec![MarkFate::Dropped as u8; slots];
    for state in states {
        let row_end = fates.len() + slots;
        fates.extend(dfa.updates[state.index()].fates.iter().map(|&fate| fate as u8));
        fates.resize(row_end, MarkFate::Dropped as u8);
    }
    Ok(MarkTable { slots: slots as u32, fates: arena.slice(&fates) })
}

/// `states` are the live ones, in the table's order.
fn outside<'a>(dfa: &LexDfa, states: &[StateId], arena: &'a Arena) -> &'a [u8] {
    let mut is_outside = vec![false];
    is_outside.extend(states.iter().map(|&state| dfa.is_outside(state)));
    if is_outside.contains(&true) { arena.slice(&bit_set(&is_outside)) } else { &[] }
}

fn letter_map<'a>(
    dfa: &LexDfa,
    names: &[Name],
    is_text: bool,
    arena: &'a Arena,
) -> &'a LetterMap<'a> {
    let alphabet = &dfa.alphabet;
    // A context is found by counting letters backwards, for which they must be whole characters.
    let is_decoded = alphabet.symbols == Symbols::Chars
        && (!is_text
            || dfa.next_contexts.is_some()
            || chars::non_ascii_classes(alphabet).len() > 1);
    let chars = is_decoded
        .then(|| chars::encode(alphabet, names, &[], Some(size_of::<ShortCodes>()), arena));
    // Among bytes, the letter of an invalid one depends on what lies behind it too.
    let needs_neighbours = dfa.looks_behind() || (is_decoded && !is_text);
    let packed = |letter: &Letter| letter.behind.0 << 4 | letter.ahead.0;
    arena.alloc(LetterMap {
        of_byte: arena.alloc(letters_of_bytes(alphabet, chars)),
        chars,
        single_bytes: if is_decoded { 0x80 } else { 0x100 },
        end: alphabet.class_count() as u16,
        neighbours: if needs_neighbours {
            arena.collect(dfa.letters.iter().map(packed))
        } else {
            &[]
        },
        word: None,
    })
}

/// For each class, a bit for each byte from `0xC0` on that starts one of its characters.
fn leading_bytes(alphabet: &Alphabet) -> Vec<u8> {
    let bit = |code: u32| match code {
        ..0x800 => code >> 6,
        0x800..0x1_0000 => 0x20 | code >> 12,
        _ => 0x30 | code >> 18,
    };
    let mut masks = vec![0_u64; alphabet.class_count()];
    for (first, last, class) in alphabet.runs().filter(|&(_, last, _)| last >= 0x80) {
        masks[class.index()] |= (2 << bit(last)) - (1 << bit(first.max(0x80)));
    }
    masks.into_iter().flat_map(u64::to_le_bytes).collect()
}
