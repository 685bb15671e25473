//! The components of a hypersurface's singular locus, and the singularity along each.

use rug::Rational;

use super::arnold::ArnoldType;
use super::determinator::Determinator;
use super::germ::{Germ, Invariant};
use super::invariants::{Details, Invariants, invariants};
use crate::algebra::bases::reduced_basis;
use crate::algebra::coefficients::{
    Coefficients, Decimal, Embeddings, GenericPoint, NumberField, PrimitiveElement, Subfield,
    flattened,
};
use crate::algebra::fields::field::Field;
use crate::algebra::ideals::{Ideal, PolynomialRing};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::order::Order;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
use crate::algebra::verification::{Proof, Verified};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::runtime::parallel;
use crate::singularity::jets::splitting::Hessian;

#[derive(Clone, Copy, PartialEq)]
pub enum Ambient {
    Affine,
    /// f is homogeneous. A point's last coordinate that is not 0 is 1.
    Projective,
}

/// Isolated singular points that are conjugate over the field of coefficients.
pub struct SingularPoints {
    /// The reduced basis in `degrevlex`; homogeneous in projective space.
    pub prime: Vec<Terms<Rational>>,
    /// The coordinates, as polynomials in a root of a polynomial over that field.
    pub exact: PrimitiveElement,
    /// Each point's coordinates, the real points first.
    pub approximations: Vec<Vec<Decimal>>,
    /// The values that they take the field's generators to have.
    pub embedding: Vec<Decimal>,
    pub invariants: Invariants,
}

/// A component of positive dimension.
pub struct Locus {
    pub prime: Vec<Terms<Rational>>,
    pub dimension: usize,
    /// That of a transversal slice at its generic point; `None` above modality 2.
    pub transversal_type: Option<ArnoldType>,
}

pub struct SingularLocus {
    pub points: Vec<SingularPoints>,
    pub loci: Vec<Locus>,
}

/// `coefficients` must have characteristic 0, and f must not be zero.
pub fn singular_locus(
    f: &Polynomial,
    variables: usize,
    coefficients: &Coefficients,
    ambient: Ambient,
    details: Details,
    proof: Proof,
    budget: &Budget,
) -> Result<Verified<SingularLocus>> {
    let ring = PolynomialRing::new(vec![1; variables + coefficients.generators()], proof, budget);
    let numbers = coefficients.number_field().expect("the characteristic is 0");
    let hypersurface =
        Hypersurface { f, variables, coefficients, numbers, details, ring: &ring, budget };
    budget.report("finding the singular points", 0, None);
    let components = match ambient {
        Ambient::Affine => hypersurface.components(None)?,
        Ambient::Projective => hypersurface.projective_components()?,
    };
    let (points, loci): (Vec<_>, Vec<_>) =
        components.into_iter().partition(|component| component.dimension == 0);
    let value = SingularLocus {
        points: parallel::map(points.into_iter(), |component| hypersurface.points(component))?,
        loci: parallel::map(loci.into_iter(), |component| hypersurface.locus(component))?,
    };
    Ok(ring.verifier().conclude(value))
}

/// Over Q, in the variables and the field's generators.
struct Component {
    /// In an affine chart.
    prime: Ideal,
    dimension: usize,
    /// In projective space, the variable that is 1 in that chart.
    chart: Option<usize>,
    /// As `SingularPoints::prime`.
    basis: Vec<Terms<Rational>>,
}

struct Hypersurface<'a> {
    f: &'a Polynomial,
    variables: usize,
    coefficients: &'a Coefficients,
    numbers: NumberField,
    details: Details,
    ring: &'a PolynomialRing<'a>,
    budget: &'a Budget,
}

impl Hypersurface<'_> {
    /// In affine space, or in the part of projective space where this variable is the last that is not 0.
    fn components(&self, chart: Option<usize>) -> Result<Vec<Component>> {
        let ring = self.ring;
        let relations = self.numbers.relations_after(self.variables);
        let critical = [self.f.gradient(self.variables), relations].concat();
        let equations = match chart {
            None => [critical, vec![self.f.clone()]].concat(),
            // By Euler's formula, f vanishes with its derivatives.
            Some(last) => self.in_chart(&critical, last),
        };
        let component = |prime: Ideal| {
            let dimension = ring.dimension(&prime)?.expect("a prime has zeros");
            Ok(Component { basis: self.basis(&prime, chart)?, prime, dimension, chart })
        };
        ring.minimal_primes(&ring.ideal(&equations)?)?.into_iter().map(component).collect()
    }

    /// With this variable set to 1 and the later ones to 0, and with the equations that say so.
    fn in_chart(&self, equations: &[Polynomial], last: usize) -> Vec<Polynomial> {
        let ring = self.ring;
        let later = last + 1..self.variables;
        let restricted = |g: &Polynomial| {
            let terms = g.terms().iter().filter(|(monomial, _)| monomial.is_free_of(later.clone()));
            terms.map(|(monomial, c)| (monomial.with_exponent(last, 0), c.clone())).collect()
        };
        let mut in_chart: Vec<Polynomial> = equations.iter().map(restricted).collect();
        in_chart.push(ring.variable(last).minus(&ring.one()));
        in_chart.extend(later.map(|variable| ring.variable(variable)));
        in_chart
    }

    /// A component in a later chart may be only the boundary of one in an earlier chart.
    fn projective_components(&self) -> Result<Vec<Component>> {
        let mut components: Vec<Component> = Vec::new();
        for chart in (0..self.variables).rev() {
            let earlier = components.len();
            for component in self.components(Some(chart))? {
                if !self.lies_in_a_closure(&component, &components[..earlier])? {
                    components.push(component);
                }
            }
        }
        Ok(components)
    }

    fn lies_in_a_closure(&self, component: &Component, others: &[Component]) -> Result<bool> {
        for other in others.iter().filter(|other| other.dimension > 0) {
            let remainders = self.ring.reducer(&component.prime)?.normal_forms(&other.basis)?;
            if remainders.iter().all(Vec::is_empty) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// A basis in a graded order homogenises to generators of the closure's ideal.
    fn basis(&self, prime: &Ideal, chart: Option<usize>) -> Result<Vec<Terms<Rational>>> {
        let n = self.variables;
        let basis_of = |generators: &[Polynomial]| -> Result<Vec<Terms<Rational>>> {
            let verifier = self.ring.verifier();
            let found = reduced_basis(
                self.coefficients,
                generators,
                &Order::degrevlex(n),
                verifier.proof(),
                self.budget,
            )?;
            verifier.include(found.verification);
            Ok(found.value.elements)
        };
        let basis = match self.coefficients {
            Coefficients::Rationals => prime.basis().to_vec(),
            _ => basis_of(&prime.generators())?,
        };
        let Some(last) = chart else { return Ok(basis) };
        let degree = |monomial: &Monomial| monomial[..n].iter().sum::<u32>();
        let homogenised = |element: Terms<Rational>| {
            let top = element.iter().map(|(monomial, _)| degree(monomial)).max().unwrap_or(0);
            let raised = |monomial: &Monomial| {
                monomial.with_exponent(last, monomial[last] + top - degree(monomial))
            };
            element.into_iter().map(|(monomial, c)| (raised(&monomial), c)).collect()
        };
        basis_of(&basis.into_iter().map(homogenised).collect::<Vec<_>>())
    }

    /// At the component's generic point, on the slice where its free variables are constant.
    fn germ(&self, component: &Component) -> Result<Germ> {
        let all = self.ring.variables();
        let free: Vec<usize> =
            self.ring.simplest_free_variables(&component.prime)?.free().collect();
        let is_transversal =
            |variable: &usize| !free.contains(variable) && component.chart != Some(*variable);
        let centre: Vec<usize> = (0..self.variables).filter(is_transversal).collect();
        let f = self.f.map_monomials(|monomial| {
            let own = centre.iter().map(|&variable| monomial[variable]);
            own.chain((0..all).map(|i| if centre.contains(&i) { 0 } else { monomial[i] })).collect()
        });
        let field =
            GenericPoint { coordinates: all, equations: component.prime.generators(), free };
        Ok(Germ { variables: centre.len(), f, field, centre })
    }

    fn locus(&self, component: Component) -> Result<Locus> {
        let determinator = Determinator { hilbert_function: None };
        let transversal_type =
            self.germ(&component)?.settle(&determinator, self.ring.verifier(), self.budget)?;
        Ok(Locus { prime: component.basis, dimension: component.dimension, transversal_type })
    }

    fn points(&self, component: Component) -> Result<SingularPoints> {
        let verifier = self.ring.verifier();
        let field = NumberField {
            generators: self.ring.variables(),
            relations: component.prime.generators(),
        };
        let invariants = self.invariants(&self.germ(&component)?, &field)?;
        let exact = field.primitive_element(&self.numbers, verifier, self.budget)?;
        let Embeddings { of_subfield: embedding, extensions: approximations } =
            self.embeddings(&field, &exact)?;
        Ok(SingularPoints { prime: component.basis, exact, approximations, embedding, invariants })
    }

    /// Of the points' field, which this element generates over the field of coefficients.
    fn embeddings(&self, field: &NumberField, element: &PrimitiveElement) -> Result<Embeddings> {
        let index = element.minimal_polynomial.degree_in(0) as usize;
        let subfield = Subfield { generators: self.numbers.generators, index };
        match self.coefficients {
            Coefficients::Rationals => element.embeddings(subfield, self.budget),
            _ => field
                .primitive_element(&NumberField::default(), self.ring.verifier(), self.budget)?
                .embeddings(subfield, self.budget),
        }
    }

    fn invariants(&self, germ: &Germ, numbers: &NumberField) -> Result<Invariants> {
        let n = germ.variables;
        let budget = &self.budget.clone().quiet();
        let of = |f: Polynomial, coefficients| {
            invariants(&f, n, &coefficients, self.details, self.ring.verifier(), budget)
        };
        // By Morse's lemma, which spares a large set of nodes all exact arithmetic in its field.
        if germ.at_random_place(&Corank, budget)? == 0 {
            let squares = (0..n).map(|i| (Monomial::power(n, i, 2), 1.into()));
            return of(squares.collect(), Coefficients::Rationals);
        }
        let field = numbers.exact(budget)?;
        let f = germ.at_origin(&field, field.generators(), budget)?;
        let coefficients = match field.degree() {
            1 => Coefficients::Rationals,
            _ => Coefficients::Numbers(numbers.clone()),
        };
        of(flattened(&field, &f, coefficients.generators()).into_iter().collect(), coefficients)
    }
}

/// Of the Hessian matrix.
struct Corank;

impl Invariant for Corank {
    type Value = usize;

    fn of<F: Field>(
        &self,
        field: &F,
        f: Terms<F::Elem>,
        variables: usize,
        _: &[F::Elem],
        budget: &Budget,
    ) -> Result<usize> {
        Ok(Hessian::new(field, &f, variables, budget)?.corank())
    }
}
