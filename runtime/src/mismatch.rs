//! Where and why an input failed to match.

use core::fmt::{self, Display, Write};

use crate::machine::{PullMachine, next_byte};
use crate::plain::Cursor;
use crate::stream_kernel::StreamKernel;
use crate::table::notation::{self, ClassNotation};
use crate::table::utf8::Validity;
use crate::table::{NamedSet, StateId, Symbols, Table, suffix, utf8};
use crate::{Target, debug};

/// How messages name the place after the last symbol.
const END: &str = "the end of the input";

/// A message shows this many characters of a class, which is about a line.
const MAX_CLASS_LEN: usize = 80;

/// Why an input does not match. It displays as `expected [0-9] at byte 6, found 'x'`.
///
/// ```
/// fn parse_year(text: &str) -> Result<u16, Box<dyn std::error::Error>> {
///     kleene::dfa!("[0-9]{4}").check(text)?;
///     Ok(text.parse()?)
/// }
///
/// let error = parse_year("20x4").unwrap_err();
/// assert_eq!(error.to_string(), "expected [0-9] at byte 2, found 'x'");
/// ```
///
/// If the input only ends too early, the message names what leads soonest to a match:
///
/// ```
/// let password = kleene::dfa!("[ -~]{8,64}" & ".*[0-9].*");
/// let error = password.check("no digits here").unwrap_err();
/// assert_eq!(error.to_string(), "expected [0-9] at byte 14, found the end of the input");
/// ```
///
/// It names literal words if they are few, and says so if `-` or `!` has excluded the input:
///
/// ```
/// let error = kleene::dfa!("GET|POST|DELETE").check("PUT").unwrap_err();
/// assert_eq!(error.to_string(), r#"expected "DELETE", "GET" or "POST", found 'U' at byte 1"#);
///
/// let error = kleene::dfa!("[a-z]+" - "root").check("root").unwrap_err();
/// assert_eq!(error.to_string(), "this text is not allowed");
/// ```
#[derive(Clone, Copy)]
pub struct Mismatch {
    /// Absent if the input matches, and only a field is at fault.
    table: Option<&'static Table<'static>>,
    hints: Option<&'static Hints<'static>>,
    /// The state in which the symbol at `offset` was read.
    state: StateId,
    offset: usize,
    found: Encountered,
    cause: MismatchCause,
}

/// What only messages need.
#[derive(Clone, Copy, Debug, Default)]
pub struct Hints<'a> {
    /// The named classes in the pattern, such as `\w`.
    pub names: &'a [NamedSet<'a>],
    /// The fewest symbols from each state to a match, in the width of the table's cells. It is empty if
    /// every symbol that a rejecting state can read leads nearer to a match.
    pub distances: &'a [u8],
    /// Lists of literal words, such as `"GET" or "POST"`.
    pub word_lists: &'a [&'a str],
    /// For each state in the middle of such words, the number of their list, from 1.
    pub list_of_state: &'a [u8],
    /// What would match if `-` and `!` took nothing out.
    pub before_exclusions: Option<&'a Table<'a>>,
    /// What to say was expected, in place of all else.
    pub message: Option<&'a str>,
}

/// What is wrong at the offset of a mismatch.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum MismatchCause {
    /// The automaton cannot read the symbol there, or the input stops inside it.
    BadSymbol,
    /// The input stops between two symbols, and more of it could have matched.
    EarlyEnd,
    /// One of those two, in an input that `-` or `!` has taken out of the language.
    Excluded,
    /// The input matches, and is too long for the type that was to hold it.
    NoRoom,
    /// The input matches, and a group that is to be text is not.
    NotUtf8,
    /// The input matches, and a list has fewer items than its array.
    TooFewItems,
    /// The input matches, and a list has more items than its type can hold.
    TooManyItems,
}

/// What stood at the offset of a mismatch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u32)] // With its fields in whole words, it takes less code to build.
enum Encountered {
    Byte(u8),
    End,
    Char(char),
    InvalidUtf8(u8),
}

impl Mismatch {
    /// Walks `table` over `input`, up to the symbol after which nothing can match. If the input
    /// matches, that is its end.
    #[inline(always)]
    pub(crate) fn locate(
        table: &'static Table<'static>,
        kernel: &dyn StreamKernel,
        puller: Option<PullMachine>,
        input: &[u8],
        validity: Validity,
    ) -> Self {
        match puller {
            Some(machine) => Self::locate_by_machine(machine, table, input),
            None if Target::IS_HOSTED => Self::locate_by_kernels(table, kernel, input),
            None => Self::locate_from(table, table.cursor(), input, 0, validity),
        }
    }

    #[inline(always)]
    fn locate_by_machine(
        machine: PullMachine,
        table: &'static Table<'static>,
        input: &[u8],
    ) -> Self {
        let mut state = table.start();
        let mut offset = 0;
        let mut at = 0;
        machine(&mut |entered| {
            state = entered;
            offset = at;
            next_byte(input, &mut at)
        });
        let cause =
            if offset < input.len() { MismatchCause::BadSymbol } else { MismatchCause::EarlyEnd };
        Self::in_input(cause, table, state, offset, suffix(input, offset))
    }

    fn locate_by_kernels(
        table: &'static Table<'static>,
        kernel: &dyn StreamKernel,
        input: &[u8],
    ) -> Self {
        let (ahead, skipped) = kernel.fast_forward(table.progress(table.cursor()), input);
        Self::locate_from(table, ahead.cursor(), input, skipped, Validity::Unknown)
    }

    /// [`locate`](Self::locate) for a cursor that has passed the bytes before `start`.
    #[cfg_attr(target_os = "none", inline(always))]
    fn locate_from(
        table: &'static Table<'static>,
        mut cursor: Cursor,
        input: &[u8],
        start: usize,
        validity: Validity,
    ) -> Self {
        let mut unread = suffix(input, start);
        // The last place between two symbols at which a match was possible.
        let mut state = cursor.state;
        let mut rest = unread;
        let cause = loop {
            let [byte, later @ ..] = unread else {
                if validity == Validity::Valid || !cursor.decoder.is_pending() {
                    break MismatchCause::EarlyEnd;
                }
                // Perhaps nothing is wrong with the last character but that it is cut short.
                if reads_any(table, state, cursor.decoder.completions()) {
                    rest = unread;
                }
                break MismatchCause::BadSymbol;
            };
            table.push(&mut cursor, *byte);
            if cursor.state.is_dead() {
                break MismatchCause::BadSymbol;
            }
            unread = later;
            if !cursor.decoder.is_pending() {
                state = cursor.state;
                rest = unread;
            }
        };
        Self::in_input(cause, table, state, input.len() - rest.len(), rest)
    }

    /// The error for an input that is not a word. `rest` is the input from `offset` on.
    #[inline(always)]
    fn in_input(
        cause: MismatchCause,
        table: &'static Table<'static>,
        state: StateId,
        offset: usize,
        rest: &[u8],
    ) -> Self {
        let found = Encountered::first(rest, table.alphabet.symbols);
        Self { table: Some(table), hints: None, state, offset, found, cause }
    }

    /// The error for a text of which only `offset` bytes can be stored.
    #[doc(hidden)]
    pub fn no_room(table: &'static Table<'static>, text: &str, offset: usize) -> Self {
        let first_lost = text.get(offset..).and_then(|rest| rest.chars().next());
        let found = first_lost.map_or(Encountered::End, Encountered::Char);
        let cause = MismatchCause::NoRoom;
        Self { table: Some(table), hints: None, state: StateId::DEAD, offset, found, cause }
    }

    /// The error for a group that its field cannot take. `rest` is the input from `offset` on.
    #[doc(hidden)]
    #[inline(always)]
    pub fn in_field(cause: MismatchCause, offset: usize, rest: &[u8], symbols: Symbols) -> Self {
        let found = Encountered::first(rest, symbols);
        Self { table: None, hints: None, state: StateId::DEAD, offset, found, cause }
    }

    /// The error for a group that is to be text, and has this invalid byte at `offset`.
    #[doc(hidden)]
    #[inline(always)]
    pub fn not_utf8(offset: usize, byte: u8) -> Self {
        let error = Self::in_field(MismatchCause::NotUtf8, offset, &[], Symbols::Chars);
        Self { found: Encountered::InvalidUtf8(byte), ..error }
    }

    /// Adds what only the message needs. This is apart from [`locate`](Self::locate) and inlined, so
    /// that a program which never prints the error holds none of it.
    #[doc(hidden)]
    #[inline(always)]
    pub fn with_hints(mut self, hints: Option<&'static Hints<'static>>, input: &[u8]) -> Self {
        let wider = hints.and_then(|hints| hints.before_exclusions);
        if wider.is_some_and(|table| self.into_result().is_err() && table.accepts(input)) {
            self.cause = MismatchCause::Excluded;
        }
        Self { hints, ..self }
    }

    fn hints(&self) -> Hints<'static> {
        self.hints.copied().unwrap_or_default()
    }

    /// Whether the input before the offset matches.
    #[doc(hidden)]
    #[inline(always)]
    pub fn follows_word(&self) -> bool {
        self.table.is_some_and(|table| table.is_accepting(self.state))
    }

    /// `Ok` if [`locate`](Self::locate) has found nothing wrong.
    #[inline(always)]
    pub(crate) fn into_result(self) -> Result<(), Self> {
        if self.cause == MismatchCause::EarlyEnd && self.follows_word() {
            Ok(())
        } else {
            Err(self)
        }
    }

    /// The byte offset of the first symbol after which nothing can match, or the input's length
    /// if it ends too early.
    ///
    /// ```
    /// let code = kleene::dfa!("[A-Z]{2}[0-9]{3}");
    /// assert_eq!(code.check("AB1x3").unwrap_err().offset(), 3);
    /// assert_eq!(code.check("AB12").unwrap_err().offset(), 4);
    /// ```
    #[must_use]
    pub const fn offset(&self) -> usize {
        self.offset
    }

    /// What could have stood at the offset, such as `[0-9]`, `'-'` or `the end of the input`.
    /// This is all of it, even where the message names only what leads soonest to a match. For a
    /// validated type, `message` or `len` takes its place.
    ///
    /// ```
    /// let error = kleene::dfa!("[0-9]+").check("12x").unwrap_err();
    /// assert_eq!(error.expected().to_string(), "[0-9] or the end of the input");
    /// ```
    #[must_use]
    pub fn expected(&self) -> impl Display + use<> {
        Expected { mismatch: *self, distances: &[] }
    }

    /// What stood at the offset, such as `'x'` or `the end of the input`.
    ///
    /// ```
    /// let number = kleene::dfa!("[0-9]+");
    /// assert_eq!(number.check("12x").unwrap_err().found().to_string(), "'x'");
    /// assert_eq!(number.check("").unwrap_err().found().to_string(), "the end of the input");
    /// ```
    #[must_use]
    pub fn found(&self) -> impl Display + use<> {
        self.found
    }
}

/// Whether `state` survives any symbol from `candidate` to `last`.
fn reads_any(table: &Table<'_>, state: StateId, (mut candidate, last): (u32, u32)) -> bool {
    while candidate <= last {
        let (class, last_in_class) = table.alphabet.run_at(candidate);
        if !table.step(state, class).is_dead() {
            return true;
        }
        candidate = last_in_class.saturating_add(1);
    }
    false
}

/// Displays what the state of a mismatch could have read.
struct Expected {
    mismatch: Mismatch,
    /// Without these, no symbol is left out.
    distances: &'static [u8],
}

impl Expected {
    /// Whether to name the symbols that lead to `next`.
    fn includes(&self, table: &Table<'_>, next: StateId) -> bool {
        let Self { mismatch: Mismatch { state, cause, .. }, distances } = *self;
        if next.is_dead() {
            return false;
        }
        if cause != MismatchCause::EarlyEnd || distances.is_empty() {
            return true;
        }
        let distance = |state: StateId| table.next.width.read(distances, state.index());
        distance(next) < distance(state)
    }

    fn write_symbols(&self, table: &Table<'_>, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Mismatch { state, offset, found, .. } = self.mismatch;
        let symbols = table.alphabet.symbols;
        let expected = |symbol| {
            let (class, last) = table.alphabet.run_at(symbol);
            (self.includes(table, table.step(state, class)), last)
        };
        let class = ClassNotation { symbols, names: self.mismatch.hints().names, set: &expected };
        // If an accepting state found the end, the input stopped inside a character, and the end is
        // just what was wrong.
        let may_end = table.is_accepting(state) && found != Encountered::End;
        let mut ranges = notation::ranges(symbols, &expected);
        match (ranges.next(), ranges.next()) {
            (None, _) if may_end => return f.write_str(END),
            (None, _) if offset == 0 => return f.write_str("nothing (the language is empty)"),
            (Some((first, last)), None) if first == last => {
                Encountered::symbol(symbols, first).fmt(f)?
            }
            (Some((0, last)), None) if last == symbols.last() => f.write_str(match symbols {
                Symbols::Bytes => "any byte",
                Symbols::Chars => "any character",
            })?,
            _ => write!(Abridged { out: f, room: MAX_CLASS_LEN }, "{class:#}")?,
        }
        if may_end {
            f.write_str(" or ")?;
            f.write_str(END)?;
        }
        Ok(())
    }
}

impl Display for Expected {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if let Some(message) = self.mismatch.hints().message {
            return f.write_str(message);
        }
        match self.mismatch.cause {
            MismatchCause::BadSymbol | MismatchCause::EarlyEnd | MismatchCause::Excluded => {
                self.mismatch.table.map_or(Ok(()), |table| self.write_symbols(table, f))
            }
            MismatchCause::NoRoom => write!(f, "{END} (the type holds no more)"),
            MismatchCause::NotUtf8 => f.write_str("text"),
            MismatchCause::TooFewItems => f.write_str("another item"),
            MismatchCause::TooManyItems => f.write_str("no more items"),
        }
    }
}

/// Writes the start of a class, and ends it with `...]` if it is too long.
struct Abridged<'a, 'f> {
    out: &'a mut fmt::Formatter<'f>,
    /// The characters that may still be written.
    room: usize,
}

impl Write for Abridged<'_, '_> {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        for c in text.chars() {
            match self.room {
                0 => break,
                1 if c != ']' => self.out.write_str("...]")?,
                _ => self.out.write_char(c)?,
            }
            self.room -= 1;
        }
        Ok(())
    }
}

impl Encountered {
    /// The symbol at the start of `rest`.
    #[inline(always)]
    fn first(rest: &[u8], symbols: Symbols) -> Self {
        match (rest.first(), symbols) {
            (None, _) => Self::End,
            (Some(&byte), Symbols::Bytes) => Self::Byte(byte),
            (Some(&byte), Symbols::Chars) => {
                utf8::first_char(rest).map_or(Self::InvalidUtf8(byte), Self::Char)
            }
        }
    }

    fn symbol(symbols: Symbols, symbol: u32) -> Self {
        match (symbols, char::from_u32(symbol)) {
            (Symbols::Chars, Some(c)) => Self::Char(c),
            _ => Self::Byte(symbol as u8),
        }
    }
}

impl Display for Encountered {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (symbols, symbol) = match *self {
            Self::End => return f.write_str(END),
            Self::InvalidUtf8(byte) => return write!(f, "invalid UTF-8 (0x{byte:02X})"),
            Self::Char(c) => (Symbols::Chars, c.into()),
            Self::Byte(byte) => (Symbols::Bytes, byte.into()),
        };
        f.write_char('\'')?;
        notation::write_symbol(f, symbols, symbol, "'\\")?;
        f.write_char('\'')
    }
}

impl Display for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { offset, found, cause, .. } = *self;
        let Hints { distances, word_lists, list_of_state, message, .. } = self.hints();
        let list = list_of_state.get(self.state.index()).and_then(|list| list.checked_sub(1));
        let words = list.and_then(|list| word_lists.get(usize::from(list)));
        match (message, cause, words) {
            (Some(message), ..) => write!(f, "expected {message}"),
            (_, MismatchCause::Excluded, _) if found == Encountered::End => {
                f.write_str("this text is not allowed")
            }
            (_, MismatchCause::Excluded, _) => {
                write!(f, "this text is not allowed: found {found} at byte {offset}")
            }
            (.., Some(words)) => write!(f, "expected {words}, found {found} at byte {offset}"),
            _ => write!(
                f,
                "expected {} at byte {offset}, found {found}",
                Expected { mismatch: *self, distances }
            ),
        }
    }
}

impl fmt::Debug for Mismatch {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        debug::record(
            f,
            "Mismatch",
            &[
                ("offset", &self.offset),
                ("expected", &format_args!("{}", self.expected())),
                ("found", &format_args!("{}", self.found)),
            ],
        )
    }
}

/// Two mismatches are equal if they found the same thing at the same place in the same automaton.
impl PartialEq for Mismatch {
    fn eq(&self, other: &Self) -> bool {
        // The tables are compared by content, because a constant may have several addresses.
        let key = |Self { table, offset, found, state, cause, .. }: &Self| {
            let table = table.map(|it| (it.alphabet.bytes, it.accepting, it.next.cells));
            (*offset, *found, *state, *cause, table)
        };
        key(self) == key(other)
    }
}

impl Eq for Mismatch {}

impl core::error::Error for Mismatch {}
