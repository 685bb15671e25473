//! A recording of one modular run as a straight-line program.
//!
//! `Recorder` is a field: it computes modulo a prime and writes down every operation whose result
//! is not zero. The `Tape` then keeps only the operations that the answer depends on. Searches,
//! hashing and reductions to zero are all gone from it.

use std::cell::{Cell, RefCell};

use rug::Integer;

use crate::algebra::fields::field::{Field, PrimeField, WideSum};
use crate::algebra::fields::trace::{Lesson, Trace};
use crate::runtime::budget::{Budget, Reservation};
use crate::runtime::error::Result;

/// The number of an operation, which stands for its result.
pub type Slot = u32;

const ZERO: Slot = 0;
const ONE: Slot = 1;
const MINUS_ONE: Slot = 2;

#[derive(Clone, Copy)]
pub enum Operation {
    /// The tape's constant of this number.
    Constant(u32),
    Inverse(Slot),
    /// The sum of the products of the tape's next so many pairs.
    Dot(u32),
}

#[derive(Default)]
pub struct Tape {
    pub constants: Vec<Integer>,
    pub operations: Vec<Operation>,
    pub pairs: Vec<[Slot; 2]>,
}

impl Tape {
    pub fn bytes(&self) -> usize {
        size_of_val(&self.operations[..]) + size_of_val(&self.pairs[..])
    }

    /// Drops what the outputs do not need, and renumbers them along with the rest.
    pub fn prune(&mut self, outputs: &mut [&mut Slot], budget: &Budget) -> Result<()> {
        let is_needed = self.needed_for(outputs.iter().map(|output| **output));
        budget.check()?;
        let new_slots = self.keep_only(&is_needed);
        for output in outputs {
            **output = new_slots[**output as usize];
        }
        Ok(())
    }

    /// For each operation, whether one of the outputs depends on it.
    fn needed_for(&self, outputs: impl Iterator<Item = Slot>) -> Vec<bool> {
        let mut is_needed = vec![false; self.operations.len()];
        outputs.for_each(|output| is_needed[output as usize] = true);
        let mut end = self.pairs.len();
        for (slot, operation) in self.operations.iter().enumerate().rev() {
            match *operation {
                Operation::Constant(_) => {}
                Operation::Inverse(of) => is_needed[of as usize] |= is_needed[slot],
                Operation::Dot(length) => {
                    end -= length as usize;
                    if is_needed[slot] {
                        for &factor in self.pairs[end..][..length as usize].as_flattened() {
                            is_needed[factor as usize] = true;
                        }
                    }
                }
            }
        }
        is_needed
    }

    /// Moves the needed operations to the front, and returns the slot that each of them now has.
    fn keep_only(&mut self, is_needed: &[bool]) -> Vec<Slot> {
        let mut new_slots = vec![ZERO; is_needed.len()];
        let mut operations_kept = 0;
        let mut pairs_kept = 0;
        let mut pairs = 0..0;
        for slot in 0..is_needed.len() {
            let mut operation = self.operations[slot];
            if let Operation::Dot(length) = operation {
                pairs = pairs.end..pairs.end + length as usize;
            }
            if !is_needed[slot] {
                continue;
            }
            match &mut operation {
                Operation::Constant(_) => {}
                Operation::Inverse(of) => *of = new_slots[*of as usize],
                Operation::Dot(_) => {
                    for at in pairs.clone() {
                        self.pairs[pairs_kept] = self.pairs[at].map(|of| new_slots[of as usize]);
                        pairs_kept += 1;
                    }
                }
            }
            self.operations[operations_kept] = operation;
            new_slots[slot] = operations_kept as Slot;
            operations_kept += 1;
        }
        self.operations.truncate(operations_kept);
        self.operations.shrink_to_fit();
        self.pairs.truncate(pairs_kept);
        self.pairs.shrink_to_fit();
        new_slots
    }
}

/// A tape, and its claim on the job's memory.
pub struct Recording {
    pub tape: Tape,
    pub memory: Reservation,
}

/// A residue, and the operation that made it.
#[derive(Clone, Copy)]
pub struct Recorded {
    pub residue: u64,
    pub slot: Slot,
}

#[derive(Default)]
pub struct RecordedSum {
    sum: WideSum,
    pairs: Vec<[Slot; 2]>,
}

pub struct Recorder<'a> {
    field: PrimeField,
    /// `None` once the recording has outgrown its room; the residues stay right.
    recording: RefCell<Option<Recording>>,
    trace: Trace<'a>,
    room: usize,
    reserved: Cell<usize>,
    /// Whether there is a recording, for the inner loops.
    is_recording: Cell<bool>,
}

impl<'a> Recorder<'a> {
    pub fn new(field: PrimeField, trace: Trace<'a>, room: usize, budget: &Budget) -> Self {
        let tape = Tape {
            constants: vec![0.into(), 1.into(), (-1).into()],
            operations: [ZERO, ONE, MINUS_ONE].map(Operation::Constant).into(),
            pairs: Vec::new(),
        };
        let recording = RefCell::new(Some(Recording { tape, memory: budget.reservation() }));
        // Slots are 32 bits wide, and each takes 8 bytes.
        Self {
            field,
            recording,
            trace,
            room: room.min(u32::MAX as usize),
            reserved: Cell::new(0),
            is_recording: Cell::new(true),
        }
    }

    /// The recording, or else the lessons, if that outgrew its room.
    pub fn finish(self) -> Result<Recording, Vec<Lesson>> {
        self.recording.into_inner().ok_or_else(|| self.trace.into_lessons())
    }

    fn record(&self, residue: u64, write: impl FnOnce(&mut Tape) -> Operation) -> Recorded {
        let mut recording = self.recording.borrow_mut();
        let Some(Recording { tape, memory }) = recording.as_mut().filter(|_| residue != 0) else {
            return Recorded { residue, slot: ZERO };
        };
        let slot = tape.operations.len() as Slot;
        let operation = write(tape);
        tape.operations.push(operation);
        if tape.bytes() > self.reserved.get() {
            self.reserved.set(tape.bytes() + tape.bytes() / 8);
            if tape.bytes() > self.room || memory.resize(self.reserved.get()).is_err() {
                *recording = None;
                self.is_recording.set(false);
            }
        }
        Recorded { residue, slot }
    }
}

impl Field for Recorder<'_> {
    type Elem = Recorded;
    type Sum = RecordedSum;

    fn integer(&self, value: &Integer) -> Recorded {
        self.record(self.field.integer(value), |tape| {
            tape.constants.push(value.clone());
            Operation::Constant(tape.constants.len() as u32 - 1)
        })
    }

    fn one(&self) -> Recorded {
        Recorded { residue: 1, slot: ONE }
    }

    fn minus_one(&self) -> Recorded {
        Recorded { residue: self.field.minus_one(), slot: MINUS_ONE }
    }

    fn inverse(&self, a: &Recorded) -> Recorded {
        self.record(self.field.inverse(&a.residue), |_| Operation::Inverse(a.slot))
    }

    fn is_zero(&self, a: &Recorded) -> bool {
        a.residue == 0
    }

    #[inline]
    fn add_product(&self, sum: &mut RecordedSum, a: &Recorded, b: &Recorded) {
        self.field.add_product(&mut sum.sum, &a.residue, &b.residue);
        if self.is_recording.get() {
            sum.pairs.push([a.slot, b.slot]);
        }
    }

    fn trace(&self) -> Option<&Trace<'_>> {
        Some(&self.trace)
    }

    fn take(&self, sum: &mut RecordedSum) -> Recorded {
        let residue = self.field.take(&mut sum.sum);
        let recorded = match sum.pairs[..] {
            [[ONE, slot] | [slot, ONE]] => Recorded { residue, slot },
            _ => self.record(residue, |tape| {
                tape.pairs.extend_from_slice(&sum.pairs);
                Operation::Dot(sum.pairs.len() as u32)
            }),
        };
        sum.pairs.clear();
        recorded
    }
}
