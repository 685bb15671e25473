//! Factoring, greatest common divisors and resultants, by FLINT. No FLINT object outlives a call.

#![allow(unsafe_code, reason = "calls into the C shim")]

use std::ffi::{c_int, c_ulong, c_void};

use gmp_mpfr_sys::gmp::mpz_t;
use rug::Integer;
use rug::integer::BorrowInteger;

use crate::algebra::polynomials::leading::{LeadingTerm, coefficients, monomials};
use crate::algebra::polynomials::monomial::Monomial;
use crate::algebra::polynomials::polynomial::{Polynomial, Terms};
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
    fn locoh_resultant(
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

#[derive(Clone)]
struct Power {
    base: Terms<Integer>,
    exponent: usize,
}

struct Results {
    variables: usize,
    polynomials: Vec<Power>,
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
    results.polynomials.resize(number + 1, Power { base: Vec::new(), exponent: power });
    let monomial: Monomial = exponents.iter().map(|&exponent| exponent as u32).collect();
    results.polynomials[number].base.push((monomial, Integer::from(&*coefficient)));
}

/// The inputs are not zero, have one number of variables, and are as many as the operation takes.
fn call(operation: Operation, inputs: &[&[(Monomial, Integer)]]) -> Result<Vec<Power>> {
    CACHES.with(|_| ());
    let variables = inputs[0].leading_monomial().len();
    let flatten = |terms: &&[(Monomial, Integer)]| {
        let exponents: Vec<c_ulong> =
            monomials(terms).flat_map(|m| m.iter().map(|&e| c_ulong::from(e))).collect();
        assert_eq!(exponents.len(), variables * terms.len());
        (coefficients(terms).map(Integer::as_raw).collect::<Vec<_>>(), exponents)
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
    match polynomial.degree() {
        0 => return Ok(Vec::new()),
        1 => return Ok(vec![(polynomial.primitive(), 1)]),
        _ => {}
    }
    let mut factors: Vec<_> = call(locoh_factor, &[&polynomial.integral()])?
        .into_iter()
        .map(|Power { base, exponent }| (Polynomial::from_integers(base).primitive(), exponent))
        .collect();
    let size = |factor: &Polynomial| (factor.degree(), factor.terms().len());
    factors.sort_unstable_by(|(a, _), (b, _)| size(a).cmp(&size(b)).then_with(|| b.cmp(a)));
    Ok(factors)
}

/// The same, without the multiplicities.
pub fn distinct_factors(polynomial: &Polynomial) -> Result<Vec<Polynomial>> {
    Ok(factor(polynomial)?.into_iter().map(|(factor, _)| factor).collect())
}

/// Two polynomials that are not zero, each divided by their greatest common divisor.
pub fn cancel(a: &[(Monomial, Integer)], b: &[(Monomial, Integer)]) -> Result<[Terms<Integer>; 2]> {
    let rests = <[Power; 2]>::try_from(call(locoh_cancel, &[a, b])?);
    let rests = rests.map_err(|_| Error::internal("FLINT was asked to cancel zero"))?;
    Ok(rests.map(|rest| rest.base))
}

/// Of two polynomials that are not zero, up to a constant factor.
pub fn resultant(a: &Polynomial, b: &Polynomial, variable: usize) -> Result<Polynomial> {
    // The shim eliminates the first variable.
    let swapped = |polynomial: &Polynomial| {
        polynomial.map_monomials(|monomial| {
            let mut monomial = monomial.clone();
            monomial.swap(0, variable);
            monomial
        })
    };
    let found = call(locoh_resultant, &[&swapped(a).integral(), &swapped(b).integral()])?;
    let terms = found.into_iter().flat_map(|power| power.base).collect();
    Ok(swapped(&Polynomial::from_integers(terms)))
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
        let [a, b] = ["6*(x+y)*(x-1)", "4*(x+y)^2"].map(|text| read(text).integral());
        assert_eq!(
            cancel(&a, &b).unwrap().map(Polynomial::from_integers),
            [read("3*x-3"), read("2*x+2*y")]
        );
        assert_eq!(
            resultant(&read("y^2-x"), &read("y^3-2"), 1).unwrap().primitive(),
            read("x^3-4")
        );
        assert_eq!(roots_modulo(7, &[4, 3, 5, 3, 1]), [(2, 2)]);
    }
}
