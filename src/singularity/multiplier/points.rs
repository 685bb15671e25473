//! The jumps below 1 of a reduced polynomial, or below 2 of an ideal of the plane, where they occur at
//! finitely many points. Each multiplier ideal is the intersection of its components there.

use std::collections::BTreeMap;

use rug::Rational;

use super::finite::Source;
use super::ladder::Jump;
use super::newton;
use super::subject::Subject;
use crate::algebra::coefficients::{Coefficients, NumberField};
use crate::algebra::ideals::{Ideal, PolynomialRing};
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::terms::translated;
use crate::algebra::roots::Roots;
use crate::algebra::verification::{Proof, Verifier};
use crate::runtime::budget::Budget;
use crate::runtime::error::{ErrorCode, Result};
use crate::singularity::bfunction::Reach;
use crate::singularity::brieskorn::{
    AlgebraicGerm, DualGraph, GENERAL_MEMBERS, find_weights, reduced_roots, support_in,
};

/// In more variables, the Hessian has too many minors.
const MINOR_VARIABLES: usize = 8;

/// Below Skoda's exponent. A polynomial must have no multiple factor. It is `None` if this method does
/// not apply.
pub fn jumps(
    subject: &Subject,
    ring: &PolynomialRing,
    budget: &Budget,
) -> Result<Option<Vec<Jump>>> {
    if subject.as_principal().is_none() && subject.variables != 2 {
        Ok(None)
    } else if subject.is_local() {
        at_origin(subject, ring.verifier(), budget)
    } else {
        everywhere(subject, ring, budget)
    }
}

/// `None` if the zero or the singular point is not isolated, or an ideal has an irrational base point.
fn at_origin(germ: &Subject, verifier: &Verifier, budget: &Budget) -> Result<Option<Vec<Jump>>> {
    if let Some(f) = germ.as_principal() {
        return of_function(f, germ.variables, verifier, budget);
    }
    let Some(graph) = DualGraph::of_ideal(&germ.generators, budget)? else { return Ok(None) };
    let source = Source::Resolution(graph.curvettes(budget)?);
    let mut jumps = over_rationals(&source, &germ.generators[0], verifier, budget)?;
    jumps.iter_mut().for_each(|jump| jump.value *= GENERAL_MEMBERS);
    Ok(Some(jumps))
}

fn of_function(
    f: &Polynomial,
    variables: usize,
    verifier: &Verifier,
    budget: &Budget,
) -> Result<Option<Vec<Jump>>> {
    if f.order() == Some(1) {
        return Ok(Some(Vec::new()));
    }
    let graph = if variables == 2 { DualGraph::of(f, budget)? } else { None };
    let source = match graph {
        Some(graph) => Source::Resolution(graph.curvettes(budget)?),
        None => {
            let Some(roots) = if_isolated(reduced_roots(f, variables, verifier, budget))? else {
                return Ok(None);
            };
            let Some(lattice) = lattice(f, variables, &roots, budget)? else {
                return Ok(Some(Vec::new()));
            };
            lattice
        }
    };
    over_rationals(&source, f, verifier, budget).map(Some)
}

/// Only a lattice looks at f.
fn over_rationals(
    source: &Source,
    f: &Polynomial,
    verifier: &Verifier,
    budget: &Budget,
) -> Result<Vec<Jump>> {
    let jumps = source.jumps(&f.primitive(), &Coefficients::Rationals, verifier, budget)?;
    let as_ideal = |Jump { value, ideal }| Jump { value, ideal: Ideal::from_reduced(ideal) };
    Ok(jumps.into_iter().map(as_ideal).collect())
}

fn if_isolated(roots: Result<Roots>) -> Result<Option<Roots>> {
    match roots {
        Err(error) if error.code == ErrorCode::NotIsolated => Ok(None),
        roots => roots.map(Some),
    }
}

/// From the reduced b-function's roots; `None` if they allow no jump.
fn lattice(
    f: &Polynomial,
    variables: usize,
    roots: &Roots,
    budget: &Budget,
) -> Result<Option<Source>> {
    if roots.iter().all(|(root, _)| *root <= -1) {
        return Ok(None);
    }
    Ok(Some(Source::Lattice {
        weights: find_weights(&support_in(f, variables), variables, budget)?,
        eigenvalues: roots.iter().map(|(root, _)| -root.clone()).collect(),
    }))
}

fn everywhere(
    subject: &Subject,
    ring: &PolynomialRing,
    budget: &Budget,
) -> Result<Option<Vec<Jump>>> {
    budget.report("finding the singular points", 0, None);
    let locus = ring.ideal(&match subject.as_principal() {
        Some(f) => doubtful_locus(f, ring.variables(), budget)?,
        None => multiple_zeros(&subject.generators, budget)?,
    })?;
    if ring.dimension(&locus)? > Some(0) {
        return Ok(None);
    }
    let mut components: BTreeMap<Rational, Vec<Ideal>> = BTreeMap::new();
    for prime in ring.minimal_primes(&locus)? {
        let found = match (ring.rational_point(&prime), subject.as_principal()) {
            (Some(point), _) => at_rational_point(subject, &point, ring, budget)?,
            (None, Some(f)) => at_conjugate_points(f, &prime, ring, budget)?,
            (None, None) => None,
        };
        let Some(jumps) = found else { return Ok(None) };
        for Jump { value, ideal } in jumps {
            components.entry(value).or_default().push(ideal);
        }
    }
    let mut jumps: Vec<Jump> = Vec::new();
    for (value, smaller) in components {
        let before = jumps.last().map(|jump| &jump.ideal);
        let ideal = ring.intersection(&before.into_iter().chain(&smaller).collect::<Vec<_>>())?;
        jumps.push(Jump { value, ideal });
    }
    Ok(Some(jumps))
}

/// The singular points at which the Hessian has rank 1 at most. At the others f is xy + g(z), which is
/// log canonical.
fn doubtful_locus(f: &Polynomial, n: usize, budget: &Budget) -> Result<Vec<Polynomial>> {
    let gradient = f.gradient(n);
    let mut equations = vec![f.clone()];
    if n <= MINOR_VARIABLES {
        let hessian: Vec<Vec<Polynomial>> = gradient.iter().map(|g| g.gradient(n)).collect();
        let pairs: Vec<[usize; 2]> = (0..n).flat_map(|j| (0..j).map(move |i| [i, j])).collect();
        for (at, &[i, j]) in pairs.iter().enumerate() {
            for &[k, l] in &pairs[at..] {
                equations.push(minor([&hessian[i], &hessian[j]], [k, l], budget)?);
            }
        }
    }
    equations.extend(gradient);
    equations.retain(|equation| !equation.is_zero());
    Ok(equations)
}

/// Of an ideal of the plane. At a simple zero, its first jump is 2.
fn multiple_zeros(generators: &[Polynomial], budget: &Budget) -> Result<Vec<Polynomial>> {
    let mut equations = generators.to_vec();
    let jacobian: Vec<Vec<Polynomial>> = generators.iter().map(|g| g.gradient(2)).collect();
    for (at, row) in jacobian.iter().enumerate() {
        for earlier in &jacobian[..at] {
            equations.push(minor([row, earlier], [0, 1], budget)?);
        }
    }
    equations.retain(|equation| !equation.is_zero());
    Ok(equations)
}

/// Of two rows, in the columns k and l.
fn minor(
    [upper, lower]: [&[Polynomial]; 2],
    [k, l]: [usize; 2],
    budget: &Budget,
) -> Result<Polynomial> {
    let diagonal = upper[k].times_within(&lower[l], budget)?;
    Ok(diagonal.minus(&upper[l].times_within(&lower[k], budget)?))
}

/// In the original coordinates.
fn at_rational_point(
    subject: &Subject,
    point: &[Rational],
    ring: &PolynomialRing,
    budget: &Budget,
) -> Result<Option<Vec<Jump>>> {
    let generators = subject.generators.iter().map(|g| translated(g, point, budget));
    let germ = Subject {
        generators: generators.collect::<Result<_>>()?,
        reach: Reach::Origin,
        ..*subject
    };
    let bound = germ.skoda_exponent().into();
    let found = match newton::if_nondegenerate(&germ, &bound, ring.verifier(), budget)? {
        Some(found) => Some(found.jumps),
        None => at_origin(&germ, ring.verifier(), budget)?,
    };
    let Some(mut jumps) = found else { return Ok(None) };
    if point.iter().any(|coordinate| *coordinate != 0) {
        let back: Vec<Rational> = point.iter().map(|coordinate| -coordinate.clone()).collect();
        for Jump { ideal, .. } in &mut jumps {
            let moved = ideal.generators().into_iter().map(|g| translated(&g, &back, budget));
            *ideal = ring.ideal(&moved.collect::<Result<Vec<_>>>()?)?;
        }
    }
    Ok(Some(jumps))
}

/// Works at one of them, over the field that its coordinates t generate, and then eliminates t. The
/// roots are found modulo primes alone, so this does not apply where a proof is required.
fn at_conjugate_points(
    f: &Polynomial,
    prime: &Ideal,
    ring: &PolynomialRing,
    budget: &Budget,
) -> Result<Option<Vec<Jump>>> {
    let n = ring.variables();
    let verifier = ring.verifier();
    if verifier.proof() == Proof::Required {
        return Ok(None);
    }
    let numbers = NumberField { generators: n, relations: prime.generators() };
    let with_t = PolynomialRing::new(vec![1; 2 * n], verifier.proof(), budget);
    let relations = with_t.ideal(&numbers.relations_after(n))?;
    verifier.include(with_t.verification());
    // With x + multiple * t for x.
    let moved_by = |polynomial: Polynomial, multiple: i32| {
        (0..n).try_fold(polynomial, |so_far, i| {
            let image = with_t.variable(i).plus(&with_t.variable(n + i).scaled(&multiple.into()));
            with_t.normal_form(&relations, &so_far.substitute(i, &image, budget)?)
        })
    };

    let f = &moved_by(f.resized(2 * n), 1)?.primitive();
    let germ = AlgebraicGerm { f, variables: n, numbers: &numbers };
    let Some(roots) = if_isolated(germ.reduced_roots(verifier, budget))? else { return Ok(None) };
    let Some(source) = lattice(f, n, &roots, budget)? else { return Ok(Some(Vec::new())) };
    let contracted = |Jump { value, ideal }: Jump<Vec<Terms<Rational>>>| {
        let mut generators = relations.generators();
        for element in ideal {
            generators.push(moved_by(element.into_iter().collect(), -1)?);
        }
        let ideal = ring.contraction(&generators)?;
        Ok(Jump { value, ideal })
    };
    let jumps = source.jumps(f, &Coefficients::Numbers(numbers.clone()), verifier, budget)?;
    jumps.into_iter().map(contracted).collect::<Result<_>>().map(Some)
}
