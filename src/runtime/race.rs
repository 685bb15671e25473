//! Races a favourite method against a rival, where neither is always the faster.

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

/// The answer of whichever finishes first. The favourite runs without a break. The rival is called
/// with each allowance in turn, and gives `None` if that was not enough.
pub fn race<T: Send>(
    budget: &Budget,
    pace: Pace,
    favourite: impl FnOnce(&Budget) -> Result<T>,
    mut rival: impl FnMut(u64, &Budget) -> Result<Option<T>> + Send,
) -> Result<T> {
    let (favourites, rivals) = (budget.part(u64::MAX), budget.part(u64::MAX).quiet());
    let has_favourite_ended = AtomicBool::new(false);
    let chase = || {
        let mut allowance = pace.first_allowance;
        loop {
            let turn = (allowance - pace.first_allowance)
                .saturating_mul(pace.lead)
                .saturating_add(pace.head_start);
            while favourites.work_done() < turn && !has_favourite_ended.load(SeqCst) {
                thread::park_timeout(POLL);
            }
            rivals.check().ok()?;
            if let Some(answer) = rival(allowance, &rivals).ok()? {
                favourites.exhaust();
                return Some(answer);
            }
            // After a favourite that ran out of memory, the rival gets as much work as that had.
            if has_favourite_ended.load(SeqCst) && allowance > favourites.work_done() {
                return None;
            }
            allowance = allowance.saturating_mul(2);
        }
    };
    thread::scope(|scope| {
        let chaser = thread::Builder::new().spawn_scoped(scope, chase).map_err(Error::internal)?;
        let outcome =
            std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| favourite(&favourites)));
        if !matches!(&outcome, Ok(Err(error)) if error.code.is_exhaustion()) {
            rivals.exhaust();
        }
        has_favourite_ended.store(true, SeqCst);
        chaser.thread().unpark();
        match (outcome, chaser.join()) {
            (Err(panic), _) | (_, Err(panic)) => std::panic::resume_unwind(panic),
            (Ok(Err(_)), Ok(Some(answer))) => Ok(answer),
            (Ok(outcome), _) => outcome,
        }
    })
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
