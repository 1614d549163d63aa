//! The perfect hash for a language of few short words.

use kleene_runtime::generated::Words;

use crate::Arena;
use crate::dfa::shape::ByteView;

const MAX_WORDS: usize = 128;

pub fn words<'a>(view: &ByteView<'_>, min: u8, max: u8, arena: &'a Arena) -> Option<Words<'a>> {
    let words = if max <= 16 { enumerate(view)? } else { return None };
    // With n²/8 slots, about one multiplier in fifty has no collision.
    let size = (words.len().pow(2) / 8).max(2 * words.len()).next_power_of_two();
    let mut multiplier: u64 = 1;
    let mut slots = vec![0; size];
    for _ in 0..1000 {
        multiplier = multiplier.wrapping_mul(0xD134_2543_DE82_EF95).wrapping_add(2);
        slots.copy_from_slice(&vec![u8::MAX; size]);
        let is_perfect = words.iter().zip(0..).all(|(&(key, _), index)| {
            std::mem::replace(&mut slots[Words::slot(key, multiplier, size)], index) == u8::MAX
        });
        if is_perfect {
            // A free slot may name any word: the input is compared with it.
            let slots = slots.iter().map(|&slot| if slot == u8::MAX { 0 } else { slot });
            let entries =
                words.iter().flat_map(|&(key, len)| key.to_le_bytes().into_iter().chain([len]));
            let words = arena.slice(&entries.collect::<Vec<_>>());
            return Some(Words { min, max, multiplier, slots: arena.collect(slots), words });
        }
    }
    None
}

/// Each word as a little-endian number and a length, unless there are too many.
fn enumerate(view: &ByteView<'_>) -> Option<Vec<(u128, u8)>> {
    let (mut words, mut prefixes) = (Vec::new(), vec![(view.graph.start, 0_u128, 0)]);
    while let Some((state, key, len)) = prefixes.pop() {
        if view.graph.is_accepting(state) {
            words.push((key, len));
        }
        for (next, set) in view.edges(state) {
            prefixes.extend(set.bytes().map(|b| (next, key | u128::from(b) << (8 * len), len + 1)));
        }
        // Every prefix leads to a word.
        if words.len() + prefixes.len() > MAX_WORDS {
            return None;
        }
    }
    Some(words)
}
