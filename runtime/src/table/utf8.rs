//! UTF-8: a decoder that takes a byte at a time, and ways to cut input between characters.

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
    /// The code point's bits so far, in their final places.
    bits: u32,
    /// Six for each byte that is still to come.
    missing_bits: u8,
    /// The bytes of the whole character.
    len: u8,
}

impl Decoder {
    /// The decoder between two characters.
    pub const IDLE: Self = Self { bits: 0, missing_bits: 0, len: 0 };

    /// Whether a character is unfinished.
    #[inline]
    pub const fn is_pending(self) -> bool {
        self.missing_bits != 0
    }

    /// Reads a byte. An error is reported at the first byte that rules out every character.
    #[inline]
    pub const fn push(&mut self, byte: u8) -> Decoded {
        if self.is_pending() {
            if !is_continuation(byte) {
                return self.fail();
            }
            self.missing_bits -= 6;
            // The mask changes nothing, but it shows the optimiser that the shift cannot overflow.
            self.bits |= (byte as u32 & 0x3F) << (self.missing_bits & 31);
        } else {
            self.len = match byte {
                0..0x80 => return Decoded::Char(byte as u32),
                0xC2..0xE0 => 2,
                0xE0..0xF0 => 3,
                0xF0..0xF5 => 4,
                _ => return Decoded::Invalid,
            };
            self.missing_bits = 6 * (self.len - 1);
            self.bits = (byte as u32 & (0x7F >> self.len)) << self.missing_bits;
        }
        let (first, last) = self.completions();
        if first > last {
            self.fail()
        } else if self.is_pending() {
            Decoded::Pending
        } else {
            Decoded::Char(self.bits)
        }
    }

    /// The first and the last character that begin with the bytes read so far. If there is none,
    /// the first is greater than the last. This one test refuses overlong forms, surrogates and
    /// code points past U+10FFFF.
    #[inline]
    pub const fn completions(self) -> (u32, u32) {
        let (min, max) = match self.len {
            2 => (0x80, 0x7FF),
            3 if self.bits < 0xE000 => (0x800, 0xD7FF),
            3 => (0xE000, 0xFFFF),
            _ => (0x1_0000, 0x10_FFFF),
        };
        let highest = self.bits | ((1 << (self.missing_bits & 31)) - 1);
        let first = if self.bits < min { min } else { self.bits };
        let last = if highest > max { max } else { highest };
        (first, last)
    }

    const fn fail(&mut self) -> Decoded {
        *self = Self::IDLE;
        Decoded::Invalid
    }
}

/// Whether a byte continues a character. Those bytes, `0x80..0xC0`, are the lowest as `i8`s.
#[inline]
pub const fn is_continuation(byte: u8) -> bool {
    (byte as i8) < -0x40
}

/// The first character of `input`, unless it is invalid or cut short.
pub fn first_char(input: &[u8]) -> Option<char> {
    let mut decoder = Decoder::IDLE;
    for &byte in input {
        match decoder.push(byte) {
            Decoded::Char(code_point) => return char::from_u32(code_point),
            Decoded::Invalid => return None,
            Decoded::Pending => {}
        }
    }
    None
}

/// Splits off the first character of valid UTF-8, without checking it. Invalid input gives some
/// number below 2²¹, and a character that is cut short gives `None`.
#[inline(always)]
pub fn split_first(input: &[u8]) -> Option<(u32, &[u8])> {
    let bits = |byte: u8, count: u32| u32::from(byte) & ((1 << count) - 1);
    Some(match *input {
        [a @ ..0x80, ref rest @ ..] => (a.into(), rest),
        [a @ ..0xE0, b, ref rest @ ..] => (bits(a, 5) << 6 | bits(b, 6), rest),
        [a @ ..0xF0, b, c, ref rest @ ..] => {
            (bits(a, 4) << 12 | bits(b, 6) << 6 | bits(c, 6), rest)
        }
        [a, b, c, d, ref rest @ ..] => {
            (bits(a, 3) << 18 | bits(b, 6) << 12 | bits(c, 6) << 6 | bits(d, 6), rest)
        }
        _ => return None,
    })
}

/// Splits `input` at `at`, or up to three bytes earlier so as not to cut a character. If `at` is
/// past the end, the first part is all of the input.
#[inline]
pub fn split_near(input: &[u8], at: usize) -> (&[u8], &[u8]) {
    let is_boundary = |&at: &usize| input.get(at).is_none_or(|&byte| !is_continuation(byte));
    let cut = (at.saturating_sub(3)..=at).rev().find(is_boundary).unwrap_or(at);
    input.split_at_checked(cut).unwrap_or((input, &[]))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_character_decodes() {
        for c in '\0'..=char::MAX {
            let mut buffer = [0; 4];
            let bytes = c.encode_utf8(&mut buffer).as_bytes();
            assert_eq!(first_char(bytes), Some(c));
            assert_eq!(split_first(bytes), Some((c as u32, &[][..])));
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
