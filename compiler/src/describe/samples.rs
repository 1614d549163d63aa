//! A few words inside a language, and a few just outside it.

use crate::dfa::{ClassDfa, Graph};
use crate::{Language, Word};

const COUNT: usize = 4;

/// A shortest word, and then longer ones along varied paths.
pub fn accepted(dfa: &ClassDfa) -> Vec<Word> {
    let Some(shortest) = dfa.shortest_word() else { return Vec::new() };
    let (graph, spellings, distances) = (&dfa.graph, dfa.spellings(), distances(&dfa.graph));
    let mut seed = 1_u32;
    let mut pick = |bound: usize| {
        seed = seed.wrapping_mul(747_796_405).wrapping_add(2_891_336_453);
        (seed >> 16) as usize % bound
    };
    let mut words = vec![shortest.clone()];
    for extra in (1..8 * COUNT).map(|attempt| 2 * attempt % 11) {
        let (mut state, mut word) = (graph.start, Word { letters: Vec::new(), ..shortest });
        loop {
            let (row, distance) = (graph.row(state), distances[state.index()]);
            let must_finish = word.letters.len() >= shortest.letters.len() + extra;
            let is_open = |&class: &usize| {
                distances[row[class].index()] < if must_finish { distance } else { usize::MAX }
            };
            let mut classes: Vec<usize> = (0..row.len()).filter(is_open).collect();
            // Plain ASCII reads best, where there is any.
            let worst = classes.iter().map(|&class| spellings[class].cost.max(3)).min();
            classes.retain(|&class| Some(spellings[class].cost) <= worst);
            if classes.is_empty() {
                break;
            }
            let class = classes[pick(classes.len())];
            word.letters.push(spellings[class].symbols[pick(spellings[class].symbols.len())]);
            state = row[class];
        }
        if !words.contains(&word) {
            words.push(word);
        }
        if words.len() == COUNT {
            break;
        }
    }
    words.sort_by_key(|word| word.letters.len());
    words
}

/// Each state's distance from acceptance.
fn distances(graph: &Graph) -> Vec<usize> {
    let mut sources = vec![Vec::new(); graph.size()];
    for state in graph.live_states() {
        graph
            .row(state)
            .iter()
            .filter(|s| !s.is_dead())
            .for_each(|next| sources[next.index()].push(state));
    }
    let mut distances = vec![usize::MAX; graph.size()];
    let mut queue: Vec<_> =
        graph.live_states().filter(|&state| graph.is_accepting(state)).collect();
    queue.iter().for_each(|state| distances[state.index()] = 0);
    let mut done = 0;
    while let Some(&state) = queue.get(done) {
        for &source in &sources[state.index()] {
            if distances[source.index()] == usize::MAX {
                distances[source.index()] = distances[state.index()] + 1;
                queue.push(source);
            }
        }
        done += 1;
    }
    distances
}

/// Words that an operator took out, and accepted words with a small change.
pub fn rejected(language: &Language, accepted: &[Word]) -> Vec<Word> {
    let dfa = &language.dfa;
    let word = |letters: Vec<u32>| Word { symbols: dfa.alphabet.symbols, letters };
    let mut candidates: Vec<Word> = language.operand_words.iter().rev().cloned().collect();
    type Change = fn(&[u32], u32) -> Vec<u32>;
    let changes: [Change; 3] = [
        |old, _| old[..old.len().saturating_sub(1)].to_vec(),
        |old, new| {
            [&old[..old.len() / 2], &[new], old.get(old.len() / 2 + 1..).unwrap_or_default()]
                .concat()
        },
        |old, new| [old, &[new]].concat(),
    ];
    let mut spellings = dfa.spellings();
    spellings.sort_by_key(|spelling| spelling.cost);
    for index in 0..accepted.len() * changes.len() {
        let old = &accepted[index % accepted.len()].letters;
        let mut changed = spellings.iter().map(|new| word(changes[index % 3](old, new.symbols[0])));
        candidates.extend(changed.find(|word| !dfa.accepts(word)));
    }
    candidates.push(word(Vec::new()));

    let mut words = Vec::new();
    for word in candidates.into_iter().filter(|word| !dfa.accepts(word)) {
        if words.len() < COUNT && !words.contains(&word) {
            words.push(word);
        }
    }
    words
}
