//! What `(?i)` does to a character, as far as it is known here.
//!
//! This is the part of Unicode's simple case folding for Latin, Greek, Cyrillic and Armenian. The
//! standard library's tables will not do: they hold other mappings, of another Unicode version. A
//! set with any other cased character is never written under `(?i)`.

use alloc::vec::Vec;

use crate::collections::List;

/// A case-insensitive mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fold {
    /// `(?i)`, under which `k` is also U+212A and `s` is also U+017F.
    Unicode,
    /// `(?i-u)`
    Ascii,
}

/// The first and the last of a range, and the lower case of the first.
#[rustfmt::skip]
const SHIFTED: &[(u32, u32, u32)] = &[
    (0x41, 0x5A, 0x61), (0xC0, 0xD6, 0xE0), (0xD8, 0xDE, 0xF8), (0x178, 0x178, 0xFF),
    (0x386, 0x386, 0x3AC), (0x388, 0x38A, 0x3AD), (0x38C, 0x38C, 0x3CC), (0x38E, 0x38F, 0x3CD),
    (0x391, 0x3A1, 0x3B1), (0x3A3, 0x3AB, 0x3C3), (0x400, 0x40F, 0x450), (0x410, 0x42F, 0x430),
    (0x531, 0x556, 0x561),
];

/// Ranges in which each capital is followed by its lower case.
#[rustfmt::skip]
const ALTERNATING: &[(u32, u32)] = &[
    (0x100, 0x12F), (0x132, 0x137), (0x139, 0x148), (0x14A, 0x177), (0x179, 0x17E),
    (0x460, 0x481), (0x48A, 0x4BF),
];

/// Further forms of a letter, and its lower case.
#[rustfmt::skip]
const VARIANTS: &[(u32, u32)] = &[
    (0xB5, 0x3BC), (0x17F, 0x73), (0x345, 0x3B9), (0x3C2, 0x3C3), (0x3D0, 0x3B2), (0x3D1, 0x3B8),
    (0x3D5, 0x3C6), (0x3D6, 0x3C0), (0x3F0, 0x3BA), (0x3F1, 0x3C1), (0x3F4, 0x3B8), (0x3F5, 0x3B5),
    (0x1C80, 0x432), (0x1C81, 0x434), (0x1C82, 0x43E), (0x1C83, 0x441), (0x1C84, 0x442),
    (0x1C85, 0x442), (0x1C86, 0x44A), (0x1C87, 0x463), (0x1E9E, 0xDF), (0x1FBE, 0x3B9),
    (0x2126, 0x3C9), (0x212A, 0x6B), (0x212B, 0xE5),
];

/// Ranges with no cased character but those above.
const CASELESS: &[(u32, u32)] = &[(0, 0xFF), (0x2000, 0x20FF), (0x3000, 0x9FFF), (0xAC00, 0xD7A3)];

impl Fold {
    pub const ALL: [Self; 2] = [Self::Unicode, Self::Ascii];

    /// The lower-case members of a sorted set, if folding them gives exactly that set.
    #[inline]
    pub fn reduce(self, set: &[u32]) -> Option<Vec<u32>> {
        let mut reduced = Vec::new();
        for &symbol in set {
            let (lower, others) = self.orbit(symbol)?;
            if !others.iter().chain([&lower]).all(|other| set.binary_search(other).is_ok()) {
                return None;
            }
            reduced.extend((lower == symbol).then_some(symbol));
        }
        Some(reduced)
    }

    /// The lower case of `symbol`, and the other symbols that match it, if they are known.
    #[inline]
    pub fn orbit(self, symbol: u32) -> Option<(u32, Vec<u32>)> {
        let (shifted, alternating, variants, caseless) = match self {
            Self::Unicode => (SHIFTED, ALTERNATING, VARIANTS, CASELESS),
            Self::Ascii => (&SHIFTED[..1], &[][..], &[][..], &[(0, 0xFF)][..]),
        };
        let variant = variants.iter().find(|variant| variant.0 == symbol);
        let symbol = variant.map_or(symbol, |variant| variant.1);
        let shifted = shifted.iter().find_map(|&(first, last, lower)| {
            let mut offsets = [first, lower].into_iter().map(|base| symbol.wrapping_sub(base));
            offsets.find(|&offset| offset <= last - first).map(|at| (first + at, lower + at))
        });
        let has = |range: &&(u32, u32)| range.0 <= symbol && symbol <= range.1;
        let alternating = alternating.iter().find(has).map(|&(first, _)| {
            let upper = symbol - (symbol - first) % 2;
            (upper, upper + 1)
        });
        let caseless = caseless.iter().find(has).map(|_| (symbol, symbol));
        let (upper, lower) = shifted.or(alternating).or(caseless)?;
        let variants =
            variants.iter().filter(|variant| variant.1 == lower).map(|variant| variant.0);
        Some((lower, variants.chain([upper]).list()))
    }
}
