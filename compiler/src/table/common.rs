//! Whether a pattern can use the runtime's common trie, which `kleene_runtime::table` describes.
//!
//! The kinds are worked out from the runtime's own sets, and not from those of `regex-syntax`. So if
//! the two follow different versions of Unicode, a pattern with `\w` splits a kind, and does not
//! fit.

use std::sync::LazyLock;

use kleene_runtime::table::{CharSet, Symbols, Trie};

use super::trie::MAX_CLASSES;
use crate::dfa::alphabet::Alphabet;

/// The only characters past ASCII that match an ASCII letter under `(?i)`: the long s and the
/// Kelvin sign. Each is a kind of its own.
const FOLDED_TO_ASCII: [u32; 2] = [0x17F, 0x212A];

/// The last character that a trie holds.
const LAST_IN_TRIE: u32 = 0xFFFF;

/// The runs of one kind that the trie holds past ASCII, as the last character and the kind.
static KIND_RUNS: LazyLock<Vec<(u32, usize)>> = LazyLock::new(|| {
    let kinds = kinds([CharSet::WORD, CharSet::DIGIT, CharSet::SPACE]);
    let runs = kinds.runs().filter(|&(first, last, _)| last >= 0x80 && first <= LAST_IN_TRIE);
    runs.map(|(_, last, kind)| (last.min(LAST_IN_TRIE), kind.index())).collect()
});

/// The partition of the characters into kinds, given `\w`, `\d` and `\s`.
fn kinds(sets: [CharSet<'_>; 3]) -> Alphabet {
    let mut runs = Vec::new();
    let mut first = 0;
    while first <= LAST_IN_TRIE {
        // The key has a bit for each set and each folded letter.
        let mut key = 0;
        let mut last = LAST_IN_TRIE;
        for set in sets {
            let (is_member, last_alike) = set.run_at(first);
            key = key << 1 | usize::from(is_member);
            last = last.min(last_alike);
        }
        for letter in FOLDED_TO_ASCII {
            key = key << 1 | usize::from(first == letter);
            if first <= letter {
                last = last.min(first.max(letter - 1));
            }
        }
        runs.push((first, key));
        first = last + 1;
    }
    Alphabet::from_keys(Symbols::Chars, runs, 1 << (sets.len() + FOLDED_TO_ASCII.len())).0
}

/// The common trie, or `None` unless each kind lies within one class of `alphabet`.
pub fn common_trie(alphabet: &Alphabet) -> Option<Trie<'static>> {
    if alphabet.class_count() > MAX_CLASSES - Trie::KINDS {
        return None;
    }
    let mut classes = [None; Trie::KINDS];
    let mut kind_runs = KIND_RUNS.as_slice();
    for (_, last, class) in alphabet.runs() {
        if last < 0x80 {
            continue;
        }
        // This visits each run of a kind that overlaps the run of the class.
        while let &[(kind_last, kind), ref later @ ..] = kind_runs {
            match classes[kind] {
                Some(known) if known != class.0 => return None,
                _ => classes[kind] = Some(class.0),
            }
            if kind_last <= last {
                kind_runs = later;
            }
            if kind_last >= last {
                break;
            }
        }
        if kind_runs.is_empty() {
            break;
        }
    }
    Some(Trie::common(classes.map(|class| class.unwrap_or(0) as u8)))
}

#[cfg(test)]
mod tests {
    use std::path::Path;
    use std::{env, fs};

    use super::*;
    use crate::syntax::named_set;
    use crate::table::chars::char_set;
    use crate::table::trie::own_trie;
    use crate::{Arena, Limits, Pattern, compile};

    /// The name and the contents of each of the runtime's data files.
    fn generate(arena: &Arena) -> [(&'static str, &[u8]); 5] {
        let set = |name| char_set(&named_set(name, Symbols::Chars).unwrap(), arena).0;
        let kinds = kinds(["w", "d", "s"].map(|name| CharSet(set(name))));
        assert!(kinds.class_count() <= Trie::KINDS);
        let trie = own_trie(&kinds, Trie::COMMON_DIRECT as usize, arena).unwrap();
        [
            ("word.bin", set("w")),
            ("digit.bin", set("d")),
            ("space.bin", set("s")),
            ("trie_index.bin", trie.index),
            ("trie_leaves.bin", trie.leaves),
        ]
    }

    /// With `KLEENE_GENERATE=1`, this writes the files.
    #[test]
    fn the_common_tables_are_those_of_regex_syntax() {
        let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../runtime/src/table/common");
        for (name, data) in generate(&Arena::new()) {
            let path = folder.join(name);
            if env::var_os("KLEENE_GENERATE").is_some() {
                fs::write(&path, data).unwrap();
            }
            assert!(fs::read(&path).unwrap() == data, "{name} is stale: set KLEENE_GENERATE=1");
        }
    }

    fn alphabet(pattern: &str) -> Alphabet {
        compile(&Pattern::text(pattern), Limits::default()).unwrap().dfa.alphabet
    }

    #[test]
    fn the_common_trie_gives_each_character_its_class() {
        for pattern in [r"\w+", r"\d\s\w\S", r"(?i)sk\W", r"[^,]", r"[\w😀]\d"] {
            let alphabet = alphabet(pattern);
            let trie = common_trie(&alphabet).expect(pattern);
            for unit in (0x80..0xD800).chain(0xE000..=0xFFFF) {
                assert_eq!(u16::from(trie.class(unit)), alphabet.class(unit.into()).0, "{pattern}");
            }
        }
    }

    #[test]
    fn a_class_that_differs_by_one_character_does_not_get_the_common_trie() {
        for pattern in [r"[\w--é]", r"[\d\x{80}]", r"[\s\x{FFFF}]", r"[\w--ª]", r"\pL"] {
            assert!(common_trie(&alphabet(pattern)).is_none(), "{pattern}");
        }
    }
}
