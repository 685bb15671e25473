//! Local cohomology classes at one point of a component, with coefficients in its field.

use crate::algebra::extensions::finite::{Element, Extension};
use crate::algebra::fields::field::Field;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::terms::{collect, scaled};

/// The monomial l stands for [1/(x - point)^(l+1)].
pub type Class<F> = Terms<Element<F>>;

/// x_i, which is the point's coordinate plus the local one.
pub fn times_variable<F: Field>(field: &Extension<F>, class: &Class<F>, i: usize) -> Class<F> {
    let lower = |pole: &Monomial| Some(pole.with_exponent(i, pole[i].checked_sub(1)?));
    let mut product: Class<F> =
        class.iter().filter_map(|(pole, c)| Some((lower(pole)?, c.clone()))).collect();
    let coordinate = &field.generators()[i];
    if field.is_zero(coordinate) {
        return product;
    }
    product.extend(scaled(field, class, coordinate));
    collect(field, product)
}

pub fn derivative<F: Field>(field: &Extension<F>, class: &Class<F>, i: usize) -> Class<F> {
    let factor = |pole: &Monomial| field.integer(&(-1 - i64::from(pole[i])).into());
    class.iter().map(|(pole, c)| (pole.times_variable(i), field.mul(c, &factor(pole)))).collect()
}
