//! Treats s as a coefficient, and finds a multiple of the b-function as the contents that turn up.
//!
//! A basis of the ideal J that contains b(s) itself is large, because every element carries a
//! product of factors s + a. Here each such factor is divided out as soon as it appears. That
//! climbs a chain of ideals from J to the whole ring, each step killed by the factor removed, so the
//! product of the factors is in J.

use std::collections::BTreeMap;

use super::hypersurface::Hypersurface;
use super::origin::{EulerRoot, possible_roots_at_origin};
use crate::algebra::fields::field::Field;
use crate::algebra::groebner::{Basis, Generators, groebner_basis, quotient};
use crate::algebra::polynomials::leading::LeadingTerm;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::univariate::{divide, exact_quotient, gcd, lcm, multiply};
use crate::algebra::roots::with_roots;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// For each monomial in x and dx, its coefficient as a dense polynomial in s.
type Coefficients<E> = BTreeMap<Monomial, Vec<E>>;

fn coefficients<F: Field>(
    field: &F,
    operator: &[(Monomial, F::Elem)],
    s: usize,
) -> Coefficients<F::Elem> {
    let mut by_monomial = Coefficients::new();
    for (monomial, c) in operator {
        let dense = by_monomial.entry(monomial.with_exponent(s, 0)).or_default();
        let exponent = monomial[s] as usize;
        if dense.len() <= exponent {
            dense.resize(exponent + 1, field.zero());
        }
        dense[exponent] = c.clone();
    }
    by_monomial
}

/// `monomial * dense(s)`.
pub fn times_dense<F: Field>(
    field: &F,
    monomial: &Monomial,
    dense: Vec<F::Elem>,
    s: usize,
) -> Terms<F::Elem> {
    let terms = (0..).zip(dense).filter(|(_, c)| !field.is_zero(c));
    terms.map(|(exponent, c)| (monomial.with_exponent(s, exponent), c)).collect()
}

fn is_constant<E>(dense: &[E]) -> bool {
    dense.len() == 1
}

/// Euclid's algorithm on polynomials of this length.
fn gcd_cost(length: usize) -> usize {
    length * length
}

/// A Gröbner basis under way, whose elements are divided by their contents as they are found.
struct PrimitiveBasis<'a, F: Field> {
    field: &'a F,
    basis: Basis<'a, F>,
    s: usize,
    /// It kills what the divisions have added to the ideal.
    removed: Vec<F::Elem>,
    /// The elements before this mark have been divided.
    mark: usize,
    budget: &'a Budget,
}

impl<'a, F: Field> PrimitiveBasis<'a, F> {
    fn new(field: &'a F, basis: Basis<'a, F>, s: usize, budget: &'a Budget) -> Self {
        Self { field, basis, s, removed: vec![field.one()], mark: 0, budget }
    }

    /// Returns false once the basis is complete.
    fn step(&mut self) -> Result<bool> {
        if !self.basis.step()? {
            return Ok(false);
        }
        let field = self.field;
        let s = self.s;
        let mut contents = vec![field.one()];
        for element in self.basis.found_since(self.mark, |lead| lead[s] > 0) {
            let coefficients = coefficients(field, &element, s);
            let entry_cost = element.last().map_or(1, |(_, c)| field.cost(c));
            let content = self.content(&coefficients, entry_cost)?;
            if !is_constant(&content) {
                let divided = |(monomial, dense): (&Monomial, &Vec<_>)| {
                    times_dense(field, monomial, exact_quotient(field, dense, &content), s)
                };
                self.basis.add(&coefficients.iter().flat_map(divided).collect::<Vec<_>>())?;
                contents = lcm(field, &contents, &content);
            }
        }
        self.removed = multiply(field, &self.removed, &contents);
        self.mark = self.basis.mark();
        Ok(true)
    }

    fn content(
        &self,
        coefficients: &Coefficients<F::Elem>,
        entry_cost: usize,
    ) -> Result<Vec<F::Elem>> {
        let mut content = Vec::new();
        for dense in coefficients.values() {
            self.budget.spend(gcd_cost(dense.len()) * entry_cost)?;
            content = gcd(self.field, &content, dense);
            if is_constant(&content) {
                break;
            }
        }
        Ok(content)
    }
}

/// Completes a basis whose elements are divided by their contents in s. The polynomial that is
/// returned with it kills what the divisions have added to the ideal.
pub fn divide_out_contents<'a, F: Field>(
    field: &'a F,
    basis: Basis<'a, F>,
    s: usize,
    budget: &'a Budget,
) -> Result<(Basis<'a, F>, Vec<F::Elem>)> {
    let mut chain = PrimitiveBasis::new(field, basis, s, budget);
    while chain.step()? {}
    Ok((chain.basis, chain.removed))
}

/// What the roots can be.
pub struct Candidates<E> {
    /// It kills the module, but for a quotient that lives at the origin.
    pub multiple: Vec<E>,
    /// The roots that this quotient can have.
    pub at_origin: Vec<EulerRoot>,
}

impl<E: Clone> Candidates<E> {
    /// The remainder of a polynomial that has every candidate for a root. They can be thousands.
    fn product_modulo<F: Field<Elem = E>>(&self, field: &F, modulus: &[E]) -> Vec<E> {
        let mut product = self.multiple.clone();
        for euler in &self.at_origin {
            let factor = with_roots(field, [&euler.root].into_iter());
            (_, product) = divide(field, &multiply(field, &product, &factor), modulus);
        }
        product
    }
}

/// `None` if the left ideal holds no polynomial in s besides zero.
pub fn find_candidates<F: Field>(
    field: &F,
    hypersurface: &Hypersurface,
    generators: &[Terms<F::Elem>],
    budget: &Budget,
) -> Result<Option<Candidates<F::Elem>>> {
    budget.report("finding candidates for the roots", 0, None);
    let ring = hypersurface.operators_above_s();
    let basis = Basis::new(field, &ring, generators, budget)?;
    let mut chain = PrimitiveBasis::new(field, basis, hypersurface.s(), budget);
    while chain.step()? {
        if hypersurface.is_homogeneous
            && let Some(at_origin) =
                possible_roots_at_origin(hypersurface, &chain.basis.leads(), budget)?
        {
            return Ok(Some(Candidates { multiple: chain.removed, at_origin }));
        }
    }
    let is_whole_ring = chain.basis.is_unit();
    Ok(is_whole_ring.then(|| Candidates { multiple: chain.removed, at_origin: Vec::new() }))
}

/// The values of s near which an ideal of D[s] has to be right.
pub enum Near<'a, E> {
    EveryValue,
    RootsOf(&'a [E]),
    Candidates(&'a Candidates<E>),
}

/// Generators of the operators that have a multiple by a polynomial in s in the left ideal.
pub fn saturate_by_s<F: Field>(
    field: &F,
    hypersurface: &Hypersurface,
    mut generators: Generators<F>,
    near: Near<F::Elem>,
    budget: &Budget,
) -> Result<Generators<F>> {
    let ring = hypersurface.operators_over_s();
    let s = hypersurface.s();
    let basis = Basis::new(field, &ring, &generators, budget)?;
    let (mut basis, removed) = divide_out_contents(field, basis, s, budget)?;
    if !is_constant(&removed) {
        generators = basis.reduced(|_| true)?;
    }
    // The quotient is free over the ring of s, away from the roots of the leading coefficients.
    let mut doubtful = vec![field.one()];
    for element in basis.elements(|lead| lead[s] > 0) {
        let lead = element.leading_monomial().with_exponent(s, 0);
        doubtful = lcm(field, &doubtful, &coefficients(field, &element, s)[&lead]);
    }
    let doubtful = match near {
        Near::EveryValue => doubtful,
        Near::RootsOf(polynomial) => gcd(field, &doubtful, polynomial),
        Near::Candidates(candidates) => {
            gcd(field, &doubtful, &candidates.product_modulo(field, &doubtful))
        }
    };
    if is_constant(&doubtful) {
        return Ok(generators);
    }
    let divisor = times_dense(field, &Monomial::one(ring.variables()), doubtful, s);
    saturate_by(field, hypersurface, &generators, &divisor, budget)
}

/// Takes quotients by a polynomial in s until they stop growing.
pub fn saturate_by<F: Field>(
    field: &F,
    hypersurface: &Hypersurface,
    generators: &[Terms<F::Elem>],
    divisor: &[(Monomial, F::Elem)],
    budget: &Budget,
) -> Result<Generators<F>> {
    let ring = hypersurface.operators();
    let mut current = groebner_basis(field, &ring, generators, budget)?;
    loop {
        let next = quotient(field, &ring, &current, divisor, budget)?;
        let next_leads = next.iter().map(|element| element.leading_monomial());
        if next_leads.eq(current.iter().map(|element| element.leading_monomial())) {
            return Ok(current);
        }
        current = next;
    }
}
