//! What one run of a computation learns for the runs at further primes: which rows of each
//! elimination matter (Traverso, "Gröbner trace algorithms"). Most rows reduce to zero.

use std::cell::{Cell, RefCell};

/// For each row of one elimination, whether the result depends on it.
pub type Lesson = Vec<bool>;

/// The lessons of a run's eliminations, in their sequence.
pub enum Trace<'a> {
    Learning(RefCell<Vec<Lesson>>),
    Following { lessons: &'a [Lesson], next: Cell<usize> },
}

impl<'a> Trace<'a> {
    pub fn learning() -> Self {
        Self::Learning(RefCell::default())
    }

    pub fn following(lessons: &'a [Lesson]) -> Self {
        Self::Following { lessons, next: Cell::new(0) }
    }

    /// Asked once as each elimination begins. Rows beyond the lesson's end are to be kept.
    pub fn next_lesson(&self) -> &'a [bool] {
        match self {
            Self::Learning(_) => &[],
            Self::Following { lessons, next } => {
                lessons.get(next.replace(next.get() + 1)).map_or(&[], |lesson| lesson)
            }
        }
    }

    /// Told once as each elimination ends. No other may have begun since it did.
    pub fn learn(&self, lesson: Lesson) {
        if let Self::Learning(lessons) = self {
            lessons.borrow_mut().push(lesson);
        }
    }

    pub fn into_lessons(self) -> Vec<Lesson> {
        match self {
            Self::Learning(lessons) => lessons.into_inner(),
            Self::Following { lessons, .. } => lessons.to_vec(),
        }
    }
}

/// Whether a row is to be kept.
pub fn matters(lesson: &[bool], row: usize) -> bool {
    lesson.get(row).is_none_or(|&matters| matters)
}
