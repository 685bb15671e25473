//! The algebraic numbers of a request that has been understood, for those who show it again.

use std::time::Duration;

use serde_json::Value;

use crate::algebra::coefficients::NumberField;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::verification::{Proof, Verifier};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::syntax::{Effort, Format, Printer, radicand_of, read_polynomial};
use crate::tasks::fields::coefficients::generator_names;

/// The search for a primitive element runs in the server's own process.
const SEARCH_TIME: Duration = Duration::from_secs(30);
const SEARCH_BYTES: usize = 512 << 20;

pub struct NamedNumbers {
    /// As polynomials are printed with them.
    pub names: Vec<String>,
    /// The same, with a word such as `root5` for `sqrt(5)`.
    pub words: Vec<String>,
    minimal_polynomials: Vec<String>,
}

/// A number field by one generator. The texts are polynomials in it.
pub struct SimpleExtension {
    pub generator: String,
    pub minimal_polynomial: String,
    /// Each of the request's numbers, unless there is only one, which is then the generator.
    pub values: Vec<String>,
}

impl NamedNumbers {
    /// `declared` is the request's field. The words keep clear of the names that are `taken`.
    pub fn new(declared: &Value, taken: &[String]) -> Self {
        let names = generator_names(declared.as_object().into_iter().flat_map(|map| map.keys()));
        let word = |name: &String| {
            let Some(radicand) = radicand_of(name) else { return name.clone() };
            let mut word = format!("root{}", radicand.replace('-', "minus"));
            while taken.contains(&word) || names.contains(&word) {
                word.insert(0, 'r');
            }
            word
        };
        let text = |name: &String| declared[name].as_str().unwrap_or_default().to_owned();
        Self {
            words: names.iter().map(word).collect(),
            minimal_polynomials: names.iter().map(text).collect(),
            names,
        }
    }

    /// A printed polynomial, with the words for the square roots.
    pub fn in_words(&self, text: &str) -> String {
        let renamed = self.names.iter().zip(&self.words).filter(|(name, word)| name != word);
        renamed.fold(text.to_owned(), |text, (name, word)| text.replace(name, word))
    }

    /// Reads a printed polynomial back. The numbers come after the `names`.
    pub fn read(&self, text: &str, names: &[String]) -> Result<Polynomial> {
        read_polynomial(&self.in_words(text), &[names, &self.words].concat(), Effort::Full)
    }

    /// In one variable each.
    pub fn minimal_polynomials(&self) -> Result<Vec<Polynomial>> {
        let read = |(text, word): (&String, &String)| {
            read_polynomial(&self.in_words(text), std::slice::from_ref(word), Effort::Full)
        };
        self.minimal_polynomials.iter().zip(&self.words).map(read).collect()
    }

    /// The field, which is not Q, with this name for its generator.
    pub fn as_simple_extension(&self, generator: String) -> Result<SimpleExtension> {
        let printer = Printer::new(std::slice::from_ref(&generator), Format::Text);
        let field = NumberField::generated_by(self.minimal_polynomials()?.iter());
        let element = field.primitive_element(
            &NumberField::default(),
            &Verifier::new(Proof::IfCheap),
            &Budget::new(SEARCH_TIME, SEARCH_BYTES),
        )?;
        let values = element.generators.iter().filter(|_| self.names.len() > 1);
        Ok(SimpleExtension {
            minimal_polynomial: printer.input(&element.minimal_polynomial),
            values: values.map(|value| printer.input(value)).collect(),
            generator,
        })
    }
}
