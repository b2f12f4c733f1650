//! The `system` task on real solutions, on its examples, across its code paths, and on bad input.

use std::path::Path;
use std::time::Duration;

use dashu_ratio::RBig;
use recurra::system::{Algorithm, Answer, Definition, Equations, Expression, Problem, Summand, Want};
use recurra::tuning::Tuning;
use recurra::{Control, ErrorKind, Field, Order, Result, Ring};

fn problem(file: &str) -> Result<Problem> {
    let control = Control::new();
    Ok(Definition::parse(file, &control)?.check(&control)?.with_algorithm(Algorithm::JanetLike))
}

fn solve(file: &str) -> Answer {
    problem(file).unwrap().solve(&Control::new()).unwrap()
}

fn read(folder: &str, name: &str) -> String {
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join(format!("{folder}/systems/{name}.rec"));
    std::fs::read_to_string(path).unwrap()
}

fn shown(answer: &Answer, expressions: Option<&[Expression]>) -> Vec<String> {
    expressions.unwrap().iter().map(|expression| answer.show(expression)).collect()
}

fn json(problem: &Problem, threads: usize) -> String {
    let control = Control::new().with_threads(threads);
    problem.solve(&control).unwrap().to_json(&control).unwrap()
}

/// The value of a coefficient whose variables are single letters.
fn value(coefficient: &str, point: &[(char, i32)]) -> RBig {
    let text = point.iter().fold(coefficient.to_owned(), |text, (name, at)| text.replace(*name, &format!("({at})")));
    Field::rationals().element(&text).unwrap().to_string().parse().unwrap()
}

/// The value of an expression on a solution, which takes the indices and then the parameters.
fn on_solution(answer: &Answer, expression: &Expression, point: &[(char, i32)], solution: fn(&[i32]) -> RBig) -> RBig {
    answer.terms(expression).into_iter().fold(RBig::ZERO, |sum, (coefficient, term)| {
        let shifted = |shift: Vec<i32>| {
            let steps = shift.into_iter().chain(std::iter::repeat(0));
            solution(&point.iter().zip(steps).map(|(at, step)| at.1 + step).collect::<Vec<_>>())
        };
        sum + value(&coefficient, point) * term.map_or(RBig::ONE, |term| shifted(term.1))
    })
}

fn assert_holds(answer: &Answer, point: &[(char, i32)], solution: fn(&[i32]) -> RBig) {
    for element in answer.janet_like_basis().unwrap() {
        assert_eq!(on_solution(answer, element, point, solution), RBig::ZERO, "{}", answer.show(element));
    }
    assert!(!answer.targets().is_empty());
    for (target, form) in answer.targets().iter().zip(answer.reduced().unwrap()) {
        assert_eq!(on_solution(answer, target, point, solution), on_solution(answer, form, point, solution));
    }
}

fn binomial(at: &[i32]) -> RBig {
    (0..at[1]).fold(RBig::ONE, |product, i| product * RBig::from(at[0] - i) / RBig::from(i + 1))
}

/// 2F1(a, b; c; z) for a negative a.
fn gauss(at: &[i32]) -> RBig {
    let &[a, b, c, z] = at else { unreachable!() };
    (0..-a)
        .rev()
        .fold(RBig::ONE, |sum, i| RBig::ONE + sum * RBig::from((a + i) * (b + i) * z) / RBig::from((c + i) * (i + 1)))
}

#[test]
fn bases_and_normal_forms_hold_on_real_solutions() {
    let with = |name, more: &str| solve(&(read("examples", name).replace("want:", "want: janet_like_basis,") + more));
    let binomials = with("binomial", "invertible: yes\nreduce: b(n-2,k+1), 3*b(n+1,k-1)/n + 1/k");
    for (n, k) in (9..13).flat_map(|n| (2..6).map(move |k| (n, k))) {
        assert_holds(&binomials, &[('n', n), ('k', k)], binomial);
    }
    let contiguous = with("gauss", "invertible: yes\nreduce: F(a+2,b-1,c), F(a-1,b,c+3)");
    assert_holds(&contiguous, &[('a', -7), ('b', 4), ('c', 19), ('z', 3)], gauss);
}

#[test]
fn the_examples_give_what_they_promise() {
    let example = |name| solve(&read("examples", name));
    let toric = example("toric");
    let sizes =
        [toric.groebner_basis(), toric.janet_like_basis(), toric.janet_basis()].map(|basis| basis.unwrap().len());
    assert_eq!(sizes, [4, 5, 11]);
    let laplace = example("laplace");
    let scheme = "u(x+2,y+1) + u(x+1,y+2) - 4*u(x+1,y+1) + u(x+1,y) + u(x,y+1)";
    assert_eq!(shown(&laplace, laplace.groebner_basis())[0], scheme);
    let crank_nicolson = "(u(t+1,x+1) - u(t,x+1))/tau - a/(2*h^2)*(u(t+1,x+2) - 2*u(t+1,x+1) + u(t+1,x) + u(t,x+2) - 2*u(t,x+1) + u(t,x))";
    let heat = solve(&read("examples", "heat").replace("want:", &format!("reduce: {crank_nicolson}\nwant: reduced,")));
    assert_eq!(shown(&heat, heat.reduced()), ["0"]);
    let binomials = example("binomial");
    assert_eq!(shown(&binomials, binomials.reduced())[0], "0");
    assert_eq!(binomials.divisors().unwrap(), ["k + 1", "n - k", "n - k + 1"]);
    for (name, masters) in [("gauss", 2), ("propagator", 2)] {
        assert_eq!(example(name).masters().flatten().unwrap().len(), masters);
    }
}

#[test]
fn the_collection_can_be_read() {
    for entry in std::fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("benches/systems")).unwrap() {
        assert_eq!(problem(&std::fs::read_to_string(entry.unwrap().path()).unwrap()).err(), None);
    }
}

#[test]
fn every_path_and_thread_count_agrees_with_plain_buchberger() {
    let cyclic = "indices: a, b, c\nfunctions: u\norder: lex\nequations:
        u(a+1,b,c) + u(a,b+1,c) + 5*u(a,b,c+1), u(a+1,b+1,c) + u(a,b+1,c+1) + u(a+1,b,c+1)/7, u(a+1,b+1,c+1) = 11";
    for file in [read("benches", "jacobi"), read("benches", "bubble"), read("benches", "stokes"), cyclic.into()] {
        for field in ["QQ", "GF(3)", "GF(32003)", "GF(2^61 - 1)", "GF(2^89 - 1)"] {
            let problem = problem(&format!("field: {field}\n{file}")).unwrap().also(Want::JanetBasis);
            let expected = json(&problem.clone().with_algorithm(Algorithm::PlainBuchberger), 1);
            for (tuning, threads) in Tuning::all().zip([1, 2, 2, 1].into_iter().cycle()) {
                assert_eq!(tuning.apply(|| json(&problem, threads)), expected, "{field} {tuning:?}");
            }
        }
    }
}

#[test]
fn rankings_that_are_not_graded_are_reached_by_conversion() {
    let (head, free) = ("field: GF(101)\nindices: a, b\nfunctions: u, v\norder: lex\n", "u(a+2,b) = v(a,b+1) + 1");
    let finite = "u(a,b+1) = 3*v(a+1,b) - u(a,b), v(a+1,b+1) = u(a+1,b) - 2";
    for more in ["ranking: elimination", "eliminate: v", "invertible: yes"] {
        for equations in [finite, "u(a+1,b+2) = 3*v(a+1,b) - u(a,b) + 4", "u(a+1,b+1) = u(a,b), v(a,b+2) = u(a,b)"] {
            let problem = problem(&format!("{head}{more}\nequations: {free}, {equations}")).unwrap();
            let converted = Tuning { backend: None, low_crossovers: true }.apply(|| json(&problem, 1));
            assert_eq!(converted, json(&problem.with_algorithm(Algorithm::PlainBuchberger), 1), "{more}, {equations}");
        }
    }
    let cyclic = solve(&format!("field: GF(32003)\norder: lex\n{}", read("benches", "cyclic-6")));
    assert_eq!((cyclic.groebner_basis().unwrap().len(), cyclic.masters().flatten().unwrap().len()), (17, 156));
}

#[test]
fn cyclic_six_has_its_156_roots() {
    let answer = solve(&read("benches", "cyclic-6"));
    assert_eq!((answer.groebner_basis().unwrap().len(), answer.masters().flatten().unwrap().len()), (45, 156));
}

#[test]
fn cofactors_combine_the_equations_into_the_basis() {
    let equations = ["(n+1-k)*b(n+1,k+1) - n*b(n,k+1)/k", "b(n+1,k+2) - 3*b(n+2,k+1) + k"];
    for invertible in [false, true] {
        let control = Control::new();
        let definition = Definition::new(["n", "k"], ["b"]).with_equations(equations).with_invertible(invertible);
        let answer = definition.check(&control).unwrap().also(Want::Cofactors).solve(&control).unwrap();
        for (element, cofactors) in answer.groebner_basis().unwrap().iter().zip(answer.cofactors().unwrap()) {
            let difference =
                answer.terms(cofactors).into_iter().fold(answer.show(element), |text, (coefficient, term)| {
                    let (equation, shift) = term.unwrap();
                    let shifted = equations[equation].replace('n', &format!("(n+{})", shift[0]));
                    format!("{text} - ({coefficient})*({})", shifted.replace('k', &format!("(k+{})", shift[1])))
                });
            let expanded = Definition::new(["n", "k"], ["b"]).with_invertible(true).with_reduce([difference]);
            let expanded = expanded.check(&control).unwrap().solve(&control).unwrap();
            assert_eq!(shown(&expanded, Some(expanded.targets())), ["0"]);
        }
    }
}

#[test]
fn inverting_shifts_saturates_and_keeps_what_cannot_be_raised() {
    let answer = solve(
        "indices: n, k\nfunctions: f\ninvertible: yes\nequations: f(n+3,k+1) = f(n+2,k+1) + f(n+1,k+1)
         reduce: f(n-3,k), f(n+2,k-1) - f(n+1,k-1) - f(n,k-1), f(n,k-1)\nwant: groebner_basis, reduced, hilbert_series",
    );
    assert_eq!(shown(&answer, answer.groebner_basis()), ["f(n+2,k) - f(n+1,k) - f(n,k)"]);
    assert_eq!(shown(&answer, answer.reduced()), ["2*f(n+1,k) - 3*f(n,k)", "0", "f(n,k-1)"]);
    assert_eq!(answer.hilbert_series().unwrap(), "(1 + t)/(1 - t)");
}

#[test]
fn an_expression_may_span_lines() {
    let answer = solve(
        "\u{feff}indices: n\r\nfunctions: f\r\nequations:\r\n f(n+2) = # a comment\r\n\r\n  f(n+1)\r\n  - f(n)\r\n + 1",
    );
    assert_eq!(answer.show_solved(&answer.groebner_basis().unwrap()[0]), "f(n+2) = f(n+1) - f(n) + 1");
}

#[test]
fn each_mistake_has_its_place_and_its_message() {
    for (rest, message) in [
        ("equations: f(n)*f(n+1) = 1", "line 3, column 16: a product of unknown functions"),
        ("equations: f(2*n) = f(n)", "line 3, column 14: the index n is scaled"),
        ("equations:\n f(n+1) =\n  q*f(n)", "line 5, column 3: \"q\" is not declared"),
        ("equations: f(n+1) = 1/f(n)", "line 3, column 22: an unknown function is in a denominator"),
        ("equations: f(n+1/2)", "line 3, column 14: the shift is not a whole number"),
        ("equations: f(0) = 1", "line 3, column 14: argument 1 lacks its index"),
        ("equations: f(n,n)", "line 3, column 12: \"f\" takes one argument for each"),
        ("equations: f(n) = 1 = 2", "line 3, column 21: an equation has one \"=\""),
        ("equations: f(n)/(n - n)", "line 3, column 16: division by zero"),
        ("equations: f(n+1)\n - f(n)", "line 4, column 2: this \"-\" may or may not continue"),
        ("equations: f(n)\nreduce: f(n-1)", "line 4, column 11: a negative shift can be reduced only"),
        ("equations: f(n)\nparameters: n", "line 4, column 13: \"n\" is declared twice"),
        ("equation: f(n)", "line 3, column 1: unknown key \"equation\""),
        ("", "the file has no line \"equations: ...\""),
    ] {
        let error = problem(&format!("indices: n\nfunctions: f\n{rest}")).unwrap_err();
        assert!(error.kind() == ErrorKind::Input && error.message().starts_with(message), "{error}");
    }
}

#[test]
fn runaway_systems_end_in_limit_errors() {
    for name in ["cyclic-9", "kite"] {
        let control = Control::new().with_timeout(Duration::from_millis(50));
        assert_eq!(problem(&read("benches", name)).unwrap().solve(&control).unwrap_err().kind(), ErrorKind::Limit);
    }
    for equations in [
        "f(n+10^30,k)",
        "n^40000*f(n,k)",
        "(n+1)^30000*f(n,k)",
        "n^30000*f(n-99999,k) = f(n,k)",
        "3^5000000/7^4000000*f(n,k)",
        "f(n+99999,k), f(n,k+99999)",
        "f(n+1,k) = f(n,k+99999), f(n+99999,k)",
    ] {
        let file = format!("indices: n, k\nfunctions: f\norder: lex\nequations: {equations}");
        assert_eq!(
            problem(&file).and_then(|problem| problem.solve(&Control::new())).unwrap_err().kind(),
            ErrorKind::Limit
        );
    }
}

#[test]
fn degrees_that_outgrow_their_packing_get_more_bits() {
    let parameters = (1..=25).map(|i| format!("p{i}")).collect::<Vec<_>>();
    let sum = parameters.join(" + ");
    for (used, equation, target) in [
        (0, "f(n+1) = (n+1)*f(n)".to_owned(), "f(n+8)"),
        (2, "f(n+1) = (n^9 + p1)/(n*p2 + 1)*f(n)".to_owned(), "f(n+9), p2^40*f(n+1)"),
        (25, format!("f(n+1) = (n+1)*f(n) + {sum}"), "f(n+20)"),
    ] {
        let file = |count: usize| {
            let declared = ["q"].into_iter().chain(parameters[..count].iter().map(String::as_str)).collect::<Vec<_>>();
            format!(
                "indices: n\nfunctions: f\nparameters: {}\nequations: {equation}\nreduce: {target}",
                declared.join(",")
            )
        };
        for algorithm in [Algorithm::JanetLike, Algorithm::Sampled] {
            let crowded = problem(&file(25)).unwrap().with_algorithm(algorithm);
            if used < 25 {
                assert_eq!(json(&crowded, 1), json(&problem(&file(used)).unwrap(), 1), "{equation}");
                continue;
            }
            // f(n) has a factor of degree 20 in n, and each parameter one of degree 19.
            let answer = crowded.solve(&Control::new()).unwrap();
            let form = answer.summands(&answer.reduced().unwrap()[0]);
            assert_eq!(form.iter().map(|summand| summand.numerator.terms().len()).collect::<Vec<_>>(), [21, 20 * 25]);
        }
    }
    let hopeless = problem("indices: n\nfunctions: f\nequations: f(n+1) = n^30000*n^30000*f(n)");
    assert_eq!(hopeless.unwrap_err().kind(), ErrorKind::Limit);
}

/// Each example's basis, read as values and stated again as values, is its own basis.
#[test]
fn systems_pass_as_values() {
    let control = Control::new();
    let free = "field: GF(7)\nindices: n\nfunctions: f\nequations: (n+1)*f(n+1) = f(n) + 1/(n+3)".to_owned();
    for (file, indices, function) in [(read("examples", "binomial"), 2, "b"), (free, 1, "f")] {
        let wanted = [Want::GroebnerBasis, Want::JanetLikeBasis, Want::Masters, Want::Reduced];
        let answer = problem(&file).unwrap().with_want(wanted).solve(&control).unwrap();
        let start = Equations::new(&answer.ring(), indices, vec![function.into()]);
        let basis = answer.groebner_basis().unwrap().iter().map(|element| answer.summands(element));
        let targets = answer.targets().iter().map(|target| answer.summands(target));
        let equations = targets.fold(basis.fold(start, Equations::with_equation), Equations::with_reduce);
        assert_eq!(json(&equations.check(&control).unwrap(), 1), answer.to_json(&control).unwrap());
    }

    let ring = Ring::new(&Field::rationals(), vec!["n".into()], Order::lex(1)).unwrap();
    let number = |text| ring.parse(text, &control).unwrap();
    let start = Equations::new(&ring, 1, vec!["f".into()]);
    let halves = [Summand::new(number("1/2"), 0, &[0]), Summand::new(number("1/2"), 0, &[0])];
    let equation = [&halves[..], &[Summand::new(number("-n/3"), 0, &[-1]), Summand::free(number("0"))]].concat();
    let answer = start.clone().with_equation(equation).check(&control).unwrap().solve(&control).unwrap();
    assert_eq!(shown(&answer, answer.groebner_basis()), ["f(n+1) - (n + 1)/3*f(n)"]);
    for (wrong, cause) in [
        (Summand::new(number("1"), 1, &[0]), "one of the functions"),
        (Summand::new(number("1"), 0, &[0, 0]), "a shift for each index"),
        (Summand::new(number("1"), 0, &[-1]), "invertible"),
        (Summand::free(number("1")).with_denominator(number("0")), "division by zero"),
    ] {
        let error = start.clone().with_reduce(vec![wrong]).check(&control).unwrap_err();
        assert!(error.message().starts_with("reduce[0]") && error.message().contains(cause), "{error}");
    }
}
