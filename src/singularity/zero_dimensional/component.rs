//! What is computed for one prime, at one of its points and over that point's field. All its
//! conjugate points are thereby handled together.

use rug::Integer;

use super::classes::Class;
use super::operators::{Annihilators, Solutions};
use super::residue_class::residue_class;
use crate::algebra::fields::extension::Extension;
use crate::algebra::fields::field::Field;
use crate::algebra::groebner::{Basis, Ring, quotient_field};
use crate::algebra::ideals::Ideal;
use crate::algebra::lifting::{Computation, Image};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::order::Order;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::polynomials::staircase::{Staircase, summits_of};
use crate::algebra::polynomials::terms::{collect, fraction, resized, scaled, shifted};
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};
use crate::singularity::cohomology::dual_over;

#[derive(Clone, Copy)]
pub enum Question<'a> {
    /// The primary ideal's basis.
    Primary,
    /// The primary ideal's basis, the further operators, the class as an operator, and at a rational
    /// point the class itself.
    System { max_order: u64 },
    /// The residue modulo the prime, and its trace.
    Residue(&'a Polynomial),
}

#[derive(Default, PartialEq)]
pub struct Counts {
    pub points: usize,
    /// By order, from 0.
    pub multiplicities: Vec<usize>,
    pub primary: usize,
    pub operators: usize,
}

pub struct AtComponent<'a> {
    pub generators: &'a [Polynomial],
    pub prime: &'a Ideal,
    pub variables: usize,
    pub question: Question<'a>,
}

impl Computation for AtComponent<'_> {
    type Shape = Counts;

    fn run<F: Field>(&self, base: &F, budget: &Budget) -> Result<Image<Counts, F::Elem>> {
        let (n, budget) = (self.variables, &budget.part(u64::MAX));
        let image = |terms: &[(Monomial, rug::Rational)]| -> Terms<F::Elem> {
            terms.iter().map(|(m, c)| (m.clone(), fraction(base, c))).collect()
        };
        let prime: Vec<_> = self.prime.basis().iter().map(|terms| image(terms)).collect();
        let field = &quotient_field(base, n, &prime, budget)?;
        let centred = |polynomial: &Polynomial| {
            let mut terms: Class<F> =
                image(polynomial.terms()).into_iter().map(|(m, c)| (m, field.embed(c))).collect();
            for (i, coordinate) in
                field.generators.iter().enumerate().filter(|(_, coordinate)| !coordinate.is_empty())
            {
                terms = shifted(field, &terms, i, coordinate, budget)?;
            }
            Ok(terms)
        };
        let local: Vec<Class<F>> = self.generators.iter().map(centred).collect::<Result<_>>()?;
        let order = Order::dual_deglex(n);
        let dual = dual_over(field, local.clone(), &order, budget)?
            .ok_or_else(|| Error::internal("a zero is not isolated"))?;
        let mut heads = Staircase { variables: n, corners: &dual.corners() }.monomials(budget)?;
        order.sort_from_one(&mut heads, |head| head);
        let shape = Counts {
            points: field.basis.len(),
            multiplicities: vec![heads.len()],
            ..Counts::default()
        };
        let mut answer = Image { shape, polynomials: Vec::new() };
        match self.question {
            Question::Primary if heads.len() == 1 => answer.polynomials = prime,
            Question::Primary => {
                let summits = dual.classes(field, &summits_of(&heads, budget)?, budget)?;
                answer.polynomials =
                    primary_basis(&mut Annihilators::new(field, summits, budget), n)?;
            }
            Question::Residue(numerator) => {
                let class =
                    residue_class(field, &local, &dual.classes(field, &heads, budget)?, budget)?;
                let (numerator, mut sum) = (collect(field, centred(numerator)?), Vec::new());
                for (pole, c) in &class {
                    if let Ok(at) = numerator.binary_search_by_key(&pole, |term| &term.0) {
                        field.add_product(&mut sum, c, &numerator[at].1);
                    }
                }
                let residue = field.take(&mut sum);
                answer.polynomials = vec![
                    field.to_terms(&residue),
                    field.to_terms(&field.embed(field.trace(&residue))),
                ];
            }
            Question::System { max_order } => {
                let classes = dual.classes(field, &heads, budget)?;
                let mut class = residue_class(field, &local, &classes, budget)?;
                class.sort_by_cached_key(|(pole, _)| order.key(pole));
                add_system(field, &class, classes, max_order, &mut answer, budget)?;
                answer.polynomials.push(as_operator(field, &class, budget)?);
                if field.basis.len() == 1 {
                    answer
                        .polynomials
                        .push(class.into_iter().map(|(pole, c)| (pole, c[0].1.clone())).collect());
                }
            }
        }
        budget.check().map(|()| answer)
    }
}

fn primary_basis<F: Field>(
    annihilators: &mut Annihilators<F>,
    n: usize,
) -> Result<Vec<Terms<F::Elem>>> {
    std::iter::from_fn(|| annihilators.next_up_to(0).transpose())
        .map(|operator| Ok(resized(&operator?, n)))
        .collect()
}

/// Keeps only the operators that lower the multiplicity, until it is 1.
fn add_system<F: Field>(
    field: &Extension<F>,
    class: &Class<F>,
    classes: Vec<Class<F>>,
    max_order: u64,
    Image { shape, polynomials }: &mut Image<Counts, F::Elem>,
    budget: &Budget,
) -> Result<()> {
    let mut annihilators = Annihilators::new(field, vec![class.clone()], budget);
    let mut solutions = Solutions::new(field, classes, budget);
    *polynomials = primary_basis(&mut annihilators, field.generators.len())?;
    shape.primary = polynomials.len();
    let mut order = 0;
    while order < max_order && solutions.dimension() > 1 {
        order += 1;
        budget.report("finding operators, by order", order, None);
        while solutions.dimension() > 1
            && let Some(operator) = annihilators.next_up_to(order)?
        {
            if solutions.impose(&operator)? {
                polynomials.push(operator);
            }
        }
        shape.multiplicities.push(solutions.dimension());
    }
    shape.operators = polynomials.len() - shape.primary;
    Ok(())
}

/// The operator that gives the class from the delta class: c [1/x^(l+1)] is (-dx)^l c delta / l!.
fn as_operator<F: Field>(
    field: &Extension<F>,
    class: &Class<F>,
    budget: &Budget,
) -> Result<Terms<F::Elem>> {
    let (base, n) = (field.base, field.generators.len());
    let ring = Ring::degrevlex(2 * n).with_derivatives(n);
    let (mut weyl, mut terms) = (Basis::new(base, &ring, &[], budget)?, Vec::new());
    for (pole, c) in class {
        let factorial = pole
            .iter()
            .flat_map(|&e| 1..=e)
            .fold(Integer::from(1), |product, k| product * -i64::from(k));
        let coefficient = scaled(
            base,
            &resized(&field.to_terms(c), 2 * n),
            &base.inverse(&base.integer(&factorial)),
        );
        terms.extend(weyl.multiply(&[&vec![0; n], &pole[..]].concat(), &coefficient)?);
    }
    let mut operator = collect(base, terms);
    Order::degrevlex(2 * n).sort_terms(&mut operator);
    Ok(operator)
}
