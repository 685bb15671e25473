//! The answer at the generic point of an irreducible variety of parameters.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::Family;
use crate::algebra::fields::extension::Extension;
use crate::algebra::fields::field::Field;
use crate::algebra::fields::rational_functions::{Fraction, RationalFunctions};
use crate::algebra::flint::factor;
use crate::algebra::groebner::{is_origin_isolated, quotient_field};
use crate::algebra::ideals::{Ideal, PolynomialRing};
use crate::algebra::linear::sparse::SparseVector;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::staircase::Staircase;
use crate::algebra::polynomials::terms::evaluate;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::runtime::race::race;
use crate::singularity::cohomology::{CURVE_SEARCH_PACE, dual_over, is_plainly_not_isolated};

/// The answer where the origin is isolated. Coefficients are fractions in the parameters.
#[derive(Clone)]
pub struct Formulas {
    pub corners: Vec<Monomial>,
    pub multiplicity: usize,
    pub basis: Vec<Terms<Fraction>>,
    /// None for a global order.
    pub classes: Vec<Terms<Fraction>>,
    pub normal_forms: Vec<Terms<Fraction>>,
}

impl Formulas {
    pub fn polynomials(&self) -> impl Iterator<Item = &Terms<Fraction>> {
        self.basis.iter().chain(&self.classes).chain(&self.normal_forms)
    }

    /// The distinct irreducible factors of the denominators.
    pub fn poles(&self) -> Result<BTreeSet<Polynomial>> {
        irreducible_factors(self.polynomials().flatten().map(|(_, c)| &c.denominator))
    }
}

fn irreducible_factors<'p>(
    polynomials: impl Iterator<Item = &'p Polynomial>,
) -> Result<BTreeSet<Polynomial>> {
    let mut factors = BTreeSet::new();
    for polynomial in polynomials.collect::<BTreeSet<_>>() {
        factors.extend(factor(polynomial)?.into_iter().map(|(factor, _)| factor));
    }
    Ok(factors)
}

pub struct Generic {
    /// `None` if the origin is not isolated. It is then not isolated anywhere on the variety.
    pub formulas: Option<Formulas>,
    /// Off the zeros of these, the whole computation specialises, and so the staircase stays.
    pub pivots: BTreeSet<Polynomial>,
}

type FunctionField<'a> = Extension<'a, RationalFunctions>;
type Function = SparseVector<Rc<Fraction>>;

/// Gives `work` the variety's function field, with the generators and the polynomials to reduce
/// over it. The field is a finite extension of the rational functions in the free parameters.
fn over_function_field<T>(
    family: &Family,
    (prime, free): (&Ideal, &[bool]),
    budget: &Budget,
    work: impl FnOnce(&FunctionField, [Vec<Terms<Function>>; 2]) -> Result<T>,
) -> Result<T> {
    let (n, m, budget) = (family.order.variables(), family.parameters, &budget.part(u64::MAX));
    let base = RationalFunctions::new(m);
    let part = |monomial: &Monomial, wanted: bool| -> Monomial {
        monomial.iter().zip(free).map(|(&e, &is_free)| e * u32::from(is_free == wanted)).collect()
    };
    let over_base = |polynomial: &Polynomial| -> Terms<Rc<Fraction>> {
        let groups =
            group(polynomial, |monomial| (part(monomial, false), part(monomial, true))).into_iter();
        groups.map(|(monomial, coefficient)| (monomial, base.polynomial(coefficient))).collect()
    };
    // A free parameter is equal to its own coefficient.
    let bind = |i: usize| {
        vec![
            (Monomial::one(m).times_variable(i), base.one()),
            (Monomial::one(m), base.polynomial(-Polynomial::variable(m, i))),
        ]
    };
    let equations: Vec<_> = prime
        .generators()
        .iter()
        .map(over_base)
        .chain((0..m).filter(|&i| free[i]).map(bind))
        .collect();
    let field = quotient_field(&base, m, &equations, budget)?;
    let over_field = |polynomial: &Polynomial| -> Terms<Function> {
        let value = |(monomial, coefficient): (Monomial, Polynomial)| {
            let terms: Vec<_> = over_base(&coefficient)
                .into_iter()
                .map(|(dependent, c)| (dependent, field.embed(c)))
                .collect();
            (monomial, evaluate(&field, &terms, &field.generators))
        };
        let groups =
            group(polynomial, |monomial| (monomial[..n].into(), monomial[n..].into())).into_iter();
        groups.map(value).filter(|(_, c)| !c.is_empty()).collect()
    };
    let outcome = work(
        &field,
        [&family.generators, &family.reduce].map(|list| list.iter().map(over_field).collect()),
    )?;
    budget.check().map(|()| outcome)
}

/// The coefficients of the first parts of the monomials, as polynomials in the second parts.
fn group(
    polynomial: &Polynomial,
    split: impl Fn(&Monomial) -> (Monomial, Monomial),
) -> Vec<(Monomial, Polynomial)> {
    let mut groups: BTreeMap<Monomial, Vec<_>> = BTreeMap::new();
    for (monomial, c) in polynomial.terms() {
        let (outer, inner) = split(monomial);
        groups.entry(outer).or_default().push((inner, c.clone()));
    }
    groups.into_iter().map(|(monomial, terms)| (monomial, terms.into_iter().collect())).collect()
}

fn to_fraction(field: &FunctionField, function: &Function) -> Fraction {
    let part = |(monomial, c): (Monomial, Rc<Fraction>)| Fraction {
        numerator: c.numerator.map_monomials(|other| other.times(&monomial)),
        denominator: c.denominator.clone(),
    };
    let parts = field.to_terms(function).into_iter().map(part);
    parts.reduce(|total, next| total.plus(&next)).unwrap_or_else(|| (*field.base.zero()).clone())
}

impl Generic {
    pub fn new(
        family: &Family,
        prime: &Ideal,
        ring: &PolynomialRing,
        budget: &Budget,
    ) -> Result<Self> {
        let (n, free) = (family.order.variables(), ring.simplest_free_variables(prime)?);
        let not_isolated = || Self { formulas: None, pivots: BTreeSet::new() };
        let sweep = |budget: &Budget| {
            over_function_field(
                family,
                (prime, &free),
                budget,
                |field, [mut generators, reduce]| {
                    generators.retain(|generator| !generator.is_empty());
                    if is_plainly_not_isolated(n, &generators) {
                        return Ok(not_isolated());
                    }
                    let Some(dual) = dual_over(field, generators, &family.order, budget)? else {
                        return Ok(not_isolated());
                    };
                    let corners = dual.corners();
                    let mut heads =
                        Staircase { variables: n, corners: &corners }.monomials(budget)?;
                    family.order.sort_from_one(&mut heads, |head| head);
                    let classes = if family.order.is_local() {
                        dual.classes(field, &heads, budget)?
                    } else {
                        Vec::new()
                    };
                    let normal_forms = reduce
                        .iter()
                        .map(|h| dual.normal_form(field, h, budget))
                        .collect::<Result<_>>()?;
                    let [basis, classes, normal_forms] = [dual.basis(field), classes, normal_forms]
                        .map(|list: Vec<Terms<Function>>| {
                            let terms = |terms: Terms<Function>| {
                                terms
                                    .into_iter()
                                    .map(|(monomial, c)| (monomial, to_fraction(field, &c)))
                                    .collect()
                            };
                            list.into_iter().map(terms).collect()
                        });
                    let pivots = irreducible_factors(
                        field.inverses.borrow().iter().flatten().map(|(_, c)| &c.denominator),
                    )?;
                    Ok(Self {
                        formulas: Some(Formulas {
                            corners,
                            multiplicity: heads.len(),
                            basis,
                            classes,
                            normal_forms,
                        }),
                        pivots,
                    })
                },
            )
        };
        // The sweep ends exactly when the origin is isolated; the saturation shows when it is not.
        let mut is_isolated = None;
        let saturation = |work, budget: &Budget| {
            let test = |budget: &Budget| {
                over_function_field(family, (prime, &free), budget, |field, [generators, _]| {
                    is_origin_isolated(field, n, &generators, budget)
                })
            };
            if is_isolated.is_none() {
                is_isolated = budget.within(work, test)?;
            }
            Ok((is_isolated == Some(false)).then(not_isolated))
        };
        race(&budget.clone().quiet(), CURVE_SEARCH_PACE, sweep, saturation)
    }
}
