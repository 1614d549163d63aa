//! A small matcher for bare metal: lists of range tests, with no class map and no table.
//!
//! A *rule* says: if the byte is in this range, consume it and go to that state; otherwise try a
//! later rule, or reject. A state is the number of its first rule, and the start is 0. `-?[0-9]+`
//! takes three rules of four bytes each:
//!
//! ```text
//! rule   range   go to   otherwise    accepts
//!  0     -       1       try rule 1   no
//!  1     0-9     2       reject       no
//!  2     0-9     2       reject       yes
//! ```
//!
//! Rule 1 is both the state after the sign and the second test of the start. Any number past
//! the last rule rejects.

use core::ops::RangeInclusive;

use kleene_runtime::Target;
use kleene_runtime::table::utf8::Validity;

/// The place in a rule of the lowest byte of its range.
const FIRST: usize = 0;
/// The place of the highest byte less the lowest.
const SPAN: usize = 1;
/// The place of the state that a byte in the range leads to.
const NEXT: usize = 2;
/// The place of the link. Its lowest bit says whether the state that starts with this rule accepts.
/// The other seven are the rule to try otherwise.
const LINK: usize = 3;

/// A DFA over bytes. Each rule is `[first, span, next, link]`.
#[derive(Clone, Copy, Debug)]
pub struct Rules<'a>(pub &'a [[u8; 4]]);

impl Rules<'_> {
    /// A number that is past the last rule, whatever their count.
    pub const REJECT: u8 = 0x7F;

    /// Valid UTF-8, in less flash than the standard library's check takes.
    const UTF8: Rules<'static> = Rules(&[
        // 0 to 7: between characters.
        Self::rule(0x00..=0x7F, 0, 1, true),
        Self::rule(0xC2..=0xDF, 8, 2, false),
        Self::rule(0xE0..=0xE0, 11, 3, false),
        Self::rule(0xED..=0xED, 12, 4, false),
        Self::rule(0xE1..=0xEF, 9, 5, false),
        Self::rule(0xF0..=0xF0, 13, 6, false),
        Self::rule(0xF4..=0xF4, 14, 7, false),
        Self::rule(0xF1..=0xF3, 10, Self::REJECT, false),
        // 8 to 10: one to three bytes are missing.
        Self::rule(0x80..=0xBF, 0, Self::REJECT, false),
        Self::rule(0x80..=0xBF, 8, Self::REJECT, false),
        Self::rule(0x80..=0xBF, 9, Self::REJECT, false),
        // 11 to 14: the second bytes that have a narrower range.
        Self::rule(0xA0..=0xBF, 8, Self::REJECT, false),
        Self::rule(0x80..=0x9F, 8, Self::REJECT, false),
        Self::rule(0x90..=0xBF, 9, Self::REJECT, false),
        Self::rule(0x80..=0x8F, 9, Self::REJECT, false),
    ]);

    /// A rule. `otherwise` must be a later one, or [`REJECT`](Self::REJECT).
    pub const fn rule(
        range: RangeInclusive<u8>,
        next: u8,
        otherwise: u8,
        accepts: bool,
    ) -> [u8; 4] {
        [*range.start(), *range.end() - *range.start(), next, otherwise << 1 | accepts as u8]
    }

    /// The bytes of data.
    pub const fn size(self) -> usize {
        size_of_val(self.0)
    }

    /// Whether the rules accept `input`.
    #[inline(always)]
    pub fn accepts(self, input: &[u8]) -> bool {
        walk(input, self.0)
    }
}

/// The interpreter, which all patterns share. Three things about it save flash:
///
/// - The input comes first, so a matcher can pass its own arguments on in the same registers.
/// - It has no `inline` attribute, so a build for size inlines it exactly if it has one caller.
/// - A rule is indexed and not destructured, so each byte is loaded only where it is used.
fn walk(mut input: &[u8], rules: &[[u8; 4]]) -> bool {
    let mut at = 0;
    while let Some(rule) = rules.get(at) {
        let [byte, rest @ ..] = input else { return rule[LINK] & 1 != 0 };
        // A byte below the range wraps round to a large number, so one comparison tests both ends.
        if u32::from(*byte).wrapping_sub(rule[FIRST].into()) <= rule[SPAN].into() {
            (at, input) = (rule[NEXT].into(), rest);
        } else {
            // Links only lead forwards, so a byte meets each rule at most once.
            at = usize::from(rule[LINK] >> 1);
        }
    }
    false
}

/// Whether `input` is UTF-8. This is the second pass after a matcher that assumed so.
#[inline(always)]
pub fn is_valid(input: &[u8], validity: Validity) -> bool {
    match validity {
        Validity::Valid => true,
        Validity::Unknown if Target::IS_HOSTED => core::str::from_utf8(input).is_ok(),
        Validity::Unknown => Rules::UTF8.accepts(input),
    }
}

#[cfg(test)]
mod tests {
    use super::Rules;

    #[test]
    fn the_rules_in_the_header_match_integers() {
        let rules = [
            Rules::rule(b'-'..=b'-', 1, 1, false),
            Rules::rule(b'0'..=b'9', 2, Rules::REJECT, false),
            Rules::rule(b'0'..=b'9', 2, Rules::REJECT, true),
        ];
        let rules = Rules(&rules);
        assert!(["7", "-7", "2024"].iter().all(|word| rules.accepts(word.as_bytes())));
        assert!(!["", "-", "--7", "7-"].iter().any(|word| rules.accepts(word.as_bytes())));
    }

    #[test]
    fn the_rules_for_utf8_agree_with_the_standard_library() {
        for [a, b] in (0..=u16::MAX).map(u16::to_be_bytes) {
            for tail in [[0x80, 0xBF], [0xBF, 0x80], [0x7F, 0x80], [0x80, 0xC0]] {
                let bytes = [a, b, tail[0], tail[1]];
                for input in (0..=4).map(|len| &bytes[..len]) {
                    let expected = core::str::from_utf8(input).is_ok();
                    assert_eq!(Rules::UTF8.accepts(input), expected, "{input:X?}");
                }
            }
        }
    }
}
