//! UTF-8: a decoder that takes a byte at a time, and one for a whole character.

/// What is known about an input's encoding.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Validity {
    /// It came from a `str`.
    Valid,
    /// It came from a byte slice.
    Unknown,
}

/// What one more byte amounts to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Decoded {
    /// A whole character.
    Char(u32),
    /// The start of a character.
    Pending,
    /// The start of no character.
    Invalid,
}

/// The part of a character read so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Decoder {
    /// The code point's bits so far, which the bytes to come will shift into place.
    bits: u32,
    /// The bytes that are still to come.
    missing: u8,
    /// The range of the next byte.
    low: u8,
    high: u8,
}

impl Decoder {
    /// The decoder between two characters.
    pub const IDLE: Self = Self { bits: 0, missing: 0, low: 0, high: 0 };

    /// Whether a character is unfinished.
    #[inline(always)]
    pub const fn is_pending(self) -> bool {
        self.missing != 0
    }

    /// The decoder in the upper three bytes of a word, which are zero between two characters.
    #[inline(always)]
    pub(crate) const fn pack(self) -> u32 {
        let Self { bits, missing, low, high } = self;
        // The low end of a range is a multiple of 16, and the high end is one less than one.
        let range = (low & 0x30) | (high >> 2 & 0x0C);
        if self.is_pending() { bits << 16 | ((range | missing) as u32) << 8 } else { 0 }
    }

    /// The inverse of [`pack`](Self::pack), whatever the lowest byte is.
    #[inline(always)]
    pub(crate) const fn unpack(word: u32) -> Self {
        let shape = (word >> 8) as u8;
        Self {
            bits: word >> 16,
            missing: shape & 3,
            low: 0x80 | (shape & 0x30),
            high: 0x8F | (shape & 0x0C) << 2,
        }
    }

    /// Reads a byte. An error is reported at the first byte that rules out every character.
    #[inline]
    pub const fn push(&mut self, byte: u8) -> Decoded {
        if !self.is_pending() {
            return self.begin(byte);
        }
        if byte < self.low || byte > self.high {
            self.missing = 0;
            return Decoded::Invalid;
        }
        let bits = self.bits << 6 | (byte & 0x3F) as u32;
        *self = Self { bits, missing: self.missing - 1, low: 0x80, high: 0xBF };
        if self.is_pending() { Decoded::Pending } else { Decoded::Char(bits) }
    }

    /// Reads the first byte of a character.
    #[inline(always)]
    const fn begin(&mut self, byte: u8) -> Decoded {
        match byte {
            0..0x80 => return Decoded::Char(byte as u32),
            0xC2..0xF5 => {}
            _ => return Decoded::Invalid,
        }
        // The narrower ranges refuse overlong forms, surrogates and code points past U+10FFFF.
        let (low, high) = match byte {
            0xE0 => (0xA0, 0xBF),
            0xED => (0x80, 0x9F),
            0xF0 => (0x90, 0xBF),
            0xF4 => (0x80, 0x8F),
            _ => (0x80, 0xBF),
        };
        let missing = 1 + (byte >= 0xE0) as u8 + (byte >= 0xF0) as u8;
        *self = Self { bits: byte as u32 & 0x3F >> missing, missing, low, high };
        Decoded::Pending
    }

    /// The first and the last character that begin with the bytes of an unfinished one.
    #[inline]
    pub const fn completions(self) -> (u32, u32) {
        let later_bits = 6 * self.missing.saturating_sub(1) as u32;
        let lowest = self.bits << 6 | (self.low & 0x3F) as u32;
        let highest = self.bits << 6 | (self.high & 0x3F) as u32;
        (lowest << later_bits, ((highest + 1) << later_bits) - 1)
    }
}

/// Whether a byte continues a character. Those bytes, `0x80..0xC0`, are the lowest as `i8`s.
#[inline]
pub const fn is_continuation(byte: u8) -> bool {
    (byte as i8) < -0x40
}

/// The first character of `input`, unless it is invalid or cut short.
pub fn first_char(input: &[u8]) -> Option<char> {
    char::from_u32(split_char(input)?.0)
}

/// The code point of [`first_char`], and the bytes after it. With all the bytes at hand, this takes half the code of a
/// [`Decoder`].
#[inline]
pub fn split_char(input: &[u8]) -> Option<(u32, &[u8])> {
    let (&lead, mut rest) = input.split_first()?;
    match lead {
        0..0x80 => return Some((lead.into(), rest)),
        0xC2..0xF5 => {}
        _ => return None,
    }
    // After its highest bit, the leading byte has a one for each byte that follows. `marker` is the
    // place of the next such bit, and so also the least number that the bytes so far cannot hold.
    let mut bits = u32::from(lead);
    let mut marker = 0x40;
    while bits & marker != 0 {
        let (&byte, after) = rest.split_first().filter(|(byte, _)| is_continuation(**byte))?;
        bits = bits << 6 | u32::from(byte & 0x3F);
        marker <<= 5;
        rest = after;
    }
    let code_point = bits & (marker - 1);
    let is_overlong = code_point < marker >> 5;
    let is_surrogate = code_point >> 11 == 0xD800 >> 11;
    if is_overlong || is_surrogate || code_point >> 16 > 0x10 {
        return None;
    }
    Some((code_point, rest))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_character_decodes() {
        for c in '\0'..=char::MAX {
            let mut buffer = [0; 4];
            let bytes = c.encode_utf8(&mut buffer).as_bytes();
            let mut decoder = Decoder::IDLE;
            let decoded = bytes.iter().fold(Decoded::Pending, |_, &byte| decoder.push(byte));
            assert_eq!(decoded, Decoded::Char(c as u32));
            assert_eq!(split_char(bytes), Some((c as u32, &[][..])));
        }
    }

    #[test]
    fn an_unfinished_character_knows_its_first_and_last_completion() {
        let mut expected = alloc::collections::BTreeMap::new();
        // Between them, these begin and end each block of 64 characters.
        for c in ('\u{80}'..=char::MAX).filter(|&c| matches!(c as u32 % 64, 0 | 63)) {
            let bytes = c.encode_utf8(&mut [0; 4]).as_bytes().to_vec();
            for len in 1..bytes.len() {
                expected.entry(bytes[..len].to_vec()).or_insert((c as u32, 0)).1 = c as u32;
            }
        }
        for (start, range) in expected {
            let mut decoder = Decoder::IDLE;
            assert!(start.iter().all(|&byte| decoder.push(byte) == Decoded::Pending));
            assert_eq!(decoder.completions(), range, "{start:02X?}");
        }
    }

    #[test]
    fn the_first_character_is_that_of_the_standard_library() {
        for [a, b] in (0x7F00..=u16::MAX).map(u16::to_be_bytes) {
            for bytes in [[a, b, 0x80, 0xBF], [a, b, 0xBF, 0x7F], [a, b, 0xC0, 0x80]] {
                for input in (1..=4).map(|len| &bytes[..len]) {
                    let expected = input.utf8_chunks().next().unwrap().valid().chars().next();
                    assert_eq!(
                        split_char(input).map(|it| it.0),
                        expected.map(u32::from),
                        "{input:02X?}"
                    );
                }
            }
        }
    }

    #[test]
    fn two_bytes_decide_as_the_standard_library_does() {
        for bytes in (0x8000..=u16::MAX).map(u16::to_be_bytes) {
            let mut decoder = Decoder::IDLE;
            let invalid = bytes.iter().any(|&byte| decoder.push(byte) == Decoded::Invalid);
            let expected = core::str::from_utf8(&bytes).is_err_and(|e| e.error_len().is_some());
            assert_eq!(invalid, expected, "{bytes:02X?}");
        }
    }
}
