//! Macaulay2.

use super::names::{Names, Spelling};
use super::ring::{GroundField, NumberField, Ring, WeylAlgebra};
use super::system::{Datum, Notation, System};
use crate::syntax::stem;

const NOTATION: Notation = Notation {
    open_list: "{",
    close_list: "}",
    yes: "true",
    no: "false",
    promoted: |constant, ring| format!("promote({constant}, {ring})"),
};

pub struct Macaulay2;

impl Spelling for Macaulay2 {
    fn reserved(&self) -> &'static [&'static str] {
        &["pi", "zeta", "Gamma", "do", "dd", "atan2", "expm1", "Order", "Prime", "Primary", "Type"]
    }

    /// `x_1` is an entry of a table `x`, which cannot be a variable too. `o1` is an output's name.
    fn respelt(&self, name: &str, all: &[String]) -> String {
        let is_entry = name.split_once('_').is_some_and(|(table, index)| {
            index.parse::<u16>().is_ok_and(|number| number.to_string() == index)
                && table.trim_start_matches('d').len() == 1
                && !self.reserved().contains(&table)
                && all.iter().all(|other| other != table)
        });
        let name = if is_entry { name.to_owned() } else { name.replace('_', "") };
        if stem(&name) == "o" && name.len() > 1 { format!("v{name}") } else { name }
    }
}

impl System for Macaulay2 {
    fn comment(&self, text: &str) -> String {
        format!("-- {text}")
    }

    fn field(&self, field: &GroundField, _: &mut Names) -> Vec<String> {
        let GroundField::Numbers(NumberField { name, generator, minimal_polynomial, numbers }) =
            field
        else {
            return Vec::new();
        };
        let field = format!("{name} = toField(QQ[{generator}]/({minimal_polynomial}));");
        std::iter::once(field)
            .chain(numbers.iter().map(|(number, value)| format!("{number} = {value};")))
            .collect()
    }

    fn ring(&self, ring: &Ring, _: u64, _: &mut Names) -> String {
        let field = match (&ring.over, &ring.field) {
            (Some(over), _) => format!("(frac {})", over.name),
            (_, GroundField::Rationals) => "QQ".into(),
            (_, GroundField::Modulo(prime)) => format!("(ZZ/{prime})"),
            (_, GroundField::Numbers(field)) => field.name.clone(),
        };
        let rows: Vec<String> =
            ring.matrix().iter().map(|row| format!("Weights => {{{row}}}")).collect();
        format!(
            "{} = {field}[{}, MonomialOrder => {{{}}}, Global => {}];",
            ring.name,
            ring.variables.join(","),
            rows.join(", "),
            !ring.is_local
        )
    }

    fn weyl_algebra(&self, algebra: &WeylAlgebra, _: &mut Names) -> String {
        let pairs: Vec<String> = algebra.pairs().map(|(x, dx)| format!("{x} => {dx}")).collect();
        let symbols = algebra.symbols.join(",");
        format!("{} = QQ[{symbols}, WeylAlgebra => {{{}}}];", algebra.name, pairs.join(", "))
    }

    fn derivative(&self, f: &str, variable: &str) -> String {
        format!("diff({variable}, {f})")
    }

    fn definition(&self, name: &str, datum: &Datum, ring: &str) -> String {
        format!("{name} = {};", NOTATION.write(datum, ring))
    }
}
