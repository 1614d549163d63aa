//! The wide tables of the general path.

use kleene_runtime::generated::{Aligned, Columns, Loop, Packed, Stride, Table, Tuned, Walk};

use crate::Arena;
use crate::byte_set::{ByteSet, bias_and_limit};
use crate::dfa::shape;
use crate::dfa::{ClassDfa, StateId};
use crate::table::{chars, u16_bytes};

/// A language whose words have at most this length needs no kernel for long inputs.
const LONG: u32 = 1000;

/// `None` if there are more classes than codes, so that only the plain walk will do.
pub fn tuned<'a>(dfa: &ClassDfa, table: &'a Table<'a>, arena: &'a Arena) -> Option<&'a Tuned<'a>> {
    let codes = Codes::new(dfa, table)?;
    let (shortest, longest) = shape::length_bounds(dfa);
    let is_long = longest.is_none_or(|longest| longest > LONG);
    let is_decoded = table.alphabet.non_ascii.is_some_and(|chars| chars.trie.is_some());
    let walk = match dfa.graph.size() {
        ..=Packed::MAX_STATES => Walk::Packed(
            codes.packed(arena),
            (is_long && !is_decoded).then(|| codes.columns(arena)),
        ),
        ..=128 if is_long => Walk::Columns(codes.columns(arena)),
        ..=64 if !is_decoded => Walk::Columns(codes.columns(arena)),
        _ => Walk::Classes(arena.alloc(codes.classes)),
    };
    let interleaves = is_long && !matches!(walk, Walk::Packed(..));
    Some(
        arena.alloc(Tuned {
            table,
            shortest,
            longest,
            walk,
            pairs: (is_decoded && matches!(walk, Walk::Packed(..)))
                .then(|| chars::pairs(&dfa.alphabet, arena))
                .flatten(),
            guesses: if interleaves { arena.slice(&codes.guesses()) } else { &[] },
            loops: if longest.is_none() { arena.slice(&codes.loops()) } else { &[] },
        }),
    )
}

/// The DFA as the kernels see it.
struct Codes<'a> {
    dfa: &'a ClassDfa,
    /// The class of each code. The one past the alphabet's moves no state.
    classes: [u8; 256],
}

impl<'a> Codes<'a> {
    fn new(dfa: &'a ClassDfa, table: &Table<'_>) -> Option<Self> {
        let count = dfa.alphabet.class_count();
        let mut classes = [0; 256];
        for (slot, class) in classes.iter_mut().zip(dfa.alphabet.classes_up_to(0xFF)) {
            *slot = class.0 as u8;
        }
        match table.alphabet.non_ascii {
            None => {}
            Some(chars) if chars.trie.is_some() => {
                for (class, slot) in classes[0x80..].iter_mut().enumerate() {
                    *slot = class.min(count) as u8;
                }
            }
            Some(_) if dfa.alphabet.runs().all(|run| run.0 <= 0x80) => {
                classes[0x80..0xC0].fill(count as u8);
            }
            Some(_) => return None,
        }
        Some(Self { dfa, classes })
    }

    /// Where each state goes on a class.
    fn column(&self, class: usize) -> impl Iterator<Item = StateId> + '_ {
        let graph = &self.dfa.graph;
        (0..graph.size()).map(move |state| match class < graph.letters {
            true => graph.next[state * graph.letters + class],
            false => StateId(state as u32),
        })
    }

    /// `f` of each code's class, computed once a class.
    fn by_code<T: Clone>(&self, f: impl Fn(usize) -> T) -> impl Iterator<Item = T> {
        let by_class: Vec<T> = (0..=self.dfa.graph.letters).map(f).collect();
        self.classes.into_iter().map(move |class| by_class[usize::from(class)].clone())
    }

    fn packed<'b>(&self, arena: &'b Arena) -> Packed<'b> {
        let rows = self.by_code(|class| {
            let fields = self.column(class).zip((0..).step_by(Packed::BITS as usize));
            fields.fold(0, |row, (next, at): (_, u32)| row | u64::from(next.0 * Packed::BITS) << at)
        });
        let packed = arena.alloc(Aligned([0; 2048]));
        for (slot, row) in packed.0.chunks_exact_mut(8).zip(rows) {
            slot.copy_from_slice(&row.to_le_bytes());
        }
        Packed(packed)
    }

    fn columns<'b>(&self, arena: &'b Arena) -> Columns<'b> {
        fn zeros<const STRIDE: usize, const LEN: usize>(arena: &Arena) -> &mut Aligned<[u8]> {
            const { assert!(LEN == 255 * STRIDE + 256) };
            arena.alloc(Aligned([0; LEN]))
        }
        let (stride, next) = match self.dfa.graph.size() {
            ..=16 => (Stride::S16, zeros::<16, 4336>(arena)),
            17..=32 => (Stride::S32, zeros::<32, 8416>(arena)),
            33..=64 => (Stride::S64, zeros::<64, 16576>(arena)),
            _ => (Stride::S128, zeros::<128, 32896>(arena)),
        };
        let columns =
            self.by_code(|class| self.column(class).map(|next| next.0 as u8).collect::<Vec<_>>());
        for (slot, column) in next.0.chunks_exact_mut(stride as usize).zip(columns) {
            slot[..column.len()].copy_from_slice(&column);
        }
        Columns { stride, next }
    }

    fn guesses(&self) -> Vec<u8> {
        u16_bytes(self.by_code(|class| {
            self.column(class).find(|next| !next.is_dead()).map_or(0, |next| next.0 as u16)
        }))
    }

    /// The states that loop on the most codes.
    fn loops(&self) -> Vec<Loop> {
        let graph = &self.dfa.graph;
        let mut sets = vec![ByteSet::default(); graph.letters + 1];
        for (&class, code) in self.classes.iter().zip(0..=0xFF) {
            sets[usize::from(class)].insert(code);
        }
        let mut loops: Vec<(StateId, ByteSet)> = Vec::new();
        for state in graph.live_states() {
            let stays = graph.row(state).iter().zip(&sets).filter(|edge| edge.0.0 == state.0);
            let stays = stays.map(|edge| *edge.1).reduce(ByteSet::union);
            loops.extend(stays.map(|stays| (state, stays.union(sets[graph.letters]))));
        }
        loops.sort_by_key(|(_, stays)| std::cmp::Reverse(stays.count()));
        let describe = |&(state, stays): &(StateId, ByteSet)| {
            let mut ranges = stays.ranges();
            ranges.sort_by_key(|&(first, last)| std::cmp::Reverse(last - first));
            let test = |index: usize| Some(bias_and_limit(*ranges.get(index).or(ranges.first())?));
            let [a, b, c, d] = [test(0)?, test(1)?, test(2)?, test(3)?];
            let high_stays = stays.0[1] == u128::MAX;
            let exceptions =
                if high_stays { ByteSet::ALL.minus(stays) } else { stays }.ascii_table();
            Some(Loop { state: state.0, exceptions, high_stays, stays: [a, b, c, d] })
        };
        loops.iter().take(Loop::MAX).filter_map(describe).collect::<Vec<_>>()
    }
}
