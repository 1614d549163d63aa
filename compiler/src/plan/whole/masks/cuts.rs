//! Where the rounds of a repeated group begin.
//!
//! The kernels' `loops.rs` runs all the rounds at once, from positions that it calls *cuts*. That
//! is right if every round begins at a cut and none passes over one. This file looks for a rule that
//! gives such cuts, by asking which codes can be neighbours inside a round.

use kleene_kernels::generated::MaskOp;

use super::pattern::CodePattern;
use crate::byte_set::ByteSet;

/// What is known of the markers at some point of a program, whatever the input.
#[derive(Clone, Copy)]
pub struct MarkerFacts {
    /// Each marker is at the start of the input, or after one of these codes.
    pub before: ByteSet,
    /// Each marker but the furthest stands on one of these codes. So with none, there is at most one
    /// marker.
    pub under: ByteSet,
}

impl MarkerFacts {
    pub const AT_START: Self = Self { before: ByteSet([0; 2]), under: ByteSet([0; 2]) };

    /// What is known after `pattern`.
    pub fn after(self, pattern: &CodePattern) -> Self {
        let mut under = self.under;
        if !pattern.is_nullable && !pattern.first.intersects(under) {
            // Only the furthest marker can go on.
            under = ByteSet::default();
        }
        if under != ByteSet::default() || pattern.len.is_none() {
            // The furthest marker has passed over the places of all the others.
            under = under.union(pattern.codes);
        }
        Self { before: pattern.last_after(self.before), under }
    }

    /// What is known if `pattern` may have been read or not.
    pub fn after_optional(self, pattern: &CodePattern) -> Self {
        Self { before: self.before.union(pattern.last), under: self.under.union(pattern.codes) }
    }
}

/// A rule for the cuts.
#[derive(Clone, Copy)]
pub enum Cuts {
    /// Before each of these codes, as in `(/[a-z]+)*`.
    Before(ByteSet),
    /// After each of these codes, as in `([a-z]+,)*`.
    After(ByteSet),
    /// At each multiple of this distance from the entry, as in `([0-9]{2})*`.
    Every(u16),
    /// Wherever a code of the second set follows one of the first, as in `([a-z]+ +)*`.
    Between(ByteSet, ByteSet),
}

impl Cuts {
    /// The cheapest rule for a loop over `body`, if there is any. Rounds can be counted only if the
    /// loop starts at most once in the input.
    pub fn find(body: &CodePattern, entry: MarkerFacts, is_counted: bool) -> Option<Self> {
        if body.is_nullable {
            return None;
        }
        let has_one_entry = entry.under == ByteSet::default();
        let starts_once = !entry.under.intersects(body.first);
        if is_counted && !starts_once {
            return None;
        }
        if !body.has_neighbours(ByteSet::ALL, body.first) {
            return Some(Self::Before(body.first));
        }
        // The first round must begin at a cut too.
        let ends = body.last.union(entry.before);
        if (has_one_entry || !is_counted) && !body.has_neighbours(ends, ByteSet::ALL) {
            return Some(Self::After(ends));
        }
        if !body.has_neighbours(ends, body.first) {
            return Some(Self::Between(ends, body.first));
        }
        let len = body.len.filter(|&len| has_one_entry && len <= MaskOp::MAX_DISTANCE.into())?;
        Some(Self::Every(len as u16))
    }

    /// What is known of the markers at the start of the body, which are all the cuts.
    pub fn facts(self) -> MarkerFacts {
        let before = match self {
            Self::After(ends) | Self::Between(ends, _) => ends,
            Self::Before(_) | Self::Every(_) => ByteSet::ALL,
        };
        MarkerFacts { before, under: ByteSet::ALL }
    }
}
