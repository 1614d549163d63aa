//! The limits that keep a pattern from hanging the build.

use std::ops::Range;

use crate::Error;
use crate::union::Joining;

/// One of the limits.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Limit {
    /// States of the minimal DFA.
    States,
    /// Steps, each about one visit to a state or an edge.
    Work,
    /// Bytes held by the automata.
    Memory,
    /// Depth of groups, repeats and classes.
    Nesting,
}

impl Limit {
    pub const ALL: [Self; 4] = [Self::States, Self::Work, Self::Memory, Self::Nesting];

    /// The macro option that sets it.
    pub const fn name(self) -> &'static str {
        match self {
            Self::States => "state_limit",
            Self::Work => "work_limit",
            Self::Memory => "memory_limit",
            Self::Nesting => "nest_limit",
        }
    }

    /// The largest value that it may be given.
    pub const fn max(self) -> u64 {
        match self {
            // Ids are 32 bits wide.
            Self::States => 1_000_000_000,
            Self::Memory => 16_000_000_000,
            Self::Work => u64::MAX,
            // The parser's simplifier recurses.
            Self::Nesting => 2_000,
        }
    }
}

/// The values that the user gave.
#[derive(Clone, Copy, Debug, Default)]
pub struct Limits([Option<u64>; 4]);

impl Limits {
    const DEFAULT_STATES: u64 = 65_535;

    #[must_use]
    pub const fn with(mut self, limit: Limit, value: u64) -> Self {
        self.0[limit as usize] = Some(value);
        self
    }

    pub const fn given(self, limit: Limit) -> Option<u64> {
        self.0[limit as usize]
    }

    /// The same limits with multiples of the work and the memory.
    #[must_use]
    pub fn scaled(self, work: u64, memory: u64) -> Self {
        let scale = |limit, factor| self.get(limit).saturating_mul(factor);
        self.with(Limit::Work, scale(Limit::Work, work))
            .with(Limit::Memory, scale(Limit::Memory, memory))
    }

    /// The value in force. Raising the limit on states raises those on work and memory with it.
    pub fn get(self, limit: Limit) -> u64 {
        let states = || self.get(Limit::States).div_ceil(Self::DEFAULT_STATES).max(1);
        let value = self.given(limit).unwrap_or_else(|| match limit {
            Limit::States => Self::DEFAULT_STATES,
            Limit::Work => states() * 100_000_000,
            Limit::Memory => states() * 200_000_000,
            Limit::Nesting => 250,
        });
        value.min(limit.max())
    }
}

/// What is left of the limits during one compilation.
#[derive(Debug)]
pub struct Budget {
    pub limits: Limits,
    work: u64,
    memory: u64,
    /// The most states that an automaton may have before it is minimized.
    pub construction_states: usize,
    /// What to blame if a limit is passed now.
    pub growth: Growth,
    pub(crate) joining: Joining,
}

/// Why an automaton is growing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Growth {
    /// Unicode classes are being built and folded.
    Classes,
    /// The pattern is being written out.
    Expansion,
    /// The subset construction is under way.
    Subsets,
    /// An operator is pairing the states of two automata.
    Product,
    /// The alphabet has run out of ids.
    Alphabet,
    /// The witness is being compared with the table.
    Verification,
    /// Not growth: a search over raw bytes has a Unicode word boundary, which needs the NFA.
    Boundaries,
}

/// A limit was passed.
#[derive(Clone, Copy, Debug)]
pub struct Exceeded {
    pub limit: Limit,
    pub value: u64,
    pub growth: Growth,
}

impl Budget {
    pub fn new(limits: Limits) -> Self {
        let (work, memory) = (limits.get(Limit::Work), limits.get(Limit::Memory));
        let construction_states =
            2 * limits.get(Limit::States).max(Limits::DEFAULT_STATES) as usize;
        Self {
            limits,
            work,
            memory,
            construction_states,
            growth: Growth::Classes,
            joining: Joining::AsWritten,
        }
    }

    /// Charges for work that is about to be done and memory that is about to be taken.
    pub fn spend(&mut self, work: usize, bytes: usize) -> Result<(), Exceeded> {
        if bytes as u64 > self.memory {
            return Err(self.exceeded(Limit::Memory));
        }
        if work as u64 > self.work {
            return Err(self.exceeded(Limit::Work));
        }
        self.work -= work as u64;
        self.memory -= bytes as u64;
        Ok(())
    }

    /// Checks the size of a finished DFA.
    pub fn check_states(&self, states: usize) -> Result<(), Exceeded> {
        if states as u64 > self.limits.get(Limit::States) {
            return Err(self.exceeded(Limit::States));
        }
        Ok(())
    }

    pub fn too_many_classes(&self) -> Exceeded {
        Exceeded { growth: Growth::Alphabet, ..self.exceeded(Limit::Memory) }
    }

    pub fn exceeded(&self, limit: Limit) -> Exceeded {
        Exceeded { limit, value: self.limits.get(limit), growth: self.growth }
    }
}

impl Exceeded {
    /// The message, which blames the counted repeat at `place` if there is one.
    pub fn explain(self, place: Option<Range<usize>>) -> Error {
        if self.growth == Growth::Alphabet {
            let cause = "the pattern tells more than 65_535 classes of characters apart";
            return Error::new(cause, "split it, or match its UTF-8 with a byte pattern");
        }
        if self.growth == Growth::Boundaries {
            let cause = "no DFA can search for a Unicode word boundary among raw bytes";
            return Error::new(cause, r"write `(?-u:\b)`, or leave out `engine = dfa`");
        }
        let (name, value) = (self.limit.name(), grouped(self.value));
        let cause = match self.limit {
            Limit::States => format!("the automaton needs more than {value} states"),
            Limit::Work => format!("building the automaton takes more than {value} steps"),
            Limit::Memory => format!("building the automaton takes more than {value} bytes"),
            Limit::Nesting => format!("the pattern is nested more than {value} levels deep"),
        };
        let (note, advice) = match (self.limit, self.growth) {
            (Limit::Nesting, _) => {
                ("each group, repeat, alternation and class is a level", "remove needless groups")
            }
            (_, Growth::Classes | Growth::Alphabet) => (
                "each Unicode class is built where it stands, and `(?i)` folds it character by \
                 character",
                "use ASCII classes or a counted repeat",
            ),
            (_, Growth::Expansion) => (
                "each symbol needs a state: a counted repeat is written out in full, and nested \
                 counts multiply",
                "use `*` or `+` and check the length separately",
            ),
            (_, Growth::Subsets | Growth::Boundaries) => (
                "a state stands for all the places in the pattern that the input may have \
                 reached; where a loop overlaps what follows it, as in `[01]*1[01]{n}`, each \
                 further symbol doubles the combinations",
                "lower the count or remove the overlap",
            ),
            (_, Growth::Verification) => (
                "the automaton was built; it is checking it against a second one that costs too much",
                "leave out `verify = true`",
            ),
            (_, Growth::Product) => (
                "an operator needs a state for each pair of its operands' states, so their sizes \
                 multiply",
                "test the largest operand separately",
            ),
        };
        let help = match self.value.saturating_mul(4).clamp(1, self.limit.max()) {
            raised if raised > self.value => {
                format!("{advice}, or raise the limit: `{name} = {}`", grouped(raised))
            }
            _ => format!("{advice}; `{name}` cannot go higher"),
        };
        let cause = format!("{cause} (`{name}`)");
        Error {
            cause,
            pattern: None,
            place,
            note: Some(note.into()),
            help,
            limit: Some(self.limit),
        }
    }
}

/// A number as a Rust literal with underscores.
fn grouped(value: u64) -> String {
    match value {
        ..1000 => value.to_string(),
        _ => format!("{}_{:03}", grouped(value / 1000), value % 1000),
    }
}
