//! Far entries against closed forms.

use recurra::tuning::Tuning;
use recurra::{Control, Field, Ring, Vector, array, extend, run};

use crate::planted::{Exponentials, pascal, random, table};

/// The values that a request gives, or the kind of its error.
fn values(keys: &str) -> String {
    let response = run(&format!(r#"{{"task":"extend",{keys}}}"#));
    let values = response.json.trim_start_matches(r#"{"values":"#).trim_end_matches('}').replace('"', "");
    response.error.map_or(values, |error| error.kind().name().into())
}

#[test]
fn far_entries_of_exponentials() {
    let control = Control::new();
    for (seed, name) in (0..36).zip(["GF(2)", "GF(9)", "GF(998244353)", "GF(2305843009213693951)"].into_iter().cycle())
    {
        let (field, rng): (&Field, _) = (&name.parse().unwrap(), &mut fastrand::Rng::with_seed(seed));
        let (dimension, components) = (1 + seed as usize % 3, rng.usize(1..3));
        let source = Exponentials::new(field, dimension, rng.usize(1..6), rng);
        let sources: Vec<_> = (0..components).map(|_| source.reweighted(rng)).collect();
        let known =
            |own: &Exponentials| table(field, dimension, |index| index.iter().sum::<u32>() < 12, |index| own.at(index));
        let problem =
            array::Problem::vectors(&Ring::standard(field, dimension), vec![sources.iter().map(known).collect()]);
        let problem = extend::Problem::from_answer(&problem, &problem.solve(&control).unwrap(), 0).unwrap();

        let mut coordinate = || [0, 3, rng.u64(..60), rng.u64(..1 << 63), 1 << 63][rng.usize(..5)];
        let mut scattered: Vec<Vec<u64>> = (0..8).map(|_| (0..dimension).map(|_| coordinate()).collect()).collect();
        scattered.push(scattered[0].clone());
        let (start, extents) = (&[1 << 40, 5, 1 << 50][..dimension], vec![3; dimension]);
        let corner = |k: u64| (0..dimension).map(|i| start[i] + k / 3u64.pow((dimension - 1 - i) as u32) % 3).collect();
        let block = (0..3u64.pow(dimension as u32)).map(corner).collect();
        for (problem, indices) in
            [(problem.clone().at(scattered.clone()), scattered), (problem.block(start, &extents), block)]
        {
            for low_crossovers in [false, true] {
                let answer = (Tuning { backend: None, low_crossovers }).apply(|| problem.solve(&control)).unwrap();
                assert_eq!(answer.warning, None);
                for (values, own) in answer.values.iter().zip(&sources) {
                    assert!(values.iter().eq(indices.iter().map(|index| own.at(index))), "seed {seed}");
                }
            }
        }
    }
}

#[test]
fn a_long_run_of_terms_obeys_the_recurrence() {
    let field = Field::prime(1000003).unwrap();
    let words = |words: &[u64]| Vector::from_words(&field, words).unwrap();
    let problem = extend::Problem::sequence(&words(&[1000002, 1000002, 1]), &words(&[0, 1]));
    let terms = problem.block(&[0], &[10000]).solve(&Control::new()).unwrap().values[0].to_words().unwrap();
    assert!(terms[..2] == [0, 1] && terms.windows(3).all(|three| (three[0] + three[1]) % 1000003 == three[2]));
}

#[test]
fn a_lone_far_term_is_the_first_of_its_run() {
    let (control, low) = (Control::new(), Tuning { backend: None, low_crossovers: true });
    for name in ["GF(2)", "GF(9)", "GF(256)", "GF(998244353)", "GF(2147483647)", "GF(2305843009213693951)"] {
        let (field, rng): (&Field, _) = (&name.parse().unwrap(), &mut fastrand::Rng::with_seed(0));
        for order in [7, 16, 31] {
            let [mut recurrence, mut terms] = [Vector::new(field), Vector::new(field)];
            for _ in 0..order {
                recurrence.push(&random(field, rng)).and_then(|()| terms.push(&random(field, rng))).unwrap();
            }
            recurrence.push_word(1).unwrap();
            let (problem, start) = (extend::Problem::sequence(&recurrence, &terms), rng.u64(1000..1 << 24));
            let first = |count| problem.clone().block(&[start], &[count]).solve(&control).unwrap().values[0].get(0);
            assert_eq!(low.apply(|| first(1)), first(2), "{name}, order {order}");
        }
    }
}

#[test]
fn rational_terms_are_refused_only_if_they_grow() {
    let far = |relation: &str, terms: &str| {
        values(&format!(r#""relations":["{relation}"],"array":{terms},"at":[[1000000000000000000]]"#))
    };
    assert_eq!(far("x^2 - x - 1", "[0,1]"), "limit");
    assert_eq!(far("2*x - 1", "[1]"), "limit");
    assert_eq!(far("(x - 1)^3", "[0,1,4]"), format!("[1{}]", "0".repeat(36)));
    assert_eq!(far("x^2 + x + 1", r#"["1/2",3]"#), "[3]");
    assert_eq!(far("(x - 1)*(x - 2)*(3*x - 1)", "[7,7,7]"), "[7]");
    assert_eq!(far("x - 2", "[0]"), "[0]");
    assert_eq!(
        values(r#""relations":["2*x - 3"],"array":[1],"at":[[60]]"#),
        format!("[{}/{}]", 3u128.pow(60), 1u64 << 60)
    );
    let mixed = values(r#""relations":["(2*x - 1)*(2*x + 1)*(3*x - 1)"],"array":[2,"5/6","13/36"],"at":[[45]]"#);
    assert_eq!(mixed, format!("[{}/{}]", 2u128.pow(45) + 3u128.pow(45), 6u128.pow(45)));
    let plane = |at: &str| values(&format!(r#""relations":["x + 1","y - 2"],"array":[[1]],"at":[{at}]"#));
    assert_eq!(plane("[1000000000000000001,40]"), format!("[-{}]", 1u64 << 40));
    assert_eq!(plane("[40,1000000000000000001]"), "limit");
}

#[test]
fn an_infinite_staircase_needs_only_the_entries_reached() {
    let rule = |array: &str, at: &str| values(&format!(r#""relations":["x*y - y - 1"],"array":{array},"at":[{at}]"#));
    let boundary = "[[1,0,0,0,0],[1],[1],[1],[1],[1],[1],[1]]";
    assert_eq!(rule(boundary, "[6,3],[8,4],[2,4]"), "[20,70,0]");
    assert_eq!(rule(boundary, "[9,1]"), "input");
    assert_eq!(rule(boundary, "[1000000000000000000,2]"), "input");
    assert_eq!(rule("[[1,0],[1,2]]", "[0,0]"), "input");
    let columns = r#""field":"GF(1000000007)","relations":["x^2 - x - 1"],"array":[[5,0],[5,1]]"#;
    assert_eq!(values(&format!(r#"{columns},"at":[[1000000000000000000,1]]"#)), "[209783453]");
    assert_eq!(values(r#""relations":["x*y - 1","x^2*y - 2"],"array":[[1]],"at":[[0,0]]"#), "input");

    let diagonals =
        r#""field":"GF(1000000007)","relations":["x^3*y^4 - x^2*y^2 - x"],"array":[[7,7,7],[0,7,7],[7,7,1]]"#;
    assert_eq!(values(&format!(r#"{diagonals},"at":[[1000000000000000001,2000000000000000000]]"#)), "[209783453]");
    let too_far =
        r#""relations":["x*y - y - 1"],"array":[[1]],"at":[[1000000000,1000000000]],"limits":{"size":100000}"#;
    assert_eq!(values(too_far), "limit");
}

#[test]
fn bad_relations_and_indices_are_input_errors() {
    for keys in [
        r#""relations":["x^2 - y","y^2 - 1","x*y - 2"],"array":[[1,1],[1]],"at":[]"#,
        r#""relations":["x - 1","x^2 - 2"],"array":[1],"at":[]"#,
        r#""relations":["x^9000000 - 1","y^9000000 - 1"],"array":[[1]],"at":[]"#,
        r#""relations":["x - 1","y - 2"],"array":[[1,2],[1,3]],"at":[]"#,
        r#""relations":["x - 1"],"array":[1],"at":[["1/2"]]"#,
        r#""relations":["x*y - y - 1"],"array":[[1]],"at":[[-1,0]]"#,
        r#""relations":["x - 1"],"array":[1],"at":[[1,2]]"#,
        r#""relations":["x - 1"],"vectors":[[[1],[1]]],"at":[[1]]"#,
    ] {
        assert_eq!(values(keys), "input", "{keys}");
    }
}

#[test]
fn a_prediction_warns_unless_its_relations_are_determined() {
    let (ring, control) = (Ring::standard(&Field::rationals(), 2), Control::new());
    let predict = |problem: &array::Problem, index: [u64; 2]| {
        let extension = extend::Problem::from_answer(problem, &problem.solve(&control).unwrap(), 0).unwrap();
        let answer = extension.at([index.to_vec()]).solve(&control).unwrap();
        (answer.values[0].get(0).unwrap().to_word(), answer.warning.is_some())
    };
    let problem = array::Problem::new(&ring, pascal(6));
    assert_eq!(predict(&problem, [6, 3]), (Some(20), false));
    assert!(predict(&problem, [9, 3]).1);
    assert_eq!(predict(&problem.with_periodic(true), [6 << 60 | 4, 2]), (Some(6), false));
    assert!(predict(&array::Problem::new(&ring, pascal(1)), [1, 0]).1);
}
