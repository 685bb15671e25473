//! The operators of bounded order that kill f^s, as syzygies of its derivatives (Castro-Jiménez and
//! Leykin, "Computing localizations iteratively").

use super::hypersurface::Hypersurface;
use crate::algebra::fields::field::Field;
use crate::algebra::groebner::{Basis, Generators, Ring};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::order::weighted_degree;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::terms::{
    collect, derivative, from_monomial, multiply, relabel, tagged,
};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// The derivative dx^exponents of f^s, which is `numerator` times f^s over a power of f.
struct Derivative<E> {
    exponents: Monomial,
    /// In x and s.
    numerator: Terms<E>,
}

/// All derivatives up to an order, over the denominator f^order.
fn derivatives_up_to<F: Field>(
    field: &F,
    hypersurface: &Hypersurface,
    order: u32,
    budget: &Budget,
) -> Result<Vec<Derivative<F::Elem>>> {
    let n = hypersurface.n;
    let f = hypersurface.f_in(field, n + 1);
    let one = from_monomial(field, Monomial::one(n + 1));
    let mut derivatives = vec![Derivative { exponents: Monomial::one(n), numerator: one }];
    for level in 0..order {
        let s_minus_level = collect(
            field,
            [
                (Monomial::variable(n + 1, n), field.one()),
                (Monomial::one(n + 1), field.integer(&(-i64::from(level)).into())),
            ],
        );
        let mut higher = Vec::new();
        for Derivative { exponents, numerator } in &mut derivatives {
            // Each derivative is reached once, through its last variable.
            let last = exponents.iter().rposition(|&e| e > 0).unwrap_or(0);
            for i in (last..n).filter(|_| exponents.degree() == u64::from(level)) {
                let inner = multiply(field, &derivative(field, &f, i), &s_minus_level, budget)?;
                let of_power = multiply(field, &inner, numerator, budget)?;
                let of_numerator = multiply(field, &derivative(field, numerator, i), &f, budget)?;
                higher.push(Derivative {
                    exponents: exponents.times_variable(i),
                    numerator: collect(field, of_power.into_iter().chain(of_numerator)),
                });
            }
            *numerator = multiply(field, numerator, &f, budget)?;
        }
        derivatives.append(&mut higher);
    }
    Ok(derivatives)
}

fn operator_monomial(x: &[u32], dx: &[u32], s: u32) -> Monomial {
    x.iter().chain(dx).copied().chain([s]).collect()
}

/// Generators over K[x, s] of the operators up to this order that kill f^s.
pub fn annihilators_up_to<F: Field>(
    field: &F,
    hypersurface: &Hypersurface,
    order: u32,
    budget: &Budget,
) -> Result<Generators<F>> {
    let n = hypersurface.n;
    let mut derivatives = derivatives_up_to(field, hypersurface, order, budget)?;
    let operators = hypersurface.operators();
    derivatives.sort_by_cached_key(|derivative| {
        let operator = operator_monomial(&Monomial::one(n), &derivative.exponents, 0);
        std::cmp::Reverse(operators.key(&operator))
    });

    // The first component holds a sum of numerators, and the others hold its cofactors.
    let numerator_degree = |derivative: &Derivative<F::Elem>| {
        let lost = weighted_degree(&derivative.exponents, &hypersurface.weights);
        order * hypersurface.degree - lost as u32
    };
    let degrees: Vec<u32> =
        [0].into_iter().chain(derivatives.iter().map(numerator_degree)).collect();
    let module = Ring::graded([&hypersurface.weights[..], &[1]].concat())
        .with_sequence(hypersurface.sequence.iter().copied().chain([n]))
        .free_module(&degrees, 1);
    let sum = module.component(0);
    let mut vectors = Vec::new();
    for (number, derivative) in derivatives.iter().enumerate() {
        let mut vector = tagged(&derivative.numerator, module.variables(), sum);
        let cofactor = Monomial::variable(module.variables(), module.component(1 + number));
        vector.push((cofactor, field.one()));
        vectors.push(vector);
    }

    let syzygies =
        Basis::complete(field, &module, &vectors, budget)?.reduced(|lead| lead[sum] == 0)?;
    let as_operator = |monomial: &Monomial| {
        let component = module.component_of(monomial).expect("each term has a component");
        operator_monomial(&monomial[..n], &derivatives[component - 1].exponents, monomial[n])
    };
    Ok(syzygies.iter().map(|syzygy| relabel(syzygy, as_operator)).collect())
}
