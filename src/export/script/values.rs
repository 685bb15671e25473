//! The value that a script gives to a field of the result, by the field's role.

use serde_json::Value;

use super::contents::Leaf;
use super::system::{Datum, Element};
use crate::export::job::{Repeated, RepeatedPair, items, repeated, repeated_pairs};
use crate::tasks::declare::Output;
use crate::tasks::request::question::strings;

/// `None` for what the comments say, or the other names do. `element` puts a polynomial in the ring.
pub fn datum(&Leaf { role, value, .. }: &Leaf, element: impl Fn(&str) -> Element) -> Option<Datum> {
    let each = |item: fn(&Value) -> Option<Datum>| {
        Datum::List(items(value).iter().filter_map(item).collect())
    };
    Some(match role {
        Output::Count => integer(value)?,
        Output::Counts => each(integer),
        Output::Truth => truth(value)?,
        Output::Truths => each(truth),
        Output::Places => each(place_from_one),
        Output::Word | Output::Series => text(value)?,
        Output::Decimals => Datum::List(items(value).iter().map(decimal_point).collect()),
        Output::Rational => Datum::Rational(value.as_str()?.into()),
        Output::Rationals | Output::Eigenvalues => Datum::List(repeated(value).map(pair).collect()),
        Output::SpectralPairs | Output::JordanBlocks => {
            Datum::List(repeated_pairs(value).map(triple).collect())
        }
        Output::Polynomial | Output::PolynomialInT | Output::BFunction | Output::Operator => {
            Datum::Polynomial(element(value.as_str()?))
        }
        Output::Polynomials
        | Output::PolynomialsInT
        | Output::PolynomialsInS
        | Output::Operators
        | Output::Equations
        | Output::Excluded => Datum::Polynomials(strings(value).into_iter().map(element).collect()),
        Output::Symbols | Output::Verification | Output::Part | Output::Parts => return None,
    })
}

fn integer(value: &Value) -> Option<Datum> {
    value.as_i64().map(Datum::Integer)
}

fn truth(value: &Value) -> Option<Datum> {
    value.as_bool().map(Datum::Truth)
}

fn text(value: &Value) -> Option<Datum> {
    value.as_str().map(|text| Datum::Text(text.into()))
}

/// As the parts' names are numbered.
fn place_from_one(place: &Value) -> Option<Datum> {
    place.as_i64().map(|place| Datum::Integer(place + 1))
}

fn decimal_point(coordinates: &Value) -> Datum {
    Datum::List(items(coordinates).iter().filter_map(text).collect())
}

fn pair(Repeated { rational, multiplicity }: Repeated) -> Datum {
    Datum::List(vec![Datum::Rational(rational.into()), Datum::Integer(multiplicity as i64)])
}

fn triple(RepeatedPair { rational, integer, multiplicity }: RepeatedPair) -> Datum {
    Datum::List(vec![
        Datum::Rational(rational.into()),
        Datum::Integer(integer as i64),
        Datum::Integer(multiplicity as i64),
    ])
}
