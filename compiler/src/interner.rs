//! Numbers for sequences of numbers, such as the sets of the subset construction.

/// A hash table that keeps its keys in one array and numbers them in order of arrival.
#[derive(Debug)]
pub struct Interner {
    words: Vec<u32>,
    /// Where each key starts in `words`, and where the last one ends.
    starts: Vec<usize>,
    /// Open addressing: a key's hash in the high half and its number plus one in the low half.
    slots: Vec<u64>,
}

impl Default for Interner {
    fn default() -> Self {
        Self::new()
    }
}

#[allow(clippy::len_without_is_empty, reason = "the length is only the next number")]
impl Interner {
    pub fn new() -> Self {
        Self { words: Vec::new(), starts: vec![0], slots: vec![0; 64] }
    }

    #[inline]
    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub fn get(&self, number: usize) -> &[u32] {
        let starts = self.starts.as_slice();
        &self.words[starts[number]..starts[number + 1]]
    }

    /// The key's number, and whether it is new.
    #[inline]
    pub fn intern(&mut self, key: &[u32]) -> (u32, bool) {
        let (at, hash) = self.probe(key);
        let slots = self.slots.as_mut_slice();
        if slots[at] != 0 {
            return (slots[at] as u32 - 1, false);
        }
        let number = self.starts.len() - 1;
        slots[at] = hash << 32 | (number as u64 + 1);
        self.words.extend_from_slice(key);
        self.starts.push(self.words.len());
        if 2 * number >= slots.len() {
            self.grow();
        }
        (number as u32, true)
    }

    /// The slot that has the key or is free for it, and the key's hash.
    #[inline(always)]
    fn probe(&self, key: &[u32]) -> (usize, u64) {
        let (mut hash, mut index) = (key.len() as u64, 0);
        while index < key.len() {
            hash = (hash ^ hash >> 29 ^ key[index] as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
            index += 1;
        }
        let (hash, slots) = (hash >> 32, self.slots.as_slice());
        let mask = slots.len() - 1;
        let mut at = hash as usize & mask;
        while slots[at] != 0
            && (slots[at] >> 32 != hash || self.get(slots[at] as u32 as usize - 1) != key)
        {
            at = (at + 1) & mask;
        }
        (at, hash)
    }

    fn grow(&mut self) {
        let mut grown = vec![0; 4 * self.slots.len()];
        let (slots, mask) = (grown.as_mut_slice(), 4 * self.slots.len() - 1);
        for &slot in &self.slots {
            let mut at = (slot >> 32) as usize & mask;
            while slot != 0 && slots[at] != 0 {
                at = (at + 1) & mask;
            }
            slots[at] |= slot;
        }
        self.slots = grown;
    }
}
