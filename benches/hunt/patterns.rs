//! Seeded patterns: random ones, and mutations of real ones.

use std::fs;
use std::path::Path;

use kleene_bench::Rng;

const CLASSES: &[&str] = &[
    ".", r"\w", r"\w", r"\d", r"\s", r"\S", "[a-z]", "[a-z]", "[A-Z]", "[A-Za-z]", "[0-9]",
    "[0-9a-f]", "[aeiou]", "[acgt]", r"\pL", "[а-я]", "[^ ]", r#"[^"]"#, "[^,.]", "[.,;:]",
    r"[\s\S]",
];
const REPEATS: &[&str] = &[
    "", "", "+", "+", "*", "?", "+?", "*?", "{2}", "{4}", "{16}", "{1,3}", "{0,12}", "{5,40}",
    "{8,}",
];
const MARKS: &[&str] =
    &[" ", " ", r"\.", ",", "=", "-", "_", r"\(", "\"", r"\b", r"\b", "(?m:^)", "(?m:$)"];
const GAPS: &[&str] = &["", r"\s+", ".*", ".*?", ".{0,20}", r"\W+"];

pub struct Patterns {
    real: Vec<String>,
    words: Vec<String>,
}

impl Patterns {
    /// Random patterns have words of `english` in them.
    pub fn load(folder: &Path, english: &str) -> Self {
        let mut real = Vec::new();
        for file in ["programs.jsonl", "json-schema.jsonl"] {
            let path = folder.join("patterns").join(file);
            let text =
                fs::read_to_string(&path).unwrap_or_else(|e| panic!("{}: {e}", path.display()));
            real.extend(
                text.lines()
                    .map(|line| serde_json::from_str::<String>(line).expect("a JSON string")),
            );
        }
        // A comment in a verbose pattern would swallow what a mutation puts after it.
        real.retain(|pattern| !pattern.contains('\n'));
        let words =
            english.split(|c: char| !c.is_ascii_alphabetic()).filter(|word| !word.is_empty());
        Self { real, words: words.map(String::from).collect() }
    }

    pub fn draw(&self, rng: &mut Rng) -> String {
        let pattern = if rng.one_in(2) { self.sequence(rng, 2) } else { self.mutant(rng) };
        if rng.one_in(6) { format!("(?i){pattern}") } else { pattern }
    }

    /// A pattern with a look-around or two, and the same with the text that those demand in their
    /// place.
    pub fn with_look_around(&self, rng: &mut Rng) -> (String, String) {
        let body = if rng.one_in(3) {
            self.unanchored(rng)
        } else {
            self.sequence(rng, 0) + &self.word(rng)
        };
        let (mut pattern, mut plain) = (format!("(?:{body})"), format!("(?:{body})"));
        for _ in 0..rng.number(1..=2) {
            let seen = self.sequence(rng, 0) + &self.word(rng);
            let sign = rng.pick(&["=", "!"]);
            let demanded = if sign == "=" { seen.as_str() } else { "" };
            (pattern, plain) = match rng.number(0..=2) {
                0 => (format!("(?<{sign}{seen}){pattern}"), format!("{demanded}{plain}")),
                1 => (format!("{pattern}(?{sign}{seen})"), format!("{plain}{demanded}")),
                _ => (format!("(?{sign}.*{seen}){pattern}"), format!("{plain} {demanded}")),
            };
        }
        (pattern, plain)
    }

    /// The first real pattern that contains `part`, without its anchors.
    pub fn real_with(&self, part: &str) -> &str {
        let real = self.real.iter().find(|it| it.contains(part)).expect("a real pattern has it");
        real.trim_start_matches('^').trim_end_matches('$')
    }

    fn sequence(&self, rng: &mut Rng, depth: usize) -> String {
        rng.joined("", 1..=2 + depth, |rng| match rng.number(0..=if depth == 0 { 6 } else { 9 }) {
            0..=2 => format!("{}{}", rng.pick(CLASSES), rng.pick(REPEATS)),
            3 | 4 => self.word(rng),
            5 | 6 => rng.pick(MARKS).into(),
            7 => format!("(?:{})", rng.joined("|", 2..=30, |rng| self.word(rng))),
            8 => format!("({})", rng.joined("|", 1..=3, |rng| self.sequence(rng, depth - 1))),
            _ => format!("({}){}", self.sequence(rng, 0), rng.pick(REPEATS)),
        })
    }

    pub fn word(&self, rng: &mut Rng) -> String {
        self.words[rng.number(0..=self.words.len() - 1)].clone()
    }

    fn mutant(&self, rng: &mut Rng) -> String {
        let real = self.unanchored(rng);
        match rng.number(0..=6) {
            0 => format!("(?m)^(?:{real})$"),
            1 => format!(r"\b(?:{real})\b"),
            2 => format!("{real}|{}", self.unanchored(rng)),
            3 => format!("{}{}(?:{real})", self.word(rng), rng.pick(GAPS)),
            4 => format!("(?:{real}){}{}", rng.pick(GAPS), self.word(rng)),
            5 => real.replacen('+', rng.pick(&["{1,20}", "+?", "{3,}"]), 2),
            _ => real,
        }
    }

    fn unanchored(&self, rng: &mut Rng) -> String {
        let real = &self.real[rng.number(0..=self.real.len() - 1)];
        real.trim_start_matches('^').trim_end_matches('$').into()
    }
}
