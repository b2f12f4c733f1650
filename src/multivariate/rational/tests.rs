use dashu_int::{IBig, UBig};

use super::{Poly, PolyRing};
use crate::Control;
use crate::tuning::Tuning;

const VARIABLES: usize = 4;

/// Runs `test` in each kind of characteristic, with each size of window.
fn in_every_ring(test: impl Fn(&PolyRing, &mut fastrand::Rng)) {
    let control = Control::new();
    for characteristic in [0, 2, 3, 43, 1031, 32003, (1 << 61) - 1, (1u128 << 89) - 1] {
        let (ring, mut rng) = (PolyRing::new(VARIABLES, &UBig::from(characteristic), &control), control.random());
        for low_crossovers in [false, true] {
            Tuning { backend: None, low_crossovers }.apply(|| (0..20).for_each(|_| test(&ring, &mut rng)));
        }
    }
}

fn random(ring: &PolyRing, rng: &mut fastrand::Rng) -> Poly {
    let (degrees, bits) = ([(); VARIABLES].map(|()| rng.u32(..4)), [0, 0, 55, 140][rng.usize(..4)]);
    let terms = (0..rng.usize(1..14)).map(|_| {
        let monomial = ring.layout.pack(&degrees.map(|degree| rng.u32(..=degree))).unwrap();
        (monomial, (IBig::from(rng.i8(..)) << bits) + 1)
    });
    Some(ring.collect(terms.collect())).filter(|poly| !poly.is_zero()).unwrap_or_else(Poly::one)
}

#[test]
fn products_are_sums_of_products_of_terms_and_divide_back() {
    in_every_ring(|ring, rng| {
        let (a, b) = (random(ring, rng), random(ring, rng));
        let pairs = a.terms().iter().flat_map(|(m, x)| b.terms().iter().map(move |(n, y)| (m + n, x * y)));
        let product = ring.mul(&a, &b).unwrap();
        assert_eq!(product, ring.collect(pairs.collect()));
        assert_eq!(ring.divide(&product, &b).unwrap(), Some(a.clone()));
        let other = ring.add(&product, &random(ring, rng));
        assert!(ring.divide(&other, &b).unwrap().is_none_or(|quotient| ring.mul(&quotient, &b).unwrap() == other));
    });
}

#[test]
fn gcds_hold_the_planted_factor_and_no_more() {
    in_every_ring(|ring, rng| {
        let (common, a) = (ring.mul(&random(ring, rng), &random(ring, rng)).unwrap(), random(ring, rng));
        let coprime = ring.add(&ring.mul(&a, &random(ring, rng)).unwrap(), &Poly::one());
        if coprime.is_zero() {
            return;
        }
        let (a, b) = (ring.mul(&a, &common).unwrap(), ring.mul(&coprime, &common).unwrap());
        let (gcd, a_rest, b_rest) = ring.cofactors(&a, &b).unwrap();
        assert!(ring.divide(&common, &gcd).unwrap().unwrap().is_constant());
        assert!(ring.divide(&gcd, &common).unwrap().is_some());
        assert_eq!((ring.mul(&gcd, &a_rest).unwrap(), ring.mul(&gcd, &b_rest).unwrap()), (a, b));
    });
}

#[test]
fn shifts_respect_products() {
    in_every_ring(|ring, rng| {
        let (a, b, by) = (random(ring, rng), random(ring, rng), [1, -2, 0]);
        let shift = |a: &Poly| ring.shift(a, &by).unwrap();
        assert_eq!(shift(&ring.mul(&a, &b).unwrap()), ring.mul(&shift(&a), &shift(&b)).unwrap());
        assert_eq!(shift(&ring.variable(1)), ring.add(&ring.variable(1), &ring.constant((-2).into())));
    });
}

#[test]
fn linear_factors_are_split_off() {
    in_every_ring(|ring, rng| {
        let mut linear = || {
            let variables = (0..VARIABLES).map(|variable| (ring.layout.power(variable, 1), rng.i8(-2..3).into()));
            ring.collect(variables.chain([(0, IBig::ONE)]).collect())
        };
        let (a, b, c) = (linear(), linear(), linear());
        let product = [&a, &a, &b, &c].iter().fold(Poly::one(), |product, factor| ring.mul(&product, factor).unwrap());
        let (unit, factors) = ring.factors(&product).unwrap();
        let powers = factors.iter().flat_map(|(factor, count)| vec![factor; *count as usize]);
        assert_eq!(powers.fold(ring.constant(unit), |product, factor| ring.mul(&product, factor).unwrap()), product);
        if ring.modulus().is_none() {
            let mut terms = factors.iter().flat_map(|factor| factor.0.terms());
            assert!(terms.all(|term| ring.layout.exponents(term.0).sum::<u32>() < 2));
        }
    });
}
