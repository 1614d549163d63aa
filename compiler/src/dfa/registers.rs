//! The registers of a tagged DFA, and the programs that move values between them.

use crate::interner::Interner;

/// The version of a tag that has just been passed. Its value is the present position.
pub const FRESH: u32 = u32::MAX;
/// A version that no thread has. It holds a value while a cycle of moves is made.
const SPARE: u32 = u32::MAX - 1;

/// `registers[register] = source`
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TagOp {
    pub register: u32,
    pub source: TagSource,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TagSource {
    Position,
    Register(u32),
}

impl TagOp {
    /// The form that the runtime reads: the register, and 0 for the position or else one more than
    /// the source's register.
    pub fn encode(self) -> [u32; 2] {
        match self.source {
            TagSource::Position => [self.register, 0],
            TagSource::Register(source) => [self.register, source + 1],
        }
    }
}

/// A register for each version of each tag that is in use.
pub struct Registers(Interner);

impl Registers {
    /// Version 0 of tag `n` gets register `n`, so that a match leaves its tags in the first ones.
    pub fn new(tags: usize) -> Self {
        let mut registers = Self(Interner::new());
        for tag in 0..tags as u32 {
            registers.of(tag, 0);
        }
        registers
    }

    pub fn count(&self) -> usize {
        self.0.len()
    }

    fn of(&mut self, tag: u32, version: u32) -> u32 {
        self.0.intern(&[tag, version]).0
    }

    /// The program after which each version `v` of each tag `t` has the value that version
    /// `sources[t][v]` had before.
    pub fn program(&mut self, sources: &[Vec<u32>]) -> Vec<TagOp> {
        let mut program = Vec::new();
        for (tag, sources) in (0..).zip(sources) {
            // Most tags have one version, which stays.
            if sources[..] == [0] {
                continue;
            }
            for (to, from) in order_moves(sources) {
                let source = match from {
                    FRESH => TagSource::Position,
                    _ => TagSource::Register(self.of(tag, from)),
                };
                program.push(TagOp { register: self.of(tag, to), source });
            }
        }
        program
    }
}

/// Turns the simultaneous moves `v = sources[v]` into pairs of a target and a source, in an order in
/// which none overwrites what a later one reads.
///
/// No two versions have the same source, so the moves form chains and cycles. A chain is made from
/// the end that nothing reads. A cycle becomes a chain once one of its values is put aside.
fn order_moves(sources: &[u32]) -> Vec<(u32, u32)> {
    let count = sources.len() as u32;
    // A source from `count` on is `FRESH`, or an old version that no move overwrites. It ends a chain.
    let mut is_read = vec![false; sources.len()];
    for &source in sources.iter().filter(|&&source| source < count) {
        is_read[source as usize] = true;
    }
    let chain_ends = (0..count).filter(|&version| !is_read[version as usize]);

    // A version that is its own source needs no move, so that also marks those that are done.
    let mut sources = sources.to_vec();
    let mut moves = Vec::new();
    for first in chain_ends.chain(0..count) {
        let is_cycle = is_read[first as usize] && sources[first as usize] != first;
        if is_cycle {
            moves.push((SPARE, first));
        }
        let mut to = first;
        while to < count && sources[to as usize] != to {
            let from = std::mem::replace(&mut sources[to as usize], to);
            moves.push((to, if is_cycle && from == first { SPARE } else { from }));
            to = from;
        }
    }
    moves
}
