//! Writing symbols and sets of symbols in `regex` syntax, for messages, diagrams and rebuilt
//! regexes. Firmware uses this too, so nothing here allocates or can panic.
//!
//! As plain ranges, a set such as "a word character or a dot" would take thousands of characters.
//! So a set is written in terms of the names that the pattern used: some named sets, plus the
//! ranges that they lack, less the ranges that they have too many, and perhaps all negated, as in
//! `[^\w.--_]`. The ranges make up for any choice of names, so every choice is exact, and only its
//! length differs. A greedy search adds one name at a time while that shortens the text.

use core::fmt::{self, Display, Write};

use crate::Target;
use crate::table::utf8::is_continuation;
use crate::table::{NamedSet, Symbols};

/// A set of symbols, as a function that needs no storage. For a symbol it tells whether that is a
/// member, and the last symbol of a run for which the answer is the same. The surrogates get the
/// same answer as U+D7FF.
pub type Membership<'a> = &'a dyn Fn(u32) -> (bool, u32);

/// The characters that need a backslash outside a class.
const META: &str = r"\.+*?()|[{^$";

/// The set with no symbols, which has no shorter spelling in `regex` syntax.
pub const NO_SYMBOL: &str = r"[^\s\S]";

/// The set of all symbols, without the flag `(?s)`.
pub const ANY_SYMBOL: &str = r"[\s\S]";

/// The first and the last symbol of each maximal range of a set, in order.
pub fn ranges(symbols: Symbols, set: Membership<'_>) -> impl Iterator<Item = (u32, u32)> {
    const BEFORE_SURROGATES: u32 = 0xD7FF;
    const AFTER_SURROGATES: u32 = 0xE000;
    let mut at = 0;
    core::iter::from_fn(move || {
        let mut first = None;
        while at <= symbols.last() {
            let (is_member, last) = set(at);
            match first {
                None if is_member => first = Some(at),
                Some(_) if !is_member => break,
                _ => {}
            }
            debug_assert!(last >= at, "a run does not end before it starts");
            // `clamp` would link a panic.
            at = last.min(symbols.last()).max(at) + 1;
        }
        let first = first?;
        let last = if at == AFTER_SURROGATES { BEFORE_SURROGATES } else { at - 1 };
        Some((first, last))
    })
}

/// A range, cut in three if it is the digits or the letters of one case with a little punctuation
/// beside them: `/0-9:` is clearer than `/-:`.
pub fn familiar_pieces((first, last): (u32, u32)) -> impl Iterator<Item = (u32, u32)> {
    const MAX_OVERHANG: u32 = 3;
    let runs = [('0', '9'), ('A', 'Z'), ('a', 'z')].map(|(low, high)| (low as u32, high as u32));
    let is_core = |&(low, high): &(u32, u32)| {
        (low - MAX_OVERHANG..=low).contains(&first) && (high..=high + MAX_OVERHANG).contains(&last)
    };
    let (low, high) = runs.into_iter().find(is_core).unwrap_or((first, last));
    let single = |symbol| (symbol, symbol);
    (first..low).map(single).chain([(low, high)]).chain((high + 1..last + 1).map(single))
}

/// Writes a symbol so that it is visible, with a backslash if it is one of `meta`.
pub fn write_symbol(out: &mut dyn Write, symbols: Symbols, symbol: u32, meta: &str) -> fmt::Result {
    let character = char::from_u32(symbol).filter(|c| symbols == Symbols::Chars || c.is_ascii());
    match character {
        Some('\t') => out.write_str(r"\t"),
        Some('\n') => out.write_str(r"\n"),
        Some('\r') => out.write_str(r"\r"),
        Some(c) if is_visible(c) => {
            if meta.bytes().any(|byte| char::from(byte) == c) {
                out.write_char('\\')?;
            }
            out.write_char(c)
        }
        _ if symbol <= 0xFF => write!(out, r"\x{symbol:02X}"),
        _ => write!(out, r"\x{{{symbol:X}}}"),
    }
}

/// Whether a character shows as itself. The standard library knows, but its tables are too large
/// for firmware, which makes do with ASCII.
pub fn is_visible(c: char) -> bool {
    matches!(c, ' '..='~') || (Target::IS_HOSTED && c.escape_debug().len() == 1)
}

/// A set of symbols, displayed as the shortest class found. A class of bytes assumes `(?-u)`.
///
/// The set of all symbols but the line feed is `.`, except with `{:#}`, which is for messages where
/// a dot would be taken for itself.
#[derive(Clone, Copy)]
pub struct ClassNotation<'a> {
    pub symbols: Symbols,
    pub names: &'a [NamedSet<'a>],
    pub set: Membership<'a>,
}

/// Whether the set of all symbols but the line feed may be written `.`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum DotUse {
    Allowed,
    Avoided,
}

/// One way to write a class: whether it is negated, and which names it uses.
#[derive(Clone, Copy)]
pub struct ClassForm {
    is_negated: bool,
    /// Two bits for each name: bit `2i` uses `names[i]`, as in `\w`, and bit `2i + 1` uses its
    /// complement, as in `\W`. At most one of the two is set.
    name_bits: u32,
    /// Whether ranges are cut into [`familiar_pieces`]. Firmware's messages save that code.
    cuts_ranges: bool,
}

impl ClassForm {
    const PLAIN: Self = Self { is_negated: false, name_bits: 0, cuts_ranges: false };
    const COMPLEMENT: u32 = 0b10;

    #[cfg_attr(not(feature = "alloc"), allow(dead_code, reason = "only a rebuilt regex asks"))]
    pub fn with_cut_ranges(self) -> Self {
        Self { cuts_ranges: true, ..self }
    }

    /// The two bits of one name.
    fn bits_of(self, name: usize) -> u32 {
        self.name_bits >> (2 * name) & 0b11
    }
}

/// Where a list of ranges stands in its class. A caret needs a backslash only just after the
/// opening bracket, and a hyphen needs none just before the closing one.
#[derive(Clone, Copy)]
struct RangePlacement {
    is_first: bool,
    is_last: bool,
}

impl ClassNotation<'_> {
    /// The most names that are looked at, as a form has two bits of a `u32` for each.
    pub const MAX_NAMES: usize = 16;

    /// The length of `[^a]`, the shortest negated class. Each form that is tried costs a pass over
    /// Unicode, so the search stops as soon as it has one this short.
    const SHORT_ENOUGH: usize = 4;

    /// The shortest form that the greedy search finds.
    pub fn shortest_form(&self) -> ClassForm {
        let (plain, plain_len) = self.add_names(ClassForm::PLAIN);
        if plain_len <= Self::SHORT_ENOUGH {
            return plain;
        }
        let (negated, negated_len) =
            self.add_names(ClassForm { is_negated: true, ..ClassForm::PLAIN });
        if plain_len <= negated_len { plain } else { negated }
    }

    /// Adds the name that shortens `best` most, again and again. Gives the result and its length.
    fn add_names(&self, mut best: ClassForm) -> (ClassForm, usize) {
        let bit_count = 2 * self.names.len().min(Self::MAX_NAMES);
        let mut best_len = self.len(best, usize::MAX);
        loop {
            let base = best;
            for bit in (0..bit_count).filter(|bit| base.bits_of(bit / 2) == 0) {
                let form = ClassForm { name_bits: base.name_bits | 1 << bit, ..base };
                let len = self.len(form, best_len);
                if len < best_len {
                    best = form;
                    best_len = len;
                }
            }
            if best.name_bits == base.name_bits || best_len <= Self::SHORT_ENOUGH {
                return (best, best_len);
            }
        }
    }

    /// The characters of a form, or `usize::MAX` if it is over `limit` or cannot be written.
    fn len(&self, form: ClassForm, limit: usize) -> usize {
        let mut counter = CharCounter { count: 0, limit };
        match self.write_form(&mut counter, form) {
            Ok(()) => counter.count,
            Err(fmt::Error) => usize::MAX,
        }
    }

    /// The named sets that a form uses, each with whether it is complemented.
    fn used_names(&self, form: ClassForm) -> impl Iterator<Item = (&NamedSet<'_>, bool)> {
        self.names.iter().zip(0..Self::MAX_NAMES).filter_map(move |(named, index)| {
            let bits = form.bits_of(index);
            (bits != 0).then_some((named, bits == ClassForm::COMPLEMENT))
        })
    }

    /// The [`Membership`] of the symbols that the names of `form` get wrong. With `belongs`, those
    /// that belong between the brackets and are in no name; without, those that do not and are.
    fn corrections_at(&self, form: ClassForm, belongs: bool, symbol: u32) -> (bool, u32) {
        let (is_member, mut last) = (self.set)(symbol);
        let mut is_named = false;
        for (named, is_complement) in self.used_names(form) {
            let (is_in_set, set_last) = named.set.run_at(symbol);
            is_named |= is_in_set != is_complement;
            last = last.min(set_last);
        }
        let is_between_brackets = is_member != form.is_negated;
        (is_between_brackets == belongs && is_named != belongs, last)
    }

    /// Fails if the form would leave nothing between the brackets, which `regex` does not allow.
    fn write_form(&self, out: &mut dyn Write, form: ClassForm) -> fmt::Result {
        let added = |symbol| self.corrections_at(form, true, symbol);
        let removed = |symbol| self.corrections_at(form, false, symbol);
        let has_names = form.name_bits != 0;
        let adds = ranges(self.symbols, &added).next().is_some();
        let removes = has_names && ranges(self.symbols, &removed).next().is_some();
        if !has_names && !adds {
            return Err(fmt::Error);
        }
        let is_lone_name =
            form.name_bits.count_ones() == 1 && !(form.is_negated || adds || removes);
        if !is_lone_name {
            out.write_str(if form.is_negated { "[^" } else { "[" })?;
        }
        for (named, is_complement) in self.used_names(form) {
            debug_assert!(!named.name.is_empty(), "a name starts with its letter");
            let mut name = named.name.chars();
            let letter = name.next().unwrap_or_default();
            let letter = if is_complement { letter.to_ascii_uppercase() } else { letter };
            write!(out, r"\{letter}{}", name.as_str())?;
        }
        if adds {
            let is_first = !has_names && !form.is_negated;
            self.write_ranges(out, &added, form, RangePlacement { is_first, is_last: !removes })?;
        }
        if removes {
            out.write_str("--")?;
            // A bare hyphen could run into the operator, so this list is not treated as the last.
            self.write_ranges(
                out,
                &removed,
                form,
                RangePlacement { is_first: false, is_last: false },
            )?;
        }
        if is_lone_name { Ok(()) } else { out.write_char(']') }
    }

    fn write_ranges(
        &self,
        out: &mut dyn Write,
        set: Membership<'_>,
        form: ClassForm,
        placement: RangePlacement,
    ) -> fmt::Result {
        const HYPHEN: u32 = '-' as u32;
        let mut is_first = placement.is_first;
        let mut write = |out: &mut dyn Write, symbol| {
            let meta = if is_first { r"\[]-^" } else { r"\[]-" };
            is_first = false;
            write_symbol(out, self.symbols, symbol, meta)
        };
        let mut ends_with_hyphen = false;
        let mut write_range = |(first, last)| {
            if is_listed(first, last) {
                for symbol in first..=last {
                    if symbol == HYPHEN && placement.is_last {
                        ends_with_hyphen = true;
                    } else {
                        write(out, symbol)?;
                    }
                }
            } else {
                write(out, first)?;
                out.write_char('-')?;
                write(out, last)?;
            }
            Ok(())
        };
        for range in ranges(self.symbols, set) {
            if form.cuts_ranges {
                familiar_pieces(range).try_for_each(&mut write_range)?;
            } else {
                write_range(range)?;
            }
        }
        if ends_with_hyphen { out.write_char('-') } else { Ok(()) }
    }

    /// Writes the set. The empty set, the full set, `.` and a single symbol have spellings of
    /// their own, so `form`, which is slow to find, is asked for only if the set is none of them.
    pub fn write(
        &self,
        out: &mut dyn Write,
        dot: DotUse,
        form: impl FnOnce() -> ClassForm,
    ) -> fmt::Result {
        const BEFORE_LINE_FEED: u32 = '\n' as u32 - 1;
        const AFTER_LINE_FEED: u32 = '\n' as u32 + 1;
        let last = self.symbols.last();
        let mut ranges = ranges(self.symbols, self.set);
        match [ranges.next(), ranges.next()] {
            [None, _] => out.write_str(NO_SYMBOL),
            [Some(all), _] if all == (0, last) => out.write_str(ANY_SYMBOL),
            [Some((0, BEFORE_LINE_FEED)), Some(rest)]
                if rest == (AFTER_LINE_FEED, last) && dot == DotUse::Allowed =>
            {
                out.write_char('.')
            }
            [Some((first, last)), None] if first == last => {
                write_symbol(out, self.symbols, first, META)
            }
            _ => self.write_form(out, form()),
        }
    }
}

impl Display for ClassNotation<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let dot = if f.alternate() { DotUse::Avoided } else { DotUse::Allowed };
        self.write(f, dot, || self.shortest_form())
    }
}

/// Whether a range reads better as a list of its symbols than as `first-last`.
fn is_listed(first: u32, last: u32) -> bool {
    /// A hyphen between two neighbours saves nothing.
    const MAX_LISTED: u32 = 2;
    /// Few people know the order of ASCII's punctuation: `*+,` is clearer than `*-,`.
    const MAX_LISTED_PUNCTUATION: u32 = 4;
    let is_punctuation = (' ' as u32..'0' as u32).contains(&first);
    last - first < MAX_LISTED || (last - first < MAX_LISTED_PUNCTUATION && is_punctuation)
}

/// Counts the characters that are written to it, and fails once they are more than `limit`.
struct CharCounter {
    count: usize,
    limit: usize,
}

impl Write for CharCounter {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        // `chars().count()` would link a large routine that is tuned for long texts.
        self.count += text.bytes().filter(|&byte| !is_continuation(byte)).count();
        if self.count > self.limit { Err(fmt::Error) } else { Ok(()) }
    }
}
