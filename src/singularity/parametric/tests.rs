//! Specialisation modulo a prime, where algebraic strata such as 4a^3 + 27 = 0 have points too.

use super::family::Family;
use super::strata::stratify;
use crate::algebra::extensions::rational_functions::Fraction;
use crate::algebra::fields::field::Field;
use crate::algebra::fields::small_field::SmallField;
use crate::algebra::polynomials::order::Order;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::terms::{collect, evaluate, fraction};
use crate::algebra::verification::Proof;
use crate::runtime::budget::Budget;
use crate::singularity::cohomology::dual_over;
use crate::syntax::read_for_tests;

const PRIME: u32 = 307;

#[test]
fn every_point_modulo_a_prime_lies_in_one_stratum_whose_answer_is_its_own() {
    let (field, budget, order) =
        (SmallField::new(PRIME), Budget::unlimited(), Order::dual_deglex(2));
    let image = |g: &Polynomial| -> Terms<u32> {
        g.terms().iter().map(|(m, c)| (m.clone(), fraction(&field, c))).collect()
    };
    for f in [
        "x^3+a*x*y^3+b*y^4+x*y^4",
        "x^3+a*x^2*y^2+y^6+b*y^7",
        "x^3+a*x*y^2+b*y^3+y^5",
        "x^4+(a^2+b^2)*x^2*y^2+y^4+a*x^5",
    ] {
        let f = read_for_tests("x,y,a,b", &[f]).remove(0);
        let (generators, excluded) =
            (vec![f.derivative(0), f.derivative(1)], read_for_tests("a,b", &["1"]));
        let family = Family {
            generators,
            reduce: Vec::new(),
            order: order.clone(),
            parameters: 2,
            equations: Vec::new(),
            excluded,
        };
        let strata = stratify(&family, Proof::IfCheap, &budget).unwrap().strata;
        let sets: Vec<[Vec<Terms<u32>>; 2]> = strata
            .iter()
            .map(|(set, _)| {
                [&set.equations, &set.excluded].map(|list| list.iter().map(image).collect())
            })
            .collect();
        let mut visits = vec![0; strata.len()];
        for point in (0..PRIME * PRIME).map(|at| [at / PRIME, at % PRIME]) {
            let vanish =
                |list: &[Terms<u32>]| list.iter().all(|g| evaluate(&field, g, &point) == 0);
            let holding: Vec<usize> = (0..sets.len())
                .filter(|&at| vanish(&sets[at][0]) && !vanish(&sets[at][1]))
                .collect();
            let [at] = holding[..] else { panic!("{point:?} lies in {holding:?}") };
            visits[at] += 1;
            if visits[at] > 20 {
                continue;
            }
            let special = |g: &Polynomial| {
                collect(
                    &field,
                    image(g).into_iter().map(|(m, c)| {
                        (m.resized(2), evaluate(&field, &[(m[2..].into(), c)], &point))
                    }),
                )
            };
            let dual =
                dual_over(&field, family.generators.iter().map(special).collect(), &order, &budget)
                    .unwrap();
            let value = |c: &Fraction| {
                let [above, below] = [&c.numerator, &c.denominator]
                    .map(|part| evaluate(&field, &image(part), &point));
                assert_ne!(below, 0);
                field.mul(&above, &field.inverse(&below))
            };
            let substituted = |terms: &Terms<_>| {
                terms
                    .iter()
                    .map(|(m, c)| (m.clone(), value(c)))
                    .filter(|term| term.1 != 0)
                    .collect()
            };
            let found = strata[at]
                .1
                .as_ref()
                .map(|formulas| formulas.basis.iter().map(substituted).collect());
            assert_eq!(found, dual.map(|dual| dual.basis(&field)), "{f:?} at {point:?}");
        }
        assert!(visits.iter().filter(|&&count| count == 0).count() <= 1, "{visits:?}");
    }
}
