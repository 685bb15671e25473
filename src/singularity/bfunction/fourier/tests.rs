use rand::prelude::*;

use super::echelon::{Echelon, Term};
use super::numbering::Numbering;
use crate::algebra::fields::small_field::SmallField;
use crate::algebra::groebner::Ring;
use crate::runtime::budget::Budget;

#[test]
fn numbers_ascend_in_the_weighted_order() {
    let budget = Budget::unlimited();
    for weights in [vec![1], vec![2, 1, 2], vec![1, 2, 1, 1]] {
        let ring = Ring::graded(weights.clone());
        let mut numbering = Numbering::new(weights, &budget);
        for degree in 0..9 {
            for number in numbering.extend().unwrap() {
                let monomial = &numbering.monomials[number as usize];
                assert_eq!((ring.degree(monomial), numbering.number(monomial)), (degree, number));
            }
        }
        assert!(numbering.monomials.is_sorted_by(|a, b| ring.key(a) < ring.key(b)));
    }
}

#[test]
fn an_echelon_form_spans_its_vectors_and_has_the_degree_of_their_determinant() {
    let field = SmallField::new(2_147_483_647);
    let budget = Budget::unlimited();
    let mut random = StdRng::seed_from_u64(0);
    // Generic rows of these degrees have a determinant of their sum.
    let degrees = [3, 1, 4, 2];
    let mut row = |degree: u32| -> Vec<Term> {
        let places = (0..4).flat_map(|column| (0..=degree).map(move |power| (column, power)));
        places
            .map(|(column, power)| Term { column, power, value: random.random_range(1..1 << 30) })
            .collect()
    };
    let rows = degrees.map(&mut row);
    let mut echelon = Echelon::new(&field, &budget);
    for degree in [0, 0, 1, 5] {
        echelon.add_columns(1, degree).unwrap();
    }
    assert!(rows.iter().all(|row| echelon.insert(row).unwrap()));
    echelon.interreduce().unwrap();
    for row in &rows {
        let times_s: Vec<Term> =
            row.iter().map(|term| Term { power: term.power + 1, ..*term }).collect();
        assert_eq!(echelon.normal_form(&[&times_s[..], &rows[0]].concat()).unwrap(), []);
    }
    let total: u32 = (0..4).map(|column| echelon.leading_power(column).unwrap()).sum();
    assert_eq!(total, degrees.iter().sum::<u32>());
}
