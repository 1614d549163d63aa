//! Numbers for sequences of numbers, such as the sets of the subset construction.
//!
//! The standard hash map would do, but unoptimised it spends thousands of instructions on hashing
//! each key, and a subset construction looks up a key for each cell of its table.

/// A hash table that keeps its keys in one array and numbers them in order of arrival.
#[derive(Debug)]
pub struct Interner {
    words: Vec<u32>,
    /// Where each key starts in `words`, and where the last one ends.
    starts: Vec<usize>,
    /// Open addressing. The length is a power of two, and at most half of the slots are taken.
    slots: Vec<HashSlot>,
}

#[derive(Clone, Copy, Debug)]
struct HashSlot {
    hash: u32,
    /// The key's number, or [`FREE`].
    number: u32,
}

const FREE: u32 = u32::MAX;
const FREE_SLOT: HashSlot = HashSlot { hash: 0, number: FREE };

impl Interner {
    pub fn new() -> Self {
        Self { words: Vec::new(), starts: vec![0], slots: vec![FREE_SLOT; 64] }
    }

    /// The number of keys.
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    /// The key with this number.
    pub fn get(&self, number: usize) -> &[u32] {
        let starts = self.starts.as_slice();
        &self.words[starts[number]..starts[number + 1]]
    }

    /// All the keys, by their numbers.
    pub fn to_vecs(&self) -> Vec<Vec<u32>> {
        (0..self.len()).map(|number| self.get(number).to_vec()).collect()
    }

    /// The key's number, if it has one.
    pub fn find(&self, key: &[u32]) -> Option<u32> {
        let number = self.slots[self.slot_of(key, hash(key))].number;
        (number != FREE).then_some(number)
    }

    /// The slot that has the key, or else the free one for it.
    #[inline(always)]
    fn slot_of(&self, key: &[u32], hash: u32) -> usize {
        let slots = self.slots.as_slice();
        let mask = slots.len() - 1;
        let mut at = hash as usize & mask;
        while slots[at].number != FREE
            && (slots[at].hash != hash || self.get(slots[at].number as usize) != key)
        {
            at = (at + 1) & mask;
        }
        at
    }

    /// The key's number, and whether it is new.
    pub fn intern(&mut self, key: &[u32]) -> (u32, bool) {
        let hash = hash(key);
        let at = self.slot_of(key, hash);
        let slots = self.slots.as_slice();
        if slots[at].number != FREE {
            return (slots[at].number, false);
        }
        let mask = slots.len() - 1;
        let number = self.len() as u32;
        self.slots.as_mut_slice()[at] = HashSlot { hash, number };
        self.words.extend_from_slice(key);
        self.starts.push(self.words.len());
        if 2 * number as usize > mask {
            self.grow();
        }
        (number, true)
    }

    fn grow(&mut self) {
        let mut grown = vec![FREE_SLOT; 4 * self.slots.len()];
        let slots = grown.as_mut_slice();
        let mask = slots.len() - 1;
        for &slot in &self.slots {
            if slot.number != FREE {
                let mut at = slot.hash as usize & mask;
                while slots[at].number != FREE {
                    at = (at + 1) & mask;
                }
                slots[at] = slot;
            }
        }
        self.slots = grown;
    }
}

/// Fibonacci hashing, a word at a time.
#[inline(always)]
fn hash(key: &[u32]) -> u32 {
    let mut hash = key.len() as u64;
    let mut index = 0;
    while index < key.len() {
        hash = (hash ^ hash >> 29 ^ key[index] as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
        index += 1;
    }
    (hash >> 32) as u32
}
