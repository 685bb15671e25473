//! Factoring and greatest common divisors, by FLINT. No FLINT object outlives a call.

#![allow(unsafe_code, reason = "calls into the C shim")]

use std::ffi::{c_int, c_ulong, c_void};

use gmp_mpfr_sys::gmp::mpz_t;
use rug::Integer;
use rug::integer::BorrowInteger;

use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms, clear_denominators};
use crate::runtime::error::{Error, Result};

#[repr(C)]
struct RawPolynomial {
    length: usize,
    coefficients: *const *const mpz_t,
    exponents: *const c_ulong,
}

type TermSink = unsafe extern "C" fn(*mut c_void, usize, usize, *const mpz_t, *const c_ulong);
type Operation = unsafe extern "C" fn(usize, *const RawPolynomial, TermSink, *mut c_void) -> c_int;

unsafe extern "C" {
    fn locoh_factor(
        variables: usize,
        input: *const RawPolynomial,
        sink: TermSink,
        state: *mut c_void,
    ) -> c_int;
    fn locoh_cancel(
        variables: usize,
        input: *const RawPolynomial,
        sink: TermSink,
        state: *mut c_void,
    ) -> c_int;
    fn locoh_roots(
        prime: u32,
        coefficients: *const u32,
        length: usize,
        roots: *mut u32,
        multiplicities: *mut u32,
    ) -> usize;
    safe fn locoh_release_thread();
}

/// Frees FLINT's caches when its thread ends.
struct ThreadCaches;

impl Drop for ThreadCaches {
    fn drop(&mut self) {
        locoh_release_thread();
    }
}

thread_local!(static CACHES: ThreadCaches = const { ThreadCaches });

struct Results {
    variables: usize,
    polynomials: Vec<(Terms<Integer>, usize)>,
}

unsafe extern "C" fn receive(
    state: *mut c_void,
    number: usize,
    power: usize,
    coefficient: *const mpz_t,
    exponents: *const c_ulong,
) {
    // SAFETY: `call` passes its `Results` as the state, and the shim passes a live integer and one
    // exponent for each variable.
    let (results, coefficient, exponents) = unsafe {
        let results = &mut *state.cast::<Results>();
        let exponents = std::slice::from_raw_parts(exponents, results.variables);
        (results, BorrowInteger::from_raw(*coefficient), exponents)
    };
    results.polynomials.resize(number + 1, (Vec::new(), power));
    let monomial: Monomial = exponents.iter().map(|&exponent| exponent as u32).collect();
    results.polynomials[number].0.push((monomial, Integer::from(&*coefficient)));
}

/// The inputs are not zero, have one number of variables, and are as many as the operation takes.
fn call(
    operation: Operation,
    inputs: &[&[(Monomial, Integer)]],
) -> Result<Vec<(Terms<Integer>, usize)>> {
    CACHES.with(|_| ());
    let variables = inputs[0][0].0.len();
    let flatten = |terms: &&[(Monomial, Integer)]| {
        let exponents: Vec<c_ulong> =
            terms.iter().flat_map(|term| term.0.iter().map(|&e| c_ulong::from(e))).collect();
        assert_eq!(exponents.len(), variables * terms.len());
        (terms.iter().map(|term| term.1.as_raw()).collect::<Vec<_>>(), exponents)
    };
    let flat: Vec<_> = inputs.iter().map(flatten).collect();
    let raw = |(coefficients, exponents): &(Vec<*const mpz_t>, Vec<c_ulong>)| RawPolynomial {
        length: coefficients.len(),
        coefficients: coefficients.as_ptr(),
        exponents: exponents.as_ptr(),
    };
    let raw: Vec<RawPolynomial> = flat.iter().map(raw).collect();
    let mut results = Results { variables, polynomials: Vec::new() };
    // SAFETY: the pointers stay valid for the call, and the shim keeps none of them.
    let success = unsafe { operation(variables, raw.as_ptr(), receive, (&raw mut results).cast()) };
    if success == 0 {
        return Err(Error::too_large("a polynomial is too large for FLINT"));
    }
    Ok(results.polynomials)
}

/// The primitive irreducible factors with their multiplicities, sorted. A constant has none.
pub fn factor(polynomial: &Polynomial) -> Result<Vec<(Polynomial, usize)>> {
    if polynomial.degree() <= 1 {
        return Ok((polynomial.degree() == 1)
            .then(|| (polynomial.primitive(), 1))
            .into_iter()
            .collect());
    }
    let factors = call(locoh_factor, &[&clear_denominators(polynomial.terms()).0])?.into_iter();
    let mut factors: Vec<_> = factors
        .map(|(terms, power)| (Polynomial::from_integers(terms).primitive(), power))
        .collect();
    factors.sort_by_cached_key(|(factor, _)| {
        (factor.degree(), factor.terms().len(), std::cmp::Reverse(factor.clone()))
    });
    Ok(factors)
}

/// Two polynomials that are not zero, each divided by their greatest common divisor.
pub fn cancel(a: &[(Monomial, Integer)], b: &[(Monomial, Integer)]) -> Result<[Terms<Integer>; 2]> {
    let mut rests = call(locoh_cancel, &[a, b])?.into_iter().map(|(terms, _)| terms);
    Ok([(); 2].map(|()| rests.next().unwrap_or_default()))
}

/// The roots, with their multiplicities, of a dense polynomial modulo a prime.
pub fn roots_modulo(prime: u32, polynomial: &[u32]) -> Vec<(u32, u32)> {
    assert!(polynomial.last().is_some_and(|lead| lead % prime != 0));
    CACHES.with(|_| ());
    let (mut roots, mut multiplicities) = (vec![0; polynomial.len()], vec![0; polynomial.len()]);
    // SAFETY: the polynomial is not zero, so it has fewer roots than the arrays have room for.
    let count = unsafe {
        locoh_roots(
            prime,
            polynomial.as_ptr(),
            polynomial.len(),
            roots.as_mut_ptr(),
            multiplicities.as_mut_ptr(),
        )
    };
    roots.into_iter().zip(multiplicities).take(count).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::syntax::read_for_tests;

    #[test]
    fn factors_gcds_and_roots() {
        let read = |text| read_for_tests("x,y", &[text]).remove(0);
        let factors = factor(&read("-2/3*y^2*(x^2-2*y^3)*(10^30*x+1)^3")).unwrap();
        assert_eq!(factors, [(read("y"), 2), (read("10^30*x+1"), 3), (read("x^2-2*y^3"), 1)]);
        let [a, b] =
            ["6*(x+y)*(x-1)", "4*(x+y)^2"].map(|text| clear_denominators(read(text).terms()).0);
        assert_eq!(
            cancel(&a, &b).unwrap().map(Polynomial::from_integers),
            [read("3*x-3"), read("2*x+2*y")]
        );
        assert_eq!(roots_modulo(7, &[4, 3, 5, 3, 1]), [(2, 2)]);
    }
}
