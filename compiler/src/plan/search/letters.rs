//! The letters of a search: the classes, the end of the input, and invalid bytes.

use kleene_runtime::table::{CharClasses, Trie};
use kleene_search::search::{LetterMap, ShortCodes};

use crate::HaystackKind;
use crate::dfa::alphabet::Alphabet;
use crate::dfa::{Letter, Letters};
use crate::nfa::Nfa;
use crate::syntax::{LookSet, named_set};
use crate::table::chars;
use crate::{Arena, Budget, Exceeded, Name, Neighbour, SymbolSet, Symbols};

pub struct SearchLetters<'a> {
    pub letters: Letters,
    /// The same, in the format of `kleene-search`.
    pub map: &'a LetterMap<'a>,
    pub haystack: HaystackKind,
    /// The letters that hold a symbol past ASCII.
    past_ascii: Vec<usize>,
}

impl<'a> SearchLetters<'a> {
    pub fn new(
        nfa: &Nfa,
        names: &[Name],
        haystack: HaystackKind,
        budget: &mut Budget,
        arena: &'a Arena,
    ) -> Result<Self, Exceeded> {
        // Among bytes, the letters show a Unicode word boundary only its ASCII neighbours. The
        // runtime decodes any others itself, and looks them up in `\w`.
        let mut looks = nfa.looks;
        let mut word = None;
        if looks.unicode_word && nfa.symbols == Symbols::Bytes {
            looks = LookSet { unicode_word: false, ascii_word: true, ..looks };
            word = named_set("w", Symbols::Chars).map(|set| chars::char_set(&set, arena));
        }
        // The reversed NFA may add the empty set.
        let sets = [&nfa.sets[..], &[SymbolSet::default()]].concat();
        let mut letters = Letters::new(nfa.symbols, &sets, looks, &nfa.neighbours, budget)?;
        let end = letters.count();
        letters.letters.push(Letter { ahead: letters.edge, behind: letters.edge });
        if nfa.symbols == Symbols::Chars {
            letters.letters.extend(invalid_letters(looks));
        }

        let alphabet = &letters.alphabet;
        let is_decoded = nfa.symbols == Symbols::Chars;
        let chars = is_decoded
            .then(|| chars::encode(alphabet, names, &[], Some(size_of::<ShortCodes>()), arena));
        let packed = |letter: &Letter| letter.behind.0 << 4 | letter.ahead.0;
        let map = arena.alloc(LetterMap {
            of_byte: arena.alloc(letters_of_bytes(alphabet, chars)),
            chars,
            single_bytes: if is_decoded { 0x80 } else { 0x100 },
            end: end as u16,
            neighbours: if looks.any {
                arena.collect(letters.letters.iter().map(packed))
            } else {
                &[]
            },
            word,
        });
        let past_ascii = chars::non_ascii_classes(alphabet).iter().map(|c| c.index()).collect();
        Ok(Self { letters, map, haystack, past_ascii })
    }

    pub fn count(&self) -> usize {
        self.letters.count()
    }

    /// For each neighbour, what an automaton that starts beside it should assume. One that no letter
    /// shows is never met, and needs no start state of its own.
    pub fn start_neighbours(&self) -> [Neighbour; Neighbour::COUNT] {
        let is_shown = |neighbour| {
            let mut letters = self.letters.letters.iter();
            letters.any(|letter| letter.behind == neighbour || letter.ahead == neighbour)
        };
        Neighbour::ALL
            .map(|neighbour| if is_shown(neighbour) { neighbour } else { self.letters.edge })
    }

    /// For a state that `stays` on all but a few bytes, those bytes as `run_end` takes them.
    pub fn loop_exits(&self, stays: &dyn Fn(usize) -> bool) -> Option<[u8; 4]> {
        let mut ascii_exits =
            (0..0x80).filter(|&byte| !stays(self.map.of_byte[usize::from(byte)].into()));
        // With no exit at all, a byte that no text holds will do.
        let first = ascii_exits.next().unwrap_or(0xFF);
        let second = ascii_exits.next().unwrap_or(first);
        let third = ascii_exits.next().unwrap_or(first);
        if ascii_exits.next().is_some() {
            return None;
        }
        // In bytes that are read as characters, a skip could not find a character's start again.
        let may_lose_step = self.haystack == HaystackKind::Bytes && self.map.reads_chars();
        let stays_past_ascii =
            !may_lose_step && self.past_ascii.iter().all(|&letter| stays(letter));
        Some([first, second, third, if stays_past_ascii { 0 } else { 0x80 }])
    }
}

/// The letter of each byte or, past ASCII, of each code in the trie of `chars`.
pub fn letters_of_bytes(alphabet: &Alphabet, chars: Option<&CharClasses<'_>>) -> [u8; 256] {
    let mut letters = [0; 256];
    let classes = alphabet.classes_up_to(if chars.is_some() { 0x7F } else { 0xFF });
    for (letter, class) in letters.iter_mut().zip(classes) {
        *letter = class.0 as u8;
    }
    let of_codes = &mut letters[Trie::FIRST_CLASS.into()..];
    match chars.and_then(|chars| chars.trie) {
        Some(Trie { kind_classes: Some(classes), .. }) => {
            of_codes[..Trie::KINDS].copy_from_slice(&classes)
        }
        Some(_) => {
            for (letter, class) in of_codes.iter_mut().zip(alphabet.classes()) {
                *letter = class.0 as u8;
            }
        }
        None => {}
    }
    letters
}

/// The letters for a byte that is part of no character. Only a Unicode word boundary tells them from
/// other letters.
pub fn invalid_letters(looks: LookSet) -> [Letter; 3] {
    let seen = |neighbour| if looks.unicode_word { neighbour } else { Neighbour::OTHER };
    LetterMap::BEHIND_INVALID
        .map(|behind| Letter { ahead: seen(Neighbour::INVALID), behind: seen(behind) })
}
