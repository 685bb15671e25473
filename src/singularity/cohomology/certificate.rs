//! Exact proof, in integer arithmetic, of an answer that was found modulo primes.
//!
//! The multiplicity modulo a prime is at least the multiplicity over Q. So if as many independent
//! rational classes are killed by the generators, they are a basis of all such classes. It is enough
//! to check those whose heads are the summits of the staircase: their multiples are killed too, and
//! have every standard monomial for a head. A polynomial is then in the ideal exactly when its
//! residue against each of these multiples is zero.

use hashbrown::HashMap;
use rug::{Integer, Rational};

use super::computation::{Answer, LocalComputation, Question};
use crate::algebra::polynomials::leading::{LeadingTerm, coefficients, monomials};
use crate::algebra::polynomials::monomial::{Monomial, divides, quotient};
use crate::algebra::polynomials::order::Order;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms, clear_denominators};
use crate::algebra::polynomials::table::{MonomialId, MonomialTable};
use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::Result;
use crate::runtime::parallel;

const STAGE: &str = "checking the certificate";

/// All that this takes from the modular runs is the upper bound on the multiplicity.
pub fn is_certified(
    computation: &LocalComputation,
    answer: &Answer,
    budget: &Budget,
) -> Result<bool> {
    let LocalComputation { ideal, order, question, .. } = *computation;
    let holds_with =
        |members: &[Terms<Rational>]| has_witness(computation, answer, members, budget);
    Ok(match question {
        Question::Staircase => holds_with(&[])?,
        Question::Basis => answer.is_reduced_basis(order) && holds_with(&answer.polynomials)?,
        Question::NormalForms(originals) => {
            answer.polynomials.iter().all(|terms| monomials(terms).all(|m| answer.is_standard(m)))
                && holds_with(&differences(originals, &answer.polynomials))?
        }
        Question::Classes => {
            budget.report(STAGE, 0, None);
            answer.are_reduced_classes(order)
                && are_killed(&answer.polynomials, &ideal.generators, budget)?
        }
        Question::SummitClasses => {
            budget.report(STAGE, 0, None);
            heads_cover(&answer.polynomials, &answer.standard_monomials, order)
                && are_killed(&answer.polynomials, &ideal.generators, budget)?
        }
    })
}

/// Lifts the summits' classes. They must prove the staircase, and that the members lie in the ideal.
fn has_witness(
    computation: &LocalComputation,
    answer: &Answer,
    members: &[Terms<Rational>],
    budget: &Budget,
) -> Result<bool> {
    let LocalComputation { ideal, order, .. } = *computation;
    let local_order =
        if order.is_local() { order.clone() } else { Order::dual_deglex(ideal.variables) };
    let Answer { polynomials: classes, standard_monomials: heads, .. } =
        LocalComputation::new(ideal, &local_order, Question::SummitClasses).lift(budget)?;
    budget.report(STAGE, 0, None);
    Ok(heads.len() == answer.standard_monomials.len()
        && (heads == answer.standard_monomials || !order.is_local())
        && heads_cover(&classes, &heads, &local_order)
        && are_killed(&classes, &ideal.generators, budget)?
        && are_orthogonal(members, &classes, &heads, budget)?)
}

impl Answer {
    fn is_standard(&self, monomial: &Monomial) -> bool {
        !self.corners.iter().any(|corner| divides(corner, monomial))
    }

    /// Whether the polynomials begin with these monomials, each with the coefficient 1.
    fn begin_with(&self, firsts: &[Monomial]) -> bool {
        let begins_with = |(terms, first): (&Terms<Rational>, &Monomial)| {
            terms.first().is_some_and(|(monomial, c)| monomial == first && *c == 1)
        };
        self.polynomials.len() == firsts.len()
            && self.polynomials.iter().zip(firsts).all(begins_with)
    }

    fn is_reduced_basis(&self, order: &Order) -> bool {
        let is_reduced = |element: &Terms<Rational>| {
            let lead = order.key(element.leading_monomial());
            monomials(element.tail()).all(|m| self.is_standard(m) && order.key(m) < lead)
        };
        self.begin_with(&self.corners) && self.polynomials.iter().all(is_reduced)
    }

    fn are_reduced_classes(&self, order: &Order) -> bool {
        let is_reduced = |class: &Terms<Rational>| {
            begins_with_head(class, order) && !monomials(class.tail()).any(|m| self.is_standard(m))
        };
        self.begin_with(&self.standard_monomials) && self.polynomials.iter().all(is_reduced)
    }
}

fn differences(originals: &[Polynomial], normal_forms: &[Terms<Rational>]) -> Vec<Terms<Rational>> {
    let difference = |(original, normal_form): (&Polynomial, &Terms<Rational>)| {
        original.minus(&normal_form.iter().cloned().collect()).into_terms()
    };
    originals.iter().zip(normal_forms).map(difference).collect()
}

fn product_cost(a: &Integer, b: &Integer) -> usize {
    (2 + a.significant_bits() as usize / 64) * (2 + b.significant_bits() as usize / 64)
}

fn integral(terms: &[(Monomial, Rational)], budget: &Budget) -> Result<Terms<Integer>> {
    // A test of divisibility, a least common multiple, a division and a product.
    budget.spend(coefficients(terms).map(|c| 4 * product_cost(c.numer(), c.denom())).sum())?;
    let (terms, _denominator) = clear_denominators(terms);
    Ok(terms)
}

/// Whether every generator kills every class.
fn are_killed(
    classes: &[Terms<Rational>],
    generators: &[Terms<Integer>],
    budget: &Budget,
) -> Result<bool> {
    let is_killed = |class: &Terms<Rational>| {
        let class = integral(class, budget)?;
        for generator in generators {
            let mut image: HashMap<Monomial, Integer> = HashMap::new();
            for (pole, c) in &class {
                let mut work = generator.len();
                for (monomial, d) in generator.iter().filter(|(m, _)| divides(m, pole)) {
                    *image.entry(quotient(pole, monomial)).or_default() += c * d;
                    work += cost::TERM + product_cost(c, d);
                }
                budget.spend(work)?;
            }
            if image.values().any(|coefficient| *coefficient != 0) {
                return Ok(false);
            }
        }
        Ok(true)
    };
    Ok(parallel::map(classes.iter(), is_killed)?.into_iter().all(|killed| killed))
}

/// The head term is the least in the local order.
fn begins_with_head(class: &[(Monomial, Rational)], order: &Order) -> bool {
    let head = monomials(class).min_by_key(|monomial| order.key(monomial));
    head.is_some_and(|head| head == class.leading_monomial() && *class.leading_coefficient() != 0)
}

/// Whether each standard monomial divides the head term of one of the classes.
fn heads_cover(classes: &[Terms<Rational>], standard: &[Monomial], order: &Order) -> bool {
    let is_covered = |monomial: &Monomial| {
        classes.iter().any(|class| divides(monomial, class.leading_monomial()))
    };
    classes.iter().all(|class| begins_with_head(class, order)) && standard.iter().all(is_covered)
}

/// Whether the polynomials have residue zero against the multiples of the classes whose heads are
/// the standard monomials. The classes' heads must cover those.
fn are_orthogonal(
    polynomials: &[Terms<Rational>],
    classes: &[Terms<Rational>],
    standard: &[Monomial],
    budget: &Budget,
) -> Result<bool> {
    let Some(first) = standard.first() else { return Ok(true) };
    let mut table = MonomialTable::new(first.len());
    let mut interned = |terms: &Terms<Rational>| -> Result<Vec<(MonomialId, Integer)>> {
        let terms = integral(terms, budget)?.into_iter();
        Ok(terms.map(|(monomial, c)| (table.intern(&monomial), c)).collect())
    };
    let coefficients = classes.iter().map(|class| Ok(interned(class)?.into_iter().collect()));
    let coefficients: Vec<HashMap<MonomialId, Integer>> = coefficients.collect::<Result<_>>()?;
    let polynomials: Vec<_> = polynomials.iter().map(interned).collect::<Result<_>>()?;

    let mut multiples = Vec::new();
    for head in standard {
        budget.spend(classes.len())?;
        let above =
            (0..classes.len()).filter(|&class| divides(head, classes[class].leading_monomial()));
        let Some(class) = above.min_by_key(|&class| classes[class].len()) else { return Ok(false) };
        let shift = table.intern(&quotient(classes[class].leading_monomial(), head));
        multiples.push((shift, &coefficients[class]));
    }
    let is_orthogonal = |polynomial: &Vec<(MonomialId, Integer)>| {
        for (shift, class) in &multiples {
            let mut residue = Integer::new();
            let mut work = cost::LOOKUP * polynomial.len();
            for (monomial, c) in polynomial {
                if let Some(d) = table.find_product(*shift, *monomial).and_then(|id| class.get(&id))
                {
                    residue += c * d;
                    work += product_cost(c, d);
                }
            }
            budget.spend(work)?;
            if residue != 0 {
                return Ok(false);
            }
        }
        Ok(true)
    };
    Ok(parallel::map(polynomials.iter(), is_orthogonal)?.into_iter().all(|orthogonal| orthogonal))
}
