//! The code of a character by its first two bytes, where those decide it.

use kleene_runtime::generated::{COMMON_PAIRS, Pairs, Trie};

use super::bytes::u16_bytes;
use super::trie::{code_of, find_or_append};
use crate::arena::Arena;
use crate::dfa::alphabet::Alphabet;

/// The codes of the characters that start with one byte, by the low six bits of their second byte.
pub type PairCodes = [u8; 64];

/// The codes for each first byte. An ASCII character gets the code of its class, like any other.
pub fn pair_codes(alphabet: &Alphabet) -> Vec<PairCodes> {
    // Two bytes are the whole of a character up to U+07FF.
    let classes = alphabet.classes_up_to(0x7FF);
    let blocks = block_codes(alphabet);
    let codes_after = |first: usize| match first {
        ..0x80 => [code_of(classes[first]); 64],
        // Continuation bytes, and two bytes that valid text never holds.
        0x80..0xC2 => [Trie::IDLE; 64],
        0xC2..0xE0 => {
            let classes = &classes[(first & 0x1F) << 6..];
            std::array::from_fn(|second| code_of(classes[second]))
        }
        0xE0..0xF0 => std::array::from_fn(|second| blocks[(first & 0x0F) << 6 | second]),
        _ => [Pairs::UNDECIDED; 64],
    };
    (0..256).map(codes_after).collect()
}

/// For each block of 64 characters below U+10000, its code if they are all in one class. The first
/// two of a character's three bytes tell its block.
fn block_codes(alphabet: &Alphabet) -> [u8; 1024] {
    let mut blocks = [Pairs::UNDECIDED; 1024];
    for (first, last, class) in alphabet.runs() {
        if first > 0xFFFF {
            break;
        }
        let start = first.div_ceil(64) as usize;
        let end = (last.min(0xFFFF) as usize + 1) / 64;
        if start < end {
            blocks[start..end].fill(code_of(class));
        }
    }
    blocks
}

/// The pairs that go with `trie`.
pub fn pairs<'a>(alphabet: &Alphabet, trie: &Trie<'_>, arena: &'a Arena) -> &'a Pairs<'a> {
    match trie.kind_classes {
        Some(_) => &COMMON_PAIRS,
        None => arena.alloc(share_lists(&pair_codes(alphabet), arena)),
    }
}

/// The codes for each first byte, with equal lists stored once.
pub(super) fn share_lists<'a>(lists: &[PairCodes], arena: &'a Arena) -> Pairs<'a> {
    let mut shared = Vec::new();
    let mut starts = Vec::new();
    for codes in lists {
        let number = find_or_append(&mut shared, codes);
        starts.push((number * codes.len()) as u16);
    }
    let start_bytes = arena.alloc([0; 512]);
    start_bytes.copy_from_slice(&u16_bytes(starts));
    Pairs { starts: start_bytes, codes: arena.slice(&shared) }
}
