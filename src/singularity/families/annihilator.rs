//! Ann f^s for all members off some exceptions. The variety's equations are always among its generators.

use std::collections::BTreeSet;

use rug::Rational;

use super::bases::{System, in_component};
use super::members::Members;
use super::operators::Weyl;
use crate::algebra::groebner::{Ring, Selection};
use crate::algebra::ideals::Ideal;
use crate::algebra::polynomials::leading::LeadingTerm;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::roots::Roots;
use crate::runtime::error::Result;

impl Weyl<'_> {
    /// By eliminating dt, as in `bfunction::elimination`.
    pub fn annihilator(&self, exceptions: &mut Vec<Ideal>) -> Result<Vec<Polynomial>> {
        let Self { s, dt, members, .. } = *self;
        let commutator = Monomial::variable(self.parameters.end, dt);
        let ring = self.operators.clone().with_commutator(s, dt, commutator);
        let ring = self.over_parameters(ring).eliminating(|variable| variable == dt);
        let mut generators = self.equations.clone();
        for (i, partial) in self.f.gradient(members.variables).iter().enumerate() {
            let dx = self.variable(self.derivatives.start + i);
            generators.push(dx.plus(&partial.times(&self.variable(dt))));
        }
        generators.push(self.variable(s).plus(&self.f.times(&self.variable(dt))));

        let is_wanted =
            |lead: &Monomial, monomial: &Monomial| lead[dt] == 0 || self.is_alike(lead, monomial);
        let basis =
            System::new(&ring, &generators).part_of_basis(&is_wanted, members, members.budget)?;
        exceptions.extend(self.where_unstable(&basis)?);
        let free_of_dt = basis.into_iter().filter(|element| element.leading_monomial()[dt] == 0);
        Ok(free_of_dt.map(Polynomial::from_iter).collect())
    }

    /// The operators of order one, from the syzygies of f and its derivatives.
    pub fn first_order_annihilators(&self) -> Result<Vec<Polynomial>> {
        let members = self.members;
        let size = self.parameters.end;
        let grading = self.operators.grading().iter().map(|&weight| weight.max(1));
        let mut images = self.f.gradient(members.variables);
        images.push(self.f.clone());
        let ring = Ring::graded(grading.collect());
        let top = |g: &Polynomial| g.terms().iter().map(|(m, _)| ring.degree(m) as u32).max();
        let degrees: Vec<u32> = [0].into_iter().chain(images.iter().filter_map(top)).collect();
        let module = ring.free_module(&degrees, 1);
        let at = |number: usize, g: &Polynomial| in_component(&module, number, g);
        let mut vectors = Vec::new();
        for (i, image) in images.iter().enumerate() {
            vectors.push(at(0, image).plus(&at(1 + i, &self.f.to_one())));
        }
        for number in 0..degrees.len() {
            vectors.extend(self.equations.iter().map(|equation| at(number, equation)));
        }
        let is_syzygy = |lead: &Monomial, _: &Monomial| lead[module.component(0)] == 0;
        let syzygies =
            System::new(&module, &vectors).part_of_basis(&is_syzygy, members, members.budget)?;
        // The derivatives are followed by s, as the partial derivatives are by f.
        let as_operator = |monomial: &Monomial| {
            let number = module.component_of(monomial).expect("a term has a component");
            monomial.resized(size).times_variable(self.derivatives.start + number - 1)
        };
        let operators =
            syzygies.into_iter().map(|g| Polynomial::from_iter(g).map_monomials(as_operator));
        Ok(operators.chain(self.equations.iter().cloned()).collect())
    }

    /// An ideal that is the annihilator near the roots. With f, the given part holds a polynomial in s,
    /// and so the annihilator is its saturation by such polynomials, as in `bfunction::routes`.
    pub fn completed_near(
        &self,
        part: Vec<Polynomial>,
        roots: &Roots,
        exceptions: &mut Vec<Ideal>,
    ) -> Result<Vec<Polynomial>> {
        let Self { s, members, .. } = *self;
        let Members { ring, prime, budget, .. } = *members;
        let over_s = (self.operators.clone().with_selection(Selection::Normal))
            .eliminating(|variable| variable == s)
            .with_block(|variable| variable < s);
        let basis = System::new(&over_s, &part).part_of_basis(&|_, _| true, members, budget)?;
        let groups = self.by_minimal_lead(&basis, |lead| lead.resized(s))?;

        // Where each minimal leading monomial has a coefficient that is a unit, there is no torsion.
        let mut conditions = BTreeSet::new();
        let mut doubtful = self.f.to_one();
        for (root, _) in roots {
            let at_root = |group: &Vec<&Terms<Rational>>| {
                let values = group.iter().map(|element| self.leading_value(element, root));
                ring.normal_forms(prime, &values.collect::<Result<Vec<_>>>()?)
            };
            let values: Vec<Vec<Polynomial>> = groups.iter().map(at_root).collect::<Result<_>>()?;
            if values.iter().any(|group| group.iter().all(Polynomial::is_zero)) {
                doubtful = doubtful.times(&self.variable(s).minus(&self.constant(root)));
            } else {
                let primitive = |group: &Vec<Polynomial>| {
                    group.iter().map(Polynomial::primitive).collect::<Vec<_>>()
                };
                conditions.extend(values.iter().map(primitive));
            }
        }
        for condition in conditions {
            exceptions.extend(ring.components_within(prime, &condition)?);
        }
        if doubtful.degree() == 0 { Ok(part) } else { self.saturated(part, &doubtful, exceptions) }
    }

    /// The coefficient of the leading monomial in x and dx, at a value of s.
    fn leading_value(&self, element: &Terms<Rational>, value: &Rational) -> Result<Polynomial> {
        let s = self.s;
        let lead = &element.leading_monomial()[..s];
        let leading: Polynomial =
            element.iter().filter(|(m, _)| m[..s] == *lead).cloned().collect();
        let at_value = leading.substitute(s, &self.constant(value), self.members.budget)?;
        Ok(self.coefficient(at_value.terms(), |_| true))
    }

    /// Takes quotients by a polynomial in s until they stop growing. The last of them has to specialise.
    fn saturated(
        &self,
        mut ideal: Vec<Polynomial>,
        divisor: &Polynomial,
        exceptions: &mut Vec<Ideal>,
    ) -> Result<Vec<Polynomial>> {
        let members = self.members;
        let degree = self.operators.grading()[self.s] * divisor.degree() as u32;
        let module = self.operators.clone().free_module(&[1, 1 + degree], 0);
        let first = module.component(0);
        let module = (self.over_parameters(module).with_selection(Selection::Normal))
            .eliminating(|variable| variable == first);
        let is_wanted = |lead: &Monomial, monomial: &Monomial| {
            lead[first] == 0 || self.is_alike(lead, monomial)
        };
        let at = |number: usize, g: &Polynomial| in_component(&module, number, g);
        loop {
            let mut vectors: Vec<_> = ideal.iter().flat_map(|g| [at(0, g), at(1, g)]).collect();
            vectors.push(at(0, divisor).plus(&at(1, &self.f.to_one())));
            let system = System::new(&module, &vectors);
            let basis = system.part_of_basis(&is_wanted, members, members.budget)?;
            let kernel = basis.iter().filter(|element| element.leading_monomial()[first] == 0);
            let quotient: Vec<Polynomial> = kernel
                .map(|element| Polynomial::from_iter(element.clone()).resized(self.parameters.end))
                .collect();
            if quotient == ideal {
                exceptions.extend(self.where_unstable(&basis)?);
                return Ok(ideal);
            }
            ideal = quotient;
        }
    }
}
