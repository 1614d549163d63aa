//! What `#[validated]` and `#[derive(Parse)]` need at run time.

use core::fmt;
use core::ops::Range;
use core::str::FromStr;

use crate::captures::Groups;
use crate::search::{Label, Span, UNSET};
use crate::whole::debug;
use crate::{Dfa, Mismatch};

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

/// Converts `text` to the string type that a validated type wraps. The conversion fails if that type
/// has a fixed capacity and `text` is too long.
#[inline]
pub fn store<T: for<'s> TryFrom<&'s str>>(dfa: &Dfa, text: &str) -> Result<T, Mismatch> {
    T::try_from(text).or_else(|_| {
        // If the text is invalid as well as too long, the mismatch is the more useful error.
        dfa.check(text)?;
        Err(Mismatch::no_room(dfa.stream(), text, longest_fit::<T>(text)))
    })
}

/// The length of the longest prefix of `text` that `T` can hold, given that it cannot hold all of it.
/// `TryFrom` does not tell its capacity, so this is a binary search.
fn longest_fit<T: for<'s> TryFrom<&'s str>>(text: &str) -> usize {
    // The longest prefix of at most `len` bytes that does not end inside a character.
    let prefix = |len| (0..=len).rev().find_map(|len| text.get(..len)).unwrap_or_default();
    let mut fits = 0;
    let mut overflows = text.len();
    while fits + 1 < overflows {
        let middle = fits + (overflows - fits) / 2;
        if T::try_from(prefix(middle)).is_ok() {
            fits = middle;
        } else {
            overflows = middle;
        }
    }
    prefix(fits).len()
}

/// The error for an input that the parser refused. `dfa` has the same language, and finds where
/// the input goes wrong.
#[inline(always)]
pub fn mismatch(dfa: &Dfa, input: &str) -> ParseError {
    let mismatch = dfa.check(input).err();
    debug_assert!(mismatch.is_some(), "the parser refused an input that its pattern matches");
    // Any error will do in place of a panic, which firmware must not link.
    mismatch.unwrap_or_else(|| Mismatch::no_room(dfa.stream(), "", 0)).into()
}

/// An input, with its start, its end and its tags. `BASES` is at least two more than the tags.
pub struct Matched<'h, const BASES: usize> {
    input: &'h str,
    groups: &'static Groups<'static>,
    bases: [usize; BASES],
    label: Label,
}

impl<'h, const BASES: usize> Matched<'h, BASES> {
    /// Before the match.
    #[inline(always)]
    pub fn new(groups: &'static Groups<'static>, input: &'h str) -> Self {
        Self { input, groups, bases: [UNSET; BASES], label: Label::FIRST }
    }

    /// Finds the variant and its tags. False unless the whole input matches.
    #[inline(always)]
    pub fn run(&mut self, dfa: &Dfa) -> bool {
        let (input, groups) = (self.input, self.groups);
        let [start, end, _, tags @ ..] = &mut self.bases[..] else { return false };
        let whole = Span { start: 0, end: input.len() };
        (*start, *end) = (whole.start, whole.end);
        if !groups.is_whole && !dfa.is_match(input) {
            return false;
        }
        if let Some(tagger) = groups.tagger {
            let Some(label) = tagger.tag(input.as_bytes(), whole, 0, tags) else { return false };
            self.label = label;
        }
        true
    }

    /// The index of the variant that matched.
    #[inline(always)]
    pub fn variant(&self) -> usize {
        self.label.index()
    }

    /// The group with this number.
    #[inline(always)]
    pub fn field(&self, group: usize) -> Field<'h> {
        let base = |base: usize| self.bases.get(base).copied().unwrap_or(UNSET);
        let span = self.groups.span(group, base);
        Field::new(self.input, span.unwrap_or(Span { start: UNSET, end: UNSET }))
    }
}

/// A group of a matched input.
#[derive(Clone, Copy)]
pub struct Field<'h> {
    input: &'h str,
    /// Starts at [`UNSET`] if the group took no part.
    span: Span,
}

impl<'h> Field<'h> {
    #[inline(always)]
    pub(crate) fn new(input: &'h str, span: Span) -> Self {
        Self { input, span }
    }

    /// The group, if it took part.
    #[inline(always)]
    pub fn optional(self) -> Option<Self> {
        (self.span.start != UNSET).then_some(self)
    }

    #[inline(always)]
    fn range(self) -> Range<usize> {
        self.span.start..self.span.end
    }

    /// The text of a group that took part.
    #[inline(always)]
    pub fn text(self) -> &'h str {
        debug_assert!(
            self.input.get(self.range()).is_some(),
            "a group is not a piece of the input"
        );
        self.input.get(self.range()).unwrap_or_else(|| {
            rarely();
            ""
        })
    }

    /// The group's text as a value. `field` is the name that an error gives it.
    #[inline(always)]
    pub fn convert<T: FromGroup>(self, field: &'static str) -> Result<T, ParseError> {
        T::from_group(self.text()).ok_or_else(|| {
            rarely();
            ParseError::Conversion { field, span: self.range() }
        })
    }
}

/// `FromStr`, under another name so that the compiler's error for a field that lacks it can be ours.
#[diagnostic::on_unimplemented(
    message = "`{Self}` cannot be parsed from a group",
    label = "this is not `FromStr`",
    note = "a field is a `&str`, any `FromStr`, or an `Option` of either, written without an alias"
)]
pub trait FromGroup: Sized {
    fn from_group(text: &str) -> Option<Self>;
}

#[diagnostic::do_not_recommend]
impl<T: FromStr> FromGroup for T {
    #[inline(always)]
    fn from_group(text: &str) -> Option<Self> {
        text.parse().ok()
    }
}

/// Marks a branch as unlikely.
#[cold]
#[inline]
fn rarely() {}
