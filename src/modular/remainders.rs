//! Chinese remaindering.

use dashu_base::UnsignedAbs;
use dashu_int::{IBig, UBig};

use crate::field::{Arithmetic, SmallPrime};
use crate::integer::{div_rem, product};
use crate::{Control, Result};

/// A tree of products of distinct primes, which combines residues in quasi-linear time.
pub(crate) struct Remainders {
    product: UBig,
    node: Node,
}

enum Node {
    /// Each prime, the inverse there of the product of all other primes, and the product of the others in this leaf.
    Leaf(Vec<(SmallPrime, u32, u128)>),
    Branch(usize, Box<[Remainders; 2]>),
}

/// Sums over so many primes fit in 128 bits.
const LEAF_PRIMES: usize = 4;

fn times(a: &UBig, b: &UBig, control: &Control) -> Result<UBig> {
    product(a.as_ibig(), b.as_ibig(), control).map(IBig::unsigned_abs)
}

impl Remainders {
    pub(crate) fn new(primes: &[SmallPrime], control: &Control) -> Result<Self> {
        let mut tree = Self::multiply(primes, control)?;
        tree.invert(&UBig::ONE, control)?;
        Ok(tree)
    }

    pub(crate) fn modulus(&self) -> &UBig {
        &self.product
    }

    /// The number below the modulus that has these residues, one for each prime.
    pub(crate) fn combine(&self, residues: &[u32], control: &Control) -> Result<UBig> {
        Ok(self.weigh(residues, control)? % &self.product)
    }

    fn multiply(primes: &[SmallPrime], control: &Control) -> Result<Self> {
        if primes.len() <= LEAF_PRIMES {
            let product: u128 = primes.iter().map(|prime| u128::from(prime.modulus())).product();
            let leaf = primes.iter().map(|&prime| (prime, 0, product / u128::from(prime.modulus()))).collect();
            return Ok(Self { product: product.into(), node: Node::Leaf(leaf) });
        }
        let middle = (primes.len() / 2).next_multiple_of(LEAF_PRIMES);
        let halves = [Self::multiply(&primes[..middle], control)?, Self::multiply(&primes[middle..], control)?];
        let product = times(&halves[0].product, &halves[1].product, control)?;
        Ok(Self { product, node: Node::Branch(middle, Box::new(halves)) })
    }

    /// `others` is congruent to the product of the primes outside this node.
    fn invert(&mut self, others: &UBig, control: &Control) -> Result<()> {
        let others = div_rem(others, &self.product, control)?.1;
        match &mut self.node {
            Node::Leaf(leaf) => {
                for (prime, inverse, neighbours) in leaf {
                    let outside = prime.integer(others.as_ibig());
                    *inverse = prime.inv(&prime.mul(&outside, &prime.integer(&IBig::from(*neighbours))));
                }
            }
            Node::Branch(_, halves) => {
                let [left, right] = &mut **halves;
                left.invert(&times(&others, &right.product, control)?, control)?;
                right.invert(&times(&others, &left.product, control)?, control)?;
            }
        }
        Ok(())
    }

    fn weigh(&self, residues: &[u32], control: &Control) -> Result<UBig> {
        match &self.node {
            Node::Leaf(leaf) => {
                let terms = leaf.iter().zip(residues);
                let terms =
                    terms.map(|((prime, inverse, weight), value)| u128::from(prime.mul(value, inverse)) * weight);
                Ok(terms.sum::<u128>().into())
            }
            Node::Branch(middle, halves) => {
                let [left, right] = &**halves;
                let first = times(&left.weigh(&residues[..*middle], control)?, &right.product, control)?;
                Ok(first + times(&right.weigh(&residues[*middle..], control)?, &left.product, control)?)
            }
        }
    }
}
