//! What the code of the `match` back end calls. It is all inlined, also in a build for size
//! without LTO, where an iterator's `next` would stay a call.

use crate::table::ClassMap;
use crate::table::utf8;

/// Reads the byte at `at`. With an index and not an iterator, the optimiser sees that one test of
/// the length covers a whole run of states.
#[inline(always)]
pub fn next_byte(input: &[u8], at: &mut usize) -> Option<u8> {
    if *at >= input.len() {
        return None;
    }
    let byte = input[*at];
    *at += 1;
    Some(byte)
}

/// Reads the symbol at `at`, and gives its class, or `u16::MAX` for invalid UTF-8.
#[inline]
pub fn next_class(alphabet: &ClassMap<'_>, input: &[u8], at: &mut usize) -> Option<u16> {
    let rest = input.get(*at..)?;
    let &byte = rest.first()?;
    let (class, len) = match alphabet.non_ascii {
        Some(chars) if byte >= 0x80 => match utf8::first_char(rest) {
            Some(c) => (chars.class(c as u32).0, c.len_utf8()),
            None => (u16::MAX, 1),
        },
        _ => (alphabet.byte_class(byte).0, 1),
    };
    *at += len;
    Some(class)
}

/// Whether `byte` is in one of eight sets, which have a bit each in every entry.
#[inline(always)]
pub fn is_member(sets: &[u8; 256], bit: u8, byte: u8) -> bool {
    sets[byte as usize] & bit != 0
}
