//! The smallest matcher: a graph of range tests, with no class map.

use crate::table::utf8::Validity;

/// A DFA over bytes, in which a state is the number of its first rule. The start is 0, and a state
/// past the last rule accepts and reads nothing.
///
/// A rule has four bytes:
///
/// | Byte | Meaning |
/// |---|---|
/// | 0 | the first byte of a range |
/// | 1 | the range's length less one |
/// | 2 | the state for a byte in the range |
/// | 3 | twice the distance to the rule to try otherwise (0 rejects), plus 1 if the state accepts |
#[derive(Clone, Copy, Debug)]
pub struct Rules<'a>(pub &'a [[u8; 4]]);

impl Rules<'_> {
    /// Valid UTF-8.
    #[rustfmt::skip]
    const UTF8: Rules<'static> = Rules(&[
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

    #[inline(always)]
    pub fn accepts(self, input: &[u8]) -> bool {
        walk(input, self.0)
    }
}

/// Shared by all patterns. With the input first, a matcher passes its own arguments on unmoved.
/// It has no `inline` attribute: a build for size inlines it exactly if it has one caller.
fn walk(mut input: &[u8], rules: &[[u8; 4]]) -> bool {
    let mut at = 0;
    // Indexed and not destructured, so that each byte is loaded where it is used. That saves
    // registers, and with them code.
    while let Some(rule) = rules.get(at) {
        let [byte, rest @ ..] = input else { return rule[3] & 1 != 0 };
        if u32::from(*byte).wrapping_sub(rule[0].into()) <= rule[1].into() {
            (at, input) = (rule[2].into(), rest);
        } else if rule[3] >> 1 == 0 {
            return false;
        } else {
            // Rules only defer forwards, which bounds the work for a byte whatever the data.
            at += usize::from(rule[3] >> 1);
        }
    }
    input.is_empty()
}

/// Whether `input` is UTF-8, for a matcher that assumed so.
#[inline(always)]
pub fn is_valid(input: &[u8], validity: Validity) -> bool {
    match validity {
        Validity::Valid => true,
        Validity::Unknown if crate::TUNED => core::str::from_utf8(input).is_ok(),
        Validity::Unknown => Rules::UTF8.accepts(input),
    }
}

#[cfg(test)]
mod tests {
    use super::Rules;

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
