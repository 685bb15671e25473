//! The spectrum with its finer forms, and what is read off them.

use std::cmp::Ordering;
use std::collections::BTreeMap;

use rug::Rational;

use crate::algebra::roots::Roots;

/// Jordan blocks of one size, each with the spectral numbers `start`, `start` + 1, ... The
/// logarithm of the monodromy's unipotent part takes each to the next, and lowers its weight by 2.
#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Chain {
    pub start: Rational,
    pub length: u32,
    pub count: u32,
}

#[derive(Debug, PartialEq, Eq)]
pub struct SpectralPair {
    pub value: Rational,
    /// The weights of a Jordan block are centred on n - 1, whatever its eigenvalue.
    pub weight: u32,
}

/// As Singular lists them: by ascending value, and then by descending weight.
impl Ord for SpectralPair {
    fn cmp(&self, other: &Self) -> Ordering {
        self.value.cmp(&other.value).then(other.weight.cmp(&self.weight))
    }
}

impl PartialOrd for SpectralPair {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

#[derive(Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct JordanBlock {
    /// The eigenvalue is exp(2πi `turns`).
    pub turns: Rational,
    pub size: u32,
}

/// Spectral numbers lie between -1 and n - 1. The default is for a point that is not critical.
#[derive(Debug, Default, PartialEq)]
pub struct Spectra {
    variables: usize,
    chains: Vec<Chain>,
    tjurina: Roots,
}

impl Spectra {
    pub(super) fn new(variables: usize, mut chains: Vec<Chain>, mut tjurina: Roots) -> Self {
        chains.retain(|chain| chain.count > 0);
        chains.sort();
        tjurina.sort();
        Self { variables, chains, tjurina }
    }

    /// For f plus squares of new variables. Each adds 1/2 to the spectral numbers.
    pub(super) fn with_squares(mut self, squares: usize) -> Self {
        let shift = Rational::from((squares, 2));
        self.variables += squares;
        self.chains.iter_mut().for_each(|chain| chain.start += &shift);
        self.tjurina.iter_mut().for_each(|(value, _)| *value += &shift);
        self
    }

    /// Ascending.
    pub fn numbers(&self) -> Roots {
        numbers_of(&self.chains).into_iter().collect()
    }

    /// The numbers of the V-filtration on the Tjurina algebra, ascending.
    pub fn tjurina_numbers(&self) -> &Roots {
        &self.tjurina
    }

    pub fn pairs(&self) -> BTreeMap<SpectralPair, u32> {
        let mut pairs = BTreeMap::new();
        for Chain { start, length, count } in &self.chains {
            let highest = self.variables as u32 - 1 + length - 1;
            for step in 0..*length {
                let value = Rational::from(start + step);
                *pairs.entry(SpectralPair { value, weight: highest - 2 * step }).or_default() +=
                    count;
            }
        }
        pairs
    }

    pub fn jordan_blocks(&self) -> BTreeMap<JordanBlock, u32> {
        let mut blocks = BTreeMap::new();
        for Chain { start, length, count } in &self.chains {
            let block = JordanBlock { turns: start.clone().rem_floor(), size: *length };
            *blocks.entry(block).or_default() += count;
        }
        blocks
    }

    /// `None` stands for infinity.
    pub fn minimal_exponent(&self) -> Option<Rational> {
        self.chains.first().map(|least| Rational::from(&least.start + 1))
    }

    /// For a curve it is δ (Saito, "On the exponents and the geometric genus of an isolated
    /// hypersurface singularity").
    pub fn geometric_genus(&self) -> u32 {
        numbers_of(&self.chains).range(..=Rational::new()).map(|(_, count)| count).sum()
    }
}

pub fn numbers_of(chains: &[Chain]) -> BTreeMap<Rational, u32> {
    let mut numbers = BTreeMap::new();
    for Chain { start, length, count } in chains.iter().filter(|chain| chain.count > 0) {
        for step in 0..*length {
            *numbers.entry(Rational::from(start + step)).or_default() += count;
        }
    }
    numbers
}
