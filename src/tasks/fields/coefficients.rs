//! The fields that choose the field of coefficients.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::common::Common;
use super::field_choice::FieldsTaken;
use super::reader::Reader;
use super::stored::{load, store};
use crate::algebra::coefficients::{Coefficients, NumberField};
use crate::runtime::error::{Error, Result};
use crate::syntax::{DecimalPolynomial, Format, Generator, Printer, generator_sequence};
use crate::tasks::declare::request;

request! {
    /// Q, or a number field.
    #[derive(Default, Deserialize)]
    #[serde(default)]
    pub struct CharacteristicZero {
        /// Names with their minimal polynomials over Q, such as `a^2-a-1`. `sqrt(2)` needs no declaration.
        #[field(AlgebraicNumbers, "Algebraic numbers", unset = "none")]
        algebraic_numbers: Option<BTreeMap<String, String>>,
    }
}

request! {
    /// Q, a number field or a prime field.
    #[derive(Default, Deserialize)]
    #[serde(default)]
    pub struct AnyField {
        #[shared] numbers: CharacteristicZero,
        /// 0, or a prime below 2^62.
        #[field(Characteristic, "Characteristic", unset = "0")]
        characteristic: Option<u64>,
    }
}

/// A field of coefficients, free of names.
#[derive(Default, PartialEq, Serialize, Deserialize)]
pub struct StoredField {
    minimal_polynomials: Vec<DecimalPolynomial>,
    characteristic: Option<u64>,
}

impl StoredField {
    /// A problem leaves this field out, as those of earlier releases do.
    pub fn is_rationals(&self) -> bool {
        *self == Self::default()
    }

    /// For a switch that a kind honours only over Q.
    pub fn refuse_over_numbers(&self, switch: &str, is_set: bool) -> Result<()> {
        if is_set && !self.is_rationals() {
            return Err(Error::invalid_field(
                switch,
                "for this kind it needs rational coefficients and a rational point",
            ));
        }
        Ok(())
    }

    pub fn load(&self) -> Result<Coefficients> {
        Ok(match self.characteristic {
            Some(prime) => Coefficients::Modulo(prime),
            None if self.is_rationals() => Coefficients::Rationals,
            None => Coefficients::Numbers(NumberField::generated_by(
                load(&self.minimal_polynomials)?.iter(),
            )),
        })
    }
}

/// The generators' names as polynomials have them.
pub fn generator_names<'n>(names: impl Iterator<Item = &'n String>) -> Vec<String> {
    let mut names: Vec<String> = names.cloned().collect();
    names.sort_by(|a, b| generator_sequence(a, b));
    names
}

impl CharacteristicZero {
    /// Before the polynomials are read.
    pub fn declare(&self, reader: &mut Reader) {
        reader.field.taken = FieldsTaken::CharacteristicZero;
        reader.field.declared_numbers =
            self.algebraic_numbers.clone().into_iter().flatten().collect();
    }

    /// After they are read, since they may declare a ring or hold square roots.
    pub fn settle(&mut self, reader: &Reader) -> StoredField {
        let generators = &reader.field.numbers.generators;
        let declaration = |generator: &Generator| {
            let printer = Printer::new(std::slice::from_ref(&generator.name), Format::Text);
            (generator.name.clone(), printer.input(&generator.minimal_polynomial))
        };
        self.algebraic_numbers =
            (!generators.is_empty()).then(|| generators.iter().map(declaration).collect());
        let polynomials: Vec<_> =
            generators.iter().map(|generator| generator.minimal_polynomial.clone()).collect();
        StoredField { minimal_polynomials: store(&polynomials), characteristic: None }
    }

    pub fn names(&self) -> Vec<String> {
        generator_names(self.algebraic_numbers.iter().flat_map(BTreeMap::keys))
    }

    /// For polynomials in the variables.
    pub fn printer(&self, common: &Common) -> Printer {
        common.printer().with_numbers(&self.names())
    }
}

impl AnyField {
    /// Before the polynomials are read.
    pub fn declare(&self, reader: &mut Reader) {
        self.numbers.declare(reader);
        reader.field.taken = FieldsTaken::Any;
        reader.field.characteristic = self.characteristic;
    }

    /// After they are read, since they may declare a ring or hold square roots.
    pub fn settle(&mut self, reader: &Reader) -> StoredField {
        self.characteristic = reader.field.characteristic;
        StoredField { characteristic: self.characteristic, ..self.numbers.settle(reader) }
    }

    /// For polynomials in the variables.
    pub fn printer(&self, common: &Common) -> Printer {
        self.numbers.printer(common)
    }
}
