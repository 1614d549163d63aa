//! The words for one run of an automaton. An *attempt* looks for a match that starts at one given
//! place, and a *sweep* for one that starts anywhere in a range.

/// The bytes of a match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

/// The number of a pattern among those of one automaton. A lower one has priority.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Label(pub u32);

impl Label {
    /// The label of the first pattern, or of the only one.
    pub const FIRST: Self = Self(0);

    #[inline(always)]
    pub const fn index(self) -> usize {
        self.0 as usize
    }
}

/// A match, and the pattern that it is of.
#[derive(Clone, Copy, Debug)]
pub struct LabelledSpan {
    pub label: Label,
    pub span: Span,
}

/// What the caller needs to know. The less that is, the sooner a search can stop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    /// Both ends of the leftmost-first match.
    Span,
    /// The first position at which any match ends. The start in the result may be too early.
    EarliestEnd,
    /// Whether there is a match. Neither end of the result means anything.
    Existence,
}

/// What a run is asked to do.
#[derive(Clone, Copy, Debug)]
pub struct Course {
    /// The first and the last start that matter. Neither is past the end of the haystack.
    pub first: usize,
    pub last: usize,
    pub goal: Goal,
    /// No later run of this search or of this iterator starts before this.
    pub floor: usize,
    /// The run need not read past this. If it gets that far, its result means nothing.
    pub limit: usize,
}

impl Course {
    /// For all the starts from `first` on.
    #[inline(always)]
    pub fn to_end(haystack: &[u8], first: usize, goal: Goal) -> Self {
        Self { first, last: haystack.len(), goal, floor: first, limit: haystack.len() }
    }

    /// The haystack as far as the limit.
    #[inline(always)]
    pub(crate) fn seen(self, haystack: &[u8]) -> &[u8] {
        haystack.get(..self.limit).unwrap_or(haystack)
    }

    /// Whether a run has come so near the limit that its result means nothing.
    #[inline(always)]
    pub(crate) fn has_cut(self, haystack: &[u8], read_to: usize) -> bool {
        /// An assertion may have seen a part of a character.
        const MAX_CHAR_LEN: usize = 4;
        self.limit < haystack.len() && read_to + MAX_CHAR_LEN >= self.limit
    }
}

/// What a run has found.
#[derive(Clone, Copy)]
pub enum Swept<T> {
    Match(T),
    /// No match starts before this position. It may lie inside a character, or past the haystack.
    Idle(usize),
    NoMatch,
}

impl<T> Swept<T> {
    #[inline(always)]
    pub(crate) fn into_match(self) -> Option<T> {
        if let Self::Match(found) = self { Some(found) } else { None }
    }
}

/// What a run has found, and what that took.
#[derive(Clone, Copy)]
pub struct RunEnd {
    pub swept: Swept<LabelledSpan>,
    pub read_to: usize,
    /// In steps of a DFA, beyond one for each byte.
    pub extra_work: usize,
}

impl RunEnd {
    /// That of a DFA, which has taken a step for each byte.
    #[inline(always)]
    pub(crate) fn of_dfa(swept: Swept<Span>, read_to: usize) -> Self {
        let swept = match swept {
            Swept::Match(span) => Swept::Match(LabelledSpan { label: Label::FIRST, span }),
            Swept::Idle(at) => Swept::Idle(at),
            Swept::NoMatch => Swept::NoMatch,
        };
        Self { swept, read_to, extra_work: 0 }
    }

    /// That of a run which has ruled out every start that is left, and has read up to `at`.
    #[inline(always)]
    pub(crate) fn hopeless(at: usize) -> Self {
        Self::of_dfa(Swept::NoMatch, at)
    }

    #[inline(always)]
    pub(crate) fn span(self) -> Option<Span> {
        Some(self.swept.into_match()?.span)
    }
}
