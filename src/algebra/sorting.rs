//! Sorting for code that is written over any field.
//!
//! The standard library's sorts are large, and are compiled again for each type of item and each
//! closure. These sort only keys, so there is one copy for each type of key.

/// A stable sort, which computes each key once.
pub fn sort_by_key<T, K: Ord>(items: &mut [T], key: impl FnMut(&T) -> K) {
    let sequence = ascending(items.iter().map(key).collect());
    permute(items, sequence);
}

/// The places of the keys, from the least key to the greatest.
pub fn ascending<K: Ord>(keys: Vec<K>) -> Vec<usize> {
    let mut numbered: Vec<(K, usize)> = keys.into_iter().zip(0..).collect();
    numbered.sort_unstable();
    numbered.into_iter().map(|(_, place)| place).collect()
}

/// Brings the item from `sequence[i]` to the place i, one cycle after another.
pub fn permute<T>(items: &mut [T], mut sequence: Vec<usize>) {
    debug_assert_eq!(items.len(), sequence.len());
    for start in 0..items.len() {
        let mut place = start;
        loop {
            let source = std::mem::replace(&mut sequence[place], place);
            if source == start {
                break;
            }
            items.swap(place, source);
            place = source;
        }
    }
}

#[cfg(test)]
mod tests {
    use rand::prelude::*;

    #[test]
    fn it_sorts_as_the_standard_library_does() {
        let mut random = StdRng::seed_from_u64(8);
        for length in 0..60 {
            let mut items: Vec<_> = (0..length).map(|at| (random.random_range(0..9), at)).collect();
            let mut expected = items.clone();
            expected.sort_by_key(|&(key, _)| key);
            super::sort_by_key(&mut items, |&(key, _)| key);
            assert_eq!(items, expected);
        }
    }
}
