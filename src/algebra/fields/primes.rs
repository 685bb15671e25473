//! The primes that the engine computes with.

use std::ops::Range;
use std::sync::Mutex;

use rug::Integer;
use rug::integer::IsPrime;

use crate::runtime::parallel::lock;

/// Small enough for a 64-bit vector lane to sum twelve products without reducing.
const LANE_PRIME_BOUND: u32 = 1 << 30;

/// GMP runs the Baillie-PSW test, which is exact below 2^64.
fn is_prime(number: u64) -> bool {
    Integer::from(number).is_probably_prime(24) != IsPrime::No
}

/// One of the 5 * 10^16 primes of 62 bits, chosen so that no input can be built against it.
pub fn random_prime() -> u64 {
    random_prime_of(62)
}

/// One of the 5 * 10^7 primes of 31 bits.
pub fn random_small_prime() -> u32 {
    random_prime_of(31) as u32
}

/// One of the 2.6 * 10^7 primes of 30 bits.
pub fn random_lane_prime() -> u32 {
    random_prime_of(30) as u32
}

fn random_prime_of(bits: u32) -> u64 {
    loop {
        let candidate = rand::random_range(1 << (bits - 1)..1 << bits) | 1;
        if is_prime(candidate) {
            return candidate;
        }
    }
}

/// Part of the descending sequence of the primes below 2^30.
pub fn lane_primes(range: Range<usize>) -> Vec<u32> {
    static KNOWN: Mutex<Vec<u32>> = Mutex::new(Vec::new());
    let mut known = lock(&KNOWN);
    let mut candidate = known.last().copied().unwrap_or(LANE_PRIME_BOUND + 1);
    while known.len() < range.end {
        candidate -= 2;
        if is_prime(candidate.into()) {
            known.push(candidate);
        }
    }
    known[range].to_vec()
}
