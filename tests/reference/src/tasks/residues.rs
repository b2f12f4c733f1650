//! Sequences modulo any number: the Hankel equations are solved in the integers, by Euclid's algorithm on rows.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, Zero};

pub struct Problem {
    pub modulus: BigInt,
    pub sequences: Vec<Vec<BigInt>>,
}

impl Problem {
    pub fn fits(&self, polynomial: &[BigInt]) -> bool {
        let value = |window: &[BigInt]| window.iter().zip(polynomial).map(|(a, b)| a * b).sum::<BigInt>();
        let mut windows = self.sequences.iter().flat_map(|terms| terms.windows(polynomial.len()));
        windows.all(|window| value(window).is_multiple_of(&self.modulus))
    }

    /// The least degree of a monic polynomial that fits: its leading coefficient adds nothing to the others' sums.
    pub fn linear_complexity(&self) -> usize {
        (0..).find(|&degree| self.sums(degree, degree) == self.sums(degree, degree + 1)).expect("a long one fits")
    }

    /// Whether different lower coefficients always give different sums.
    pub fn is_unique(&self, degree: usize) -> bool {
        self.sums(degree, degree) == self.modulus.pow(degree as u32)
    }

    /// How many values the equations of this degree take together, as the first `unknowns` coefficients vary.
    fn sums(&self, degree: usize, unknowns: usize) -> BigInt {
        let windows: Vec<&[BigInt]> = self.sequences.iter().flat_map(|terms| terms.windows(degree + 1)).collect();
        let mut rows: Vec<Vec<BigInt>> =
            (0..unknowns).map(|i| windows.iter().map(|window| window[i].mod_floor(&self.modulus)).collect()).collect();
        let mut count = BigInt::one();
        for column in 0..windows.len() {
            let mut pivot = vec![BigInt::zero(); windows.len()];
            pivot[column] = self.modulus.clone();
            for row in &mut rows {
                while !row[column].is_zero() {
                    let quotient = &pivot[column] / &row[column];
                    pivot.iter_mut().zip(&*row).for_each(|(a, b)| *a = (&*a - &quotient * b).mod_floor(&self.modulus));
                    std::mem::swap(&mut pivot, row);
                }
            }
            count *= &self.modulus / &pivot[column];
        }
        count
    }
}
