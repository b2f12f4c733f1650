//! The reference against Singular's `std`, on seeded random ideals, modules and systems of shift operators.

use fastrand::Rng;
use recurra_reference::algebra::{Element, Field, Polynomial, Ring, Term};
use recurra_reference::effort;
use recurra_reference::tasks::system;
use serde_json::{Value, json};
use std::io::Write;
use std::process::{Command, Stdio};

const BUDGET: u64 = 300_000;

/// A script that prints one list of vectors, and the basis that those must be once they are monic and sorted.
struct Comparison {
    script: String,
    ring: Ring,
    expected: Vec<Polynomial>,
}

#[test]
fn ideals_and_modules() {
    compare(300, |random| {
        let ring = polynomial_ring(random);
        let rank = random.choice([1, 1, 2, 3])?;
        let generators: Vec<_> = (0..rank + random.usize(1..=2)).map(|_| polynomial(random, &ring.0, rank)).collect();
        let expected = ring.0.groebner_basis(&generators).ok()?;
        let script = format!("{} module m = std(module({}));", ring.1, vectors(&ring.0, &generators, rank));
        Some(Comparison { script, ring: ring.0, expected })
    });
}

#[test]
fn intersections() {
    compare(60, |random| {
        let (ring, declaration) = polynomial_ring(random);
        let [first, second] = [(); 2].map(|()| [(); 2].map(|()| polynomial(random, &ring, 1)));
        let expected = ring.intersection(&first, &second).ok()?;
        let (first, second) = (vectors(&ring, &first, 1), vectors(&ring, &second, 1));
        let script = format!("{declaration} module m = std(intersect(module({first}), module({second})));");
        Some(Comparison { script, ring, expected })
    });
}

/// Singular's coefficients are polynomials in the indices. With the indices ranked below shifts and components, its
/// basis is also a Gröbner basis over the rational functions, though not a reduced one.
#[test]
fn shift_operators() {
    let request =
        json!({"field": "GF(32003)", "indices": ["n", "k"], "functions": ["f", "g"], "ranking": "elimination"});
    let shifts = system::ring(&request).unwrap();
    let commuting = Ring { variables: vec!["N".into(), "K".into()], functions: Vec::new(), ..shifts.clone() };
    let declaration = "ring commuting = 32003, (n, k, N, K), (C, a(0, 0, 1, 1), a(0, 0, 0, -1), dp);
        matrix d[4][4]; d[1, 3] = N; d[2, 4] = K; def r = nc_algebra(1, d); setring r; kill commuting;";
    let mut random = Rng::with_seed(1);
    let mut comparisons = Vec::new();
    while comparisons.len() < 30 {
        let mut term = |_| {
            let coefficient = random.choice(["1", "2", "n", "k", "n + 1", "n - k"]).unwrap();
            let term = Term { exponents: vec![random.i64(0..=1), random.i64(0..=1)], component: random.usize(1..=2) };
            (term, shifts.field.read(coefficient).unwrap())
        };
        let equations = &[2, 3].map(|terms| shifts.sum((0..terms).map(&mut term)));
        if let Some(Ok(expected)) = effort::within(BUDGET, || shifts.groebner_basis(equations)) {
            let script = format!("{declaration} module m = std(module({}));", vectors(&commuting, equations, 3));
            comparisons.push(Comparison { script, ring: commuting.clone(), expected });
        }
    }
    for (comparison, theirs) in comparisons.iter().zip(singular(&comparisons).into_iter().flatten()) {
        let mut reduced: Vec<Polynomial> = Vec::new();
        for f in theirs {
            if !reduced.iter().any(|g| g.lead().divides(f.lead())) {
                reduced.push(shifts.reduce(f, &reduced).unwrap());
            }
        }
        assert!(reduced == comparison.expected, "{}", comparison.script);
    }
}

fn compare(count: usize, generate: fn(&mut Rng) -> Option<Comparison>) {
    let mut random = Rng::with_seed(1);
    let attempts = std::iter::repeat_with(|| effort::within(BUDGET, || generate(&mut random)).flatten());
    let comparisons: Vec<_> = attempts.flatten().take(count).collect();
    for (comparison, theirs) in comparisons.iter().zip(singular(&comparisons).into_iter().flatten()) {
        assert!(theirs == comparison.expected, "{}", comparison.script);
    }
}

/// A random ring, and the same in Singular's language.
fn polynomial_ring(random: &mut Rng) -> (Ring, String) {
    let fields = [
        ("QQ", "0", ""),
        ("GF(2)", "2", ""),
        ("GF(7)", "7", ""),
        ("GF(32003)", "32003", ""),
        ("GF(2^3)", "(2, a)", "minpoly = a^3 + a + 1;"),
        ("GF(3^2)", "(3, a)", "minpoly = a^2 + 2*a + 2;"),
    ];
    let orders = [
        (json!("lex"), "lp"),
        (json!("grlex"), "Dp"),
        (json!("grevlex"), "dp"),
        (json!("lex(z,x,y)"), "M(0, 0, 1, 1, 0, 0, 0, 1, 0)"),
        (json!([[1, 2, 3]]), "Wp(1, 2, 3)"),
        (json!([[1, 0, 0], [0, 1, 1], [0, 0, -1]]), "dp(1), dp(2)"),
    ];
    let (field, characteristic, modulus) = random.choice(fields).unwrap();
    let (order, ordering) = random.choice(orders).unwrap();
    let ring = Ring::of_request(&json!({"field": field, "order": order}), 3).unwrap();
    (ring, format!("ring r = {characteristic}, (x, y, z), ({ordering}, C); {modulus}"))
}

fn polynomial(random: &mut Rng, ring: &Ring, rank: usize) -> Polynomial {
    let element = |random: &mut Rng, field: &Field| -> Element { field.numbered(&random.u8(1..8).into()) };
    ring.sum((0..random.usize(2..=4)).map(|_| {
        let exponents = (0..3).map(|_| random.choice([0, 0, 1, 1, 2]).unwrap()).collect();
        (Term { exponents, component: random.usize(..rank) }, element(random, &ring.field))
    }))
}

fn vectors(ring: &Ring, elements: &[Polynomial], rank: usize) -> String {
    let vector = |f| ring.components(f, rank).iter().map(|part| ring.print(part)).collect::<Vec<_>>().join(", ");
    elements.iter().map(|f| format!("[{}]", vector(f))).collect::<Vec<_>>().join(", ")
}

/// The module `m` of each script, monic and sorted; `None` without Singular.
fn singular(comparisons: &[Comparison]) -> Option<Vec<Vec<Polynomial>>> {
    let started = Command::new("Singular").args(["-q", "--no-rc"]).stdin(Stdio::piped()).stdout(Stdio::piped()).spawn();
    let Ok(mut singular) = started else {
        assert!(std::env::var_os("RECURRA_REQUIRE_HOSTS").is_none_or(|value| value != "1"), "Singular is required");
        // The test runner would swallow `eprintln!`.
        std::io::stderr().write_all(b"skipped: Singular is not installed\n").unwrap();
        return None;
    };
    let show = r#"short = 0; s = ""; for (i = 1; i <= ncols(m); i++) { s = s + string(ideal(matrix(m[i]))) + ";"; } s; kill r;"#;
    let scripts: String = comparisons.iter().map(|comparison| format!("{}\n{show}\n", comparison.script)).collect();
    let input = format!("option(redSB); option(redTail); int i; string s;\n{scripts}quit;\n");
    let mut stdin = singular.stdin.take().unwrap();
    let writer = std::thread::spawn(move || stdin.write_all(input.as_bytes()));
    let output = String::from_utf8(singular.wait_with_output().unwrap().stdout).unwrap();
    writer.join().unwrap().unwrap();
    assert_eq!(output.lines().count(), comparisons.len(), "{output}");
    let basis = |(line, Comparison { ring, .. }): (&str, &Comparison)| {
        let vector = |text: &str| ring.monic(&ring.polynomial(&Value::from_iter(text.split(','))).unwrap());
        let mut basis: Vec<_> = line.split_terminator(';').map(vector).filter(|f| !f.is_zero()).collect();
        basis.sort_by(|f, g| ring.order.compare(f.lead(), g.lead()));
        basis
    };
    Some(output.lines().zip(comparisons).map(basis).collect())
}
