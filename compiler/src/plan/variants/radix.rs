//! Whether a pattern says that the digits of a group are not decimal.

use super::groups::FieldGroup;
use super::prefix::{Radix, scan_prefixes, symbols_of};
use super::texts::{GroupTexts, bytes_in};
use crate::ByteSet;
use crate::dfa::StateId;
use crate::syntax::Tree;

/// What says so.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum RadixEvidence {
    /// The group's own digits, as in `([0-9a-f]+)`.
    Digits,
    /// A prefix before the group, as in `0x(\w+)`.
    PrefixBefore,
    /// A prefix in the group, as in `(0x\w+)`.
    PrefixInside,
}

/// The radix that the pattern suggests for a group that can hold the `texts`.
pub fn suggested_radix(group: &FieldGroup, texts: &GroupTexts) -> Option<(Radix, RadixEvidence)> {
    if let Some(radix) = scan_prefixes(&group.body).first {
        return Some((radix, RadixEvidence::PrefixInside));
    }
    if is_hexadecimal(&group.body) {
        return Some((Radix::Hexadecimal, RadixEvidence::Digits));
    }
    if let Some(radix) = group.prefix {
        // A lone digit has the same value in every radix.
        let has_letters = letters(bytes_in(&group.body)).intersects(ByteSet::range(b'a', b'f'));
        let matters = has_letters || has_adjacent(texts, |digits| digits.count() > 0);
        return matters.then_some((radix, RadixEvidence::PrefixBefore));
    }
    let all_digits = bytes_in(&group.body).intersection(digits_below(10));
    let radix = [Radix::Binary, Radix::Octal].into_iter().find(|&radix| {
        // `1[0-7]` is a range of decimal numbers, so two digits in a row must take every value.
        let wanted = digits_below(radix as u8);
        all_digits == wanted && has_adjacent(texts, |digits| digits == wanted)
    })?;
    Some((radix, RadixEvidence::Digits))
}

/// Whether the letters of the whole group, or of a class of digits in it, are those from `a` to `f`,
/// perhaps with the `x` of a prefix. Neither `\w+` nor `[0-9]+(e[0-9])?` is hexadecimal.
fn is_hexadecimal(body: &Tree) -> bool {
    let digits = ByteSet::range(b'a', b'f');
    let with_prefix = digits.union(ByteSet::single(b'x'));
    let has_its_letters = |bytes| [digits, with_prefix].contains(&letters(bytes));
    let mut classes = body.nodes().flat_map(symbols_of);
    has_its_letters(bytes_in(body))
        || classes.any(|bytes| bytes.intersects(digits_below(10)) && has_its_letters(bytes))
}

/// The ASCII letters among the bytes, in lower case.
fn letters(bytes: ByteSet) -> ByteSet {
    let mut letters = ByteSet::default();
    if bytes.intersects(ByteSet::range(b'A', b'z')) {
        let is_held =
            |&letter: &u8| bytes.contains(letter) || bytes.contains(letter.to_ascii_uppercase());
        (b'a'..=b'z').filter(is_held).for_each(|letter| letters.insert(letter));
    }
    letters
}

fn digits_below(radix: u8) -> ByteSet {
    ByteSet::range(b'0', b'0' + radix - 1)
}

/// Whether a text has two digits in a row, where the digits that can stand in each place pass `test`.
fn has_adjacent(texts: &GroupTexts, test: impl Fn(ByteSet) -> bool) -> bool {
    let passes = |state: StateId| {
        let digits = (b'0'..=b'9').filter(|&digit| !texts.step(state, digit).is_dead());
        test(digits.map(ByteSet::single).fold(ByteSet::default(), ByteSet::union))
    };
    let mut firsts = texts.dfa.graph.live_states().filter(|&state| passes(state));
    firsts.any(|state| (b'0'..=b'9').any(|digit| passes(texts.step(state, digit))))
}
