use dashu_int::{IBig, UBig};

use super::*;
use crate::multivariate::rational::{Fraction, Layout};
use crate::text::system::Text;
use crate::text::system::fraction;
use crate::tuning::Tuning;

/// Plants rational functions of `x`, `y`, `s` and `m`, and expects them back. Returns how many factors of several terms were found.
fn recover(prime: u64, texts: &[&str]) -> usize {
    let [plain, thrifty] = [Schedule::Plain, Schedule::Thrifty].map(|schedule| recover_by(schedule, prime, texts));
    assert_eq!(plain, thrifty);
    plain
}

fn recover_by(schedule: Schedule, prime: u64, texts: &[&str]) -> usize {
    let (control, names) = (Control::new(), ["x", "y", "s", "m"].map(String::from));
    let ring = PolyRing::new(names.len(), &prime.into(), &control);
    let planted: Vec<Fraction> =
        texts.iter().map(|&text| fraction(&Text::new(text, ""), &names, &ring).unwrap()).collect();
    let mut circuit = Circuit::new(ring.layout);
    let variables = circuit.variable_wires();
    let mut wire = |Fraction { numerator, denominator }: &Fraction| {
        let numerator = circuit.polynomial(ring.neg(numerator).terms().iter().cloned(), &variables);
        let denominator = circuit.polynomial(denominator.terms().iter().cloned(), &variables);
        let inverse = circuit.negated_inverse(denominator);
        circuit.product(numerator, inverse)
    };
    let outputs: Vec<Wire> = planted.iter().map(&mut wire).collect();
    let mut accept = |fractions: &Fractions, sampler: &mut Sampler| {
        let field = sampler.field();
        let point = sampler.point(&field, names.len());
        Ok(fractions.evaluate(ring.layout, &field, &point, &control)?
            == Program::new(&circuit, &outputs, &field).run(&point)?)
    };
    let mut sampler = Sampler::new(prime, &control).unwrap().with_schedule(schedule);
    let found = reconstruct(circuit.clone(), &outputs, &[2, 3], &ring, &mut sampler, &mut accept).unwrap();
    for (quotient, planted) in found.fractions.into_iter().zip(planted) {
        let divisor = ring.constant(IBig::from(quotient.divisor));
        let denominator = multiply(divisor, &found.factors, &quotient.powers, &ring).unwrap();
        assert_eq!(ring.coprime_fraction(quotient.numerator, denominator), planted);
    }
    found.factors.iter().filter(|factor| factor.len() > 1).count()
}

#[test]
fn finds_each_linear_factor_and_the_coprime_rest() {
    let texts = [
        "(x + y + s + 1)^9/(6*x*(2*x - y + 3)^2*(x^2 + 1))",
        "(x*m - 5)/((x + 1)*(x^2 + 1)*(x*s + y*m + 1)^3)",
        "7/3",
        "y^3*(2*x - y + 3)*(x*s + y*m + 1)*(x + s)/(5*(x + 1))",
    ];
    for tuning in Tuning::all() {
        assert_eq!(tuning.apply(|| recover(0, &texts)), 4);
    }
}

#[test]
fn restores_the_scale_of_homogeneous_functions() {
    recover(0, &["(x*s - y*m)^3/(s^5*(s - 4*m))", "s^2*x/(m*(x*s^2 + m^2))", "y"]);
}

#[test]
fn adds_primes_for_long_coefficients() {
    recover(0, &["(3^100*x - 1)^2/(7^40*(y + 10^30))", "x/(2^48 + 1)", "2^47*y + 1"]);
}

#[test]
fn primes_agree_on_linear_factors_with_middling_coefficients() {
    let factors: Vec<String> = (20..32).map(|bits| format!("(x + 3*2^{bits})")).collect();
    recover(0, &[&format!("y/({})", factors.join("*"))]);
}

#[test]
fn works_in_a_prime_field() {
    recover((1 << 31) - 1, &["(123456789*x + y)^40/((x^2 - 2)*(987654321*s + y))", "1/(x*y + m)"]);
}

#[test]
fn sums_of_extreme_residues_stay_exact() {
    let control = Control::new();
    let mut sampler = Sampler::new(0, &control).unwrap();
    let field = (0..50).map(|_| sampler.field()).max_by_key(WordPrime::modulus).unwrap();
    let mut circuit = Circuit::new(Layout::new(2));
    let output = circuit.sum(Some(0), &[[0, 1]; 27]);
    let half = field.modulus() / 2;
    for (x, y) in [(half, half), (half, half + 1), (half + 1, half + 1), (half - 1, 1)] {
        let expected = (UBig::from(x) * y * 27u8 + x) % field.modulus();
        for tuning in Tuning::all() {
            assert_eq!(tuning.apply(|| Program::new(&circuit, &[output], &field).run(&[x, y]).unwrap()), [expected]);
        }
    }
}
