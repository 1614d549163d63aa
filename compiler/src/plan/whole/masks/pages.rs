//! The tables with which a program reads text that is not ASCII without decoding it.
//!
//! The program's sets hold codes. At run time there are then no codes, but only a number below 128
//! for each character: the character itself, its leading byte, or its place on a page. So each set is
//! translated once for each kind of number, and the translations for one kind are a *group* of nibble
//! tables.

use kleene_kernels::generated::{CHAR_MASK_GROUPS, MAX_CHAR_MASK_SETS, Reading};

use super::store::MaskPlan;
use crate::arena::Arena;
use crate::dfa::alphabet::{Alphabet, ClassId};

/// Most patterns that say `\w` and no other Unicode class expect ASCII. Only one with as few sets as
/// an identifier has is given these kilobytes.
const MAX_SETS_WITH_WORDS: usize = 3;

/// The class of the characters that start with one byte, by the low six bits of their second byte.
/// It is `None` where those two bytes do not decide it.
type BySecondByte = [Option<ClassId>; 64];

/// The tables, or `None` if they do not suit the pattern.
pub fn pages<'a>(alphabet: &Alphabet, masks: MaskPlan<'_>, arena: &'a Arena) -> Option<&'a [u8]> {
    // Only text that would otherwise be decoded gains by them.
    let trie = masks.program.text.trie().filter(|_| masks.program.reading == Reading::Chars)?;
    let tells_letters_apart = alphabet.class('я'.into()) != alphabet.class('—'.into());
    let max_sets = match trie.kind_classes {
        None => MAX_CHAR_MASK_SETS,
        Some(_) if tells_letters_apart => MAX_SETS_WITH_WORDS,
        // A pattern that says only `\d` or `\s` expects ASCII.
        Some(_) => return None,
    };
    if masks.sets.len() > max_sets {
        return None;
    }

    let code = |class: ClassId| trie.first_class_code() + class.0 as u8;
    let mut groups: Vec<Vec<Option<u8>>> = vec![(0..0x80).map(Some).collect()];
    for classes in groups_past_ascii(alphabet) {
        groups.push(classes.into_iter().map(|class| class.map(code)).collect());
    }
    let mut tables = Vec::new();
    for codes in groups {
        tables.extend(nibble_table(&codes, |_| true).map(|settled| !settled));
        for set in masks.sets {
            tables.extend(nibble_table(&codes, |code| set.contains(code)));
        }
    }
    debug_assert_eq!(tables.len(), CHAR_MASK_GROUPS * (1 + masks.sets.len()) * 16);
    Some(arena.slice(&tables))
}

/// For the leading bytes and for each page, the class of each of its 128 numbers.
fn groups_past_ascii(alphabet: &Alphabet) -> Vec<Vec<Option<ClassId>>> {
    let by_lead = classes_by_two_bytes(alphabet);
    let by_lead_alone =
        |classes: &BySecondByte| classes[0].filter(|_| *classes == [classes[0]; 64]);
    // The numbers below 64 are those of continuation bytes.
    let mut leading = vec![None; 64];
    leading.extend(by_lead.iter().map(by_lead_alone));
    let mut groups = vec![leading];
    groups.extend(by_lead.chunks(2).map(|page| page.as_flattened().to_vec()));
    groups
}

/// The classes for each leading byte from `0xC0` on.
fn classes_by_two_bytes(alphabet: &Alphabet) -> Vec<BySecondByte> {
    // Two bytes are the whole of a character up to U+07FF.
    let classes = alphabet.classes_up_to(0x7FF);
    let blocks = block_classes(alphabet);
    let after = |lead: usize| match lead {
        0xC2..0xE0 => std::array::from_fn(|second| Some(classes[(lead & 0x1F) << 6 | second])),
        0xE0..0xF0 => std::array::from_fn(|second| blocks[(lead & 0x0F) << 6 | second]),
        _ => [None; 64],
    };
    (0xC0..=0xFF).map(after).collect()
}

/// For each block of 64 characters below U+10000, its class if it has only one. The first two of a
/// character's three bytes tell its block.
fn block_classes(alphabet: &Alphabet) -> [Option<ClassId>; 1024] {
    let mut blocks = [None; 1024];
    for (first, last, class) in alphabet.runs().take_while(|&(first, ..)| first <= 0xFFFF) {
        let start = first.div_ceil(64) as usize;
        let end = (last.min(0xFFFF) as usize + 1) / 64;
        if start < end {
            blocks[start..end].fill(Some(class));
        }
    }
    blocks
}

/// The nibble table of the numbers that have a code, and whose code is `wanted`.
fn nibble_table(codes: &[Option<u8>], wanted: impl Fn(u8) -> bool) -> [u8; 16] {
    let mut table = [0; 16];
    for (number, code) in codes.iter().enumerate() {
        if code.is_some_and(&wanted) {
            table[number & 15] |= 1 << (number >> 4);
        }
    }
    table
}
