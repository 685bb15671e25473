//! Turns a computation over any field into its answer over Q.
//!
//! The computation runs in full twice, at independent random primes. One run is recorded, and its
//! tape is replayed at as many small primes as the coefficients need. The other run takes no part
//! in the lifting, and confirms it. An unlucky prime shows in one of three ways: the two runs
//! differ in shape, a replay divides by zero, or the confirmation fails.

mod crt;
mod fraction;
mod lanes;
mod rows;
mod tape;

use rug::Rational;

use self::crt::Crt;
pub(super) use self::lanes::{LANES, Replay};
use self::rows::Row;
pub(super) use self::tape::{Operation, Tape};
use self::tape::{Recorded, Recorder, Slot};
use crate::algebra::fields::field::{Field, PrimeField, inverse_mod};
use crate::algebra::fields::primes::{lane_primes, random_prime};
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::vectors::Instructions;
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};
use crate::runtime::parallel;

/// Random primes are as good as never unlucky, so more failures than this mean a defect.
const MAX_ATTEMPTS: usize = 8;
/// A tape may take the job's memory divided by this.
const TAPE_SHARE: usize = 3;
const MAX_TAPE_BYTES: usize = 768 << 20;

/// An answer over some field: polynomials, and whatever else there is to know, such as a staircase.
#[derive(Debug, PartialEq)]
pub struct Image<S, C> {
    pub shape: S,
    pub polynomials: Vec<Terms<C>>,
}

impl<S: PartialEq, C> Image<S, C> {
    fn has_shape_of<D>(&self, other: &Image<S, D>) -> bool {
        let same_monomials = |(a, b): (&Terms<C>, &Terms<D>)| {
            a.iter().map(|term| &term.0).eq(b.iter().map(|term| &term.0))
        };
        self.shape == other.shape
            && self.polynomials.len() == other.polynomials.len()
            && self.polynomials.iter().zip(&other.polynomials).all(same_monomials)
    }

    fn coefficients(&self) -> impl Iterator<Item = &C> {
        self.polynomials.iter().flatten().map(|(_, coefficient)| coefficient)
    }
}

/// A computation whose answer over Q reduces to its answer modulo all primes but finitely many.
/// The answer must be unique, like a reduced basis, and come in a fixed sequence.
pub trait Computation: Sync {
    type Shape: PartialEq + Send + Sync;

    fn run<F: Field>(&self, field: &F, budget: &Budget) -> Result<Image<Self::Shape, F::Elem>>;
}

pub fn lift<C: Computation>(computation: &C, budget: &Budget) -> Result<Image<C::Shape, Rational>> {
    lift_with(
        computation,
        &mut random_prime,
        MAX_TAPE_BYTES.min(budget.memory_limit() / TAPE_SHARE),
        budget,
    )
}

/// `primes` gives each attempt's recorded prime and then its confirming one.
pub fn lift_with<C: Computation>(
    computation: &C,
    primes: &mut dyn FnMut() -> u64,
    tape_room: usize,
    budget: &Budget,
) -> Result<Image<C::Shape, Rational>> {
    for _ in 0..MAX_ATTEMPTS {
        let (field, confirming) = (PrimeField::new(primes()), PrimeField::new(primes()));
        let recorder = Recorder::new(field, tape_room, budget);
        let (recorded, confirmation) = parallel::join(
            || computation.run(&recorder, budget),
            || computation.run(&confirming, budget),
        );
        let (recorded, confirmation) = (recorded?, confirmation?);
        if !recorded.has_shape_of(&confirmation) {
            continue;
        }
        let (tape, _memory) = recorder.finish().unzip();
        let lifter =
            Lifter { computation, recorded: &recorded, field, tape, primes_used: 0, budget };
        let rows = lifter.lift_rows()?;
        let with_values = |(terms, row): (Terms<Recorded>, Row)| {
            terms.into_iter().map(|(monomial, _)| monomial).zip(row.lifted).collect()
        };
        let polynomials = recorded.polynomials.into_iter().zip(rows).map(with_values).collect();
        let lifted = Image { shape: recorded.shape, polynomials };
        let confirmed = |(value, &residue): (&Rational, &u64)| confirming.is_image(value, residue);
        if lifted.coefficients().zip(confirmation.coefficients()).all(confirmed) {
            return Ok(lifted);
        }
    }
    Err(Error::internal("the modular computations keep disagreeing"))
}

/// The residues of all open coefficients at one modulus.
struct Sample {
    modulus: u64,
    residues: Vec<u64>,
}

struct Lifter<'a, C: Computation> {
    computation: &'a C,
    recorded: &'a Image<C::Shape, Recorded>,
    field: PrimeField,
    tape: Option<Tape>,
    primes_used: usize,
    budget: &'a Budget,
}

impl<C: Computation> Lifter<'_, C> {
    fn lift_rows(mut self) -> Result<Vec<Row>> {
        let row = |terms: &Terms<Recorded>| Row::new(terms.iter().map(|term| term.1).collect());
        let mut rows: Vec<Row> = self.recorded.polynomials.iter().map(row).collect();
        let total = self.recorded.coefficients().count();
        if let Some(tape) = &mut self.tape {
            let mut outputs: Vec<&mut Slot> = rows.iter_mut().flat_map(Row::open_slots).collect();
            tape.prune(&mut outputs, self.budget)?;
        }
        let mut moduli: Vec<u64> = Vec::new();
        let mut memory = self.budget.reservation();
        loop {
            let open: usize = rows.iter().map(|row| row.open().len()).sum();
            if open == 0 {
                return Ok(rows);
            }
            self.budget.report("lifting coefficients", (total - open) as u64, Some(total as u64));
            let wanted = 1 + moduli.len() / 4;
            let lifted: usize = rows.iter().map(Row::lifted_bytes).sum();
            memory.resize(lifted + 8 * open * (moduli.len() + 2 * wanted + LANES))?;
            let mut samples = self.sample(&rows, wanted)?;
            samples.retain(|sample| sample.modulus != self.field.prime());
            moduli.extend(samples.iter().map(|sample| sample.modulus));
            for (at, residues) in rows.iter_mut().flat_map(Row::open_residues).enumerate() {
                residues.reserve_exact(samples.len());
                residues.extend(samples.iter().map(|sample| sample.residues[at]));
            }
            drop(samples);
            let crt = Crt::new(&moduli);
            parallel::map(rows.iter_mut(), |row| row.advance(&crt, &self.field, self.budget))?;
        }
    }

    /// About `wanted` new samples, or more to fill the cores. Unlucky primes give none.
    fn sample(&mut self, rows: &[Row], wanted: usize) -> Result<Vec<Sample>> {
        let Some(tape) = &self.tape else {
            let runs = wanted.next_multiple_of(parallel::cores());
            let samples = parallel::map(0..runs, |_| self.run_afresh(rows))?;
            return Ok(samples.into_iter().flatten().collect());
        };
        let mut replays = (2 * wanted).div_ceil(LANES);
        if self.primes_used > 0 {
            replays = replays.next_multiple_of(parallel::cores());
        }
        let primes = lane_primes(self.primes_used..self.primes_used + replays * LANES);
        self.primes_used += primes.len();
        let samples = parallel::map(primes.as_chunks::<LANES>().0.iter(), |&primes| {
            let replay = Replay::run(Instructions::best(), tape, primes, self.budget)?;
            Ok(pair_lanes(&replay, primes, rows))
        })?;
        Ok(samples.into_iter().flatten().collect())
    }

    /// The way to a sample when the tape did not fit in memory.
    fn run_afresh(&self, rows: &[Row]) -> Result<Option<Sample>> {
        let field = PrimeField::new(random_prime());
        let image = self.computation.run(&field, self.budget)?;
        let open =
            image.polynomials.iter().zip(rows).flat_map(|(terms, row)| {
                terms[row.lifted.len()..].iter().map(|(_, residue)| *residue)
            });
        let lucky = image.has_shape_of(self.recorded);
        Ok(lucky.then(|| Sample { modulus: field.prime(), residues: open.collect() }))
    }
}

/// Joins the lucky lanes two by two, so that each residue fills a word.
fn pair_lanes(replay: &Replay, primes: [u32; LANES], rows: &[Row]) -> Vec<Sample> {
    let lucky: Vec<usize> = (0..LANES).filter(|&lane| replay.lucky[lane]).collect();
    let pair = |&[first, second]: &[usize; 2]| {
        let (p, q) = (u64::from(primes[first]), u64::from(primes[second]));
        let inverse = inverse_mod(p % q, q);
        let join = |recorded: &Recorded| {
            let (a, b) =
                (replay.residue(recorded.slot, first), replay.residue(recorded.slot, second));
            a + p * ((b + 2 * q - a) * inverse % q)
        };
        Sample { modulus: p * q, residues: rows.iter().flat_map(Row::open).map(join).collect() }
    };
    lucky.as_chunks::<2>().0.iter().map(pair).collect()
}
