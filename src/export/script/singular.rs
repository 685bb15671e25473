//! Singular.

use super::names::{Names, Spelling};
use super::ring::{Comparison, GroundField, Ring, WeylAlgebra, with_commas};
use super::system::{Datum, Notation, System};

/// A ring must be told of any exponent above this.
const USUAL_EXPONENT: u64 = 32_767;
/// Its prime fields stop here. Beyond, it has the integers modulo a number.
const MAX_PRIME: u64 = 2_147_483_647;
const NOTATION: Notation = Notation {
    open_list: "list(",
    close_list: ")",
    yes: "1",
    no: "0",
    promoted: |constant, _| constant.into(),
};

pub struct Singular;

impl Spelling for Singular {
    fn reserved(&self) -> &'static [&'static str] {
        &["dp", "ds", "Standard", "Top", "Current", "Float"]
    }
}

fn order(ring: &Ring) -> String {
    let first_letter = match (ring.comparison, &ring.weights) {
        (Comparison::Lex, _) => 'l',
        (Comparison::DegreeLex, None) => 'D',
        (Comparison::DegreeLex, Some(_)) => 'W',
        (Comparison::DegreeRevLex, None) => 'd',
        (Comparison::DegreeRevLex, Some(_)) => 'w',
    };
    let second_letter = if ring.is_local { 's' } else { 'p' };
    let weights = ring.weights.as_ref().map(|weights| format!("({})", with_commas(weights)));
    format!("{first_letter}{second_letter}{}", weights.unwrap_or_default())
}

impl System for Singular {
    fn comment(&self, text: &str) -> String {
        format!("// {text}")
    }

    fn field(&self, _: &GroundField, _: &mut Names) -> Vec<String> {
        Vec::new()
    }

    fn ring(&self, ring: &Ring, largest_exponent: u64, _: &mut Names) -> String {
        let field = match (&ring.over, &ring.field) {
            (Some(parameters), _) => format!("(0,{})", parameters.variables.join(",")),
            (_, GroundField::Rationals) => "0".into(),
            (_, GroundField::Modulo(prime @ ..=MAX_PRIME)) => prime.to_string(),
            (_, GroundField::Modulo(prime)) => format!("(integer,{prime})"),
            (_, GroundField::Numbers(field)) => format!("(0,{})", field.generator),
        };
        let order = match largest_exponent {
            ..=USUAL_EXPONENT => order(ring),
            // Singular refuses a power that comes near the bound.
            _ => format!("({}, L({}))", order(ring), 4 * largest_exponent),
        };
        let mut lines =
            vec![format!("ring {} = {field}, ({}), {order};", ring.name, ring.variables.join(","))];
        if let GroundField::Numbers(field) = &ring.field {
            lines.push(format!("minpoly = {};", field.minimal_polynomial));
            lines.extend(
                field.numbers.iter().map(|(name, value)| format!("number {name} = {value};")),
            );
        }
        lines.join("\n")
    }

    fn weyl_algebra(&self, algebra: &WeylAlgebra, names: &mut Names) -> String {
        let WeylAlgebra { name, symbols, variables } = algebra;
        let base = names.fresh("DBase");
        let rules = names.fresh("Rules");
        let size = symbols.len();
        let entries = (1..=*variables).map(|i| format!(" {rules}[{i},{}] = 1;", variables + i));
        [
            format!("ring {base} = 0, ({}), dp;", symbols.join(",")),
            format!("matrix {rules}[{size}][{size}];{}", entries.collect::<String>()),
            format!("def {name} = nc_algebra(1, {rules}); setring {name};"),
        ]
        .join("\n")
    }

    fn derivative(&self, f: &str, variable: &str) -> String {
        format!("diff({f}, {variable})")
    }

    fn definition(&self, name: &str, datum: &Datum, ring: &str) -> String {
        let its_type = match datum {
            Datum::Polynomials(none) if none.is_empty() => return format!("ideal {name} = 0;"),
            Datum::Polynomials(elements) => {
                return format!("ideal {name} = {};", NOTATION.elements(elements, ring));
            }
            Datum::Integer(value) if i32::try_from(*value).is_err() => "bigint",
            Datum::Integer(_) | Datum::Truth(_) => "int",
            Datum::Rational(_) => "number",
            Datum::Text(_) => "string",
            Datum::Polynomial(_) => "poly",
            Datum::List(_) => "list",
        };
        format!("{its_type} {name} = {};", NOTATION.write(datum, ring))
    }
}
