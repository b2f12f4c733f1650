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
    let control = &Control::new();
    let product = plain_product(field, &a, &b);
    assert_eq!(mul(field, &a, &b, control).unwrap(), trimmed(product.clone()));
    let end = rng.usize(..product.len());
    let range = rng.usize(..=end)..end;
    assert_eq!(mul_range(field, &a, &b, range.clone(), control).unwrap(), product[range]);

    let rest = sample(field, b.len(), rng);
    let divisor = [b, vec![field.one()]].concat();
    let mut dividend = plain_product(field, &a, &divisor);
    field.add_scaled(&mut dividend, &field.one(), &rest);
    assert_eq!(
        Modulus::new(field, &divisor, control).unwrap().reduce(&dividend, control).unwrap(),
        trimmed(rest.clone())
    );
    assert_eq!(div_rem(field, &dividend, &divisor, control).unwrap(), (trimmed(a), trimmed(rest)));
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
                assert!(tuning.apply(|| mul(field, &a, &a, &Control::new()).unwrap()).into_iter().eq(expected));
            });
        }
    }
}

#[test]
fn powers_of_x_are_remainders() {
    let field = &crate::field::SmallPrime::new(65521);
    let control = &Control::new();
    let mut rng = fastrand::Rng::with_seed(4);
    for degree in [0, 1, 5, 128, 129, 300] {
        let f = [sample(field, degree, &mut rng), vec![1]].concat();
        let modulus = Modulus::new(field, &f, control).unwrap();
        for exponent in [0, 1, 128, 1000] {
            let power = [vec![0; exponent], vec![1]].concat();
            assert_eq!(
                modulus.power_of_x(exponent as u64, control).unwrap(),
                div_rem(field, &power, &f, control).unwrap().1
            );
        }
    }
}

/// Multiples of a common factor, with runs of zeros that make long quotients, against Euclid's algorithm.
fn check_gcd<F: Convolution>(field: &F, longest: usize, rng: &mut fastrand::Rng) {
    let control = &Control::new();
    let mut gappy = || {
        let mut a = sample(field, rng.usize(..longest), rng);
        let end = rng.usize(..=a.len());
        if rng.bool() {
            a[rng.usize(..=end)..end].fill(field.zero());
        }
        a
    };
    let common = gappy();
    let [a, b] = [gappy(), gappy()].map(|cofactor| trimmed(plain_product(field, &common, &cofactor)));
    let mut expected = short::extended_gcd(field, a.clone(), b.clone(), control).unwrap();
    if let Some(scale) = expected[0].last().map(|leading| field.inv(leading)) {
        expected.iter_mut().for_each(|polynomial| field.scale(polynomial, &scale));
    }
    assert_eq!(gcd(field, &a, &b, control).unwrap(), expected[0], "{a:?} and {b:?}");
    assert_eq!(extended_gcd(field, &a, &b, control).unwrap(), expected, "{a:?} and {b:?}");
}

#[test]
fn common_divisors_match_euclids() {
    let mut rng = fastrand::Rng::with_seed(5);
    for field in sample_fields().iter().filter(|field| !field.is_rationals()) {
        let longest = if field.size().is_some_and(|size| size >> 21 == 0 || field.degree() == 1) { 700 } else { 30 };
        for tuning in Tuning::all() {
            for longest in [4, 6, 9, 12, 20, longest] {
                tuning.apply(|| with_field!(field, |field| check_gcd(field, longest, &mut rng)));
            }
        }
    }
}

/// One field for each set of kernels, at sizes that are quick under emulation.
#[test]
fn kernels_multiply_divide_and_find_gcds() {
    let mut rng = fastrand::Rng::with_seed(6);
    for name in ["2", "65521", "998244353", "2^31-1", "2^60-93", "2^64-59", "2^127-1", "2^8"] {
        let field = crate::Field::parse(&format!("GF({name})"), None, &Control::new()).unwrap();
        let longest = if name == "2" { 2000 } else { 300 };
        for tuning in Tuning::all().filter(|tuning| tuning.low_crossovers) {
            with_field!(field, |field| tuning.apply(|| check(field, longest, &mut rng)));
            with_field!(field, |field| tuning.apply(|| check_gcd(field, longest / 10, &mut rng)));
        }
    }
}

/// The same sums by the estimate and by primes alone, for the last primes at which each number of primes is used.
#[test]
fn estimates_hold_at_the_edge_of_their_bound() {
    let mut rng = fastrand::Rng::with_seed(7);
    let is_prime = |p: &u64| crate::field::is_prime_word(*p);
    for capacity in [64, 1 << 13] {
        for bits in [12, 14, 15, 16, 17, 18, 38, 39, 40, 41, 42, 62, 63] {
            let field = &crate::field::WordPrime::new((1..1 << bits).rev().find(is_prime).unwrap());
            let multiplier = field.multiplier(2);
            let exact = multiplier.transform(capacity).unwrap();
            let Some(estimated) = exact.negacyclic(capacity) else { continue };
            for spread in [1, 2, field.modulus()] {
                let a: Vec<u64> = (0..capacity).map(|_| field.modulus() - 1 - rng.u64(..spread)).collect();
                let doubled_square = |transform: &dyn Transform<u64>, capacity| {
                    let spectrum = transform.forward(&a, capacity);
                    transform.inverse(&[(&spectrum, &spectrum); 2], capacity, 0..capacity)
                };
                let whole = doubled_square(exact, 2 * capacity);
                let wrapped: Vec<u64> = (0..capacity).map(|i| field.sub(&whole[i], &whole[capacity + i])).collect();
                assert!(doubled_square(estimated, capacity) == wrapped, "{bits} bits");
            }
        }
    }
}

#[test]
fn long_products_fail_at_the_deadline() {
    let field = &crate::field::SmallPrime::new(65521);
    let control = &Control::new().with_timeout(std::time::Duration::ZERO);
    let a = vec![1; 1 << 14];
    assert!(mul(field, &a, &a, control).is_err());
    assert!(div_rem(field, &a, &a[..100], control).is_err());
    assert!(gcd(field, &a, &a[1..], control).is_err());
}

#[test]
fn a_refusal_of_memory_is_an_error() {
    let field = &crate::field::SmallPrime::new(65521);
    let control = &Control::new();
    let too_many = usize::MAX / 64;
    assert_eq!(mul_range(field, &[1], &[1], 0..too_many, control).unwrap_err().kind(), crate::ErrorKind::Limit);
    assert_eq!(inverse_series(field, &[1], too_many, control).unwrap_err().kind(), crate::ErrorKind::Limit);
}
