//! The whole-input matcher that `dfa!` gives.

use core::borrow::Borrow;
use core::convert::Infallible;
use core::fmt;

use crate::Target;
use crate::debug;
use crate::machine::PullMachine;
use crate::mismatch::{Hints, Mismatch};
use crate::prefix::longest_prefix;
use crate::run::Run;
use crate::run_time::RunTimePattern;
use crate::stream::Stream;
use crate::stream_kernel::{Status, StreamKernel};
use crate::table::Table;
use crate::table::utf8::Validity;

/// A minimal DFA, built during compilation. It asks whether the **whole** input is a word of its
/// language.
///
/// No method allocates (but those that need the `alloc` feature), panics or recurses, and all of
/// them agree on every input. A text pattern never matches invalid UTF-8.
///
/// ```
/// use kleene::{Dfa, dfa};
///
/// static TIME: &Dfa = dfa!("([01][0-9]|2[0-3]):[0-5][0-9]");
///
/// assert!(TIME.is_match("23:59"));
/// assert!(!TIME.is_match("24:00"));
/// ```
pub struct Dfa(pub(crate) Parts<'static>);

/// The data behind a [`Dfa`].
///
/// The methods of `Dfa` are inlined, and pass on only the parts that they read. The linker can then
/// drop the others: a program that only calls `is_match` holds no names and no source.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct Parts<'a> {
    pub table: &'a Table<'a>,
    pub stream_kernel: &'a dyn StreamKernel,
    /// Code emitted for this pattern alone. Without it, `is_match` takes the plain walk.
    pub matcher: Option<fn(&[u8], Validity) -> bool>,
    /// The bytes of data that only `matcher` and `stream_kernel` read.
    pub kernel_size: u32,
    /// The machine in a form that asks for each byte, for the methods that follow the states or take
    /// an iterator. Only bare metal has it, with `backend = match`, for a pattern that needs no
    /// decoding.
    pub puller: Option<PullMachine>,
    pub hints: Option<&'a Hints<'a>>,
    pub source: &'a str,
}

impl Dfa {
    #[doc(hidden)]
    #[must_use]
    pub const fn from_parts(parts: Parts<'static>) -> Self {
        Self(parts)
    }

    #[doc(hidden)]
    pub fn new(pattern: impl RunTimePattern) -> Result<Self, Infallible> {
        Ok(pattern.compile())
    }

    /// Whether the whole of `input` matches.
    ///
    /// ```
    /// let number = kleene::dfa!("[0-9]+");
    /// assert!(number.is_match("2024"));
    /// assert!(!number.is_match("in 2024"));
    /// ```
    #[inline(always)]
    #[must_use]
    pub fn is_match(&self, input: &str) -> bool {
        self.decide(input.as_bytes(), Validity::Valid)
    }

    /// Whether the whole of `input` matches. A text pattern rejects invalid UTF-8.
    ///
    /// ```
    /// assert!(kleene::dfa!(".+").is_match_bytes(b"caf\xC3\xA9"));
    /// assert!(!kleene::dfa!(".+").is_match_bytes(b"caf\xE9"));
    /// // In a byte pattern, the dot is any byte but a line feed.
    /// assert!(kleene::dfa!(b".+").is_match_bytes(b"caf\xE9"));
    /// ```
    #[inline(always)]
    #[must_use]
    pub fn is_match_bytes(&self, input: &[u8]) -> bool {
        self.decide(input, Validity::Unknown)
    }

    #[doc(hidden)]
    #[inline(always)]
    pub fn table(&self) -> &'static Table<'static> {
        self.0.table
    }

    #[inline(always)]
    fn puller(&self) -> Option<PullMachine> {
        if Target::IS_HOSTED { None } else { self.0.puller }
    }

    /// Whether `input` matches. The kernels skip their check of the encoding if it is known valid.
    #[doc(hidden)]
    #[inline(always)]
    pub fn decide(&self, input: &[u8], validity: Validity) -> bool {
        match self.0.matcher {
            Some(matcher) => matcher(input, validity),
            None => self.0.table.accepts(input),
        }
    }

    /// Whether the bytes of an iterator match. It stops pulling once no match is possible.
    ///
    /// ```
    /// let digits = kleene::dfa!("[0-9]{8}");
    /// assert!(digits.is_match_iter("1234 5678".bytes().filter(|&byte| byte != b' ')));
    /// // The ninth digit ends this one.
    /// assert!(!digits.is_match_iter(std::iter::repeat(b'0')));
    /// ```
    #[cfg_attr(target_os = "none", inline(always))]
    #[cfg_attr(not(target_os = "none"), inline)]
    pub fn is_match_iter(&self, input: impl IntoIterator<Item = impl Borrow<u8>>) -> bool {
        let mut input = input.into_iter();
        if let Some(machine) = self.puller() {
            return machine(&mut |_| input.next().map(|byte| *byte.borrow()));
        }
        let mut stream = self.stream();
        while !stream.state().is_dead() {
            let Some(byte) = input.next() else { break };
            stream.push(*byte.borrow());
        }
        stream.status() == Status::Match
    }

    /// [`is_match`](Self::is_match) for constant expressions.
    ///
    /// ```
    /// const VERSION: &str = "1.4.2";
    /// const _: () = assert!(kleene::dfa!(r"[0-9]+(\.[0-9]+){2}").is_match_const(VERSION));
    /// ```
    #[inline]
    #[must_use]
    pub const fn is_match_const(&self, input: &str) -> bool {
        self.is_match_bytes_const(input.as_bytes())
    }

    /// [`is_match_bytes`](Self::is_match_bytes) for constant expressions.
    ///
    /// ```
    /// const HEADER: &[u8] = b"\xAA\x55\x01";
    /// const _: () = assert!(kleene::dfa!(br"\xAA\x55[\x00-\x03]").is_match_bytes_const(HEADER));
    /// ```
    #[inline]
    #[must_use]
    pub const fn is_match_bytes_const(&self, input: &[u8]) -> bool {
        self.0.table.accepts(input)
    }

    /// Like [`is_match`](Self::is_match), with an explanation.
    ///
    /// ```
    /// let month = kleene::dfa!("[0-9]{4}-[0-9]{2}");
    /// assert!(month.check("2024-06").is_ok());
    /// let error = month.check("2024/06").unwrap_err();
    /// assert_eq!(error.to_string(), "expected '-' at byte 4, found '/'");
    /// ```
    ///
    /// # Errors
    /// The [`Mismatch`] says where the input went wrong, and what could have stood there.
    #[inline(always)]
    pub fn check(&self, input: &str) -> Result<(), Mismatch> {
        self.explain(input.as_bytes(), Validity::Valid)
    }

    /// Like [`is_match_bytes`](Self::is_match_bytes), with an explanation.
    ///
    /// ```
    /// let error = kleene::dfa!(r"\w+").check_bytes(b"ab\xFF").unwrap_err();
    /// assert_eq!(error.offset(), 2);
    /// assert_eq!(error.found().to_string(), "invalid UTF-8 (0xFF)");
    /// ```
    ///
    /// # Errors
    /// The [`Mismatch`] says where the input went wrong, and what could have stood there.
    #[inline(always)]
    pub fn check_bytes(&self, input: &[u8]) -> Result<(), Mismatch> {
        self.explain(input, Validity::Unknown)
    }

    #[doc(hidden)]
    #[inline(always)]
    pub fn explain(&self, input: &[u8], validity: Validity) -> Result<(), Mismatch> {
        // Most inputs match, and the kernel finds that out sooner than the walk in `locate`. On
        // bare metal, having both would cost too much flash.
        if Target::IS_HOSTED && self.decide(input, validity) {
            return Ok(());
        }
        self.locate(input, validity).into_result()
    }

    /// Where a walk over `input` stops: at its mismatch or, if it has none, at its end. It reads
    /// little further.
    #[doc(hidden)]
    #[inline(always)]
    pub fn locate(&self, input: &[u8], validity: Validity) -> Mismatch {
        Mismatch::locate(self.table(), self.0.stream_kernel, self.puller(), input, validity)
            .with_hints(self.0.hints, input)
    }

    /// The length of the longest prefix of `input` that matches.
    ///
    /// ```
    /// let number = kleene::dfa!(r"[0-9]+(\.[0-9]+)?");
    /// assert_eq!(number.longest_prefix("3.14 rad"), Some(4));
    /// assert_eq!(number.longest_prefix("3. Results"), Some(1));
    /// assert_eq!(number.longest_prefix("pi"), None);
    /// ```
    #[inline]
    #[must_use]
    pub fn longest_prefix(&self, input: &str) -> Option<usize> {
        // A byte pattern may accept inside a character, where a `str` has no prefix.
        longest_prefix(
            self.table(),
            self.0.stream_kernel,
            self.puller(),
            input.as_bytes(),
            move |len| input.is_char_boundary(len),
        )
    }

    /// The length of the longest prefix of `input` that matches.
    ///
    /// ```
    /// let frame = kleene::dfa!(br"\x02[^\x03]*\x03");
    /// assert_eq!(frame.longest_prefix_bytes(b"\x02hi\x03\x02more"), Some(4));
    /// ```
    #[inline]
    #[must_use]
    pub fn longest_prefix_bytes(&self, input: &[u8]) -> Option<usize> {
        longest_prefix(self.table(), self.0.stream_kernel, self.puller(), input, |_| true)
    }

    /// A matcher for input that arrives in pieces.
    ///
    /// ```
    /// use kleene::{Status, dfa};
    ///
    /// let mut line = dfa!(r"AT\+[A-Z]+\r").stream();
    /// assert_eq!(line.feed(b"AT+R"), Status::Partial);
    /// assert_eq!(line.feed(b"ST\r"), Status::Match);
    /// ```
    #[inline(always)]
    #[must_use]
    pub const fn stream(&self) -> Stream {
        Stream::new(self.0.table, self.0.stream_kernel)
    }

    /// The run of the automaton on `input`: one [`Step`](crate::Step) a byte.
    ///
    /// ```
    /// use kleene::{Status, dfa};
    ///
    /// let statuses: Vec<Status> = dfa!("ab").run(b"abc").map(|step| step.status()).collect();
    /// assert_eq!(statuses, [Status::Partial, Status::Match, Status::Dead]);
    /// ```
    #[inline]
    pub fn run<I: IntoIterator<Item: Borrow<u8>>>(&self, input: I) -> Run<I::IntoIter> {
        Run::new(self.stream(), input.into_iter())
    }

    /// The source of the pattern.
    ///
    /// ```
    /// assert_eq!(kleene::dfa!("[a-z]+").as_str(), "[a-z]+");
    /// ```
    #[inline]
    #[must_use]
    pub const fn as_str(&self) -> &'static str {
        self.0.source
    }

    /// The number of states of the minimal DFA over the pattern's own symbols (characters or
    /// bytes), the dead state not counted.
    ///
    /// ```
    /// assert_eq!(kleene::dfa!("(a|b)*abb").state_count(), 4);
    /// // Patterns for one language have one minimal DFA.
    /// assert_eq!(kleene::dfa!("a+").state_count(), kleene::dfa!("a*aa*").state_count());
    /// ```
    #[inline]
    #[must_use]
    pub const fn state_count(&self) -> usize {
        self.0.table.next.states.saturating_sub(1) as usize
    }

    /// The bytes of static tables that matching may read on this target. It leaves out the 13 kB
    /// that a hosted program holds once, to speed up `\w`, `\d` and `\s` for all its patterns.
    ///
    /// ```
    /// let quick = kleene::dfa!("[0-9]+");
    /// let small = kleene::dfa!("[0-9]+", backend = table);
    /// assert!(small.table_size() < 100);
    /// assert!(small.table_size() < quick.table_size());
    /// ```
    #[must_use]
    pub const fn table_size(&self) -> usize {
        self.0.table.size() + self.0.kernel_size as usize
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
