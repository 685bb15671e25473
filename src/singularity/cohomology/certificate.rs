//! Exact proof, in integer arithmetic, of an answer that was found modulo primes.
//!
//! The multiplicity modulo a prime is at least the multiplicity over Q. So if as many independent
//! rational classes are killed by the generators, they are a basis of all such classes. It is enough
//! to check those whose heads are the summits of the staircase: their multiples are killed too, and
//! have every standard monomial for a head. A polynomial is then in the ideal exactly when its
//! residue against each of these multiples is zero.

use hashbrown::HashMap;
use rug::{Integer, Rational};

use crate::algebra::polynomials::monomial::{Monomial, divides, quotient};
use crate::algebra::polynomials::order::Order;
use crate::algebra::polynomials::polynomial::{Terms, clear_denominators};
use crate::algebra::polynomials::table::{MonomialId, MonomialTable};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::runtime::parallel;

fn product_cost(a: &Integer, b: &Integer) -> usize {
    (2 + a.significant_bits() as usize / 64) * (2 + b.significant_bits() as usize / 64)
}

fn integral(terms: &[(Monomial, Rational)], budget: &Budget) -> Result<Terms<Integer>> {
    budget.spend(terms.iter().map(|(_, c)| 4 * product_cost(c.numer(), c.denom())).sum())?;
    Ok(clear_denominators(terms).0)
}

/// Whether every generator kills every class.
pub fn are_killed(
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
                for (monomial, d) in generator.iter().filter(|term| divides(&term.0, pole)) {
                    *image.entry(quotient(pole, monomial)).or_default() += c * d;
                    work += 16 + product_cost(c, d);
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

/// Whether each standard monomial divides the head term, in the local order, of one of the classes.
pub fn heads_cover(classes: &[Terms<Rational>], standard: &[Monomial], order: &Order) -> bool {
    let is_led_by_head = |class: &Terms<Rational>| {
        let smallest = class.iter().min_by_key(|(monomial, _)| order.key(monomial));
        smallest.is_some_and(|term| *term == class[0] && term.1 != 0)
    };
    classes.iter().all(is_led_by_head)
        && standard
            .iter()
            .all(|monomial| classes.iter().any(|class| divides(monomial, &class[0].0)))
}

/// Whether the polynomials have residue zero against the multiples of the classes whose heads are
/// the standard monomials. The classes' heads must cover those.
pub fn are_orthogonal(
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
        let above = (0..classes.len()).filter(|&class| divides(head, &classes[class][0].0));
        let Some(class) = above.min_by_key(|&class| classes[class].len()) else { return Ok(false) };
        multiples.push((table.intern(&quotient(&classes[class][0].0, head)), &coefficients[class]));
    }
    let is_orthogonal = |polynomial: &Vec<(MonomialId, Integer)>| {
        for (shift, class) in &multiples {
            let (mut residue, mut work) = (Integer::new(), 4 * polynomial.len());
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
