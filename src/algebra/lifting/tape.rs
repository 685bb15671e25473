//! A recording of one modular run as a straight-line program.
//!
//! `Recorder` is a field: it computes modulo a prime and writes down every operation whose result
//! is not zero. The `Tape` then keeps only the operations that the answer depends on. Searches,
//! hashing and reductions to zero are all gone from it.

use std::cell::{Cell, RefCell};
use std::num::NonZeroU32;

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

    /// Keeps only what the outputs need, and gives each of them its register in place of its slot.
    ///
    /// It goes backwards. A result gets a register at its last use, which is met first, and frees it
    /// where it is made. One that has none by then is not needed.
    pub fn compile(self, outputs: &mut [&mut Slot], budget: &Budget) -> Result<Program> {
        let Self { constants, mut operations, mut pairs } = self;
        let mut registers = Registers::new(operations.len());
        outputs.iter_mut().for_each(|output| **output = registers.of(**output));
        let mut targets = Vec::new();
        let mut unread_pairs = pairs.len();
        let mut kept_pairs = pairs.len();
        let mut kept = operations.len();
        for slot in (0..operations.len()).rev() {
            let mut operation = operations[slot];
            let end = unread_pairs;
            if let Operation::Dot(length) = operation {
                unread_pairs -= length as usize;
            }
            let Some(target) = registers.release(slot) else { continue };
            if let Operation::Inverse(of) = &mut operation {
                *of = registers.of(*of);
            }
            budget.spend(1 + end - unread_pairs)?;
            for at in (unread_pairs..end).rev() {
                kept_pairs -= 1;
                pairs[kept_pairs] = pairs[at].map(|factor| registers.of(factor));
            }
            kept -= 1;
            operations[kept] = operation;
            targets.push(target);
        }
        operations.drain(..kept);
        operations.shrink_to_fit();
        pairs.drain(..kept_pairs);
        pairs.shrink_to_fit();
        targets.reverse();
        let tape = Self { constants, operations, pairs };
        Ok(Program { tape, targets, registers: registers.count as usize })
    }
}

/// A tape whose operands are registers, each of which holds one result after another.
pub struct Program {
    pub tape: Tape,
    /// For each operation, the register of its result.
    pub targets: Vec<Slot>,
    pub registers: usize,
}

impl From<Tape> for Program {
    /// With each slot as its own register.
    fn from(tape: Tape) -> Self {
        let registers = tape.operations.len();
        Self { tape, targets: (0..registers as Slot).collect(), registers }
    }
}

struct Registers {
    /// One more than the register.
    of_slot: Vec<Option<NonZeroU32>>,
    free: Vec<Slot>,
    count: Slot,
}

impl Registers {
    fn new(slots: usize) -> Self {
        Self { of_slot: vec![None; slots], free: Vec::new(), count: 0 }
    }

    #[inline]
    fn of(&mut self, slot: Slot) -> Slot {
        let number = self.of_slot[slot as usize].get_or_insert_with(|| {
            let register = self.free.pop().unwrap_or(self.count);
            self.count = self.count.max(register + 1);
            NonZeroU32::MIN.saturating_add(register)
        });
        number.get() - 1
    }

    fn release(&mut self, slot: usize) -> Option<Slot> {
        let register = self.of_slot[slot]?.get() - 1;
        self.free.push(register);
        Some(register)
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
