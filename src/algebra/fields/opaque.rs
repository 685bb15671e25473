//! Any field behind one type, so that a large computation is compiled once for all extension fields.
//!
//! Each operation costs one more allocation and an indirect call. An extension's elements are on the
//! heap already, and their products take far longer than that. Fields of word size must not use it.

use std::any::Any;
use std::rc::Rc;

use rug::Integer;

use crate::algebra::fields::field::Field;
use crate::algebra::fields::trace::Trace;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// An element of the field that an `Opaque` stands for.
pub type Hidden = Rc<dyn Any>;
/// `None` until the sum is first used.
type HiddenSum = Option<Box<dyn Any>>;

const WRONG_FIELD: &str = "an element stays in its own field";

pub fn hide<E: 'static>(element: E) -> Hidden {
    Rc::new(element)
}

pub fn hide_all<E: Clone + 'static>(elements: &[E]) -> Vec<Hidden> {
    elements.iter().cloned().map(hide).collect()
}

pub fn hide_terms<M, E: 'static>(terms: Vec<(M, E)>) -> Vec<(M, Hidden)> {
    terms.into_iter().map(|(monomial, c)| (monomial, hide(c))).collect()
}

pub fn reveal_terms<M, E: Clone + 'static>(terms: Vec<(M, Hidden)>) -> Vec<(M, E)> {
    let reveal = |c: Hidden| Rc::unwrap_or_clone(c.downcast().expect(WRONG_FIELD));
    terms.into_iter().map(|(monomial, c)| (monomial, reveal(c))).collect()
}

fn own<F: Field>(element: &Hidden) -> &F::Elem {
    element.downcast_ref().expect(WRONG_FIELD)
}

fn own_sum<F: Field>(sum: &mut HiddenSum) -> &mut F::Sum {
    let sum = sum.get_or_insert_with(|| Box::<F::Sum>::default());
    sum.downcast_mut().expect(WRONG_FIELD)
}

/// `Field`, in a form that can be a trait object.
trait Arithmetic {
    fn integer(&self, value: &Integer) -> Hidden;
    fn inverse(&self, a: &Hidden, budget: &Budget) -> Result<Hidden>;
    fn is_zero(&self, a: &Hidden) -> bool;
    fn add_product(&self, sum: &mut HiddenSum, a: &Hidden, b: &Hidden);
    fn take(&self, sum: &mut HiddenSum) -> Hidden;
    fn cost(&self, a: &Hidden) -> usize;
    fn heap_bytes(&self, a: &Hidden) -> usize;
    fn trace(&self) -> Option<&Trace<'_>>;
}

impl<F: Field> Arithmetic for F {
    fn integer(&self, value: &Integer) -> Hidden {
        hide(Field::integer(self, value))
    }

    fn inverse(&self, a: &Hidden, budget: &Budget) -> Result<Hidden> {
        self.inverse_within(own::<F>(a), budget).map(hide)
    }

    fn is_zero(&self, a: &Hidden) -> bool {
        Field::is_zero(self, own::<F>(a))
    }

    fn add_product(&self, sum: &mut HiddenSum, a: &Hidden, b: &Hidden) {
        Field::add_product(self, own_sum::<F>(sum), own::<F>(a), own::<F>(b));
    }

    fn take(&self, sum: &mut HiddenSum) -> Hidden {
        hide(Field::take(self, own_sum::<F>(sum)))
    }

    fn cost(&self, a: &Hidden) -> usize {
        Field::cost(self, own::<F>(a))
    }

    fn heap_bytes(&self, a: &Hidden) -> usize {
        let counts = 2 * size_of::<usize>();
        counts + size_of::<F::Elem>() + Field::heap_bytes(self, own::<F>(a))
    }

    fn trace(&self) -> Option<&Trace<'_>> {
        Field::trace(self)
    }
}

pub struct Opaque<'a> {
    field: &'a dyn Arithmetic,
    one: Hidden,
    minus_one: Hidden,
}

impl<'a> Opaque<'a> {
    pub fn new<F: Field>(field: &'a F) -> Self {
        Self { field, one: hide(field.one()), minus_one: hide(field.minus_one()) }
    }
}

impl Field for Opaque<'_> {
    type Elem = Hidden;
    type Sum = HiddenSum;

    fn integer(&self, value: &Integer) -> Hidden {
        self.field.integer(value)
    }

    fn one(&self) -> Hidden {
        self.one.clone()
    }

    fn minus_one(&self) -> Hidden {
        self.minus_one.clone()
    }

    fn inverse(&self, a: &Hidden) -> Hidden {
        self.inverse_within(a, &Budget::unlimited()).expect("only units are inverted")
    }

    fn inverse_within(&self, a: &Hidden, budget: &Budget) -> Result<Hidden> {
        self.field.inverse(a, budget)
    }

    fn is_zero(&self, a: &Hidden) -> bool {
        self.field.is_zero(a)
    }

    fn add_product(&self, sum: &mut HiddenSum, a: &Hidden, b: &Hidden) {
        self.field.add_product(sum, a, b);
    }

    fn take(&self, sum: &mut HiddenSum) -> Hidden {
        self.field.take(sum)
    }

    fn cost(&self, a: &Hidden) -> usize {
        self.field.cost(a)
    }

    fn heap_bytes(&self, a: &Hidden) -> usize {
        self.field.heap_bytes(a)
    }

    fn trace(&self) -> Option<&Trace<'_>> {
        self.field.trace()
    }
}
