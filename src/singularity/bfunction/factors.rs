//! The linear factors of the reduced b-function, and which of them occur on the same sets.
//!
//! The roots are small numbers, so the factors are found modulo primes and need no lifting.

use std::collections::BTreeSet;
use std::sync::Mutex;

use rug::Rational;

use super::content::Candidates;
use super::hypersurface::Hypersurface;
use super::origin::EulerRoot;
use super::progress::report_roots;
use super::routes::Presentation;
use super::supports::Module;
use crate::algebra::fields::field::Field;
use crate::algebra::groebner::{Basis, Generators, Ring, is_in_radical};
use crate::algebra::polynomials::leading::LeadingTerm;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::terms::{evaluate, fraction, multiply};
use crate::algebra::roots::{FieldRoot, RootField, Roots, count_roots, repeated};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::runtime::parallel::{self, lock};

/// So many powers of a polynomial are tried before a test for membership in the radical.
const LOW_POWERS: usize = 3;

/// What is to be known of the supports.
#[derive(Clone, Copy)]
pub enum Scope<'a> {
    /// Only that they are not empty.
    Global,
    /// Only those through the point.
    At(&'a [Rational]),
    /// Which have the same zeros.
    Everywhere,
}

impl Scope<'_> {
    fn includes<F: Field>(self, field: &F, support: &[Terms<F::Elem>]) -> bool {
        let Self::At(point) = self else { return true };
        let point: Vec<_> = point.iter().map(|coordinate| fraction(field, coordinate)).collect();
        support.iter().all(|terms| field.is_zero(&evaluate(field, terms, &point)))
    }
}

/// A factor s - root. Its *support* is the set where the root's multiplicity in the reduced local
/// b-function is above `exceeds`.
#[derive(Clone, Debug, PartialEq)]
pub struct Factor {
    pub root: Rational,
    pub exceeds: u32,
    /// With `Scope::Everywhere`, the number of another factor with the same support, if that has a
    /// simpler ideal.
    pub shares_support_of: Option<usize>,
    /// Of the support, unless they have to be lifted or were not asked for.
    pub equations: Option<Vec<Polynomial>>,
}

impl Factor {
    /// With nothing known of their supports.
    pub fn all_of(roots: Roots) -> Vec<Self> {
        let copies = |(root, multiplicity): (Rational, u32)| {
            (0..multiplicity).map(move |exceeds| Self {
                root: root.clone(),
                exceeds,
                shares_support_of: None,
                equations: None,
            })
        };
        roots.into_iter().flat_map(copies).collect()
    }
}

pub fn roots_of(factors: &[Factor]) -> Roots {
    count_roots(factors.iter().map(|factor| factor.root.clone()).collect())
}

/// From the reduced b-function to the whole.
pub fn with_minus_one(reduced: &Roots) -> Roots {
    let mut roots = repeated(reduced);
    roots.push((-1).into());
    count_roots(roots)
}

/// From the b-function at a zero of f to the reduced one.
pub fn without_minus_one(mut roots: Roots) -> Roots {
    for (_, multiplicity) in roots.iter_mut().filter(|(root, _)| *root == -1) {
        *multiplicity -= 1;
    }
    roots.retain(|(_, multiplicity)| *multiplicity > 0);
    roots
}

/// What two primes agree on. Equations that differ had coefficients too large for one prime.
pub fn agreement(mut first: Vec<Factor>, mut second: Vec<Factor>) -> Option<Vec<Factor>> {
    for (a, b) in first.iter_mut().zip(&mut second).filter(|(a, b)| a.equations != b.equations) {
        a.equations = None;
        b.equations = None;
    }
    (first == second).then_some(first)
}

/// What is left to find out about a root.
enum Check<'a, E> {
    /// Where it occurs, given a bound on its multiplicity.
    Anywhere(FieldRoot<E>),
    /// Whether it occurs, which it can only at the origin.
    AtOrigin(&'a EulerRoot),
    Nothing,
}

struct Candidate<'a, E> {
    /// Modulo a prime this may be a guess, and so it decides nothing.
    fraction: Rational,
    check: Check<'a, E>,
    /// What the multiplicity gains at the origin, beyond what the check finds.
    known_at_origin: u32,
}

/// Descending.
fn list_candidates<'a, F: RootField>(
    field: &F,
    hypersurface: &Hypersurface,
    presentation: &'a Presentation<F::Elem>,
) -> Result<Vec<Candidate<'a, F::Elem>>> {
    let Candidates { multiple, at_origin } = &presentation.candidates;
    let guess = |value: &F::Elem| field.guess_root(value, hypersurface.expected_roots());
    let mut anywhere = field.roots(multiple)?;
    let mut known = presentation.known_at_origin.clone();
    let mut candidates = Vec::new();
    for euler in at_origin {
        let value = fraction(field, &euler.root);
        match anywhere.iter_mut().find(|root| root.value == value) {
            Some(root) => root.multiplicity += 1,
            None => candidates.push(Candidate {
                fraction: euler.root.clone(),
                check: Check::AtOrigin(euler),
                known_at_origin: 0,
            }),
        }
    }
    for root in anywhere {
        let same = known.extract_if(.., |other| other.value == root.value);
        let known_at_origin = same.map(|other| other.multiplicity).sum();
        let fraction = guess(&root.value);
        candidates.push(Candidate { fraction, check: Check::Anywhere(root), known_at_origin });
    }
    for FieldRoot { value, multiplicity } in known {
        let fraction = guess(&value);
        candidates.push(Candidate {
            fraction,
            check: Check::Nothing,
            known_at_origin: multiplicity,
        });
    }
    candidates.sort_by(|a, b| b.fraction.cmp(&a.fraction));
    Ok(candidates)
}

/// For the progress report.
#[derive(Default)]
struct Checked<'a> {
    count: usize,
    roots: BTreeSet<&'a Rational>,
}

/// Descending by root.
pub fn find_factors<F: RootField>(
    field: &F,
    hypersurface: &Hypersurface,
    presentation: &Presentation<F::Elem>,
    scope: Scope,
    budget: &Budget,
) -> Result<Vec<Factor>> {
    let module = Module { field, hypersurface, generators: &presentation.generators, budget };
    let candidates = list_candidates(field, hypersurface, presentation)?;
    let checked = Mutex::new(Checked::default());
    let report = |checked: &Checked| {
        let roots = checked.roots.iter().rev().copied();
        report_roots(budget, "checking the roots", roots, checked.count, candidates.len());
    };
    report(&Checked::default());
    let supports = parallel::map(candidates.iter(), |candidate| {
        let mut supports = match &candidate.check {
            Check::Anywhere(root) => module.supports(root)?,
            Check::AtOrigin(root) => module.support_at_origin(root)?,
            Check::Nothing => Vec::new(),
        };
        supports.extend((0..candidate.known_at_origin).map(|_| module.origin()));
        let mut checked = lock(&checked);
        checked.count += 1;
        if supports.first().is_some_and(|ideal| scope.includes(field, ideal)) {
            checked.roots.insert(&candidate.fraction);
        }
        report(&checked);
        Ok(supports)
    })?;

    let mut factors = Vec::new();
    let mut ideals = Vec::new();
    for (candidate, supports) in candidates.iter().zip(supports) {
        for (exceeds, ideal) in (0..).zip(supports) {
            if !scope.includes(field, &ideal) {
                continue;
            }
            let root = candidate.fraction.clone();
            let equations = Some(guess_equations(field, &ideal));
            factors.push(Factor { root, exceeds, shares_support_of: None, equations });
            ideals.push(ideal);
        }
    }
    if let Scope::Everywhere = scope {
        budget.report("comparing the roots' supports", 0, None);
        mark_shared_supports(field, &hypersurface.polynomials(), &mut factors, &ideals, budget)?;
    }
    Ok(factors)
}

pub fn guess_equations<F: RootField>(field: &F, ideal: &[Terms<F::Elem>]) -> Vec<Polynomial> {
    let guess = |terms: &Terms<F::Elem>| {
        terms.iter().map(|(monomial, c)| (monomial.clone(), field.guess_fraction(c))).collect()
    };
    ideal.iter().map(guess).collect()
}

fn mark_shared_supports<F: Field>(
    field: &F,
    ring: &Ring,
    factors: &mut [Factor],
    ideals: &[Generators<F>],
    budget: &Budget,
) -> Result<()> {
    let size = |ideal: &Generators<F>| -> u64 {
        ideal.iter().map(|terms| ring.degree(terms.leading_monomial())).sum()
    };
    let mut by_size: Vec<usize> = (0..ideals.len()).collect();
    by_size.sort_by_key(|&number| size(&ideals[number]));
    let mut distinct: Vec<usize> = Vec::new();
    for number in by_size {
        for &earlier in &distinct {
            if vanish_on(field, ring, &ideals[number], &ideals[earlier], budget)?
                && vanish_on(field, ring, &ideals[earlier], &ideals[number], budget)?
            {
                factors[number].shares_support_of = Some(earlier);
                break;
            }
        }
        if factors[number].shares_support_of.is_none() {
            distinct.push(number);
        }
    }
    Ok(())
}

/// Whether the polynomials vanish on the zeros of a reduced basis.
fn vanish_on<F: Field>(
    field: &F,
    ring: &Ring,
    polynomials: &[Terms<F::Elem>],
    ideal: &[Terms<F::Elem>],
    budget: &Budget,
) -> Result<bool> {
    let mut basis = Basis::from_reduced(field, ring, ideal, budget)?;
    for remainder in basis.normal_forms(polynomials)? {
        // A low power nearly always settles it, and costs far less than a new basis.
        let mut power = remainder.clone();
        for _ in 0..LOW_POWERS {
            if !power.is_empty() {
                power = basis.normal_form(multiply(field, &power, &remainder, budget)?)?;
            }
        }
        if !power.is_empty() && !is_in_radical(field, ring, ideal, &remainder, budget)? {
            return Ok(false);
        }
    }
    Ok(true)
}
