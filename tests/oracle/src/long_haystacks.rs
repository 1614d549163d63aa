//! Small patterns like those that people write, and long haystacks for them.
//!
//! Such a pattern gets a prefilter, and only a haystack of several hundred bytes reaches all the loops
//! of one. Its faults lie where one loop hands over to the next, near either end of the haystack.

use crate::{Choices, Haystacks};

const CLASSES: &[&str] = &[
    "[a-z]",
    "[0-9]",
    r"\d",
    r"\w",
    "[A-Z0-9]",
    "[A-Z]",
    "[A-Za-z]",
    "[0-9a-f]",
    "[A-Za-z0-9+/]",
    r"[\w.-]",
    r"\s",
    r"\S",
    ".",
    "[^,]",
    r"\pL",
    "[а-я]",
];
const COUNTS: &[&str] = &[
    "", "", "+", "+", "*", "?", "+?", "{2}", "{3}", "{4}", "{8}", "{10}", "{16}", "{32}", "{1,3}",
    "{2,6}", "{8,12}", "{0,20}", "{3,}", "{12,}",
];
const LITERALS: &[&str] = &[
    "-",
    "@",
    ":",
    "=",
    " ",
    r"\.",
    "x",
    "id",
    "ing",
    "://",
    "AKIA",
    "error",
    "(?i:token)",
    "Sherlock Holmes",
    "ёж",
    "(?:GET|POST|PUT)",
    "(?:cat|dog|bird|horse|fish)",
];
const STARTS: &[&str] = &["", "", "", "", r"\b", r"\b", r"(?-u:\b)", r"\B", "(?m:^)"];
const ENDS: &[&str] = &["", "", "", "", r"\b", r"\b", r"(?-u:\b)", r"\B", "(?m:$)", "$"];

/// A few counted classes and literals, perhaps between boundaries, or a choice of two such rows.
pub fn realistic_pattern(choices: &mut Choices<'_>) -> String {
    let branches = if choices.below(8) == 7 { 2 } else { 1 };
    (0..branches).map(|_| row(choices)).collect::<Vec<_>>().join("|")
}

fn row(choices: &mut Choices<'_>) -> String {
    let part = |choices: &mut Choices<'_>| match choices.below(8) {
        0..5 => [choices.pick(CLASSES), choices.pick(COUNTS)].concat(),
        5 => format!("({}{})", choices.pick(CLASSES), choices.pick(COUNTS)),
        _ => choices.pick(LITERALS).to_string(),
    };
    let len = choices.pick(&[1, 2, 2, 2, 3, 3, 4]);
    let parts: String = (0..len).map(|_| part(choices)).collect();
    [choices.pick(STARTS), &parts, choices.pick(ENDS)].concat()
}

/// The text in which a pattern's words are planted.
#[derive(Debug)]
pub struct Background {
    /// Whole characters, so that a haystack can end anywhere between two pieces.
    pieces: Vec<Vec<u8>>,
}

impl Background {
    /// Blank text, which a prefilter skips whole; prose or code, which gives it a few false candidates; or
    /// the pattern's own words and near misses, which defeat it.
    pub fn new(choices: &mut Choices<'_>, words: &Haystacks) -> Self {
        let text = match choices.below(8) {
            0..3 => choices.pick(&[" ", "~", "\n"]),
            3 => "It was, as the old man said, nothing at all.\nHolmes sang: ёж и 日本. ",
            4 => "    self.id = 0x7FFF + 20261231 # see http://a.example/B2\n",
            _ => {
                let mut pieces: Vec<_> = (0..6).map(|_| words.word_or_near_miss(choices)).collect();
                pieces.retain(|piece| !piece.is_empty());
                pieces.push(b" ".repeat(choices.pick(&[1, 30, 200])));
                return Self { pieces };
            }
        };
        Self { pieces: text.split_inclusive(' ').map(Vec::from).collect() }
    }

    /// Exactly `len` bytes.
    fn text(&self, choices: &mut Choices<'_>, len: usize) -> Vec<u8> {
        // One stretch is repeated, since drawing each piece would take longer than the search does.
        let stretch: Vec<u8> = (0..16).flat_map(|_| choices.pick(&self.pieces)).collect();
        let mut text = stretch.repeat(len / stretch.len() + 1);
        let is_char_start = |at: &usize| text[*at] & 0xC0 != 0x80;
        text.truncate((0..=len).rfind(is_char_start).unwrap_or(0));
        text.resize(len, b' ');
        text
    }

    /// A haystack with a word or a near miss at each end. `gaps` are the lengths of the text before the
    /// first, between the two, and after the second.
    pub fn haystack(
        &self,
        choices: &mut Choices<'_>,
        words: &Haystacks,
        gaps: [usize; 3],
    ) -> Vec<u8> {
        let [before, between, after] = gaps.map(|len| self.text(choices, len));
        let [first, last] = [(); 2].map(|()| words.word_or_near_miss(choices));
        [before, first, between, last, after].concat()
    }
}
