//! What a script needs to know of an algebra system.

use super::names::{Names, Spelling};
use super::ring::{GroundField, Ring, WeylAlgebra};

pub struct Element {
    pub text: String,
    /// Whether it has none of its ring's variables, so that a system may take it for a number.
    pub is_constant: bool,
}

/// A value that a script defines.
pub enum Datum {
    Integer(i64),
    Truth(bool),
    Rational(String),
    /// It holds no quotation mark or backslash.
    Text(String),
    Polynomial(Element),
    Polynomials(Vec<Element>),
    List(Vec<Datum>),
}

pub trait System: Spelling {
    fn comment(&self, text: &str) -> String;
    /// What must come before the first ring.
    fn field(&self, field: &GroundField, names: &mut Names) -> Vec<String>;
    /// The ring that it is over has been declared. `largest_exponent` bounds those in the script.
    fn ring(&self, ring: &Ring, largest_exponent: u64, names: &mut Names) -> String;
    fn weyl_algebra(&self, algebra: &WeylAlgebra, names: &mut Names) -> String;
    fn derivative(&self, f: &str, variable: &str) -> String;
    /// `ring` is the name of the one last declared.
    fn definition(&self, name: &str, datum: &Datum, ring: &str) -> String;

    fn ending(&self) -> Option<&'static str> {
        None
    }
}

/// How a system writes values.
pub struct Notation {
    pub open_list: &'static str,
    pub close_list: &'static str,
    pub yes: &'static str,
    pub no: &'static str,
    /// Puts a constant into the ring of this name.
    pub promoted: fn(constant: &str, ring: &str) -> String,
}

impl Notation {
    pub fn write(&self, datum: &Datum, ring: &str) -> String {
        let list = |items: String| format!("{}{items}{}", self.open_list, self.close_list);
        match datum {
            Datum::Integer(value) => value.to_string(),
            Datum::Truth(true) => self.yes.into(),
            Datum::Truth(false) => self.no.into(),
            Datum::Rational(value) => value.clone(),
            Datum::Text(text) => format!("\"{text}\""),
            Datum::Polynomial(element) => self.element(element, ring),
            Datum::Polynomials(elements) => list(self.elements(elements, ring)),
            Datum::List(items) => {
                list(items.iter().map(|item| self.write(item, ring)).collect::<Vec<_>>().join(", "))
            }
        }
    }

    fn element(&self, element: &Element, ring: &str) -> String {
        if element.is_constant {
            (self.promoted)(&element.text, ring)
        } else {
            element.text.clone()
        }
    }

    pub fn elements(&self, elements: &[Element], ring: &str) -> String {
        elements.iter().map(|element| self.element(element, ring)).collect::<Vec<_>>().join(",\n  ")
    }
}
