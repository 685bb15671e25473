//! Operations on ideals, over any field. They give reduced bases in the ring's order.

use super::f4::{Basis, groebner_basis};
use super::ring::Ring;
use crate::algebra::fields::field::Field;
use crate::algebra::linear::krylov::first_relation;
use crate::algebra::linear::sparse::Coordinates;
use crate::algebra::polynomials::leading::{LeadingTerm, degree_in, monomials};
use crate::algebra::polynomials::monomial::{self, Monomial, divides};
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::terms::{
    collect, from_monomial, multiply, negated, relabel, resized, scaled, tagged,
};
use crate::algebra::polynomials::univariate::from_dense;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

pub type Generators<F> = Vec<Terms<<F as Field>::Elem>>;

/// An element of a free module of rank 2.
struct Vector<'t, E> {
    first: &'t [(Monomial, E)],
    second: &'t [(Monomial, E)],
}

fn top_degree<C>(ring: &Ring, terms: &[(Monomial, C)]) -> u32 {
    let top = monomials(terms).map(|monomial| ring.degree(monomial)).max().unwrap_or(0);
    u32::try_from(top).unwrap_or(u32::MAX)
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
    let is_free = |lead: &Monomial| !lead.support().any(&is_eliminated);
    Basis::complete(field, &ring, generators, budget)?.reduced(is_free)
}

/// The second entries of the combinations of the vectors whose first entry is zero.
fn kernel<F: Field>(
    field: &F,
    ring: &Ring,
    vectors: &[Vector<F::Elem>],
    second_degree: u32,
    budget: &Budget,
) -> Result<Generators<F>> {
    let module = ring.clone().free_module(&[0, second_degree], 1);
    let in_module = |vector: &Vector<F::Elem>| {
        let mut terms = tagged(vector.first, module.variables(), module.component(0));
        terms.extend(tagged(vector.second, module.variables(), module.component(1)));
        terms
    };
    let vectors: Vec<_> = vectors.iter().map(in_module).collect();
    let mut basis = Basis::complete(field, &module, &vectors, budget)?;
    let found = basis.reduced(|lead| module.component_of(lead) == Some(1))?;
    Ok(found.iter().map(|terms| resized(terms, ring.variables())).collect())
}

pub fn intersection<F: Field>(
    field: &F,
    ring: &Ring,
    [a, b]: [&[Terms<F::Elem>]; 2],
    budget: &Budget,
) -> Result<Generators<F>> {
    let mut vectors: Vec<_> = a.iter().map(|g| Vector { first: g, second: g }).collect();
    vectors.extend(b.iter().map(|g| Vector { first: g, second: &[] }));
    kernel(field, ring, &vectors, 0, budget)
}

/// The P with P * divisor in the ideal. The divisor must be central.
pub fn quotient<F: Field>(
    field: &F,
    ring: &Ring,
    generators: &[Terms<F::Elem>],
    divisor: &[(Monomial, F::Elem)],
    budget: &Budget,
) -> Result<Generators<F>> {
    let one = from_monomial(field, Monomial::one(ring.variables()));
    let mut vectors = Vec::new();
    for generator in generators {
        vectors.push(Vector { first: generator, second: &[] });
        // The ideal lies in the quotient, and saying so keeps the second entries reduced.
        vectors.push(Vector { first: &[], second: generator });
    }
    vectors.push(Vector { first: divisor, second: &one });
    kernel(field, ring, &vectors, top_degree(ring, divisor), budget)
}

/// The same from a reduced basis, for a divisor that is central modulo the ideal. It gives a Gröbner
/// basis that need not be reduced.
pub fn quotient_of_basis<F: Field>(
    field: &F,
    ring: &Ring,
    basis: &[Terms<F::Elem>],
    divisor: &[(Monomial, F::Elem)],
    budget: &Budget,
) -> Result<Generators<F>> {
    let module = ring.clone().free_module(&[0, top_degree(ring, divisor)], 1);
    let size = module.variables();
    let [first, second] = [0, 1].map(|number| module.component(number));
    let copies = basis.iter().flat_map(|g| [tagged(g, size, first), tagged(g, size, second)]);
    let mut vectors = Basis::from_reduced(field, &module, &Vec::from_iter(copies), budget)?;
    let mut divisor_and_one = tagged(divisor, size, first);
    divisor_and_one.push((Monomial::variable(size, second), field.one()));
    vectors.add(&divisor_and_one)?;
    vectors.finish()?;
    let found = vectors.elements(|lead| lead[second] > 0);
    Ok(found.iter().map(|terms| resized(terms, ring.variables())).collect())
}

/// The quotient by all powers of the divisor, in a commutative ring.
///
/// By Bayer's method: with y = divisor as the last variable, a homogeneous polynomial is divisible
/// by y as often as its leading monomial is (Eisenbud, "Commutative algebra", proposition 15.12).
pub fn saturation<F: Field>(
    field: &F,
    ring: &Ring,
    generators: &[Terms<F::Elem>],
    divisor: &[(Monomial, F::Elem)],
    budget: &Budget,
) -> Result<Generators<F>> {
    debug_assert!(ring.is_commutative() && !divisor.is_empty());
    let degree = top_degree(ring, divisor);
    if degree == 0 {
        return groebner_basis(field, ring, generators, budget);
    }
    // The new variables are h, which homogenises, and y.
    let homogeneous = Ring::graded([ring.grading(), &[1, degree]].concat());
    let size = homogeneous.variables();
    let [h, y] = [size - 2, size - 1];
    let homogenised = |terms: &[(Monomial, F::Elem)]| {
        let top = top_degree(ring, terms);
        relabel(terms, |m| m.resized(size).with_exponent(h, top - ring.degree(m) as u32))
    };
    let mut definition = negated(field, &homogenised(divisor));
    definition.push((Monomial::variable(size, y), field.one()));
    let mut system: Vec<_> = generators.iter().map(|terms| homogenised(terms)).collect();
    system.push(definition);

    let mut saturated = Vec::new();
    for element in Basis::complete(field, &homogeneous, &system, budget)?.elements(|_| true) {
        // Horner's rule puts the divisor for y, and stops short at the power that divides.
        let mut sum = Vec::new();
        for power in (element.leading_monomial()[y]..=degree_in(&element, y)).rev() {
            sum = multiply(field, &sum, divisor, budget)?;
            let coefficient = element.iter().filter(|(monomial, _)| monomial[y] == power);
            sum.extend(coefficient.map(|(m, c)| (m.resized(ring.variables()), c.clone())));
        }
        saturated.push(collect(field, sum));
    }
    groebner_basis(field, ring, &saturated, budget)
}

/// Whether some power of the polynomial is in the ideal. By Rabinowitsch's trick, that is when
/// `t * polynomial - 1` makes it the unit ideal.
pub fn is_in_radical<F: Field>(
    field: &F,
    ring: &Ring,
    generators: &[Terms<F::Elem>],
    polynomial: &[(Monomial, F::Elem)],
    budget: &Budget,
) -> Result<bool> {
    let t = ring.variables();
    let ring = ring.clone().extended(1, 1);
    let mut inverse = tagged(polynomial, ring.variables(), t);
    inverse.push((Monomial::one(ring.variables()), field.minus_one()));
    let mut system: Vec<_> = generators.iter().map(|g| resized(g, ring.variables())).collect();
    system.push(inverse);
    Ok(Basis::complete(field, &ring, &system, budget)?.is_unit())
}

/// Whether the origin is an isolated zero or no zero.
pub fn is_origin_isolated<F: Field>(
    field: &F,
    variables: usize,
    generators: &[Terms<F::Elem>],
    budget: &Budget,
) -> Result<bool> {
    let basis = groebner_basis(field, &Ring::degrevlex(variables), generators, budget)?;
    is_origin_off_curves(field, variables, &basis, budget)
}

/// The same, from a basis in the degree reverse lexicographic order. The origin is on a curve of
/// zeros exactly when it is a zero of the saturation by some variable.
pub fn is_origin_off_curves<F: Field>(
    field: &F,
    variables: usize,
    basis: &[Terms<F::Elem>],
    budget: &Budget,
) -> Result<bool> {
    let ring = Ring::degrevlex(variables);
    let has_pure_power = |i| basis.iter().any(|g| g.leading_monomial().is_power_of(i));
    if (0..variables).all(has_pure_power) {
        return Ok(true);
    }
    for variable in (0..variables).rev() {
        let divisor = from_monomial(field, Monomial::variable(variables, variable));
        let saturated = saturation(field, &ring, basis, &divisor, budget)?;
        if !saturated.iter().any(|g| monomials(g).any(Monomial::is_one)) {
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
    let basis: Vec<_> = basis.iter().map(|g| monic(field, ring, g)).collect();
    let mut basis = Basis::from_reduced(field, ring, &basis, budget)?;
    let mut coordinates = Coordinates::new();
    let mut power = from_monomial(field, Monomial::one(ring.variables()));
    let next_power = || {
        let reduced = basis.normal_form(std::mem::take(&mut power))?;
        let mut product = Vec::new();
        for (monomial, c) in element {
            product.extend(scaled(field, &basis.multiply(monomial, &reduced)?, c));
        }
        power = collect(field, product);
        Ok(coordinates.vector(reduced))
    };
    Ok(from_dense(field, first_relation(field, next_power, budget)?))
}

/// The leading coefficients that are not constant, of a Gröbner basis over the polynomials in some of
/// the variables. Where they do not vanish, the quotient is a free module over those polynomials.
///
/// The basis ascends, in an order in which those variables decide only when all else is equal.
pub fn leading_coefficients<C: Clone>(
    basis: &[Terms<C>],
    is_in_coefficients: &dyn Fn(usize) -> bool,
) -> Vec<Terms<C>> {
    let main_part = |monomial: &Monomial| -> Monomial {
        let kept = |(variable, &e): (usize, &u32)| if is_in_coefficients(variable) { 0 } else { e };
        monomial.iter().enumerate().map(kept).collect()
    };
    let mut leads: Vec<Monomial> = Vec::new();
    let mut coefficients = Vec::new();
    for element in basis {
        let lead = main_part(element.leading_monomial());
        if leads.iter().any(|lower| divides(lower, &lead)) {
            continue;
        }
        if lead != *element.leading_monomial() {
            let leading = element.iter().filter(|(monomial, _)| main_part(monomial) == lead);
            let divided = |(m, c): &(Monomial, C)| (monomial::quotient(m, &lead), c.clone());
            coefficients.push(leading.map(divided).collect());
        }
        leads.push(lead);
    }
    coefficients
}

/// With its terms descending, and the leading coefficient 1. It must not be zero.
pub fn monic<F: Field>(field: &F, ring: &Ring, terms: &[(Monomial, F::Elem)]) -> Terms<F::Elem> {
    let mut terms = terms.to_vec();
    ring.sort_terms(&mut terms);
    scaled(field, &terms, &field.inverse(terms.leading_coefficient()))
}
