//! From one multiplier ideal to the next, over any field (Shibuta, "Algorithms for computing multiplier
//! ideals"; Berkesch and Leykin, "Algorithms for Bernstein-Sato polynomials and multiplier ideals").
//!
//! The multiplier ideal at c holds the h for which h f^s lies beyond c in the V-filtration. Divide
//! D[s] f^s by any polynomials that are known to lie there. An h of the ideal before c then stays
//! exactly when it has no part in the generalised eigenspace of -c. It is enough to divide by s + c
//! once, since the image of that misses the lowest step of the Hodge filtration. So each root takes one
//! elimination, with s replaced by a number.

use std::collections::BTreeSet;
use std::collections::btree_map::{BTreeMap, Entry};

use rug::{Integer, Rational};

use super::graph::FilteredDelta;
use super::ladder::Jump;
use crate::algebra::fields::field::Field;
use crate::algebra::groebner::{Generators, Ring, eliminate, intersection};
use crate::algebra::polynomials::leading::LeadingTerm;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::terms::{
    collect, evaluate, fraction, from_monomial, gradient, multiply, resized,
};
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

    /// With the relations that Ann f^s gives. Its operators have s for a last variable.
    pub fn follow_annihilator(
        &mut self,
        operators: &[Terms<Integer>],
        candidates: &BTreeSet<Rational>,
    ) -> Result<()> {
        let field = self.field;
        for c in candidates {
            let s = field.neg(&fraction(field, c));
            let relations = operators.iter().map(|operator| with_s(field, operator, &s));
            self.try_candidate(c, relations.collect())?;
        }
        Ok(())
    }

    /// With the relations that the graph gives. The first candidate is the threshold.
    pub fn follow_graph(
        &mut self,
        delta: &FilteredDelta<F>,
        candidates: &BTreeSet<Rational>,
    ) -> Result<()> {
        /// The relations depend on a candidate through this alone.
        #[derive(PartialEq, Eq, PartialOrd, Ord)]
        struct Stage {
            depth: u32,
            earlier_jumps: usize,
        }
        let Some(threshold) = candidates.first() else { return Ok(()) };
        let mut by_stage = BTreeMap::new();
        for c in candidates {
            // What has the order -k lies in the V-filtration at the threshold plus k.
            let whole_steps = Rational::from(c - threshold).floor().numer().to_u32();
            let depth = 1 + whole_steps.expect("a candidate is below the number of variables");
            let stage = Stage { depth, earlier_jumps: self.jumps_up_to_one_below(c) };
            let relations = match by_stage.entry(stage) {
                Entry::Occupied(known) => known.into_mut(),
                Entry::Vacant(new) => new.insert(delta.relations(depth, &self.known_members(c)?)?),
            };
            let s_plus_c = delta.algebra.s_plus(self.field, &fraction(self.field, c));
            self.try_candidate(c, [&relations[..], &[s_plus_c]].concat())?;
        }
        Ok(())
    }

    /// Takes the next candidate, which is below 1 for a polynomial, with the relations at s = -c.
    fn try_candidate(&mut self, c: &Rational, mut relations: Generators<F>) -> Result<()> {
        let Self { field, weyl, budget, .. } = *self;
        let n = self.polynomials.variables();
        budget.report("finding jumps among the roots", self.steps.len() as u64 - 1, None);
        relations.extend(self.known_members(c)?.iter().map(|h| resized(h, weyl.variables())));
        let free = eliminate(field, weyl, &relations, |variable| variable >= n, budget)?;
        let free: Generators<F> = free.iter().map(|terms| resized(terms, n)).collect();
        let last = &self.steps[self.steps.len() - 1].ideal;
        let ideal = intersection(field, &self.polynomials, [last, &free], budget)?;
        // One holds the other, so their leading monomials tell them apart.
        let leads = ideal.iter().map(|g| g.leading_monomial());
        if !leads.eq(last.iter().map(|g| g.leading_monomial())) {
            self.steps.push(Jump { value: c.clone(), ideal });
        }
        Ok(())
    }

    fn jumps_up_to_one_below(&self, c: &Rational) -> usize {
        let before = Rational::from(c - 1);
        self.steps[1..].partition_point(|step| step.value <= before)
    }

    /// The ideal times the multiplier ideal at c - 1. For a polynomial, its derivatives too, since
    /// those of f^(s+1) are those of f times (s + 1) f^s.
    fn known_members(&self, c: &Rational) -> Result<Generators<F>> {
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

/// s is the last variable.
fn with_s<F: Field>(field: &F, operator: &Terms<Integer>, value: &F::Elem) -> Terms<F::Elem> {
    let term = |(monomial, c): &(Monomial, Integer)| {
        let s = monomial.len() - 1;
        let in_s = [(monomial[s..].into(), field.integer(c))];
        (monomial.resized(s), evaluate(field, &in_s, std::slice::from_ref(value)))
    };
    collect(field, operator.iter().map(term))
}
