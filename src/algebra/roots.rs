//! Rational roots of polynomials in one variable, over Q and modulo a prime.

use rug::Rational;

use crate::algebra::fields::field::{Field, Rationals};
use crate::algebra::fields::small_field::SmallField;
use crate::algebra::flint::{factor, roots_modulo};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::terms::fraction;
use crate::algebra::polynomials::univariate::multiply;
use crate::runtime::error::Result;

/// Rational numbers with their multiplicities.
pub type Roots = Vec<(Rational, u32)>;

/// The distinct numbers, descending.
pub fn count_roots(mut roots: Vec<Rational>) -> Roots {
    roots.sort_by(|a, b| b.cmp(a));
    roots.chunk_by(|a, b| a == b).map(|equal| (equal[0].clone(), equal.len() as u32)).collect()
}

/// Each number as often as its multiplicity says.
pub fn repeated(roots: &Roots) -> Vec<Rational> {
    let copies =
        |(root, count): &(Rational, u32)| std::iter::repeat_n(root.clone(), *count as usize);
    roots.iter().flat_map(copies).collect()
}

/// Each root with its highest multiplicity, descending.
pub fn lcm_of_roots(all: &[Roots]) -> Roots {
    let mut roots = descending(all.concat());
    roots.dedup_by(|(next, _), (first, _)| next == first);
    roots
}

/// The monic polynomial with these roots, dense.
pub fn with_roots<'a, F: Field>(
    field: &F,
    roots: impl Iterator<Item = &'a Rational>,
) -> Vec<F::Elem> {
    let factors = roots.map(|root| [field.neg(&fraction(field, root)), field.one()]);
    factors.fold(vec![field.one()], |product, factor| multiply(field, &product, &factor))
}

/// A root in some field.
#[derive(Clone)]
pub struct FieldRoot<E> {
    pub value: E,
    pub multiplicity: u32,
}

/// What is known of some fractions in advance.
#[derive(Clone, Copy)]
pub struct Expected {
    /// Most of them are multiples of its inverse.
    pub denominator: u64,
    /// None is greater in absolute value.
    pub bound: u64,
}

/// A field in which the roots that could be rational can be found.
///
/// Modulo a prime, a fraction is only a guess, and a wrong guess differs from prime to prime. So
/// whatever is decided by a guess's size, order or denominator may be wrong at two primes alike.
/// Decide by the residue, or else make the guess a part of what the two primes must agree on.
pub trait RootField: Field<Elem: PartialEq + Send + Sync> + Sync {
    /// Modulo a prime, the simplest fraction with this residue.
    fn guess_fraction(&self, a: &Self::Elem) -> Rational;

    /// The same, but a fraction of the expected form is preferred, however large its denominator.
    fn guess_root(&self, a: &Self::Elem, _expected: Expected) -> Rational {
        self.guess_fraction(a)
    }

    /// The roots that lie in the field.
    fn roots(&self, dense: &[Self::Elem]) -> Result<Vec<FieldRoot<Self::Elem>>>;

    /// A guess for each of them, descending.
    fn guess_roots(&self, dense: &[Self::Elem], expected: Expected) -> Result<Roots> {
        let guess =
            |root: FieldRoot<_>| (self.guess_root(&root.value, expected), root.multiplicity);
        Ok(descending(self.roots(dense)?.into_iter().map(guess).collect()))
    }
}

fn descending(mut roots: Roots) -> Roots {
    roots.sort_by(|a, b| b.cmp(a));
    roots
}

impl RootField for Rationals {
    fn guess_fraction(&self, a: &Rational) -> Rational {
        a.clone()
    }

    fn roots(&self, dense: &[Rational]) -> Result<Vec<FieldRoot<Rational>>> {
        let polynomial =
            (0..).zip(dense).map(|(e, c)| (Monomial::from(&[e][..]), c.clone())).collect();
        let mut roots = Vec::new();
        for (factor, power) in factor(&polynomial)? {
            let value = match factor.terms() {
                _ if factor.degree() > 1 => continue,
                [(_, constant), (_, leading)] => -Rational::from(constant / leading),
                _ => Rational::new(),
            };
            roots.push(FieldRoot { value, multiplicity: power as u32 });
        }
        Ok(roots)
    }
}

/// A residue is taken for an expected fraction only if so few of all residues are one.
const EXPECTED_SHARE: u64 = 64;

impl RootField for SmallField {
    fn guess_fraction(&self, a: &u32) -> Rational {
        simplest_fraction((*a).into(), self.prime().into())
    }

    fn guess_root(&self, a: &u32, Expected { denominator, bound }: Expected) -> Rational {
        let prime = u64::from(self.prime());
        let largest = denominator.saturating_mul(bound).min(prime / EXPECTED_SHARE);
        let numerator = u64::from(*a) * (denominator % prime) % prime;
        if numerator <= largest {
            Rational::from((numerator, denominator))
        } else if prime - numerator <= largest {
            -Rational::from((prime - numerator, denominator))
        } else {
            self.guess_fraction(a)
        }
    }

    fn roots(&self, dense: &[u32]) -> Result<Vec<FieldRoot<u32>>> {
        let roots = roots_modulo(self.prime(), dense).into_iter();
        Ok(roots.map(|(value, multiplicity)| FieldRoot { value, multiplicity }).collect())
    }
}

/// The convergent whose numerator and denominator have the least product (Monagan, "Maximal quotient
/// rational reconstruction").
fn simplest_fraction(residue: i64, prime: i64) -> Rational {
    #[derive(Clone, Copy)]
    struct Convergent {
        numerator: i64,
        denominator: i64,
    }
    let height = |fraction: Convergent| (fraction.numerator * fraction.denominator).abs();
    let mut previous = Convergent { numerator: prime, denominator: 0 };
    let mut current = Convergent { numerator: residue, denominator: 1 };
    let mut best = current;
    while current.numerator != 0 {
        if height(current) < height(best) {
            best = current;
        }
        let step = previous.numerator / current.numerator;
        let next = Convergent {
            numerator: previous.numerator - step * current.numerator,
            denominator: previous.denominator - step * current.denominator,
        };
        previous = std::mem::replace(&mut current, next);
    }
    (best.numerator, best.denominator).into()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn expected_fractions_are_recovered_where_the_simplest_is_another() {
        let field = SmallField::new(1_073_741_827);
        let expected = Expected { denominator: 200_003, bound: 2 };
        let mut wrong_guesses = 0;
        for numerator in (-400_000..400_000).step_by(997) {
            let root = Rational::from((numerator, expected.denominator));
            let residue = fraction(&field, &root);
            assert_eq!(field.guess_root(&residue, expected), root);
            wrong_guesses += usize::from(field.guess_fraction(&residue) != root);
        }
        assert!(wrong_guesses > 100);
    }
}
