//! The letters of a search: the classes, the end of the input, and invalid bytes.

use kleene_runtime::generated::{self as rt, ClassMap};
use regex_syntax::hir::{self, Class, Hir, HirKind, Look, LookSet};

use super::Haystack;
use super::spine::nodes;
use crate::dfa::{Letter, Letters};
use crate::interner::Interner;
use crate::limits::Growth;
use crate::look::Kind;
use crate::nfa::{self, Closure, Nfa};
use crate::table::chars;
use crate::{Arena, Budget, ByteSet, EdgeList, Exceeded, Limit, Name, SymbolSet, Symbols};

/// Each distinct character is a class, and there must be ids left for the other classes.
const MAX_CHARS: usize = 50_000;

/// Whether to search over characters, which keeps Unicode classes small, or over bytes, which saves
/// decoding.
pub fn choose_symbols(
    pattern: &EdgeList<Hir>,
    haystack: Haystack,
    budget: &mut Budget,
) -> Result<Symbols, Exceeded> {
    let (hir, properties) = (&pattern.edges[0].1, pattern.edges[0].1.properties());
    if !properties.is_utf8() {
        return Ok(Symbols::Bytes);
    }
    if properties.minimum_len().is_none_or(|len| len == 0) {
        // An empty match inside a character is one in bytes, and must not be one in text.
        let nfa = nfa::thompson(pattern, Symbols::Chars, budget)?;
        let mut closure = Closure::new(&nfa);
        closure.epsilon_closure(&[nfa.start.0], Kind::INVALID, Kind::INVALID);
        if closure.accepts.is_some() {
            return Ok(if haystack == Haystack::Text { Symbols::Chars } else { Symbols::Bytes });
        }
    }
    let literals = nodes(hir).filter_map(|node| {
        if let HirKind::Literal(literal) = node.kind() { Some(&literal.0) } else { None }
    });
    let chars = literals.filter_map(|bytes| std::str::from_utf8(bytes).ok()).flat_map(str::chars);
    let mut distinct = Interner::new();
    for c in chars.filter(|c| !c.is_ascii()) {
        distinct.intern(&[c.into()]);
    }
    if distinct.len() > MAX_CHARS {
        return Ok(Symbols::Bytes);
    }
    let has_classes = hir::visit(hir, LargeClasses(0)).is_err();
    Ok(if has_classes || properties.look_set().contains_word_unicode() {
        Symbols::Chars
    } else {
        Symbols::Bytes
    })
}

/// Fails if the classes hold more than a few characters past ASCII, such as case folding adds.
struct LargeClasses(usize);

impl hir::Visitor for LargeClasses {
    type Output = ();
    type Err = ();

    fn finish(self) -> Result<(), ()> {
        Ok(())
    }

    fn visit_pre(&mut self, hir: &Hir) -> Result<(), ()> {
        if let HirKind::Class(Class::Unicode(class)) = hir.kind() {
            let size =
                class.iter().filter(|range| !range.end().is_ascii()).map(|range| range.len());
            let size: usize = size.take(10).sum();
            self.0 += size;
            if size > 4 || self.0 > 100 {
                return Err(());
            }
        }
        Ok(())
    }
}

pub struct SearchLetters<'a> {
    pub inner: Letters,
    pub runtime: &'a rt::LetterMap<'a>,
    pub haystack: Haystack,
    /// The class of each one-byte symbol.
    pub bytes: Vec<usize>,
    /// The classes that hold a symbol past ASCII.
    high: Vec<usize>,
}

/// What each of the runtime's kinds stands for.
pub const KINDS: [Kind; rt::Neighbour::COUNT] = [
    Kind::OTHER,
    Kind::EDGE,
    Kind::LINE_FEED,
    Kind::CARRIAGE_RETURN,
    Kind::INVALID,
    Kind::ASCII_WORD.with(Kind::WORD),
    Kind::WORD,
];

/// The runtime's number for a kind.
pub fn kind_id(kind: Kind) -> usize {
    let has_ascii = kind.0 & Kind::ASCII_WORD.0 != 0;
    KINDS
        .iter()
        .position(|&known| known == if has_ascii { kind.with(Kind::WORD) } else { kind })
        .unwrap_or(0)
}

impl<'a> SearchLetters<'a> {
    pub fn new(
        nfa: &Nfa,
        names: &[Name],
        haystack: Haystack,
        budget: &mut Budget,
        arena: &'a Arena,
    ) -> Result<Self, Exceeded> {
        let (symbols, sees_unicode) = (nfa.symbols, nfa.looks.contains_word_unicode());
        // Over bytes, the runtime decodes a Unicode boundary's neighbours itself, past ASCII.
        let decodes = sees_unicode && symbols == Symbols::Bytes;
        let looks = match decodes {
            true => nfa
                .looks
                .iter()
                .filter(|&look| !LookSet::singleton(look).contains_word())
                .fold(LookSet::singleton(Look::WordAscii), LookSet::insert),
            false => nfa.looks,
        };
        // The reversed NFA may add the empty set.
        let sets = [&nfa.sets[..], &[SymbolSet::default()]].concat();
        let mut inner = Letters::new(symbols, &sets, looks, budget)?;
        let end = inner.letters.len();
        inner.letters.push(Letter { ahead: inner.edge, behind: inner.edge });
        if symbols == Symbols::Chars {
            let seen = |kind: rt::Neighbour| {
                if sees_unicode { KINDS[usize::from(kind.0)] } else { Kind::OTHER }
            };
            let invalid = rt::LetterMap::BEHIND_INVALID
                .map(|kind| Letter { ahead: seen(rt::Neighbour::INVALID), behind: seen(kind) });
            inner.letters.extend(invalid);
        }
        let mut kinds = Vec::new();
        for letter in &mut inner.letters {
            let (ahead, behind) = (kind_id(letter.ahead), kind_id(letter.behind));
            *letter = Letter { ahead: KINDS[ahead], behind: KINDS[behind] };
            kinds.extend((!looks.is_empty()).then_some((behind << 4 | ahead) as u8));
        }

        let (alphabet, is_chars) = (&inner.alphabet, symbols == Symbols::Chars);
        let bytes: Vec<usize> = alphabet
            .classes_up_to(if is_chars { 0x7F } else { 0xFF })
            .iter()
            .map(|c| c.index())
            .collect();
        let high: Vec<usize> =
            chars::non_ascii_classes(alphabet).iter().map(|class| class.index()).collect();
        let word = decodes.then(|| SymbolSet::named("w", Symbols::Chars)).flatten();
        let runtime = arena.alloc(rt::LetterMap {
            alphabet: ClassMap {
                symbols,
                bytes: arena.collect(bytes.iter().map(|&class| class as u8)),
                rest: 0,
                non_ascii: is_chars
                    .then(|| chars::encode(alphabet, names, &[], Some(0x100), arena)),
            },
            end: end as u16,
            kinds: arena.slice(&kinds),
            word: word.map(|word| chars::char_set(&word, arena)),
        });
        Ok(Self { inner, runtime, haystack, bytes, high })
    }

    pub fn count(&self) -> usize {
        self.inner.letters.len()
    }

    /// For each of the runtime's kinds, itself if a letter shows it, and otherwise a stand-in.
    pub fn start_kinds(&self) -> [Kind; rt::Neighbour::COUNT] {
        let is_shown = |kind| {
            self.inner.letters.iter().any(|letter| letter.behind == kind || letter.ahead == kind)
        };
        KINDS.map(|kind| if is_shown(kind) { kind } else { self.inner.edge })
    }

    /// Fails where only the NFA can see enough of the input.
    pub fn check_deterministic(&self, budget: &mut Budget) -> Result<(), Exceeded> {
        if self.runtime.word.is_none() {
            return Ok(());
        }
        budget.growth = Growth::Boundaries;
        Err(budget.exceeded(Limit::States))
    }

    /// For a state that `stays` on all but a few bytes, those bytes, as the runtime's skip takes them.
    pub fn loop_exits(&self, stays: impl Fn(usize) -> bool) -> Option<[u8; 4]> {
        let mut exits = ByteSet::default();
        (0..0x80)
            .filter(|&byte| !stays(self.bytes[usize::from(byte)]))
            .for_each(|byte| exits.insert(byte));
        let exits: Vec<u8> = Some(exits).filter(|exits| exits.count() <= 3)?.bytes().collect();
        let high = if self.high.iter().all(|&letter| stays(letter)) { 0 } else { 0x80 };
        // With no exit at all, a byte that no text holds will do.
        let exit = |index: usize| exits.get(index).or(exits.first()).copied().unwrap_or(0xFF);
        // In bytes that are read as characters, a skip could not find a character's start again.
        let is_decoded =
            self.haystack == Haystack::Bytes && self.runtime.alphabet.non_ascii.is_some();
        Some([exit(0), exit(1), exit(2), if is_decoded { 0x80 } else { high }])
    }
}
