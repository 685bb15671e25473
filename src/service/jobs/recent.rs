//! Small requests that were read lately. Reading is most of what it costs to answer one from the cache.

use std::collections::HashMap;
use std::sync::{Mutex, MutexGuard, PoisonError};

use crate::tasks::{Kind, Prepared};

/// Of a body, and again of what it was read as.
const MAX_BYTES: usize = 4 << 10;
/// When there are so many, all are forgotten.
const MAX_REQUESTS: usize = 1024;

#[derive(PartialEq, Eq, Hash)]
pub struct Spelling {
    kind: &'static str,
    body: Vec<u8>,
}

impl Spelling {
    pub fn if_small(kind: &Kind, body: &[u8]) -> Option<Self> {
        (body.len() <= MAX_BYTES).then(|| Self { kind: kind.name, body: body.to_vec() })
    }
}

#[derive(Default)]
pub struct RecentRequests(Mutex<HashMap<Spelling, Prepared>>);

impl RecentRequests {
    fn all(&self) -> MutexGuard<'_, HashMap<Spelling, Prepared>> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn find(&self, spelling: &Spelling) -> Option<Prepared> {
        self.all().get(spelling).cloned()
    }

    pub fn keep(&self, spelling: Spelling, request: &Prepared) {
        let notes: usize = request.notes.iter().map(String::len).sum();
        if request.input.len() + request.problem.len() + notes > MAX_BYTES {
            return;
        }
        let mut all = self.all();
        if all.len() == MAX_REQUESTS {
            all.clear();
        }
        all.insert(spelling, request.clone());
    }
}
