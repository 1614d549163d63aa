//! A two-level table from characters to codes, for targets where speed counts for more than size.

use super::byte_at;

/// Maps each character below U+10000 to a one-byte code: itself if it is ASCII, and otherwise
/// `0x80` plus its class. The surrogate `0xD800 + code` stands for any character with that code.
#[derive(Clone, Copy, Debug)]
pub struct Trie<'a> {
    /// The leaf of each 64 code points.
    pub index: &'a [u8; 1024],
    /// The codes, 64 to a leaf.
    pub leaves: &'a [u8],
    /// The characters below this multiple of 256 index `leaves` directly.
    pub direct: u32,
}

impl Trie<'_> {
    /// The surrogate that stands for code 0.
    pub const STAND_INS: u16 = 0xD800;

    /// The code of no class, which moves no state.
    pub const IDLE: u8 = 0xFF;

    #[inline(always)]
    pub const fn code(&self, unit: u16) -> u8 {
        let leaf = self.index[unit as usize >> 6] as usize;
        byte_at(self.leaves, leaf << 6 | unit as usize & 63)
    }
}
