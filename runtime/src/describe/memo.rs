//! A hash table, which `alloc` lacks.
//!
//! The simplifier looks a term up at nearly every step. In the unoptimised macro, a `BTreeMap` makes
//! rebuilding a large regex half as slow again, and each kind of one is much code for a first build.
//!
//! Collisions are resolved by chaining, and nothing is ever removed.

use alloc::vec;
use alloc::vec::Vec;
use core::hash::{Hash, Hasher};

/// The buckets of a new table, which are enough for a small regex.
const FIRST_BUCKET_COUNT: usize = 64;

/// A full table grows by this factor, so that entries are seldom moved.
const GROWTH: usize = 4;

/// Fibonacci hashing. The multiplication mixes best into the high bits, and the rotation brings
/// those down to where they choose the bucket.
struct FibonacciHasher(u32);

impl Hasher for FibonacciHasher {
    fn write_u32(&mut self, number: u32) {
        const GOLDEN_RATIO: u32 = 0x9E37_79B9;
        self.0 = (self.0 ^ number).wrapping_mul(GOLDEN_RATIO).rotate_left(16);
    }

    fn write_usize(&mut self, number: usize) {
        self.write_u32(number as u32);
    }

    fn write(&mut self, bytes: &[u8]) {
        bytes.iter().for_each(|&byte| self.write_u32(byte.into()));
    }

    fn finish(&self) -> u64 {
        self.0.into()
    }
}

fn hash(key: &impl Hash) -> u32 {
    let mut hasher = FibonacciHasher(0);
    key.hash(&mut hasher);
    hasher.0
}

struct MemoEntry<K, V> {
    hash: u32,
    key: K,
    value: V,
    /// The entry that was first in this bucket before this one.
    next: Option<usize>,
}

pub struct Memo<K, V> {
    entries: Vec<MemoEntry<K, V>>,
    /// The newest entry of each bucket.
    buckets: Vec<Option<usize>>,
}

impl<K: Hash + Eq, V: Copy> Memo<K, V> {
    pub fn new() -> Self {
        Self { entries: Vec::new(), buckets: vec![None; FIRST_BUCKET_COUNT] }
    }

    pub fn get(&self, key: &K) -> Option<V> {
        let hash = hash(key);
        let mut next = self.buckets[hash as usize % self.buckets.len()];
        while let Some(index) = next {
            let entry = &self.entries[index];
            if entry.hash == hash && entry.key == *key {
                return Some(entry.value);
            }
            next = entry.next;
        }
        None
    }

    /// The value of `key`, which becomes `value` if it has none.
    pub fn get_or_insert(&mut self, key: K, value: V) -> V {
        self.get(&key).unwrap_or_else(|| {
            self.insert(key, value);
            value
        })
    }

    /// Records a value, which hides any earlier one for the same key.
    pub fn insert(&mut self, key: K, value: V) {
        if self.entries.len() == self.buckets.len() {
            self.buckets = vec![None; GROWTH * self.buckets.len()];
            for index in 0..self.entries.len() {
                self.link(index);
            }
        }
        self.entries.push(MemoEntry { hash: hash(&key), key, value, next: None });
        self.link(self.entries.len() - 1);
    }

    /// Puts an entry at the front of its bucket.
    fn link(&mut self, index: usize) {
        let entry = &mut self.entries[index];
        let bucket_count = self.buckets.len();
        let bucket = &mut self.buckets[entry.hash as usize % bucket_count];
        entry.next = *bucket;
        *bucket = Some(index);
    }
}

#[cfg(test)]
mod tests {
    use core::hash::{Hash, Hasher};

    use super::Memo;

    /// A key whose hash is shared with many others.
    #[derive(PartialEq, Eq)]
    struct CollidingKey(u32);

    impl Hash for CollidingKey {
        fn hash<H: Hasher>(&self, hasher: &mut H) {
            hasher.write_u32(self.0 % 100);
        }
    }

    #[test]
    fn the_newest_value_of_each_key_survives_collisions_and_growth() {
        let mut memo = Memo::new();
        for number in 0..300 {
            memo.insert(CollidingKey(number), 0);
            memo.insert(CollidingKey(number), number + 1);
        }
        for number in 0..300 {
            assert_eq!(memo.get(&CollidingKey(number)), Some(number + 1));
        }
        assert_eq!(memo.get(&CollidingKey(300)), None);
    }
}
