//! Cutting text between characters.

use kleene_runtime::table::utf8::is_continuation;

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
    #[test]
    fn every_character_is_split_off() {
        for c in '\0'..=char::MAX {
            let mut buffer = [0; 4];
            assert_eq!(
                super::split_first(c.encode_utf8(&mut buffer).as_bytes()),
                Some((c.into(), &[][..]))
            );
        }
    }
}
