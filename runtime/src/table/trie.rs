//! A two-level table from characters to codes, for targets where speed counts for more than size.
//!
//! A *code* is one byte that stands for a character, so that a kernel made for bytes can read any
//! text. An ASCII character is its own code, and the code of any other is `0x80` plus its class.
//! The trie that patterns share (see `common`) cannot know their classes. Its first codes stand for
//! kinds of character, and those of the classes come after them.
//!
//! The characters below U+10000 are cut into 1,024 blocks of 64. The codes of a block are a *leaf*,
//! and blocks with the same codes share one.

use super::read::byte_at;

/// The code of each character below U+10000.
#[derive(Clone, Copy, Debug)]
pub struct Trie<'a> {
    /// The number of each block's leaf.
    pub index: &'a [u8; 1024],
    /// The codes, 64 to a leaf.
    pub leaves: &'a [u8],
    /// Below this multiple of 256, no leaf is shared, and a character can index `leaves` directly.
    pub direct: u32,
    /// For the common trie, the pattern's class for each kind of character.
    pub kind_classes: Option<[u8; Trie::KINDS]>,
}

impl Trie<'_> {
    /// The first code past ASCII.
    pub const FIRST_CLASS: u8 = 0x80;

    /// The codes that the common trie keeps for kinds. It is a power of two, so that a mask bounds
    /// an index.
    pub const KINDS: usize = 8;

    /// No text holds a surrogate, so their entries are free: the trie maps `STAND_INS + code` to
    /// `code`. That lets a character above U+FFFF, once its code is known, travel in 16 bits.
    pub const STAND_INS: u16 = 0xD800;

    /// The code of a character or a stand-in.
    #[inline(always)]
    pub const fn code(&self, unit: u16) -> u8 {
        let leaf = self.index[unit as usize >> 6] as usize;
        byte_at(self.leaves, leaf << 6 | unit as usize & 63)
    }

    /// The class of a character past ASCII.
    #[inline(always)]
    pub const fn class(&self, unit: u16) -> u8 {
        let number = self.code(unit) & !Self::FIRST_CLASS;
        match &self.kind_classes {
            Some(classes) => classes[number as usize % Self::KINDS],
            None => number,
        }
    }

    /// The code of class 0. Those of the other classes follow it.
    #[inline(always)]
    pub const fn first_class_code(&self) -> u8 {
        match self.kind_classes {
            Some(_) => Self::FIRST_CLASS + Self::KINDS as u8,
            None => Self::FIRST_CLASS,
        }
    }
}
