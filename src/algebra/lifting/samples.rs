//! The residues, at further moduli, of the coefficients that are still to be lifted.

use super::coefficients::Coefficients;
use super::replay::{LANES, Replay};
use super::tape::{Recorded, Recording, Slot, Tape};
use crate::algebra::fields::field::{PrimeField, inverse_mod};
use crate::algebra::fields::primes::{lane_primes, random_prime};
use crate::algebra::polynomials::leading::coefficients;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::vectors::Instructions;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::runtime::parallel;

/// The residues of all open coefficients at one modulus.
pub struct Sample {
    pub modulus: u64,
    pub residues: Vec<u64>,
}

/// The computation's polynomials modulo a prime, unless that is unlucky.
type WholeRun<'a> = dyn Fn(&PrimeField) -> Result<Option<Vec<Terms<u64>>>> + Sync + 'a;

pub enum Source<'a> {
    Replays(Recording),
    /// For a computation whose tape did not fit in memory.
    WholeRuns(&'a WholeRun<'a>),
}

pub struct Sampler<'a> {
    source: Source<'a>,
    primes_used: usize,
    budget: &'a Budget,
}

impl<'a> Sampler<'a> {
    pub fn new(
        mut source: Source<'a>,
        polynomials: &mut [Coefficients],
        budget: &'a Budget,
    ) -> Result<Self> {
        if let Source::Replays(recording) = &mut source {
            let mut outputs: Vec<&mut Slot> =
                polynomials.iter_mut().flat_map(Coefficients::open_slots).collect();
            recording.tape.prune(&mut outputs, budget)?;
        }
        Ok(Self { source, primes_used: 0, budget })
    }

    /// About `wanted` new samples, or more to fill the cores. Unlucky primes give none.
    pub fn sample(&mut self, polynomials: &[Coefficients], wanted: usize) -> Result<Vec<Sample>> {
        match &self.source {
            Source::WholeRuns(run) => whole_runs(run, polynomials, wanted),
            Source::Replays(recording) => {
                let mut count = (2 * wanted).div_ceil(LANES);
                if self.primes_used > 0 {
                    count = count.next_multiple_of(parallel::cores());
                }
                let primes = lane_primes(self.primes_used..self.primes_used + count * LANES);
                self.primes_used += primes.len();
                replays(&recording.tape, &primes, polynomials, self.budget)
            }
        }
    }
}

fn whole_runs(run: &WholeRun, polynomials: &[Coefficients], wanted: usize) -> Result<Vec<Sample>> {
    let samples = parallel::map(0..wanted.next_multiple_of(parallel::cores()), |_| {
        let field = PrimeField::new(random_prime());
        let Some(images) = run(&field)? else { return Ok(None) };
        let mut residues = Vec::new();
        for (terms, polynomial) in images.iter().zip(polynomials) {
            residues.extend(coefficients(&terms[terms.len() - polynomial.open().len()..]));
        }
        Ok(Some(Sample { modulus: field.prime(), residues }))
    })?;
    Ok(samples.into_iter().flatten().collect())
}

fn replays(
    tape: &Tape,
    primes: &[u32],
    polynomials: &[Coefficients],
    budget: &Budget,
) -> Result<Vec<Sample>> {
    let (batches, _) = primes.as_chunks::<LANES>();
    let samples = parallel::map(batches.iter(), |&primes| {
        let replay = Replay::run(Instructions::best(), tape, primes, budget)?;
        Ok(pair_lanes(&replay, primes, polynomials))
    })?;
    Ok(samples.into_iter().flatten().collect())
}

/// Joins the lucky lanes two by two, so that each residue fills a word.
fn pair_lanes(replay: &Replay, primes: [u32; LANES], polynomials: &[Coefficients]) -> Vec<Sample> {
    let pair = |&[first, second]: &[usize; 2]| {
        let [p, q] = [first, second].map(|lane| u64::from(primes[lane]));
        let inverse = inverse_mod(p % q, q);
        let join = |recorded: &Recorded| {
            let [a, b] = [first, second].map(|lane| replay.residue(recorded.slot, lane));
            a + p * ((b + 2 * q - a) * inverse % q)
        };
        let residues = polynomials.iter().flat_map(Coefficients::open).map(join).collect();
        Sample { modulus: p * q, residues }
    };
    let lucky: Vec<usize> = (0..LANES).filter(|&lane| replay.is_lucky[lane]).collect();
    let (pairs, _) = lucky.as_chunks::<2>();
    pairs.iter().map(pair).collect()
}
