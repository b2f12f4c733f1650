//! Products and quotients against their definitions, across every crossover and on every back end.

use super::*;
use crate::field::tests::{sample, sample_fields};
use crate::field::{Arithmetic, with_field};
use crate::tuning::Tuning;

fn plain_product<F: Arithmetic>(field: &F, a: &[F::Element], b: &[F::Element]) -> Vec<F::Element> {
    let mut product = vec![field.zero(); a.len() + b.len() + 5];
    a.iter().enumerate().for_each(|(i, c)| field.add_scaled(&mut product[i..], c, b));
    product
}

fn check<F: Convolution>(field: &F, longest: usize, rng: &mut fastrand::Rng) {
    let (a, b) = (sample(field, rng.usize(..longest), rng), sample(field, rng.usize(1..longest) >> rng.u8(..3), rng));
    let product = plain_product(field, &a, &b);
    assert_eq!(mul(field, &a, &b), trimmed(product.clone()));
    let end = rng.usize(..product.len());
    let range = rng.usize(..=end)..end;
    assert_eq!(mul_range(field, &a, &b, range.clone()), product[range]);

    let rest = sample(field, b.len(), rng);
    let divisor = [b, vec![field.one()]].concat();
    let mut dividend = plain_product(field, &a, &divisor);
    field.add_scaled(&mut dividend, &field.one(), &rest);
    assert_eq!(Modulus::new(field, &divisor).reduce(&dividend), trimmed(rest.clone()));
    assert_eq!(div_rem(field, &dividend, &divisor), (trimmed(a), trimmed(rest)));
}

#[test]
fn products_and_quotients_match_their_definitions() {
    let mut rng = fastrand::Rng::with_seed(3);
    for field in sample_fields() {
        let longest = if field.size().is_some_and(|size| size >> 21 == 0 || field.degree() == 1) { 700 } else { 70 };
        for tuning in Tuning::all() {
            for longest in [9, 40, longest] {
                tuning.apply(|| with_field!(field, |field| check(field, longest, &mut rng)));
            }
        }
    }
}

/// All coefficients at p - 1 make the largest sums, which the choice of primes must hold.
#[test]
fn long_products_of_the_largest_residues_are_exact() {
    for field in sample_fields().iter().filter(|field| field.size().is_some() && field.degree() == 1) {
        for tuning in Tuning::all().filter(|tuning| !tuning.low_crossovers) {
            with_field!(field, |field| {
                let a = vec![field.neg(&field.one()); 1 << 14];
                let expected = (0..2 * a.len() - 1).map(|i| field.integer(&(i.min(2 * a.len() - 2 - i) + 1).into()));
                assert!(tuning.apply(|| mul(field, &a, &a)).into_iter().eq(expected));
            });
        }
    }
}

#[test]
fn powers_of_x_and_common_divisors() {
    let (field, mut rng, control) =
        (&crate::field::SmallPrime::new(65521), fastrand::Rng::with_seed(4), Control::new());
    for degree in [0, 1, 5, 128, 129, 300] {
        let f = [sample(field, degree, &mut rng), vec![1]].concat();
        for exponent in [0, 1, 128, 1000] {
            let power = [vec![0; exponent], vec![1]].concat();
            assert_eq!(
                Modulus::new(field, &f).power_of_x(exponent as u64, &control).unwrap(),
                div_rem(field, &power, &f).1
            );
        }
        let (a, b) = (mul(field, &f, &[1, 2, 3]), mul(field, &f, &[4, 5]));
        let [gcd, u, v] = extended_gcd(field, &a, &b, &control).unwrap();
        let mut sum = plain_product(field, &u, &a);
        field.add_scaled(&mut sum, &1, &mul(field, &v, &b));
        assert_eq!((&gcd, &trimmed(sum)), (&f, &f));
    }
}
