//! The limits that keep a pattern from hanging the build.
//!
//! Each pass charges a [`Budget`] before it does work that can grow faster than the pattern. The
//! charges are estimates, in units of about one visit to a state or an edge. They count steps and not
//! seconds, so that a pattern compiles, or fails to, on every machine alike.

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
    /// The most states whose numbers fit in two bytes, beside the dead state's.
    const DEFAULT_STATES: u64 = 65_535;
    /// A second or two of an unoptimised build.
    const DEFAULT_WORK: u64 = 100_000_000;
    const DEFAULT_MEMORY: u64 = 200_000_000;
    /// That of the `regex` crate.
    const DEFAULT_NESTING: u64 = 250;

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
        let factor = || self.get(Limit::States).div_ceil(Self::DEFAULT_STATES).max(1);
        let value = self.given(limit).unwrap_or_else(|| match limit {
            Limit::States => Self::DEFAULT_STATES,
            Limit::Work => factor() * Self::DEFAULT_WORK,
            Limit::Memory => factor() * Self::DEFAULT_MEMORY,
            Limit::Nesting => Self::DEFAULT_NESTING,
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
    /// The same for a pattern that is only long, but tells many classes apart.
    Width,
    /// Look-around is being compiled out of the NFA.
    LookAround,
    /// An operator is pairing the states of two automata.
    Product,
    /// The alphabet has run out of ids.
    Alphabet,
    /// The witness is being compared with the table.
    Verification,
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
        // The limit is on the minimal automaton, and those on the way to it are somewhat larger.
        let construction_states =
            2 * limits.get(Limit::States).max(Limits::DEFAULT_STATES) as usize;
        Self {
            limits,
            work: limits.get(Limit::Work),
            memory: limits.get(Limit::Memory),
            construction_states,
            growth: Growth::Classes,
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
