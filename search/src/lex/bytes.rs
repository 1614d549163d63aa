//! Looking at a byte, from a lexer's own code.

/// The byte at `at`. Unlike `get`, this calls nothing in a debug build.
#[inline(always)]
pub const fn peek(input: &[u8], at: usize) -> Option<u8> {
    if at < input.len() { Some(input[at]) } else { None }
}

#[inline(always)]
pub const fn is_space(input: &[u8], at: usize) -> bool {
    matches!(peek(input, at), Some(b' '))
}
