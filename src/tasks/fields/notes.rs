//! Sentences about the usual slips, which leave a request valid but not what was meant.

use crate::algebra::polynomials::polynomial::Polynomial;
use crate::runtime::error::abridge;
use crate::syntax::is_made_of_coordinates;

/// A polynomial has so many variables, then so many parameters, and then its field's generators.
#[derive(Clone, Copy)]
pub struct Places {
    pub variables: usize,
    pub parameters: usize,
}

/// Whether the part of f of this degree in the variables is not zero, whatever the parameters are.
fn never_vanishes_in_degree(f: &Polynomial, places: Places, degree: u32) -> bool {
    let Places { variables, parameters } = places;
    let monomials = f.terms().iter().map(|(monomial, _)| monomial);
    let of_degree =
        monomials.filter(|monomial| monomial[..variables].iter().sum::<u32>() == degree);
    let (fixed, moving): (Vec<_>, Vec<_>) =
        of_degree.partition(|monomial| monomial.is_free_of(variables..variables + parameters));
    fixed.iter().any(|x| moving.iter().all(|y| x[..variables] != y[..variables]))
}

/// `None` if it is not rational.
fn value_at_origin(f: &Polynomial, variables: usize) -> Option<String> {
    let constant: Polynomial = f
        .terms()
        .iter()
        .filter(|(monomial, _)| monomial.is_free_of(0..variables))
        .cloned()
        .collect();
    constant.as_constant().map(|value| abridge(&value.to_string(), 40))
}

/// `f` is centred on the point.
pub fn about_function_at_point(f: &Polynomial, places: Places) -> Vec<String> {
    let mut notes = Vec::new();
    if never_vanishes_in_degree(f, places, 0) {
        let value = value_at_origin(f, places.variables).unwrap_or_else(|| "not 0".into());
        notes.push(format!("The point is not on f = 0, since f is {value} there."));
    }
    if never_vanishes_in_degree(f, places, 1) {
        notes.push(
            "The point is not singular, since a partial derivative of f does not vanish there. `singularities` finds the singular points."
                .into(),
        );
    }
    notes
}

/// The generators are centred on the point.
pub fn about_ideal_at_point(generators: &[Polynomial], places: Places) -> Option<String> {
    let place = generators.iter().position(|g| never_vanishes_in_degree(g, places, 0))?;
    Some(format!(
        "The point is no zero of the ideal, since generator {} does not vanish there.",
        place + 1
    ))
}

/// The factors are centred on the point.
pub fn about_factors_at_point(factors: &[Polynomial], places: Places) -> Option<String> {
    let units = (1..).zip(factors).filter(|(_, f)| never_vanishes_in_degree(f, places, 0));
    let numbers: Vec<String> = units.map(|(number, _): (usize, _)| number.to_string()).collect();
    match &numbers[..] {
        [] => None,
        [only] => Some(format!(
            "Factor {only} does not vanish at the point, so its exponent does not occur."
        )),
        _ => Some(format!(
            "Factors {} do not vanish at the point, so their exponents do not occur.",
            abridge(&numbers.join(", "), 80)
        )),
    }
}

pub const ASK_ABOUT_FAMILY: &str =
    "For a family, give `parameters` to `parametric-stratification` or `parametric-b-function`.";
pub const LIST_PARAMETERS: &str = "List every parameter in `parameters`.";

/// For variables that nobody declared. Beside x or y, a letter such as a is usually a parameter, and
/// so is a t that never stands alone.
pub fn about_likely_parameters(
    variables: &[String],
    polynomials: &[Polynomial],
    remedy: &str,
) -> Option<String> {
    let stands_alone = |variable: usize| {
        let mut monomials = polynomials.iter().flat_map(Polynomial::terms).map(|term| &term.0);
        monomials.any(|monomial| {
            monomial[..variables.len()].iter().enumerate().all(|(i, &e)| (e > 0) == (i == variable))
        })
    };
    let is_coordinate = |name: &str| is_made_of_coordinates(&name[..1].to_lowercase());
    let is_likely = |&(variable, name): &(usize, &String)| {
        !is_coordinate(name) || name.starts_with('t') && !stands_alone(variable)
    };
    let likely = variables.iter().enumerate().filter(is_likely);
    let likely: Vec<String> = likely.map(|(_, name)| format!("`{name}`")).collect();
    let has_usual = variables.iter().any(|name| name.starts_with(['x', 'y', 'z', 'X', 'Y', 'Z']));
    let subject = match &likely[..] {
        [] => return None,
        [only] => format!("{only} is taken for a variable"),
        _ => format!("{} are taken for variables", abridge(&likely.join(", "), 80)),
    };
    has_usual.then(|| format!("{subject}. {remedy}"))
}

/// A variable that is missing from f makes a whole line singular.
pub fn about_unused_variables(variables: &[String], f: &Polynomial) -> Option<String> {
    let unused = variables.iter().enumerate().filter(|&(variable, _)| f.degree_in(variable) == 0);
    let unused: Vec<String> = unused.map(|(_, name)| format!("`{name}`")).collect();
    (!unused.is_empty()).then(|| {
        let names = abridge(&unused.join(", "), 80);
        format!("f does not depend on {names}, so it is constant along a line through each point.")
    })
}
