//! The fast routes for kernels and periodic arrays agree with the plain Sweedler-Taylor algorithm.

use fastrand::Rng;
use recurra::kernel::{Algorithm, Problem};
use recurra::tuning::Tuning;
use recurra::{Control, Error, ErrorKind, Field, Order, Ring, Term, Vector};
use serde_json::{Value, json};

const FIELDS: [&str; 8] = ["GF(2)", "GF(2)", "GF(3)", "GF(7)", "GF(65521)", "GF(2305843009213693951)", "GF(2^4)", "QQ"];

fn solve(request: &Value) -> Value {
    let response = recurra::run(&request.to_string());
    assert!(response.error.is_none(), "{request} gave {}", response.json);
    serde_json::from_str(&response.json).unwrap()
}

fn with(request: &Value, key: &str, value: Value) -> Value {
    let mut request = request.clone();
    request[key] = value;
    request
}

/// Compares `auto`, with both sets of crossovers, to the plain algorithm.
fn agreed(request: &Value) -> Value {
    let expected = solve(&with(request, "algorithm", json!("sweedler-taylor")));
    for low_crossovers in [false, true] {
        Tuning { backend: None, low_crossovers }.apply(|| {
            assert_eq!(solve(request), expected, "{request}");
            if let Some(complexity) = expected.get("linear_complexity") {
                let alone = solve(&with(request, "want", json!(["linear_complexity"])));
                assert_eq!(alone["linear_complexity"], *complexity, "{request}");
            }
        });
    }
    expected
}

fn order(rng: &mut Rng, variables: usize) -> Value {
    let mut names = ["x", "y", "z"][..variables].to_vec();
    rng.shuffle(&mut names);
    match rng.choice(["lex", "grlex", "grevlex", "weights"]).unwrap() {
        "weights" => json!([(0..variables).map(|_| rng.u8(..4)).collect::<Vec<_>>()]),
        kind => json!(format!("{kind}({})", names.join(","))),
    }
}

/// Noise, often filtered along some directions so that factors repeat and the rank falls.
fn period(rng: &mut Rng, lengths: &[usize]) -> Value {
    let size: usize = lengths.iter().product();
    let density = rng.choice([2, 2, 7]).unwrap();
    let mut entries: Vec<i64> = (0..size).map(|_| if rng.u8(..density) == 0 { rng.i64(1..4) } else { 0 }).collect();
    for _ in 0..rng.usize(..5) {
        let (step, sign): (Vec<_>, _) = (lengths.iter().map(|_| rng.usize(..3)).collect(), rng.i64(..=0) % 2 * 2 + 1);
        let shifted = |mut at: usize, times: usize| {
            let (mut position, mut stride) = (0, 1);
            for (length, step) in lengths.iter().zip(&step).rev() {
                (position, stride, at) =
                    (position + (at + times * step) % length * stride, stride * length, at / length);
            }
            position
        };
        let taps = rng.usize(2..5);
        entries = (0..size).map(|at| (0..taps).map(|k| sign.pow(k as u32) * entries[shifted(at, k)]).sum()).collect();
    }
    // As expressions, so that an extension field does not read them as digits.
    let mut nested: Vec<Value> = entries.iter().map(|entry| json!(format!("0+{entry}"))).collect();
    for &length in lengths.iter().rev() {
        nested = nested.chunks(length).map(Value::from).collect();
    }
    nested.remove(0)
}

#[test]
fn periodic_arrays_agree() {
    let rng = &mut Rng::with_seed(1);
    for round in 0..240 {
        let (field, variables) = (FIELDS[round % 8], rng.usize(1..4));
        let longest = if field == "QQ" { [12, 5, 3] } else { [30, 13, 5] }[variables - 1];
        let mut lengths: Vec<usize> = (0..variables).map(|_| rng.usize(1..=longest)).collect();
        let request = json!({"task": "array", "periodic": true, "field": field, "order": order(rng, variables)});
        let (count, components) = (rng.choice([1, 1, 2, 3]).unwrap(), rng.choice([1, 1, 2]).unwrap());
        let mut vectors = Vec::new();
        for _ in 0..count {
            vectors.push((0..components).map(|_| period(rng, &lengths)).collect::<Vec<_>>());
            if rng.bool() {
                lengths[rng.usize(..variables)] = rng.usize(1..=longest / 2);
            }
        }
        agreed(&with(&request, "vectors", json!(vectors)));
    }
}

#[test]
fn periods_that_mix_the_characteristic_with_other_primes_agree() {
    let rng = &mut Rng::with_seed(7);
    let shapes: [(_, &[usize]); 6] = [
        ("GF(2)", &[12, 18]),
        ("GF(2)", &[30, 6]),
        ("GF(2)", &[14, 10]),
        ("GF(2)", &[6, 2, 6]),
        ("GF(3)", &[12, 15]),
        ("GF(2^4)", &[6, 10]),
    ];
    for (field, lengths) in shapes.repeat(6) {
        let vectors: Vec<_> = (0..rng.usize(1..3)).map(|_| [period(rng, lengths)]).collect();
        agreed(&json!({"task": "array", "periodic": true, "field": field, "vectors": vectors}));
    }
}

#[test]
fn points_and_changes_of_order_agree() {
    let rng = &mut Rng::with_seed(2);
    for round in 0..120 {
        let (field, variables) = (FIELDS[round % 8], rng.usize(1..4));
        let (count, spread) = (rng.usize(1..if field == "QQ" { 10 } else { 90 }), rng.choice([4, 16]).unwrap());
        let spread = if field.len() > 8 && rng.bool() { 60_000 } else { spread };
        let points: Vec<Vec<u32>> = (0..count).map(|_| (0..variables).map(|_| rng.u32(..spread)).collect()).collect();
        let [first, second] = [(); 2].map(|()| order(rng, variables));
        let names = &["x", "y", "z"][..variables];
        let task = json!({"task": "kernel", "field": field, "variables": names});
        let [source, target] =
            [&first, &second].map(|order| agreed(&with(&with(&task, "points", json!(points)), "order", order.clone())));
        let change = with(&with(&task, "basis_order", first), "order", second);
        assert_eq!(agreed(&with(&change, "basis", source["groebner_basis"].clone())), target);
    }
}

#[test]
fn matrices_agree() {
    let rng = &mut Rng::with_seed(3);
    for round in 0..64 {
        // A x I and I x B commute, and triangular factors have repeated eigenvalues.
        let (field, triangular) = (FIELDS[round % 8], rng.bool());
        let (m, n) = (rng.usize(1..4), rng.usize(1..if field == "QQ" { 3 } else { 6 }));
        let mut factor = |size: usize| -> Vec<Vec<u8>> {
            (0..size).map(|i| (0..size).map(|j| if triangular && j < i { 0 } else { rng.u8(..3) }).collect()).collect()
        };
        let (a, b) = (factor(m), factor(n));
        let matrix = |entry: &dyn Fn(usize, usize) -> u8| -> Vec<Vec<u8>> {
            (0..m * n).map(|i| (0..m * n).map(|j| entry(i, j)).collect()).collect()
        };
        let matrices = [
            matrix(&|i, j| a[i / n][j / n] * u8::from(i % n == j % n)),
            matrix(&|i, j| b[i % n][j % n] * u8::from(i / n == j / n)),
        ];
        let request = json!({"task": "kernel", "field": field, "order": order(rng, 2), "matrices": matrices});
        let vectors: Vec<Vec<u8>> = (0..2).map(|_| (0..m * n).map(|_| rng.u8(..2)).collect()).collect();
        agreed(&request);
        agreed(&with(&request, "vector", json!(vectors[0])));
        let module = with(&request, "vectors", json!(vectors));
        let change = json!({
            "task": "kernel", "field": field, "variables": ["x", "y"],
            "basis": agreed(&module)["groebner_basis"], "basis_order": request["order"], "order": "lex(y,x)",
        });
        assert_eq!(agreed(&change), solve(&with(&module, "order", json!("lex(y,x)"))));
    }
}

#[test]
fn an_unreduced_basis_may_have_huge_exponents() {
    let request = json!({"task": "kernel", "field": "GF(7)", "basis_order": "lex", "order": "lex(y,x)",
        "basis": ["2*x - 2*y^9000001", "y^3 - 1", "x*y - y^2", "0"]});
    assert_eq!(agreed(&request)["groebner_basis"], json!(["x^3 + 6", "y + 6*x"]));
}

#[test]
fn a_staircase_is_counted_exactly_before_it_is_listed() {
    let request = json!({"task": "kernel", "basis_order": "lex", "want": ["staircase"],
        "basis": ["x^4", "y^3", "z^5", "x^2*y", "y^2*z^2", "x*z^3", "x^3*y*z"]});
    let size = solve(&request)["staircase"].as_array().unwrap().len();
    let is_refused =
        |limit| recurra::run(&with(&request, "limits", json!({"staircase": limit})).to_string()).error.is_some();
    assert_eq!((size, is_refused(size), is_refused(size - 1)), (26, false, true));
}

#[test]
fn a_basis_may_be_sorted_for_another_order() {
    let (grevlex, control) = (Ring::standard(&Field::rationals(), 2), Control::new());
    let lex = Ring::new(grevlex.field(), grevlex.variables().to_vec(), Order::lex(2)).unwrap();
    for texts in [["x - y^2", "y^3 - 1"], ["x^2 - y^3", "y^2 - x"]] {
        let solve = |read_in: &Ring, source: &Ring| {
            let basis = texts.iter().map(|text| read_in.parse(text, &control).unwrap()).collect();
            Problem::change_of_order(&grevlex, source, basis).solve(&control)
        };
        assert_eq!(solve(&grevlex, &lex), solve(&lex, &lex));
        assert_eq!(solve(&lex, &grevlex), solve(&grevlex, &grevlex));
    }
    // Here the first terms bound a staircase, and the true leaders do not.
    let basis = ["x^2 - y", "y^2 - x*y", "y^3 - y^2"].map(|text| grevlex.parse(text, &control).unwrap());
    let reversed = Ring::new(lex.field(), lex.variables().to_vec(), Order::parse("lex(y,x)", lex.variables()).unwrap());
    let error = Problem::change_of_order(&lex, &reversed.unwrap(), basis.to_vec()).solve(&control).unwrap_err();
    assert!(error.message().contains("no leading term is a power of x"), "{error}");
}

#[test]
fn errors_name_the_cause() {
    let cases = [
        (r#""matrices": [[[0,1],[0,0]], [[0,0],[1,0]]]"#, "matrices[0] and matrices[1] do not commute"),
        (r#""matrices": [[[0,1],[0]]]"#, "matrices[0][1]: expected 2 entries, found 1"),
        (r#""points": [[0,1],[0]]"#, "points[1]: expected 2 entries, found 1"),
        (r#""points": [[0]], "vector": [1]"#, "vector: this key goes with \"matrices\""),
        (r#""basis": ["x^2", "x*y"], "basis_order": "lex""#, "zero-dimensional ideal: no leading term is a power of y"),
        (r#""basis": ["x^2-y", "x*y-1", "y^2-2*x"], "basis_order": "grlex""#, "not a Gröbner basis for basis_order"),
        (r#""basis": ["x^2", "y", "x^3-1"], "basis_order": "lex""#, "basis[2], whose leading term"),
        (r#""basis": ["x^999999", "y^99999", "x^9*y^9"], "basis_order": "lex""#, "the staircase's size is"),
        (r#""basis": ["(x+1)^9000000"], "basis_order": "lex""#, "products in multiplying out"),
    ];
    for (keys, cause) in cases {
        let error = recurra::run(&format!(r#"{{"task": "kernel", {keys}}}"#)).error.expect(keys);
        assert!(error.message().contains(cause), "{keys} gave {error}");
    }
}

/// (f, g) goes to the value of f + g at (1, 1/2), and to the derivative of f in x there.
fn jet(field: &Field, term: &Term) -> Result<Vector, Error> {
    let (&[i, j], mut image) = (term.exponents(), Vector::new(field)) else { panic!("two variables") };
    image.push_text(&format!("1/2^{j}"))?;
    image.push_text(&format!("{}/2^{j}", if term.component() == 0 { i } else { 0 }))?;
    Ok(image)
}

#[test]
fn a_callers_map_gives_a_module() {
    for (name, expected) in
        [("QQ", ["-1, 1", "y - 1/2, 0", "x^2 - 2*x + 1, 0"]), ("GF(5)", ["4, 1", "y + 2, 0", "x^2 + 3*x + 1, 0"])]
    {
        let field: Field = name.parse().unwrap();
        let ring = Ring::new(&field, vec!["x".into(), "y".into()], Order::lex(2)).unwrap();
        let problem = Problem::map(&ring, move |term| jet(&field, term)).with_components(2);
        let answer = problem.solve(&Control::new()).unwrap();
        assert_eq!(answer, problem.with_algorithm(Algorithm::SweedlerTaylor).solve(&Control::new()).unwrap());
        assert_eq!(answer.staircase, [Term::new(&[0, 0], 0), Term::new(&[1, 0], 0)]);
        let text = |f| [0, 1].map(|component| ring.format_component(f, component)).join(", ");
        assert_eq!(answer.groebner_basis.iter().map(text).collect::<Vec<_>>(), expected);
    }
}

#[test]
fn a_map_with_images_of_two_lengths_is_refused() {
    let ring = Ring::standard(&Field::rationals(), 1);
    let ragged = |term: &Term| Vector::from_words(&Field::rationals(), &vec![1; 1 + term.exponents()[0] as usize]);
    assert_eq!(Problem::map(&ring, ragged).solve(&Control::new()).unwrap_err().kind(), ErrorKind::Input);
}
