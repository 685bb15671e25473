//! Newton polyhedra, by the double description method (Motzkin, Raiffa, Thompson and Thrall).

use std::collections::BTreeSet;

use rug::{Integer, Rational};

use crate::algebra::polynomials::monomial::Monomial;
use crate::runtime::budget::Budget;
use crate::runtime::cost;
use crate::runtime::error::Result;

/// About what a facet takes for each of its weights.
const WEIGHT_BYTES: usize = 4 * size_of::<Facet>();

/// A face, as a set of bits: first for the axes that are parallel to it, then for its points.
type Incidence = Integer;

/// The inequality `weights` · a ≥ `degree`.
pub struct Facet {
    pub weights: Vec<Integer>,
    degree: Integer,
    incidence: Incidence,
}

impl Facet {
    fn weight_of(&self, point: &[u32]) -> Integer {
        self.weights.iter().zip(point).map(|(weight, &e)| Integer::from(weight * e)).sum()
    }

    fn slack(&self, point: &[u32]) -> Integer {
        self.weight_of(point) - &self.degree
    }

    /// The c for which the form `monomial` dx lies on c times the facet.
    pub fn exponent_of(&self, monomial: &Monomial) -> Rational {
        let volume: Integer = self.weights.iter().sum();
        (self.weight_of(monomial) + volume, self.degree.clone()).into()
    }

    /// The combination of the two that passes through a point, which only the second excludes.
    fn through(point: &[u32], kept: &Self, lost: &Self, incidence: Incidence) -> Self {
        let (above, below) = (kept.slack(point), lost.slack(point));
        let combined = |a: &Integer, b: &Integer| Integer::from(b * &above) - a * &below;
        let mut weights: Vec<Integer> =
            kept.weights.iter().zip(&lost.weights).map(|(a, b)| combined(a, b)).collect();
        let mut degree = combined(&kept.degree, &lost.degree);
        let content = weights.iter().fold(degree.clone(), |content, weight| content.gcd(weight));
        weights.iter_mut().chain([&mut degree]).for_each(|entry| *entry /= &content);
        Self { weights, degree, incidence }
    }
}

/// Which faces are meant.
#[derive(Clone, Copy)]
pub enum Faces {
    Compact,
    /// With the whole polyhedron.
    All,
}

/// The convex hull of some monomials and their multiples.
pub struct Polyhedron {
    variables: usize,
    points: Vec<Monomial>,
    /// With the one at infinity.
    facets: Vec<Facet>,
}

impl Polyhedron {
    /// There must be a point.
    pub fn new(mut points: Vec<Monomial>, budget: &Budget) -> Result<Self> {
        points.sort_by_cached_key(|point| (point.degree(), point.clone()));
        points.dedup();
        let variables = points[0].len();
        let axes = (Integer::from(1) << variables) - 1u32;
        let wall = |i: usize| Facet {
            weights: Monomial::variable(variables, i).iter().map(|&e| e.into()).collect(),
            degree: points[0][i].into(),
            incidence: (axes.clone() ^ bit(i)) | bit(variables),
        };
        let mut facets: Vec<Facet> = (0..variables).map(wall).collect();
        let weights = vec![Integer::new(); variables];
        facets.push(Facet { weights, degree: (-1).into(), incidence: axes });
        let mut polyhedron = Self { variables, points, facets };
        for number in 1..polyhedron.points.len() {
            polyhedron.take_in(number, budget)?;
        }
        Ok(polyhedron)
    }

    fn take_in(&mut self, number: usize, budget: &Budget) -> Result<()> {
        let point = &self.points[number];
        let own = bit(self.variables + number);
        budget.spend(cost::RATIONAL * self.variables * self.facets.len())?;
        let slacks: Vec<Integer> = self.facets.iter().map(|facet| facet.slack(point)).collect();
        let with_slacks = || self.facets.iter().zip(&slacks);
        let mut new = Vec::new();
        let mut memory = budget.reservation();
        for (lost, _) in with_slacks().filter(|(_, slack)| **slack < 0) {
            for (kept, _) in with_slacks().filter(|(_, slack)| **slack > 0) {
                let common = Integer::from(&lost.incidence & &kept.incidence);
                if self.is_ridge(&common, budget)? {
                    memory.grow(WEIGHT_BYTES * self.variables)?;
                    new.push(Facet::through(point, kept, lost, common | &own));
                }
            }
        }
        for (mut facet, slack) in std::mem::take(&mut self.facets).into_iter().zip(slacks) {
            if slack == 0 {
                facet.incidence |= &own;
            }
            new.extend((slack >= 0).then_some(facet));
        }
        self.facets = new;
        Ok(())
    }

    /// Whether the face lies on no more than two facets.
    fn is_ridge(&self, face: &Incidence, budget: &Budget) -> Result<bool> {
        budget.spend(cost::ROW)?;
        if size(face) + 1 < self.variables {
            return Ok(false);
        }
        budget.spend(cost::ROW * self.facets.len())?;
        let holds = |facet: &&Facet| Integer::from(&facet.incidence & face) == *face;
        Ok(self.facets.iter().filter(holds).nth(2).is_none())
    }

    /// Those that part it from the origin.
    pub fn facets(&self) -> impl Iterator<Item = &Facet> {
        self.facets.iter().filter(|facet| facet.degree > 0)
    }

    /// The points on each face that has several, with the fewest first.
    pub fn supports(&self, which: Faces, budget: &Budget) -> Result<Vec<BTreeSet<&Monomial>>> {
        let n = self.variables;
        let whole = bit(n + self.points.len()) - 1u32;
        let mut faces = BTreeSet::from([whole.clone()]);
        let mut waiting = vec![whole];
        while let Some(face) = waiting.pop() {
            budget.spend(cost::RATIONAL * self.facets.len())?;
            for facet in &self.facets {
                let smaller = Integer::from(&face & &facet.incidence);
                if size(&Integer::from(&smaller >> n)) > 1 && faces.insert(smaller.clone()) {
                    waiting.push(smaller);
                }
            }
        }
        if let Faces::Compact = which {
            faces.retain(|face| face.is_divisible_2pow(n as u32));
        }
        let supports: BTreeSet<Integer> = faces.into_iter().map(|face| face >> n).collect();
        budget.spend(cost::ENTRY * supports.len() * self.points.len())?;
        let points_of = |bits: &Integer| {
            (0..).zip(&self.points).filter(|(at, _)| bits.get_bit(*at)).map(|(_, p)| p).collect()
        };
        let mut supports: Vec<BTreeSet<&Monomial>> = supports.iter().map(points_of).collect();
        supports.sort_by_key(BTreeSet::len);
        Ok(supports)
    }
}

fn bit(number: usize) -> Integer {
    Integer::from(1) << number
}

fn size(set: &Incidence) -> usize {
    set.count_ones().unwrap_or_default() as usize
}
