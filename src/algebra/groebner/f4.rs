//! Faugère's F4 for left ideals, with the sugar strategy.

use std::rc::Rc;

use super::matrix::{Matrix, MatrixBuilder, Reducer};
use super::packed::{Packed, Packing};
use super::pairs::Pairs;
use super::product::{Multiplier, PackedPolynomial};
use super::ring::Ring;
use crate::algebra::fields::field::Field;
use crate::algebra::linear::echelon::{Row, echelon, reduce_rows};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Terms;
use crate::runtime::budget::{Budget, Reservation};
use crate::runtime::error::Result;

/// A Gröbner basis under construction.
pub struct Basis<'a, F: Field> {
    field: &'a F,
    ring: &'a Ring,
    budget: &'a Budget,
    packing: Packing,
    multiplier: Multiplier<'a, F>,
    elements: Vec<Rc<PackedPolynomial<F::Elem>>>,
    pairs: Pairs,
    /// Generators that have yet to enter, each with its sugar.
    generators: Vec<(u64, PackedPolynomial<F::Elem>)>,
    memory: Reservation,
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
            pairs: Pairs::new(packing),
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

    /// From what is already a reduced basis.
    pub fn from_reduced(
        field: &'a F,
        ring: &'a Ring,
        reduced: &[Terms<F::Elem>],
        budget: &'a Budget,
    ) -> Result<Self> {
        let mut basis = Self::new(field, ring, reduced, budget)?;
        for (sugar, polynomial) in std::mem::take(&mut basis.generators) {
            basis.insert(polynomial, sugar, false)?;
        }
        Ok(basis)
    }

    pub fn add(&mut self, generator: &[(Monomial, F::Elem)]) -> Result<()> {
        if let Some(sugar) = generator.iter().map(|(monomial, _)| self.ring.degree(monomial)).max()
        {
            self.generators.push((sugar, self.pack(generator)?));
        }
        Ok(())
    }

    pub fn finish(&mut self) -> Result<()> {
        while self.step()? {}
        Ok(())
    }

    /// The sugar of what the next step takes; `None` once the basis is complete.
    pub fn next_sugar(&self) -> Option<u64> {
        let generators = self.generators.iter().map(|(sugar, _)| *sugar);
        generators.chain(self.pairs.lowest_sugar()).min().filter(|_| !self.is_unit())
    }

    /// Reduces the pairs and generators of the lowest sugar. Returns false if there were none.
    pub fn step(&mut self) -> Result<bool> {
        let Some(sugar) = self.next_sugar() else { return Ok(false) };
        let pairs = self.pairs.take(sugar);
        let mut multiples: Vec<(&Packed, usize, usize)> = Vec::new();
        for pair in &pairs {
            multiples.extend(
                pair.members.map(|member| (&pair.lcm, self.elements[member].len(), member)),
            );
        }
        // The shortest multiple at each lcm becomes its pivot.
        multiples.sort_unstable();
        multiples.dedup();
        let mut builder = MatrixBuilder::new(self.packing, &mut self.multiplier, self.budget);
        for (lcm, _, member) in multiples {
            builder.add_multiple(lcm, (member, &self.elements[member]))?;
        }
        for (_, generator) in self.generators.extract_if(.., |(its_sugar, _)| *its_sugar <= sugar) {
            builder.add(&generator)?;
        }
        let Matrix { mut pivots, rows, columns } =
            builder.finish(self.ring, &reducers(&self.elements, &self.pairs))?;
        let found = echelon(self.field, &mut pivots, &rows, self.budget)?;
        // The greatest go first, so that a later divisor of theirs retires them.
        for row in found {
            self.insert(columns.polynomial(row), sugar, true)?;
        }
        Ok(true)
    }

    fn insert(
        &mut self,
        polynomial: PackedPolynomial<F::Elem>,
        sugar: u64,
        pair_up: bool,
    ) -> Result<()> {
        self.budget.spend(32 * self.pairs.active.len() + self.pairs.len())?;
        let heap: usize = polynomial.coefficients.iter().map(|c| self.field.heap_bytes(c)).sum();
        self.memory.grow(polynomial.bytes() + heap)?;
        self.pairs.insert(self.ring, &polynomial.monomials[..self.packing.words], sugar, pair_up);
        self.elements.push(Rc::new(polynomial));
        Ok(())
    }

    fn lead(&self, element: usize) -> Monomial {
        self.packing.unpack(&self.elements[element].monomials)
    }

    /// The minimal leading monomials so far.
    pub fn leads(&self) -> Vec<Monomial> {
        self.pairs.active.iter().map(|&element| self.lead(element)).collect()
    }

    pub fn is_unit(&self) -> bool {
        self.pairs.active.last().is_some_and(|&element| self.lead(element).is_one())
    }

    /// The elements so far whose leading monomial is wanted, as they stand.
    pub fn elements(&self, is_wanted: impl Fn(&Monomial) -> bool) -> Vec<Terms<F::Elem>> {
        let wanted = self.pairs.active.iter().filter(|&&element| is_wanted(&self.lead(element)));
        let mut elements: Vec<_> =
            wanted.map(|&element| self.unpack(&self.elements[element])).collect();
        elements.sort_by_cached_key(|terms| self.ring.key(&terms[0].0));
        elements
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
        let wanted = (mark..self.elements.len()).filter(|&element| is_wanted(&self.lead(element)));
        wanted.map(|element| self.unpack(&self.elements[element])).collect()
    }

    /// The same, with their tails reduced.
    pub fn reduced(
        &mut self,
        is_wanted: impl Fn(&Monomial) -> bool,
    ) -> Result<Vec<Terms<F::Elem>>> {
        let mut elements = self.elements(is_wanted);
        let tails: Vec<_> = elements.iter_mut().map(|terms| terms.split_off(1)).collect();
        for (terms, tail) in elements.iter_mut().zip(self.normal_forms(&tails)?) {
            terms.extend(tail);
        }
        Ok(elements)
    }

    /// The remainders, with their terms descending. They are unique once the basis is complete.
    pub fn normal_forms(&mut self, polynomials: &[Terms<F::Elem>]) -> Result<Vec<Terms<F::Elem>>> {
        let packed: Vec<_> =
            polynomials.iter().map(|terms| self.pack(terms)).collect::<Result<_>>()?;
        let mut builder = MatrixBuilder::new(self.packing, &mut self.multiplier, self.budget);
        packed.iter().try_for_each(|polynomial| builder.add(polynomial))?;
        let Matrix { pivots, rows, columns } =
            builder.finish(self.ring, &reducers(&self.elements, &self.pairs))?;
        let remainders = reduce_rows(self.field, &pivots, &rows, self.budget)?.into_iter();
        Ok(remainders
            .map(|remainder| self.unpack(&columns.polynomial(Row::from(remainder))))
            .collect())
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
        let (factor, polynomial) = (self.packing.pack(monomial)?, Rc::new(self.pack(polynomial)?));
        self.multiplier.forget();
        let (shift, product) =
            self.multiplier.multiply(factor, usize::MAX, &polynomial, self.budget)?;
        let shift = self.packing.unpack(&shift);
        Ok(self
            .unpack(&product)
            .into_iter()
            .map(|(monomial, c)| (monomial.times(&shift), c))
            .collect())
    }

    fn pack(&self, terms: &[(Monomial, F::Elem)]) -> Result<PackedPolynomial<F::Elem>> {
        self.budget.spend(16 * terms.len())?;
        let mut monomials = Vec::with_capacity(terms.len() * self.packing.words);
        for (monomial, _) in terms {
            monomials.extend(self.packing.pack(monomial)?);
        }
        Ok(PackedPolynomial {
            monomials,
            coefficients: terms.iter().map(|(_, c)| c.clone()).collect(),
        })
    }

    fn unpack(&self, polynomial: &PackedPolynomial<F::Elem>) -> Terms<F::Elem> {
        let monomials =
            polynomial.monomials.chunks_exact(self.packing.words).map(|m| self.packing.unpack(m));
        monomials.zip(polynomial.coefficients.iter().cloned()).collect()
    }
}

/// The active elements, shortest first.
fn reducers<'r, E>(elements: &'r [Rc<PackedPolynomial<E>>], pairs: &Pairs) -> Vec<Reducer<'r, E>> {
    let mut reducers: Vec<_> = pairs.active.iter().map(|&name| (name, &elements[name])).collect();
    reducers.sort_by_key(|(_, polynomial)| polynomial.len());
    reducers
}
