//! The operators that kill some classes, order by order (Tajima and Nakamura).
//!
//! The monomials x^a dx^b are applied in ascending order, by dx^b first. One whose image depends on
//! the earlier images leads a reduced operator, and its multiples need not be tried. So these are
//! the paper's operators: their leading coefficients run through Gröbner bases.

use std::collections::BTreeMap;

use hashbrown::HashMap;

use super::classes::{Class, derivative, times_variable};
use crate::algebra::fields::extension::Extension;
use crate::algebra::fields::field::Field;
use crate::algebra::linear::span::Span;
use crate::algebra::linear::sparse::Coordinates;
use crate::algebra::polynomials::monomial::{Monomial, divides};
use crate::algebra::polynomials::order::{Key, Order, TieBreak};
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::terms::{collect, scaled};
use crate::runtime::budget::{Budget, Reservation};
use crate::runtime::error::Result;

/// The images of classes under monomials in x and dx, each made from an earlier one.
struct Images<'a, F: Field> {
    field: &'a Extension<'a, F>,
    known: HashMap<Monomial, Vec<Class<F>>>,
    budget: &'a Budget,
    memory: Reservation,
}

impl<'a, F: Field> Images<'a, F> {
    fn new(field: &'a Extension<'a, F>, classes: Vec<Class<F>>, budget: &'a Budget) -> Self {
        let known = HashMap::from([(Monomial::one(2 * field.generators.len()), classes)]);
        Self { field, known, budget, memory: budget.reservation() }
    }

    fn under(&mut self, monomial: &Monomial) -> Result<&[Class<F>]> {
        let n = monomial.len() / 2;
        // The leftmost factor acts last.
        let (mut missing, mut current) = (Vec::new(), monomial.clone());
        while let Some(first) =
            current.iter().position(|&e| e > 0).filter(|_| !self.known.contains_key(&current))
        {
            missing.push(first);
            current[first] -= 1;
        }
        for variable in missing.into_iter().rev() {
            let act = |class| {
                if variable < n {
                    times_variable(self.field, class, variable)
                } else {
                    derivative(self.field, class, variable - n)
                }
            };
            let images: Vec<Class<F>> = self.known[&current].iter().map(act).collect();
            let coefficients = || images.iter().flatten().map(|(_, c)| c);
            self.budget.spend(coefficients().map(|c| 16 + self.field.cost(c)).sum())?;
            self.memory.grow(coefficients().map(|c| 64 + self.field.heap_bytes(c)).sum())?;
            current[variable] += 1;
            self.known.insert(current.clone(), images);
        }
        Ok(&self.known[monomial])
    }
}

/// Yields the reduced operators in ascending order.
pub struct Annihilators<'a, F: Field> {
    images: Images<'a, F>,
    span: Span<'a, F>,
    coordinates: Coordinates<(usize, Monomial, u32)>,
    candidates: BTreeMap<(Key, Key), Monomial>,
    standard: Vec<Monomial>,
    leads: Vec<Monomial>,
}

impl<'a, F: Field> Annihilators<'a, F> {
    pub fn new(field: &'a Extension<'a, F>, classes: Vec<Class<F>>, budget: &'a Budget) -> Self {
        let one = Monomial::one(2 * field.generators.len());
        Self {
            images: Images::new(field, classes, budget),
            span: Span::new(field.base, budget),
            coordinates: Coordinates::new(),
            candidates: BTreeMap::from([(Default::default(), one)]),
            standard: Vec::new(),
            leads: Vec::new(),
        }
    }

    /// The next operator, if it has at most this order. Its variables are x, then dx.
    pub fn next_up_to(&mut self, order: u64) -> Result<Option<Terms<F::Elem>>> {
        let (base, n) = (self.images.field.base, self.images.field.generators.len());
        let (on_derivatives, on_variables) =
            (Order::global(vec![1; n], TieBreak::Lex), Order::degrevlex(n));
        while let Some(entry) = self
            .candidates
            .first_entry()
            .filter(|entry| on_derivatives.degree(&entry.get()[n..]) <= order)
        {
            let monomial = entry.remove();
            if self.leads.iter().any(|lead| divides(lead, &monomial)) {
                continue;
            }
            let images = self.images.under(&monomial)?.iter().enumerate();
            let terms =
                images.flat_map(|(number, class)| class.iter().map(move |term| (number, term)));
            let entries = terms.flat_map(|(number, (pole, c))| {
                c.iter().map(move |(at, d)| ((number, pole.clone(), *at), d.clone()))
            });
            let vector = self.coordinates.vector(entries);
            if !self.span.insert(&vector)? {
                let tail = self
                    .span
                    .express(&vector)?
                    .into_iter()
                    .rev()
                    .map(|(at, c)| (self.standard[at as usize].clone(), base.neg(&c)));
                self.leads.push(monomial.clone());
                return Ok(Some([(monomial, base.one())].into_iter().chain(tail).collect()));
            }
            for next in (0..2 * n).map(|i| monomial.times_variable(i)) {
                self.candidates
                    .insert((on_derivatives.key(&next[n..]), on_variables.key(&next[..n])), next);
            }
            self.standard.push(monomial);
        }
        Ok(None)
    }
}

/// The classes that the operators so far all kill. Their dimension is the system's multiplicity, and
/// by Kashiwara's equivalence they determine the ideal that the operators generate.
pub struct Solutions<'a, F: Field>(Images<'a, F>, usize);

impl<'a, F: Field> Solutions<'a, F> {
    pub fn new(field: &'a Extension<'a, F>, classes: Vec<Class<F>>, budget: &'a Budget) -> Self {
        let dimension = classes.len();
        Self(Images::new(field, classes, budget), dimension)
    }

    pub fn dimension(&self) -> usize {
        self.1
    }

    /// Adds an operator, and says whether that made a difference.
    pub fn impose(&mut self, operator: &[(Monomial, F::Elem)]) -> Result<bool> {
        let (field, budget) = (self.0.field, self.0.budget);
        let mut images = vec![Vec::new(); self.1];
        for (monomial, c) in operator {
            let c = field.embed(c.clone());
            for (image, class) in images.iter_mut().zip(self.0.under(monomial)?) {
                budget.spend(class.len() * (16 + field.cost(&c)))?;
                image.extend(scaled(field, class, &c));
            }
        }
        let classes = self.0.under(&Monomial::one(operator[0].0.len()))?;
        let (mut span, mut coordinates, mut moved, mut kernel) =
            (Span::new(field, budget), Coordinates::new(), Vec::new(), Vec::new());
        for (image, class) in images.into_iter().zip(classes) {
            let vector = coordinates.vector(collect(field, image));
            if span.insert(&vector)? {
                moved.push(class);
                continue;
            }
            let corrections = span
                .express(&vector)?
                .into_iter()
                .flat_map(|(at, c)| scaled(field, moved[at as usize], &field.neg(&c)));
            kernel.push(collect(field, corrections.chain(class.iter().cloned())));
        }
        let has_shrunk = kernel.len() < self.1;
        if has_shrunk {
            *self = Self::new(field, kernel, budget);
        }
        Ok(has_shrunk)
    }
}
