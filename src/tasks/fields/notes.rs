//! Sentences about the usual slips, which leave a request valid but not what was meant.

use rug::Rational;

use crate::algebra::polynomials::polynomial::Polynomial;
use crate::runtime::error::abridge;
use crate::syntax::is_made_of_coordinates;

/// Whether the part of f of this degree in the variables is not zero, whatever the parameters are.
/// They come after the variables.
fn never_vanishes_in_degree(f: &Polynomial, variables: usize, degree: u32) -> bool {
    let of_degree = f.terms().iter().map(|(monomial, _)| monomial.split_at(variables));
    let of_degree: Vec<_> = of_degree.filter(|(x, _)| x.iter().sum::<u32>() == degree).collect();
    let is_constant = |parameters: &[u32]| parameters.iter().all(|&exponent| exponent == 0);
    let mut free_of_parameters = of_degree.iter().filter(|(_, a)| is_constant(a));
    free_of_parameters.any(|(x, _)| of_degree.iter().filter(|(y, _)| x == y).count() == 1)
}

fn value_at_origin(f: &Polynomial) -> Rational {
    let constant = f.terms().iter().find(|(monomial, _)| monomial.is_one());
    constant.map(|(_, value)| value.clone()).unwrap_or_default()
}

/// `f` is centred on the point.
pub fn about_function_at_point(f: &Polynomial, variables: usize) -> Vec<String> {
    let mut notes = Vec::new();
    if never_vanishes_in_degree(f, variables, 0) {
        let value = abridge(&value_at_origin(f).to_string(), 40);
        notes.push(format!("The point is not on f = 0, since f is {value} there."));
    }
    if never_vanishes_in_degree(f, variables, 1) {
        notes.push(
            "The point is not singular, since a partial derivative of f does not vanish there. The `primary-decomposition` of the derivatives finds the critical points."
                .into(),
        );
    }
    notes
}

/// The generators are centred on the point.
pub fn about_ideal_at_point(generators: &[Polynomial], variables: usize) -> Option<String> {
    let place = generators.iter().position(|g| never_vanishes_in_degree(g, variables, 0))?;
    Some(format!(
        "The point is no zero of the ideal, since generator {} does not vanish there.",
        place + 1
    ))
}

/// For variables that nobody declared. Beside x or y, a letter such as a is usually a parameter, and
/// so is a t that never stands alone.
pub fn about_likely_parameters(variables: &[String], polynomials: &[Polynomial]) -> Option<String> {
    let stands_alone = |variable: usize| {
        let mut monomials = polynomials.iter().flat_map(Polynomial::terms).map(|term| &term.0);
        monomials
            .any(|monomial| monomial.iter().enumerate().all(|(i, &e)| (e > 0) == (i == variable)))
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
    has_usual.then(|| {
        format!("{subject}. For a family, give `parameters` to `parametric-stratification`.")
    })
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
