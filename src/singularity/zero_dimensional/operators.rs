//! The operators that kill some classes, order by order.
//!
//! The monomials x^a dx^b are applied in ascending order, by dx^b first. One whose image depends on
//! the earlier images leads a reduced operator, and its multiples need not be tried. So these are the
//! operators of Tajima and Nakamura's section 3: their leading coefficients run through Gröbner bases.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use super::classes::{Class, derivative, times_variable};
use crate::algebra::extensions::finite::Extension;
use crate::algebra::fields::field::Field;
use crate::algebra::linear::span::{Insertion, Span};
use crate::algebra::linear::sparse::{Coordinates, SparseVector};
use crate::algebra::polynomials::leading::coefficients;
use crate::algebra::polynomials::monomial::{Monomial, divides};
use crate::algebra::polynomials::order::{Key, Order, TieBreak};
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::terms::{collect, from_monomial, resized, scaled};
use crate::runtime::budget::{Budget, Reservation};
use crate::runtime::cost;
use crate::runtime::error::Result;

/// A term of a class, without what its coefficient has on the heap.
const BYTES_PER_TERM: usize = 64;

/// The images of classes under monomials in x and dx, each made from an earlier one.
struct Images<'a, F: Field> {
    field: &'a Extension<'a, F>,
    known: HashMap<Monomial, Vec<Class<F>>>,
    budget: &'a Budget,
    memory: Reservation,
}

impl<'a, F: Field> Images<'a, F> {
    fn new(field: &'a Extension<'a, F>, classes: Vec<Class<F>>, budget: &'a Budget) -> Self {
        let known = HashMap::from([(Monomial::one(2 * field.generators().len()), classes)]);
        Self { field, known, budget, memory: budget.reservation() }
    }

    /// The number of the x, which is that of the dx.
    fn variables(&self) -> usize {
        self.field.generators().len()
    }

    fn classes(&self) -> &[Class<F>] {
        &self.known[&Monomial::one(2 * self.variables())]
    }

    fn under(&mut self, monomial: &Monomial) -> Result<&[Class<F>]> {
        // The leftmost factor acts last, so it comes off first.
        let mut missing = Vec::new();
        let mut current = monomial.clone();
        while !self.known.contains_key(&current) {
            let first = current.support().next().expect("the images under 1 are known");
            missing.push(first);
            current[first] -= 1;
        }
        for factor in missing.into_iter().rev() {
            let images = self.act(factor, &self.known[&current]);
            let all = || images.iter().flat_map(|class| coefficients(class));
            self.budget.spend(all().map(|c| cost::TERM + self.field.cost(c)).sum())?;
            self.memory.grow(all().map(|c| BYTES_PER_TERM + self.field.heap_bytes(c)).sum())?;
            current[factor] += 1;
            self.known.insert(current.clone(), images);
        }
        Ok(&self.known[monomial])
    }

    /// By one of the x or the dx.
    fn act(&self, factor: usize, classes: &[Class<F>]) -> Vec<Class<F>> {
        let image = |class| match factor.checked_sub(self.variables()) {
            Some(variable) => derivative(self.field, class, variable),
            None => times_variable(self.field, class, factor),
        };
        classes.iter().map(image).collect()
    }
}

/// A coordinate, over the base field, of a list of classes.
#[derive(PartialEq, Eq, Hash)]
struct Coordinate {
    class: usize,
    pole: Monomial,
    basis_element: u32,
}

/// Compares as a monomial in x and dx does.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct OperatorKey {
    derivatives: Key,
    variables: Key,
}

/// The monomials in x and dx that are still to be tried.
struct Candidates {
    on_derivatives: Order,
    on_variables: Order,
    queue: BTreeMap<OperatorKey, Monomial>,
}

impl Candidates {
    /// Just 1.
    fn new(n: usize) -> Self {
        let mut candidates = Self {
            on_derivatives: Order::global(vec![1; n], TieBreak::Lex),
            on_variables: Order::degrevlex(n),
            queue: BTreeMap::new(),
        };
        candidates.push(Monomial::one(2 * n));
        candidates
    }

    fn push(&mut self, monomial: Monomial) {
        let (x, dx) = monomial.split_at(self.on_variables.variables());
        let derivatives = self.on_derivatives.key(dx);
        let variables = self.on_variables.key(x);
        self.queue.insert(OperatorKey { derivatives, variables }, monomial);
    }

    /// The least, if it has at most this order.
    fn pop_up_to(&mut self, order: u32) -> Option<Monomial> {
        let least = self.queue.first_entry()?;
        let dx = &least.get()[self.on_variables.variables()..];
        (self.on_derivatives.degree(dx) <= u64::from(order)).then(|| least.remove())
    }
}

/// Yields the reduced operators in ascending order.
pub struct Annihilators<'a, F: Field> {
    images: Images<'a, F>,
    /// Of the images under the standard monomials.
    span: Span<'a, F>,
    coordinates: Coordinates<Coordinate>,
    candidates: Candidates,
    standard: Vec<Monomial>,
    leads: Vec<Monomial>,
}

impl<'a, F: Field> Annihilators<'a, F> {
    pub fn new(field: &'a Extension<'a, F>, classes: Vec<Class<F>>, budget: &'a Budget) -> Self {
        Self {
            images: Images::new(field, classes, budget),
            span: Span::new(field.base(), budget),
            coordinates: Coordinates::new(),
            candidates: Candidates::new(field.generators().len()),
            standard: Vec::new(),
            leads: Vec::new(),
        }
    }

    /// The operators of order 0, in x alone: the reduced basis of the ideal that kills the classes.
    pub fn polynomials(&mut self) -> Result<Vec<Terms<F::Elem>>> {
        let mut basis = Vec::new();
        while let Some(operator) = self.next_up_to(0)? {
            basis.push(resized(&operator, self.images.variables()));
        }
        Ok(basis)
    }

    /// The next operator, if it has at most this order. Its variables are x, then dx.
    pub fn next_up_to(&mut self, order: u32) -> Result<Option<Terms<F::Elem>>> {
        while let Some(monomial) = self.candidates.pop_up_to(order) {
            if self.leads.iter().any(|lead| divides(lead, &monomial)) {
                continue;
            }
            let vector = self.images_as_vector(&monomial)?;
            if let Insertion::Combination(combination) = self.span.insert_or_express(&vector)? {
                self.leads.push(monomial.clone());
                return Ok(Some(self.relation(monomial, combination)));
            }
            for factor in 0..monomial.len() {
                self.candidates.push(monomial.times_variable(factor));
            }
            self.standard.push(monomial);
        }
        Ok(None)
    }

    fn images_as_vector(&mut self, monomial: &Monomial) -> Result<SparseVector<F::Elem>> {
        let mut entries = Vec::new();
        for (class, image) in self.images.under(monomial)?.iter().enumerate() {
            for (pole, coefficient) in image {
                for &(basis_element, ref c) in coefficient {
                    entries
                        .push((Coordinate { class, pole: pole.clone(), basis_element }, c.clone()));
                }
            }
        }
        Ok(self.coordinates.vector(entries))
    }

    /// The monomial less a combination of the standard ones.
    fn relation(&self, lead: Monomial, combination: SparseVector<F::Elem>) -> Terms<F::Elem> {
        let base = self.images.field.base();
        let mut operator = from_monomial(base, lead);
        for (at, c) in combination.into_iter().rev() {
            operator.push((self.standard[at as usize].clone(), base.neg(&c)));
        }
        operator
    }
}

/// The classes that the operators so far all kill. Their dimension is the system's multiplicity, and
/// by Kashiwara's equivalence they determine the ideal that the operators generate.
pub struct Solutions<'a, F: Field> {
    images: Images<'a, F>,
}

impl<'a, F: Field> Solutions<'a, F> {
    /// The classes must be independent.
    pub fn new(field: &'a Extension<'a, F>, classes: Vec<Class<F>>, budget: &'a Budget) -> Self {
        Self { images: Images::new(field, classes, budget) }
    }

    pub fn dimension(&self) -> usize {
        self.images.classes().len()
    }

    /// Keeps only the operator's kernel.
    pub fn impose(&mut self, operator: &[(Monomial, F::Elem)]) -> Result<()> {
        let Images { field, budget, .. } = self.images;
        let images = self.apply(operator)?;
        let mut span = Span::new(field, budget);
        let mut coordinates = Coordinates::new();
        let mut independent = Vec::new();
        let mut kernel = Vec::new();
        for (image, class) in images.into_iter().zip(self.images.classes()) {
            match span.insert_or_express(&coordinates.vector(image))? {
                Insertion::Kept => independent.push(class),
                Insertion::Combination(combination) => {
                    let mut difference = class.clone();
                    for (at, c) in combination {
                        difference.extend(scaled(field, independent[at as usize], &field.neg(&c)));
                    }
                    kernel.push(collect(field, difference));
                }
            }
        }
        if kernel.len() < self.dimension() {
            *self = Self::new(field, kernel, budget);
        }
        Ok(())
    }

    /// The image of each class.
    fn apply(&mut self, operator: &[(Monomial, F::Elem)]) -> Result<Vec<Class<F>>> {
        let Images { field, budget, .. } = self.images;
        let mut images = vec![Vec::new(); self.dimension()];
        for (monomial, c) in operator {
            let c = field.embed(c.clone());
            for (image, class) in images.iter_mut().zip(self.images.under(monomial)?) {
                budget.spend(class.len() * (cost::TERM + field.cost(&c)))?;
                image.extend(scaled(field, class, &c));
            }
        }
        Ok(images.into_iter().map(|image| collect(field, image)).collect())
    }
}
