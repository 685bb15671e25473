//! Races a favourite method against a rival, where neither is always the faster.

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::thread;
use std::time::Duration;

use crate::runtime::budget::Budget;
use crate::runtime::error::{Error, Result};

const POLL: Duration = Duration::from_millis(1);

/// The rival starts when the favourite has done `head_start` work, and its allowance doubles from
/// `first_allowance`. For each unit that it adds, the favourite must first do `lead` more, which
/// bounds what a useless rival costs.
#[derive(Clone, Copy)]
pub struct Pace {
    pub head_start: u64,
    pub first_allowance: u64,
    pub lead: u64,
}

impl Pace {
    /// The work that the favourite does before the rival may try with this allowance.
    fn turn(&self, allowance: u64) -> u64 {
        (allowance - self.first_allowance).saturating_mul(self.lead).saturating_add(self.head_start)
    }
}

/// The answer of whichever finishes first. The favourite runs without a break. The rival is called
/// with each allowance in turn, and gives `None` if that was not enough.
pub fn race<T: Send>(
    budget: &Budget,
    pace: Pace,
    favourite: impl FnOnce(&Budget) -> Result<T>,
    mut rival: impl FnMut(u64, &Budget) -> Result<Option<T>> + Send,
) -> Result<T> {
    let mut favourites_answer = None;
    let mut rivals_answer = None;
    let outcome = Race::new(budget, pace).run(
        Box::new(|budget| favourite(budget).map(|answer| favourites_answer = Some(answer))),
        &mut |allowance, budget| {
            rivals_answer = rival(allowance, budget)?;
            Ok(rivals_answer.is_some())
        },
    );
    let answer = favourites_answer.or(rivals_answer);
    answer.ok_or_else(|| outcome.expect_err("a favourite without an answer has an error"))
}

type Favourite<'a> = Box<dyn FnOnce(&Budget) -> Result<()> + 'a>;
/// Says whether it has found the answer.
type Rival<'a> = dyn FnMut(u64, &Budget) -> Result<bool> + Send + 'a;

/// All of a race that does not depend on the answer's type, so that it is compiled once.
struct Race {
    pace: Pace,
    favourites_budget: Budget,
    rivals_budget: Budget,
    has_favourite_ended: AtomicBool,
}

impl Race {
    fn new(budget: &Budget, pace: Pace) -> Self {
        Self {
            pace,
            favourites_budget: budget.part(u64::MAX),
            rivals_budget: budget.part(u64::MAX).quiet(),
            has_favourite_ended: AtomicBool::new(false),
        }
    }

    /// The favourite's outcome, once both have stopped.
    fn run(&self, favourite: Favourite, rival: &mut Rival) -> Result<()> {
        thread::scope(|scope| {
            let chaser = thread::Builder::new().spawn_scoped(scope, || self.chase(rival));
            let chaser = chaser.map_err(Error::internal)?;
            let outcome = catch_unwind(AssertUnwindSafe(|| favourite(&self.favourites_budget)));
            if !matches!(&outcome, Ok(Err(error)) if error.code.is_exhaustion()) {
                self.rivals_budget.exhaust();
            }
            self.has_favourite_ended.store(true, SeqCst);
            chaser.thread().unpark();
            chaser.join().and(outcome).unwrap_or_else(|panic| resume_unwind(panic))
        })
    }

    /// A rival that fails just leaves the race.
    fn chase(&self, rival: &mut Rival) {
        let mut allowance = self.pace.first_allowance;
        loop {
            self.wait_for_favourite(self.pace.turn(allowance));
            match self.rivals_budget.check().and_then(|()| rival(allowance, &self.rivals_budget)) {
                Ok(true) => return self.favourites_budget.exhaust(),
                Ok(false) => {}
                Err(_) => return,
            }
            // After a favourite that ran out of memory, the rival gets as much work as that had.
            let has_had_as_much = allowance > self.favourites_budget.work_done();
            if has_had_as_much && self.has_favourite_ended.load(SeqCst) {
                return;
            }
            allowance = allowance.saturating_mul(2);
        }
    }

    fn wait_for_favourite(&self, work: u64) {
        while self.favourites_budget.work_done() < work && !self.has_favourite_ended.load(SeqCst) {
            thread::park_timeout(POLL);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const PACE: Pace = Pace { head_start: 1 << 16, first_allowance: 1 << 16, lead: 2 };

    fn work(units: u64, budget: &Budget) -> Result<u64> {
        (0..units / 1000).try_for_each(|_| budget.spend(1000)).map(|()| units)
    }

    #[test]
    fn the_method_that_can_finish_wins() {
        for (first, second) in [(u64::MAX, 1_000_000), (1_000_000, u64::MAX)] {
            let rival = |allowance, budget: &Budget| {
                budget.within(allowance, |budget| work(second, budget))
            };
            assert_eq!(
                race(&Budget::unlimited(), PACE, |budget| work(first, budget), rival),
                Ok(1_000_000)
            );
        }
    }
}
