use std::collections::BTreeMap;

use rand::prelude::*;
use rug::Rational;
use serde_json::Value;

pub const NAMES: [&str; 4] = ["x", "y", "z", "w"];

pub type Polynomial = BTreeMap<Vec<i64>, Rational>;

pub fn compute(kind: &str, request: Value) -> Value {
    locoh::compute(kind, &request).unwrap_or_else(|error| panic!("{kind} {request}: {error}"))
}

pub fn seeded(rounds: u64) -> impl Iterator<Item = StdRng> {
    (0..rounds).map(StdRng::seed_from_u64)
}

/// From the `terms` format.
pub fn polynomial(terms: &Value) -> Polynomial {
    let term = |term: &Value| {
        let exponents = serde_json::from_value(term["exponents"].clone()).unwrap();
        (exponents, term["coefficient"].as_str().unwrap().parse().unwrap())
    };
    terms.as_array().unwrap().iter().map(term).collect()
}

pub fn polynomials(list: &Value) -> Vec<Polynomial> {
    list.as_array().unwrap().iter().map(polynomial).collect()
}

pub fn text(polynomial: &Polynomial) -> String {
    let term = |(exponents, coefficient): (&Vec<i64>, &Rational)| {
        let powers: String =
            exponents.iter().zip(NAMES).map(|(e, name)| format!("*{name}^{e}")).collect();
        format!("+({coefficient}){powers}")
    };
    format!("(0{})", polynomial.iter().map(term).collect::<String>())
}

/// Up to `terms` terms with exponents below `bound`, of those that `keep` takes.
pub fn random_terms(
    random: &mut StdRng,
    variables: usize,
    terms: usize,
    bound: i64,
    keep: impl Fn(&[i64]) -> bool,
) -> Polynomial {
    let term = |_| {
        let exponents: Vec<i64> = (0..variables).map(|_| random.random_range(0..bound)).collect();
        (
            exponents,
            Rational::from((
                random.random_range(1..10) * [1, -1].choose(random).unwrap(),
                random.random_range(1..4),
            )),
        )
    };
    (0..terms).map(term).filter(|(exponents, _)| keep(exponents)).collect()
}

/// A sum of pure powers plus terms of higher weight, and its Milnor number.
pub fn random_singularity(random: &mut StdRng, variables: usize) -> (Polynomial, i64) {
    let powers: Vec<i64> =
        (0..variables).map(|_| random.random_range(3..10 - 2 * (variables as i64 - 1))).collect();
    let is_higher = |exponents: &[i64]| {
        exponents.iter().zip(&powers).map(|(&e, &p)| Rational::from((e, p))).sum::<Rational>() > 1
    };
    let mut f = random_terms(random, variables, 8, 4, is_higher);
    for (i, &power) in powers.iter().enumerate() {
        f.insert((0..variables).map(|j| if i == j { power } else { 0 }).collect(), 1.into());
    }
    (f, powers.iter().map(|power| power - 1).product())
}

pub fn derivative(f: &Polynomial, variable: usize) -> Polynomial {
    let derive = |(exponents, coefficient): (&Vec<i64>, &Rational)| {
        let mut lowered = exponents.clone();
        lowered[variable] -= 1;
        (lowered, Rational::from(coefficient * exponents[variable]))
    };
    f.iter().filter(|(exponents, _)| exponents[variable] > 0).map(derive).collect()
}

/// The text with each variable replaced at once.
pub fn substitute(text: &str, images: &[String]) -> String {
    let image = |character: char| NAMES.iter().position(|name| name.starts_with(character));
    text.chars().map(|c| image(c).map_or(c.to_string(), |at| format!("({})", images[at]))).collect()
}

/// The reader expands the text, and modulo these powers nothing is reduced.
pub fn expand(text: &str) -> Polynomial {
    let request =
        serde_json::json!({"generators": ["x^9", "y^9"], "reduce": [text], "format": "terms"});
    polynomial(&compute("normal-form", request)["normal_forms"][0])
}

/// The value of text in the output syntax, with names of one letter. It panics at a pole.
pub fn evaluate(text: &str, values: &[(char, i64)]) -> Rational {
    type Text<'t> = std::iter::Peekable<std::str::Chars<'t>>;
    fn power(text: &mut Text, values: &[(char, i64)]) -> Rational {
        let digits = |text: &mut Text| {
            std::iter::from_fn(|| text.next_if(char::is_ascii_digit)).collect::<String>()
        };
        let base = match text.next_if(|character| !character.is_ascii_digit()) {
            Some('(') => (sum(text, values), text.next()).0,
            Some(name) => values.iter().find(|value| value.0 == name).unwrap().1.into(),
            None => digits(text).parse().unwrap(),
        };
        let exponent = text.next_if_eq(&'^').map_or(1, |_| digits(text).parse().unwrap());
        std::iter::repeat_n(&base, exponent).product()
    }
    fn sum(text: &mut Text, values: &[(char, i64)]) -> Rational {
        let mut total = Rational::new();
        while text.peek().is_some_and(|&next| next != ')') {
            let sign = if text.next_if(|next| "+-".contains(*next)) == Some('-') { -1 } else { 1 };
            let mut term = power(text, values) * sign;
            while let Some(operator) = text.next_if(|next| "*/".contains(*next)) {
                term = if operator == '*' {
                    term * power(text, values)
                } else {
                    term / power(text, values)
                };
            }
            total += term;
        }
        total
    }
    sum(&mut text.chars().peekable(), values)
}

pub fn list(value: &Value) -> &[Value] {
    value.as_array().unwrap_or_else(|| panic!("{value} is no list"))
}

pub fn texts(value: &Value) -> Vec<String> {
    list(value).iter().map(|text| text.as_str().unwrap().to_owned()).collect()
}

/// The one stratum that the point lies in. `vanishes` evaluates a polynomial there.
pub fn stratum_at(strata: &Value, vanishes: impl Fn(&Value) -> bool) -> &Value {
    let contains = |stratum: &&Value| {
        list(&stratum["equations"]).iter().all(&vanishes)
            && !list(&stratum["excluded"]).iter().all(&vanishes)
    };
    let found: Vec<&Value> = list(strata).iter().filter(contains).collect();
    assert_eq!(found.len(), 1, "{strata}");
    found[0]
}

/// All points with coordinates in the range.
pub fn grid(dimension: usize, range: std::ops::RangeInclusive<i64>) -> Vec<Vec<i64>> {
    (0..dimension).fold(vec![vec![]], |points, _| {
        points
            .iter()
            .flat_map(|point| range.clone().map(move |c| [&point[..], &[c]].concat()))
            .collect()
    })
}

pub fn value_at(polynomial: &Polynomial, point: &[i64]) -> Rational {
    let term = |(exponents, c): (&Vec<i64>, &Rational)| {
        exponents
            .iter()
            .zip(point)
            .flat_map(|(&e, &x)| std::iter::repeat_n(x, e as usize))
            .fold(c.clone(), |value, x| value * x)
    };
    polynomial.iter().map(term).sum()
}
