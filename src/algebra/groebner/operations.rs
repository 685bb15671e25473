//! Operations on ideals, over any field. Each gives a reduced basis in the ring's order.

use super::f4::{Basis, groebner_basis};
use super::ring::Ring;
use crate::algebra::fields::field::Field;
use crate::algebra::linear::krylov::first_relation;
use crate::algebra::linear::sparse::Coordinates;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::terms::{relabel, resized, scaled, tagged};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

pub type Generators<F> = Vec<Terms<<F as Field>::Elem>>;

type Pair<'t, E> = [&'t [(Monomial, E)]; 2];

fn top_degree<C>(ring: &Ring, terms: &[(Monomial, C)]) -> u32 {
    terms.iter().map(|(monomial, _)| ring.degree(monomial)).max().unwrap_or(0).min(u32::MAX.into())
        as u32
}

/// The part of the ideal that is free of some variables.
pub fn eliminate<F: Field>(
    field: &F,
    ring: &Ring,
    generators: &[Terms<F::Elem>],
    is_eliminated: impl Fn(usize) -> bool,
    budget: &Budget,
) -> Result<Generators<F>> {
    let ring = ring.clone().eliminating(&is_eliminated);
    let is_free = |lead: &Monomial| (0..lead.len()).all(|i| lead[i] == 0 || !is_eliminated(i));
    Basis::complete(field, &ring, generators, budget)?.reduced(is_free)
}

/// The second entries of the combinations of the pairs whose first entry is zero.
fn kernel<F: Field>(
    field: &F,
    ring: &Ring,
    pairs: Vec<Pair<F::Elem>>,
    second_degree: u32,
    budget: &Budget,
) -> Result<Generators<F>> {
    let n = ring.variables();
    let module = ring.clone().free_module(&[0, second_degree], 1);
    let vectors: Vec<_> = pairs
        .iter()
        .map(|[a, b]| [tagged(a, n + 2, n), tagged(b, n + 2, n + 1)].concat())
        .collect();
    let found = Basis::complete(field, &module, &vectors, budget)?.reduced(|lead| lead[n] == 0)?;
    Ok(found.iter().map(|terms| resized(terms, n)).collect())
}

pub fn intersection<F: Field>(
    field: &F,
    ring: &Ring,
    [a, b]: [&[Terms<F::Elem>]; 2],
    budget: &Budget,
) -> Result<Generators<F>> {
    let pairs = a.iter().map(|g| [&g[..], g]).chain(b.iter().map(|g| [&g[..], &[]]));
    kernel(field, ring, pairs.collect(), 0, budget)
}

/// The P with P * divisor in the ideal. The divisor must be central.
pub fn quotient<F: Field>(
    field: &F,
    ring: &Ring,
    generators: &[Terms<F::Elem>],
    divisor: &[(Monomial, F::Elem)],
    budget: &Budget,
) -> Result<Generators<F>> {
    let one = [(Monomial::one(ring.variables()), field.one())];
    // The ideal lies in the quotient, and saying so keeps the second entries reduced.
    let known = generators.iter().flat_map(|g| [[&g[..], &[]], [&[], &g[..]]]);
    kernel(field, ring, known.chain([[divisor, &one]]).collect(), top_degree(ring, divisor), budget)
}

/// The ideal with `t * divisor - 1` added, in a ring with t as its last variable.
fn with_inverse<F: Field>(
    field: &F,
    n: usize,
    generators: &[Terms<F::Elem>],
    divisor: &[(Monomial, F::Elem)],
) -> Generators<F> {
    let mut inverse = tagged(divisor, n + 1, n);
    inverse.push((Monomial::one(n + 1), field.minus_one()));
    generators.iter().map(|terms| resized(terms, n + 1)).chain([inverse]).collect()
}

/// The quotient by all powers of the divisor, in a commutative ring.
pub fn saturation<F: Field>(
    field: &F,
    ring: &Ring,
    generators: &[Terms<F::Elem>],
    divisor: &[(Monomial, F::Elem)],
    budget: &Budget,
) -> Result<Generators<F>> {
    // Bayer's method: with y = divisor as the last variable, a homogeneous polynomial is divisible
    // by y as often as its leading monomial is.
    let (n, degree) = (ring.variables(), top_degree(ring, divisor));
    if degree == 0 {
        return groebner_basis(field, ring, generators, budget);
    }
    let (h, y) = (n, n + 1);
    let homogeneous = Ring::graded([&ring.grading[..], &[1, degree]].concat());
    let homogenise = |terms: &[(Monomial, F::Elem)]| {
        let top = top_degree(ring, terms);
        relabel(terms, |monomial| {
            monomial.resized(n + 2).with_exponent(h, top - ring.degree(monomial) as u32)
        })
    };
    let mut definition = scaled(field, &homogenise(divisor), &field.minus_one());
    definition.push((Monomial::one(n + 2).times_variable(y), field.one()));
    let system: Vec<_> =
        generators.iter().map(|terms| homogenise(terms)).chain([definition.clone()]).collect();
    let divided = |terms: &Terms<F::Elem>| {
        let power = terms[0].0[y];
        terms
            .iter()
            .map(|(m, c)| (m.with_exponent(y, m[y] - power).with_exponent(h, 0), c.clone()))
            .collect()
    };
    let basis = Basis::complete(field, &homogeneous, &system, budget)?;
    let substituted = |terms: Terms<F::Elem>| {
        let mut result = Vec::new();
        for power in (0..=terms.iter().map(|term| term.0[y]).max().unwrap_or(0)).rev() {
            result = crate::algebra::polynomials::terms::multiply(field, &result, divisor, budget)?;
            result.extend(
                terms
                    .iter()
                    .filter(|term| term.0[y] == power)
                    .map(|(m, c)| (m.resized(n), c.clone())),
            );
        }
        Ok(crate::algebra::polynomials::terms::collect(field, result))
    };
    let saturated = basis
        .elements(|_| true)
        .iter()
        .map(divided)
        .map(substituted)
        .collect::<Result<Vec<_>>>()?;
    groebner_basis(field, ring, &saturated, budget)
}

/// Whether some power of the polynomial is in the ideal, by Rabinowitsch's trick.
pub fn is_in_radical<F: Field>(
    field: &F,
    ring: &Ring,
    generators: &[Terms<F::Elem>],
    polynomial: &[(Monomial, F::Elem)],
    budget: &Budget,
) -> Result<bool> {
    let system = with_inverse(field, ring.variables(), generators, polynomial);
    Ok(Basis::complete(field, &ring.clone().extended(1, 1), &system, budget)?.is_unit())
}

/// A largest set of variables in which no leading monomial lies. Its size is the dimension. Later
/// variables are preferred. The unit ideal has none.
pub fn independent_variables(
    variables: usize,
    leads: &[&Monomial],
    budget: &Budget,
) -> Result<Option<Vec<bool>>> {
    fn search(
        free: &mut Vec<bool>,
        leads: &[&Monomial],
        best: &mut Option<Vec<bool>>,
        budget: &Budget,
    ) -> Result<()> {
        budget.spend(leads.len() * free.len())?;
        let size = |set: &[bool]| set.iter().filter(|&&is_in| is_in).count();
        let inside = leads
            .iter()
            .filter(|lead| lead.iter().zip(&*free).all(|(&e, &is_free)| e == 0 || is_free));
        match inside.min_by_key(|lead| lead.iter().filter(|&&e| e > 0).count()) {
            _ if best.as_ref().is_some_and(|best| size(best) >= size(free)) => {}
            None => *best = Some(free.clone()),
            Some(lead) => {
                for variable in (0..free.len()).filter(|&variable| lead[variable] > 0) {
                    free[variable] = false;
                    search(free, leads, best, budget)?;
                    free[variable] = true;
                }
            }
        }
        Ok(())
    }
    let mut best = None;
    search(&mut vec![true; variables], leads, &mut best, budget)?;
    Ok(best)
}

/// Whether the origin is an isolated zero or no zero. It is on a curve of zeros exactly when it is
/// a zero of the saturation by some variable.
pub fn is_origin_isolated<F: Field>(
    field: &F,
    variables: usize,
    generators: &[Terms<F::Elem>],
    budget: &Budget,
) -> Result<bool> {
    let ring = Ring::degrevlex(variables);
    let basis = groebner_basis(field, &ring, generators, budget)?;
    if (0..variables).all(|i| basis.iter().any(|terms| terms[0].0.is_power_of(i))) {
        return Ok(true);
    }
    for variable in (0..variables).rev() {
        let divisor = [(Monomial::one(variables).times_variable(variable), field.one())];
        let saturated = saturation(field, &ring, &basis, &divisor, budget)?;
        if !saturated.iter().flatten().any(|(monomial, _)| monomial.is_one()) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The monic polynomial, in one variable, of least degree that an element satisfies modulo a Gröbner
/// basis. There must be one.
pub fn minimal_polynomial<F: Field>(
    field: &F,
    ring: &Ring,
    basis: &[Terms<F::Elem>],
    element: &[(Monomial, F::Elem)],
    budget: &Budget,
) -> Result<Terms<F::Elem>> {
    let monic: Vec<_> = basis
        .iter()
        .map(|terms| {
            let mut terms = terms.clone();
            terms.sort_by_cached_key(|(monomial, _)| std::cmp::Reverse(ring.key(monomial)));
            let inverse = field.inverse(&terms[0].1);
            scaled(field, &terms, &inverse)
        })
        .collect();
    let mut basis = Basis::from_reduced(field, ring, &monic, budget)?;
    let (mut power, mut coordinates) =
        (vec![(Monomial::one(ring.variables()), field.one())], Coordinates::new());
    let next = || {
        let reduced = basis.normal_form(std::mem::take(&mut power))?;
        for (monomial, c) in element {
            power.extend(scaled(field, &basis.multiply(monomial, &reduced)?, c));
        }
        power = crate::algebra::polynomials::terms::collect(field, std::mem::take(&mut power));
        Ok(coordinates.vector(reduced))
    };
    let relation = first_relation(field, next, budget)?
        .into_iter()
        .enumerate()
        .rev()
        .filter(|(_, c)| !field.is_zero(c));
    Ok(relation.map(|(degree, c)| (Monomial::from(&[degree as u32][..]), c)).collect())
}
