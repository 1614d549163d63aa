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
//! Rule 1 is both the state after the sign and the second test of the start. An accepting state
//! that reads nothing needs no rule: any number past the last rule stands for it.

use kleene_runtime::Target;
use kleene_runtime::table::utf8::Validity;

/// The place in a rule of the lowest byte of its range.
const FIRST: usize = 0;
/// The place of the highest byte less the lowest.
const SPAN: usize = 1;
/// The place of the state that a byte in the range leads to.
const NEXT: usize = 2;
/// The place of the link. Its lowest bit says whether the state that starts with this rule accepts.
/// The other seven are the distance forwards to the rule to try otherwise, or 0 to reject.
const LINK: usize = 3;

/// A DFA over bytes. Each rule is `[first, span, next, link]`.
#[derive(Clone, Copy, Debug)]
pub struct Rules<'a>(pub &'a [[u8; 4]]);

impl Rules<'_> {
    /// Valid UTF-8, in less flash than the standard library's check takes.
    #[rustfmt::skip]
    const UTF8: Rules<'static> = Rules(&[
        // 0 to 7: between characters.
        [0x00, 0x7F, 0, 3],
        [0xC2, 0x1D, 8, 2],
        [0xE0, 0x00, 11, 2],
        [0xED, 0x00, 12, 2],
        [0xE1, 0x0E, 9, 2],
        [0xF0, 0x00, 13, 2],
        [0xF4, 0x00, 14, 2],
        [0xF1, 0x02, 10, 0],
        // 8 to 10: one to three bytes are missing.
        [0x80, 0x3F, 0, 0],
        [0x80, 0x3F, 8, 0],
        [0x80, 0x3F, 9, 0],
        // 11 to 14: the second bytes that have a narrower range.
        [0xA0, 0x1F, 8, 0],
        [0x80, 0x1F, 8, 0],
        [0x90, 0x2F, 9, 0],
        [0x80, 0x0F, 9, 0],
    ]);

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
            at = rule[NEXT].into();
            input = rest;
        } else if rule[LINK] >> 1 == 0 {
            return false;
        } else {
            // Links only lead forwards, so a byte meets each rule at most once.
            at += usize::from(rule[LINK] >> 1);
        }
    }
    input.is_empty()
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
        let rules = Rules(&[[b'-', 0, 1, 2], [b'0', 9, 2, 0], [b'0', 9, 2, 1]]);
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
