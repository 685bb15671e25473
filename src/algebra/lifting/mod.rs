//! Turns a computation over any field into its answer over Q.
//!
//! The computation runs in full twice, at independent random primes. One run is recorded, and its
//! tape is replayed at as many small primes as the coefficients need. The other run takes no part
//! in the lifting, and confirms it. An unlucky prime shows in one of three ways: the two runs
//! differ in shape, a replay divides by zero, or the confirmation fails.
//!
//! If the tape is too long even without the rows that are of no use, whole runs without those rows
//! take the replays' place, at sixteen primes each.

mod coefficients;
mod computation;
mod crt;
mod first_runs;
mod fraction;
mod lane_field;
mod replay;
mod samples;
mod tape;

use rug::Rational;

use self::coefficients::Coefficients;
use self::computation::all_coefficients;
pub use self::computation::{Computation, Image};
use self::crt::Crt;
use self::first_runs::{Attempt, Confirmation, FirstRuns, RecordedRun};
use self::lane_field::LaneField;
pub(super) use self::replay::{LANES, Replay};
use self::samples::{Sampler, Source};
use self::tape::Recorded;
pub(super) use self::tape::{Operation, Tape};
use crate::algebra::fields::field::PrimeField;
use crate::algebra::fields::primes::random_prime;
use crate::algebra::polynomials::polynomial::Terms;
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};
use crate::runtime::parallel;

/// Random primes are as good as never unlucky, so more failures than this mean a defect.
const MAX_ATTEMPTS: usize = 8;
/// A tape may take the job's memory divided by this.
const TAPE_SHARE: usize = 3;
const MAX_TAPE_BYTES: usize = 768 << 20;

pub fn lift<C: Computation>(computation: &C, budget: &Budget) -> Result<Image<C::Shape, Rational>> {
    let tape_room = MAX_TAPE_BYTES.min(budget.memory_limit() / TAPE_SHARE);
    lift_with(computation, &mut random_prime, tape_room, budget)
}

/// `primes` gives each attempt's recorded prime and then its confirming one.
pub fn lift_with<C: Computation>(
    computation: &C,
    primes: &mut dyn FnMut() -> u64,
    tape_room: usize,
    budget: &Budget,
) -> Result<Image<C::Shape, Rational>> {
    for _ in 0..MAX_ATTEMPTS {
        let field = PrimeField::new(primes());
        let attempt = Attempt { computation, field, tape_room, budget };
        let runs = if C::LEARNS_FIRST {
            attempt.after_learning()?
        } else {
            attempt.side_by_side(PrimeField::new(primes()))?
        };
        let Some(FirstRuns { recorded, confirmation }) = runs else { continue };
        let RecordedRun { image: recorded, recording } = recorded;
        let run_afresh = |field: &LaneField| {
            let image = computation.run(field, budget)?;
            Ok(image.has_shape_of(&recorded).then_some(image.polynomials))
        };
        let mut coefficients: Vec<_> =
            recorded.polynomials.iter().map(|terms| Coefficients::new(terms)).collect();
        let source = match recording {
            Ok(recording) => Source::replays(recording, &mut coefficients, budget)?,
            Err(lessons) => Source::WholeRuns { run: &run_afresh, lessons },
        };
        let polynomials = reconstruct(&recorded.polynomials, coefficients, &field, source, budget)?;
        if is_confirmed(&polynomials, &confirmation) {
            return Ok(Image { shape: recorded.shape, polynomials });
        }
    }
    Err(Error::internal("the modular computations keep disagreeing"))
}

/// Adds a quarter more moduli at a time, until every coefficient has become a fraction.
fn reconstruct(
    recorded: &[Terms<Recorded>],
    mut polynomials: Vec<Coefficients>,
    field: &PrimeField,
    source: Source,
    budget: &Budget,
) -> Result<Vec<Terms<Rational>>> {
    let mut sampler = Sampler::new(source, budget);
    let total = all_coefficients(recorded).count();
    let mut moduli: Vec<u64> = Vec::new();
    let mut memory = budget.reservation();
    while let open @ 1.. = polynomials.iter().map(|p| p.open().len()).sum::<usize>() {
        budget.report("lifting coefficients", (total - open) as u64, Some(total as u64));
        let wanted = 1 + moduli.len() / 4;
        let lifted_bytes: usize = polynomials.iter().map(Coefficients::lifted_bytes).sum();
        let residues = open * (moduli.len() + 2 * wanted + LANES);
        memory.resize(lifted_bytes + residues * size_of::<u64>())?;

        let samples = sampler.sample(&polynomials, wanted)?;
        moduli.extend(samples.iter().map(|sample| sample.modulus));
        let open_residues = polynomials.iter_mut().flat_map(Coefficients::open_residues);
        for (at, residues) in open_residues.enumerate() {
            residues.reserve_exact(samples.len());
            residues.extend(samples.iter().map(|sample| sample.residues[at]));
        }
        drop(samples);

        let crt = Crt::new(&moduli);
        parallel::map(polynomials.iter_mut(), |p| p.advance(&crt, field, budget))?;
    }
    Ok(polynomials.into_iter().zip(recorded).map(|(p, terms)| p.into_terms(terms)).collect())
}

fn is_confirmed(lifted: &[Terms<Rational>], confirmation: &Confirmation) -> bool {
    let Confirmation { field, polynomials: images } = confirmation;
    let mut pairs = all_coefficients(lifted).zip(all_coefficients(images));
    pairs.all(|(value, &residue)| field.is_image(value, residue))
}
