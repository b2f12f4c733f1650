//! `recurra system` at whole numbers: input as people type it, known values and formulas, and refusals.

use recurra::recurrence::{ClosedForm, Recurrence};
use recurra::{Control, Field, Vector};
use serde_json::{Value, json};

use crate::recurra;

const FIBONACCI: &str = "a(n) = a(n-1) + a(n-2), a(0) = 0, a(1) = 1";
const MOTZKIN: &str = "(n+4)a(n+2) = (2n+5)a(n+1) + 3(n+1)a(n), a(0) = a(1) = 1";

fn system(equations: &str, options: &[&str]) -> Value {
    crate::json(&recurra(&[&["system", equations, "--json"], options].concat(), ""))
}

#[test]
fn a_recurrence_may_be_typed_in_many_ways() {
    for equations in [
        "a[n] == 2 a[n-1] + a[n-2]",
        "a_n = 2a_{n-1} + a_{n-2}",
        "0.5*a(n) = 1.0*a(n-1) + 0.5*a(n-2)",
        "a(k+2) := 2a(k+1) + a(k)\nindices: k",
        "na(n) = 2na(n-1) + n(a(n-2))",
        "a(n) = 2a(n-1) + a(n-2) for all n >= 2",
        "a(n) = 2a(n-1) + a(n-2), n > 1",
        "a(n) = 2a(n-1) + a(n-2) (2 ≤ n)",
        "for n > 1, a(n) = 2a(n-1) + a(n-2)",
        "{a[n] == 2 a[n-1] + a[n-2], a[2] == 2}",
        "a_n = 2\\cdot a_{n-1} + a_{n-2} where a_2 = 2",
    ] {
        let answer = system(equations, &["--initial", "a_0 = 0", "--initial", "a[1] == 1", "--reduce", "a(4..6)"]);
        assert_eq!(answer, json!({"reduced": ["12", "29", "70"]}), "{equations}");
    }
}

#[test]
fn known_values() {
    for (equations, field, target, value) in [
        (FIBONACCI, "ZZ/10^9", "a(10^100)", "560546875"),
        ("a(n) = gamma*a(n − 1) + a(n − 2) with a(0) = 0 and a(1) = 1", "QQ", "a(3)", "gamma^2 + 1"),
        ("a(n+40000) = 2a(n), a(0) = 1", "QQ", "a(40000)", "2"),
        (FIBONACCI, "QQ", "a(10)/5 - 2a(-2)", "13"),
        (MOTZKIN, "GF(2^61-1)", "a(10^6)", "2151531526973617659"),
        ("a(n) = 3a(n-1) - 2a(n-2), a(0) = a(1) = 1", "QQ", "a(10^30)", "1"),
        ("a(n) = a(n-1) + 2n - 1, a(0) = 0", "QQ", "a(-10^20)", "10000000000000000000000000000000000000000"),
        ("a(n) = a(n-1) + 2^(n-1), a(0) = 0", "ZZ/2^64", "a(10^18)", "18446744073709551615"),
        ("a(n) = a(n-1) + 1/(n(n+1)), a(0) = 0", "QQ", "a(5000)", "5000/5001"),
        ("a(n) = a(n-1) + binomial(10,n), a(0) = 1", "QQ", "a(900)", "1024"),
        ("a(n) = a(n-1) + n*n!, a(0) = 1", "GF(1000003)", "a(1000001)", "1000002"),
        ("a(n+1) = (-1)^n a(n) + 1, a(0) = 5", "QQ", "a(3)", "-4"),
        ("a(n) = a(n-1)/(n-2), a(0) = 1", "QQ", "a(4)", "1/2*a(2)"),
        ("T(n+1) = 2x T(n) - T(n-1), T(0) = 1, T(1) = x", "QQ", "T(5)", "16*x^5 - 20*x^3 + 5*x"),
        ("a(n+1) = a(n) + x, a(0) = y", "GF(7)", "a(10^18)", "x + y"),
        ("b(n) = a(n+1) - a(n), a(n+1) = a(n) + n, a(0) = 0", "QQ", "b(10^15)", "1000000000000000"),
        ("a(n+1) = a(n) + b(n), a(n+1) = 3b(n), a(0) = 2", "QQ", "b(2)", "9/4"),
        ("C(n,k) = C(n-1,k-1) + C(n-1,k), C(n,0) = 1, C(n,n) = 1", "QQ", "C(60,30)", "118264581564861424"),
        ("a(n,k) = a(n-1,k) + a(n,k-1), a(1,k) = 1, a(n,1) = 1", "QQ", "a(3,7)", "28"),
        ("B(n,k) = B(n,k-1) + B(n-1,k-1), B(0,0) = 1, B(n+1,0) = B(n,n)", "QQ", "B(6,0)", "203"),
        ("a(n) = a(n-1) + a(n-2) for n > 0, a(0) = 1, a(n) = 0 for n < 0", "QQ", "a(10)", "89"),
        ("a(n) = a(n-1) + a(n-2) for n > 0, a(0) = 1, a(n) = 0 for n < 0", "QQ", "a(10) + a(-7)", "89"),
        ("a(n) = a(n-1) + a(n-2) + a(n-3) for n > 0, a(n) = 2^n for n <= 0", "QQ", "a(1)", "7/4"),
        ("a(n) = a(n-1) + a(n-2) for n > 1, a(n) = n for 0 <= n <= 1", "ZZ/10^9", "a(10^100)", "560546875"),
        (
            "C(n,k) = C(n-1,k-1) + C(n-1,k) for n > 0, C(0,0) = 1, C(0,k) = 0 for k > 0, C(n,k) = 0 for k < 0",
            "QQ",
            "C(4,2)",
            "6",
        ),
        (
            "w(t+1,x) = w(t,x-1) + w(t,x+1), w(0,0) = 1, w(0,x) = 0 for x > 0, w(0,x) = 0 for x < 0",
            "QQ",
            "w(10,0)",
            "252",
        ),
        ("a(n) = a(n-1) + 2a(n-2), a(0) = 0, a(1) = 1", "GF(2)", "a(10)", "1"),
        ("a(n) = 10a(n-1) + 1, a(0) = 0", "ZZ/10", "a(10^20)", "1"),
        ("a(n) = 2a(n-1) + 1, a(1) = 1", "GF(2)", "a(0)", "a(0)"),
        ("s(n) = s(n-1) + s(n-2) + 0*s(n-3), s(0) = 1, s(1) = 0, s(2) = 0", "QQ", "s(10)", "0"),
        ("T(n,k) = T(n-1,k) + 2T(n-1,k-1), T(n,0) = n, T(0,k+1) = 1", "GF(2)", "T(3,2)", "1"),
        ("a(n) = a(n-1) + binomial(2n,n), a(0) = 1", "GF(7)", "a(10)", "3"),
        ("a(n) = a(n-1) + binomial(10,n), a(0) = 1", "ZZ/1000", "a(900)", "24"),
        ("a(n) = a(n-1) + binomial(10,n), a(0) = 1", "GF(7)", "a(1)", "4"),
        ("a(n) = a(n-1) + 7/n!, a(0) = 1", "GF(7)", "a(7)", "a(7)"),
        ("x(n+1) = 0x5DEECE66D*x(n) + 0xB, x(0) = 1", "ZZ/2^48", "x(1)", "25214903928"),
        ("p[i][j] = p[i-1][j] + p[i][j-1], p[0][j] = 1, p[i][0] = 1", "QQ", "p(2,2)", "6"),
        ("u(n+1,j) = u(n,j) + u(n,j+1)", "QQ", "u(2,0)", "u(0,2) + 2*u(0,1) + u(0,0)"),
        (
            "4u(i,j) = u(i-1,j) + u(i+1,j) + u(i,j-1) + u(i,j+1), u(0,j) = u(4,j) = 0, u(i,0) = 0\n\
             u(i,4) = 1 for 0 < i < 4",
            "QQ",
            "u(2,2)",
            "1/4",
        ),
    ] {
        assert_eq!(
            system(equations, &["--field", field, "--reduce", target]),
            json!({"reduced": [value]}),
            "{equations}"
        );
    }
}

#[test]
fn a_quotient_of_factorials_has_its_residue_modulo_any_number() {
    let equations = "a(n) = 3a(n-1) + binomial(2n,n) - 2^n*(3n)!/n!^3 + binomial(40,n), a(0) = 1";
    let options = ["--reduce", "a(0..30)", "--reduce", "a(700)"];
    let whole = system(equations, &options);
    for modulus in [2u64, 7, 12, 101, 1009, 1_000_000_000, 37 * 1_000_003] {
        let residue = |value: &Value| {
            let value: dashu_int::IBig = value.as_str().unwrap().parse().unwrap();
            dashu_base::RemEuclid::rem_euclid(value, dashu_int::IBig::from(modulus)).to_string()
        };
        let expected = Vec::from_iter(whole["reduced"].as_array().unwrap().iter().map(residue));
        let found = system(equations, &[&options[..], &["--mod", &modulus.to_string()]].concat());
        assert_eq!(found, json!({"reduced": expected}), "{modulus}");
    }
}

#[test]
fn known_formulas() {
    for (equations, formula) in [
        ("s(n) = s(n-1) + n*n!, s(0) = 0", "factorial(n + 1) - 1"),
        ("(n+1)a(n+1) = (10-n)a(n), a(0) = 1", "binomial(10, n)"),
        ("(n+1)a(n+1) = (m-n)a(n), a(0) = 1", "binomial(m, n)"),
        ("(n+1)^2 a(n+1) = 3(3n+1)(3n+2)a(n), a(0) = 1", "factorial(3*n)/factorial(n)^3"),
        ("a(n+1) = (3n+1)a(n), a(0) = 1", "3^n*gamma(n + 1/3)/gamma(1/3)"),
        ("a(n+1) = (n^2+1)a(n), a(0) = 1", "Product(k^2 + 1, (k, 0, n - 1))"),
        ("(n+1)(n+2)a(n+2) = -a(n), a(0) = 1, a(1) = 0", "I^n/(2*factorial(n)) + (-I)^n/(2*factorial(n))"),
        ("T(n+1) = 2x T(n) - T(n-1), T(0) = 1, T(1) = x", "(x + sqrt(x^2 - 1))^n/2 + (x - sqrt(x^2 - 1))^n/2"),
        ("a(n+1) = a(n) + 2^n", "2^n + a(0) - 1"),
        ("a(n) = 3a(n-1) - 2a(n-2) for n > 1, a(n) = n for 0 <= n <= 1", "2^n - 1"),
        ("u(n+2) = -u(n), u(0) = 2I, u(1) = 0", "I*sqrt(-1)^n + I*(-sqrt(-1))^n"),
    ] {
        let expected = json!({"closed_forms": [{"formula": formula, "from": 0}]});
        assert_eq!(system(equations, &["--want", "closed_forms"]), expected, "{equations}");
    }
    for equations in [MOTZKIN, "h(n) = h(n-1) + 1/n, h(0) = 0", "d(n) = n d(n-1) + (-1)^n, d(0) = 1"] {
        assert_eq!(system(equations, &["--want", "closed_forms"]), json!({"closed_forms": [null]}), "{equations}");
    }
}

#[test]
fn a_formula_ends_where_its_equation_does() {
    let answer =
        system("a(n) = a(n-1) + 1 for n <= 10, a(0) = 0", &["--reduce", "a(10), a(11)", "--also", "closed_forms"]);
    assert_eq!(answer, json!({"reduced": ["10", "a(11)"], "closed_forms": [{"formula": "n", "from": 0, "to": 10}]}));
}

#[test]
fn values_and_normal_forms_keep_their_order() {
    let answer = system(FIBONACCI, &["--reduce", "a(n+3)", "--reduce", "a(3)", "--also", "masters"]);
    assert_eq!(answer, json!({"masters": ["a(n)", "a(n+1)"], "reduced": ["2*a(n+1) + a(n)", "2"]}));
}

#[test]
fn each_refusal_names_its_cause() {
    for (equations, target, kind, message) in [
        ("a(n+1) = 2a(n), a(0) = 1, a(3) = 9", "a(1)", "input", "column 27: this contradicts the equations"),
        ("a(n) = n a(n-1), a(0) = 1", "a(-1)", "input", "column 1: at n = 0, this contradicts"),
        ("a(n,k) = a(n-1,k), a(n,0) = 1, a(0,k) = 0", "a(2,2)", "input", "at k = 0, this contradicts"),
        ("F(j-1/2) = u(j)", "u(1)", "input", "if G(j) stands for F(j+1/2), this term is G(j-1)"),
        ("a(n+1) = ra(n), a(0) = 1", "a(1)", "input", "\"ra\" may be a product"),
        ("T(n) = T(n-1) + cn, T(0) = 0", "T(5)", "input", "write c*n"),
        ("a_n = 2a_{n-1} + n2^n, a_0 = 1", "a_3", "input", "write n*2"),
        ("a_n = 2a_n-1 + 3", "a_5", "input", "needs braces"),
        ("T_{n+1}(x) = 2x T_n(x), T_0(x) = 1", "T_4", "input", "an argument or a factor"),
        ("a(n) = r*a(n-1), a(0) = 1, r = 2", "a(4)", "input", "a parameter's value"),
        ("x(n+1) = (5x(n) + 3) mod 16, x(0) = 1", "x(4)", "input", "--mod"),
        ("B(n+1) = 2B(n), B(0) = 10,000", "B(1)", "input", "column 26: this comma may part thousands"),
        ("a(n) = a(n-1) + 2^2n, a(0) = 0", "a(3)", "input", "part of the exponent"),
        ("a(n) = 0x3a(n-1), a(0) = 1", "a(3)", "input", "write * after"),
        ("s(n) = s(n-3) ^ s(n-4)", "s(9)", "input", "write + and give --mod 2"),
        ("s(n) = s(n-3) xor s(n-4)", "s(9)", "input", "write + and give --mod 2"),
        ("a(n) = 2a(n-1), n = 1,2,..., a(0) = 1", "a(3)", "input", "for n >= 1"),
        ("a(n) = a(n-1) + C(n,2), a(0) = 0", "a(3)", "input", "binomial(n, k)"),
        ("2P(n) = P(n+1) + P(n-1), P(0) = 0, P(N) = 1", "P(2)", "input", "needs a number there"),
        ("a(n) = a(n-1) + 1 if n is even", "a(4)", "input", "can only bound an index"),
        ("a(n) = n a(n-1), a(0) = 1", "a(-1)", "input", "cannot run backwards"),
        ("a(n+1) = a(n) + sqrt(n)", "a(1)", "input", "\"sqrt\" cannot stand"),
        ("a(n+1) = a(n) + a(0)", "a(1)", "input", "holds a term at a fixed index"),
        ("a(n+1) = a(n) + n^n", "a(1)", "input", "the base of such a power"),
        ("a(n+1) = a(n), a(0) = n", "a(1)", "input", "the index n is in no argument"),
        ("a(n+1) = a(n) for m > 0", "a(1)", "input", "expected a condition"),
        (
            "indices: n\nfunctions: f\nequations: f(n+1) = a_n",
            "f(1)",
            "input",
            "\"a\" is not declared; add it to the functions",
        ),
        ("a(n+1) = a(n)/2\nfield: ZZ/10", "a(1)", "input", "2 has no inverse"),
        ("a(n+9000) = a(n) + a(n+7)", "a(10^9)", "limit", "its open values"),
        (FIBONACCI, "a(1/2)", "input", "not a whole number"),
        (FIBONACCI, "a(5..1)", "input", "the range is empty"),
        (FIBONACCI, "a(0..10^12)", "limit", "the values wanted"),
        (FIBONACCI, "a(10^12)", "limit", "projected size"),
        (MOTZKIN, "a(4*10^8)", "limit", "projected size"),
        ("a(n) = n a(n-1), a(0) = 1\nfield: GF(2^61-1)", "a(10^18)", "limit", "giant steps"),
        ("(n+2)a(n+1) = (4n+2)a(n), a(0) = 1\nfield: GF(7)", "a(10^18)", "limit", "single steps"),
        ("a(n,k) = a(n-1,k) + a(n,k-1)", "a(10^6,10^6)", "limit", "the table of values"),
    ] {
        let error = &system(equations, &["--reduce", target])["error"];
        assert!(error["kind"] == kind && error["message"].as_str().unwrap().contains(message), "{equations}: {error}");
    }
}

#[test]
fn a_recurrence_needs_no_text() {
    let control = Control::new();
    let vector = |field: &Field, texts: &[&str]| {
        let mut vector = Vector::new(field);
        texts.iter().for_each(|text| vector.push_text(text).unwrap());
        vector
    };
    let catalan = |field: &Field| {
        let coefficients = [vector(field, &["-2", "-4"]), vector(field, &["2", "1"])];
        Recurrence::new(&coefficients, 0, &vector(field, &["1", "1"]), 0).unwrap()
    };
    for (field, expected) in [("QQ", [Some(14), Some(132)]), ("GF(7)", [Some(0), None]), ("GF(49)", [Some(0), None])] {
        let terms = catalan(&field.parse().unwrap()).terms(&[4, 6], &control).unwrap();
        assert_eq!(terms.iter().map(|term| term.as_ref()?.to_word()).collect::<Vec<_>>(), expected, "{field}");
    }
    let field = Field::rationals();
    assert_eq!(ClosedForm::lines(&catalan(&field), "c", &control), ["c(n) = binomial(2*n, n)/(n + 1)  for n >= 0"]);
    let late = Recurrence::constant(&vector(&field, &["0", "-2", "1"]), &vector(&field, &["7", "4"]), 1).unwrap();
    let form = ClosedForm::of(&late, &control).unwrap().unwrap();
    assert_eq!((form.formula(), form.from()), ("2^n", 2));
}
