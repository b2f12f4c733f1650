//! Registers, periods, composite moduli and parameters, at sizes that the reference cannot reach.

use serde_json::{Value, json};

use super::{json, recurra, text};

fn run(request: Value) -> Value {
    json(&recurra(&["run"], request.to_string()))
}

/// The terms of a(n) = the sum of the a(n - delay) modulo 2, after a single 1.
fn register(delays: &[usize], count: usize) -> Vec<u8> {
    let mut bits = vec![0; delays[0] - 1];
    bits.push(1);
    while bits.len() < count {
        bits.push(delays.iter().fold(0, |sum, delay| sum ^ bits[bits.len() - delay]));
    }
    bits
}

#[test]
fn a_period_past_the_limit_is_an_error_and_never_a_guess() {
    // 2^128 - 1 has the prime factors 274177 and 67280421310721, which division does not find.
    let terms = register(&[128, 126, 101, 99], 256);
    let mut request = json!({"task": "sequence", "field": "GF(2)", "sequences": [terms], "want": ["period"]});
    let found = recurra(&["run"], request.to_string());
    assert_eq!(text(&found.stdout).trim(), format!("{{\"period\":{}}}", u128::MAX));
    request["limits"] = json!({"factoring": 0});
    assert_eq!(run(request.clone())["error"]["kind"], "limit");
    request["want"] = json!(["primitive"]);
    assert_eq!(run(request.clone())["error"]["kind"], "limit");
    // Every third term has a third of the period, and that shows without the large factors.
    request["sequences"] = json!([register(&[128, 126, 101, 99], 768).into_iter().step_by(3).collect::<Vec<_>>()]);
    assert_eq!(run(request)["primitive"], false);
}

#[test]
fn both_forms_of_a_register_put_out_the_terms() {
    let bits = register(&[16, 14, 13, 11], 140).split_off(100);
    let digits: String = bits.iter().map(u8::to_string).collect();
    let shown = recurra(&["sequence", "--field", "GF(2)", "--taps", "--terms", &digits], "");
    let number = |line: &str| u32::from_str_radix(line.split_once("0x")?.1, 16).ok();
    let numbers: Vec<u32> = text(&shown.stdout).lines().filter_map(number).collect();
    let [fibonacci_taps, mut fibonacci, galois_taps, mut galois] = numbers[..] else { panic!("{numbers:?}") };
    for bit in bits.into_iter().map(u32::from) {
        assert_eq!([fibonacci & 1, galois & 1], [bit; 2]);
        fibonacci = fibonacci >> 1 | ((fibonacci & fibonacci_taps).count_ones() % 2) << 15;
        galois = galois >> 1 ^ (galois_taps * bit);
    }
}

#[test]
fn a_long_recurrence_modulo_a_composite_number_is_recovered() {
    const ORDER: usize = 150;
    let mut random = fastrand::Rng::with_seed(1);
    for modulus in [1 << 64, 1_000_000_000u128] {
        let taps: Vec<u128> = (0..ORDER).map(|_| random.u128(..modulus)).collect();
        let mut terms = [vec![0; ORDER - 1], vec![1]].concat();
        while terms.len() <= 3 * ORDER {
            let products = taps.iter().zip(terms.iter().rev()).map(|(tap, term)| tap * term % modulus);
            terms.push(products.sum::<u128>() % modulus);
        }
        let last = terms.pop().unwrap();
        let file: String = terms[7..].iter().map(|term| format!("{term}\n")).collect();
        let arguments = ["sequence", "-", "--mod", &modulus.to_string(), "--next", "1", "--json"];
        let answer = json(&recurra(&arguments, file));
        assert_eq!(answer["next"], json!([last.to_string()]));
        assert!(answer["linear_complexity"].as_u64().is_some_and(|order| order <= ORDER as u64));
    }
}

#[test]
fn tasks_that_divide_refuse_a_composite_modulus() {
    for mut request in [
        json!({"task": "annihilator", "sequences": [[1, 2, 4]]}),
        json!({"task": "array", "array": [[1, 2], [2, 4]]}),
        json!({"task": "array", "array": [[1, 2], [2, 4]], "periodic": true}),
        json!({"task": "kernel", "points": [[1, 2]]}),
        json!({"task": "groebner", "generators": ["2*x"]}),
        json!({"task": "guess", "sequence": [1, 2, 4, 8, 16, 32, 64, 128]}),
        json!({"task": "guess", "array": [[1, 2], [2, 4]]}),
        json!({"task": "system", "indices": ["n"], "functions": ["a"], "equations": ["2*a(n+1) - a(n)"]}),
        json!({"task": "sequence", "sequences": [[1, 2, 4]], "want": ["factors"]}),
        json!({"task": "sequence", "sequences": [[1, 2, 4]], "want": ["period"]}),
        json!({"task": "sequence", "sequences": [["t"]], "parameters": ["t"]}),
    ] {
        request["field"] = json!("ZZ/12");
        assert_eq!(run(request.clone())["error"]["kind"], "unsupported", "{request}");
    }
    for request in [
        json!({"task": "sequence", "field": "ZZ/12", "sequences": [["1/3"]]}),
        json!({"task": "extend", "field": "ZZ/12", "relations": ["2*x - 1"], "array": [1], "at": [[1]]}),
    ] {
        assert_eq!(run(request.clone())["error"]["kind"], "input", "{request}");
    }
}

#[test]
fn want_chooses_the_keys() {
    let answer = json(&recurra(&["sequence", "1", "1", "2", "3", "5", "--want", "surplus,factors", "--json"], ""));
    assert_eq!(answer, json!({"surplus": 1, "factors": [["x^2 - x - 1", 1]]}));
}

#[test]
fn a_generating_function_keeps_its_parameter() {
    // The sum of the Catalan numbers times t^n x^n, over 1 + t.
    let catalan = [1, 1, 2, 5, 14, 42, 132, 429, 1430, 4862, 16796, 58786, 208012, 742900, 2674440, 9694845];
    let terms: Vec<String> = catalan.iter().zip(0..).map(|(c, n)| format!("{c}*t^{n}/(1 + t)")).collect();
    let want = ["algebraic_equation", "differential_equation"];
    let answer = run(json!({"task": "guess", "parameters": ["t"], "sequence": terms, "want": want}));
    assert_eq!(answer["algebraic_equation"]["coefficients"], json!(["1", "-t - 1", "x*t^3 + 2*x*t^2 + x*t"]));
    assert_eq!(answer["differential_equation"]["coefficients"], json!(["2*t", "10*x*t - 2", "4*x^2*t - x"]));
}

#[test]
fn predictions_with_parameters_are_refused_and_not_dropped() {
    for command in ["sequence", "guess"] {
        let output = recurra(&[command, "--terms", "1,t,t^2", "--parameters", "t", "--next", "1"], "");
        assert_eq!(output.status.code(), Some(2));
        assert!(text(&output.stderr).contains("--next"), "{}", text(&output.stderr));
    }
}
