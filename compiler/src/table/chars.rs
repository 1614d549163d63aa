//! The classes of the characters past ASCII, in the runtime's two forms.

use kleene_runtime::generated::Pairs;
use kleene_runtime::table::notation::ClassNotation;
use kleene_runtime::table::{CharClasses, CharSet, ClassId, NamedSet, Trie};

use super::{bit_set, u16_bytes};
use crate::dfa::ClassDfa;
use crate::dfa::alphabet::Alphabet;
use crate::dfa::shape;
use crate::{Arena, Name, SymbolSet, Symbols};

/// The classes that have codes. The last two codes are reserved.
const MAX_CLASSES: usize = 0x7E;

pub fn names<'a>(names: &[Name], arena: &'a Arena) -> &'a [NamedSet<'a>] {
    arena.collect(
        largest(names, ClassNotation::MAX_NAMES)
            .iter()
            .map(|name| NamedSet { name: arena.str(&name.name), set: char_set(&name.set, arena) }),
    )
}

fn largest(names: &[Name], count: usize) -> Vec<&Name> {
    let mut names: Vec<&Name> = names.iter().collect();
    names.sort_by_key(|name| std::cmp::Reverse(name.set.points().len()));
    names.truncate(count);
    names
}

pub fn char_set<'a>(set: &SymbolSet, arena: &'a Arena) -> CharSet<'a> {
    let points = set.points().strip_suffix(&[char::MAX as u32 + 1]).unwrap_or(set.points());
    CharSet(arena.slice(&CharSet::encode(points)))
}

/// The first symbol and the class of each run past ASCII.
fn non_ascii_runs(alphabet: &Alphabet) -> Vec<(u32, ClassId)> {
    alphabet
        .runs()
        .filter(|run| run.1 >= 0x80)
        .map(|run| (run.0.max(0x80), run.2))
        .collect::<Vec<_>>()
}

/// `None` if the input needs no decoding.
pub fn char_classes<'a>(
    dfa: &ClassDfa,
    names: &[Name],
    wide: bool,
    arena: &'a Arena,
) -> Option<&'a CharClasses<'a>> {
    if dfa.alphabet.symbols == Symbols::Bytes {
        return None;
    }
    let classes = non_ascii_classes(&dfa.alphabet);
    let reads = |row: &[crate::dfa::StateId]| classes.iter().any(|c| !row[c.index()].is_dead());
    let readers: Vec<bool> = dfa.graph.next.chunks(dfa.graph.letters).map(reads).collect();
    if !readers.contains(&true) {
        return None;
    }
    // For long text, the trie's direct part takes in the alphabetic scripts and their punctuation.
    let direct = || if shape::length_bounds(dfa).1.is_none() { 0x2200 } else { 0x100 };
    let direct = (wide && classes.len() > 1).then(direct);
    Some(encode(&dfa.alphabet, names, &readers, direct, arena))
}

pub fn non_ascii_classes(alphabet: &Alphabet) -> Vec<ClassId> {
    let mut is_met = vec![false; alphabet.class_count()];
    alphabet.runs().filter(|run| run.1 >= 0x80).for_each(|run| is_met[run.2.index()] = true);
    alphabet.classes().filter(|class| is_met[class.index()]).collect::<Vec<_>>()
}

/// With `direct`, there is also a trie, if the classes fit one.
pub fn encode<'a>(
    alphabet: &Alphabet,
    names: &[Name],
    readers: &[bool],
    direct: Option<usize>,
    arena: &'a Arena,
) -> &'a CharClasses<'a> {
    let layers = Layers::smallest(&non_ascii_runs(alphabet), names);
    let direct = direct.filter(|_| alphabet.class_count() <= MAX_CLASSES);
    arena.alloc(CharClasses {
        steps: arena.slice(&layers.steps),
        sets: arena.collect(layers.sets.iter().map(|set| char_set(set, arena))),
        by_membership: arena.slice(&u16_bytes(layers.by_membership.iter().map(|c| c.0))),
        readers: arena.slice(&bit_set(readers)),
        trie: direct.and_then(|direct| trie(alphabet, direct, arena)),
    })
}

/// The map as shared sets, and steps that override them.
struct Layers<'a> {
    sets: Vec<&'a SymbolSet>,
    by_membership: Vec<ClassId>,
    steps: Vec<u8>,
}

impl<'a> Layers<'a> {
    const MAX_SETS: usize = 6;

    /// Starts from the largest named sets, and drops those that do not pay for themselves.
    fn smallest(runs: &[(u32, ClassId)], names: &'a [Name]) -> Self {
        let sets = largest(names, Self::MAX_SETS).into_iter().map(|name| &name.set);
        let mut best =
            Self::new(runs, sets.filter(|set| set.points().len() > 32).collect::<Vec<_>>());
        for index in (0..best.sets.len()).rev() {
            let mut sets = best.sets.clone();
            sets.remove(index);
            let without = Self::new(runs, sets);
            if without.size() <= best.size() {
                best = without;
            }
        }
        best
    }

    fn size(&self) -> usize {
        // Other patterns are likely to share a set, so it counts for half.
        self.steps.len() + self.sets.iter().map(|set| set.points().len()).sum::<usize>()
    }

    fn new(runs: &[(u32, ClassId)], sets: Vec<&'a SymbolSet>) -> Self {
        let pieces = pieces(runs, &sets);
        // Each combination of sets takes the class that it most often has.
        let mut tallies: Vec<Vec<(ClassId, u32)>> = vec![Vec::new(); 1 << sets.len()];
        for &(_, class, membership) in &pieces {
            match tallies[membership].iter_mut().take(8).find(|tally| tally.0.0 == class.0) {
                Some(tally) => tally.1 += 1,
                None => tallies[membership].push((class, 1)),
            }
        }
        let commonest = |tally: &Vec<(ClassId, u32)>| {
            tally.iter().max_by_key(|tally| tally.1).map_or(ClassId(0), |tally| tally.0)
        };
        let by_membership: Vec<ClassId> = tallies.iter().map(commonest).collect();

        let (mut steps, mut current) = (Vec::new(), None);
        for (first, class, membership) in pieces {
            let is_shared = by_membership[membership].0 == class.0;
            let step = if is_shared { CharClasses::BY_MEMBERSHIP.0 } else { class.0 };
            if current != Some(step) && current != Some(class.0) {
                steps.extend_from_slice(&first.to_le_bytes()[..3]);
                steps.extend_from_slice(&step.to_le_bytes());
                current = Some(step);
            }
        }
        Self { sets, by_membership, steps }
    }
}

/// The runs, cut wherever a set starts or ends: the first symbol, the class and the membership.
fn pieces(runs: &[(u32, ClassId)], sets: &[&SymbolSet]) -> Vec<(u32, ClassId, usize)> {
    let mut cursors: Vec<(&[u32], usize)> = sets.iter().map(|set| (set.points(), 0)).collect();
    let (mut pieces, mut at, mut run) = (Vec::new(), 0x80, 0);
    while at <= char::MAX as u32 {
        run += (run + 1 < runs.len() && runs[run + 1].0 <= at) as usize;
        let mut end = if run + 1 < runs.len() { runs[run + 1].0 } else { u32::MAX };
        let mut membership = 0;
        for (points, passed) in &mut cursors {
            while *passed < points.len() && points[*passed] <= at {
                *passed += 1;
            }
            membership = membership << 1 | *passed & 1;
            if *passed < points.len() && points[*passed] < end {
                end = points[*passed];
            }
        }
        pieces.push((at, runs[run].1, membership));
        at = end;
    }
    pieces
}

/// `None` if there are more distinct leaves than a byte can index.
fn trie<'a>(alphabet: &Alphabet, direct: usize, arena: &'a Arena) -> Option<Trie<'a>> {
    let mut codes: Vec<u8> = (0..0x80).collect();
    for (_, last, class) in alphabet.runs().filter(|run| run.1 >= 0x80 && run.0 <= 0xFFFF) {
        codes.resize(last.min(0xFFFF) as usize + 1, 0x80 | class.0 as u8);
    }
    for code in 0x80..=0xFF {
        codes[usize::from(Trie::STAND_INS) + usize::from(code)] = code;
    }
    let mut leaves = codes[..direct].to_vec();
    let (mut index, mut leaf) = ([0; 1024], 0);
    for (page, wanted) in codes.chunks(64).enumerate() {
        if page < direct / 64 {
            leaf = page;
        } else if wanted != &leaves[64 * leaf..][..64] {
            leaf = leaves.chunks(64).rposition(|known| known == wanted).unwrap_or_else(|| {
                leaves.extend_from_slice(wanted);
                leaves.len() / 64 - 1
            });
        }
        index[page] = u8::try_from(leaf).ok()?;
    }
    Some(Trie { index: arena.alloc(index), leaves: arena.slice(&leaves), direct: direct as u32 })
}

/// For each first byte and the low six bits of the next, the code that they decide.
pub fn pair_codes(alphabet: &Alphabet) -> Vec<Vec<u8>> {
    let code = |class: ClassId| 0x80 | class.0 as u8;
    let classes = alphabet.classes_up_to(0x7FF);
    let mut pages = [Pairs::UNDECIDED; 1024];
    for (first, last, class) in alphabet.runs().take_while(|run| run.0 <= 0xFFFF) {
        let whole = first.div_ceil(64) as usize..(last.min(0xFFFF) as usize + 1) / 64;
        pages.get_mut(whole).unwrap_or_default().fill(code(class));
    }
    let leaf = |first: usize| match first {
        ..0x80 => vec![code(classes[first]); 64],
        0x80..0xC2 => vec![Trie::IDLE; 64],
        0xC2..0xE0 => {
            classes[(first & 0x1F) << 6..][..64].iter().map(|&c| code(c)).collect::<Vec<_>>()
        }
        0xE0..0xF0 => pages[(first & 0x0F) << 6..][..64].to_vec(),
        _ => vec![Pairs::UNDECIDED; 64],
    };
    (0..256).map(leaf).collect::<Vec<_>>()
}

/// [`pair_codes`] with equal leaves shared, if they then fit.
pub fn pairs<'a>(alphabet: &Alphabet, arena: &'a Arena) -> Option<Pairs<'a>> {
    let (mut codes, starts) = (Vec::new(), arena.alloc([0; 512]));
    for (leaf, start) in pair_codes(alphabet).into_iter().zip(starts.chunks_exact_mut(2)) {
        let known = codes.chunks_exact(64).rposition(|known| known == leaf);
        let at = known.map_or(codes.len(), |index| 64 * index);
        if known.is_none() {
            codes.extend_from_slice(&leaf);
        }
        start.copy_from_slice(&(at as u16).to_le_bytes());
    }
    let padded = arena.alloc([0; Pairs::LEN]);
    padded.get_mut(..codes.len())?.copy_from_slice(&codes);
    Some(Pairs { starts, codes: padded })
}
