//! Reductions at whole-number indices.

use std::path::Path;

use assert_cmd::cargo::cargo_bin_cmd;
use recurra::family::{self, Definition};
use recurra::integrals::{Answer, Coefficient, Family, Problem, Want};
use recurra::system::Format;
use recurra::tuning::Tuning;
use recurra::{Control, ErrorKind, Field, Limit, Order, Result, Ring};

use crate::{BUBBLE, MASSIVE, MASSLESS, RANKS, cancelled_at, gamma_ratio, on_ranks};

const KITE: &str = "loop momenta: k, l\nexternal momenta: p\nscalar products: p^2 = s
propagators: k^2, l^2, (k + p)^2, (l + p)^2, (k - l)^2\n";
const SUNRISE: &str = include_str!("../../examples/integrals/sunrise.rec");
const BOX: &str = "loop momenta: k\nexternal momenta: p1, p2, p3
propagators: k^2 - m^2, (k + p1)^2 - m^2, (k + p1 + p2)^2 - m^2, (k + p1 + p2 + p3)^2 - m^2
scalar products: p1^2 = 0, p2^2 = 0, p3^2 = 0, (p1 + p2 + p3)^2 = 0, (p1 + p2)^2 = s, (p2 + p3)^2 = t\n";

fn problem(file: &str) -> Result<Problem> {
    let control = Control::new();
    Definition::parse(file, &control)?.check(&control)
}

fn solved(file: &str) -> Answer {
    problem(file).unwrap().solve(&Control::new()).unwrap()
}

fn reduced(file: &str) -> Vec<String> {
    let answer = solved(file);
    answer.reduced().unwrap().iter().map(|form| family::show(&answer, form)).collect()
}

fn json(problem: &Problem, control: &Control) -> Result<String> {
    family::to_json(&problem.solve(control)?, control)
}

/// The chain of `n` massless lines between two points is `s^((n-1) d/2 - A) G(A - (n-1) d/2) / G(n d/2 - A)` times the
/// product of `G(d/2 - a) / G(a)`, where `A` is the sum of the indices `a`. This is its ratio to the case of all ones.
fn melon(indices: &[i32]) -> String {
    let lines = indices.len() as i32;
    let dots = indices.iter().sum::<i32>() - lines;
    let each = indices.iter().map(|a| format!("*{}/{}", gamma_ratio("d/2 - 1", 1 - a), gamma_ratio("1", a - 1)));
    let above = gamma_ratio(&format!("{lines} - {}*d/2", lines - 1), dots);
    let below = gamma_ratio(&format!("{lines}*d/2 - {lines}"), -dots);
    format!("s^({})*{above}/{below}{}", -dots, String::from_iter(each))
}

#[test]
fn the_subdiagrams_of_the_kite_are_ratios_of_gamma_functions() {
    let mut file = KITE.to_owned();
    for [a, b, c, e] in [[2, 1, 1, 1], [1, 3, 2, 2], [4, 1, 3, 2]] {
        file += &format!("reduce: J({a},{b},{c},{e},0) - {}*{}*J(1,1,1,1,0)\n", melon(&[a, c]), melon(&[b, e]));
        file += &format!("reduce: J(0,{a},{b},0,{c}) - {}*J(1,0,0,1,1)\n", melon(&[a, b, c]));
    }
    assert_eq!(reduced(&file), ["0"; 6]);
}

fn value(coefficient: &Coefficient, point: &[f64]) -> f64 {
    let at = |terms: Vec<(Vec<u32>, _)>| -> f64 {
        let monomial = |exponents: &[u32]| point.iter().zip(exponents).map(|(x, &k)| x.powi(k as i32)).product::<f64>();
        terms.iter().map(|(exponents, c)| monomial(exponents) * ToString::to_string(c).parse::<f64>().unwrap()).sum()
    };
    let below: f64 = coefficient.factors().map(|(factor, power)| at(factor).powi(power as i32)).product();
    at(coefficient.numerator()) / below / coefficient.divisor().to_string().parse::<f64>().unwrap()
}

/// The masters have poles of second order, and the coefficients of up to third, which must all cancel.
#[test]
fn the_kite_tends_to_six_zeta_of_three() {
    const ZETA: [f64; 3] = [1.644_934_066_848_226_4, 1.202_056_903_159_594_3, 1.082_323_233_711_138];
    let eps = 1e-3;
    // Gamma(1 + x) without the factor exp(-gamma x), which is common to all terms.
    let gamma = |x: f64| ZETA.iter().zip(2..).map(|(zeta, k)| zeta * (-x).powi(k) / f64::from(k)).sum::<f64>().exp();
    let bubble = gamma(eps) / eps * gamma(-eps).powi(2) / gamma(-2.0 * eps) / (1.0 - 2.0 * eps);
    let sunrise = gamma(2.0 * eps) / (2.0 * eps * (2.0 * eps - 1.0)) * gamma(-eps).powi(3)
        / (gamma(-3.0 * eps) * (1.0 - 3.0 * eps) * (2.0 - 3.0 * eps));
    let answer = solved(&format!("{KITE}values: d = 4 - 2*eps, s = 1\nreduce: J(1,1,1,1,1)"));
    assert_eq!(answer.parameters(), ["eps"]);
    let [(_, first), (_, second)] = answer.reduced().unwrap()[0].terms() else { panic!("two masters") };
    let kite = value(first, &[eps]) * sunrise + value(second, &[eps]) * bubble * bubble;
    assert!((kite / (6.0 * ZETA[1]) - 1.0).abs() < 0.01, "{kite}");
}

#[test]
fn symmetries_cuts_and_higher_sectors_remove_masters() {
    let count = |file: String| solved(&file).masters().len();
    assert_eq!(count(SUNRISE.into()), 3);
    assert_eq!(count(format!("{SUNRISE}symmetries: no")), 7);
    assert_eq!(count(format!("{SUNRISE}cut: 1, 1, 1, 0, 0")), 2);
    // A change of sign or scale hides no symmetry.
    let scaled = reduced(&format!("{BUBBLE}propagators: k^2 - m^2, 3*m^2 - 3*(k + p)^2\nreduce: J(0,1), J(1,0)"));
    assert_eq!(scaled, ["-1/3*J(1,0)", "J(1,0)"]);
    // At a light-like momentum the bubble's own identities make its tadpoles equal.
    let answer = solved(&format!("{BUBBLE}propagators: k^2 - m, (k + p)^2 - m\nvalues: s = 0\nsymmetries: no"));
    assert_eq!((answer.masters().len(), answer.evidence().other_relations), (1, 1));
}

#[test]
fn all_integrals_up_to_some_bounds_are_targets() {
    let answer = solved(&format!("{BUBBLE}{MASSIVE}up to: dots 1, rank 2"));
    // Each tadpole has 2 times 3, and the bubble 3.
    assert_eq!((answer.targets().len(), answer.reduced().unwrap().len()), (15, 15));
    for (target, form) in answer.targets().iter().zip(answer.reduced().unwrap()) {
        let difference = format!("{} - ({})", family::show(&answer, target), family::show(&answer, form));
        assert_eq!(reduced(&format!("{BUBBLE}{MASSIVE}reduce: {difference}")), ["0"]);
    }
}

#[test]
fn values_and_primes_specialise_the_symbolic_answer() {
    let target = "J(2,1,1,-1)";
    let general = &reduced(&format!("{BOX}reduce: {target}"))[0];
    for field in ["QQ", "GF(101)", "GF(2147483647)", "GF(9223372036854775783)", "GF(618970019642690137449562111)"] {
        for values in
            ["m = 2", "t = 7/3, s = -5, m = 1", "d = 13/2", "d = 123456789, s = 3, t = 5, m = 7", "d = 4 - 2*e"]
        {
            let file = format!("{BOX}field: {field}\nvalues: {values}\nreduce: {target} - ({general}), {target}");
            let forms = reduced(&file);
            assert!(forms[0] == "0" && forms[1].contains("J(1,1,1,0)"), "{file}: {forms:?}");
        }
    }
    assert_eq!(
        reduced(&format!("{BUBBLE}{MASSLESS}dimension: 4\nreduce: J(2,1), J(2,2)")),
        ["-1/s*J(1,1)", "-2/s^2*J(1,1)"]
    );
    let numeric = format!("{BUBBLE}{MASSLESS}values: d = 10^9, s = 1\nreduce: J(2,1)\nfield: GF(2305843009213693951)");
    assert_eq!(reduced(&numeric), ["2305843008213693954*J(1,1)"]);
}

/// One long number looks like a short fraction under every few primes.
#[test]
fn a_long_number_is_lifted_however_often_it_looks_short() {
    let file =
        format!("{BUBBLE}{MASSLESS}values: d = 3^900 + 3, s = 7^700\nreduce: J(2,1), J(2,1) + 3^900/7^700*J(1,1)");
    assert_eq!(reduced(&file)[1], "0");
}

/// Scaling all invariants together only changes the unit of mass.
#[test]
fn the_differential_equations_obey_the_scaling_relation() {
    for (file, loops) in [(BOX, 1), (SUNRISE, 2)] {
        let answer = solved(&format!("{file}want: differential_equations"));
        let equations = answer.differential_equations().unwrap();
        for (at, master) in answer.masters().iter().enumerate() {
            let term = |(name, forms): &(String, Vec<_>)| {
                format!("{name}/{}*({}) + ", if name == "m" { 2 } else { 1 }, family::show(&answer, &forms[at]))
            };
            let weight =
                format!("({} - {loops}*d/2)*{}", master.iter().sum::<i32>(), family::integral_text(&answer, master));
            let sum = reduced(&format!("{file}reduce: {}{weight}", String::from_iter(equations.iter().map(term))));
            assert_eq!(sum.last().unwrap(), "0", "{master:?}");
        }
    }
    let answer = solved(&format!("{BUBBLE}{MASSLESS}want: differential_equations"));
    assert_eq!(family::show(&answer, &answer.differential_equations().unwrap()[0].1[0]), "(d - 4)/(2*s)*J(1,1)");
}

#[test]
fn a_rule_of_conservation_removes_a_momentum() {
    let expected = reduced(&format!("{BOX}reduce: J(1,2,1,1)"));
    let file = BOX.replace("(k + p1 + p2 + p3)^2", "(k - p4)^2").replace("(p1 + p2 + p3)^2", "p4^2");
    for rule in
        ["momentum conservation: p4 = -p1 - p2 - p3", "external momenta: p4\nmomentum conservation: p1 + p2 = -p3 - p4"]
    {
        assert_eq!(reduced(&format!("{file}{rule}\nreduce: J(1,2,1,1)")), expected);
    }
}

#[test]
fn a_family_can_be_built_without_text() {
    let control = Control::new();
    let ring = Ring::new(&Field::rationals(), ["k", "p", "d", "s"].map(String::from).into(), Order::lex(4)).unwrap();
    let [first, second, kinematics, dimension] =
        ["k^2", "(k+p)^2", "p^2 - s", "d"].map(|text| ring.parse(text, &control).unwrap());
    let family = |propagators: &[_]| {
        Family::new(&ring, [1, 1], propagators, std::slice::from_ref(&kinematics), &dimension, &control)
    };
    let problem = Problem::new(family(&[first.clone(), second]).unwrap()).with_targets([vec![2, 1]]);
    let answer = problem.solve(&control).unwrap();
    let [(master, coefficient)] = answer.reduced().unwrap()[0].terms() else { panic!("one master") };
    assert_eq!((&master[..], value(coefficient, &[5.0, 4.0])), (&[1, 1][..], -0.5));
    assert!(family(&[first]).unwrap_err().message().contains("incomplete"));
}

#[test]
fn each_mistake_says_what_to_do() {
    for (rest, message) in [
        ("top sector: 1, 1, 1, 1, 0\nreduce: J(1,1,1,1,1)", "J(1,1,1,1,1) lies outside the top sector, since index 5"),
        ("preferred masters: J(1,0,0,1,1), J(0,1,1,0,1)", "J(0,1,1,0,1) is zero, or depends on those before it"),
        ("preferred masters: J(1,1,0,0,0)", "J(1,1,0,0,0) is zero;"),
        ("preferred masters: 2*J(1,1,1,1,0)", "line 5, column 20: a preferred master is one integral"),
        ("top sector: 1, 1", "the top sector has 2 entries for 5 propagators"),
        ("top sector: 11110\ncut: 00001", "propagator 5 is cut, but"),
        ("reduce: J(1,1)", "one index for each of the 5 propagators"),
        ("reduce: J(1,1,1,1,a5)", "column 19: an index must be a whole number"),
        ("reduce: J(1,1,1,1,1) + 1", "every term must hold an integral"),
        ("reduce: J(1,1,1,1,1)^2", "must be linear"),
        ("reduce: x*J(1,1,1,1,1)", "\"x\" is not declared"),
        ("values: t = 1", "\"t\" is no parameter"),
        ("dimension: 4\nreduce: J(1,1,1,1,1)", "has a pole at this dimension"),
        ("field: GF(7)\nvalues: s = 7\nreduce: J(1,1,1,1,1)", "divides by zero modulo 7"),
        ("momentum conservation: k = p", "expected a sum of external momenta"),
        ("equations: J(a1) = 0", "key for integrals at whole-number indices"),
    ] {
        let error = problem(&format!("{KITE}{rest}")).and_then(|problem| problem.solve(&Control::new())).unwrap_err();
        assert!(error.kind() == ErrorKind::Input && error.message().contains(message), "{rest}: {error}");
    }
}

#[test]
fn what_is_too_large_ends_at_a_limit() {
    let control = Control::new().with_limit(Limit::Samples, 200_000).with_limit(Limit::AnswerBytes, 1_000_000);
    for (rest, message) in [
        ("reduce: J(500,500,500,500,500)", "ask for fewer dots or a lower rank"),
        ("reduce: J(1,1,1,1,2000000000)", "cannot pass 16380"),
        ("up to: dots 1000, rank 1000", "ask for fewer dots or a lower rank"),
    ] {
        let error = problem(&format!("{KITE}{rest}")).unwrap().solve(&control).unwrap_err();
        assert!(error.kind() == ErrorKind::Limit && error.message().contains(message), "{rest}: {error}");
    }
}

#[test]
fn checkpoints_and_clusters_give_the_same_answer() {
    let problem = problem(&format!("{BOX}up to: dots 1, rank 1")).unwrap().also(Want::DifferentialEquations);
    let expected = json(&problem, &Control::new());
    let folder = tempfile::tempdir().unwrap();
    let saving = problem.clone().with_checkpoint(folder.path().join("samples"));
    let size = || folder.path().join("samples").metadata().unwrap().len();
    assert_eq!(json(&saving, &cancelled_at(1)).unwrap_err().kind(), ErrorKind::Cancelled);
    let interrupted = size();
    assert!(interrupted > 1000);
    assert_eq!(json(&saving, &Control::new().with_seed(5).with_threads(1)), expected);
    let finished = size();
    let usual = Tuning::default();
    assert_eq!(on_ranks(usual, |_| Control::new(), |control| json(&saving, control))[0], expected);
    assert!(interrupted < finished && size() == finished, "nothing is sampled twice");
    let other = saving.with_symmetries(false).solve(&Control::new()).unwrap_err();
    assert!(other.message().contains("a different problem"));

    for tuning in [usual, Tuning { low_crossovers: true, ..usual }] {
        let answers = on_ranks(tuning, |rank| Control::new().with_threads(rank + 1), |control| json(&problem, control));
        assert_eq!(answers[0], expected);
        assert!(answers[1..RANKS].iter().all(|answer| answer.as_ref().unwrap().contains(r#""reduced":null"#)));
    }
}

#[test]
fn exports_have_explicit_zeros_and_factored_denominators() {
    let answer = solved(&format!("{KITE}reduce: J(1,1,0,0,1), J(2,1,1,1,0), J(1,1,1,1,1)"));
    for (format, expected) in [
        (Format::Mathematica, "J[1,1,0,0,1] -> 0,\nJ[2,1,1,1,0] -> -(d - 3)/s*J[1,1,1,1,0],"),
        (Format::Mathematica, "/(s^2*(d - 4)^2)*J["),
        (Format::Form, "id J(1,1,0,0,1) = 0;\nid J(2,1,1,1,0) = -(d - 3)*den(s)*J(1,1,1,1,0);"),
        (Format::Latex, r"J(2,1,1,1,0) = -\frac{d - 3}{s} J(1,1,1,1,0)"),
    ] {
        let text = family::export(&answer, format, &Control::new()).unwrap().replace("\n    ", "");
        assert!(text.contains(expected), "{text}");
    }
}

#[test]
fn lists_are_read_as_kira_and_fire_write_them() {
    let control = Control::new();
    let read = |list: &str| -> Result<Vec<Vec<i32>>> {
        let definition =
            Definition::parse(&format!("{BUBBLE}{MASSIVE}"), &control)?.with_list(list, "list", &control)?;
        let answer = definition.check(&control)?.solve(&control)?;
        Ok(Vec::from_iter(answer.targets().iter().map(|target| target.terms()[0].0.clone())))
    };
    for list in [
        "# two of them\nbubble[2,1]  # 3\r\n\nbubble[1, -1]",
        "{{7,{2,1}},\n{7, {1,\n-1}}}",
        "{G[7, {2, 1}], G[7, {1, -1}]}",
        "{J[2,1], J(1,-1)}",
        "{{2,1},{1,-1}}",
    ] {
        assert_eq!(read(list), Ok(vec![vec![2, 1], vec![1, -1]]), "{list}");
    }
    for (list, message) in [
        ("a[1,1]\nb[1,1]", "list, line 2: \"b\" is not the family a"),
        ("{{1,{1,1}},{2,{1,1}}}", "mixes FIRE's problems 1 and 2"),
        ("a[1,1]\na[1,1", "list, line 2: expected whole numbers"),
        ("a[1,1] - a[1,2]", "not \"-\""),
        ("2*a[1,1]", "not \"2\""),
        ("a[1,1,1]", "list, line 1"),
        ("# nothing", "holds no integral"),
    ] {
        let error = read(list).unwrap_err();
        assert!(error.message().contains(message), "{list}: {error}");
    }
}

fn command(arguments: &[&str], folder: &Path) -> (bool, String) {
    let output = cargo_bin_cmd!("recurra").args(arguments).current_dir(folder).output().unwrap();
    (output.status.success(), String::from_utf8([output.stdout, output.stderr].concat()).unwrap())
}

#[test]
fn kiras_files_state_the_same_family() {
    let examples = Path::new(env!("CARGO_MANIFEST_DIR")).join("examples/integrals/kira");
    let (succeeded, answer) =
        command(&["integrals", ".", "--list", "integrals", "--json", "--want", "reduced"], &examples);
    let file = format!(
        "{BOX}functions: box\nvalues: m = 1\nreduce: box(2,1,1,1), box(1,1,1,-1), box(0,0,0,-1)\nwant: reduced"
    );
    assert!(succeeded, "{answer}");
    assert_eq!(answer.trim_end(), json(&problem(&file).unwrap(), &Control::new()).unwrap());

    let folder = tempfile::tempdir().unwrap();
    let kinematics = "kinematics:\n  incoming_momenta: [v]\n  scalarproduct_rules:\n    - [[v, v], 1]";
    std::fs::write(folder.path().join("kinematics.yaml"), kinematics).unwrap();
    let heavy = |rest: &str| {
        format!(
            "integralfamilies:\n  - name: h\n    loop_momenta: [k]\n    propagators:\n      - [\"-k^2\", 0]\n      - {{bilinear: [[k, v], w]}}\n{rest}"
        )
    };
    for (families, expected) in [
        (heavy("    top_level_sectors: [3]"), "h(1,2) = (d - 3)/w*h(1,1)"),
        (heavy("    top_level_sectors: [b10]"), "outside the top sector"),
        (heavy("    top_level_sectors: [4]"), "line 7: expected a sector of 2 propagators"),
        (heavy("    cut_propagators: [0]"), "from 1 to 2"),
        (heavy("    zero_sectors: [1]"), "\"zero_sectors\" is not used"),
        (heavy("  - name: other"), "choose with --family from: h, other"),
        ("a: &x [1]\nb: *x".into(), "aliases are not read"),
        ("[".repeat(100), "line 1"),
        (String::new(), "empty"),
    ] {
        std::fs::write(folder.path().join("integralfamilies.yaml"), &families).unwrap();
        let (_, text) = command(&["integrals", ".", "--reduce", "h[1,2]"], folder.path());
        assert!(text.contains(expected), "{families}: {text}");
    }
}

#[test]
fn a_vanishing_gram_determinant_leaves_no_false_master() {
    let bubble = "loop momenta: k\nexternal momenta: p\npropagators: k^2 - a, (k + p)^2 - b\nscalar products: p^2 = 0";
    assert_eq!(reduced(&format!("{bubble}\nreduce: (a - b)*J(1,1) - J(1,0) + J(0,1)")), ["0"]);
    let sunrise = "loop momenta: k, l\nexternal momenta: p\nscalar products: p^2 = 0\nreduce: J(2,1,1,0,0)
        propagators: k^2 - m^2, l^2 - m^2, (k + l + p)^2 - m^2, (k + p)^2, (l + p)^2";
    assert_eq!(solved(sunrise).masters().len(), 2);
    let triangle = "loop momenta: k\nexternal momenta: p, q\npropagators: k^2, (k + p)^2, (k - q)^2 - m^2
        scalar products: p^2 = 0, q^2 = 0, (p + q)^2 = 0\nreduce: m^6*J(1,2,1) - J(0,0,1)";
    assert_eq!(reduced(triangle), ["0"]);
}

#[test]
fn a_light_like_line_does_not_set_the_tadpole_to_zero() {
    for (externals, propagators, products) in [
        ("p, n", "(k + p)^2 - m^2, k.n", "p^2 = s, n^2 = 0, p.n = x"),
        ("p, q", "k^2 + 2*k.p, 2*k.q", "p^2 = 0, q^2 = 0, p.q = s/2"),
        ("p, n", "k.p + w, k.n", "p^2 = 0, n^2 = 0, p.n = 2"),
    ] {
        let family = format!(
            "loop momenta: k\nexternal momenta: {externals}\npropagators: k^2 - m^2, {propagators}
            scalar products: {products}\nreduce: J(1,0,0)"
        );
        let error = problem(&format!("{family}, J(1,1,1)")).unwrap().solve(&Control::new()).unwrap_err();
        assert!(error.message().contains("does not regulate J(1,0,1)"), "{family}: {error}");
        assert_eq!(reduced(&format!("{family}, J(1,1,0)"))[0], "J(1,0,0)");
    }
}

#[test]
fn values_may_hold_each_other_and_names_do_not_clash() {
    let tadpole = |mass: &str, rest: &str| format!("loop momenta: k\npropagators: k^2 - {mass}\n{rest}");
    let answer = reduced(&tadpole("s", "values: s = x*m^2, m = 2*y\nreduce: J(2)"));
    assert_eq!(answer, ["(d - 2)/(8*x*y^2)*J(1)"]);
    assert_eq!(reduced(&tadpole("d", "dimension: D\nreduce: J(2)")), ["(D - 2)/(2*d)*J(1)"]);
    for (file, message) in [
        (tadpole("s", "values: s = 2*m, m = s\nreduce: J(2)"), "in a circle"),
        (tadpole("d", "reduce: J(2)"), "d is the dimension"),
        (tadpole("s", "reduce: k^2*J(2)"), "a negative index"),
    ] {
        let error = problem(&file).err().unwrap();
        assert!(error.message().contains(message), "{file}: {error}");
    }
}
