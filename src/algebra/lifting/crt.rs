//! Chinese remaindering on a product tree, built once and used for many coefficients.

use rug::Integer;

use crate::algebra::fields::field::{inverse_mod, mul_mod, residue};

const MODULI_PER_LEAF: usize = 16;

pub struct Crt {
    modulus: Integer,
    moduli: usize,
    node: Node,
}

enum Node {
    Leaf(Vec<Factor>),
    Branch(Box<[Crt; 2]>),
}

struct Factor {
    modulus: u64,
    /// The inverse of the product of all the tree's other moduli.
    inverse: u64,
    /// The product of the leaf's other moduli.
    cofactor: Integer,
}

impl Crt {
    /// For pairwise coprime moduli below 2^63.
    pub fn new(moduli: &[u64]) -> Self {
        let mut tree = Self::multiply(moduli);
        tree.invert(&Integer::from(1));
        tree
    }

    pub fn modulus(&self) -> &Integer {
        &self.modulus
    }

    /// A number with these residues. It may exceed the modulus by a small factor.
    pub fn combine(&self, residues: &[u64]) -> Integer {
        match &self.node {
            Node::Leaf(factors) => {
                let mut sum = Integer::with_capacity(64 * (factors.len() + 1));
                for (factor, &residue) in factors.iter().zip(residues) {
                    sum += &factor.cofactor * mul_mod(residue, factor.inverse, factor.modulus);
                }
                sum
            }
            Node::Branch(halves) => {
                let [left, right] = &**halves;
                let (first, second) = residues.split_at(left.moduli);
                left.combine(first) * &right.modulus + &right.combine(second) * &left.modulus
            }
        }
    }

    fn multiply(moduli: &[u64]) -> Self {
        if moduli.len() > MODULI_PER_LEAF {
            let (first, second) = moduli.split_at(moduli.len() / 2);
            let halves = [Self::multiply(first), Self::multiply(second)];
            let modulus = Integer::from(&halves[0].modulus * &halves[1].modulus);
            return Self { modulus, moduli: moduli.len(), node: Node::Branch(Box::new(halves)) };
        }
        let product = moduli.iter().fold(Integer::from(1), |product, &modulus| product * modulus);
        let factor =
            |&modulus: &u64| Factor { modulus, inverse: 0, cofactor: (&product / modulus).into() };
        let node = Node::Leaf(moduli.iter().map(factor).collect());
        Self { modulus: product, moduli: moduli.len(), node }
    }

    /// `outside` is the product of the moduli outside this subtree, modulo those inside.
    fn invert(&mut self, outside: &Integer) {
        match &mut self.node {
            Node::Leaf(factors) => {
                for Factor { modulus, inverse, cofactor } in factors {
                    let others = residue(&Integer::from(outside * &*cofactor), *modulus);
                    *inverse = inverse_mod(others, *modulus);
                }
            }
            Node::Branch(halves) => {
                let [left, right] = &mut **halves;
                left.invert(&(Integer::from(outside * &right.modulus) % &left.modulus));
                right.invert(&(Integer::from(outside * &left.modulus) % &right.modulus));
            }
        }
    }
}
