//! Writes f as a product of polynomials in separate variables, after a linear change of coordinates.
//!
//! The b-function of such a product is the product of theirs, globally and at each point (Shi and Zuo,
//! "On the tensor property of Bernstein-Sato polynomial"; Lee, "Multiplicative Thom-Sebastiani for
//! Bernstein-Sato polynomials"). Directions along which f is constant drop out, and so do factors
//! that are units at the point.
//!
//! With several exponents, no two parts may share one. Then their ideals multiply, since N'⊗M' is the
//! intersection of N'⊗M and N⊗M' for vector spaces.

use rug::Rational;

use super::hypersurface::{Component, Hypersurface};
use crate::algebra::fields::field::Rationals;
use crate::algebra::ideals::{Ideal, PolynomialRing};
use crate::algebra::linear::span::{Insertion, Span};
use crate::algebra::linear::sparse::{Coordinates, SparseVector};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Polynomial;
use crate::algebra::polynomials::terms::evaluate;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;

/// A variable plus multiples of variables that lead no other form.
struct Form {
    leading: usize,
    coefficients: SparseVector<Rational>,
}

impl Form {
    fn polynomial(&self, variables: usize) -> Polynomial {
        let term =
            |(i, c): &(u32, Rational)| (Monomial::variable(variables, *i as usize), c.clone());
        self.coefficients.iter().map(term).collect()
    }
}

/// A factor of f, as a polynomial in as few linear forms as can be.
pub struct Part {
    pub hypersurface: Hypersurface,
    /// The numbers of its factors among those of f.
    pub factors: Vec<usize>,
    forms: Vec<Form>,
    /// How many f has.
    variables: usize,
}

impl Part {
    fn new(whole: &Hypersurface, components: &[&Component], budget: &Budget) -> Result<Self> {
        let occurs = |&number: &usize| components.iter().any(|c| c.in_factors[number] > 0);
        let factors: Vec<usize> = (0..whole.factors.len()).filter(occurs).collect();
        let share = |&number: &usize| {
            components.iter().try_fold(whole.f.to_one(), |product, component| {
                let equation = Polynomial::from_integers(component.equation.clone());
                product.times_within(&equation.power(component.in_factors[number]), budget)
            })
        };
        let shares: Vec<Polynomial> = factors.iter().map(share).collect::<Result<_>>()?;
        let product = shares.iter().try_fold(whole.f.to_one(), |f, g| f.times_within(g, budget))?;
        let forms = essential_forms(&product, whole.n, budget)?;
        // Where all the other variables are zero, each form is its leading variable.
        let restricted = |(monomial, c): &(Monomial, Rational)| {
            let kept: Monomial = forms.iter().map(|form| monomial[form.leading]).collect();
            (kept.degree() == monomial.degree()).then(|| (kept, c.clone()))
        };
        let in_forms = |share: &Polynomial| share.terms().iter().filter_map(restricted).collect();
        let shares = shares.iter().map(in_forms).collect();
        let weights = whole
            .is_homogeneous
            .then(|| forms.iter().map(|form| whole.weights[form.leading]).collect());
        let hypersurface = Hypersurface::of_factors(shares, forms.len(), weights, budget)?;
        Ok(Self { hypersurface, factors, forms, variables: whole.n })
    }

    pub fn project(&self, point: &[Rational]) -> Vec<Rational> {
        let value =
            |form: &Form| evaluate(&Rationals, form.polynomial(self.variables).terms(), point);
        self.forms.iter().map(value).collect()
    }

    /// Ideals in the forms, in the ring of f.
    pub fn pull_back_all(
        &self,
        ideals: &[Ideal],
        ring: &PolynomialRing,
        budget: &Budget,
    ) -> Result<Vec<Ideal>> {
        let pull_back = |ideal: &Ideal| {
            let generators = ideal.generators();
            let pulled = generators.iter().map(|g| self.pull_back(g, budget));
            ring.ideal(&pulled.collect::<Result<Vec<_>>>()?)
        };
        ideals.iter().map(pull_back).collect()
    }

    /// A polynomial in the forms, in the variables of f.
    pub fn pull_back(&self, polynomial: &Polynomial, budget: &Budget) -> Result<Polynomial> {
        let mut pulled = polynomial.map_monomials(|exponents| {
            let mut monomial = Monomial::one(self.variables);
            for (form, &exponent) in self.forms.iter().zip(exponents.iter()) {
                monomial[form.leading] = exponent;
            }
            monomial
        });
        for form in self.forms.iter().filter(|form| form.coefficients.len() > 1) {
            pulled = pulled.substitute(form.leading, &form.polynomial(self.variables), budget)?;
        }
        Ok(pulled)
    }
}

/// The fewest linear forms in which g is a polynomial. If dg/dx_j is the sum of a_i dg/dx_i, then x_j
/// occurs only through the forms x_i + a_i x_j.
fn essential_forms(g: &Polynomial, variables: usize, budget: &Budget) -> Result<Vec<Form>> {
    let mut partials = Span::new(&Rationals, budget);
    let mut coordinates = Coordinates::new();
    let mut forms: Vec<Form> = Vec::new();
    for (j, partial) in g.gradient(variables).into_iter().enumerate() {
        match partials.insert_or_express(&coordinates.vector(partial.into_terms()))? {
            Insertion::Kept => {
                forms.push(Form { leading: j, coefficients: vec![(j as u32, 1.into())] });
            }
            Insertion::Combination(sum) => {
                for (i, a) in sum {
                    forms[i as usize].coefficients.push((j as u32, a));
                }
            }
        }
    }
    Ok(forms)
}

/// The finest grouping of the components for which the groups' linear forms are independent, and no
/// two groups share one of several exponents.
fn independent_groups<'a>(
    components: &[&'a Component],
    variables: usize,
    budget: &Budget,
) -> Result<Vec<Vec<&'a Component>>> {
    let mut span = Span::new(&Rationals, budget);
    // The component that gave each form of the span's basis, and each component's group.
    let mut owners = Vec::new();
    let mut group_of: Vec<usize> = (0..components.len()).collect();
    for (number, component) in components.iter().enumerate() {
        let shares_exponent = |&earlier: &usize| {
            let mut powers = component.in_factors.iter().zip(&components[earlier].in_factors);
            powers.len() > 1 && powers.any(|(&own, &other)| own > 0 && other > 0)
        };
        let mut linked: Vec<usize> = (0..number).filter(shares_exponent).collect();
        let equation = Polynomial::from_integers(component.equation.clone());
        for form in essential_forms(&equation, variables, budget)? {
            match span.insert_or_express(&form.coefficients)? {
                Insertion::Kept => owners.push(number),
                Insertion::Combination(sum) => {
                    linked.extend(sum.iter().map(|&(basis_form, _)| owners[basis_form as usize]));
                }
            }
        }
        for other in linked {
            let joined = group_of[other];
            group_of.iter_mut().filter(|group| **group == joined).for_each(|g| *g = number);
        }
    }
    let mut groups = vec![Vec::new(); components.len()];
    for (component, group) in components.iter().zip(group_of) {
        groups[group].push(*component);
    }
    groups.retain(|group| !group.is_empty());
    Ok(groups)
}

/// The parts of f, or of its germ at a point. It is `None` if the only one is f itself.
pub fn decompose(
    hypersurface: &Hypersurface,
    point: Option<&[Rational]>,
    budget: &Budget,
) -> Result<Option<Vec<Part>>> {
    let all = hypersurface.components()?;
    let passes_through = |component: &&Component| {
        let equation = Polynomial::from_integers(component.equation.clone());
        point.is_none_or(|point| evaluate(&Rationals, equation.terms(), point) == 0)
    };
    let components: Vec<&Component> = all.iter().filter(passes_through).collect();
    let groups = independent_groups(&components, hypersurface.n, budget)?;
    if matches!(&groups[..], [only] if only.len() == all.len())
        && hypersurface.factors.iter().all(|factor| factor.degree() > 0)
        && essential_forms(&hypersurface.f, hypersurface.n, budget)?.len() == hypersurface.n
    {
        return Ok(None);
    }
    groups
        .iter()
        .map(|group| Part::new(hypersurface, group, budget))
        .collect::<Result<_>>()
        .map(Some)
}
