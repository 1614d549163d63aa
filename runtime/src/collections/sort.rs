//! Sorting, with only a thin shell for each type.

use alloc::vec::Vec;
use core::cmp::Ordering;

/// A stable sort that asks for each item's key once, in order.
pub fn sort_by_key<T, K: Ord>(items: &mut [T], mut key: impl FnMut(&T) -> K) {
    let mut keys = Vec::new();
    for item in &*items {
        keys.push(key(item));
    }
    for (place, other) in swaps(keys.len(), &|a, b| keys[a].cmp(&keys[b])) {
        items.swap(place, other);
    }
}

/// The exchanges that put `len` items in order.
fn swaps(len: usize, compare: &dyn Fn(usize, usize) -> Ordering) -> Vec<(usize, usize)> {
    let mut swaps = Vec::new();
    if (1..len).all(|index| compare(index - 1, index).is_le()) {
        return swaps;
    }
    let mut sources: Vec<usize> = (0..len).collect();
    sources.sort_by(|&a, &b| compare(a, b));
    // Each cycle of the permutation is followed once, and its first item travels along it.
    for first in 0..len {
        let mut place = first;
        while sources[place] != first && sources[place] != place {
            let source = core::mem::replace(&mut sources[place], place);
            swaps.push((place, source));
            place = source;
        }
        sources[place] = place;
    }
    swaps
}

#[cfg(test)]
mod tests {
    use alloc::vec::Vec;

    #[test]
    fn the_order_is_that_of_the_standard_stable_sort() {
        for len in 0..=6 {
            for number in 0..4_u32.pow(len) {
                let mut items: Vec<_> = (0..len).map(|at| (number >> (2 * at) & 3, at)).collect();
                let mut expected = items.clone();
                expected.sort_by_key(|item| item.0);
                super::sort_by_key(&mut items, |item| item.0);
                assert_eq!(items, expected);
            }
        }
    }
}
