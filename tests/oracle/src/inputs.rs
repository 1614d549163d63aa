//! Inputs on and near the edge of a language. Random strings alone would almost never match.

use kleene_compiler::HaystackKind;
use kleene_compiler::dfa::{ClassDfa, StateId};
use kleene_compiler::{Limits, Pattern, Symbols, compile};

use crate::Choices;

/// Takes random walks through a DFA.
#[derive(Debug)]
pub struct Walker {
    dfa: ClassDfa,
    /// The ranges of each class.
    ranges: Vec<Vec<(u32, u32)>>,
    /// Each state's distance from acceptance.
    distances: Vec<usize>,
    /// Whether each state has words of any length.
    is_endless: Vec<bool>,
}

impl Walker {
    /// Prepares to walk `dfa`, which must be minimal.
    pub fn new(dfa: &ClassDfa) -> Self {
        let graph = &dfa.graph;
        let mut ranges = vec![Vec::new(); graph.letters];
        for (first, last, class) in dfa.alphabet.runs() {
            ranges[class.index()].push((first, last));
        }
        let mut distances: Vec<_> =
            graph.accepting().iter().map(|&accepts| if accepts { 0 } else { usize::MAX }).collect();
        let mut is_endless: Vec<_> = (0..graph.size()).map(|state| state > 0).collect();
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for state in graph.live_states().rev() {
                let (row, at) = (graph.row(state), state.index());
                let nearest = row.iter().map(|next| distances[next.index()].saturating_add(1));
                let new = (
                    nearest.fold(distances[at], usize::min),
                    row.iter().any(|s| is_endless[s.index()]),
                );
                changed |= new != (distances[at], is_endless[at]);
                (distances[at], is_endless[at]) = new;
            }
        }
        Self { dfa: dfa.clone(), ranges, distances, is_endless }
    }

    /// A word of about `len` bytes, or as near as the language allows.
    pub fn word(&self, choices: &mut Choices<'_>, len: usize) -> Vec<u8> {
        self.finish(choices, self.dfa.graph.start, len)
    }

    /// An ending of about `len` bytes for an input that led to `state`.
    pub fn finish(&self, choices: &mut Choices<'_>, mut state: StateId, len: usize) -> Vec<u8> {
        // Some words are all ASCII and some linger in loops, as real ones do.
        let (last_symbol, linger) =
            (choices.pick(&[0x7F, 0x7FF, u32::MAX]), choices.pick(&[1, 8, 200]));
        let (mut word, mut classes) = (Vec::new(), Vec::new());
        loop {
            let (row, distance) = (self.dfa.graph.row(state), self.distances[state.index()]);
            classes.clear();
            classes.extend((0..row.len()).filter(|&class| !row[class].is_dead()));
            if word.len().saturating_add(distance) >= len {
                classes.retain(|&class| self.distances[row[class].index()] < distance);
            } else {
                prefer(&mut classes, |class| len < 100 || self.is_endless[row[class].index()]);
                prefer(&mut classes, |class| self.ranges[class][0].0 <= last_symbol);
                if choices.below(linger) > 0 {
                    prefer(&mut classes, |class| row[class] == state);
                }
            }
            if classes.is_empty() {
                return word;
            }
            let class = choices.pick(&classes);
            self.push_symbol(choices, class, last_symbol, &mut word);
            state = row[class];
        }
    }

    fn push_symbol(&self, choices: &mut Choices<'_>, class: usize, bound: u32, word: &mut Vec<u8>) {
        let ranges = &self.ranges[class];
        let (first, last) =
            choices.pick(&ranges[..ranges.partition_point(|r| r.0 <= bound).max(1)]);
        let last = last.min(bound).max(first);
        let inner = first + choices.below((last - first) as usize + 1) as u32;
        let symbol = choices.pick(&[first, last, inner]);
        match self.dfa.alphabet.symbols {
            Symbols::Bytes => word.push(symbol as u8),
            Symbols::Chars => {
                let c = char::from_u32(symbol).unwrap_or('\u{D7FF}');
                word.extend(c.encode_utf8(&mut [0; 4]).bytes());
            }
        }
    }
}

/// Keeps the classes that are `wanted`, if there are any.
fn prefer(classes: &mut Vec<usize>, wanted: impl Fn(usize) -> bool) {
    if classes.iter().any(|&class| wanted(class)) {
        classes.retain(|&class| wanted(class));
    }
}

/// `input` with one small change, which may break its encoding.
pub fn spoil(choices: &mut Choices<'_>, input: &[u8]) -> Vec<u8> {
    const PIECES: &[&[u8]] = &[
        b"a",
        b"b",
        b"0",
        b" ",
        b"\n",
        b"\r",
        b",",
        b"\"",
        b"\0",
        b"\x7F",
        b"\xC3\xA9",
        b"\xD1\x8F",
        b"\xD9\xA3",
        b"\xE6\x97\xA5",
        b"\xF0\x9F\x98\x80",
        b"\xFF",
        b"\x80",
        b"\xC3",
        b"\xE6\x97",
        b"\xC0\x80",
        b"\xE0\x9F\xBF",
        b"\xED\xA0\x80",
        b"\xF0\x8F\xBF\xBF",
        b"\xF4\x90\x80\x80",
    ];
    let (mut spoiled, at) = (input.to_vec(), choices.below(input.len() + 1));
    match (choices.below(6), spoiled.get_mut(at)) {
        (0, Some(byte)) => *byte = byte.wrapping_add(choices.pick(&[1, 0xFF, 0x80, 0x20])),
        (1, Some(_)) => _ = spoiled.remove(at),
        (2, Some(_)) => spoiled.truncate(at),
        (3, Some(_)) => drop(spoiled.splice(at..=at, choices.pick(PIECES).iter().copied())),
        _ => drop(spoiled.splice(at..at, choices.pick(PIECES).iter().copied())),
    }
    spoiled
}

/// Draws haystacks that hold a pattern's words, and near misses, among other things.
#[derive(Debug)]
pub struct Haystacks {
    walker: Option<Walker>,
    kind: HaystackKind,
}

impl Haystacks {
    /// Prepares for `pattern`. If it has no small DFA, the haystacks are only noise.
    pub fn new(pattern: &str, kind: HaystackKind) -> Self {
        let limits = Limits::default().with(kleene_compiler::Limit::Work, 2_000_000);
        let language = compile(&Pattern::text(pattern), limits)
            .or_else(|_| compile(&Pattern::bytes(format!("(?u){pattern}").as_bytes()), limits));
        Self { walker: language.ok().map(|language| Walker::new(&language.dfa)), kind }
    }

    /// A short word of the pattern or, as often, a near miss.
    pub fn word_or_near_miss(&self, choices: &mut Choices<'_>) -> Vec<u8> {
        let len = choices.pick(&[0, 4, 12, 40]);
        let mut word = self.walker.as_ref().map_or(Vec::new(), |walker| walker.word(choices, len));
        match choices.below(6) {
            0 => word = spoil(choices, &word),
            // A prefilter tests only a part of a match, and these have all but one end of one.
            1 if !word.is_empty() => word[0] = choices.pick(b"x0 _"),
            2 if word.pop().is_some() => word.push(choices.pick(b"x0 _")),
            _ => {}
        }
        match self.kind {
            HaystackKind::Text => String::from_utf8_lossy(&word).into_owned().into(),
            HaystackKind::Bytes => word,
        }
    }

    /// For each length, a word alone and two haystacks.
    pub fn draw(&self, seed: u64, lengths: &[usize]) -> Vec<Vec<u8>> {
        let (choices, mut haystacks) = (&mut Choices::Seed(seed), Vec::new());
        let word = |choices: &mut Choices<'_>, len| {
            self.walker.as_ref().map_or(Vec::new(), |w| w.word(choices, len))
        };
        for &len in lengths {
            haystacks.push(word(choices, len));
            for gap in [1, 40] {
                let mut haystack = Vec::new();
                while haystack.len() < len {
                    let len = choices.below(8);
                    let piece = word(choices, len);
                    haystack.extend(if choices.below(2) == 0 && !piece.is_empty() {
                        piece
                    } else {
                        spoil(choices, &piece)
                    });
                    haystack
                        .extend(choices.pick(&[" ", "~", "é"]).repeat(choices.below(gap)).bytes());
                }
                haystacks.push(haystack);
            }
        }
        if self.kind == HaystackKind::Text {
            haystacks
                .iter_mut()
                .for_each(|bytes| *bytes = String::from_utf8_lossy(bytes).into_owned().into());
        }
        haystacks
    }
}
