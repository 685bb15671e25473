//! The operators of bounded order that kill f^s, as syzygies of its derivatives (Castro-Jiménez and
//! Leykin, "Computing localizations iteratively").

use super::hypersurface::Hypersurface;
use crate::algebra::fields::field::Field;
use crate::algebra::groebner::{Basis, Generators, Ring};
use crate::algebra::polynomials::leading::{LeadingTerm, monomials};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::order::weighted_degree;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::terms::{
    collect, derivative, from_monomial, image, multiply, relabel, resized, scaled, tagged,
};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// d log f^s, over the least denominator. Its polynomials are in x and s.
struct LogarithmicDifferential<E> {
    numerators: Vec<Terms<E>>,
    /// The product of f's distinct factors.
    denominator: Terms<E>,
}

fn logarithmic_differential<F: Field>(
    field: &F,
    hypersurface: &Hypersurface,
    budget: &Budget,
) -> Result<LogarithmicDifferential<F::Elem>> {
    let n = hypersurface.n;
    let size = n + hypersurface.factors.len();
    let mut numerators = vec![Terms::new(); n];
    let mut denominator = from_monomial(field, Monomial::one(size));
    for component in hypersurface.components()? {
        let g = resized(&image(field, &component.equation), size);
        let exponent = image(field, &component.exponent(n));
        for (i, numerator) in numerators.iter_mut().enumerate() {
            let own = multiply(field, &derivative(field, &g, i), &exponent, budget)?;
            let own = multiply(field, &own, &denominator, budget)?;
            let earlier = multiply(field, numerator, &g, budget)?;
            *numerator = collect(field, own.into_iter().chain(earlier));
        }
        denominator = multiply(field, &denominator, &g, budget)?;
    }
    Ok(LogarithmicDifferential { numerators, denominator })
}

/// The derivative dx^exponents of f^s, which is `numerator` times f^s over some denominator.
struct Derivative<E> {
    exponents: Monomial,
    /// In x and s.
    numerator: Terms<E>,
}

/// All derivatives up to an order, over the denominator g^order, where g is that of d log f.
fn derivatives_up_to<F: Field>(
    field: &F,
    LogarithmicDifferential { numerators: h, denominator: g }: &LogarithmicDifferential<F::Elem>,
    order: u32,
    budget: &Budget,
) -> Result<Vec<Derivative<F::Elem>>> {
    let n = h.len();
    let one = from_monomial(field, Monomial::one(g.leading_monomial().len()));
    let mut derivatives = vec![Derivative { exponents: Monomial::one(n), numerator: one }];
    for level in 0..order {
        // The derivative of f^s / g^level is h_i - level g_i, times f^s / g^(level + 1).
        let minus_level = field.integer(&(-i64::from(level)).into());
        let inner = |i: usize| {
            let of_denominator = scaled(field, &derivative(field, g, i), &minus_level);
            collect(field, h[i].iter().cloned().chain(of_denominator))
        };
        let mut higher = Vec::new();
        for Derivative { exponents, numerator } in &mut derivatives {
            // Each derivative is reached once, through its last variable.
            let last = exponents.support().next_back().unwrap_or(0);
            for i in (last..n).filter(|_| exponents.degree() == u64::from(level)) {
                let of_power = multiply(field, &inner(i), numerator, budget)?;
                let of_numerator = multiply(field, &derivative(field, numerator, i), g, budget)?;
                higher.push(Derivative {
                    exponents: exponents.times_variable(i),
                    numerator: collect(field, of_power.into_iter().chain(of_numerator)),
                });
            }
            *numerator = multiply(field, numerator, g, budget)?;
        }
        derivatives.append(&mut higher);
    }
    Ok(derivatives)
}

fn operator_monomial(x: &[u32], dx: &[u32], s: &[u32]) -> Monomial {
    x.iter().chain(dx).chain(s).copied().collect()
}

/// The degree by which syzygies are found, and are as low as can be.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Grading {
    /// With the hypersurface's weights, which suit a Gröbner basis in D[s].
    Weighted,
    /// The total degree in x and s, which suits the Fourier transform.
    Standard,
}

/// Generators over K[x, s] of the operators up to this order that kill f^s.
pub fn annihilators_up_to<F: Field>(
    field: &F,
    hypersurface: &Hypersurface,
    order: u32,
    grading: Grading,
    budget: &Budget,
) -> Result<Generators<F>> {
    let n = hypersurface.n;
    let p = hypersurface.factors.len();
    let differential = logarithmic_differential(field, hypersurface, budget)?;
    let mut derivatives = derivatives_up_to(field, &differential, order, budget)?;
    let operators = hypersurface.operators();
    derivatives.sort_by_cached_key(|derivative| {
        let operator =
            operator_monomial(&Monomial::one(n), &derivative.exponents, &Monomial::one(p));
        std::cmp::Reverse(operators.key(&operator))
    });

    // The first component holds a sum of numerators, and the others hold its cofactors.
    let degree = |derivative: &Derivative<F::Elem>| match grading {
        Grading::Weighted => {
            let lost = weighted_degree(&derivative.exponents, &hypersurface.weights);
            order * hypersurface.degree - lost as u32
        }
        Grading::Standard => {
            let degrees = monomials(&differential.denominator).map(Monomial::degree);
            order * degrees.max().unwrap_or(0) as u32
        }
    };
    let degrees: Vec<u32> = [0].into_iter().chain(derivatives.iter().map(degree)).collect();
    let weights = match grading {
        Grading::Weighted => [hypersurface.weights.clone(), vec![1; p]].concat(),
        Grading::Standard => vec![1; n + p],
    };
    let module = Ring::graded(weights)
        .with_sequence(hypersurface.sequence.iter().copied().chain(n..n + p))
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
        operator_monomial(
            &monomial[..n],
            &derivatives[component - 1].exponents,
            &monomial[n..n + p],
        )
    };
    Ok(syzygies.iter().map(|syzygy| relabel(syzygy, as_operator)).collect())
}
