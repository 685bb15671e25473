//! The runs that a lifting begins with: one that is recorded, and an independent one to confirm it.

use rug::Integer;

use super::computation::{Computation, Image};
use super::tape::{Recorded, Recorder, Recording};
use crate::algebra::fields::field::{Field, PrimeField, SmallResidues};
use crate::algebra::fields::small_field::SmallField;
use crate::algebra::fields::trace::{Lesson, Trace};
use crate::algebra::polynomials::polynomial::Terms;
use crate::runtime::budget::Budget;
use crate::runtime::error::Result;
use crate::runtime::parallel;

/// A run in blocks of rows that takes more work than the tape's bytes divided by this has too long a
/// tape, even without its useless rows.
const TAPE_BYTES_PER_WORK: u64 = 3;

pub struct RecordedRun<S> {
    pub image: Image<S, Recorded>,
    /// Or else the lessons, if the tape outgrew its room.
    pub recording: Result<Recording, Vec<Lesson>>,
}

pub struct Confirmation {
    pub field: PrimeField,
    pub polynomials: Vec<Terms<u64>>,
}

/// They agree in shape.
pub struct FirstRuns<S> {
    pub recorded: RecordedRun<S>,
    pub confirmation: Confirmation,
}

pub struct Attempt<'a, C> {
    pub computation: &'a C,
    /// Of the recorded run.
    pub field: PrimeField,
    pub tape_room: usize,
    pub budget: &'a Budget,
}

impl<C: Computation> Attempt<'_, C> {
    fn record(&self, trace: Trace, tape_room: usize) -> Result<RecordedRun<C::Shape>> {
        let recorder = Recorder::new(self.field, trace, tape_room, self.budget);
        let image = self.computation.run(&recorder, self.budget)?;
        Ok(RecordedRun { image, recording: recorder.finish() })
    }

    /// Both in full, side by side. If the tape is too long, the run is recorded again without the
    /// rows that were of no use.
    pub fn side_by_side(&self, confirming: PrimeField) -> Result<Option<FirstRuns<C::Shape>>> {
        let (recorded, confirmation) = parallel::join(
            || self.record(Trace::learning(), self.tape_room),
            || self.computation.run(&confirming, self.budget),
        );
        let mut recorded = recorded?;
        let confirmation = confirmation?;
        if !recorded.image.has_shape_of(&confirmation) {
            return Ok(None);
        }
        if let Err(lessons) = &recorded.recording
            && lessons.iter().flatten().any(|&matters| !matters)
            && let again = self.record(Trace::following(lessons), self.tape_room)?
            && again.image.has_shape_of(&confirmation)
        {
            recorded = again;
        }
        let confirmation =
            Confirmation { field: confirming, polynomials: confirmation.polynomials };
        Ok(Some(FirstRuns { recorded, confirmation }))
    }

    /// Two full runs at small primes, where F4 reduces blocks of rows at once. One teaches the
    /// recorded run which rows matter, and the other confirms.
    pub fn after_learning(&self) -> Result<Option<FirstRuns<C::Shape>>> {
        let run = |budget: &Budget| {
            let field = Learner { field: SmallField::random(), trace: Trace::learning() };
            let image = self.computation.run(&field, budget)?;
            Result::<_>::Ok(SmallRun {
                image,
                field: field.field,
                lessons: field.trace.into_lessons(),
            })
        };
        let teaching_budget = self.budget.part(u64::MAX);
        let (teaching, confirming) = parallel::join(|| run(&teaching_budget), || run(self.budget));
        let SmallRun { image: taught, lessons, .. } = teaching?;
        let SmallRun { image: confirmation, field: small, .. } = confirming?;
        if !taught.has_shape_of(&confirmation) {
            return Ok(None);
        }
        drop(taught);
        let may_fit = teaching_budget.work_done() < self.tape_room as u64 / TAPE_BYTES_PER_WORK;
        let tape_room = if may_fit { self.tape_room } else { 0 };
        let recorded = self.record(Trace::following(&lessons), tape_room)?;
        let agree = recorded.image.has_shape_of(&confirmation);
        Ok(agree.then(|| FirstRuns {
            recorded,
            confirmation: widened(small, confirmation.polynomials),
        }))
    }
}

struct SmallRun<S> {
    image: Image<S, u32>,
    field: SmallField,
    lessons: Vec<Lesson>,
}

fn widened(field: SmallField, polynomials: Vec<Terms<u32>>) -> Confirmation {
    let widen = |terms: Terms<u32>| terms.into_iter().map(|(m, c)| (m, c.into())).collect();
    Confirmation {
        field: PrimeField::new(field.prime().into()),
        polynomials: polynomials.into_iter().map(widen).collect(),
    }
}

/// A small field that notes which rows matter.
struct Learner {
    field: SmallField,
    trace: Trace<'static>,
}

impl Field for Learner {
    type Elem = u32;
    type Sum = u64;

    fn integer(&self, value: &Integer) -> u32 {
        self.field.integer(value)
    }

    fn one(&self) -> u32 {
        self.field.one()
    }

    fn minus_one(&self) -> u32 {
        self.field.minus_one()
    }

    fn inverse(&self, a: &u32) -> u32 {
        self.field.inverse(a)
    }

    #[inline]
    fn is_zero(&self, a: &u32) -> bool {
        self.field.is_zero(a)
    }

    #[inline]
    fn add_product(&self, sum: &mut u64, a: &u32, b: &u32) {
        self.field.add_product(sum, a, b);
    }

    #[inline]
    fn take(&self, sum: &mut u64) -> u32 {
        self.field.take(sum)
    }

    fn trace(&self) -> Option<&Trace<'_>> {
        Some(&self.trace)
    }

    fn small_residues(&self) -> Option<SmallResidues<u32>> {
        self.field.small_residues()
    }
}
