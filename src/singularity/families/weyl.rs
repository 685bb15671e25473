//! Any members, by Gröbner bases in the Weyl algebra with the parameters for further variables (Leykin,
//! "Constructibility of the set of polynomials with a fixed Bernstein-Sato polynomial: an algorithmic
//! approach").
//!
//! The steps are those of `bfunction::general`, for J = Ann f^s + (f, df). That an operator lies in an
//! ideal stays true for each member. That there are no others stays true where the leading
//! coefficients do not vanish (Kalkbrener, "On the stability of Gröbner bases under specializations").

use rug::Rational;

use super::bases::{System, WithoutContents};
use super::members::{Generic, Members};
use super::operators::Weyl;
use crate::algebra::flint::factor;
use crate::algebra::groebner::Selection;
use crate::algebra::ideals::Ideal;
use crate::algebra::polynomials::leading::{LeadingTerm, monomials};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::roots::{Roots, count_roots};
use crate::runtime::error::{Error, Result};
use crate::runtime::parallel;
use crate::singularity::bfunction::with_minus_one;

/// The general member must be singular at the origin.
pub fn by_weyl_algebra(members: &Members) -> Result<Generic> {
    let weyl = Weyl::new(members)?;
    let mut exceptions = Vec::new();
    let Presentation { annihilator, candidates } = weyl.presentation(&mut exceptions)?;
    let ideal = weyl.with_tjurina_ideal(&annihilator);
    let check = |(root, bound): &(Rational, u32)| weyl.factor_of_b(&ideal, root, *bound);
    let mut reduced = Vec::new();
    for factor in parallel::map(candidates.iter(), check)? {
        reduced.extend(factor.roots);
        exceptions.extend(factor.exceptions);
    }
    Ok(Generic { roots: with_minus_one(&reduced), exceptions })
}

struct Presentation {
    /// It is Ann f^s near the candidates.
    annihilator: Vec<Polynomial>,
    /// The roots of a multiple of the reduced b-function.
    candidates: Roots,
}

impl Weyl<'_> {
    /// From the operators of order one if they are enough, and else by elimination.
    fn presentation(&self, exceptions: &mut Vec<Ideal>) -> Result<Presentation> {
        let first_order = self.first_order_annihilators()?;
        if let Some(candidates) = self.candidates(&first_order, exceptions)? {
            let annihilator = self.completed_near(first_order, &candidates, exceptions)?;
            return Ok(Presentation { annihilator, candidates });
        }
        let annihilator = self.annihilator(exceptions)?;
        let lacking = || Error::internal("the b-function's ideal has no polynomial in s");
        let candidates = self.candidates(&annihilator, exceptions)?.ok_or_else(lacking)?;
        Ok(Presentation { annihilator, candidates })
    }

    fn with_tjurina_ideal(&self, annihilators: &[Polynomial]) -> Vec<Polynomial> {
        let partials = self.f.gradient(self.members.variables);
        [annihilators, &partials, std::slice::from_ref(&self.f)].concat()
    }

    /// The roots of a multiple of the members' reduced b-functions, if these operators and (f, df) give
    /// one that is the same for all of them. The whole annihilator does.
    fn candidates(
        &self,
        annihilators: &[Polynomial],
        exceptions: &mut Vec<Ideal>,
    ) -> Result<Option<Roots>> {
        let Self { s, members, .. } = *self;
        let grading = self.operators.grading();
        let ring = (self.operators.clone().with_selection(Selection::Normal))
            .eliminating(|variable| variable == s)
            .first_by(|variable| if variable < s { grading[variable] } else { 0 });
        let WithoutContents { removed, elements } =
            System::new(&ring, &self.with_tjurina_ideal(annihilators))
                .without_contents(s, members)?;
        let mut lowest = self.off_the_prime(&elements)?;
        let Some(first) = lowest.first().copied() else { return Ok(None) };
        lowest.retain(|element| element.leading_monomial()[s] == first.leading_monomial()[s]);
        let leading: Vec<_> =
            lowest.iter().map(|element| self.leading_coefficient(element)).collect();
        exceptions.extend(members.ring.components_within(members.prime, &leading)?);

        let rest = first.iter().map(|(m, c)| (m[s..].into(), c.clone())).collect();
        let Some(mut roots) = rational_roots(&rest)? else { return Ok(None) };
        roots.extend(rational_roots(&removed)?.into_iter().flatten());
        // Saito, "On microlocal b-function", theorem 0.4.
        roots.retain(|root| *root < 0 && *root >= -(members.variables as i64));
        Ok(Some(count_roots(roots)))
    }

    /// The power of s - root in the reduced b-function, which is at most `bound`.
    fn factor_of_b(&self, ideal: &[Polynomial], root: &Rational, bound: u32) -> Result<Generic> {
        let Members { ring, prime, budget, .. } = *self.members;
        let shift = self.variable(self.s).plus(&self.constant(root));
        // The variable of s now stands for r = s - root.
        let in_r = ideal.iter().map(|generator| generator.substitute(self.s, &shift, budget));
        let in_r: Vec<Polynomial> = in_r.collect::<Result<_>>()?;
        let mut exceptions = Vec::new();
        let mut multiplicity = 0;
        while multiplicity < bound {
            let Support { basis, at_origin } = self.support(&in_r, multiplicity)?;
            if !at_origin.is_empty() {
                exceptions.extend(ring.components_within(prime, &at_origin)?);
                break;
            }
            exceptions.extend(self.where_unstable(&basis)?);
            multiplicity += 1;
        }
        let roots = (multiplicity > 0).then(|| (root.clone(), multiplicity));
        Ok(Generic { roots: roots.into_iter().collect(), exceptions })
    }

    /// Where the multiplicity of the root r = 0 exceeds j: the zeros of the functions c with c r^j in
    /// J + (r^(j+1)). The powers of r up to the j-th are the basis of a free module.
    fn support(&self, ideal: &[Polynomial], j: u32) -> Result<Support> {
        let Self { s: r, members, .. } = *self;
        let module = self.operators.clone().free_module(&vec![1; j as usize + 1], 0);
        let lower = module.component(0)..module.component(j as usize);
        let module = (self.over_parameters(module).with_selection(Selection::Normal))
            .eliminating(|variable| self.derivatives.contains(&variable))
            .eliminating(|variable| lower.contains(&variable));
        let as_vector = |generator: &Polynomial, shift: u32| -> Polynomial {
            let terms = generator.terms().iter().filter(|(monomial, _)| monomial[r] + shift <= j);
            let term = |(monomial, c): &(Monomial, Rational)| {
                let component = module.component((monomial[r] + shift) as usize);
                let free_of_r = monomial.with_exponent(r, 0).resized(module.variables());
                (free_of_r.times_variable(component), c.clone())
            };
            terms.map(term).collect()
        };
        let vectors: Vec<Polynomial> =
            (0..=j).flat_map(|shift| ideal.iter().map(move |g| as_vector(g, shift))).collect();

        let is_function = |lead: &Monomial| {
            lead.is_free_of(self.derivatives.clone()) && lead.is_free_of(lower.clone())
        };
        let is_constant = |monomial: &Monomial| monomial.is_free_of(0..members.variables);
        let is_wanted = |lead: &Monomial, monomial: &Monomial| {
            self.is_alike(lead, monomial) || is_function(lead) && is_constant(monomial)
        };
        let basis =
            System::new(&module, &vectors).part_of_basis(&is_wanted, members, members.budget)?;
        let functions = basis.iter().filter(|element| is_function(element.leading_monomial()));
        let values: Vec<_> = functions.map(|c| self.coefficient(c, is_constant)).collect();
        let mut at_origin = members.ring.normal_forms(members.prime, &values)?;
        at_origin.retain(|value| !value.is_zero());
        Ok(Support { basis, at_origin })
    }
}

struct Support {
    /// At least the leading coefficients of a reduced basis.
    basis: Vec<Terms<Rational>>,
    /// The values of its functions at the origin, but for those that vanish on the variety.
    at_origin: Vec<Polynomial>,
}

/// The rational roots but 0 in the first variable, each as often as it occurs. It is `None` if a root
/// depends on the other variables, since that could be any number at some member.
fn rational_roots(polynomial: &Polynomial) -> Result<Option<Vec<Rational>>> {
    let mut roots = Vec::new();
    for (factor, power) in factor(polynomial)? {
        if factor.degree_in(0) == 0 {
            continue;
        } else if !monomials(factor.terms()).all(|monomial| monomial.is_power_of(0)) {
            return Ok(None);
        } else if let [(_, constant), (_, slope)] = factor.terms()
            && factor.degree() == 1
        {
            roots.extend(std::iter::repeat_n(-Rational::from(constant / slope), power));
        }
    }
    Ok(Some(roots))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::read_for_tests;

    #[test]
    fn a_root_that_moves_with_the_parameters_gives_no_candidates() {
        let roots = |text| rational_roots(&read_for_tests("s,a", &[text])[0]).unwrap();
        assert_eq!(roots("(a-1)*(s^2+1)*(2*s+1)^2"), Some(vec![Rational::from((-1, 2)); 2]));
        assert_eq!(roots("(s+a)*(2*s+1)"), None);
    }
}
