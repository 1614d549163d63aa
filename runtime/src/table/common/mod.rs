//! The tables of `\w`, `\d` and `\s`, which a program holds once however many patterns use them.
//!
//! Past ASCII, most patterns tell apart only a few *kinds* of character: digits, other word
//! characters, spaces, the two letters that `(?i)s` and `(?i)k` take in, and all the rest. The trie
//! here gives the kind of a character, and a pattern adds eight bytes with its class for each kind.
//!
//! The `regex-syntax` in a user's build may follow another version of Unicode than these tables do.
//! So the compiler compares them with each pattern's own classes, and emits tables of its own for a
//! pattern that they do not fit.
//!
//! The data is written and checked by the test in `compiler/src/table/common.rs`. It is in statics,
//! because rustc copies a constant's data into each codegen unit that uses it.

use super::char_set::CharSet;
use super::trie::Trie;

/// Declares a static with the bytes of each file.
macro_rules! data {
    ($($name:ident = $file:literal;)*) => {$(
        static $name: [u8; include_bytes!($file).len()] = *include_bytes!($file);
    )*};
}

data! {
    WORD = "word.bin";
    DIGIT = "digit.bin";
    SPACE = "space.bin";
    TRIE_INDEX = "trie_index.bin";
    TRIE_LEAVES = "trie_leaves.bin";
}

impl CharSet<'static> {
    /// `\w`.
    pub const WORD: Self = Self(&WORD);
    /// `\d`.
    pub const DIGIT: Self = Self(&DIGIT);
    /// `\s`.
    pub const SPACE: Self = Self(&SPACE);
}

impl Trie<'static> {
    /// The end of the common trie's direct part. It takes in the alphabetic scripts and their
    /// punctuation.
    pub const COMMON_DIRECT: u32 = 0x2200;

    /// The common trie, for a pattern that has these classes for the kinds.
    pub const fn common(kind_classes: [u8; Trie::KINDS]) -> Self {
        Self {
            index: &TRIE_INDEX,
            leaves: &TRIE_LEAVES,
            direct: Self::COMMON_DIRECT,
            kind_classes: Some(kind_classes),
        }
    }
}
