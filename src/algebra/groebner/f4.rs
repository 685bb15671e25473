//! F4 for left ideals (Faugère, "A new efficient algorithm for computing Gröbner bases (F4)",
//! section 2.3).

use std::rc::Rc;

use super::matrix::{Matrix, MatrixBuilder, Reducer};
use super::packed::{Packed, Packing};
use super::pairs::{Pair, Pairs};
use super::product::{Multiplier, PackedPolynomial};
use super::ring::Ring;
use crate::algebra::fields::field::Field;
use crate::algebra::linear::echelon::{echelon, reduce_rows};
use crate::algebra::linear::rows::Row;
use crate::algebra::polynomials::leading::{LeadingTerm, coefficients, monomials};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::sorting::sort_by_key;
use crate::runtime::budget::{Budget, Reservation};
use crate::runtime::cost;
use crate::runtime::error::Result;

/// A Gröbner basis under construction.
pub struct Basis<'a, F: Field> {
    field: &'a F,
    ring: &'a Ring,
    budget: &'a Budget,
    packing: Packing,
    multiplier: Multiplier<'a, F>,
    elements: Vec<Rc<PackedPolynomial<F::Elem>>>,
    pairs: Pairs<'a>,
    /// Those that have yet to enter.
    generators: Vec<Generator<F::Elem>>,
    memory: Reservation,
}

struct Generator<E> {
    sugar: u64,
    polynomial: PackedPolynomial<E>,
}

/// One half of an S-polynomial: the multiple of an element that leads with the pair's lcm.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Half<'p> {
    lcm: &'p Packed,
    length: usize,
    element: usize,
}

/// The reduced Gröbner basis: monic, with elements ascending and terms descending.
pub fn groebner_basis<F: Field>(
    field: &F,
    ring: &Ring,
    generators: &[Terms<F::Elem>],
    budget: &Budget,
) -> Result<Vec<Terms<F::Elem>>> {
    Basis::complete(field, ring, generators, budget)?.reduced(|_| true)
}

impl<'a, F: Field> Basis<'a, F> {
    pub fn new(
        field: &'a F,
        ring: &'a Ring,
        generators: &[Terms<F::Elem>],
        budget: &'a Budget,
    ) -> Result<Self> {
        let exponents = generators.iter().flatten().flat_map(|(monomial, _)| monomial.iter());
        let in_rules = ring.commutators.iter().flat_map(|rule| rule.value.iter());
        let packing =
            Packing::new(ring.variables(), exponents.chain(in_rules).copied().max().unwrap_or(0));
        let mut basis = Self {
            field,
            ring,
            budget,
            packing,
            multiplier: Multiplier::new(field, ring, packing)?,
            elements: Vec::new(),
            pairs: Pairs::new(ring, packing),
            generators: Vec::new(),
            memory: budget.reservation(),
        };
        generators.iter().try_for_each(|generator| basis.add(generator))?;
        Ok(basis)
    }

    pub fn complete(
        field: &'a F,
        ring: &'a Ring,
        generators: &[Terms<F::Elem>],
        budget: &'a Budget,
    ) -> Result<Self> {
        let mut basis = Self::new(field, ring, generators, budget)?;
        basis.finish()?;
        Ok(basis)
    }

    /// From what is already a Gröbner basis, of monic elements with their leading terms first.
    pub fn from_reduced(
        field: &'a F,
        ring: &'a Ring,
        reduced: &[Terms<F::Elem>],
        budget: &'a Budget,
    ) -> Result<Self> {
        let mut basis = Self::new(field, ring, reduced, budget)?;
        for Generator { sugar, polynomial } in std::mem::take(&mut basis.generators) {
            basis.pairs.update_without_pairs(polynomial.lead(), sugar);
            basis.store(polynomial)?;
        }
        Ok(basis)
    }

    pub fn add(&mut self, generator: &[(Monomial, F::Elem)]) -> Result<()> {
        if let Some(sugar) = monomials(generator).map(|monomial| self.ring.degree(monomial)).max() {
            self.generators.push(Generator { sugar, polynomial: self.pack(generator)? });
        }
        Ok(())
    }

    pub fn finish(&mut self) -> Result<()> {
        while self.step()? {}
        Ok(())
    }

    /// The sugar of what the next step takes; `None` once the basis is complete.
    pub fn next_sugar(&self) -> Option<u64> {
        let generators = self.generators.iter().map(|generator| generator.sugar);
        generators.chain(self.pairs.lowest_sugar()).min().filter(|_| !self.is_unit())
    }

    /// Reduces the pairs and generators of the lowest sugar. Returns false if there were none.
    pub fn step(&mut self) -> Result<bool> {
        let Some(sugar) = self.next_sugar() else { return Ok(false) };
        let pairs = self.pairs.take(sugar);
        let generators: Vec<_> = self.generators.extract_if(.., |g| g.sugar <= sugar).collect();
        let generators: Vec<_> = generators.into_iter().map(|g| g.polynomial).collect();
        let Matrix { pivots, rows, columns } = self.symbolic_preprocessing(&pairs, &generators)?;
        // The greatest go first, so that a later divisor of theirs retires them.
        for row in echelon(self.field, pivots, rows, self.budget)? {
            let element = columns.polynomial(row);
            self.pairs.update(element.lead(), sugar);
            self.store(element)?;
        }
        Ok(true)
    }

    /// The matrix of the pairs' halves and the polynomials, with all the multiples that reduce them.
    fn symbolic_preprocessing(
        &mut self,
        pairs: &[Pair],
        polynomials: &[PackedPolynomial<F::Elem>],
    ) -> Result<Matrix<F::Elem>> {
        let reducer = |number: usize| Reducer { number, polynomial: &self.elements[number] };
        let mut builder = MatrixBuilder::new(self.packing, &mut self.multiplier, self.budget);
        for half in halves(pairs, &|element| self.elements[element].len()) {
            builder.add_multiple(half.lcm, &reducer(half.element))?;
        }
        polynomials.iter().try_for_each(|polynomial| builder.add(polynomial))?;
        let mut reducers: Vec<_> = self.pairs.active().iter().copied().map(reducer).collect();
        sort_by_key(&mut reducers, |reducer| reducer.polynomial.len() as u32);
        builder.finish(self.ring, &reducers)
    }

    /// Keeps an element whose leading monomial has just entered the pairs.
    fn store(&mut self, element: PackedPolynomial<F::Elem>) -> Result<()> {
        self.budget.spend(cost::ROW * self.pairs.active().len() + self.pairs.len())?;
        let heap: usize = element.coefficients.iter().map(|c| self.field.heap_bytes(c)).sum();
        self.memory.grow(element.bytes() + heap)?;
        self.elements.push(Rc::new(element));
        Ok(())
    }

    fn lead(&self, element: usize) -> Monomial {
        self.packing.unpack(self.elements[element].lead())
    }

    /// The minimal leading monomials so far.
    pub fn leads(&self) -> Vec<Monomial> {
        self.pairs.active().iter().map(|&element| self.lead(element)).collect()
    }

    pub fn is_unit(&self) -> bool {
        self.pairs.active().last().is_some_and(|&element| self.lead(element).is_one())
    }

    /// The elements so far whose leading monomial is wanted, ascending, and as they stand.
    pub fn elements(&self, is_wanted: impl Fn(&Monomial) -> bool) -> Vec<Terms<F::Elem>> {
        let mut elements = self.select(self.pairs.active(), &is_wanted);
        sort_by_key(&mut elements, |terms| self.ring.key(terms.leading_monomial()));
        elements
    }

    /// The same, with their tails reduced.
    pub fn reduced(
        &mut self,
        is_wanted: impl Fn(&Monomial) -> bool,
    ) -> Result<Vec<Terms<F::Elem>>> {
        self.with_reduced_tails(self.elements(&is_wanted as &dyn Fn(&Monomial) -> bool))
    }

    fn with_reduced_tails(
        &mut self,
        mut elements: Vec<Terms<F::Elem>>,
    ) -> Result<Vec<Terms<F::Elem>>> {
        let tails: Vec<_> = elements.iter_mut().map(|terms| terms.split_off(1)).collect();
        for (terms, tail) in elements.iter_mut().zip(self.normal_forms(&tails)?) {
            terms.extend(tail);
        }
        Ok(elements)
    }

    fn select(
        &self,
        numbers: &[usize],
        is_wanted: &dyn Fn(&Monomial) -> bool,
    ) -> Vec<Terms<F::Elem>> {
        let wanted = numbers.iter().filter(|&&element| is_wanted(&self.lead(element)));
        wanted.map(|&element| self.unpack(&self.elements[element])).collect()
    }

    /// How many elements have been found, for `found_since`.
    pub fn mark(&self) -> usize {
        self.elements.len()
    }

    pub fn found_since(
        &self,
        mark: usize,
        is_wanted: impl Fn(&Monomial) -> bool,
    ) -> Vec<Terms<F::Elem>> {
        self.select(&Vec::from_iter(mark..self.elements.len()), &is_wanted)
    }

    /// The remainders, with their terms descending. They are unique once the basis is complete.
    pub fn normal_forms(&mut self, polynomials: &[Terms<F::Elem>]) -> Result<Vec<Terms<F::Elem>>> {
        let packed: Vec<_> =
            polynomials.iter().map(|terms| self.pack(terms)).collect::<Result<_>>()?;
        let Matrix { pivots, rows, columns } = self.symbolic_preprocessing(&[], &packed)?;
        let remainders = reduce_rows(self.field, &pivots, &rows, self.budget)?;
        let to_terms = |remainder| self.unpack(&columns.polynomial(Row::from(remainder)));
        Ok(remainders.into_iter().map(to_terms).collect())
    }

    pub fn normal_form(&mut self, polynomial: Terms<F::Elem>) -> Result<Terms<F::Elem>> {
        Ok(self.normal_forms(&[polynomial])?.swap_remove(0))
    }

    /// `monomial * polynomial` in the ring.
    pub fn multiply(
        &mut self,
        monomial: &[u32],
        polynomial: &[(Monomial, F::Elem)],
    ) -> Result<Terms<F::Elem>> {
        if polynomial.is_empty() {
            return Ok(Vec::new());
        }
        let factor = self.packing.pack(monomial)?;
        let polynomial = Rc::new(self.pack(polynomial)?);
        let product = self.multiplier.multiply_once(factor, &polynomial, self.budget)?;
        let shift = self.packing.unpack(&product.shift);
        let terms = self.unpack(&product.polynomial).into_iter();
        Ok(terms.map(|(monomial, c)| (monomial.times(&shift), c)).collect())
    }

    fn pack(&self, terms: &[(Monomial, F::Elem)]) -> Result<PackedPolynomial<F::Elem>> {
        self.budget.spend(cost::TERM * terms.len())?;
        let mut packed = Vec::with_capacity(terms.len() * self.packing.words);
        for monomial in monomials(terms) {
            packed.extend(self.packing.pack(monomial)?);
        }
        let coefficients = coefficients(terms).cloned().collect();
        Ok(PackedPolynomial { monomials: packed, coefficients })
    }

    fn unpack(&self, polynomial: &PackedPolynomial<F::Elem>) -> Terms<F::Elem> {
        let monomials =
            polynomial.monomials.chunks_exact(self.packing.words).map(|m| self.packing.unpack(m));
        monomials.zip(polynomial.coefficients.iter().cloned()).collect()
    }
}

/// The distinct halves. At each lcm the shortest comes first, and so becomes the pivot.
fn halves<'p>(pairs: &'p [Pair], length_of: &dyn Fn(usize) -> usize) -> Vec<Half<'p>> {
    let mut halves = Vec::new();
    for Pair { members, lcm, .. } in pairs {
        halves.extend(members.map(|element| Half { lcm, length: length_of(element), element }));
    }
    halves.sort_unstable();
    halves.dedup();
    halves
}
