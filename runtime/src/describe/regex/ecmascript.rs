//! Writing a set of symbols for JavaScript.
//!
//! The operators of a rebuilt regex are the same there, but no short name for a set is. `\d` and `\w`
//! are ASCII, `\s` and `.` differ in a few characters, and `\p{..}` follows the engine's version of
//! Unicode. Case folding needs a flag, and class set operations need another. So every set is
//! written as its ranges.
//!
//! The `u` flag makes an error of any escape that is not needed, and the `v` flag asks for more of
//! them inside a class. Those written here suit both, and mean the same to the `regex` crate, which
//! some JSON Schema validators use.

use alloc::format;
use alloc::string::String;
use alloc::vec::Vec;

use crate::table::Symbols;
use crate::table::notation::{self, ANY_SYMBOL, Membership, NO_SYMBOL};

/// The characters that need a backslash outside a class, and inside one.
const META: &str = r"^$\.*+?()[]{}|";
const CLASS_META: &str = r"^\()[]{}|/-";

/// The text of a set.
pub fn spell(symbols: Symbols, set: Membership<'_>) -> String {
    let members: Vec<(u32, u32)> = notation::ranges(symbols, set).collect();
    match *members {
        [] => return NO_SYMBOL.into(),
        [(first, last)] if first == last => return symbol(symbols, first, META),
        _ => {}
    }
    let listed = format!("[{}]", list(symbols, &members));
    // A negated set of bytes would also hold every character past U+00FF.
    if symbols == Symbols::Bytes {
        return listed;
    }
    let complement = |symbol| {
        let (is_member, last) = set(symbol);
        (!is_member, last)
    };
    let others: Vec<(u32, u32)> = notation::ranges(symbols, &complement).collect();
    if others.is_empty() {
        return ANY_SYMBOL.into();
    }
    // V8 loses the last character when it negates a class that ends just before it.
    if others.last().is_some_and(|&(_, last)| last + 1 == symbols.last()) {
        return listed;
    }
    // A string can hold a lone surrogate. Only a class with U+D7FF may match one, or else two classes that
    // share no character could share that, and make a safe regex ambiguous. A negated class takes the
    // surrogates unless one of its ranges spans them, so only this case breaks that rule.
    let [(has_before, _), (has_after, _)] = ['\u{D7FF}', '\u{E000}'].map(|c| set(c.into()));
    if has_after && !has_before {
        return listed;
    }
    let negated = format!("[^{}]", list(symbols, &others));
    if negated.chars().count() < listed.chars().count() { negated } else { listed }
}

/// What stands between the brackets of a class.
fn list(symbols: Symbols, ranges: &[(u32, u32)]) -> String {
    let mut text = String::new();
    for (first, last) in ranges.iter().flat_map(|&range| notation::familiar_pieces(range)) {
        text += &symbol(symbols, first, CLASS_META);
        if last - first > 1 {
            text.push('-');
        }
        if last != first {
            text += &symbol(symbols, last, CLASS_META);
        }
    }
    text
}

/// A symbol, with a backslash if it is one of `meta`. Past U+00FF even an invisible one stands as
/// itself, because JavaScript, Python and RE2 have no escape for it in common.
fn symbol(symbols: Symbols, symbol: u32, meta: &str) -> String {
    if let Some(c) = char::from_u32(symbol).filter(|&c| c > '\u{FF}') {
        return c.into();
    }
    let mut text = String::new();
    let written = notation::write_symbol(&mut text, symbols, symbol, meta);
    debug_assert!(written.is_ok(), "a string takes any text");
    text
}
