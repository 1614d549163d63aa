//! The data of the bit-mask kernel for text that is not ASCII.
//!
//! The program is that of `masks.rs`, over codes in place of bytes. At run time the kernel has no
//! codes, but only a number below 128 for each character: the character itself, its leading byte,
//! or its place on a page. So each of the program's sets is translated once for each kind of
//! number, and the translations for one kind are a *group* of nibble tables.

use kleene_runtime::generated::{CHAR_MASK_GROUPS, MaskOp, Pairs, Table};

use super::masks::{self, MaskProgram};
use super::short::MAX_STATES;
use crate::arena::Arena;
use crate::byte_set::ByteSet;
use crate::dfa::ClassDfa;
use crate::dfa::shape::ByteView;
use crate::table::pairs::{PairCodes, pair_codes};

/// Each set takes three vector lookups and 544 bytes of tables. With more, decoding is as quick.
const MAX_SETS: usize = 6;
/// With a longer program, too, decoding and walking is as quick.
const MAX_OPS: usize = 24;

/// The arguments of `accepts_by_char_masks`.
#[derive(Clone, Copy, Debug)]
pub struct CharMasks<'a> {
    pub tables: &'a [u8],
    pub program: &'a [MaskOp],
}

/// `None` if the kernel does not suit the automaton.
pub fn char_masks<'a>(
    dfa: &ClassDfa,
    table: &Table<'_>,
    arena: &'a Arena,
) -> Option<CharMasks<'a>> {
    // Only text that would otherwise be decoded gains by this kernel. Its kilobytes are not spent on
    // a pattern that makes do with the common trie: most that say `\d` or `\w` expect ASCII.
    let trie = table.alphabet.non_ascii?.trie?;
    if trie.kind_classes.is_some() || dfa.state_count() > MAX_STATES {
        return None;
    }
    // The class of each code: the ASCII characters, and then the classes in order.
    let mut classes = dfa.alphabet.classes_up_to(0x7F);
    classes.extend(dfa.alphabet.classes());
    let MaskProgram { sets, ops } = masks::program(&ByteView::with_classes(dfa, classes))?;
    if sets.len() > MAX_SETS || ops.len() > MAX_OPS {
        return None;
    }

    let decided = ByteSet::range(0, Pairs::UNDECIDED - 1);
    let mut tables = Vec::new();
    for codes in groups(&pair_codes(&dfa.alphabet)) {
        for &set in [decided].iter().chain(&sets) {
            tables.extend_from_slice(&nibble_table(&codes, set));
        }
    }
    Some(CharMasks { tables: arena.slice(&tables), program: arena.slice(&ops) })
}

/// For each group, the code of each of its 128 numbers.
fn groups(by_first_byte: &[PairCodes]) -> Vec<Vec<u8>> {
    let code_by_lead_alone = |codes: &PairCodes| {
        if *codes == [codes[0]; 64] { codes[0] } else { Pairs::UNDECIDED }
    };
    let ascii = (0..0x80).collect();
    let leading = by_first_byte[0x80..].iter().map(code_by_lead_alone).collect();
    let mut groups = vec![ascii, leading];
    for page in by_first_byte[0xC0..].chunks(2) {
        groups.push(page.as_flattened().to_vec());
    }
    debug_assert_eq!(groups.len(), CHAR_MASK_GROUPS);
    groups
}

/// The nibble table of the numbers whose `codes` are in `set`.
fn nibble_table(codes: &[u8], set: ByteSet) -> [u8; 16] {
    let mut table = [0; 16];
    for (number, &code) in codes.iter().enumerate() {
        if set.contains(code) {
            table[number & 15] |= 1 << (number >> 4);
        }
    }
    table
}
