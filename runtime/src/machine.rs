//! What a DFA that is emitted as a `match` calls to read its input.
//!
//! These use an index and not an iterator, for two reasons. The optimiser then sees that one test
//! of the length covers a whole run of states. And in a build for size without LTO, an iterator's
//! `next` would stay a call.

use crate::table::{ClassMap, StateId, utf8};

/// The class given for invalid UTF-8. No alphabet has it, so no edge takes it.
const NO_CLASS: u16 = u16::MAX;

/// Reads the byte at `at`, and moves `at` past it.
#[inline(always)]
pub fn next_byte(input: &[u8], at: &mut usize) -> Option<u8> {
    if *at >= input.len() {
        return None;
    }
    let byte = input[*at];
    *at += 1;
    Some(byte)
}

/// Reads the symbol at `at`, moves `at` past it, and gives its class.
#[inline]
pub fn next_class(alphabet: &ClassMap<'_>, input: &[u8], at: &mut usize) -> Option<u16> {
    let rest = input.get(*at..)?;
    let &byte = rest.first()?;
    let (class, len) = match alphabet.non_ascii {
        Some(chars) if byte >= 0x80 => match utf8::split_char(rest) {
            Some((code_point, after)) => (chars.class(code_point).0, rest.len() - after.len()),
            None => (NO_CLASS, 1),
        },
        _ => (alphabet.byte_class(byte).0, 1),
    };
    *at += len;
    Some(class)
}

/// Whether `byte` is in a set. Eight sets share the table `sets`, and `bit` picks one of them.
#[inline(always)]
pub fn is_member(sets: &[u8; 256], bit: u8, byte: u8) -> bool {
    sets[byte as usize] & bit != 0
}

/// The state that `byte` leads to. `literals` has two bytes for each state: the one that it reads,
/// and the next state.
#[inline(always)]
pub fn literal_step(literals: &[u8], state: u32, byte: u8) -> u32 {
    match literals.get((state as usize).wrapping_mul(2)..) {
        Some(&[wanted, next, ..]) if wanted == byte => next.into(),
        _ => 0,
    }
}

/// A machine that is not given its input, but asks for it. In each state that it enters, the start
/// included, it calls the function with that state. It stops at a byte that rules out a match, or
/// when it gets `None`, and tells whether it has read a word.
pub type PullMachine = fn(&mut dyn FnMut(StateId) -> Option<u8>) -> bool;
