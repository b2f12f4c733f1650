//! One test of the axioms, which every field passes on every back end.

use super::*;
use crate::tuning::Tuning;

/// A field of every kind, and at the edges of each kind.
pub(crate) fn sample_fields() -> Vec<Field> {
    let plain = "QQ GF(2) GF(3) GF(65521) GF(998244353) GF(2^31-1) GF(2^31+11) GF(2^49-81) GF(2^60-93) GF(2^64-59) \
                 GF(2^64+13) GF(2^127-1) GF(2^128-159) GF(2^130-5) GF(2^255-19) GF(2^256-189) GF(2^521-1) \
                 GF(4) GF(2^8) GF(2^17) GF(3^5) GF(31^2)";
    let large = [("GF(2^128)", "a^128+a^7+a^2+a+1"), ("GF(2^23)", "a^23+a^5+1"), ("GF((2^61-1)^2)", "a^2+1")];
    let named =
        plain.split_whitespace().map(|name| (name, None)).chain(large.map(|(name, modulus)| (name, Some(modulus))));
    named.map(|(name, modulus)| Field::parse(name, modulus, &Control::new()).unwrap()).collect()
}

/// Random elements, among them many of 0, 1 and -1.
pub(crate) fn sample<F: Arithmetic>(field: &F, count: usize, rng: &mut fastrand::Rng) -> Vec<F::Element> {
    (0..count)
        .map(|_| if rng.u8(..4) == 0 { field.integer(&rng.i8(-1..=1).into()) } else { field.random(rng) })
        .collect()
}

fn check_axioms<F: Arithmetic>(field: &F, rng: &mut fastrand::Rng) {
    for triple in sample(field, 90, rng).chunks(3) {
        let [a, b, c] = triple else { unreachable!() };
        assert_eq!(field.add(a, b), field.add(b, a));
        assert_eq!(field.mul(a, b), field.mul(b, a));
        assert_eq!(field.add(&field.add(a, b), c), field.add(a, &field.add(b, c)));
        assert_eq!(field.mul(&field.mul(a, b), c), field.mul(a, &field.mul(b, c)));
        assert_eq!(field.mul(a, &field.add(b, c)), field.add(&field.mul(a, b), &field.mul(a, c)));
        assert_eq!(&field.add(&field.sub(a, b), b), a);
        assert_eq!(&field.mul(&field.add(a, &field.zero()), &field.one()), a);
        assert!(field.is_zero(a) || field.mul(a, &field.inv(a)) == field.one());
        assert!(field.size().is_none_or(|size| field.pow(a, &size) == *a));
    }
    assert!(field.is_zero(&field.integer(field.characteristic().as_ibig())));
    for length in [0, 1, 7, 8, 15, 16, 17, 33, 100] {
        let (x, y, c) = (sample(field, length, rng), sample(field, length, rng), field.random(rng));
        assert_eq!(
            field.dot(&x, &y),
            x.iter().zip(&y).fold(field.zero(), |sum, (x, y)| field.add(&sum, &field.mul(x, y)))
        );
        let (mut scaled, mut added) = (x.clone(), y.clone());
        field.scale(&mut scaled, &c);
        field.add_scaled(&mut added, &c, &x);
        assert!(scaled.iter().eq(&x.iter().map(|x| field.mul(&c, x)).collect::<Vec<_>>()));
        assert_eq!(added, y.iter().zip(&scaled).map(|(y, x)| field.add(y, x)).collect::<Vec<_>>());
    }
}

#[test]
fn every_field_satisfies_the_axioms() {
    let mut rng = fastrand::Rng::with_seed(1);
    for field in sample_fields() {
        for tuning in Tuning::all().filter(|tuning| !tuning.low_crossovers) {
            tuning.apply(|| with_field!(field, |field| check_axioms(field, &mut rng)));
        }
    }
}

#[test]
fn pseudoprimes_and_reducible_moduli_are_refused() {
    let strong_pseudoprimes =
        ["2047", "3215031751", "3825123056546413051", "318665857834031151167461", "3317044064679887385961981"];
    for size in strong_pseudoprimes.into_iter().chain(["0", "1", "-7", "561", "6^3", "2^67-1", "7/2"]) {
        assert!(format!("GF({size})").parse::<Field>().is_err(), "{size}");
    }
    let reducible =
        [("GF(16)", "(a^2+a+1)^2"), ("GF(2^6)", "(a^3+a+1)*(a^3+a^2+1)"), ("GF(5^2)", "a^2+1"), ("GF(2^40)", "a^40+1")];
    for (name, modulus) in reducible {
        assert!(Field::parse(name, Some(modulus), &Control::new()).unwrap_err().message().contains("irreducible"));
    }
}

#[test]
fn default_moduli_are_conways() {
    let known = [
        ("GF(2^8)", "a^8 + a^4 + a^3 + a^2 + 1"),
        ("GF(2^16)", "a^16 + a^5 + a^3 + a^2 + 1"),
        ("GF(2^20)", "a^20 + a^10 + a^9 + a^7 + a^6 + a^5 + a^4 + a + 1"),
        ("GF(9)", "a^2 + 2*a + 2"),
        ("GF(3^6)", "a^6 + 2*a^4 + a^2 + 2*a + 2"),
        ("GF(7^3)", "a^3 + 6*a^2 + 4"),
    ];
    for (name, modulus) in known {
        assert_eq!(name.parse::<Field>().unwrap().modulus().unwrap(), modulus);
    }
}

#[test]
fn bits_survive_packing() {
    for length in [0, 1, 63, 64, 65, 200] {
        let bits = sample(&Binary, length, &mut fastrand::Rng::with_seed(2));
        assert_eq!(unpack_bits(&pack_bits(&bits), length), bits);
    }
}
