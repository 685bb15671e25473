//! Progress that names the roots found so far.

use rug::Rational;

use crate::runtime::budget::Budget;

/// The largest roots say the most, and a line has room for about so many.
const SHOWN_ROOTS: usize = 12;

/// The roots descend. They come from one prime, and are not yet confirmed.
pub fn report_roots<'a>(
    budget: &Budget,
    stage: &'static str,
    roots: impl ExactSizeIterator<Item = &'a Rational>,
    done: usize,
    total: usize,
) {
    let count = roots.len();
    let shown: Vec<String> = roots.take(SHOWN_ROOTS).map(Rational::to_string).collect();
    let mut text = stage.to_owned();
    if count > 0 {
        text += &format!("; roots so far: {}", shown.join(", "));
    }
    if count > shown.len() {
        text += &format!(" and {} more", count - shown.len());
    }
    budget.report(text, done as u64, Some(total as u64));
}
