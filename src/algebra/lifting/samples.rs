//! The residues, at further moduli, of the coefficients that are still to be lifted.

use std::sync::Mutex;

use hashbrown::HashSet;

use super::coefficients::Coefficients;
use super::lane_field::{LaneField, Residues};
use super::replay::{LANES, Replay};
use super::tape::{Recording, Slot, Tape};
use crate::algebra::fields::field::inverse_mod;
use crate::algebra::fields::primes::{lane_primes, random_lane_prime};
use crate::algebra::fields::trace::Lesson;
use crate::algebra::polynomials::leading::coefficients;
use crate::algebra::polynomials::polynomial::Terms;
use crate::algebra::vectors::Instructions;
use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};
use crate::runtime::parallel::{self, lock};

/// The residues of all open coefficients at one modulus.
pub struct Sample {
    pub modulus: u64,
    pub residues: Vec<u64>,
}

/// The computation's polynomials, unless they differ in shape from the recorded ones.
type WholeRun<'a> = dyn Fn(&LaneField) -> Result<Option<Vec<Terms<Residues>>>> + Sync + 'a;

pub enum Source<'a> {
    Replays(Recording),
    /// For a computation whose tape did not fit in memory.
    WholeRuns {
        run: &'a WholeRun<'a>,
        lessons: Vec<Lesson>,
    },
}

impl Source<'_> {
    /// The tape keeps only what the coefficients need, and their slots change with it.
    pub fn replays(
        mut recording: Recording,
        polynomials: &mut [Coefficients],
        budget: &Budget,
    ) -> Result<Self> {
        let mut outputs: Vec<&mut Slot> =
            polynomials.iter_mut().flat_map(Coefficients::open_slots).collect();
        recording.tape.prune(&mut outputs, budget)?;
        recording.memory.resize(recording.tape.bytes())?;
        Ok(Self::Replays(recording))
    }
}

pub struct Sampler<'a> {
    source: Source<'a>,
    used_primes: HashSet<u32>,
    finished_replays: Mutex<Vec<Replay>>,
    budget: &'a Budget,
}

impl<'a> Sampler<'a> {
    pub fn new(source: Source<'a>, budget: &'a Budget) -> Self {
        Self { source, used_primes: HashSet::new(), finished_replays: Mutex::default(), budget }
    }

    /// About `wanted` new samples, or more to fill the cores. Unlucky primes give none.
    pub fn sample(&mut self, polynomials: &[Coefficients], wanted: usize) -> Result<Vec<Sample>> {
        let mut batches = (2 * wanted).div_ceil(LANES);
        if !self.used_primes.is_empty() {
            batches = batches.next_multiple_of(parallel::cores());
        }
        let primes = self.new_primes(batches * LANES);
        let (batches, _) = primes.as_chunks::<LANES>();
        let samples = parallel::map(batches.iter(), |&primes| match &self.source {
            Source::Replays(recording) => self.replay(&recording.tape, primes, polynomials),
            Source::WholeRuns { run, lessons } => whole_run(run, lessons, primes, polynomials),
        })?;
        Ok(samples.into_iter().flatten().collect())
    }

    /// A replay takes its decisions from the tape, so any primes will do. A whole run takes its own,
    /// so no input may be built against its primes.
    fn new_primes(&mut self, count: usize) -> Vec<u32> {
        let used = &mut self.used_primes;
        if let Source::Replays(_) = self.source {
            let primes = lane_primes(used.len()..used.len() + count);
            used.extend(&primes);
            return primes;
        }
        std::iter::repeat_with(random_lane_prime).filter(|&p| used.insert(p)).take(count).collect()
    }

    fn replay(
        &self,
        tape: &Tape,
        primes: [u32; LANES],
        polynomials: &[Coefficients],
    ) -> Result<Vec<Sample>> {
        let finished = || lock(&self.finished_replays);
        let earlier = finished().pop();
        let replay = match earlier {
            Some(earlier) => earlier.again(Instructions::best(), tape, primes, self.budget)?,
            None => Replay::run(Instructions::best(), tape, primes, self.budget)?,
        };
        let samples = pair_lanes(primes, replay.is_lucky, &|lane| {
            let open = polynomials.iter().flat_map(Coefficients::open);
            open.map(|recorded| replay.residue(recorded.slot, lane)).collect()
        });
        finished().push(replay);
        Ok(samples)
    }
}

/// The lessons fit only a computation that takes the same steps in every run. Any other goes without.
fn whole_run(
    run: &WholeRun,
    lessons: &[Lesson],
    primes: [u32; LANES],
    polynomials: &[Coefficients],
) -> Result<Vec<Sample>> {
    for lessons in [lessons, &[]] {
        let field = LaneField::new(Instructions::best(), primes, lessons);
        let Some(images) = run(&field)? else { continue };
        return Ok(pair_lanes(primes, field.is_lucky(), &|lane| {
            let mut residues = Vec::new();
            for (terms, polynomial) in images.iter().zip(polynomials) {
                let open = coefficients(&terms[terms.len() - polynomial.open().len()..]);
                residues.extend(open.map(|element| field.residue(element, lane)));
            }
            residues
        }));
    }
    Err(Error::internal("the modular computations keep disagreeing"))
}

/// Joins the lucky lanes two by two, so that each residue fills a word.
fn pair_lanes(
    primes: [u32; LANES],
    is_lucky: [bool; LANES],
    residues_in: &dyn Fn(usize) -> Vec<u64>,
) -> Vec<Sample> {
    let pair = |&[first, second]: &[usize; 2]| {
        let [p, q] = [first, second].map(|lane| u64::from(primes[lane]));
        let inverse = inverse_mod(p % q, q);
        let mut residues = residues_in(first);
        for (a, b) in residues.iter_mut().zip(residues_in(second)) {
            *a += p * ((b + 2 * q - *a) * inverse % q);
        }
        Sample { modulus: p * q, residues }
    };
    let lucky: Vec<usize> = (0..LANES).filter(|&lane| is_lucky[lane]).collect();
    let (pairs, _) = lucky.as_chunks::<2>();
    pairs.iter().map(pair).collect()
}
