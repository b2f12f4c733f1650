//! The fast routes against the plain walk, on tables larger than the reference can take.

use recurra::array::{Algorithm, Answer, Problem, Table, Verdict};
use recurra::tuning::Tuning;
use recurra::{Control, ErrorKind, Field, Limit, Order, Ring, Vector};

use crate::planted::{Exponentials, pascal, random, ring, table};

/// What every algorithm must agree on.
fn determined(mut answer: Answer) -> Answer {
    let mut evidence = answer.evidence.iter();
    answer.relations.retain(|_| evidence.next().unwrap().verdict != Verdict::Undetermined);
    answer.consistent &= answer.unique;
    answer
}

fn agreed(problem: &Problem, about: &str) -> Answer {
    let solve =
        |algorithm| problem.clone().with_algorithm(algorithm).solve(&Control::new().with_threads(2)).map(determined);
    let plain = solve(Algorithm::SweedlerTaylor).unwrap();
    for low_crossovers in [false, true] {
        for algorithm in [Algorithm::Auto, Algorithm::Sakata, Algorithm::SweedlerTaylor] {
            match (Tuning { backend: None, low_crossovers }).apply(|| solve(algorithm)) {
                Err(error) if error.kind() == ErrorKind::Unsupported && algorithm == Algorithm::Sakata => {}
                answer => assert_eq!(answer.unwrap(), plain, "{about}, {algorithm:?}, low crossovers {low_crossovers}"),
            }
        }
    }
    plain
}

#[test]
fn algorithms_agree_on_every_kind_of_table() {
    let fields = ["GF(2)", "GF(3)", "GF(16)", "GF(101)", "GF(2147483647)", "GF(2305843009213693951)", "QQ"];
    let fields = fields.map(|name| name.parse::<Field>().unwrap());
    for seed in 0..250 {
        let rng = &mut fastrand::Rng::with_seed(seed);
        let (field, dimension) = (&fields[rng.usize(..fields.len())], rng.choice([1, 2, 2, 2, 3]).unwrap());
        let order = match rng.u8(..6) {
            0 => Order::lex(dimension),
            1 => Order::weights(dimension, vec![(0..dimension).map(|_| rng.i64(1..4)).collect()]).unwrap(),
            2 => Order::grlex(dimension).with_precedence((0..dimension).rev().collect()).unwrap(),
            _ => Order::grevlex(dimension),
        };
        let reach = [0, 30, 14, 7][dimension] / if field.is_rationals() { 2 } else { 1 };
        let (source, noise) =
            (Exponentials::new(field, dimension, rng.usize(1..16), rng), rng.choice([0, 0, 2, 100]).unwrap());
        let (components, shape, periodic) = (rng.choice([1, 1, 1, 2, 3]).unwrap(), rng.u8(..4), rng.u8(..8) == 0);
        let vector = |_| {
            let mut draw = |_| rng.u32(1..=if periodic { 4 } else { reach });
            let (sides, last): (Vec<u32>, Vec<u32>) =
                ((0..dimension).map(&mut draw).collect(), (0..dimension).map(draw).collect());
            let last = recurra::Term::new(&last.iter().map(|i| i / 2).collect::<Vec<_>>(), 0);
            let is_known = |index: &[u32]| match shape {
                _ if periodic => index.iter().zip(&sides).all(|(i, side)| i < side),
                0 => index.iter().zip(&sides).all(|(i, side)| i < side),
                1 => index.iter().map(|i| i + 1).product::<u32>() <= 2 * sides[0] && index.iter().all(|&i| i < reach),
                2 => index.iter().sum::<u32>() <= sides[0],
                _ => {
                    order.compare(&recurra::Term::new(index, 0), &last).is_le() && index.iter().all(|&i| i < 2 * reach)
                }
            };
            let array = |_| {
                let own = source.reweighted(rng);
                table(field, dimension, is_known, |index| {
                    if rng.u8(..100) < noise { random(field, rng) } else { own.at(index) }
                })
            };
            (0..components).map(array).collect()
        };
        let vectors = (0..1 + seed % 3 / 2).map(vector).collect();
        agreed(
            &Problem::vectors(&ring(field, order.clone()), vectors).with_periodic(periodic),
            &format!("seed {seed}"),
        );
    }
}

#[test]
fn the_head_start_hands_over_at_any_degree() {
    // Over the small fields a singular block ends it early.
    for (seed, prime) in (0..).zip([2147483647, 65521, 31, 13]) {
        let (field, rng) = (&Field::prime(prime).unwrap(), &mut fastrand::Rng::with_seed(seed));
        let (source, degree) = (Exponentials::new(field, 2, 118 + 8 * seed as usize, rng), 33 + seed as u32);
        let triangle = |index: &[u32]| index[0] + index[1] <= degree;
        let ring =
            ring(field, Order::grlex(2).with_precedence(if seed % 2 == 0 { vec![0, 1] } else { vec![1, 0] }).unwrap());
        let planted = agreed(&Problem::new(&ring, table(field, 2, triangle, |index| source.at(index))), "exponentials");
        assert!(prime < 1000 || planted.consistent && planted.linear_complexity == source.0.len());
        assert!(!agreed(&Problem::new(&ring, table(field, 2, triangle, |_| random(field, rng))), "noise").consistent);
    }
}

#[test]
fn a_box_too_small_for_the_proposal_is_walked() {
    let (field, rng) = (&Field::prime(2147483647).unwrap(), &mut fastrand::Rng::with_seed(0));
    let source = Exponentials::new(field, 2, 105, rng);
    let entries = table(field, 2, |index| index.iter().all(|&i| i < 26), |index| source.at(index));
    let answer = agreed(&Problem::new(&Ring::standard(field, 2), entries), "a tight box");
    assert!(answer.consistent && answer.linear_complexity == 105);
}

#[test]
fn a_late_entry_that_breaks_the_pattern_is_noticed() {
    let (field, rng) = (&Field::prime(65521).unwrap(), &mut fastrand::Rng::with_seed(0));
    let source = Exponentials::new(field, 2, 5, rng);
    let shapes: [fn(&[u32]) -> bool; 2] = [|index| index[0] + index[1] < 30, |index| index[0].max(index[1]) < 30];
    for (is_known, odd) in shapes.into_iter().zip([[14, 15], [29, 29]]) {
        let entries =
            table(field, 2, is_known, |index| if index == odd { random(field, rng) } else { source.at(index) });
        let answer = Problem::new(&Ring::standard(field, 2), entries).solve(&Control::new()).unwrap();
        assert!(!(answer.unique && answer.consistent));
    }
}

#[test]
fn only_pascals_rule_is_confirmed() {
    let ring = Ring::standard(&Field::rationals(), 2);
    for side in 4..14 {
        let answer = Problem::new(&ring, pascal(side)).solve(&Control::new()).unwrap();
        let verdicts = answer.relations.iter().zip(&answer.evidence);
        let confirmed = verdicts.filter(|(_, evidence)| evidence.verdict == Verdict::Confirmed);
        assert_eq!(
            confirmed.map(|(relation, _)| ring.format(relation)).collect::<Vec<_>>(),
            ["x*y - y - 1"],
            "side {side}"
        );
        assert!(!answer.consistent);
    }
}

#[test]
fn shapes_and_limits_are_refused_with_their_cause() {
    let field = Field::prime(7).unwrap();
    let entries = |count| Vector::from_words(&field, &vec![1; count]).unwrap();
    let error = Table::ragged(&[vec![2], vec![2, 2], vec![2, 1, 2, 2]], entries(7)).unwrap_err();
    assert!(error.message().starts_with("row [1][1] has 2 entries but row [0][1] only 1"), "{error}");
    assert!(Table::new(&[usize::MAX, 2], entries(2)).is_err() && Table::new(&[], entries(1)).is_err());
    assert!(!Table::ragged(&[vec![2], vec![2, 0]], entries(2)).unwrap().is_box());
    assert!(Table::new(&[usize::MAX, 0], entries(0)).unwrap().is_empty());

    let rng = &mut fastrand::Rng::with_seed(0);
    let noise = table(&field, 2, |index| index[0] + index[1] < 20, |_| random(&field, rng));
    for algorithm in [Algorithm::Auto, Algorithm::Sakata, Algorithm::SweedlerTaylor] {
        let problem = Problem::new(&Ring::standard(&field, 2), noise.clone()).with_algorithm(algorithm);
        for limit in [Limit::Staircase, Limit::Size] {
            assert_eq!(problem.solve(&Control::new().with_limit(limit, 20)).unwrap_err().kind(), ErrorKind::Limit);
        }
        assert_eq!(problem.solve(&Control::new().with_cancellation(|| true)).unwrap_err().kind(), ErrorKind::Cancelled);
    }
}
