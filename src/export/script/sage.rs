//! Sage.

use super::names::{Names, Spelling};
use super::ring::{Comparison, GroundField, NumberField, Ring, WeylAlgebra, with_commas};
use super::system::{Datum, Notation, System};

const NOTATION: Notation = Notation {
    open_list: "[",
    close_list: "]",
    yes: "True",
    no: "False",
    promoted: |constant, ring| format!("{ring}({constant})"),
};

pub struct Sage;

impl Spelling for Sage {
    fn reserved(&self) -> &'static [&'static str] {
        &["lambda"]
    }
}

fn order(ring: &Ring) -> String {
    let sign = if ring.is_local { "neg" } else { "" };
    let name = match ring.comparison {
        Comparison::Lex => "lex",
        Comparison::DegreeLex => "deglex",
        Comparison::DegreeRevLex => "degrevlex",
    };
    match &ring.weights {
        Some(weights) => format!("TermOrder('{sign}w{name}', ({},))", with_commas(weights)),
        None => format!("'{sign}{name}'"),
    }
}

impl System for Sage {
    fn comment(&self, text: &str) -> String {
        format!("# {text}")
    }

    fn field(&self, field: &GroundField, _: &mut Names) -> Vec<String> {
        let GroundField::Numbers(NumberField { name, generator, minimal_polynomial, numbers }) =
            field
        else {
            return Vec::new();
        };
        let field = format!(
            "{generator} = polygen(QQ); {name}.<{generator}> = NumberField({minimal_polynomial})"
        );
        std::iter::once(field)
            .chain(numbers.iter().map(|(number, value)| format!("{number} = {value}")))
            .collect()
    }

    fn ring(&self, ring: &Ring, _: u64, names: &mut Names) -> String {
        let declaration = |field: &str| {
            let Ring { name, variables, .. } = ring;
            let count = variables.len();
            format!(
                "{name}.<{}> = PolynomialRing({field}, {count}, order={})",
                variables.join(","),
                order(ring)
            )
        };
        let Some(over) = &ring.over else {
            return match &ring.field {
                GroundField::Rationals => declaration("QQ"),
                GroundField::Modulo(prime) => declaration(&format!("GF({prime})")),
                GroundField::Numbers(field) => declaration(&field.name),
            };
        };
        let field = names.fresh("K");
        let parameters = over.variables.join(",");
        format!(
            "{field} = {}.fraction_field(); {parameters}, = {field}.gens()\n{}",
            over.name,
            declaration(&field)
        )
    }

    fn weyl_algebra(&self, algebra: &WeylAlgebra, names: &mut Names) -> String {
        let rules: Vec<String> =
            algebra.pairs().map(|(x, dx)| format!("{dx}*{x}: {x}*{dx}+1")).collect();
        let symbols = algebra.symbols.join(",");
        let free = names.fresh("Free");
        format!(
            "{free}.<{symbols}> = FreeAlgebra(QQ)\n{}.<{symbols}> = {free}.g_algebra({{{}}}, order='degrevlex')",
            algebra.name,
            rules.join(", ")
        )
    }

    fn derivative(&self, f: &str, variable: &str) -> String {
        format!("{f}.derivative({variable})")
    }

    fn definition(&self, name: &str, datum: &Datum, ring: &str) -> String {
        format!("{name} = {}", NOTATION.write(datum, ring))
    }
}
