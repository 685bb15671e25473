//! Arnold's determinator for a germ in three variables with no quadratic part.
//!
//! The 3-jet is a plane cubic, and its singularities give the series: T for nodes, Q for a cusp, S for
//! a conic with a tangent, and U for three concurrent lines. In the last three there is one singular
//! point. There, Arnold's conditions on the quasi-jets say what the germ is after one blow-up.

use super::arnold::ArnoldType::{self, Exceptional, Series, T};
use super::corank_two::PlaneJet;
use crate::algebra::fields::field::Field;
use crate::algebra::linear::span::Span;
use crate::algebra::linear::sparse::{Coordinates, SparseVector, entry};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::polynomials::terms::{collect, gradient, relabel, resized};
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::singularity::jets::series::{
    Replacement, Substitution, coefficient, homogeneous_part, order,
};
use crate::singularity::jets::splitting::Hessian;

/// The total Tjurina number of three concurrent lines. That of no reduced cubic is greater.
const MAX_LENGTH: usize = 4;

/// The degree of the jet that decides, for this Milnor number.
pub fn decisive_degree(milnor_number: usize) -> u64 {
    if milnor_number <= 12 { 3 } else { 6 }
}

pub fn classify<F: Field>(
    field: &F,
    jet: &[(Monomial, F::Elem)],
    hilbert_function: &[usize],
    budget: &Budget,
) -> Result<Option<ArnoldType>> {
    let mu: usize = hilbert_function.iter().sum();
    let Some(scheme) = SingularScheme::of(field, &homogeneous_part(jet, 3), budget)? else {
        return Ok(None);
    };
    // A smooth cubic, or one with a node.
    if scheme.length <= 1 || scheme.centre.iter().all(|coordinate| field.is_zero(coordinate)) {
        return Ok(Some(hyperbolic(hilbert_function)));
    }
    let transform = strict_transform(field, jet, &scheme.centre, budget)?;
    if !is_worse_than_node(field, &transform, budget)? {
        return Ok(Some(hyperbolic(hilbert_function)));
    }
    let letter = match scheme.length {
        2 => 'Q',
        3 => 'S',
        _ => 'U',
    };
    if mu <= 12 {
        return Ok(Some(Exceptional(letter, mu)));
    }
    beyond_modality_one(field, &transform, letter, mu, budget)
}

/// Of the cubic, at the origin of the chart. It is the strict transform on the plane t = 0.
fn is_worse_than_node<F: Field>(
    field: &F,
    transform: &[(Monomial, F::Elem)],
    budget: &Budget,
) -> Result<bool> {
    let cubic: Terms<_> =
        transform.iter().filter(|(monomial, _)| monomial[2] == 0).cloned().collect();
    Ok(order(&cubic) >= Some(2)
        && Hessian::new(field, &resized(&cubic, 2), 2, budget)?.corank() > 0)
}

/// The strict transform is singular now. What is left of it keeps the exceptional divisor t = 0.
fn beyond_modality_one<F: Field>(
    field: &F,
    transform: &[(Monomial, F::Elem)],
    letter: char,
    mu: usize,
    budget: &Budget,
) -> Result<Option<ArnoldType>> {
    let hessian = Hessian::new(field, transform, 3, budget)?;
    let residual = hessian.residual(field, transform, 3, budget)?;
    Ok(match (letter, hessian.corank()) {
        // It is of type D, or else E6, E7, E8 or worse.
        ('Q', _) => {
            match (PlaneJet { field, terms: residual, degree: 3, budget }).straighten_tangent()? {
                ..=2 => Some(Series("Q2", mu - 14)),
                _ => (mu <= 18).then_some(Exceptional('Q', mu)),
            }
        }
        ('S', 1) if mu == 14 => Some(Series("S1", 0)),
        ('S', 1) => Some(Series("S#1", mu - 14)),
        ('S', _) if !field.is_zero(&coefficient(field, &residual, &[2, 1])) => {
            Some(Series("S1", mu - 14))
        }
        ('S', _) => (mu <= 17).then_some(Exceptional('S', mu)),
        (_, 1) => Some(Series("U1", mu - 14)),
        _ => (mu == 16).then_some(Exceptional('U', mu)),
    })
}

/// The Milnor algebra of Tp,q,r has the basis 1, x^i (i < p), y^j (j < q), z^k (k <= r).
fn hyperbolic(hilbert_function: &[usize]) -> ArnoldType {
    let r = hilbert_function.len() - 1;
    let index =
        |count: usize| 1 + hilbert_function.iter().filter(|&&dimension| dimension >= count).count();
    T([index(3), index(2), r])
}

/// In the chart (u, v, t) whose origin is this point of the exceptional plane t = 0.
fn strict_transform<F: Field>(
    field: &F,
    jet: &[(Monomial, F::Elem)],
    point: &[F::Elem],
    budget: &Budget,
) -> Result<Terms<F::Elem>> {
    let axis = point
        .iter()
        .position(|coordinate| !field.is_zero(coordinate))
        .expect("it is a point of the plane");
    let replacement = |(variable, coordinate): (usize, &F::Elem)| {
        let along = (Monomial::variable(3, 2), coordinate.clone());
        let across = (variable != axis)
            .then(|| (Monomial::variable(3, variable - usize::from(variable > axis)), field.one()));
        Replacement::Series(collect(field, across.into_iter().chain([along])))
    };
    let replacements: Vec<_> = point.iter().enumerate().map(replacement).collect();
    let moved = Substitution::new(field, &replacements, 3, u64::MAX, budget).apply(jet)?;
    Ok(relabel(&moved, |monomial| monomial.with_exponent(2, monomial.degree() as u32 - 3)))
}

/// The singular points of a reduced plane cubic, with their Tjurina numbers.
struct SingularScheme<E> {
    length: usize,
    /// Their sum in some affine chart, each counted by its number. If there is one point, it is that.
    centre: Vec<E>,
}

fn monomials_of_degree(degree: u32) -> impl Iterator<Item = Monomial> {
    (0..=degree).flat_map(move |i| (0..=degree - i).map(move |j| [i, j, degree - i - j][..].into()))
}

/// The multiples of the Jacobian ideal in one degree, and further vectors beside them.
struct GradedPiece<'a, F: Field> {
    span: Span<'a, F>,
    coordinates: Coordinates<Monomial>,
}

impl<'a, F: Field> GradedPiece<'a, F> {
    fn new(
        field: &'a F,
        derivatives: &[Terms<F::Elem>],
        degree: u32,
        budget: &'a Budget,
    ) -> Result<Self> {
        let mut piece = Self { span: Span::new(field, budget), coordinates: Coordinates::new() };
        for multiplier in monomials_of_degree(degree - 2) {
            for derivative in derivatives {
                piece.insert(derivative, &multiplier)?;
            }
        }
        Ok(piece)
    }

    fn vector(
        &mut self,
        form: &[(Monomial, F::Elem)],
        multiplier: &Monomial,
    ) -> SparseVector<F::Elem> {
        self.coordinates.vector(relabel(form, |monomial| monomial.times(multiplier)))
    }

    fn insert(&mut self, form: &[(Monomial, F::Elem)], multiplier: &Monomial) -> Result<bool> {
        let vector = self.vector(form, multiplier);
        self.span.insert(&vector)
    }
}

impl<E: Clone> SingularScheme<E> {
    /// `None` if the cubic is not reduced. From degree 4 on, the Jacobian ring's graded pieces are the
    /// functions on the scheme, so a coordinate's sum is the trace of multiplying by it.
    fn of<F: Field<Elem = E>>(
        field: &F,
        cubic: &[(Monomial, E)],
        budget: &Budget,
    ) -> Result<Option<Self>> {
        let derivatives = gradient(field, cubic, 3);
        let mut quartics = GradedPiece::new(field, &derivatives, 4, budget)?;
        let one = [(Monomial::one(3), field.one())];
        let mut basis = Vec::new();
        for monomial in monomials_of_degree(4) {
            if quartics.insert(&one, &monomial)? {
                basis.push(monomial);
            }
        }
        if basis.len() > MAX_LENGTH {
            return Ok(None);
        }
        // Each point is on at most two of these lines.
        for c in 0.. {
            if let Some(centre) = traces_off_line(field, &derivatives, &basis, c, budget)? {
                return Ok(Some(Self { length: basis.len(), centre }));
            }
        }
        unreachable!("the charts never end")
    }
}

/// The coordinates' traces in the chart c^2 x + c y + z = 1; `None` if that misses a singular point.
/// The quartics are a basis of the functions on the scheme.
fn traces_off_line<F: Field>(
    field: &F,
    derivatives: &[Terms<F::Elem>],
    quartics: &[Monomial],
    c: u32,
    budget: &Budget,
) -> Result<Option<Vec<F::Elem>>> {
    let term =
        |(i, factor): (usize, u32)| (Monomial::variable(3, i), field.integer(&factor.into()));
    let line = collect(field, [c * c, c, 1].into_iter().enumerate().map(term));
    let mut quintics = GradedPiece::new(field, derivatives, 5, budget)?;
    let first = quintics.span.dimension() as u32;
    for monomial in quartics {
        if !quintics.insert(&line, monomial)? {
            return Ok(None);
        }
    }
    let one = [(Monomial::one(3), field.one())];
    let mut traces = vec![field.zero(); 3];
    for (variable, trace) in traces.iter_mut().enumerate() {
        for (place, monomial) in (first..).zip(quartics) {
            let product = quintics.vector(&one, &monomial.times_variable(variable));
            if let Some(diagonal) = entry(&quintics.span.express(&product)?, place) {
                *trace = field.mul_add(diagonal, &field.one(), trace);
            }
        }
    }
    Ok(Some(traces))
}
