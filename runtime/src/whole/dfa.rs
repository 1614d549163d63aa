//! The whole-input matcher that `dfa!` gives.

use core::borrow::Borrow;
use core::fmt;

use crate::table::utf8::Validity;
use crate::table::{NamedSet, Table};
use crate::whole::debug;
use crate::whole::kernel::Tuned;
use crate::{Mismatch, Run, Status, Stream};

/// A minimal DFA, built during compilation. It asks whether the **whole** input is a word of its
/// language.
///
/// No method allocates (but those that need the `alloc` feature), panics or recurses, and all of
/// them agree on every input. A text pattern never matches invalid UTF-8.
pub struct Dfa(pub(crate) Parts<'static>);

/// The data behind a [`Dfa`]. Its methods are inlined and pass on only the parts that they read,
/// so that the linker can drop the rest.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct Parts<'a> {
    pub table: &'a Table<'a>,
    pub tuned: Option<&'a Tuned<'a>>,
    /// Code emitted for this pattern alone. Without it, `is_match` takes the plain walk.
    pub matcher: Option<fn(&[u8], Validity) -> bool>,
    /// The bytes of data that only `matcher` reads.
    pub matcher_size: u32,
    pub names: &'a [NamedSet<'a>],
    pub source: &'a str,
}

impl Dfa {
    #[doc(hidden)]
    #[must_use]
    pub const fn from_parts(parts: Parts<'static>) -> Self {
        Self(parts)
    }

    /// Whether the whole of `input` matches.
    #[inline(always)]
    #[must_use]
    pub fn is_match(&self, input: &str) -> bool {
        self.decide(input.as_bytes(), Validity::Valid)
    }

    /// Whether the whole of `input` matches. A text pattern rejects invalid UTF-8.
    #[inline(always)]
    #[must_use]
    pub fn is_match_bytes(&self, input: &[u8]) -> bool {
        self.decide(input, Validity::Unknown)
    }

    #[inline(always)]
    pub(crate) fn decide(&self, input: &[u8], validity: Validity) -> bool {
        match self.0.matcher {
            Some(matcher) => matcher(input, validity),
            None => self.0.table.accepts(input),
        }
    }

    /// Whether the bytes of an iterator match. It stops pulling once no match is possible.
    #[inline]
    pub fn is_match_iter(&self, input: impl IntoIterator<Item = impl Borrow<u8>>) -> bool {
        let (mut stream, mut input) = (self.stream(), input.into_iter());
        while stream.status() != Status::Dead {
            let Some(byte) = input.next() else { break };
            stream.push(*byte.borrow());
        }
        stream.status() == Status::Match
    }

    /// [`is_match`](Self::is_match) for constant expressions.
    #[inline]
    #[must_use]
    pub const fn is_match_const(&self, input: &str) -> bool {
        self.is_match_bytes_const(input.as_bytes())
    }

    /// [`is_match_bytes`](Self::is_match_bytes) for constant expressions.
    #[inline]
    #[must_use]
    pub const fn is_match_bytes_const(&self, input: &[u8]) -> bool {
        self.0.table.accepts(input)
    }

    /// Like [`is_match`](Self::is_match), with an explanation.
    ///
    /// # Errors
    /// The [`Mismatch`] says where the input went wrong, and what could have stood there.
    #[inline(always)]
    pub fn check(&self, input: &str) -> Result<(), Mismatch> {
        self.explain(input.as_bytes(), Validity::Valid)
    }

    /// Like [`is_match_bytes`](Self::is_match_bytes), with an explanation.
    ///
    /// # Errors
    /// The [`Mismatch`] says where the input went wrong, and what could have stood there.
    #[inline(always)]
    pub fn check_bytes(&self, input: &[u8]) -> Result<(), Mismatch> {
        self.explain(input, Validity::Unknown)
    }

    #[inline(always)]
    fn explain(&self, input: &[u8], validity: Validity) -> Result<(), Mismatch> {
        // On bare metal a second matcher would cost more flash than it saves time.
        if crate::TUNED && self.decide(input, validity) {
            return Ok(());
        }
        Mismatch::locate(self.stream(), input).map_err(|error| error.with_names(self.0.names))
    }

    /// The length of the longest prefix of `input` that matches.
    #[inline]
    #[must_use]
    pub fn longest_prefix(&self, input: &str) -> Option<usize> {
        // A byte pattern may accept inside a character, where a `str` has no prefix.
        self.stream().longest_prefix(input.as_bytes(), |len| input.is_char_boundary(len))
    }

    /// The length of the longest prefix of `input` that matches.
    #[inline]
    #[must_use]
    pub fn longest_prefix_bytes(&self, input: &[u8]) -> Option<usize> {
        self.stream().longest_prefix(input, |_| true)
    }

    /// A matcher for input that arrives in pieces.
    #[inline(always)]
    #[must_use]
    pub const fn stream(&self) -> Stream {
        Stream::new(self.0.table, self.0.tuned)
    }

    /// The run of the automaton on `input`: one [`Step`](crate::Step) a byte.
    #[inline]
    pub fn run<I: IntoIterator<Item: Borrow<u8>>>(&self, input: I) -> Run<I::IntoIter> {
        Run::new(self.stream(), input.into_iter())
    }

    /// The source of the pattern.
    #[inline]
    #[must_use]
    pub const fn as_str(&self) -> &'static str {
        self.0.source
    }

    /// The number of states of the minimal DFA over the pattern's own symbols (characters or
    /// bytes), the dead state not counted.
    #[inline]
    #[must_use]
    pub const fn state_count(&self) -> usize {
        self.0.table.next.states.saturating_sub(1) as usize
    }

    /// The bytes of static tables that matching may read on this target.
    #[must_use]
    pub const fn table_size(&self) -> usize {
        let tuned = if let Some(tuned) = self.0.tuned { tuned.size() } else { 0 };
        self.0.table.size() + tuned + self.0.matcher_size as usize
    }
}

impl fmt::Debug for Dfa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let source = debug::Quoted(self.as_str());
        debug::record(f, "Dfa", &[("source", &source), ("states", &self.state_count())])
    }
}

/// Shows the source.
impl fmt::Display for Dfa {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.as_str())
    }
}
