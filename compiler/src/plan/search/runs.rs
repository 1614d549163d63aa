//! Recognizing a pattern that only repeats one class, perhaps between word boundaries. The runtime
//! searches for such a pattern with bit masks, and needs no automaton.

use std::ops::RangeInclusive;

use kleene_runtime::table::utf8::Decoder;
use kleene_search::generated::{Boundaries, Runs, WideMembers};

use super::letters::SearchLetters;
use super::prefilter::{Frequencies, Prefilters};
use crate::HaystackKind;
use crate::syntax::sequence::parts;
use crate::syntax::{CharClass, Look, Node, Tree, WordRule, named_set};
use crate::table::bit_set;
use crate::{Arena, ByteSet, SymbolSet, Symbols};

/// The bytes that start a character of more than two bytes.
const LEADING_BYTES: RangeInclusive<u8> = 0xE0..=0xF4;

/// A class whose ASCII members are likelier than this is nearly everywhere, and no finder can skip.
const MAX_SKIPPED_CHANCE: f64 = 0.2;

/// The pattern as a search for runs, if it is one.
pub fn runs<'a>(tree: &Tree, letters: &SearchLetters<'a>, arena: &'a Arena) -> Option<Runs<'a>> {
    let (body, word_symbols) = match parts(tree)[..] {
        [body] => (body, None),
        [start, body, end] => (body, Some(enclosing_boundaries(start, end)?)),
        _ => return None,
    };
    let RepeatedClass { class, min, max } = RepeatedClass::of(body)?;
    let set = &class.set;
    let alphabet = &letters.letters.alphabet;
    // The search looks up a character past ASCII as one letter.
    if !class.is_single_byte() && alphabet.symbols == Symbols::Bytes {
        return None;
    }
    let boundaries = match word_symbols {
        Some(symbols) => boundaries(set, symbols, letters.haystack)?,
        None => Boundaries::None,
    };

    let mut members = class.single_bytes();
    let is_rare = Frequencies::new().of(ByteSet([members.0[0], 0])) < MAX_SKIPPED_CHANCE;
    let mut wide = None;
    if !class.is_single_byte() {
        let leads = LeadingBytes::of(set, letters.haystack);
        members = members.union(leads.certain);
        let short = arena.alloc(two_byte_members(set));
        let undecided = arena.alloc(leads.undecided.tables());
        wide = Some(&*arena.alloc(WideMembers { short, undecided }));
    }
    let mut is_member: Vec<bool> =
        alphabet.representatives().iter().map(|&symbol| set.contains(symbol)).collect();
    // The letters after the classes are for the end and for invalid bytes, and are never members.
    is_member.resize(letters.count(), false);
    Some(Runs {
        letters: letters.map,
        member_letters: arena.slice(&bit_set(&is_member)),
        min,
        max: max.unwrap_or(Runs::UNBOUNDED),
        boundaries,
        members: Some(arena.alloc(members.tables())),
        wide,
        finder: if is_rare { Prefilters::new(tree).for_skipping(arena) } else { None },
    })
}

/// One bit for each character below U+0800, set if it is a member and has two bytes.
fn two_byte_members(set: &SymbolSet) -> [u8; 256] {
    let mut bits = [0; 256];
    for (first, last) in set.ranges().take_while(|&(first, _)| first < 0x800) {
        for code in first.max(0x80) as usize..=last.min(0x7FF) as usize {
            bits[code / 8] |= 1 << (code % 8);
        }
    }
    bits
}

struct RepeatedClass<'t> {
    class: &'t CharClass,
    min: u32,
    max: Option<u32>,
}

impl<'t> RepeatedClass<'t> {
    /// `tree` must be a class, or a greedy repeat of one that cannot match the empty word.
    fn of(tree: &'t Tree) -> Option<Self> {
        match tree.node() {
            Node::Class(class) => Some(Self { class, min: 1, max: Some(1) }),
            Node::Repeat(repeat) if repeat.is_greedy && repeat.min > 0 => {
                let Node::Class(class) = repeat.body.node() else { return None };
                Some(Self { class, min: repeat.min, max: repeat.max })
            }
            _ => None,
        }
    }
}

/// If `start` holds at the start of a word and `end` at its end, and they agree on what a word is:
/// the symbols whose `\w` they mean.
fn enclosing_boundaries(start: &Tree, end: &Tree) -> Option<Symbols> {
    let &Node::Look(Look::Word(opening, symbols)) = start.node() else { return None };
    let &Node::Look(Look::Word(closing, other_symbols)) = end.node() else { return None };
    let encloses = matches!(opening, WordRule::Boundary | WordRule::Start)
        && matches!(closing, WordRule::Boundary | WordRule::End);
    (encloses && symbols == other_symbols).then_some(symbols)
}

/// How to see to the word boundaries around a run of `set`. `None` if the set has a member that is
/// not a word character, for then a boundary could lie inside a run.
fn boundaries(
    set: &SymbolSet,
    word_symbols: Symbols,
    haystack: HaystackKind,
) -> Option<Boundaries> {
    let word = named_set("w", word_symbols)?;
    if !set.ranges().all(|(first, last)| word.covers(first, last)) {
        return None;
    }
    // Among bytes, a Unicode boundary looks back over stray continuation bytes. So it may see a word
    // character just before a run, even though that character is not part of the run.
    let may_see_past_run = haystack == HaystackKind::Bytes && word_symbols == Symbols::Chars;
    Some(if *set == word && !may_see_past_run { Boundaries::Implied } else { Boundaries::Checked })
}

/// What the first byte of a longer character tells of whether the character is in a set.
#[derive(Default)]
struct LeadingBytes {
    /// After these, it is.
    certain: ByteSet,
    /// After these, it must be decoded. After any other byte, it is not in the set.
    undecided: ByteSet,
}

impl LeadingBytes {
    fn of(set: &SymbolSet, haystack: HaystackKind) -> Self {
        let mut leads = Self::default();
        for lead in LEADING_BYTES {
            let mut decoder = Decoder::IDLE;
            decoder.push(lead);
            let (first, last) = decoder.completions();
            // Only in a `str` is a leading byte sure to be followed by the rest of a character.
            if set.covers(first, last) && haystack == HaystackKind::Text {
                leads.certain.insert(lead);
            } else if set.intersects(&SymbolSet::from_ranges([(first, last)])) {
                leads.undecided.insert(lead);
            }
        }
        leads
    }
}
