//! From one multiplier ideal to the next, over any field (Shibuta, "Algorithms for computing multiplier
//! ideals"; Berkesch and Leykin, "Algorithms for Bernstein-Sato polynomials and multiplier ideals").
//!
//! The multiplier ideal at c holds the h for which h f^s lies beyond c in the V-filtration. Divide
//! D[s] f^s by any polynomials that are known to lie there. An h of the ideal before c then stays
//! exactly when it has no part in the generalised eigenspace of -c. It is enough to divide by s + c
//! once, since the image of that misses the lowest step of the Hodge filtration. So each root takes one
//! elimination, with s replaced by a number.

use std::collections::BTreeSet;

use rug::Rational;

use super::ladder::Jump;
use crate::algebra::fields::field::Field;
use crate::algebra::groebner::{Generators, Ring, eliminate, intersection};
use crate::algebra::polynomials::leading::LeadingTerm;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::terms::{from_monomial, gradient, multiply, resized};
use crate::algebra::roots::Roots;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// Each jumping number is the negative of a root, plus a natural number.
pub fn candidates(roots: &Roots, bound: &Rational) -> BTreeSet<Rational> {
    let shifts = |(root, _): &(Rational, u32)| {
        // A wrong guess for a root may be positive, and of any size.
        let first = (*root < 0).then(|| -root.clone());
        std::iter::successors(first, |c| Some(Rational::from(c + 1))).take_while(|c| c < bound)
    };
    roots.iter().flat_map(shifts).collect()
}

pub struct Descent<'a, F: Field> {
    field: &'a F,
    ideal: &'a [Terms<F::Elem>],
    polynomials: Ring,
    /// Its first variables are those of the polynomials.
    weyl: &'a Ring,
    /// The unit ideal at 0, and then the jumps so far.
    steps: Vec<Jump<Generators<F>>>,
    budget: &'a Budget,
}

impl<'a, F: Field> Descent<'a, F> {
    pub fn new(
        field: &'a F,
        ideal: &'a [Terms<F::Elem>],
        weyl: &'a Ring,
        budget: &'a Budget,
    ) -> Self {
        let n = ideal[0].leading_monomial().len();
        let unit = Jump { value: 0.into(), ideal: vec![from_monomial(field, Monomial::one(n))] };
        Self { field, ideal, polynomials: Ring::degrevlex(n), weyl, steps: vec![unit], budget }
    }

    /// Takes the next candidate, which is below 1 for a polynomial, with the relations at s = -c.
    pub fn try_candidate(&mut self, c: &Rational, mut relations: Generators<F>) -> Result<()> {
        let Self { field, weyl, budget, .. } = *self;
        let n = self.polynomials.variables();
        budget.report("finding jumps among the roots", self.steps.len() as u64 - 1, None);
        relations.extend(self.known_members(c)?.iter().map(|h| resized(h, weyl.variables())));
        let free = eliminate(field, weyl, &relations, |variable| variable >= n, budget)?;
        let free: Generators<F> = free.iter().map(|terms| resized(terms, n)).collect();
        let last = &self.steps[self.steps.len() - 1].ideal;
        let ideal = intersection(field, &self.polynomials, [last, &free], budget)?;
        if !ideal.iter().map(|g| g.leading_monomial()).eq(last.iter().map(|g| g.leading_monomial()))
        {
            self.steps.push(Jump { value: c.clone(), ideal });
        }
        Ok(())
    }

    pub fn jumps_up_to_one_below(&self, c: &Rational) -> usize {
        let before = Rational::from(c - 1);
        self.steps[1..].partition_point(|step| step.value <= before)
    }

    /// The ideal times the multiplier ideal at c - 1. For a polynomial, its derivatives too, since
    /// those of f^(s+1) are those of f times (s + 1) f^s.
    pub fn known_members(&self, c: &Rational) -> Result<Generators<F>> {
        let mut members = Vec::new();
        for g in &self.steps[self.jumps_up_to_one_below(c)].ideal {
            for f in self.ideal {
                members.push(multiply(self.field, f, g, self.budget)?);
            }
        }
        if let [f] = self.ideal {
            members.extend(gradient(self.field, f, self.polynomials.variables()));
        }
        Ok(members)
    }

    pub fn into_jumps(mut self) -> Vec<Jump<Generators<F>>> {
        self.steps.split_off(1)
    }
}
