//! The classes of the characters past ASCII, and the named sets that they are stored with.

use kleene_runtime::table::notation::ClassNotation;
use kleene_runtime::table::{CharClasses, CharSet, ClassId, NamedSet, Symbols};

use super::bytes::{bit_set, u16_bytes};
use super::common::common_trie;
use super::membership::{MembershipMap, largest};
use super::trie::own_trie;
use crate::arena::Arena;
use crate::dfa::alphabet::Alphabet;
use crate::dfa::{ClassDfa, StateId, shape};
use crate::symbol_set::SymbolSet;
use crate::syntax::Name;

/// The end of the trie's direct part for a pattern that may be given long texts in any script. It
/// takes in the alphabetic scripts and their punctuation, and costs 8.5 kB.
const DIRECT_FOR_LONG_TEXT: usize = 0x2200;
/// The same for any other pattern. It takes in the Latin, Greek and Cyrillic letters.
pub const DIRECT_FOR_SHORT_TEXT: usize = 0x500;
/// Words of up to this many bytes are decoded a character at a time, which needs no direct part.
const MAX_SHORT_WORD: u32 = 64;

/// The named classes that messages may use.
pub fn names<'a>(names: &[Name], arena: &'a Arena) -> &'a [NamedSet<'a>] {
    let store =
        |name: &Name| NamedSet { name: arena.str(&name.name), set: char_set(&name.set, arena) };
    arena.collect(largest(names, ClassNotation::MAX_NAMES).into_iter().map(store))
}

/// A set of characters in the runtime's format.
pub fn char_set<'a>(set: &SymbolSet, arena: &'a Arena) -> CharSet<'a> {
    // A boundary past the last character says nothing.
    let boundaries = set.points().strip_suffix(&[char::MAX as u32 + 1]).unwrap_or(set.points());
    CharSet(arena.slice(&CharSet::encode(boundaries)))
}

/// The classes of the characters past ASCII, or `None` if the input needs no decoding.
pub fn char_classes<'a>(
    dfa: &ClassDfa,
    names: &[Name],
    allows_trie: bool,
    arena: &'a Arena,
) -> Option<&'a CharClasses<'a>> {
    if dfa.alphabet.symbols == Symbols::Bytes {
        return None;
    }
    let classes = non_ascii_classes(&dfa.alphabet);
    let reads_any = |row: &[StateId]| classes.iter().any(|class| !row[class.index()].is_dead());
    let readers: Vec<bool> = dfa.graph.next.chunks(dfa.graph.letters).map(reads_any).collect();
    if !readers.contains(&true) {
        return None;
    }
    // With one class there is nothing to look up.
    let direct = (allows_trie && classes.len() > 1).then(|| {
        let names_property = names.iter().any(|name| name.name.starts_with('p'));
        let has_long_words = || shape::longest_word(dfa).is_none_or(|len| len > MAX_SHORT_WORD);
        if names_property && has_long_words() {
            DIRECT_FOR_LONG_TEXT
        } else {
            DIRECT_FOR_SHORT_TEXT
        }
    });
    Some(encode(&dfa.alphabet, names, &readers, direct, arena))
}

/// The classes that have a member past ASCII.
pub fn non_ascii_classes(alphabet: &Alphabet) -> Vec<ClassId> {
    let mut has_member = vec![false; alphabet.class_count()];
    for (_, last, class) in alphabet.runs() {
        has_member[class.index()] |= last >= 0x80;
    }
    alphabet.classes().filter(|class| has_member[class.index()]).collect()
}

/// The classes of `alphabet` past ASCII in the runtime's format. If `direct` is given and the
/// classes fit a trie, there is one: the common trie, or else one whose direct part ends there.
pub fn encode<'a>(
    alphabet: &Alphabet,
    names: &[Name],
    readers: &[bool],
    direct: Option<usize>,
    arena: &'a Arena,
) -> &'a CharClasses<'a> {
    let map = MembershipMap::smallest(alphabet, names);
    arena.alloc(CharClasses {
        steps: arena.slice(&map.steps),
        sets: arena.collect(map.sets.iter().map(|set| char_set(set, arena))),
        by_membership: arena.slice(&u16_bytes(map.by_membership.iter().map(|class| class.0))),
        readers: arena.slice(&bit_set(readers)),
        trie: direct
            .and_then(|direct| common_trie(alphabet).or_else(|| own_trie(alphabet, direct, arena))),
    })
}
