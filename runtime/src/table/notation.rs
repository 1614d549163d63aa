//! Writing symbols and classes in `regex` syntax, without an allocator.
//!
//! A class is written as a union of named sets and ranges, less some ranges, and perhaps negated:
//! `[^\w.--_]`. The names are chosen greedily, by the length of the text.

use core::fmt::{self, Display, Write};

use crate::table::{NamedSet, Symbols};

/// A set of symbols: for a symbol, whether it is a member, and a later symbol up to which the
/// answer is the same. The surrogates go with U+D7FF.
pub type Set<'a> = &'a dyn Fn(u32) -> (bool, u32);

/// The maximal ranges of a set.
pub fn ranges(symbols: Symbols, set: Set<'_>) -> impl Iterator<Item = (u32, u32)> {
    let mut at = 0;
    core::iter::from_fn(move || {
        let mut first = None;
        while at <= symbols.last() {
            match set(at) {
                (false, _) if first.is_some() => break,
                (is_member, last) => {
                    first = first.or(is_member.then_some(at));
                    // Not `clamp`, which links a panic.
                    at = last.min(symbols.last()).max(at) + 1;
                }
            }
        }
        Some((first?, if at == 0xE000 { 0xD7FF } else { at - 1 }))
    })
}

/// The characters that need a backslash outside a class.
pub const META: &str = r"\.+*?()|[{^$";

/// Writes a symbol so that it is visible, with a backslash if it is one of `meta`.
pub fn write_symbol(out: &mut dyn Write, symbols: Symbols, symbol: u32, meta: &str) -> fmt::Result {
    match char::from_u32(symbol).filter(|c| symbols == Symbols::Chars || c.is_ascii()) {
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
pub(crate) fn is_visible(c: char) -> bool {
    matches!(c, ' '..='~') || (crate::TUNED && c.escape_debug().len() == 1)
}

/// A set of symbols, displayed as the shortest class found. A byte class assumes `(?-u)`. The
/// alternate form never uses `.` for all but the line feed.
#[derive(Clone, Copy)]
pub struct Class<'a> {
    pub symbols: Symbols,
    pub names: &'a [NamedSet<'a>],
    pub set: Set<'a>,
}

/// One way to write a class. Any form is exact for any set, however long it comes out.
#[derive(Clone, Copy)]
pub(crate) struct Form {
    negated: bool,
    /// Bit `2i` stands for `names[i]`, and bit `2i + 1` for its complement.
    atoms: u32,
}

impl Class<'_> {
    /// The names that are looked at.
    pub const MAX_NAMES: usize = 16;
    /// The length of `[^a]`. Nothing with brackets beats it, and each try is a pass over Unicode.
    const SHORTEST_NEGATED: usize = 4;

    pub(crate) fn shortest_form(&self) -> Form {
        let candidates = 2 * self.names.len().min(Self::MAX_NAMES);
        let descend = |negated| {
            let mut best = Form { negated, atoms: 0 };
            let mut best_len = self.len(best, usize::MAX);
            loop {
                let base = best.atoms;
                for atom in (0..candidates).filter(|atom| base >> (atom & !1) & 3 == 0) {
                    let form = Form { negated, atoms: base | 1 << atom };
                    let len = self.len(form, best_len);
                    if len < best_len {
                        (best, best_len) = (form, len);
                    }
                }
                if best.atoms == base || best_len <= Self::SHORTEST_NEGATED {
                    return (best, best_len);
                }
            }
        };
        let plain = descend(false);
        if plain.1 <= Self::SHORTEST_NEGATED {
            return plain.0;
        }
        let negated = descend(true);
        if plain.1 <= negated.1 { plain.0 } else { negated.0 }
    }

    /// The length of a form, or `usize::MAX` if it is over `limit` or cannot be written.
    fn len(&self, form: Form, limit: usize) -> usize {
        struct Counter(usize, usize);
        impl Write for Counter {
            fn write_str(&mut self, text: &str) -> fmt::Result {
                self.0 += text.bytes().filter(|&b| !crate::table::utf8::is_continuation(b)).count();
                if self.0 > self.1 { Err(fmt::Error) } else { Ok(()) }
            }
        }
        let mut counter = Counter(0, limit);
        self.write(&mut counter, form).map_or(usize::MAX, |()| counter.0)
    }

    fn atoms(&self, form: Form) -> impl Iterator<Item = (&NamedSet<'_>, bool)> {
        self.names.iter().zip(0..Self::MAX_NAMES).filter_map(move |(named, index)| {
            let bits = form.atoms >> (2 * index) & 3;
            (bits != 0).then_some((named, bits == 2))
        })
    }

    fn write(&self, out: &mut dyn Write, form: Form) -> fmt::Result {
        let compare = |symbol, wanted: bool| {
            let (is_member, mut last) = (self.set)(symbol);
            let mut is_named = false;
            for (named, complement) in self.atoms(form) {
                let run = named.set.run_at(symbol);
                (is_named, last) = (is_named || run.0 != complement, last.min(run.1));
            }
            ((is_member != form.negated) == wanted && is_named != wanted, last)
        };
        let (added, removed) = (|symbol| compare(symbol, true), |symbol| compare(symbol, false));
        let adds = ranges(self.symbols, &added).next().is_some();
        let removes = form.atoms != 0 && ranges(self.symbols, &removed).next().is_some();
        if form.atoms == 0 && !adds {
            return Err(fmt::Error);
        }
        let bare = form.atoms.count_ones() == 1 && !(form.negated || adds || removes);
        if !bare {
            out.write_str(if form.negated { "[^" } else { "[" })?;
        }
        for (named, complement) in self.atoms(form) {
            let mut name = named.name.chars();
            let letter = name.next().unwrap_or_default();
            let letter = if complement { letter.to_ascii_uppercase() } else { letter };
            write!(out, r"\{letter}{}", name.as_str())?;
        }
        if adds {
            self.write_ranges(out, &added, !removes, form.atoms == 0 && !form.negated)?;
        }
        if removes {
            out.write_str("--")?;
            self.write_ranges(out, &removed, false, false)?;
        }
        if bare { Ok(()) } else { out.write_char(']') }
    }

    /// `is_last` and `is_first` say whether the ranges touch the brackets, where a hyphen needs no
    /// backslash and a caret needs one.
    fn write_ranges(
        &self,
        out: &mut dyn Write,
        set: Set<'_>,
        is_last: bool,
        mut is_first: bool,
    ) -> fmt::Result {
        const HYPHEN: u32 = '-' as u32;
        let mut hyphen = false;
        let mut write = |out: &mut dyn Write, symbol| {
            let meta = if core::mem::take(&mut is_first) { r"\[]-^" } else { r"\[]-" };
            write_symbol(out, self.symbols, symbol, meta)
        };
        for (first, last) in ranges(self.symbols, set) {
            // Punctuation is listed: `+,-.` is clearer than `+-.`.
            if last - first < 2 || (last - first < 4 && (0x20..0x30).contains(&first)) {
                for symbol in first..=last {
                    if symbol == HYPHEN && is_last { hyphen = true } else { write(out, symbol)? }
                }
            } else {
                write(out, first)?;
                out.write_char('-')?;
                write(out, last)?;
            }
        }
        if hyphen { out.write_char('-') } else { Ok(()) }
    }

    /// Writes the class, and asks for a form only if it has no spelling of its own.
    pub(crate) fn write_as(
        &self,
        out: &mut dyn Write,
        allows_dot: bool,
        form: impl FnOnce() -> Form,
    ) -> fmt::Result {
        let last = self.symbols.last();
        let mut ranges = ranges(self.symbols, self.set);
        match [ranges.next(), ranges.next()] {
            [None, _] => out.write_str(r"[^\s\S]"),
            [Some(all), _] if all == (0, last) => out.write_str(r"[\s\S]"),
            [Some((0, 9)), Some(rest)] if rest == (11, last) && allows_dot => out.write_char('.'),
            [Some((first, last)), None] if first == last => {
                write_symbol(out, self.symbols, first, META)
            }
            _ => self.write(out, form()),
        }
    }
}

impl Display for Class<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let allows_dot = !f.alternate();
        self.write_as(f, allows_dot, || self.shortest_form())
    }
}
