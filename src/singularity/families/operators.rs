//! The Weyl algebra with the parameters for further variables, and the leading coefficients in it.

use std::collections::BTreeMap;
use std::ops::Range;

use rug::Rational;

use super::members::Members;
use super::weights::Weights;
use crate::algebra::coefficients::joined;
use crate::algebra::groebner::{Ring, checked_degree};
use crate::algebra::ideals::Ideal;
use crate::algebra::polynomials::leading::LeadingTerm;
use crate::algebra::polynomials::monomial::{Monomial, divides};
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::runtime::error::Result;

/// The variables are x, dx, s, dt and the parameters, in that sequence.
pub struct Weyl<'a> {
    pub members: &'a Members<'a>,
    /// The parameters have no degree, so that pairs are taken as they would be over their field.
    pub operators: Ring,
    pub derivatives: Range<usize>,
    pub s: usize,
    pub dt: usize,
    pub parameters: Range<usize>,
    pub f: Polynomial,
    /// Of the variety.
    pub equations: Vec<Polynomial>,
}

impl<'a> Weyl<'a> {
    pub fn new(members: &'a Members<'a>) -> Result<Self> {
        let n = members.variables;
        let parameters = 2 * n + 2..2 * n + 2 + members.parameters();
        let support = members.support();
        let weights = Weights::suitable(&support, n, members.budget)?;
        let highest = support.iter().map(|monomial| weights.of(monomial)).max().unwrap_or(0);
        let highest = checked_degree(highest)?;
        let spread = |g: &Polynomial| {
            g.map_monomials(|monomial| {
                joined(&monomial.resized(n).resized(parameters.start), &monomial[n..])
            })
        };
        Ok(Self {
            members,
            operators: graded_operators(&weights.variables, highest + 1, &parameters),
            derivatives: n..2 * n,
            s: 2 * n,
            dt: 2 * n + 1,
            f: spread(&members.polynomial()),
            equations: members.equations().iter().map(spread).collect(),
            parameters,
        })
    }

    pub fn variable(&self, variable: usize) -> Polynomial {
        Polynomial::variable(self.parameters.end, variable)
    }

    pub fn constant(&self, value: &Rational) -> Polynomial {
        Polynomial::constant(self.parameters.end, value.clone())
    }

    /// With the parameters in the place of coefficients.
    pub fn over_parameters(&self, ring: Ring) -> Ring {
        ring.with_block(|variable| !self.parameters.contains(&variable))
    }

    /// Where, for some minimal leading monomial, the leading coefficients all vanish.
    pub fn where_unstable(&self, basis: &[Terms<Rational>]) -> Result<Vec<Ideal>> {
        let Members { ring, prime, .. } = *self.members;
        let mut parts = Vec::new();
        for elements in self.by_minimal_lead(basis, |lead| self.without_parameters(lead))? {
            let leading: Vec<_> = elements.iter().map(|g| self.leading_coefficient(g)).collect();
            parts.extend(ring.components_within(prime, &leading)?);
        }
        Ok(parts)
    }

    /// The elements whose leading monomials have one `part`, for each part that no other divides.
    pub fn by_minimal_lead<'b>(
        &self,
        basis: &'b [Terms<Rational>],
        part: impl Fn(&Monomial) -> Monomial,
    ) -> Result<Vec<Vec<&'b Terms<Rational>>>> {
        let mut groups: BTreeMap<Monomial, Vec<_>> = BTreeMap::new();
        for element in self.off_the_prime(basis)? {
            groups.entry(part(element.leading_monomial())).or_default().push(element);
        }
        let is_minimal =
            |lead: &Monomial| groups.keys().all(|other| other == lead || !divides(other, lead));
        Ok(groups.iter().filter(|(lead, _)| is_minimal(lead)).map(|(_, all)| all.clone()).collect())
    }

    /// The elements of a reduced basis that are not just the variety's equations.
    pub fn off_the_prime<'b>(
        &self,
        basis: &'b [Terms<Rational>],
    ) -> Result<Vec<&'b Terms<Rational>>> {
        let leading: Vec<_> =
            basis.iter().map(|element| self.leading_coefficient(element)).collect();
        let reduced = self.members.ring.normal_forms(self.members.prime, &leading)?;
        Ok(basis.iter().zip(reduced).filter(|(_, c)| !c.is_zero()).map(|(g, _)| g).collect())
    }

    /// Whether they differ in the parameters alone, and so belong to one coefficient.
    pub fn is_alike(&self, a: &Monomial, b: &Monomial) -> bool {
        self.without_parameters(a) == self.without_parameters(b)
    }

    fn without_parameters(&self, monomial: &Monomial) -> Monomial {
        let mut rest = monomial.clone();
        rest[self.parameters.clone()].fill(0);
        rest
    }

    /// A polynomial in the parameters.
    pub fn leading_coefficient(&self, element: &[(Monomial, Rational)]) -> Polynomial {
        let lead = self.without_parameters(element.leading_monomial());
        self.coefficient(element, |monomial| self.without_parameters(monomial) == lead)
    }

    /// The chosen terms, with all variables but the parameters set to 1.
    pub fn coefficient(
        &self,
        element: &[(Monomial, Rational)],
        is_chosen: impl Fn(&Monomial) -> bool,
    ) -> Polynomial {
        let chosen = element.iter().filter(|(monomial, _)| is_chosen(monomial));
        chosen.map(|(monomial, c)| (monomial[self.parameters.clone()].into(), c.clone())).collect()
    }
}

/// As in `bfunction::hypersurface`. The degree is that of s and of each x * dx, and exceeds the weights.
fn graded_operators(weights: &[u32], euler_degree: u32, parameters: &Range<usize>) -> Ring {
    let n = weights.len();
    let mut grading = weights.to_vec();
    grading.extend(weights.iter().map(|weight| euler_degree - weight));
    let of_s_and_dt = [euler_degree, 1];
    grading.extend(of_s_and_dt);
    grading.resize(parameters.end, 0);

    let mut variables: Vec<usize> = (0..n).collect();
    variables.sort_by_key(|&variable| std::cmp::Reverse(weights[variable]));
    let derivatives = variables.iter().rev().map(|variable| n + variable);
    Ring::graded(grading)
        .then_by(|variable| parameters.contains(&variable).into())
        .with_derivatives(n)
        .with_sequence(variables.iter().copied().chain(derivatives).chain(2 * n..parameters.end))
}
