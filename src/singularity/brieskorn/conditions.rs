//! The V-filtration below 1, as linear conditions on germs. There it is the filtration by multiplier
//! ideals (Budur and Saito, "Multiplier ideals, V-filtration, and spectrum").

use std::collections::BTreeMap;

use rug::Rational;

use super::curvettes::Curvette;
use super::eigenbasis::Eigenbasis;
use super::germ::Germ;
use super::saturation::{Depth, Quotient, Saturation};
use crate::algebra::fields::field::Field;
use crate::algebra::linear::krylov::apply;
use crate::algebra::linear::sparse::SparseVector;
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::terms::{from_monomial, image};
use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::Result;

/// About what a form takes, with its exponent and its number.
const FORM_BYTES: usize = 4 * size_of::<Rational>();

/// The values of a linear map at the monomials where they are not zero.
pub type Values<E> = BTreeMap<Monomial, SparseVector<E>>;

/// Linear forms. The multiplier ideal at c is where those with an exponent up to c vanish.
pub struct Conditions<E> {
    /// Of each form, ascending.
    pub exponents: Vec<Rational>,
    pub values: Values<E>,
}

impl<E: Clone> Conditions<E> {
    /// The coordinates of g dx in the eigenspaces of τ on L/σL, whose eigenvalues must be given.
    pub fn from_lattice<F: Field<Elem = E>>(
        germ: &Germ<F>,
        eigenvalues: &[Rational],
    ) -> Result<Self> {
        let Germ { field, budget, .. } = *germ;
        let Quotient { tau, lattice, .. } = Saturation::new(germ)?.quotient(Depth::Residue)?;
        let mut eigenbasis = Eigenbasis::new(field, &tau, eigenvalues, budget)?;
        let forms = eigenbasis.eigenvalues.partition_point(|exponent| *exponent < 1);
        let mut on_standard = Vec::new();
        for vector in &lattice {
            let mut coordinates = eigenbasis.express(vector)?;
            coordinates.retain(|(at, _)| (*at as usize) < forms);
            on_standard.push(coordinates);
        }
        // The Jacobian ideal lies in every multiplier ideal below 1.
        let value = |step: Step<E>| {
            let class = germ.class_of(&from_monomial(field, step.monomial.clone()))?;
            apply(field, &on_standard, &class, budget)
        };
        let values = tabulate(germ.order.variables(), on_standard[0].clone(), value, budget)?;
        Ok(Self { exponents: eigenbasis.eigenvalues[..forms].to_vec(), values })
    }

    /// The first coefficients of g along each curvette of a plane curve's resolution.
    pub fn from_curvettes<F: Field<Elem = E>>(
        field: &F,
        curvettes: &[Curvette],
        budget: &Budget,
    ) -> Result<Self> {
        let Coefficients { exponents, forms } = Coefficients::of(curvettes, budget)?;
        let mut times_variable = [(); 2].map(|()| vec![Vec::new(); exponents.len()]);
        let mut memory = budget.reservation();
        for (curvette, forms) in curvettes.iter().zip(&forms) {
            for (matrix, series) in times_variable.iter_mut().zip(&curvette.parametrisation) {
                let series = image(field, series);
                for (order, &form) in forms.iter().enumerate() {
                    let product = series.iter().map_while(|(power, c)| {
                        Some((*forms.get(order + power[0] as usize)?, c.clone()))
                    });
                    let column: SparseVector<E> = product.collect();
                    budget.spend(cost::ENTRY * (1 + column.len()))?;
                    memory.grow(size_of_val(&column[..]))?;
                    matrix[form as usize] = column;
                }
            }
        }
        let mut constants: Vec<u32> = forms.iter().filter_map(|f| f.first().copied()).collect();
        constants.sort_unstable();
        let at_one = constants.into_iter().map(|form| (form, field.one())).collect();
        Ok(Self { exponents, values: multiples(field, &times_variable, at_one, budget)? })
    }
}

/// The coefficients along some curvettes, numbered by ascending exponent.
struct Coefficients {
    exponents: Vec<Rational>,
    /// For each curvette, the numbers of its coefficients from the constant one.
    forms: Vec<Vec<u32>>,
}

impl Coefficients {
    fn of(curvettes: &[Curvette], budget: &Budget) -> Result<Self> {
        let mut all = Vec::new();
        let mut memory = budget.reservation();
        for (number, curvette) in curvettes.iter().enumerate() {
            for exponent in curvette.exponents() {
                budget.spend(cost::RATIONAL)?;
                memory.grow(FORM_BYTES)?;
                all.push((exponent, number));
            }
        }
        all.sort();
        let mut forms = vec![Vec::new(); curvettes.len()];
        (0..).zip(&all).for_each(|(form, (_, curvette))| forms[*curvette].push(form));
        Ok(Self { exponents: all.into_iter().map(|(exponent, _)| exponent).collect(), forms })
    }
}

/// The multiples of an element of a module of finite length, on which the variables act so.
pub fn multiples<F: Field>(
    field: &F,
    times_variable: &[Vec<SparseVector<F::Elem>>],
    element: SparseVector<F::Elem>,
    budget: &Budget,
) -> Result<Values<F::Elem>> {
    let value =
        |step: Step<F::Elem>| apply(field, &times_variable[step.variable], step.before, budget);
    tabulate(times_variable.len(), element, value, budget)
}

/// A monomial, as the product of a variable and a monomial whose value is known.
struct Step<'a, E> {
    monomial: &'a Monomial,
    variable: usize,
    before: &'a [(u32, E)],
}

/// For a map whose kernel is an ideal of finite colength.
fn tabulate<E>(
    variables: usize,
    at_one: SparseVector<E>,
    mut value: impl FnMut(Step<E>) -> Result<SparseVector<E>>,
    budget: &Budget,
) -> Result<Values<E>> {
    let mut values = Values::new();
    let mut memory = budget.reservation();
    let mut waiting = vec![(Monomial::one(variables), at_one)];
    while let Some((monomial, before)) = waiting.pop() {
        if before.is_empty() {
            continue;
        }
        budget.spend(cost::ROW * variables)?;
        memory.grow(Monomial::bytes(variables) + size_of_val(&before[..]))?;
        // Raising only the last variable that occurs, or a later one, reaches each monomial once.
        for variable in monomial.support().next_back().unwrap_or(0)..variables {
            let next = monomial.times_variable(variable);
            let found = value(Step { monomial: &next, variable, before: &before })?;
            waiting.push((next, found));
        }
        values.insert(monomial, before);
    }
    Ok(values)
}
