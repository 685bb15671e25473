//! Rational roots of polynomials in one variable, over Q and modulo a prime.

use rug::Rational;

use crate::algebra::fields::field::{Field, Rationals};
use crate::algebra::fields::small_field::SmallField;
use crate::algebra::flint::{factor, roots_modulo};
use crate::algebra::polynomials::monomial::Monomial;
use crate::runtime::error::Result;

/// Rational numbers with their multiplicities.
pub type Roots = Vec<(Rational, u32)>;

/// The distinct numbers, descending.
pub fn count_roots(mut roots: Vec<Rational>) -> Roots {
    roots.sort_by(|a, b| b.cmp(a));
    roots.chunk_by(|a, b| a == b).map(|equal| (equal[0].clone(), equal.len() as u32)).collect()
}

/// A field in which the roots that could be rational can be found.
pub trait RootField: Field<Elem: Send + Sync> + Sync {
    /// Modulo a prime, the simplest fraction with this residue.
    fn to_rational(&self, a: &Self::Elem) -> Rational;

    /// With their multiplicities.
    fn rational_roots(&self, dense: &[Self::Elem]) -> Result<Roots>;
}

impl RootField for Rationals {
    fn to_rational(&self, a: &Rational) -> Rational {
        a.clone()
    }

    fn rational_roots(&self, dense: &[Rational]) -> Result<Roots> {
        let polynomial =
            (0..).zip(dense).map(|(e, c)| (Monomial::from(&[e][..]), c.clone())).collect();
        let linear = factor(&polynomial)?.into_iter().filter(|(factor, _)| factor.degree() == 1);
        let root = |terms: &[(Monomial, Rational)]| {
            if let [low, high] = terms { -Rational::from(&low.1 / &high.1) } else { 0.into() }
        };
        Ok(linear.map(|(factor, power)| (root(factor.terms()), power as u32)).collect())
    }
}

impl RootField for SmallField {
    fn to_rational(&self, a: &u32) -> Rational {
        simplest_fraction((*a).into(), self.prime().into())
    }

    fn rational_roots(&self, dense: &[u32]) -> Result<Roots> {
        let roots = roots_modulo(self.prime(), dense).into_iter();
        Ok(roots.map(|(root, power)| (self.to_rational(&root), power)).collect())
    }
}

fn simplest_fraction(residue: i64, prime: i64) -> Rational {
    let (mut previous, mut current) = ((prime, 0), (residue, 1));
    let mut best = current;
    while current.0 != 0 {
        if (current.0 * current.1).abs() < (best.0 * best.1).abs() {
            best = current;
        }
        let step = previous.0 / current.0;
        (previous, current) =
            (current, (previous.0 - step * current.0, previous.1 - step * current.1));
    }
    best.into()
}
