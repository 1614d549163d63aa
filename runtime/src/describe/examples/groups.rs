//! An alphabet as groups of symbols that are alike for the purpose of making words.

use alloc::vec::Vec;

use crate::describe::memo::Memo;
use crate::table::{ClassId, ClassMap, Symbols, notation};

/// How easy a symbol is to read, the easiest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
enum Legibility {
    Alphanumeric,
    Punctuation,
    Space,
    VisibleNonAscii,
    Invisible,
}

impl Legibility {
    fn of(symbols: Symbols, c: char) -> Self {
        match c {
            _ if c.is_ascii_alphanumeric() => Self::Alphanumeric,
            _ if c.is_ascii_graphic() => Self::Punctuation,
            ' ' => Self::Space,
            _ if symbols == Symbols::Chars && notation::is_visible(c) => Self::VisibleNonAscii,
            _ => Self::Invisible,
        }
    }
}

/// Symbols that a search for words need not tell apart: if one leads to no word, none of them does.
pub struct SymbolGroup {
    legibility: Legibility,
    pub class: ClassId,
    /// The bytes that each symbol takes.
    pub width: usize,
    /// The first and the last symbol of each range.
    pub ranges: Vec<(u32, u32)>,
}

/// The groups of an alphabet, by legibility and then by their smallest symbols.
pub fn symbol_groups(alphabet: &ClassMap<'_>) -> Vec<SymbolGroup> {
    let symbols = alphabet.symbols;
    let mut groups = Vec::new();
    let mut indices = Memo::new();
    let mut first = 0;
    while first <= symbols.last() {
        let (class, class_last) = alphabet.run_at(first);
        let last = class_last.min(last_alike(first)).min(symbols.last());
        // The surrogates are no characters, and join no group.
        if let Some(c) = char::from_u32(first) {
            let legibility = Legibility::of(symbols, c);
            let width = if symbols == Symbols::Chars { c.len_utf8() } else { 1 };
            let index = indices.get_or_insert((legibility, class, width), groups.len());
            if index == groups.len() {
                groups.push(SymbolGroup { legibility, class, width, ranges: Vec::new() });
            }
            groups[index].ranges.push((first, last));
        }
        first = last + 1;
    }
    groups.sort_by_key(|group| group.legibility);
    groups
}

/// The last symbol that is taken to be as wide and as legible as `first`.
fn last_alike(first: u32) -> u32 {
    match first {
        // Each ASCII symbol is judged by itself.
        ..0x80 => first,
        // The control characters of Latin-1, and the no-break space.
        0x80..=0xA0 => 0xA0,
        // The rest is cut where the length in UTF-8 changes, and round the surrogates.
        0xA1..=0x7FF => 0x7FF,
        0x800..=0xD7FF => 0xD7FF,
        0xD800..=0xDFFF => 0xDFFF,
        0xE000..=0xFFFF => 0xFFFF,
        _ => char::MAX as u32,
    }
}

pub fn push_symbol(word: &mut Vec<u8>, symbols: Symbols, symbol: u32) {
    match (symbols, char::from_u32(symbol)) {
        (Symbols::Chars, Some(c)) => word.extend_from_slice(c.encode_utf8(&mut [0; 4]).as_bytes()),
        _ => {
            debug_assert!(symbols == Symbols::Bytes, "no group has a surrogate");
            word.push(symbol as u8);
        }
    }
}
