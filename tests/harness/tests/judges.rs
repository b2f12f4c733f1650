//! The judges must be able to fail: each accepts Recurra's answer, and rejects it with one key spoiled.

use recurra_harness::{Depth, Referee, samples_masters};
use recurra_reference::request::{parse, print};
use serde_json::{Value, json};

#[test]
fn inverse_forms_and_their_vectors() {
    let request = |key| json!({"task": "annihilator", "inverse_form": "x^-3 + z^-3", "want": [key]});
    rejects(&request("dimension"), "dimension", json!(4));
    rejects(&request("degree_vector"), "degree_vector", json!([-3, -1, 1]));
    rejects(&request("form_vector"), "form_vector", json!(["x*z", "x^3 - z^3", "z^4"]));
    rejects(&request("form_vector"), "form_vector", json!(["x^3 + z^2*x + z^2", "x*z", "z^4"]));
}

#[test]
fn change_of_order_of_a_module() {
    let basis = json!([["x - y", "-1"], ["y^2", "0"], ["0", "x"], ["0", "y"]]);
    let request =
        json!({"task": "kernel", "variables": ["x", "y"], "basis": basis, "basis_order": "lex", "order": "lex(y,x)"});
    rejects(&request, "groebner_basis", json!([["0", "x"], ["x^2", "0"], ["y - x", "-1"], ["0", "y"]]));
}

#[test]
fn an_entry_that_follows_from_one_off_the_staircase() {
    let request = |at| json!({"task": "extend", "relations": ["x - 2*y"], "array": [[1, 3], [6, 10]], "at": [at]});
    rejects(&request([2, 0]), "values", json!(["10"]));
    assert!(Referee::new(&request([2, 1])).judge("auto", &json!({"values": ["0"]})).is_err());
}

#[test]
fn a_missing_divisor() {
    // The second factor cancels, and so shows in no denominator.
    for equation in ["(n+1)*f(n+1) = f(n)", "(n+1)*f(n+1) = (n+1)*f(n)"] {
        let mut request = system(equation);
        request["want"] = json!(["groebner_basis", "divisors"]);
        rejects(&request, "divisors", json!([]));
    }
}

#[test]
fn a_family_of_another_dimension() {
    let request = |dimension| {
        let family = json!({"loop_momenta": ["k"], "propagators": ["k^2 - m^2"], "dimension": dimension});
        json!({"task": "system", "family": family})
    };
    rejects(&request(3), "groebner_basis", answer(&request(4))["groebner_basis"].clone());
}

#[test]
fn dependent_or_incomplete_propagators() {
    for propagators in [json!(["k^2", "2*k^2 - p^2"]), json!(["k^2"])] {
        let family = json!({
            "loop_momenta": ["k"], "external_momenta": ["p"], "propagators": propagators, "scalar_products": ["p^2 = 1"]
        });
        let request = json!({"task": "system", "family": family});
        let referee = Referee::new(&request);
        assert_eq!(referee.judge("auto", &answer(&request)), Ok(Depth::Compared));
        assert!(referee.judge("auto", &json!({"masters": null})).is_err());
    }
}

#[test]
fn what_is_handed_to_janet_like_does_not_count_as_sampled() {
    let mut request = system("f(n+1) = n*f(n)");
    assert!(samples_masters(&request));
    request["field"] = json!("GF(2)");
    assert!(!samples_masters(&request));
    assert!(!samples_masters(&system("f(n+1) = 2*f(n)")));
}

fn system(equation: &str) -> Value {
    json!({"task": "system", "indices": ["n"], "functions": ["f"], "equations": [equation]})
}

fn answer(request: &Value) -> Value {
    parse(&recurra::run(&print(request)).json).unwrap()
}

#[track_caller]
fn rejects(request: &Value, key: &str, wrong: Value) {
    let (referee, mut answer) = (Referee::new(request), answer(request));
    assert_eq!(referee.judge("auto", &answer), Ok(Depth::Compared));
    assert!(answer.get(key).is_some(), "{answer}");
    answer[key] = wrong;
    let verdict = referee.judge("auto", &answer);
    assert!(verdict.as_ref().is_err_and(|cause| cause.starts_with(key)), "{verdict:?}");
}
