//! The functions on a variety, with their exact values put off.
//!
//! Of a long computation over a function field, often only a few pivots are wanted, and they depend on
//! a small part of it. So an element is known by its values at two random places, which decide whether
//! it is zero, and by how it was made. Its exact value is worked out only on demand.

use std::cell::{Cell, RefCell};

use hashbrown::HashMap;
use rug::Integer;
use smallvec::SmallVec;

use crate::algebra::coefficients::Place;
use crate::algebra::fields::field::Field;
use crate::algebra::polynomials::leading::monomials;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::polynomials::terms::{evaluate, image};
use crate::runtime::budget::{Budget, Reservation};
use crate::runtime::cost;
use crate::runtime::error::{Error, Result};
use crate::singularity::parametric::{Function, FunctionField};

/// The numbers of the steps that every computation begins with.
const ZERO: u32 = 0;
const ONE: u32 = 1;

#[derive(Clone, Copy, Debug)]
pub struct Value {
    pub residues: [u32; 2],
    step: u32,
    size: Size,
}

/// A bound on how complicated an exact value is.
#[derive(Clone, Copy, Debug, Default)]
struct Size {
    /// A bit for each parameter that it was made from. Many parameters share bits.
    parameters: u32,
    degree: u32,
}

impl Value {
    /// Less for an element that is likely to be simpler.
    pub fn complexity(&self) -> (u32, u32) {
        (self.size.parameters.count_ones(), self.size.degree)
    }
}

/// The steps of the two factors in each product.
type Products = SmallVec<[[u32; 2]; 2]>;

enum Step {
    Polynomial(Box<Polynomial>),
    Sum(Products),
    Inverse(u32),
}

#[derive(Default)]
pub struct Sum {
    residues: [u64; 2],
    products: Products,
    size: Size,
}

pub struct Deferred<'a> {
    functions: &'a FunctionField<'a>,
    pub places: [Place; 2],
    steps: RefCell<Vec<Step>>,
    integers: RefCell<HashMap<Integer, Value>>,
    exact: RefCell<HashMap<u32, Function>>,
    /// The sums that vanish at both places, and were taken for zero.
    vanishing: RefCell<Vec<u32>>,
    inverted: RefCell<Vec<Value>>,
    is_unlucky: Cell<bool>,
    memory: RefCell<Reservation>,
    lack_of_memory: RefCell<Option<Error>>,
    /// An operation cannot fail, so it ends this instead.
    budget: &'a Budget,
}

impl<'a> Deferred<'a> {
    /// The budget is a part that serves this computation alone.
    pub fn new(functions: &'a FunctionField<'a>, places: [Place; 2], budget: &'a Budget) -> Self {
        let one = Polynomial::constant(places[0].coordinates.len(), 1.into());
        let steps = [Polynomial::default(), one].map(|value| Step::Polynomial(value.into()));
        Self {
            functions,
            places,
            steps: RefCell::new(steps.into()),
            integers: RefCell::default(),
            exact: RefCell::default(),
            vanishing: RefCell::default(),
            inverted: RefCell::default(),
            is_unlucky: false.into(),
            memory: budget.reservation().into(),
            lack_of_memory: RefCell::default(),
            budget,
        }
    }

    /// What became of the computation. It is `None` if a pivot vanished at one of the places.
    pub fn outcome<T>(&self, result: Result<Option<T>>) -> Result<Option<T>> {
        match self.lack_of_memory.take() {
            Some(error) => Err(error),
            None if self.is_unlucky.get() => Ok(None),
            None => result,
        }
    }

    /// A polynomial in the parameters. It has integer coefficients, and does not vanish on the variety.
    pub fn polynomial(&self, polynomial: &Polynomial) -> Value {
        let terms = polynomial.integral();
        let at = |Place { field, coordinates }: &Place| {
            evaluate(field, &image(field, &terms), coordinates)
        };
        let occurring = monomials(&terms).flat_map(|monomial| monomial.support());
        let size = Size {
            parameters: occurring.fold(0, |bits, i| bits | 1 << (i as u32 % u32::BITS)),
            degree: u32::try_from(polynomial.degree()).unwrap_or(u32::MAX),
        };
        let step = self.record(Step::Polynomial(polynomial.clone().into()));
        Value { residues: self.places.each_ref().map(at), step, size }
    }

    /// The elements that have been inverted since this was last asked.
    pub fn take_inverted(&self) -> Vec<Value> {
        self.inverted.take()
    }

    /// It vanishes wherever the function is regular and vanishes.
    pub fn numerator(&self, value: &Value, budget: &Budget) -> Result<Polynomial> {
        if value.size.parameters == 0 {
            return Ok(Polynomial::constant(self.places[0].coordinates.len(), 1.into()));
        }
        Ok(self.functions.to_fraction(&self.exact_value(value.step, budget)?).numerator)
    }

    /// Whether all that was taken for zero is zero. The computation has then been exact.
    pub fn is_exact(&self, budget: &Budget) -> Result<bool> {
        for &step in self.vanishing.borrow().iter() {
            if !self.functions.field.is_zero(&self.exact_value(step, budget)?) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn exact_value(&self, wanted: u32, budget: &Budget) -> Result<Function> {
        let field = &self.functions.field;
        let steps = self.steps.borrow();
        let mut exact = self.exact.borrow_mut();
        let mut waiting = vec![wanted];
        while let Some(&number) = waiting.last() {
            let step = &steps[number as usize];
            let operands = match step {
                Step::Polynomial(_) => &[],
                Step::Sum(products) => products.as_flattened(),
                Step::Inverse(operand) => std::slice::from_ref(operand),
            };
            waiting.extend(operands.iter().filter(|operand| !exact.contains_key(*operand)));
            if waiting.pop_if(|last| *last == number).is_none() || exact.contains_key(&number) {
                continue;
            }
            budget.spend(operands.iter().map(|operand| field.cost(&exact[operand])).sum())?;
            let value = match step {
                Step::Polynomial(polynomial) => self.functions.value_of(polynomial),
                Step::Sum(products) => {
                    let mut sum = Default::default();
                    for [a, b] in products {
                        field.add_product(&mut sum, &exact[a], &exact[b]);
                    }
                    field.take(&mut sum)
                }
                Step::Inverse(operand) => field.inverse_within(&exact[operand], budget)?,
            };
            self.memory.borrow_mut().grow(field.heap_bytes(&value))?;
            exact.insert(number, value);
        }
        Ok(exact[&wanted].clone())
    }

    fn record(&self, step: Step) -> u32 {
        let heap = if let Step::Sum(products) = &step { size_of_val(&products[..]) } else { 0 };
        // A list that grows may have room for twice its length.
        let bytes = 2 * (size_of::<Step>() + heap);
        if let Err(error) = self.memory.borrow_mut().grow(bytes) {
            self.lack_of_memory.replace(Some(error));
            self.budget.exhaust();
        }
        let mut steps = self.steps.borrow_mut();
        steps.push(step);
        steps.len() as u32 - 1
    }
}

impl Field for Deferred<'_> {
    type Elem = Value;
    type Sum = Sum;

    fn integer(&self, value: &Integer) -> Value {
        if *value == 0 {
            return self.zero();
        } else if *value == 1 {
            return self.one();
        }
        let parameters = self.places[0].coordinates.len();
        let new = || self.polynomial(&Polynomial::constant(parameters, value.into()));
        *self.integers.borrow_mut().entry(value.clone()).or_insert_with(new)
    }

    fn zero(&self) -> Value {
        Value { residues: [0; 2], step: ZERO, size: Size::default() }
    }

    fn one(&self) -> Value {
        Value { residues: [1; 2], step: ONE, size: Size::default() }
    }

    fn minus_one(&self) -> Value {
        self.integer(&(-1).into())
    }

    fn inverse(&self, a: &Value) -> Value {
        if a.residues.contains(&0) {
            self.is_unlucky.set(true);
            self.budget.exhaust();
            return self.one();
        }
        self.inverted.borrow_mut().push(*a);
        let residues = [0, 1].map(|i| self.places[i].field.inverse(&a.residues[i]));
        Value { residues, step: self.record(Step::Inverse(a.step)), size: a.size }
    }

    fn is_zero(&self, a: &Value) -> bool {
        a.step == ZERO
    }

    fn add_product(&self, sum: &mut Sum, a: &Value, b: &Value) {
        if self.is_zero(a) || self.is_zero(b) {
            return;
        }
        for (i, place) in self.places.iter().enumerate() {
            place.field.add_product(&mut sum.residues[i], &a.residues[i], &b.residues[i]);
        }
        sum.products.push([a.step, b.step]);
        sum.size.parameters |= a.size.parameters | b.size.parameters;
        sum.size.degree = sum.size.degree.max(a.size.degree.saturating_add(b.size.degree));
    }

    fn take(&self, sum: &mut Sum) -> Value {
        let Sum { mut residues, products, size } = std::mem::take(sum);
        let residues = [0, 1].map(|i| self.places[i].field.take(&mut residues[i]));
        let step = match products[..] {
            [] => ZERO,
            [[ONE, step] | [step, ONE]] => step,
            _ => self.record(Step::Sum(products)),
        };
        if step != ZERO && residues == [0; 2] {
            self.vanishing.borrow_mut().push(step);
            return self.zero();
        }
        Value { residues, step, size }
    }

    fn cost(&self, _a: &Value) -> usize {
        cost::ENTRY
    }
}
