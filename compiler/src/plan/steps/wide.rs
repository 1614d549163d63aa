//! The data of a class whose characters a run must decode.

use kleene_search::generated::WideClass;

use crate::dfa::alphabet::Alphabet;
use crate::syntax::Name;
use crate::table::{bit_set, chars};
use crate::{Arena, SymbolSet, Symbols, Target};

pub fn wide_class<'a>(
    set: &SymbolSet,
    names: &[Name],
    target: Target,
    arena: &'a Arena,
) -> WideClass<'a> {
    // The members have the key 1. A run of no symbols gives way to the next.
    let starts =
        std::iter::once(0).chain(set.points().iter().copied()).zip([0, 1].into_iter().cycle());
    let runs = starts.skip(usize::from(set.contains(0))).filter(|run| run.0 <= char::MAX.into());
    let (alphabet, classes) = Alphabet::from_keys(Symbols::Chars, runs, 2);
    let has_trie = target == Target::Hosted && chars::non_ascii_classes(&alphabet).len() > 1;
    let direct = has_trie.then_some(chars::DIRECT_FOR_SHORT_TEXT);
    let ascii: Vec<bool> = (0..0x80).map(|symbol| set.contains(symbol)).collect();
    WideClass {
        ascii: arena.slice(&bit_set(&ascii)),
        others: chars::encode(&alphabet, names, &[], direct, arena),
        members: classes[1].expect("a wide class has a member"),
    }
}
