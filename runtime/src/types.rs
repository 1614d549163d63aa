//! What `#[validated]` and `#[derive(Parse)]` need at run time.

use core::fmt;
use core::ops::Range;
use core::str::FromStr;

use crate::search::{Groups, Span, UNSET};
use crate::{Dfa, Mismatch, debug};

/// The error of a `parse` from `#[derive(Parse)]`.
#[derive(Clone, PartialEq, Eq)]
pub enum ParseError {
    /// The input does not match the pattern.
    Mismatch(Mismatch),
    /// It matches, but a group's text is not a value of its field's type.
    Conversion {
        /// The field's name, or its index in a tuple.
        field: &'static str,
        /// The group's bytes in the input.
        span: Range<usize>,
    },
}

impl ParseError {
    /// The byte offset of the mismatch, or of the group that could not be converted.
    #[must_use]
    pub const fn offset(&self) -> usize {
        match self {
            Self::Mismatch(mismatch) => mismatch.offset(),
            Self::Conversion { span, .. } => span.start,
        }
    }
}

impl From<Mismatch> for ParseError {
    fn from(mismatch: Mismatch) -> Self {
        Self::Mismatch(mismatch)
    }
}

impl fmt::Display for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Mismatch(mismatch) => mismatch.fmt(f),
            Self::Conversion { field, span } => {
                write!(f, "invalid value for `{field}` at bytes {}..{}", span.start, span.end)
            }
        }
    }
}

impl fmt::Debug for ParseError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Mismatch(mismatch) => mismatch.fmt(f),
            Self::Conversion { field, span } => {
                debug::record(f, "Conversion", &[("field", &debug::Quoted(field)), ("span", span)])
            }
        }
    }
}

impl core::error::Error for ParseError {}

/// `text` as a string type of its own, which may not have room for it.
#[inline]
pub fn store<T: for<'s> TryFrom<&'s str>>(dfa: &Dfa, text: &str) -> Result<T, Mismatch> {
    T::try_from(text).or_else(|_| {
        dfa.check(text)?;
        let prefix = |len| (0..=len).rev().find_map(|len| text.get(..len)).unwrap_or_default();
        // The longest prefix that fits is between these two.
        let (mut fits, mut overflows) = (0, text.len());
        while fits + 1 < overflows {
            let middle = fits + (overflows - fits) / 2;
            *if T::try_from(prefix(middle)).is_ok() { &mut fits } else { &mut overflows } = middle;
        }
        Err(Mismatch::no_room(dfa.stream(), text, prefix(fits).len()))
    })
}

/// An input that matches as a whole, with its start, its end and its tags.
pub struct Matched<'h, const BASES: usize> {
    input: &'h str,
    groups: &'static Groups<'static>,
    bases: [usize; BASES],
}

impl<'h, const BASES: usize> Matched<'h, BASES> {
    /// Matches `input`. `BASES` is two more than the tags.
    #[inline(always)]
    pub fn new(
        dfa: &Dfa,
        groups: &'static Groups<'static>,
        input: &'h str,
    ) -> Result<Self, Mismatch> {
        let (whole, mut bases) = (Span { start: 0, end: input.len() }, [UNSET; BASES]);
        if let [start, end, tags @ ..] = &mut bases[..] {
            (*start, *end) = (whole.start, whole.end);
            let is_match = (groups.is_whole || dfa.is_match(input))
                && groups.tagger.is_none_or(|tagger| tagger.tag(input.as_bytes(), whole, 0, tags));
            if !is_match {
                dfa.check(input)?;
            }
        }
        Ok(Self { input, groups, bases })
    }

    /// The group with this number.
    #[inline(always)]
    pub fn field(&self, group: usize) -> Field<'h> {
        let base = |base: usize| self.bases.get(base).copied().unwrap_or(UNSET);
        Field { input: self.input, span: self.groups.span(group, base) }
    }
}

/// A group of a matched input.
#[derive(Clone, Copy)]
pub struct Field<'h> {
    input: &'h str,
    span: Option<Span>,
}

impl<'h> Field<'h> {
    /// The group, if it took part.
    #[inline(always)]
    pub fn optional(self) -> Option<Self> {
        self.span.map(|_| self)
    }

    #[inline(always)]
    fn range(self) -> Range<usize> {
        self.span.map_or(0..0, |span| span.start..span.end)
    }

    #[inline(always)]
    pub fn text(self) -> &'h str {
        self.input.get(self.range()).unwrap_or_default()
    }

    #[inline(always)]
    pub fn convert<T: FromStr>(self, field: &'static str) -> Result<T, ParseError> {
        T::from_str(self.text()).map_err(|_| ParseError::Conversion { field, span: self.range() })
    }
}
