//! The set of parameters with some verdict, as differences of closed sets.
//!
//! Such a set need not be one difference. Its first *layer* is its closure less the closure of what it
//! lacks there, and the next layers are those of the rest. All are read off the varieties' exceptions.

use super::descent::{Varieties, Verdict};
use crate::algebra::ideals::PolynomialRing;
use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::Result;

/// The varieties in `closure` less those in `boundary`, each by its number.
pub struct Layer {
    pub closure: Vec<usize>,
    pub boundary: Vec<usize>,
    /// Whether its closure is that of the whole set.
    pub is_first: bool,
}

pub struct Levels<'a> {
    varieties: &'a Varieties,
    /// For each variety, a bit for itself and for each that its exceptions lead to.
    below: Vec<rug::Integer>,
    ring: &'a PolynomialRing<'a>,
    budget: &'a Budget,
}

impl<'a> Levels<'a> {
    pub fn new(
        varieties: &'a Varieties,
        ring: &'a PolynomialRing<'a>,
        budget: &'a Budget,
    ) -> Result<Self> {
        let count = varieties.all.len();
        budget.reservation().grow(count * count / u8::BITS as usize)?;
        let mut below = vec![rug::Integer::new(); count];
        for (number, variety) in varieties.all.iter().enumerate().rev() {
            budget.spend(variety.exceptions.len() * cost::scan(count))?;
            let mut bits = rug::Integer::from(1) << number;
            variety.exceptions.iter().for_each(|&exception| bits |= &below[exception]);
            below[number] = bits;
        }
        Ok(Self { varieties, below, ring, budget })
    }

    /// They are disjoint and not empty, and the set is their union.
    pub fn layers(&self, is_in_set: impl Fn(&Verdict) -> bool) -> Result<Vec<Layer>> {
        let inside: Vec<bool> = self.varieties.all.iter().map(|v| is_in_set(&v.verdict)).collect();
        let mut layers = Vec::new();
        let mut range = self.varieties.components.clone();
        loop {
            let closure = self.largest(&range, |number| inside[number])?;
            if closure.is_empty() {
                return Ok(layers);
            }
            range = self.largest(&closure, |number| !inside[number])?;
            layers.push(Layer { closure, boundary: range.clone(), is_first: layers.is_empty() });
        }
    }

    /// The components of the closure of the wanted part of a range.
    fn largest(&self, range: &[usize], is_wanted: impl Fn(usize) -> bool) -> Result<Vec<usize>> {
        let all = &self.varieties.all;
        let within = range.iter().fold(rug::Integer::new(), |bits, &v| bits | &self.below[v]);
        self.budget.spend(all.len())?;
        let mut covered = rug::Integer::new();
        let mut largest: Vec<usize> = Vec::new();
        for number in (0..all.len()).filter(|&v| within.get_bit(v as u32) && is_wanted(v)) {
            if !covered.get_bit(number as u32) {
                covered |= &self.below[number];
                if !self.lies_in_any(number, &largest)? {
                    largest.push(number);
                }
            }
        }
        Ok(largest)
    }

    fn lies_in_any(&self, number: usize, others: &[usize]) -> Result<bool> {
        let variety = &self.varieties.all[number];
        for &other in others {
            let larger = &self.varieties.all[other];
            if other == number
                || larger.dimension > variety.dimension
                    && self.ring.includes(&variety.prime, &larger.prime)?
            {
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// For a layer of the set with one verdict. A larger variety's exceptions lead to one that holds a
    /// component of it and has its verdict. In a first layer, that can only be the component itself.
    pub fn lies_in_closure(&self, layer: &Layer, other: &Layer) -> Result<bool> {
        self.budget.spend(cost::LOOKUP * other.closure.len())?;
        for &number in &layer.closure {
            let is_reached = other.closure.iter().any(|&v| self.below[v].get_bit(number as u32));
            if !is_reached && (layer.is_first || !self.lies_in_any(number, &other.closure)?) {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
