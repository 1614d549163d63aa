//! Whether any text of a group converts to a primitive type.
//!
//! Each type's spellings are followed through the group's DFA, from a set of states to the set of
//! those in which a spelling can end.

use std::cmp::Reverse;
use std::collections::{BTreeSet, BinaryHeap};

use kleene_search::generated::{IntegerType, Primitive};

use super::texts::GroupTexts;
use crate::dfa::StateId;

/// An array longer than this is searched as a list of any length, which takes fewer rounds.
const MAX_COUNTED_ITEMS: usize = 64;

/// How a field reads the text of its group.
#[derive(Clone, Copy)]
pub struct FieldReading<'a> {
    pub radix: u32,
    /// Whether the empty text gives a value whatever the type is: `None`, or an empty list.
    pub takes_empty: bool,
    /// What stands between the items, if the field is a list.
    pub separator: Option<&'a [u8]>,
    /// The number of items, if it is fixed and known.
    pub items: Option<usize>,
}

/// Live states of the DFA.
type LiveStates = BTreeSet<StateId>;

impl GroupTexts {
    /// The `candidates` to which no text converts. It is quickest with the narrower integers first.
    pub fn unconvertible(
        &self,
        candidates: &[Primitive],
        reading: FieldReading<'_>,
    ) -> Vec<Primitive> {
        let mut convertible = Vec::new();
        let mut unconvertible = Vec::new();
        for &candidate in candidates {
            if convertible.iter().any(|&known| includes(candidate, known)) {
                continue;
            }
            if self.converts(candidate, reading) {
                convertible.push(candidate);
            } else {
                unconvertible.push(candidate);
            }
        }
        unconvertible
    }

    fn converts(&self, primitive: Primitive, reading: FieldReading<'_>) -> bool {
        let accepts = |ends: &LiveStates| ends.iter().any(|&end| self.dfa.graph.is_accepting(end));
        let item = |starts: &LiveStates| self.after_value(starts, primitive, reading.radix);
        let mut starts = LiveStates::from([self.dfa.graph.start]);
        // A group that can hold other texts is meant to read them, so the empty one does not excuse it.
        if reading.takes_empty && self.after(&starts, 0..=u8::MAX).is_empty() {
            return accepts(&starts);
        }
        let Some(separator) = reading.separator else { return accepts(&item(&starts)) };
        let next_starts = |ends| separator.iter().fold(ends, |at, &byte| self.after(&at, [byte]));
        if let Some(items @ 1..=MAX_COUNTED_ITEMS) = reading.items {
            return accepts(&item(
                &(1..items).fold(starts, |starts, _| next_starts(item(&starts))),
            ));
        }
        let mut seen = starts.clone();
        while !starts.is_empty() {
            let ends = item(&starts);
            if accepts(&ends) {
                return true;
            }
            starts = next_starts(ends);
            starts.retain(|&start| seen.insert(start));
        }
        false
    }

    fn after_value(&self, starts: &LiveStates, primitive: Primitive, radix: u32) -> LiveStates {
        match primitive {
            Primitive::Bool => {
                let word = |word: &str| {
                    word.bytes().fold(starts.clone(), |states, byte| self.after(&states, [byte]))
                };
                &word("true") | &word("false")
            }
            Primitive::Char => self.after_char(starts),
            Primitive::Float => self.after_float(starts),
            Primitive::Integer(integer) => self.after_integer(starts, integer, radix),
        }
    }

    /// After one of the `bytes`.
    fn after(&self, starts: &LiveStates, bytes: impl IntoIterator<Item = u8>) -> LiveStates {
        let mut ends = LiveStates::new();
        for byte in bytes {
            for &start in starts {
                ends.insert(self.step(start, byte));
            }
        }
        ends.remove(&StateId::DEAD);
        ends
    }

    fn after_char(&self, starts: &LiveStates) -> LiveStates {
        let mut ends = LiveStates::new();
        for (first, continuations) in
            [(0..=0x7F, 0), (0xC2..=0xDF, 1), (0xE0..=0xEF, 2), (0xF0..=0xF4, 3)]
        {
            let continued = |states, _| self.after(&states, 0x80..=0xBF);
            ends.extend((0..continuations).fold(self.after(starts, first), continued));
        }
        ends
    }

    /// The grammar is that in the documentation of `f64::from_str`.
    fn after_float(&self, starts: &LiveStates) -> LiveStates {
        let signed = |states: &LiveStates| states | &self.after(states, *b"+-");
        let starts = signed(starts);
        let whole = self.after_digits(&starts);
        let point = self.after(&whole, *b".");
        let fraction = self.after_digits(&(&point | &self.after(&starts, *b".")));
        let mut ends = &(&whole | &point) | &fraction;
        ends.extend(self.after_digits(&signed(&self.after(&ends, *b"eE"))));
        for word in ["inf", "infinity", "nan"] {
            let letter = |states, byte: u8| self.after(&states, [byte, byte.to_ascii_uppercase()]);
            ends.extend(word.bytes().fold(starts.clone(), letter));
        }
        ends
    }

    /// After one decimal digit or more.
    fn after_digits(&self, starts: &LiveStates) -> LiveStates {
        let mut ends = LiveStates::new();
        let mut newest = starts.clone();
        while !newest.is_empty() {
            newest = self.after(&newest, b'0'..=b'9');
            newest.retain(|&state| ends.insert(state));
        }
        ends
    }

    fn after_integer(&self, starts: &LiveStates, integer: IntegerType, radix: u32) -> LiveStates {
        let IntegerType { bits, is_signed, is_nonzero } = integer;
        let max = u128::MAX >> (u128::BITS - bits + u32::from(is_signed));
        let positive = starts | &self.after(starts, *b"+");
        let mut numbers = self.after_number(&positive, max, radix);
        if is_signed {
            numbers.extend(self.after_number(&self.after(starts, *b"-"), max + 1, radix));
        }
        let in_range = numbers.into_iter().filter(|&(_, is_zero)| !(is_zero && is_nonzero));
        in_range.map(|(state, _)| state).collect()
    }

    /// The states after digits whose value is at most `max`, each with whether that value is zero.
    ///
    /// This is Dijkstra's algorithm, with the value as the distance. A further digit keeps the order of
    /// two values, so only the least one that reaches a state matters.
    fn after_number(
        &self,
        starts: &LiveStates,
        max: u128,
        radix: u32,
    ) -> BTreeSet<(StateId, bool)> {
        let digits = self.least_digits(radix);
        let mut queue = BinaryHeap::new();
        let follow = |queue: &mut BinaryHeap<_>, state: StateId, value: u128| {
            let Some(shifted) = value.checked_mul(radix.into()) else { return };
            for &(byte, digit) in &digits {
                let next = self.step(state, byte);
                let value =
                    shifted.checked_add(digit).filter(|&value| value <= max && !next.is_dead());
                queue.extend(value.map(|value| Reverse((value, next))));
            }
        };
        starts.iter().for_each(|&start| follow(&mut queue, start, 0));
        let mut reached = BTreeSet::new();
        while let Some(Reverse((value, state))) = queue.pop() {
            if reached.insert((state, value == 0)) {
                follow(&mut queue, state, value);
            }
        }
        reached
    }

    /// Zero and the least other digit of each class, with their values. A higher digit of a class leads
    /// to the same state with a higher value.
    fn least_digits(&self, radix: u32) -> Vec<(u8, u128)> {
        let mut classes = BTreeSet::new();
        let mut digits = vec![(b'0', 0)];
        for (value, &digit) in (1..radix).zip(b"123456789abcdefghijklmnopqrstuvwxyz") {
            let spellings = [digit, digit.to_ascii_uppercase()].into_iter();
            let new = spellings.filter(|&byte| classes.insert(self.class(byte).index()));
            digits.extend(new.map(|byte| (byte, value.into())));
        }
        digits
    }
}

/// Whether `wide` is an integer that reads every text that `narrow` does.
fn includes(wide: Primitive, narrow: Primitive) -> bool {
    let (Primitive::Integer(wide), Primitive::Integer(narrow)) = (wide, narrow) else {
        return false;
    };
    wide.is_signed == narrow.is_signed
        && wide.bits >= narrow.bits
        && (narrow.is_nonzero || !wide.is_nonzero)
}
