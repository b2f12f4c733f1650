//! The tables and examples of Norton, "On the annihilator ideal of an inverse form".

use recurra::annihilator::{Answer, Form, Problem, Want};
use recurra::{Control, ErrorKind, Field, Vector};

const EXAMPLE_4_24: &str = "x^-6*z^-1 + x^-4*z^-3 + x^-3*z^-4 + z^-7";

fn solve(form: &str, part: Want) -> Answer {
    let terms = Vector::parse_inverse_form(&Field::prime(2).unwrap(), form, &Control::new()).unwrap();
    Problem::new(vec![terms]).with_want([part]).solve(&Control::new()).unwrap()
}

fn text(forms: &[Form]) -> String {
    forms.iter().map(ToString::to_string).collect::<Vec<_>>().join(", ")
}

#[test]
fn the_table_of_example_4_24() {
    let steps = solve(EXAMPLE_4_24, Want::Steps).steps.unwrap();
    let rows: Vec<String> =
        steps.iter().map(|step| format!("{} | {} | {}", step.q, step.d, text(&step.pair))).collect();
    let table = [
        "1 | 0 | x, z",
        "0 | 1 | x, z^2",
        "0 | 2 | x, z^3",
        "1 | -1 | x^3 + z^3, x*z",
        "1 | 0 | x^3 + x^2*z + z^3, x*z^2",
        "1 | 1 | x^3 + x^2*z + x*z^2 + z^3, x*z^3",
        "1 | 0 | x^4 + x^3*z + x^2*z^2, x^3*z + x^2*z^2 + x*z^3 + z^4",
        "1 | 1 | x^4 + x*z^3 + z^4, x^3*z^2 + x^2*z^3 + x*z^4 + z^5",
    ];
    assert_eq!(rows, table);
    assert_eq!(solve(EXAMPLE_4_24, Want::ViablePair).viable_pair.unwrap(), steps[7].pair);
}

#[test]
fn the_form_vectors_of_examples_5_3_and_5_12() {
    let table = [
        ("1", "x, z"),
        ("z^-2", "x, z^3"),
        ("x^-3 + z^-3", "x^3 + z^3, x*z, z^4"),
        ("x^-4 + x^-3*z^-1 + z^-4", "x^3 + x^2*z + z^3, x*z^2, z^5"),
        ("x^-6 + x^-4*z^-2 + x^-3*z^-3 + z^-6", "x^4 + x^3*z + x^2*z^2, x^3*z + x^2*z^2 + x*z^3 + z^4, x*z^4, z^7"),
        (EXAMPLE_4_24, "x^4 + x*z^3 + z^4, x^3*z^2 + x^2*z^3 + x*z^4 + z^5, x*z^5, z^8"),
    ];
    for (form, vector) in table {
        assert_eq!(text(&solve(form, Want::MinimalBasis).form_vector.unwrap()), vector);
    }
    let answer = solve("x^-4*z^-1 + x^-2*z^-3 + x^-1*z^-4", Want::MinimalBasis);
    assert_eq!(text(&answer.form_vector.unwrap()), "x^4 + x^3*z + x^2*z^2 + z^4, x^2*z + x*z^2 + z^3, z^5");
    assert_eq!(answer.degree_vector.unwrap(), [-5, -4, 0]);
}

#[test]
fn what_is_not_an_inverse_form_is_refused() {
    for text in ["x^-2 + z^-3", "x*z^-3", "y^-1", "1/(x + z)"] {
        let error = Vector::parse_inverse_form(&Field::rationals(), text, &Control::new()).unwrap_err();
        assert_eq!(error.kind(), ErrorKind::Input, "{text}");
    }
}

#[test]
fn a_basis_too_large_to_print_suggests_want() {
    let (field, mut rng) = (Field::prime(65521).unwrap(), fastrand::Rng::with_seed(8));
    let terms = Vector::from_words(&field, &(0..400).map(|_| rng.u64(..)).collect::<Vec<_>>()).unwrap();
    let (problem, control) =
        (Problem::new(vec![terms]), Control::new().with_limit(recurra::Limit::AnswerBytes, 50_000));
    let error = problem.solve(&control).unwrap_err();
    assert!(error.kind() == ErrorKind::Limit && error.message().contains("want"));
    assert_eq!(problem.with_want([Want::ViablePair]).solve(&control).unwrap().dimension, 200 * 201);
}
