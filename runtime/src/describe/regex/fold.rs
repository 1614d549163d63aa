//! Which symbols match each other under `(?i)`, as far as that is known here.
//!
//! Case folding divides the symbols into *orbits*, such as `k`, `K` and the Kelvin sign. A set can
//! be written under `(?i)` only if it is a union of whole orbits, and then one symbol of each is
//! enough.
//!
//! The tables are the part of Unicode's simple case folding for Latin, Greek, Cyrillic and
//! Armenian. The standard library's will not do, as they hold other mappings, of another version
//! of Unicode. A set with any other cased character is never written under `(?i)`.

use alloc::vec::Vec;

/// A case-insensitive mode.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CaseFold {
    /// `(?i)`, under which `k` is also U+212A and `s` is also U+017F.
    Unicode,
    /// `(?i-u)`, which knows only the letters of ASCII.
    Ascii,
}

/// The symbols that match each other. A symbol without case is its own upper and lower case.
#[derive(Clone, Debug)]
pub struct CaseOrbit {
    pub lower: u32,
    pub upper: u32,
    /// Further forms of the letter, such as the final sigma.
    pub variants: Vec<u32>,
}

/// Ranges of capitals whose lower cases are a range too: the first capital, the last, and the lower
/// case of the first.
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

/// Further forms of a letter, each with the letter's lower case, in ascending order.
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

impl CaseFold {
    pub const ALL: [Self; 2] = [Self::Unicode, Self::Ascii];

    /// The lower-case members of a sorted set, if folding them gives back exactly that set.
    pub fn lower_case_members(self, set: &[u32]) -> Option<Vec<u32>> {
        let mut members = Vec::new();
        for &symbol in set {
            let CaseOrbit { lower, upper, variants } = self.orbit(symbol)?;
            let is_member = |other: &u32| *other == symbol || set.binary_search(other).is_ok();
            if !(is_member(&lower) && is_member(&upper) && variants.iter().all(is_member)) {
                return None;
            }
            if symbol == lower {
                members.push(symbol);
            }
        }
        Some(members)
    }

    /// The orbit of `symbol`, if it is known.
    pub fn orbit(self, symbol: u32) -> Option<CaseOrbit> {
        match self {
            Self::Unicode => unicode_orbit(symbol),
            Self::Ascii => {
                let byte = u8::try_from(symbol).ok()?;
                Some(CaseOrbit {
                    lower: byte.to_ascii_lowercase().into(),
                    upper: byte.to_ascii_uppercase().into(),
                    variants: Vec::new(),
                })
            }
        }
    }
}

fn unicode_orbit(symbol: u32) -> Option<CaseOrbit> {
    let letter = match VARIANTS.binary_search_by_key(&symbol, |&(variant, _)| variant) {
        Ok(index) => VARIANTS[index].1,
        Err(_) => symbol,
    };
    let (upper, lower) = upper_and_lower(letter)?;
    let mut variants = Vec::new();
    for &(variant, variant_lower) in VARIANTS {
        if variant_lower == lower {
            variants.push(variant);
        }
    }
    Some(CaseOrbit { lower, upper, variants })
}

/// The two cases of a symbol that is not one of the `VARIANTS`, if they are known.
fn upper_and_lower(symbol: u32) -> Option<(u32, u32)> {
    for &(first, last, first_lower) in SHIFTED {
        if first <= symbol && symbol <= last {
            return Some((symbol, first_lower + (symbol - first)));
        }
        if first_lower <= symbol && symbol - first_lower <= last - first {
            return Some((first + (symbol - first_lower), symbol));
        }
    }
    for &(first, last) in ALTERNATING {
        if first <= symbol && symbol <= last {
            let upper = symbol - (symbol - first) % 2;
            return Some((upper, upper + 1));
        }
    }
    let is_caseless = CASELESS.iter().any(|&(first, last)| first <= symbol && symbol <= last);
    is_caseless.then_some((symbol, symbol))
}
