//! A difference of closed sets, in few and factored polynomials.

use std::collections::BTreeSet;

use super::descent::Varieties;
use super::levels::Layer;
use crate::algebra::flint::distinct_factors;
use crate::algebra::ideals::{Ideal, PolynomialRing, few_generators};
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::runtime::error::Result;

/// Ideals with more terms than this between them are not intersected. That could take far longer
/// than all the rest, and give equations that nobody can read.
const INTERSECTED_TERMS: usize = 48;

/// Distinct irreducible factors.
type Product = Vec<Polynomial>;

/// V(equations) less V(excluded), over the complex numbers.
pub struct Description {
    /// They generate the radical ideal of the closure, unless that has several long components.
    pub equations: Vec<Product>,
    pub excluded: Vec<Product>,
    pub dimension: usize,
}

impl Description {
    pub(super) fn of(layer: &Layer, varieties: &Varieties, ring: &PolynomialRing) -> Result<Self> {
        let primes = |numbers: &[usize]| -> Vec<&Ideal> {
            numbers.iter().map(|&number| &varieties.all[number].prime).collect()
        };
        let closure = primes(&layer.closure);
        let is_intersected = is_short(&closure);
        // Its zeros hold the closure, and are no more than that if the primes were intersected.
        let inside =
            if is_intersected { ring.intersection(&closure)? } else { shared(&closure, ring)? };
        let mut equations = generators(&inside, &Ideal::default(), ring)?;
        if !is_intersected {
            equations.extend(products(&closure, &inside, ring)?);
        }
        Ok(Self {
            equations,
            excluded: excluded(&primes(&layer.boundary), &inside, ring)?,
            dimension: varieties.all[layer.closure[0]].dimension,
        })
    }

    /// With each factor changed, and the factors arranged.
    pub(super) fn map(self, map: impl Fn(&Polynomial) -> Polynomial) -> Self {
        let all = |products: Vec<Product>| {
            products.iter().map(|factors| arranged(factors.iter().map(&map).collect())).collect()
        };
        Self { equations: all(self.equations), excluded: all(self.excluded), ..self }
    }
}

fn is_short(primes: &[&Ideal]) -> bool {
    let terms: usize = primes.iter().flat_map(|prime| prime.basis()).map(Vec::len).sum();
    primes.len() <= 1 || terms <= INTERSECTED_TERMS
}

/// The ideal of the first prime's generators that lie in all the others.
fn shared(primes: &[&Ideal], ring: &PolynomialRing) -> Result<Ideal> {
    let mut shared = primes[0].generators();
    for prime in &primes[1..] {
        let remainders = ring.normal_forms(prime, &shared)?;
        let kept = shared.into_iter().zip(remainders).filter(|(_, rest)| rest.is_zero());
        shared = kept.map(|(generator, _)| generator).collect();
    }
    ring.ideal(&shared)
}

/// With `known`, they have the ideal's zeros.
fn generators(ideal: &Ideal, known: &Ideal, ring: &PolynomialRing) -> Result<Vec<Product>> {
    few_generators(ring, ideal, known.clone())?.iter().map(distinct_factors).collect()
}

/// A component that one polynomial cuts out of the closure becomes a factor of each product, which is
/// never expanded.
fn excluded(boundary: &[&Ideal], inside: &Ideal, ring: &PolynomialRing) -> Result<Vec<Product>> {
    let mut common = Vec::new();
    let mut others = Vec::new();
    for &prime in boundary {
        match &generators(prime, inside, ring)?[..] {
            [equation] => common.extend_from_slice(equation),
            _ => others.push(prime),
        }
    }
    let rest = if is_short(&others) {
        generators(&ring.intersection(&others)?, inside, ring)?
    } else {
        products(&others, inside, ring)?
    };
    Ok(rest.into_iter().map(|factors| [factors, common.clone()].concat()).collect())
}

/// Products of the primes' generators. Among the zeros of `known`, which all the primes hold, their
/// zeros are the union of the varieties.
fn products(primes: &[&Ideal], known: &Ideal, ring: &PolynomialRing) -> Result<Vec<Product>> {
    let mut factors: Vec<Polynomial> = Vec::new();
    // Each is a set of places among the factors.
    let mut products = vec![BTreeSet::<usize>::new()];
    for prime in primes {
        let vanishes: Vec<bool> =
            ring.normal_forms(prime, &factors)?.iter().map(Polynomial::is_zero).collect();
        let lacking: Vec<_> =
            products.extract_if(.., |product| !product.iter().any(|&at| vanishes[at])).collect();
        if lacking.is_empty() {
            continue;
        }
        // Factors that are in use already are preferred, since products with them absorb each other.
        let in_use = factors.iter().zip(&vanishes).filter(|(_, vanishes)| **vanishes);
        let mut candidates: Vec<Polynomial> = in_use.map(|(factor, _)| factor.clone()).collect();
        candidates.extend(prime.generators().iter().map(Polynomial::primitive));
        candidates.sort_by_key(|candidate| candidate.terms().len());
        for generator in sufficient(candidates, prime, known, ring)? {
            let known_at = factors.iter().position(|factor| *factor == generator);
            let at = known_at.unwrap_or_else(|| {
                factors.push(generator);
                factors.len() - 1
            });
            for product in &lacking {
                ring.budget().spend(products.len() * product.len())?;
                let product = product | &BTreeSet::from([at]);
                if !products.iter().any(|other| other.is_subset(&product)) {
                    products.retain(|other| !other.is_superset(&product));
                    products.push(product);
                }
            }
        }
    }
    let written = |places: BTreeSet<usize>| {
        let irreducible = places.into_iter().map(|at| distinct_factors(&factors[at]));
        Ok(irreducible.collect::<Result<Vec<_>>>()?.concat())
    };
    products.into_iter().map(written).collect()
}

/// Those that add to the earlier ones and to `known`, until they generate the prime.
fn sufficient(
    candidates: Vec<Polynomial>,
    prime: &Ideal,
    known: &Ideal,
    ring: &PolynomialRing,
) -> Result<Vec<Polynomial>> {
    let mut generated = known.clone();
    let mut chosen = Vec::new();
    for candidate in candidates {
        if generated != *prime && !ring.normal_form(&generated, &candidate)?.is_zero() {
            generated = ring.sum(&generated, std::slice::from_ref(&candidate))?;
            chosen.push(candidate);
        }
    }
    Ok(chosen)
}

/// Each once, the shortest first.
fn arranged(mut factors: Product) -> Product {
    let size = |factor: &Polynomial| (factor.terms().len(), factor.degree());
    factors.sort_by(|a, b| size(a).cmp(&size(b)).then_with(|| b.cmp(a)));
    factors.dedup();
    factors
}
