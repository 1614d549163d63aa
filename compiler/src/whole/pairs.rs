//! The code of a character by its first two bytes, where those decide it.

use kleene_runtime::generated::{Pairs, Trie};

use crate::arena::Arena;
use crate::dfa::alphabet::Alphabet;
use crate::table::{code_of, find_or_append, u16_bytes};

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

/// [`pair_codes`] with equal lists shared, or `None` if they do not fit even so.
pub fn pairs<'a>(alphabet: &Alphabet, arena: &'a Arena) -> Option<Pairs<'a>> {
    let mut shared = Vec::new();
    let mut starts = Vec::new();
    for codes in &pair_codes(alphabet) {
        let number = find_or_append(&mut shared, codes);
        starts.push((number * codes.len()) as u16);
    }
    if shared.len() > Pairs::LEN {
        return None;
    }
    let start_bytes = arena.alloc([0; 512]);
    start_bytes.copy_from_slice(&u16_bytes(starts));
    let codes = arena.alloc([0; Pairs::LEN]);
    codes[..shared.len()].copy_from_slice(&shared);
    Some(Pairs { starts: start_bytes, codes })
}
