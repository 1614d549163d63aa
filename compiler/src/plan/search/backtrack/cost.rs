//! What a typical match costs the backtracker, and a DFA. The numbers are rough processor cycles.

use super::guard::Guard;
use crate::syntax::sequence::parts;
use crate::syntax::{Look, Node, Repeat, Tree};

/// A step of a DFA waits for one load. A step of a tagged one waits for two.
const STEP: f64 = 5.0;
const TAGGED_FACTOR: f64 = 2.5;
/// A simple operation, and one that tests a window.
const OPERATION: f64 = 5.0;
const RUN: f64 = 12.0;
/// A branch that the processor cannot predict.
const MISPREDICTION: f64 = 15.0;
/// Trying the rest of the pattern from many places in a run.
const GIVING_BACK: f64 = 100.0;
/// Starting the backtracker, and starting a scan.
const BACKTRACKER_ENTRY: f64 = 35.0;
const DFA_ENTRY: f64 = 20.0;
/// The rounds that a repeat typically takes beyond those that it must: of a class, and of a group.
const EXTRA_LETTERS: f64 = 6.0;
const EXTRA_ROUNDS: f64 = 1.5;

#[derive(Clone, Copy, Default)]
pub struct Cycles {
    pub backtracker: f64,
    pub dfa: f64,
}

impl Cycles {
    pub fn of_attempt(branches: &[Tree]) -> Self {
        let cycles = Self::of_choice(branches.iter().map(|branch| branch.fold(Self::of)).collect());
        cycles.plus(Self { backtracker: BACKTRACKER_ENTRY, dfa: DFA_ENTRY })
    }

    /// The DFA's walk over a line has nothing to set up, and stops as soon as a match is certain.
    pub fn of_existence(branches: &[Tree]) -> Self {
        let attempt = Self::of_attempt(branches);
        let trailing = match branches {
            [tree] => parts(tree).last().map_or(0.0, |last| {
                let shortest = STEP * last.properties().min_len as f64;
                (last.fold(Self::of).dfa - shortest).max(0.0)
            }),
            _ => 0.0,
        };
        Self { dfa: attempt.dfa - trailing - 2.0 * DFA_ENTRY, ..attempt }
    }

    /// The automata must find the match first, and then read it again.
    pub fn of_tagging(branches: &[Tree]) -> Self {
        let attempt = Self::of_attempt(branches);
        Self { dfa: attempt.dfa * (1.0 + TAGGED_FACTOR), ..attempt }
    }

    fn of(tree: &Tree, children: Vec<Self>) -> Self {
        match tree.node() {
            Node::Empty => Self::default(),
            Node::Literal(bytes) => Self {
                backtracker: OPERATION * bytes.len().div_ceil(16) as f64,
                dfa: STEP * String::from_utf8_lossy(bytes).chars().count() as f64,
            },
            Node::Class(_) => Self { backtracker: OPERATION, dfa: STEP },
            Node::Look(Look::Start | Look::End) => Self { backtracker: OPERATION / 2.0, dfa: 0.0 },
            Node::Look(_) | Node::LookAround(_) => Self { backtracker: 3.0 * OPERATION, dfa: 0.0 },
            Node::Group(_) => children[0],
            Node::Concat(parts) => {
                let giving_back =
                    parts.windows(2).filter(|pair| gives_back_often(&pair[0], &pair[1]));
                let backtracker = GIVING_BACK * giving_back.count() as f64;
                children.into_iter().fold(Self { backtracker, dfa: 0.0 }, Self::plus)
            }
            Node::Automaton(_) => unreachable!("the parser refuses it in a search"),
            Node::Alternation(_) => Self::of_choice(children),
            Node::Repeat(repeat) => Self::of_repeat(repeat, children[0]),
        }
    }

    /// The backtracker looks at half of the branches before it takes one.
    fn of_choice(branches: Vec<Self>) -> Self {
        let count = branches.len() as f64;
        let mean = branches.into_iter().fold(Self::default(), Self::plus).times(1.0 / count);
        let choosing = if count > 1.0 { MISPREDICTION + OPERATION * count } else { 0.0 };
        mean.plus(Self { backtracker: choosing, dfa: 0.0 })
    }

    fn of_repeat(repeat: &Repeat, body: Self) -> Self {
        let optional = repeat.max.map_or(f64::MAX, |max| f64::from(max - repeat.min) / 2.0);
        let is_run = match repeat.body.node() {
            Node::Literal(bytes) => bytes.len() == 1,
            node => matches!(node, Node::Class(_)),
        };
        if is_run {
            let letters = f64::from(repeat.min) + optional.min(EXTRA_LETTERS);
            let backtracker = if repeat.is_greedy { RUN } else { 2.0 * RUN + MISPREDICTION };
            return Self { backtracker, dfa: STEP * letters };
        }
        let extra = optional.min(EXTRA_ROUNDS);
        let choosing = if extra > 0.0 { MISPREDICTION + 2.0 * OPERATION * extra } else { 0.0 };
        let is_ambiguous = repeat.max != Some(1) && gives_back_often(&repeat.body, &repeat.body);
        let round =
            body.plus(Self { backtracker: if is_ambiguous { GIVING_BACK } else { 0.0 }, dfa: 0.0 });
        round.times(f64::from(repeat.min) + extra).plus(Self { backtracker: choosing, dfa: 0.0 })
    }

    fn plus(self, other: Self) -> Self {
        Self { backtracker: self.backtracker + other.backtracker, dfa: self.dfa + other.dfa }
    }

    fn times(self, factor: f64) -> Self {
        Self { backtracker: self.backtracker * factor, dfa: self.dfa * factor }
    }
}

/// Whether `part` ends in a run of which most members could also start `next`, as in `.*\w+=`.
fn gives_back_often(part: &Tree, next: &Tree) -> bool {
    let Some(Node::Repeat(repeat)) = parts(part).last().map(|last| last.node()) else {
        return false;
    };
    let members = Guard::NONE.before(&repeat.body, &[]).ascii;
    let starters = Guard::NONE.before(next, &[]).ascii;
    repeat.max != Some(repeat.min) && 3 * (members & starters).count_ones() > members.count_ones()
}
