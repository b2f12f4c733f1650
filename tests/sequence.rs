//! The sequence solver at sizes past the reference's reach: algorithms, back ends and threads agree, and answers fit.

use recurra::sequence::{Algorithm, Answer, Problem, Synthesizer};
use recurra::tuning::Tuning;
use recurra::{Control, Field, Vector};

const FIELDS: [&str; 10] = [
    "GF(2)",
    "GF(3)",
    "GF(65521)",
    "GF(998244353)",
    "GF(2^31-1)",
    "GF(2^60-93)",
    "GF(2^64-59)",
    "GF(2^8)",
    "GF(3^5)",
    "GF(2^127-1)",
];

/// Noise, or a periodic stretch between runs of zeros and noise: each makes the profile jump in its own way.
fn troublesome(field: &Field, length: usize, rng: &mut fastrand::Rng) -> Vector {
    let bound = field.size().unwrap_or(9);
    let mut words: Vec<u64> = (0..length).map(|_| rng.u64(..bound)).collect();
    for _ in 0..rng.u8(..4) {
        let (end, period) = (rng.usize(..=length).max(rng.usize(..=length)), rng.usize(..=length / 4));
        for i in rng.usize(..=end) / rng.usize(1..9)..end {
            words[i] = if period > 0 && i >= period { words[i - period] } else { 0 };
        }
    }
    Vector::from_words(field, &words).unwrap()
}

fn solve(sequences: &[Vector], algorithm: Algorithm, threads: usize) -> Answer {
    let problem = Problem::new(sequences.to_vec()).with_algorithm(algorithm);
    let problem = if sequences.len() == 1 { problem.also(recurra::sequence::Want::Profile) } else { problem };
    problem.solve(&Control::new().with_threads(threads)).unwrap()
}

#[test]
fn algorithms_back_ends_and_threads_agree_on_one_sequence() {
    let mut rng = fastrand::Rng::with_seed(5);
    for name in FIELDS {
        let field: Field = name.parse().unwrap();
        let longest = if name == "GF(2)" {
            70_000
        } else if field.size().is_some() {
            4000
        } else {
            700
        };
        for tuning in Tuning::all() {
            for longest in [12, 150, if tuning.low_crossovers { longest / 8 } else { longest }] {
                let terms = [troublesome(&field, rng.usize(longest / 2..=longest), &mut rng)];
                let plain = solve(&terms, Algorithm::BerlekampMassey, 1);
                for (algorithm, threads) in [(Algorithm::HalfGcd, 1), (Algorithm::Auto, 2), (Algorithm::Norton, 1)] {
                    assert!(
                        tuning.apply(|| solve(&terms, algorithm, threads)) == plain,
                        "{name} {tuning:?} {algorithm:?}"
                    );
                }
            }
        }
    }
}

fn fits(answer: &Answer, terms: &Vector) -> bool {
    let (f, terms): (Vec<_>, Vec<_>) = (answer.minimal_polynomial.iter().collect(), terms.iter().collect());
    terms
        .windows(f.len())
        .all(|window| f.iter().zip(window).map(|(a, b)| a * b).reduce(|a, b| &a + &b).unwrap().is_zero())
}

#[test]
fn halves_agree_on_several_sequences() {
    let mut rng = fastrand::Rng::with_seed(6);
    for name in FIELDS.into_iter().chain(["QQ"]) {
        let field: Field = name.parse().unwrap();
        for tuning in Tuning::all() {
            let longest = if field.size().is_some() { 300 } else { 24 };
            let sequences: Vec<_> =
                (0..rng.u8(2..5)).map(|_| troublesome(&field, rng.usize(1..longest), &mut rng)).collect();
            let (plain, fast) = (
                solve(&sequences, Algorithm::BerlekampMassey, 1),
                tuning.apply(|| solve(&sequences, Algorithm::HalfGcd, 2)),
            );
            assert_eq!(
                (fast.linear_complexity, fast.unique),
                (plain.linear_complexity, plain.unique),
                "{name} {tuning:?}"
            );
            assert!(sequences.iter().all(|terms| fits(&fast, terms)), "{name} {tuning:?}");
        }
    }
}

#[test]
fn the_synthesizer_agrees_at_every_question() {
    let (mut rng, control) = (fastrand::Rng::with_seed(7), Control::new());
    for name in FIELDS.into_iter().chain(["QQ"]) {
        let field: Field = name.parse().unwrap();
        let mut synthesizer = Synthesizer::new(&field);
        for term in troublesome(&field, 90, &mut rng).iter() {
            synthesizer.push(&term).unwrap();
            if rng.u8(..5) == 0 {
                let answer = Tuning { low_crossovers: true, ..Tuning::default() }
                    .apply(|| synthesizer.answer(&control))
                    .unwrap();
                let mut whole = solve(std::slice::from_ref(synthesizer.terms()), Algorithm::Auto, 1);
                whole.profile = None;
                assert_eq!(answer, whole, "{name}");
            }
        }
    }
}

/// Every prime that is tried first sees a shorter recurrence, a longer one, or a vanishing denominator.
#[test]
fn unlucky_primes_change_nothing() {
    let unlucky = recurra::first_primes(0).take(12).map(|p| p.to_string()).collect::<Vec<_>>().join("*");
    let cases = [
        ("1, 1, 1, 1 + M", "[1,1,1,3]"),
        ("M, 1", "[1,1]"),
        ("1/(M), 1, M, (M)^2", "[1,1,1,1]"),
        ("1, 1, 1 + M, 0, 5, 7, 2, 1", "[1,1,2,2,3,3,4,4]"),
        ("1 + 1, 2 + M, 2 + 2*M, 2 + 3*M, 2 + 4*M", "[1,1,2,2,2]"),
    ];
    for (terms, profile) in cases {
        let mut sequence = Vector::new(&Field::rationals());
        terms.replace('M', &unlucky).split(',').for_each(|term| sequence.push_text(term).unwrap());
        let answer = solve(std::slice::from_ref(&sequence), Algorithm::Auto, 1);
        let plain = Problem::new(vec![sequence.clone()]).solve(&Control::new()).unwrap();
        assert_eq!(format!("{:?}", answer.profile.as_ref().unwrap()).replace(' ', ""), profile, "{terms}");
        assert!(fits(&answer, &sequence) && fits(&plain, &sequence), "{terms}");
        assert_eq!(plain.linear_complexity, answer.linear_complexity, "{terms}");
    }
}

/// Zeros between the terms leave a gap at every step of the profile.
#[test]
fn a_rational_profile_with_many_gaps() {
    let mut rng = fastrand::Rng::with_seed(9);
    let words: Vec<u64> = (0..60).map(|i| i % 2 * rng.u64(1..100)).collect();
    let [rational, modular] = ["QQ", "GF(2^61-1)"]
        .map(|name| solve(&[Vector::from_words(&name.parse().unwrap(), &words).unwrap()], Algorithm::Auto, 1).profile);
    assert_eq!(rational, modular);
}
