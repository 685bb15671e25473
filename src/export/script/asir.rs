//! Risa/Asir.

use super::names::{Names, Spelling, capitalised};
use super::ring::{GroundField, Ring, WeylAlgebra};
use super::system::{Datum, Notation, System};

const NOTATION: Notation = Notation {
    open_list: "[",
    close_list: "]",
    yes: "1",
    no: "0",
    promoted: |constant, _| constant.into(),
};

pub struct Asir;

/// A name that begins with a capital holds a value, at first 0. Any other is an indeterminate.
impl Spelling for Asir {
    fn reserved(&self) -> &'static [&'static str] {
        &["do", "dn"]
    }

    fn respelt(&self, name: &str, _: &[String]) -> String {
        name[..1].to_lowercase() + &name[1..]
    }

    fn respelt_definition(&self, name: &str) -> String {
        capitalised(name)
    }
}

impl System for Asir {
    fn comment(&self, text: &str) -> String {
        format!("/* {} */", text.replace("*/", "* /"))
    }

    /// Its functions take the prime, or the numbers' relations, as an argument.
    fn field(&self, field: &GroundField, names: &mut Names) -> Vec<String> {
        match field {
            GroundField::Rationals => Vec::new(),
            GroundField::Modulo(prime) => {
                vec![format!("{} = {prime}$", names.fresh("Characteristic"))]
            }
            GroundField::Numbers(field) => {
                let others =
                    field.numbers.iter().map(|(number, value)| format!(", {number}-({value})"));
                vec![format!(
                    "{} = [{}{}]$",
                    names.fresh("Relations"),
                    field.minimal_polynomial,
                    others.collect::<String>()
                )]
            }
        }
    }

    fn ring(&self, ring: &Ring, _: u64, names: &mut Names) -> String {
        let variables = format!("{} = [{}]$", ring.name, ring.variables.join(","));
        let order = names.fresh(if ring.is_of_parameters { "ParameterOrder" } else { "Order" });
        let size = ring.variables.len();
        format!("{variables}\n{order} = newmat({size}, {size}, [[{}]])$", ring.matrix().join("],["))
    }

    fn weyl_algebra(&self, algebra: &WeylAlgebra, _: &mut Names) -> String {
        format!("{} = [{}]$", algebra.name, algebra.symbols.join(","))
    }

    fn derivative(&self, f: &str, variable: &str) -> String {
        format!("diff({f}, {variable})")
    }

    fn definition(&self, name: &str, datum: &Datum, ring: &str) -> String {
        format!("{name} = {}$", NOTATION.write(datum, ring))
    }

    fn ending(&self) -> Option<&'static str> {
        Some("end$")
    }
}
