//! The annihilator of the class [1/(f_1...f_n)] at each prime, order by order (Tajima and Nakamura,
//! section 4).

use rug::{Integer, Rational};

use super::classes::Class;
use super::local_algebra::LocalAlgebra;
use super::operators::{Annihilators, Solutions};
use super::system::{AtPrime, Size, System, Zeros};
use crate::algebra::extensions::finite::Extension;
use crate::algebra::fields::field::Field;
use crate::algebra::groebner::{Basis, Ring};
use crate::algebra::lifting::{Computation, Image};
use crate::algebra::polynomials::leading::LeadingTerm;
use crate::algebra::polynomials::order::Order;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::terms::{collect, resized, scaled};
use crate::algebra::verification::{Proof, Verified};
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};

/// Operators are in x and then dx.
pub struct HolonomicSystem {
    pub zeros: Zeros,
    /// The primary ideal's reduced basis, in x alone.
    pub primary: Vec<Terms<Rational>>,
    /// The generators of positive order, ascending. Each lowers the multiplicity.
    pub operators: Vec<Terms<Rational>>,
    /// Of the systems that the generators up to order 0, 1, ... define.
    pub multiplicities_by_order: Vec<usize>,
    /// The operator that gives the class from the sum of the points' delta classes.
    pub class_operator: Terms<Rational>,
    /// At a rational point, the class itself, centred on the point and with its head first.
    pub class: Option<Terms<Rational>>,
}

impl HolonomicSystem {
    /// `primary` as operators, and then `operators`.
    pub fn generators(&self) -> Vec<Terms<Rational>> {
        let size = self.class_operator.leading_monomial().len();
        self.primary.iter().chain(&self.operators).map(|g| resized(g, size)).collect()
    }
}

/// By descending multiplicity. The system must have one generator for each variable.
pub fn holonomic_systems(
    system: System,
    max_order: Option<u32>,
    proof: Proof,
    budget: &Budget,
) -> Result<Verified<Vec<HolonomicSystem>>> {
    let component = |at: AtPrime| {
        let Image { shape, mut polynomials } = at.solve(&Annihilator { at: &at, max_order })?;
        let mut classes = polynomials.split_off(shape.primary + shape.operators).into_iter();
        let operators = polynomials.split_off(shape.primary);
        Ok(HolonomicSystem {
            zeros: Zeros::new(at.prime, shape.size),
            primary: polynomials,
            operators,
            multiplicities_by_order: shape.multiplicities_by_order,
            class_operator: classes.next().ok_or_else(|| Error::internal("a class is missing"))?,
            class: classes.next(),
        })
    };
    system.at_each_prime(component, |component| &component.zeros, proof, budget)
}

/// Its polynomials are those of a `HolonomicSystem`, in the sequence of the fields.
struct Annihilator<'a> {
    at: &'a AtPrime<'a>,
    max_order: Option<u32>,
}

#[derive(PartialEq)]
struct Counts {
    size: Size,
    primary: usize,
    operators: usize,
    multiplicities_by_order: Vec<usize>,
}

impl Computation for Annihilator<'_> {
    type Shape = Counts;

    fn run<F: Field>(&self, base: &F, budget: &Budget) -> Result<Image<Counts, F::Elem>> {
        let algebra = LocalAlgebra::new(base, self.at, budget)?;
        let field = &algebra.field;
        let classes = algebra.classes()?;
        let mut class = algebra.residue_class(&classes)?;
        // The head term is the least.
        Order::dual_deglex(self.at.system.variables).sort_terms(&mut class);
        class.reverse();

        // Step 0 is the primary ideal, and each further step adds the operators of one order.
        let mut annihilators = Annihilators::new(field, vec![class.clone()], budget);
        let primary = annihilators.polynomials()?;
        let mut solutions = Solutions::new(field, classes, budget);
        let mut operators = Vec::new();
        let mut multiplicities_by_order = vec![solutions.dimension()];
        for order in (1..).take_while(|&order| self.max_order.is_none_or(|max| order <= max)) {
            if solutions.dimension() == 1 {
                break;
            }
            budget.report("finding operators, by order", order.into(), None);
            operators.extend(useful_operators(&mut annihilators, &mut solutions, order)?);
            multiplicities_by_order.push(solutions.dimension());
        }

        let shape = Counts {
            size: algebra.size(),
            primary: primary.len(),
            operators: operators.len(),
            multiplicities_by_order,
        };
        let mut polynomials = primary;
        polynomials.append(&mut operators);
        polynomials.push(as_operator(field, &class, budget)?);
        polynomials.extend(over_base(field, class));
        Ok(Image { shape, polynomials })
    }
}

/// Those of one order that lower the multiplicity, until it is 1.
fn useful_operators<F: Field>(
    annihilators: &mut Annihilators<F>,
    solutions: &mut Solutions<F>,
    order: u32,
) -> Result<Vec<Terms<F::Elem>>> {
    let mut useful = Vec::new();
    while solutions.dimension() > 1
        && let Some(operator) = annihilators.next_up_to(order)?
    {
        let before = solutions.dimension();
        solutions.impose(&operator)?;
        if solutions.dimension() < before {
            useful.push(operator);
        }
    }
    Ok(useful)
}

/// The operator that gives the class from the delta class: c [1/x^(l+1)] is (-dx)^l c delta / l!.
fn as_operator<F: Field>(
    field: &Extension<F>,
    class: &Class<F>,
    budget: &Budget,
) -> Result<Terms<F::Elem>> {
    let base = field.base();
    let n = field.generators().len();
    let ring = Ring::degrevlex(2 * n).with_derivatives(n);
    let mut weyl = Basis::new(base, &ring, &[], budget)?;
    let mut terms = Vec::new();
    for (pole, c) in class {
        let factors = pole.iter().flat_map(|&exponent| 1..=exponent);
        let signed_factorial = factors.fold(Integer::from(1), |product, k| product * -i64::from(k));
        let scale = base.inverse(&base.integer(&signed_factorial));
        let coefficient = scaled(base, &resized(&field.to_terms(c), 2 * n), &scale);
        let derivatives = [&vec![0; n], &pole[..]].concat();
        terms.extend(weyl.multiply(&derivatives, &coefficient)?);
    }
    let mut operator = collect(base, terms);
    Order::degrevlex(2 * n).sort_terms(&mut operator);
    Ok(operator)
}

/// The class with its coefficients in the base, if the point is rational.
fn over_base<F: Field>(field: &Extension<F>, class: Class<F>) -> Option<Terms<F::Elem>> {
    (field.degree() == 1)
        .then(|| class.into_iter().map(|(pole, c)| (pole, field.sum_of_conjugates(&c))).collect())
}
