//! The code of one character.

use kleene_runtime::table::{CharClasses, Trie};

/// A character in 16 bits, or a stand-in for one that needs more, in little-endian order.
pub(super) type Unit = [u8; 2];

/// What a pattern needs to turn text into codes.
#[derive(Clone, Copy, Debug)]
pub struct TextCodes<'a> {
    pub classes: Option<&'a CharClasses<'a>>,
    /// A bit for each of the first 64 codes past ASCII: whether reading it twice leads from every
    /// state to where reading it once does.
    pub idempotent: u64,
}

impl<'a> TextCodes<'a> {
    /// The code of every character past ASCII where there is no trie, because they are all in one
    /// class. It is a leading byte, as it would be if the text were not decoded.
    pub(super) const ONLY_CLASS: u8 = 0xC2;

    #[inline(always)]
    pub fn trie(self) -> Option<&'a Trie<'a>> {
        self.classes?.trie.as_ref()
    }

    /// The unit of a character: itself if it fits, and otherwise the stand-in for its code.
    #[inline(always)]
    pub(super) fn unit(self, code_point: u32) -> Unit {
        let stand_in = |_| Trie::STAND_INS + u16::from(self.supplementary_code(code_point));
        u16::try_from(code_point).unwrap_or_else(stand_in).to_le_bytes()
    }

    /// The code of a character above U+FFFF, which the trie does not cover.
    #[cold]
    fn supplementary_code(self, code_point: u32) -> u8 {
        let (Some(classes), Some(trie)) = (self.classes, self.trie()) else {
            return Self::ONLY_CLASS;
        };
        // Input that has not been validated yet can decode to a number past the last character.
        let class = classes.class(code_point.min(char::MAX as u32));
        trie.first_class_code().wrapping_add(class.0 as u8)
    }

    pub(super) fn is_idempotent(self, code: u8) -> bool {
        let number = code.wrapping_sub(Trie::FIRST_CLASS);
        number < 64 && self.idempotent >> number & 1 != 0
    }
}
