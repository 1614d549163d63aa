//! The states that lie in the middle of a few literal words, such as `GET|POST|DELETE`, and those
//! words.
//!
//! A state is *narrow* if only a few letters lead on from it. An *entry* is a narrow state at which a
//! word begins: the start, or one that is reached other than by a letter from a narrow state. The
//! words of an entry are its paths of letters through narrow states. A state gets them if no other
//! entry leads to it.

use crate::dfa::{ClassDfa, StateId};
use crate::{Arena, Symbols};

/// More words than this, or longer ones, do not help a reader.
const MAX_WORDS: usize = 8;
const MAX_WORD_LEN: usize = 32;

/// A larger automaton is not made of a few words, and would only slow the build.
const MAX_STATES: usize = 4096;

/// What counts as a letter here, beside the alphanumerics.
const MARKS: &str = "'+-./_";

/// A few letters have three cases, as `s`, `S` and `ſ`.
const MAX_LETTERS: usize = 3 * MAX_WORDS;

/// The edges of a state.
struct LetterEdges {
    /// Empty unless the state is narrow. If the cases of a letter lead to one state, the small one
    /// stands for all.
    letters: Vec<(char, StateId)>,
    /// Those by any other symbol.
    others: Vec<StateId>,
    /// Whether a word may end here.
    ends_word: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Owner {
    None,
    Entry(StateId),
    Several,
}

/// The lists as they are displayed and, for each state, the number of its list from 1, or 0. Both are
/// empty if no state has a list.
pub fn word_lists<'a>(dfa: &ClassDfa, arena: &'a Arena) -> (&'a [&'a str], &'a [u8]) {
    if dfa.state_count() > MAX_STATES {
        return (&[], &[]);
    }
    let edges = letter_edges(dfa);
    let owners = owners(&edges, dfa.graph.start);
    let mut lists = Vec::new();
    let mut list_of_entry = vec![0; edges.len()];
    for entry in dfa.graph.live_states().filter(|&it| owners[it.index()] == Owner::Entry(it)) {
        let Some(list) = words(dfa, &edges, entry).filter(|_| lists.len() < u8::MAX.into()) else {
            continue;
        };
        lists.push(arena.str(&list));
        list_of_entry[entry.index()] = lists.len() as u8;
    }
    let list_of_state = edges.iter().zip(owners).map(|(edges, owner)| match owner {
        Owner::Entry(entry) if !edges.ends_word => list_of_entry[entry.index()],
        _ => 0,
    });
    let mut list_of_state: Vec<u8> = list_of_state.collect();
    list_of_state
        .truncate(list_of_state.iter().rposition(|&list| list != 0).map_or(0, |last| last + 1));
    (arena.slice(&lists), arena.slice(&list_of_state))
}

fn letter_edges(dfa: &ClassDfa) -> Vec<LetterEdges> {
    let is_text = dfa.alphabet.symbols == Symbols::Chars;
    let is_letter =
        |&c: &char| (is_text || c.is_ascii()) && (c.is_alphanumeric() || MARKS.contains(c));
    // For each class that has only a few symbols, all of them letters, those letters.
    let of_class = dfa.alphabet.sets().into_iter().map(|set| {
        let symbols = set.ranges().flat_map(|(first, last)| first..=last);
        let letters = symbols.take(MAX_LETTERS + 1).map(|it| char::from_u32(it).filter(is_letter));
        letters.collect::<Option<Vec<char>>>()
    });
    let of_class: Vec<Option<Vec<char>>> = of_class.collect();
    let of_state = |state: StateId| {
        let (mut letters, mut others) = (Vec::new(), Vec::new());
        for (&target, class) in dfa.graph.row(state).iter().zip(&of_class) {
            match class {
                _ if target.is_dead() => {}
                Some(class) if letters.len() + class.len() <= MAX_LETTERS => {
                    letters.extend(class.iter().map(|&letter| (letter, target)));
                }
                _ => others.push(target),
            }
        }
        let all = letters.clone();
        letters.retain(|&(letter, target)| {
            small(letter) == letter || !all.contains(&(small(letter), target))
        });
        if letters.len() > MAX_WORDS {
            others.extend(letters.drain(..).map(|(_, target)| target));
        }
        letters.sort_unstable();
        let ends_word = !others.is_empty() || dfa.graph.is_accepting(state);
        LetterEdges { letters, others, ends_word }
    };
    (0..dfa.graph.size() as u32).map(StateId).map(of_state).collect()
}

/// The usual small form of a letter. The way through the capital takes `ſ` to `s`.
fn small(letter: char) -> char {
    let mut folded = letter.to_uppercase().flat_map(char::to_lowercase);
    folded.next().filter(|_| folded.next().is_none()).unwrap_or(letter)
}

/// For each state, the entry from which letters lead to it.
fn owners(edges: &[LetterEdges], start: StateId) -> Vec<Owner> {
    let mut owners = vec![Owner::None; edges.len()];
    let entries = edges.iter().flat_map(|it| &it.others).copied().chain([start]);
    let mut pending: Vec<_> = entries.map(|entry| (entry, Owner::Entry(entry))).collect();
    while let Some((state, owner)) = pending.pop() {
        let known = &mut owners[state.index()];
        let joined = if *known == Owner::None || *known == owner { owner } else { Owner::Several };
        if std::mem::replace(known, joined) != joined {
            pending.extend(edges[state.index()].letters.iter().map(|&(_, next)| (next, joined)));
        }
    }
    owners
}

/// The words of an entry as a list, if they are a few, and one has two different letters.
fn words(dfa: &ClassDfa, edges: &[LetterEdges], entry: StateId) -> Option<String> {
    let mut words = Vec::new();
    let mut pending = vec![(entry, String::new())];
    while let Some((state, word)) = pending.pop() {
        let LetterEdges { letters, ends_word, .. } = &edges[state.index()];
        let longer = |&(letter, next): &(char, StateId)| (next, format!("{word}{letter}"));
        pending.extend(letters.iter().rev().map(longer));
        if words.len() + pending.len() > MAX_WORDS || word.len() > MAX_WORD_LEN {
            return None;
        }
        if *ends_word && !word.is_empty() {
            words.push((word, state));
        }
    }
    // Where the words go on in different ways, one that is no match is a part of something longer.
    let end_alike = words.iter().all(|(_, state)| *state == words[0].1);
    let marked = |(word, state): (String, StateId)| {
        if end_alike || dfa.graph.is_accepting(state) { word } else { word + "..." }
    };
    let words: Vec<String> = words.into_iter().map(marked).collect();
    let is_wordy = |word: &String| {
        let mut letters = word.chars().filter(|it| it.is_alphabetic());
        letters.next().is_some_and(|first| letters.any(|other| other != first))
    };
    let (last, others) = words.split_last()?;
    let is_helpful = !others.is_empty() && words.len() <= MAX_WORDS && words.iter().any(is_wordy);
    is_helpful.then(|| format!("\"{}\" or \"{last}\"", others.join("\", \"")))
}
