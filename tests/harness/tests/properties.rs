//! Recurra against the reference, and the reference against answers that it did not produce.

use recurra_harness::{
    Depth, Referee, Task, check, for_all, incremental, native_runners, property, recurrence, rings, samples_masters,
    text,
};
use recurra_reference::algebra::Polynomial;
use recurra_reference::request::parse;
use recurra_reference::tasks::system;
use serde_json::{Value, json};
use std::path::{Path, PathBuf};

#[test]
fn sequence() {
    property(Task::Sequence, 300, &native_runners());
}

#[test]
fn annihilator() {
    property(Task::Annihilator, 200, &native_runners());
}

#[test]
fn kernel() {
    property(Task::Kernel, 300, &native_runners());
}

#[test]
fn groebner() {
    property(Task::Groebner, 300, &native_runners());
}

#[test]
fn array() {
    property(Task::Array, 300, &native_runners());
}

#[test]
fn guess_sequences() {
    for_all(150, recurra_harness::guess::sequence);
}

#[test]
fn guess_tables() {
    for_all(24, recurra_harness::guess::table);
}

#[test]
fn guess_past_the_crossovers() {
    for (field, order, degree) in
        [("GF(2147483647)", 20, 30), ("GF(998244353)", 1, 1600), ("GF(2305843009213693951)", 2, 120)]
    {
        for_all(1, move |source| recurra_harness::guess::large(source, field, order, degree));
    }
}

#[test]
fn extend() {
    property(Task::Extend, 200, &native_runners());
}

#[test]
fn system() {
    let compared = property(Task::System, 190, &native_runners());
    // `sampled` hands many systems to `janet-like`, and comparing those says nothing about it.
    let sampled: Vec<&Value> = compared.iter().filter(|request| samples_masters(request)).collect();
    let count = |is_of_kind: fn(&Value) -> bool| sampled.iter().filter(|request| is_of_kind(request)).count();
    for (kind, count, percent) in [
        ("systems", sampled.len(), 25),
        ("invertible systems", count(|request| request["invertible"] == true), 3),
        ("families", count(|request| request.get("family").is_some()), 2),
    ] {
        println!("system: {count} {kind} sampled");
        assert!(100 * count >= percent * compared.len(), "too few {kind} were sampled");
    }
}

#[test]
fn rings_residues() {
    for_all(1500, rings::residues);
}

#[test]
fn rings_factors() {
    for_all(400, rings::finite_factors);
    for_all(150, rings::rational_factors);
}

#[test]
fn rings_parameters() {
    for_all(120, rings::parametric_sequences);
    for_all(20, rings::parametric_guesses);
}

#[test]
fn rings_far_indices() {
    for_all(300, rings::far_indices);
}

#[test]
fn recurrence_values() {
    for_all(300, recurrence::window);
    for_all(150, recurrence::residues);
    for_all(80, recurrence::table);
}

#[test]
fn recurrence_far_values() {
    for_all(80, recurrence::far_value);
}

#[test]
fn recurrence_closed_forms() {
    for_all(100, recurrence::closed_form);
}

#[test]
fn integrals() {
    for_all(150, recurra_harness::integrals::check);
}

#[test]
fn incremental() {
    for task in [Task::Sequence, Task::Array] {
        for_all(200, move |source| incremental::check(&task.generate(source), source));
    }
}

#[test]
fn parser() {
    for_all(2000, text::generated_round_trip);
}

#[test]
fn regressions() {
    let runners = native_runners();
    for file in std::fs::read_dir(folder("regressions")).unwrap() {
        let path = file.unwrap().path();
        for request in lines(&path) {
            check(&request, &runners).unwrap_or_else(|failure| panic!("{}\n{failure}", path.display()));
        }
    }
}

#[test]
fn the_reference_confirms_the_cases() {
    for task in Task::ALL {
        for case in lines(&folder("cases").join(task.name() + ".jsonl")) {
            let (request, expected) = (&case["request"], &case["expect"]);
            let answer = expected.get("error").map_or(expected.clone(), |kind| json!({"error": {"kind": kind}}));
            let depth = Referee::with_budget(request, 3_000_000).judge("auto", &answer);
            let least = if expected.get("error").is_some() { Depth::Unjudged } else { Depth::Certified };
            assert!(depth.as_ref().is_ok_and(|&depth| depth >= least), "{}: {depth:?}", case["about"]);
        }
    }
}

/// The only case with invertible shifts that the reference can finish, given numbers for its parameters.
#[test]
fn the_reference_confirms_the_bubble() {
    let case = &lines(&folder("cases").join("integrals.jsonl"))[0];
    let at_point = |text: &str, names: &Value| -> String {
        let words = text.as_bytes().chunk_by(|a, b| a.is_ascii_alphanumeric() && b.is_ascii_alphanumeric());
        let is_named = |word: &str| names.as_array().unwrap().contains(&json!(word));
        let replace = |word: &str| if is_named(word) { case["point"][word].to_string() } else { word.to_owned() };
        words.map(|word| replace(str::from_utf8(word).unwrap())).collect()
    };
    let mut request = case["request"].clone();
    request["field"] = json!("GF(2147483647)");
    request["equations"] = parse(&at_point(&request["equations"].to_string(), &request["parameters"])).unwrap();
    let problem = system::Problem::read(&request).unwrap();
    let (ring, solution) = (&problem.ring, problem.solve().unwrap());
    let evaluate = |f: Polynomial| {
        let value = |x| ring.field.read(&at_point(&ring.field.print(x), &request["indices"])).unwrap();
        ring.sum(f.terms().iter().map(|(term, coefficient)| (term.clone(), value(coefficient))))
    };
    let reduced = problem.expressions.iter().map(|f| solution.normal_form(f).unwrap().unwrap()).collect();
    for (key, found) in [("groebner_basis", solution.groebner_basis()), ("reduced", reduced)] {
        assert!(found.into_iter().map(evaluate).eq(ring.polynomials(&case["expect"][key]).unwrap()), "{key}");
    }
}

fn folder(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(name)
}

fn lines(path: &Path) -> Vec<Value> {
    std::fs::read_to_string(path).unwrap().lines().map(|line| parse(line).unwrap()).collect()
}
