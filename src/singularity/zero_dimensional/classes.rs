//! Local cohomology classes at one point of a component, with coefficients in its field.

use crate::algebra::fields::extension::Extension;
use crate::algebra::fields::field::Field;
use crate::algebra::linear::sparse::SparseVector;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::terms::collect;

/// The monomial l stands for [1/(x - point)^(l+1)].
pub type Class<F> = Terms<SparseVector<<F as Field>::Elem>>;

/// x_i, which is the point's coordinate plus the local one.
pub fn times_variable<F: Field>(field: &Extension<F>, class: &Class<F>, i: usize) -> Class<F> {
    let lowered = class
        .iter()
        .filter_map(|(pole, c)| Some((pole.with_exponent(i, pole[i].checked_sub(1)?), c.clone())));
    if field.generators[i].is_empty() {
        return lowered.collect();
    }
    collect(
        field,
        lowered.chain(
            class.iter().map(|(pole, c)| (pole.clone(), field.mul(c, &field.generators[i]))),
        ),
    )
}

pub fn derivative<F: Field>(field: &Extension<F>, class: &Class<F>, i: usize) -> Class<F> {
    let factor = |pole: &Monomial| field.integer(&(-1 - i64::from(pole[i])).into());
    class.iter().map(|(pole, c)| (pole.times_variable(i), field.mul(c, &factor(pole)))).collect()
}
