//! Corrupting the runtime's structures.

use kleene_compiler::whole::{CharMasks, Short, ShortKernel};
use kleene_oracle::Choices;
use kleene_runtime::generated::*;

pub trait Forge: Copy {
    /// A copy with the changes that the tape asks for. Its tables are leaked.
    fn forge(self, tape: &mut Choices<'_>) -> Self;
}

macro_rules! numbers {
    ($($number:ty),*) => {$(
        impl Forge for $number {
            fn forge(self, tape: &mut Choices<'_>) -> Self {
                match tape.below(16) {
                    13 => tape.below(256) as Self,
                    14 => self.wrapping_add(1),
                    15 => Self::MAX - tape.below(4) as Self,
                    _ => self,
                }
            }
        }
    )*};
}

numbers!(u8, u16, u32, u64);

impl<T: Forge> Forge for Option<T> {
    fn forge(self, tape: &mut Choices<'_>) -> Self {
        self.map(|value| value.forge(tape))
    }
}

impl<T: Forge> Forge for &'static T {
    fn forge(self, tape: &mut Choices<'_>) -> Self {
        Box::leak(Box::new((*self).forge(tape)))
    }
}

impl<T: Forge, const N: usize> Forge for [T; N] {
    fn forge(mut self, tape: &mut Choices<'_>) -> Self {
        corrupt(&mut self, tape);
        self
    }
}

impl<T: Forge> Forge for &'static [T] {
    fn forge(self, tape: &mut Choices<'_>) -> Self {
        let len = if tape.below(8) == 7 { tape.below(self.len() + 1) } else { self.len() };
        let copy = Box::leak(Box::from(&self[..len]));
        corrupt(copy, tape);
        copy
    }
}

fn corrupt<T: Forge>(items: &mut [T], tape: &mut Choices<'_>) {
    for _ in 0..tape.below(4).min(items.len()) {
        let at = tape.below(items.len());
        items[at] = items[at].forge(tape);
    }
}

/// A field after the `+` is a number of words to allocate, and is kept small.
macro_rules! fields {
    ($($name:ty { $($field:tt)* } $(+ [$($size:ident)*])?)*) => {$(
        impl Forge for $name {
            fn forge(mut self, tape: &mut Choices<'_>) -> Self {
                $(self.$field = self.$field.forge(tape);)*
                $($(self.$size = self.$size.forge(tape) % 1024;)*)?
                self
            }
        }
    )*};
}

fields! {
    Aligned<[u8; 2048]> { 0 }
    ClassMap<'static> { bytes rest non_ascii }
    Automaton<'static> { states next starts last_match first_loop last_loop last_idle exits }
    CharClasses<'static> { steps sets by_membership readers trie }
    CharMasks<'static> { tables }
    CharSet<'static> { 0 }
    DfaSearch<'static> { filter runs fixed min_len forward letters }
    EndAnchored<'static> { backward letters }
    Prefilter<'static> { sieve lead_in }
    Fixed<'static> { len layers ranges segments table }
    Groups<'static> { slots static_len } + [tags]
    LeadIn<'static> { bytes max_len }
    Letters<'static> { alphabet end kinds word }
    Loop { state exceptions stays }
    Narrow<'static> { columns next }
    Nfa<'static> { states start sets letters } + [readers branches]
    NfaSearch<'static, 0> { nfa filter }
    NfaTagger<'static, 0> { nfa tags } + [width]
    Padded<'static> { min max table radix accepting }
    Pairs<'static> { starts codes }
    Probe { offset fold bias limit }
    Rules<'static> { 0 }
    Runs<'static> { members undecided letters min max }
    Segment { start end state }
    Short<'static> { kernel }
    Table<'static> { alphabet states next accepting }
    TaggedDfa<'static, 0> { states starts next programs letters } + [registers]
    Trie<'static> { index leaves direct }
    Tuned<'static> { walk pairs guesses loops shortest longest table }
    Words<'static> { min max multiplier slots words }
}

impl Forge for Walk<'static> {
    fn forge(self, tape: &mut Choices<'_>) -> Self {
        let strides = [Stride::S16, Stride::S32, Stride::S64, Stride::S128];
        match self {
            Self::Packed(Packed(rows), columns) => Self::Packed(Packed(rows.forge(tape)), columns),
            Self::Columns(columns) => {
                Self::Columns(Columns { stride: tape.pick(&strides), ..columns })
            }
            Self::Classes(classes) => Self::Classes(classes.forge(tape)),
        }
    }
}

impl Forge for Sieve<'static> {
    fn forge(self, tape: &mut Choices<'_>) -> Self {
        match self {
            Self::Bytes(probes) => Self::Bytes(probes.forge(tape)),
            Self::Ranges(probes) => Self::Ranges(probes.forge(tape)),
            Self::Buckets { offsets, tables } => {
                Self::Buckets { offsets: offsets.forge(tape), tables: tables.forge(tape) }
            }
            Self::Run { set, len } => Self::Run { set: set.forge(tape), len: len.forge(tape) },
        }
    }
}

impl Forge for ShortKernel<'static> {
    fn forge(self, tape: &mut Choices<'_>) -> Self {
        match self {
            Self::Fixed(kernel) => Self::Fixed(kernel.forge(tape)),
            Self::Padded(kernel) => Self::Padded(kernel.forge(tape)),
            Self::Words(kernel) => Self::Words(kernel.forge(tape)),
            Self::Masks { sets, program } => Self::Masks { sets: sets.forge(tape), program },
        }
    }
}
