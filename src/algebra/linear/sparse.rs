//! Sparse vectors, and the dense workspace in which they are combined with delayed reduction.

use hashbrown::HashMap;

use crate::algebra::fields::field::Field;
use crate::algebra::sorting::sort_by_key;

/// Non-zero entries, by ascending index.
pub type SparseVector<E> = Vec<(u32, E)>;

pub struct Accumulator<'f, F: Field> {
    field: &'f F,
    sums: Vec<F::Sum>,
    touched: Vec<bool>,
    /// Nothing outside `start..end` is touched.
    start: usize,
    end: usize,
}

impl<'f, F: Field> Accumulator<'f, F> {
    pub fn new(field: &'f F) -> Self {
        Self { field, sums: Vec::new(), touched: Vec::new(), start: 0, end: 0 }
    }

    #[inline]
    pub fn add_multiple(&mut self, scale: &F::Elem, vector: &[(u32, F::Elem)]) {
        let (Some((first, _)), Some((last, _))) = (vector.first(), vector.last()) else { return };
        debug_assert!(first <= last);
        let was_zero = self.start == self.end;
        self.start = if was_zero { *first as usize } else { self.start.min(*first as usize) };
        self.end = self.end.max(*last as usize + 1);
        if self.end > self.sums.len() {
            self.sums.resize_with(self.end, F::Sum::default);
            self.touched.resize(self.end, false);
        }
        let (sums, touched) = (&mut self.sums[..self.end], &mut self.touched[..self.end]);
        for (index, value) in vector {
            self.field.add_product(&mut sums[*index as usize], scale, value);
            touched[*index as usize] = true;
        }
    }

    /// Removes and returns the first non-zero entry.
    pub fn pop_first(&mut self) -> Option<(u32, F::Elem)> {
        while self.start < self.end {
            let index = self.start;
            self.start += 1;
            if std::mem::take(&mut self.touched[index]) {
                let value = self.field.take(&mut self.sums[index]);
                if !self.field.is_zero(&value) {
                    return Some((index as u32, value));
                }
            }
        }
        (self.start, self.end) = (0, 0);
        None
    }

    /// Returns the whole sum, and leaves zero.
    pub fn drain(&mut self) -> SparseVector<F::Elem> {
        let mut vector: Vec<_> = std::iter::from_fn(|| self.pop_first()).collect();
        vector.shrink_to_fit();
        vector
    }
}

pub fn entry<E>(vector: &[(u32, E)], index: u32) -> Option<&E> {
    vector.binary_search_by_key(&index, |(at, _)| *at).ok().map(|at| &vector[at].1)
}

/// Puts entries with distinct indices in their sequence.
pub fn sort_entries<E>(entries: &mut [(u32, E)]) {
    if !entries.is_sorted_by_key(|(index, _)| *index) {
        sort_by_key(entries, |(index, _)| *index);
    }
}

/// Numbers things as they come, to make vectors of them.
pub struct Coordinates<K>(HashMap<K, u32>);

impl<K: std::hash::Hash + Eq> Coordinates<K> {
    pub fn new() -> Self {
        Self(HashMap::new())
    }

    pub fn vector<E>(&mut self, entries: impl IntoIterator<Item = (K, E)>) -> SparseVector<E> {
        let number = |(key, value)| {
            let fresh = self.0.len() as u32;
            (*self.0.entry(key).or_insert(fresh), value)
        };
        let mut vector: SparseVector<E> = entries.into_iter().map(number).collect();
        sort_entries(&mut vector);
        vector
    }
}
