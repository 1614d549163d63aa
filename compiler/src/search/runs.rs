//! Recognizing a repeated class, perhaps between word boundaries.

use kleene_runtime::generated::{Boundaries, Runs};

use super::letters::SearchLetters;
use super::symbols::HaystackKind;
use crate::syntax::sequence::parts;
use crate::syntax::{Look, Node, Tree, WordRule, named_set};
use crate::table::bit_set;
use crate::{Arena, ByteSet, SymbolSet, Symbols};

pub fn runs<'a>(
    tree: &Tree,
    letters: &SearchLetters<'_>,
    arena: &'a Arena,
) -> Option<&'a Runs<'a>> {
    let (body, word) = match parts(tree)[..] {
        [body] => (body, None),
        [start, body, end] => (body, Some(word_symbols(start, end)?)),
        _ => return None,
    };
    let (class, min, max) = match body.node() {
        Node::Repeat(repeat) if repeat.is_greedy && repeat.min > 0 => {
            (&repeat.body, repeat.min, repeat.max)
        }
        _ => (body, 1, Some(1)),
    };
    let Node::Class(class) = class.node() else { return None };
    let (set, alphabet) = (class.set.clone(), &letters.letters.alphabet);
    let is_ascii = set.points().last().is_some_and(|&end| end <= 0x80);
    if !is_ascii && alphabet.symbols == Symbols::Bytes {
        return None;
    }
    let boundaries = match word {
        None => Boundaries::None,
        Some(symbols) => {
            let word = named_set("w", symbols)?;
            let is_within = set.ranges().all(|(first, last)| word.covers(first, last));
            // In bytes, a Unicode boundary looks back over stray continuation bytes.
            let is_implied = set == word
                && (letters.haystack == HaystackKind::Text || symbols == Symbols::Bytes);
            is_within.then_some(if is_implied {
                Boundaries::Implied
            } else {
                Boundaries::Checked
            })?
        }
    };

    let (mut members, mut undecided) = (ByteSet::default(), ByteSet::default());
    (0..0x80).filter(|&byte| set.contains(byte.into())).for_each(|byte| members.insert(byte));
    for lead in (0xC2..=0xF4).filter(|_| !is_ascii) {
        let (first, last) = characters_with_lead(lead);
        // Only in a `str` does a leading byte promise a character.
        if set.covers(first, last) && letters.haystack == HaystackKind::Text {
            members.insert(lead);
        } else if set.intersects(&SymbolSet::from_ranges([(first, last)])) {
            undecided.insert(lead);
        }
    }
    let mut is_member: Vec<bool> =
        alphabet.representatives().iter().map(|&symbol| set.contains(symbol)).collect();
    is_member.resize(letters.count(), false);
    Some(arena.alloc(Runs {
        members: arena.alloc(members.tables()),
        undecided: (!is_ascii).then(|| &*arena.alloc(undecided.tables())),
        letters: arena.slice(&bit_set(&is_member)),
        min,
        max: max.unwrap_or(u32::MAX),
        boundaries,
    }))
}

/// If the two are word boundaries of one kind, the symbols whose `\w` they mean.
fn word_symbols(start: &Tree, end: &Tree) -> Option<Symbols> {
    let &Node::Look(Look::Word(opening, symbols)) = start.node() else { return None };
    let &Node::Look(Look::Word(closing, other_symbols)) = end.node() else { return None };
    let encloses = matches!(opening, WordRule::Boundary | WordRule::Start)
        && matches!(closing, WordRule::Boundary | WordRule::End);
    (encloses && symbols == other_symbols).then_some(symbols)
}

fn characters_with_lead(lead: u8) -> (u32, u32) {
    let mut decoder = kleene_runtime::table::utf8::Decoder::IDLE;
    decoder.push(lead);
    decoder.completions()
}
