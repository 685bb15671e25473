//! F4's symbolic preprocessing: from polynomials to a matrix with a pivot for every reducible
//! monomial, and from its rows back to polynomials.

use std::rc::Rc;

use super::packed::{Packed, PackedSet, Packing, difference};
use super::product::{Multiplier, PackedPolynomial};
use super::ring::Ring;
use crate::algebra::fields::field::Field;
use crate::algebra::linear::rows::{Pivots, Row};
use crate::runtime::budget::{Budget, Reservation};
use crate::runtime::cost;
use crate::runtime::error::Result;

/// Products recur from one matrix to the next, and are kept up to this size.
const REMEMBERED_BYTES: usize = 32 << 20;
/// A column takes a pivot, a sort key and a place in the dense rows.
const BYTES_PER_COLUMN: usize = 192;
const FIRST_CAPACITY: usize = 128;

/// An element of the basis, to reduce by.
pub struct Reducer<'r, E> {
    pub number: usize,
    pub polynomial: &'r Rc<PackedPolynomial<E>>,
}

pub struct MatrixBuilder<'m, 'a, F: Field> {
    packing: Packing,
    multiplier: &'m mut Multiplier<'a, F>,
    budget: &'a Budget,
    monomials: PackedSet,
    pivots: Pivots<F::Elem>,
    rows: Vec<Row<F::Elem>>,
    entries: usize,
    memory: Reservation,
}

/// Columns descend in the order.
pub struct Matrix<E> {
    pub pivots: Pivots<E>,
    pub rows: Vec<Row<E>>,
    pub columns: Columns,
}

pub struct Columns {
    monomials: PackedSet,
    number_of_column: Vec<u32>,
    _memory: Reservation,
}

impl Columns {
    pub fn monomial(&self, column: u32) -> &[u64] {
        self.monomials.get(self.number_of_column[column as usize] as usize)
    }

    pub fn polynomial<E>(&self, row: Row<E>) -> PackedPolynomial<E> {
        let monomials =
            row.columns.iter().flat_map(|&column| self.monomial(column)).copied().collect();
        PackedPolynomial { monomials, coefficients: row.coefficients }
    }
}

impl<'m, 'a, F: Field> MatrixBuilder<'m, 'a, F> {
    pub fn new(
        packing: Packing,
        multiplier: &'m mut Multiplier<'a, F>,
        budget: &'a Budget,
    ) -> Self {
        if multiplier.bytes() > REMEMBERED_BYTES {
            multiplier.forget();
        }
        Self {
            packing,
            multiplier,
            budget,
            monomials: PackedSet::new(packing.words, FIRST_CAPACITY),
            pivots: Vec::new(),
            rows: Vec::new(),
            entries: 0,
            memory: budget.reservation(),
        }
    }

    /// Adds a row to be reduced.
    pub fn add(&mut self, polynomial: &PackedPolynomial<F::Elem>) -> Result<()> {
        let row = self.row(&Packed::from_elem(0, self.packing.words), polynomial)?;
        self.rows.push(row);
        Ok(())
    }

    /// Adds the multiple that leads with `lead`: as that monomial's pivot, if it has none yet.
    pub fn add_multiple(&mut self, lead: &[u64], reducer: &Reducer<F::Elem>) -> Result<()> {
        let Reducer { number, polynomial } = *reducer;
        let factor = difference(lead, &polynomial.monomials);
        let product = self.multiplier.multiply(factor, number, polynomial, self.budget)?;
        let row = self.row(&product.shift, &product.polynomial)?;
        match &mut self.pivots[row.columns[0] as usize] {
            Some(_) => self.rows.push(row),
            vacant => *vacant = Some(row),
        }
        Ok(())
    }

    fn row(
        &mut self,
        shift: &[u64],
        polynomial: &PackedPolynomial<F::Elem>,
    ) -> Result<Row<F::Elem>> {
        self.budget.spend(cost::ROW + cost::LOOKUP * polynomial.len())?;
        let columns = self.monomials.insert_products(shift, &polynomial.monomials);
        self.pivots.resize_with(self.monomials.len(), || None);
        self.entries += columns.len();
        self.memory.resize(
            size_of::<u32>() * self.entries
                + BYTES_PER_COLUMN * self.pivots.len()
                + self.monomials.bytes()
                + self.multiplier.bytes(),
        )?;
        Ok(Row { columns, coefficients: polynomial.coefficients.clone() })
    }

    pub fn finish(mut self, ring: &Ring, reducers: &[Reducer<F::Elem>]) -> Result<Matrix<F::Elem>> {
        self.add_reducers(reducers)?;
        let number_of_column = sorted_columns(&self.monomials, self.packing, ring);
        let mut column_of_number = vec![0; number_of_column.len()];
        for (column, &number) in (0..).zip(&number_of_column) {
            column_of_number[number as usize] = column;
        }
        for row in self.pivots.iter_mut().flatten().chain(&mut self.rows) {
            self.budget.spend(row.columns.len())?;
            row.columns.iter_mut().for_each(|column| *column = column_of_number[*column as usize]);
        }
        let pivots =
            number_of_column.iter().map(|&number| self.pivots[number as usize].take()).collect();
        let columns = Columns { monomials: self.monomials, number_of_column, _memory: self.memory };
        Ok(Matrix { pivots, rows: self.rows, columns })
    }

    /// Gives each monomial, as it turns up, a multiple of the first of the reducers that divides it.
    fn add_reducers(&mut self, reducers: &[Reducer<F::Elem>]) -> Result<()> {
        let packing = self.packing;
        let leads: Vec<u64> = reducers.iter().flat_map(|r| r.polynomial.lead()).copied().collect();
        let mut number = 0;
        while number < self.monomials.len() {
            let monomial = Packed::from_slice(self.monomials.get(number));
            packing.check(&monomial)?;
            self.budget.spend(cost::SORT_KEY + reducers.len() / 2)?;
            let divides = |lead| packing.divides(lead, &monomial);
            if self.pivots[number].is_none()
                && let Some(at) = leads.chunks_exact(packing.words).position(divides)
            {
                self.add_multiple(&monomial, &reducers[at])?;
            }
            number += 1;
        }
        Ok(())
    }
}

/// The numbers of the monomials, from the greatest to the least.
fn sorted_columns(monomials: &PackedSet, packing: Packing, ring: &Ring) -> Vec<u32> {
    let mut keys = Vec::new();
    let mut exponents = vec![0; ring.variables()];
    for number in 0..monomials.len() {
        packing.unpack_into(monomials.get(number), &mut exponents);
        ring.write_key(&exponents, &mut keys);
    }
    descending(&keys, monomials.len())
}

/// The numbers of the keys, which lie end to end, from the greatest key to the least.
fn descending(keys: &[u32], count: usize) -> Vec<u32> {
    let width = keys.len() / count.max(1);
    let mut lowest = keys[..width].to_vec();
    let mut highest = lowest.clone();
    for key in keys.chunks_exact(width.max(1)) {
        for (at, &entry) in key.iter().enumerate() {
            lowest[at] = lowest[at].min(entry);
            highest[at] = highest[at].max(entry);
        }
    }
    let bits: Vec<u32> = lowest
        .iter()
        .zip(&highest)
        .map(|(low, high)| u32::BITS - (high - low).leading_zeros())
        .collect();
    let key = |number: u32| &keys[number as usize * width..][..width];
    let mut numbers: Vec<u32> = (0..count as u32).collect();
    if bits.iter().sum::<u32>() > u128::BITS - u32::BITS {
        numbers.sort_unstable_by(|&a, &b| key(b).cmp(key(a)));
        return numbers;
    }
    // Within one matrix the entries vary little, so a whole key and its number fit one integer.
    let pack = |&number: &u32| {
        let fields = key(number).iter().zip(&highest).zip(&bits);
        let packed_key = fields
            .fold(0, |packed, ((entry, high), bits)| packed << bits | u128::from(high - entry));
        packed_key << u32::BITS | u128::from(number)
    };
    let mut packed: Vec<u128> = numbers.iter().map(pack).collect();
    packed.sort_unstable();
    packed.into_iter().map(|packed| packed as u32).collect()
}
