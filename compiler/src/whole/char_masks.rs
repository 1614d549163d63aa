//! The data of the bit-mask kernel for text that is not ASCII.

use kleene_runtime::generated::{Op, Pairs, Table};

use super::masks;
use crate::dfa::ClassDfa;
use crate::dfa::shape::ByteView;
use crate::table::chars;
use crate::{Arena, ByteSet};

#[derive(Clone, Copy, Debug)]
pub struct CharMasks<'a> {
    pub tables: &'a [u8],
    pub program: &'a [Op],
}

/// Only text that would otherwise be decoded gains by it.
pub fn char_masks<'a>(
    dfa: &ClassDfa,
    table: &Table<'_>,
    arena: &'a Arena,
) -> Option<CharMasks<'a>> {
    table.alphabet.non_ascii?.trie.filter(|_| dfa.state_count() <= 2048)?;
    let mut classes = dfa.alphabet.classes_up_to(0x7F);
    classes.extend(dfa.alphabet.classes());
    let (sets, program) = masks::masks(&ByteView::with_classes(dfa, classes))?;
    if sets.len() > 6 || program.len() > 24 {
        return None;
    }
    let leaves = chars::pair_codes(&dfa.alphabet);
    let by_first_byte = leaves[0x80..].iter().map(|leaf| match leaf[1..] == leaf[..63] {
        true => leaf[0],
        false => Pairs::UNDECIDED,
    });
    let mut groups: Vec<Vec<u8>> =
        vec![(0..0x80).collect::<Vec<_>>(), by_first_byte.collect::<Vec<_>>()];
    groups.extend(leaves[0xC0..].chunks(2).map(<[_]>::concat));
    let mut decided = ByteSet::default();
    (0..Pairs::UNDECIDED).for_each(|code| decided.insert(code));
    let mut tables = Vec::new();
    for codes in groups {
        for set in [decided].iter().chain(&sets) {
            let (mut table, mut member) = ([0; 16], 0);
            while member < 0x80 {
                table[member & 15] |= u8::from(set.contains(codes[member])) << (member >> 4);
                member += 1;
            }
            tables.extend_from_slice(&table);
        }
    }
    Some(CharMasks { tables: arena.slice(&tables), program: arena.slice(&program) })
}
