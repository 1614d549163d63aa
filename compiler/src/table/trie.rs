//! The quick form of the classes past ASCII: a [`Trie`] from characters to one-byte codes.

use kleene_runtime::table::{ClassId, Trie};

use crate::arena::Arena;
use crate::dfa::alphabet::Alphabet;

/// The most classes that can have codes. There are 128 codes past ASCII.
pub(super) const MAX_CLASSES: usize = 128;
/// The characters in a block, and so the codes in a leaf.
const LEAF_LEN: usize = 64;

/// The code of the characters past ASCII that are in `class`.
fn code_of(class: ClassId) -> u8 {
    Trie::FIRST_CLASS | class.0 as u8
}

/// The trie whose direct part ends at `direct`, or `None` if there are more classes than codes or
/// more different leaves than a byte can number.
pub fn own_trie<'a>(alphabet: &Alphabet, direct: usize, arena: &'a Arena) -> Option<Trie<'a>> {
    if alphabet.class_count() > MAX_CLASSES {
        return None;
    }
    let codes = all_codes(alphabet);
    let mut leaves = codes[..direct].to_vec();
    let mut index = [0; 1024];
    let mut leaf = 0;
    for (block, wanted) in codes.chunks(LEAF_LEN).enumerate() {
        if block < direct / LEAF_LEN {
            leaf = block;
        } else if wanted != &leaves[LEAF_LEN * leaf..][..LEAF_LEN] {
            // Most blocks are like the one before, so this search is seldom needed.
            leaf = find_or_append(&mut leaves, wanted);
        }
        index[block] = u8::try_from(leaf).ok()?;
    }
    Some(Trie {
        index: arena.alloc(index),
        leaves: arena.slice(&leaves),
        direct: direct as u32,
        kind_classes: None,
    })
}

/// The code of each character below U+10000, and of each stand-in.
fn all_codes(alphabet: &Alphabet) -> Vec<u8> {
    let mut codes: Vec<u8> = (0..0x80).collect();
    for (first, last, class) in alphabet.runs() {
        if first > 0xFFFF {
            break;
        }
        if last >= 0x80 {
            let len = last.min(0xFFFF) as usize + 1 - codes.len();
            // Unoptimised, this fills memory many times as quickly as `resize`.
            codes.append(&mut vec![code_of(class); len]);
        }
    }
    for code in Trie::FIRST_CLASS..=u8::MAX {
        codes[usize::from(Trie::STAND_INS) + usize::from(code)] = code;
    }
    codes
}

/// The number of `leaf` among `leaves`, which all have its length. It is appended if it is new.
fn find_or_append(leaves: &mut Vec<u8>, leaf: &[u8]) -> usize {
    if let Some(number) = leaves.chunks_exact(leaf.len()).rposition(|known| known == leaf) {
        return number;
    }
    leaves.extend_from_slice(leaf);
    leaves.len() / leaf.len() - 1
}
