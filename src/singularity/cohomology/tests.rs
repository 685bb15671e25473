use std::collections::BTreeMap;

use rand::prelude::*;
use rug::{Integer, Rational};

use super::certificate::is_certified;
use super::computation::{LocalComputation, LocalIdeal, Question};
use super::solve::solve;
use crate::algebra::fields::field::Rationals;
use crate::algebra::fields::primes::{lane_primes, random_prime};
use crate::algebra::groebner::is_origin_isolated;
use crate::algebra::lifting::{Computation, lift_with};
use crate::algebra::polynomials::monomial::{Monomial, divides, quotient};
use crate::algebra::polynomials::order::{Order, TieBreak};
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::staircase::Staircase;
use crate::algebra::verification::{Proof, Verification};
use crate::runtime::budget::Budget;
use crate::runtime::error::ErrorCode;
use crate::syntax::read_for_tests;

fn ideal_of(variables: &str, generators: &[&str]) -> LocalIdeal {
    LocalIdeal::new(variables.split(',').count(), &read_for_tests(variables, generators))
}

fn random_generators(random: &mut StdRng, variables: usize) -> Vec<Polynomial> {
    let generator = |i: usize| {
        let mut terms = vec![(
            Monomial::one(variables).with_exponent(i % variables, random.random_range(2..5)),
            1.into(),
        )];
        for _ in 0..random.random_range(0..4) {
            let monomial: Monomial = (0..variables).map(|_| random.random_range(0..3)).collect();
            if monomial.degree() >= 2 {
                terms.push((monomial, random.random_range(-9..10).into()));
            }
        }
        terms.into_iter().collect()
    };
    (0..variables + usize::from(variables == 2)).map(generator).collect()
}

fn random_order(random: &mut StdRng, variables: usize) -> Order {
    let tie_break = *[TieBreak::Lex, TieBreak::RevLex, TieBreak::NegLex].choose(random).unwrap();
    match random.random_range(0..3) {
        0 => Order::local(vec![0; variables], TieBreak::NegLex),
        1 => Order::local(vec![1; variables], tie_break),
        _ => Order::local((0..variables).map(|_| random.random_range(1..5)).collect(), tie_break),
    }
}

/// The definition: the kernel of "multiply by each generator" on all classes below a degree.
fn classes_by_definition(
    generators: &[Polynomial],
    order: &Order,
    degree: u64,
) -> Vec<Terms<Rational>> {
    let mut monomials = Vec::new();
    let staircase = Staircase { variables: order.variables(), corners: &[] };
    let mut collect = |monomial: &Monomial| {
        monomials.push(monomial.clone());
        true
    };
    staircase
        .visit_below(&vec![1; order.variables()], degree, &Budget::unlimited(), &mut collect)
        .unwrap();
    order.sort_from_one(&mut monomials, |monomial| monomial);
    // A row is a class's images under the generators, keyed from 1, and the class itself, keyed 0.
    type Row = BTreeMap<(usize, Monomial), Rational>;
    let mut pivots: BTreeMap<(usize, Monomial), Row> = BTreeMap::new();
    let mut classes = Vec::new();
    for head in monomials {
        let mut row = Row::from([((0, head.clone()), 1.into())]);
        for (number, generator) in generators.iter().enumerate() {
            let dividing = generator.terms().iter().filter(|term| divides(&term.0, &head));
            row.extend(dividing.map(|(m, c)| ((number + 1, quotient(&head, m)), c.clone())));
        }
        while let Some((key, pivot)) =
            row.keys().next_back().and_then(|key| pivots.get_key_value(key))
        {
            let scale = Rational::from(&row[key] / &pivot[key]);
            for (at, value) in pivot {
                *row.entry(at.clone()).or_default() -= Rational::from(&scale * value);
            }
            row.retain(|_, value| *value != 0);
        }
        match row.keys().next_back().unwrap().clone() {
            (0, _) => {
                let mut class: Terms<Rational> =
                    row.into_iter().map(|((_, m), c)| (m, c)).collect();
                class.sort_by_key(|term| order.key(&term.0));
                classes.push(class);
            }
            key => drop(pivots.insert(key, row)),
        }
    }
    classes
}

#[test]
fn the_classes_are_those_of_the_definition_in_every_local_order() {
    let (mut random, budget) = (StdRng::seed_from_u64(3), Budget::unlimited());
    let mut compared = 0;
    for round in 0..120 {
        let variables = 2 + round % 2;
        let generators = random_generators(&mut random, variables);
        let order = random_order(&mut random, variables);
        let ideal = LocalIdeal::new(variables, &generators);
        let outcome = solve(&ideal, &order, Question::Classes, Proof::Required, &budget);
        // The saturation says, independently, which inputs must be refused.
        let terms: Vec<_> = generators.iter().map(|g| g.terms().to_vec()).collect();
        if !is_origin_isolated(&Rationals, variables, &terms, &budget).unwrap() {
            assert_eq!(outcome.err().map(|error| error.code), Some(ErrorCode::NotIsolated));
            continue;
        }
        let found = outcome.unwrap();
        assert_eq!(found.verification, Verification::Proved);
        let degree = found.polynomials.iter().flatten().map(|term| term.0.degree()).max().unwrap();
        assert_eq!(
            found.polynomials,
            classes_by_definition(&generators, &order, degree + 2),
            "{generators:?}"
        );
        compared += 1;
    }
    assert!(compared > 100);
}

#[test]
fn lifting_gives_what_exact_arithmetic_gives_with_a_tape_and_without() {
    let (mut random, budget) = (StdRng::seed_from_u64(4), Budget::unlimited());
    let reduce = read_for_tests("x,y,z", &["(1+x+2*y-3*z)^7"]);
    for round in 0..60 {
        let ideal = LocalIdeal::new(3, &random_generators(&mut random, 3));
        let (order, question) = match round % 3 {
            0 => (random_order(&mut random, 3), Question::Basis),
            1 => (random_order(&mut random, 3), Question::NormalForms(&reduce)),
            _ => (Order::global(vec![round % 2; 3], TieBreak::Lex), Question::Basis),
        };
        let computation = LocalComputation::new(&ideal, &order, question);
        let exact = computation.run(&Rationals, &budget).unwrap();
        for tape_room in [0, usize::MAX] {
            assert_eq!(
                lift_with(&computation, &mut random_prime, tape_room, &budget).unwrap(),
                exact
            );
        }
    }
}

#[test]
fn unlucky_primes_are_detected_wherever_they_fall() {
    const P: u64 = (1 << 61) - 1;
    let lanes: Integer = lane_primes(0..40).into_iter().map(Integer::from).product();
    let inputs = [
        // Modulo the primes that divide N: a higher multiplicity, only another staircase, a term
        // that is lost, and a curve of zeros.
        ["x^2+y^3", "N*x*y+y^5"],
        ["x^2+N*y^2", "y^3+x^3"],
        ["x^2+(N+1)*y^3+x*y", "x^2+y^3+2*x*y+x*y^2"],
        ["x^2+y^3", "x^2+y^3+N*y^4"],
    ];
    let (order, budget) = (Order::dual_deglex(2), Budget::unlimited());
    for input in inputs {
        let texts = input.map(|text| text.replace('N', &Integer::from(&lanes * P).to_string()));
        let ideal = ideal_of("x,y", &[&texts[0], &texts[1]]);
        let computation = LocalComputation::new(&ideal, &order, Question::Classes);
        let exact = computation.run(&Rationals, &budget).unwrap();
        for unlucky_place in [0, 1] {
            let mut drawn = 0;
            let mut primes = || {
                drawn += 1;
                if drawn == unlucky_place + 1 { P } else { random_prime() }
            };
            assert_eq!(lift_with(&computation, &mut primes, usize::MAX, &budget).unwrap(), exact);
            assert_eq!(drawn, 4, "{input:?} should need a second attempt");
        }
    }
}

#[test]
fn the_certificate_refuses_every_altered_coefficient() {
    let ideal = ideal_of("x,y", &["4*x^3+y^7+2*x*y^5", "7*x*y^6+5*x^2*y^4"]);
    let (reduce, budget) = (read_for_tests("x,y", &["(1+x+y)^5/3"]), Budget::unlimited());
    for (order, question) in [
        (Order::dual_deglex(2), Question::Classes),
        (Order::dual_deglex(2), Question::Basis),
        (Order::dual_deglex(2), Question::NormalForms(&reduce)),
        (Order::degrevlex(2), Question::Basis),
    ] {
        let computation = LocalComputation::new(&ideal, &order, question);
        let mut solution = computation.lift(&budget).unwrap();
        assert!(is_certified(&computation, &solution, &budget).unwrap());
        for row in 0..solution.polynomials.len() {
            for term in 0..solution.polynomials[row].len() {
                solution.polynomials[row][term].1 += 1;
                assert!(!is_certified(&computation, &solution, &budget).unwrap());
                solution.polynomials[row][term].1 -= 1;
            }
        }
    }
}

#[test]
fn a_staircase_too_big_to_list_is_a_memory_limit() {
    let ideal = ideal_of("x,y,z", &["x^100000", "y^100000", "z^100000"]);
    let budget = Budget::new(std::time::Duration::MAX, 1 << 30);
    let outcome = solve(&ideal, &Order::dual_deglex(3), Question::Basis, Proof::IfCheap, &budget);
    assert_eq!(outcome.err().unwrap().code, ErrorCode::MemoryLimit);
}

#[test]
fn generators_that_stand_in_for_long_relations_give_a_certified_basis() {
    let f = read_for_tests("x,y,z", &["x*y*z*(x+y+z)^2+(x+y+z)^3+x^13+y^13+z^13"]).remove(0);
    let ideal = LocalIdeal::new(3, &f.gradient(3));
    let order = Order::dual_deglex(3);
    let budget = Budget::unlimited();
    let found = solve(&ideal, &order, Question::Basis, Proof::Required, &budget).unwrap();
    assert_eq!(found.standard_monomials.len(), 260);
    assert!(found.polynomials[0].len() > 4 * f.derivative(2).terms().len());

    // From no room at all to enough for the rows that matter, and for all.
    let computation = LocalComputation::new(&ideal, &order, Question::Basis);
    for tape_room in [0, 1 << 18, 1 << 19, 1 << 20, 1 << 21] {
        let lifted = lift_with(&computation, &mut random_prime, tape_room, &budget).unwrap();
        assert_eq!(lifted.polynomials, found.polynomials);
    }
}
