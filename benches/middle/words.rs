//! Random words of a pattern that have 40 to 1,000 bytes.

use std::ops::RangeInclusive;

use kleene_bench::Rng;
use regex_syntax::hir::{Class, Hir, HirKind};

pub const LENGTHS: RangeInclusive<usize> = 40..=1000;

/// Where a row does not say how long its repeats are, they are made just long enough for words of
/// this mean length.
const USUAL_MEAN: usize = 100;

/// A class with no more characters than this past ASCII has them on purpose, and they are drawn too.
const FEW_CHARACTERS: usize = 100;

/// A pattern, with the characters to draw from each of its classes.
enum Shape {
    Text(String),
    OneOf(Vec<char>),
    Row(Vec<Shape>),
    Choice(Vec<Shape>),
    Repeat(Box<Shape>, RangeInclusive<usize>),
}

pub struct Words {
    shape: Shape,
    /// A repeat takes up to this many rounds more than it must.
    extra_rounds: usize,
}

impl Words {
    pub fn new(pattern: &str, extra_rounds: Option<usize>) -> Self {
        let shape = Shape::of(&regex_syntax::parse(pattern).expect("a valid pattern"));
        let is_enough = |&extra_rounds: &usize| {
            let rng = &mut Rng::for_row(pattern);
            let mut sample = String::new();
            (0..100).for_each(|_| shape.append(rng, extra_rounds, &mut sample));
            sample.len() >= 100 * USUAL_MEAN
        };
        let candidates = std::iter::successors(Some(2), |rounds| Some(rounds + rounds / 2));
        let found = || candidates.take_while(|rounds| rounds <= LENGTHS.end()).find(is_enough);
        Self { extra_rounds: extra_rounds.or_else(found).unwrap_or(*LENGTHS.end()), shape }
    }

    /// A word of any length. Assertions are passed over, so it may not match.
    pub fn draw(&self, rng: &mut Rng) -> String {
        let mut word = String::new();
        self.shape.append(rng, self.extra_rounds, &mut word);
        word
    }
}

impl Shape {
    fn of(hir: &Hir) -> Self {
        match hir.kind() {
            HirKind::Empty | HirKind::Look(_) => Self::Text(String::new()),
            HirKind::Literal(literal) => Self::Text(String::from_utf8_lossy(&literal.0).into()),
            HirKind::Class(class) => Self::OneOf(members(class)),
            HirKind::Capture(group) => Self::of(&group.sub),
            HirKind::Concat(parts) => Self::Row(parts.iter().map(Self::of).collect()),
            HirKind::Alternation(parts) => Self::Choice(parts.iter().map(Self::of).collect()),
            HirKind::Repetition(repeat) => {
                let rounds = repeat.min as usize..=repeat.max.unwrap_or(u32::MAX) as usize;
                Self::Repeat(Box::new(Self::of(&repeat.sub)), rounds)
            }
        }
    }

    fn append(&self, rng: &mut Rng, extra_rounds: usize, word: &mut String) {
        match self {
            Self::Text(text) => word.push_str(text),
            Self::OneOf(members) => word.push(rng.pick(members)),
            Self::Row(parts) => parts.iter().for_each(|part| part.append(rng, extra_rounds, word)),
            Self::Choice(parts) => {
                parts[rng.number(0..=parts.len() - 1)].append(rng, extra_rounds, word);
            }
            Self::Repeat(body, rounds) => {
                let most = (rounds.start() + extra_rounds).min(*rounds.end());
                for _ in 0..rng.number(*rounds.start()..=most) {
                    body.append(rng, extra_rounds, word);
                }
            }
        }
    }
}

/// The characters to draw from a class: its printable ASCII ones, and any few others.
fn members(class: &Class) -> Vec<char> {
    let class = match class {
        Class::Unicode(class) => class.clone(),
        Class::Bytes(class) => class.to_unicode_class().expect("a text pattern"),
    };
    let all = || class.iter().flat_map(|range| range.start()..=range.end());
    let mut members: Vec<char> =
        all().take_while(char::is_ascii).filter(|c| !c.is_control()).collect();
    let others: Vec<char> = all().filter(|c| !c.is_ascii()).take(FEW_CHARACTERS + 1).collect();
    // `\s` has a few too, but nobody writes them.
    if others.len() <= FEW_CHARACTERS && others.iter().all(|c| c.is_alphabetic()) {
        members.extend(others);
    }
    if members.is_empty() { all().take(FEW_CHARACTERS).collect() } else { members }
}
