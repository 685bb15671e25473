//! The strata of a family by the local b-function, and the loci of the roots that move.

use std::cmp::Reverse;
use std::collections::BTreeSet;

use rug::Rational;

use super::descent::{Descent, Varieties, Verdict};
use super::description::Description;
use super::levels::{Layer, Levels};
use super::weights::parameter_weights;
use crate::algebra::ideals::{Ideal, PolynomialRing};
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::polynomials::variables::ChosenVariables;
use crate::algebra::roots::{Roots, lcm_of_roots};
use crate::algebra::verification::{Proof, Verified};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::runtime::parallel;
use crate::singularity::parametric::nested;

/// Functions at the origin.
pub struct Family {
    /// In the variables and then the parameters.
    pub f: Polynomial,
    pub variables: usize,
    pub parameters: usize,
    /// The parameters range over V(equations) less V(excluded).
    pub equations: Vec<Polynomial>,
    pub excluded: Vec<Polynomial>,
}

pub struct Stratification {
    /// By descending dimension.
    pub strata: Vec<Stratum>,
    /// By descending root.
    pub loci: Vec<Locus>,
}

pub struct Stratum {
    pub set: Description,
    /// The numbers of the other strata whose closure it lies in.
    pub in_closure_of: Vec<usize>,
    /// `None` where the member is zero.
    pub roots: Option<Roots>,
}

/// A set on which the root has at least this multiplicity.
pub struct Locus {
    pub root: Rational,
    pub multiplicity: u32,
    pub set: Description,
}

pub fn stratify_by_b_function(
    family: &Family,
    proof: Proof,
    budget: &Budget,
) -> Result<Verified<Stratification>> {
    let quiet = &budget.clone().quiet();
    let mut f = nested(&family.f, family.variables);
    let weights = parameter_weights(&f, family.parameters, budget)?;
    let sequence = heaviest_first(&weights);
    f.iter_mut().for_each(|(_, c)| *c = sequence.apply(c));
    let reordered =
        |list: &[Polynomial]| list.iter().map(|g| sequence.apply(g)).collect::<Vec<_>>();
    let ring = &PolynomialRing::new(sequence.pick(&weights).to_vec(), proof, quiet);

    let components = ring.components_within(&Ideal::default(), &reordered(&family.equations))?;
    let descent = Descent {
        f,
        variables: family.variables,
        excluded: reordered(&family.excluded),
        ring,
        budget: quiet,
    };
    let varieties = &descent.through(components, budget)?;

    budget.report("simplifying the strata", 0, None);
    let levels = &Levels::new(varieties, ring, budget)?;
    let restored = |g: &Polynomial| g.map_monomials(|monomial| sequence.restore(monomial));
    let describe = |layer: &Layer| Ok(Description::of(layer, varieties, ring)?.map(restored));
    let strata = strata(varieties, levels, &describe)?;
    let loci = loci(&strata, levels, &describe)?;
    Ok(ring.verifier().conclude(Stratification { strata, loci }))
}

type Describe<'a> = &'a (dyn Fn(&Layer) -> Result<Description> + Sync);

fn strata(varieties: &Varieties, levels: &Levels, describe: Describe) -> Result<Vec<Stratum>> {
    let mut verdicts: BTreeSet<&Verdict> = varieties.all.iter().map(|v| &v.verdict).collect();
    verdicts.remove(&Verdict::Excluded);
    let layers_of = |verdict: &Verdict| levels.layers(|other| other == verdict);
    let mut layers: Vec<Layer> =
        parallel::map(verdicts.into_iter(), layers_of)?.into_iter().flatten().collect();
    layers.sort_by_key(|layer| layer.closure[0]);
    parallel::map(layers.iter().enumerate(), |(number, layer)| {
        let mut in_closure_of = Vec::new();
        for (other, larger) in layers.iter().enumerate() {
            if other != number && levels.lies_in_closure(layer, larger)? {
                in_closure_of.push(other);
            }
        }
        let roots = roots_of(&varieties.all[layer.closure[0]].verdict).cloned();
        Ok(Stratum { set: describe(layer)?, in_closure_of, roots })
    })
}

fn loci(strata: &[Stratum], levels: &Levels, describe: Describe) -> Result<Vec<Locus>> {
    let all: Vec<Roots> = strata.iter().map(|s| s.roots.clone().unwrap_or_default()).collect();
    let mut moving = Vec::new();
    for (root, highest) in lcm_of_roots(&all) {
        let lowest = all.iter().map(|roots| multiplicity_in(roots, &root)).min().unwrap_or(0);
        moving.extend((lowest + 1..=highest).map(|multiplicity| (root.clone(), multiplicity)));
    }
    let loci = parallel::map(moving.into_iter(), |(root, multiplicity)| {
        let occurs = |verdict: &Verdict| {
            roots_of(verdict).is_some_and(|roots| multiplicity_in(roots, &root) >= multiplicity)
        };
        let locus = |layer| Ok(Locus { root: root.clone(), multiplicity, set: describe(layer)? });
        levels.layers(occurs)?.iter().map(locus).collect::<Result<Vec<_>>>()
    })?;
    Ok(loci.into_iter().flatten().collect())
}

fn roots_of(verdict: &Verdict) -> Option<&Roots> {
    match verdict {
        Verdict::Roots(roots) => Some(roots),
        Verdict::Zero | Verdict::Excluded => None,
    }
}

fn multiplicity_in(roots: &Roots, root: &Rational) -> u32 {
    roots.binary_search_by(|(other, _)| root.cmp(other)).map_or(0, |at| roots[at].1)
}

/// The parameters with the heaviest first, so that an equation leads with it.
fn heaviest_first(weights: &[u32]) -> ChosenVariables {
    let mut parameters: Vec<usize> = (0..weights.len()).collect();
    parameters.sort_by_key(|&parameter| Reverse(weights[parameter]));
    ChosenVariables::new(parameters, weights.len())
}
